//! A complete, checked description of one experiment.

use super::{
    Channel, Coupled, Decoder, Degrees, Distribution, Ensemble, EnsembleKind, Error, Refusal, Setting, Value,
    Window, Work,
    ensemble::{GivenDegrees, NodeDegrees},
    noise::{NoiseLevel, NoiseSettings},
};

/// The most edges that a protograph chain may have; each takes 64 bytes while it evolves.
const MAX_CHAIN_EDGES: usize = 1 << 24;

/// A setting and its new value.
pub type Change = (Setting, Value);

/// A channel, an ensemble, a decoder and a stopping rule. Every value has been checked.
///
/// The default is the (4, 6, 64, 5) chain on `deep-fade` at e = 0.52 under `jcf`. Change it by type with
/// [`edit`](Self::edit), or by text with [`with`](Self::with).
#[derive(Clone, Debug)]
pub struct Settings {
    channel: Channel,
    pub(super) level: NoiseLevel,
    pub(super) noise: NoiseSettings,
    /// It follows from the `level`.
    epsilon: f64,
    /// `channel` at `epsilon`, kept because evaluating it can fail.
    distribution: Distribution,
    puncture: f64,
    ensemble: Ensemble,
    degrees: GivenDegrees,
    positions: usize,
    width: usize,
    decoder: Decoder,
    window: Option<usize>,
    window_iter: u64,
    max_iter: Option<u64>,
    target: f64,
    variables: usize,
    seed: u64,
}

/// Presets leave these values out, and shards are marked by how they differ from them. None may change.
impl Default for Settings {
    fn default() -> Self {
        let (channel, epsilon) = (Channel::default(), 0.52);
        let degrees = GivenDegrees { bits: NodeDegrees::regular(4), checks: NodeDegrees::regular(6) };
        Self {
            distribution: channel.at(epsilon).unwrap_or(Distribution::NONE),
            channel,
            level: NoiseLevel::Epsilon(epsilon),
            noise: NoiseSettings::default(),
            epsilon,
            puncture: 0.0,
            ensemble: degrees.ensemble(),
            degrees,
            positions: 129,
            width: 5,
            decoder: Decoder::Jcf,
            window: None,
            window_iter: 20,
            max_iter: Some(20_000),
            target: 1e-5,
            variables: 600,
            seed: 1,
        }
    }
}

/// Values that the kind of ensemble has no use for play no part.
impl PartialEq for Settings {
    fn eq(&self, other: &Self) -> bool {
        Setting::ALL.iter().all(|&setting| self.value(setting) == other.value(setting))
    }
}

/// Reading and changing any setting.
impl Settings {
    /// `None` if this kind of ensemble has no use for the setting.
    pub(crate) fn value(&self, setting: Setting) -> Option<Value> {
        use Ensemble::{Irregular, Protograph, Regular};
        Some(match (setting, &self.ensemble) {
            // The gain and the phase are settings of their own.
            (Setting::Channel, _) => Value::Channel(self.channel.untuned()),
            (Setting::Sigma | Setting::Snr | Setting::Ebn0, _)
            | (Setting::Gain | Setting::Phase | Setting::Method | Setting::Samples, _) => {
                self.value_in_noise(setting)?
            }
            (Setting::Epsilon, _) => Value::Real(self.epsilon),
            (Setting::Puncture, _) => Value::Real(self.puncture),
            (Setting::Ensemble, ensemble) => Value::Kind(ensemble.kind()),
            (Setting::Dv, &Regular { dv, .. }) => Value::Whole(dv.into()),
            (Setting::Dc, &Regular { dc, .. }) => Value::Whole(dc.into()),
            (Setting::Dv | Setting::Dc, _) => return None,
            (Setting::Lambda, Irregular { lambda, .. }) => Value::Degrees(lambda.clone()),
            (Setting::Rho, Irregular { rho, .. }) => Value::Degrees(rho.clone()),
            (Setting::Lambda | Setting::Rho, _) => return None,
            (Setting::Protograph, Protograph { graph, .. }) => Value::Matrix(graph.clone()),
            (Setting::PuncturedColumns, Protograph { unsent, .. }) => Value::Columns(unsent.clone()),
            (Setting::Protograph | Setting::PuncturedColumns, _) => return None,
            (Setting::HalfLength, _) => Value::Whole(self.half_length()? as u64),
            (Setting::Positions, _) => Value::Whole(self.positions()? as u64),
            (Setting::Width, _) => Value::Whole(self.width()? as u64),
            (Setting::Decoder, _) => Value::Decoder(self.decoder),
            (Setting::Window, _) if self.positions()? == 1 => return None,
            (Setting::Window, _) => self.window.map_or(Value::Absent, |length| Value::Whole(length as u64)),
            (Setting::WindowIter, _) => Value::Whole(self.window()?.iterations),
            (Setting::MaxIter, _) if self.window().is_some() => return None,
            (Setting::MaxIter, _) => self.max_iter.map_or(Value::Unlimited, Value::Whole),
            (Setting::Target, _) => Value::Real(self.target),
            (Setting::Variables, _) => Value::Whole(self.variables as u64),
            (Setting::CodeIter, _) => self.value_in_noise(setting)?,
            (Setting::Seed, _) => Value::Whole(self.seed),
        })
    }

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
        changed.check_population()?;

        changed.channel = changed.channel.tuned(changed.noise.gain, changed.noise.phase);
        if !changed.is_noisy() && !given.iter().any(|setting| setting.is_level()) {
            // Without noise, only the e of a σ is left.
            changed.level = NoiseLevel::Epsilon(self.epsilon);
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
            Setting::Epsilon => self.level = NoiseLevel::Epsilon(value.try_into()?),
            Setting::Sigma => self.level = NoiseLevel::Sigma(value.try_into()?),
            Setting::Snr => self.level = NoiseLevel::Snr(value.try_into()?),
            Setting::Ebn0 => self.level = NoiseLevel::Ebn0(value.try_into()?),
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
            Setting::CodeIter if value == Value::Absent => self.noise.code_iter = Some(None),
            Setting::CodeIter => self.noise.code_iter = Some(Some(value.whole()?)),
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

    /// Whether the two differ in nothing that affects `work`.
    pub(crate) fn agrees_on(&self, work: Work, other: &Self) -> bool {
        let mut relevant = Setting::ALL.iter().filter(|&&setting| self.depends_on(setting, work));
        relevant.all(|&setting| self.value(setting) == other.value(setting))
    }

    /// The value as text that [`with`](Self::with) accepts; `None` if this kind of ensemble has no use for it.
    pub fn get(&self, setting: Setting) -> Option<String> {
        self.value(setting).map(|value| value.to_string())
    }

    /// Whether this kind of ensemble has a use for `setting`. A chain of an even length has none for L.
    pub fn applies(&self, setting: Setting) -> bool {
        self.value(setting).is_some()
    }

    /// Why a setting that [may be idle](Setting::may_be_idle) is so.
    pub(crate) fn why_idle(&self, setting: Setting) -> String {
        let to_channel = format!("to the {} channel", self.channel.name());
        let circumstance = match setting {
            Setting::Samples if self.is_noisy() => "to matched types, but to --method exact",
            Setting::CodeIter if self.is_noisy() => "under a window, which has window_iter instead",
            _ if setting.is_of_noise() => &to_channel,
            Setting::MaxIter => "under a window, which has window_iter instead",
            Setting::Window | Setting::WindowIter if self.positions() == Some(1) => "to a single position",
            Setting::WindowIter if self.ensemble.has_length() => "without a window",
            _ => "to this protograph",
        };
        format!("{} does not apply {circumstance}", setting.name())
    }

    /// Every setting that applies, with its value, in the order of [`Setting::ALL`].
    pub fn values(&self) -> impl Iterator<Item = (Setting, String)> {
        Setting::ALL.iter().filter_map(|&setting| Some((setting, self.get(setting)?)))
    }
}

/// The settings by their types.
impl Settings {
    /// The channel family.
    pub fn channel(&self) -> &Channel {
        &self.channel
    }

    /// The erasure parameter.
    pub fn epsilon(&self) -> f64 {
        self.epsilon
    }

    /// The channel at the erasure parameter, before puncturing.
    pub fn distribution(&self) -> Distribution {
        self.distribution
    }

    /// The decoder.
    pub fn decoder(&self) -> Decoder {
        self.decoder
    }

    /// The iteration limit, which is `u64::MAX` if there is none. Under a window, it is all that the window runs.
    pub fn max_iter(&self) -> u64 {
        self.window().map(Window::total_iterations).or(self.max_iter).unwrap_or(u64::MAX)
    }

    /// Whether there is no iteration limit.
    pub fn is_unlimited(&self) -> bool {
        self.max_iter() == u64::MAX
    }

    /// Under a sliding window, the positions that the relay must hold before it puts out the first.
    pub fn latency(&self) -> Option<usize> {
        self.window().map(|window| window.length)
    }

    /// The residual erasure that counts as decoded.
    pub fn target(&self) -> f64 {
        self.target
    }

    /// The design rate after puncturing. A short chain's can be zero or less.
    pub fn rate(&self) -> f64 {
        self.after_puncturing(self.coupled().design_rate())
    }

    pub(crate) fn after_puncturing(&self, rate: f64) -> f64 {
        rate / (1.0 - self.puncture)
    }

    pub(crate) fn variables(&self) -> usize {
        self.variables
    }

    pub(crate) fn seed(&self) -> u64 {
        self.seed
    }

    /// The channel after puncturing.
    pub(crate) fn punctured(&self) -> Distribution {
        self.distribution.punctured(self.puncture)
    }

    /// The punctured channel, reduced to what the decoder can use.
    pub(crate) fn received(&self) -> Distribution {
        self.decoder.sees(self.punctured())
    }

    /// What would be [received](Self::received) at another erasure parameter.
    pub(crate) fn received_at(&self, epsilon: f64) -> Result<Distribution, Error> {
        Ok(self.decoder.sees(self.channel.at(epsilon)?.punctured(self.puncture)))
    }

    pub(crate) fn puncture(&self) -> f64 {
        self.puncture
    }

    pub(crate) fn ensemble(&self) -> &Ensemble {
        &self.ensemble
    }

    pub(crate) fn positions(&self) -> Option<usize> {
        self.ensemble.has_length().then_some(self.positions)
    }

    /// An even number of positions has none.
    pub(crate) fn half_length(&self) -> Option<usize> {
        self.positions().filter(|positions| positions % 2 == 1).map(|positions| positions / 2)
    }

    /// Whether `setting` only repeats what another says: the number of positions where L gives it, a level
    /// of noise other than the given one, or a default that follows the ensemble.
    pub(crate) fn is_implied(&self, setting: Setting) -> bool {
        match setting {
            Setting::Positions => self.half_length().is_some(),
            Setting::Samples => self.noise.samples.is_none(),
            Setting::CodeIter => self.noise.code_iter.is_none(),
            _ => setting.is_level() && setting != self.given_level(),
        }
    }

    /// Whether a preset or a command line leaves out this `value` of `setting`, since the rest gives it.
    pub(crate) fn goes_without_saying(&self, setting: Setting, value: &Value) -> bool {
        let is_nothing_as_usual = value.is_empty() && setting != Setting::CodeIter;
        setting == Setting::Ensemble || self.is_implied(setting) || is_nothing_as_usual
    }

    pub(crate) fn width(&self) -> Option<usize> {
        self.ensemble.has_width().then_some(self.width)
    }

    pub(crate) fn window(&self) -> Option<Window> {
        // A single position has nothing to slide along.
        let chain = self.positions().filter(|&positions| positions > 1)?;
        Some(Window { chain, length: self.window?.min(chain), iterations: self.window_iter })
    }

    /// The latency in uses of the channel, for a code that has so many bits `transmitted` before random puncturing.
    pub(crate) fn latency_symbols(&self, transmitted: usize) -> Option<u64> {
        let window = self.window()?;
        let in_window = transmitted as f64 * window.length as f64 / window.chain as f64;
        Some((in_window * (1.0 - self.puncture)).round() as u64)
    }

    /// The same with no window, so that every iteration is one of the whole chain.
    pub(crate) fn flooded(&self) -> Self {
        Self { window: None, ..self.clone() }
    }

    pub(crate) fn coupled(&self) -> Coupled {
        self.ensemble.coupled(self.positions, self.width)
    }
}
