//! Changing settings, and checking that the outcome holds together.

use super::{Change, Settings};
use crate::model::{
    Coupled, Degrees, Ensemble, EnsembleKind, PopulationSize, Refusal, Setting, Value,
    ensemble::NodeDegrees,
    noise::{CodeIter, NoiseLevel},
};

/// The most edges that a protograph chain may have; each takes 64 bytes while it evolves.
const MAX_CHAIN_EDGES: usize = 1 << 24;

impl Settings {
    /// A copy with the `changes` made in order. Only the outcome has to hold together, not each step to it.
    pub(crate) fn changed(&self, changes: impl IntoIterator<Item = Change>) -> Result<Self, Refusal> {
        let (mut changed, mut given) = (self.clone(), Vec::new());
        for (setting, value) in changes {
            changed.set(setting, value).map_err(|reason| setting.refuse(reason))?;
            given.push(setting);
        }
        // A fault of several settings together is laid on the first of them that was just given.
        let blame = |suspects: &[Setting], reason: String| {
            suspects.iter().find(|suspect| given.contains(suspect)).unwrap_or(&suspects[0]).refuse(reason)
        };
        changed.check_unsent().map_err(|reason| Setting::PuncturedColumns.refuse(reason))?;
        let sizes = [Setting::HalfLength, Setting::Positions, Setting::Protograph];
        changed.check_size().map_err(|reason| blame(&sizes, reason))?;
        PopulationSize::check(&changed)?;

        changed.channel = changed.channel.tuned(changed.noise.gain, changed.noise.phase);
        if !changed.is_noisy() && !given.iter().any(|setting| setting.is_level()) {
            // Without noise, only the e of a σ is left.
            changed.level = NoiseLevel { setting: Setting::Epsilon, value: self.epsilon };
        }
        changed.epsilon =
            changed.epsilon_of_level().map_err(|reason| changed.given_level().refuse(reason))?;
        let distribution = changed.channel.at(changed.epsilon);
        changed.distribution =
            distribution.map_err(|error| blame(&[Setting::Epsilon, Setting::Channel], error.to_string()))?;
        Ok(changed)
    }

    fn set(&mut self, setting: Setting, value: Value) -> Result<(), String> {
        let domain = setting.spec().domain;
        if !domain.contains(&value) {
            return Err(format!("'{value}' is outside {}", domain.describe()));
        }
        match setting {
            Setting::Channel => self.channel = value.try_into()?,
            Setting::Epsilon | Setting::Sigma | Setting::Snr | Setting::Ebn0 => {
                self.level = NoiseLevel { setting, value: value.try_into()? }
            }
            Setting::Gain => self.noise.gain = value.try_into()?,
            Setting::Phase => self.noise.phase = value.try_into()?,
            Setting::Method => self.noise.method = value.try_into()?,
            Setting::Samples => self.noise.samples = Some(value.whole()?),
            Setting::Puncture => self.puncture = value.try_into()?,
            Setting::Ensemble => self.convert(value.try_into()?),
            Setting::Dv => self.degrees.bits = NodeDegrees::regular(value.whole()?),
            Setting::Dc => self.degrees.checks = NodeDegrees::regular(value.whole()?),
            Setting::Lambda => self.degrees.bits.spread(value.try_into()?),
            Setting::Rho => match Degrees::try_from(value)? {
                rho if rho.has_idle_nodes() => return Err("a check cannot have degree 0".into()),
                rho => self.degrees.checks.spread(rho),
            },
            Setting::Protograph => self.ensemble = Ensemble::protograph(value.try_into()?),
            Setting::PuncturedColumns => self.leave_unsent(value.try_into()?)?,
            Setting::HalfLength => self.positions = 2 * value.whole::<usize>()? + 1,
            Setting::Positions => self.positions = value.whole()?,
            Setting::Width => self.width = value.whole()?,
            Setting::Decoder => self.decoder = value.try_into()?,
            Setting::Window if value == Value::Absent => self.window = None,
            Setting::Window => self.window = Some(value.whole()?),
            Setting::WindowIter => self.window_iter = value.whole()?,
            Setting::MaxIter if value == Value::Unlimited => self.max_iter = None,
            Setting::MaxIter => self.max_iter = Some(value.whole()?),
            Setting::Target => self.target = value.try_into()?,
            Setting::Variables => self.variables = value.whole()?,
            Setting::CodeIter if value == Value::Absent => self.noise.code_iter = CodeIter::WhileGaining,
            Setting::CodeIter => self.noise.code_iter = CodeIter::AtMost(value.whole()?),
            Setting::Seed => self.seed = value.whole()?,
        }
        if matches!(setting, Setting::Dv | Setting::Dc | Setting::Lambda | Setting::Rho) {
            self.ensemble = self.degrees.ensemble();
        }
        Ok(())
    }

    fn convert(&mut self, kind: EnsembleKind) {
        if kind != self.ensemble.kind() {
            self.ensemble = self.degrees.convert(kind);
        }
    }

    fn leave_unsent(&mut self, mut columns: Vec<usize>) -> Result<(), String> {
        let Ensemble::Protograph { unsent, .. } = &mut self.ensemble else {
            return Err("needs a protograph".into());
        };
        columns.sort_unstable();
        columns.dedup();
        *unsent = columns;
        Ok(())
    }

    fn check_unsent(&self) -> Result<(), String> {
        let Ensemble::Protograph { graph, unsent } = &self.ensemble else { return Ok(()) };
        let count = graph.columns();
        match unsent.iter().find(|column| !(1..=count).contains(column)) {
            Some(column) => Err(format!("'{column}' is outside 1 to {count}")),
            None if unsent.len() == count => Err("at least one column must be sent".into()),
            None => Ok(()),
        }
    }

    fn check_size(&self) -> Result<(), String> {
        let edges = match self.coupled() {
            // The range of L bounds it.
            Coupled::Random(_) => return Ok(()),
            Coupled::Protograph(chain) => {
                chain.graph.edges().count().saturating_mul(chain.positions + chain.graph.memory())
            }
        };
        if edges > MAX_CHAIN_EDGES {
            return Err(format!(
                "the chain would have {edges} edges, past the limit of {MAX_CHAIN_EDGES}; lower L"
            ));
        }
        Ok(())
    }
}
