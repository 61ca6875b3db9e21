//! A complete, checked description of one experiment.

use std::{fmt::Display, sync::Arc};

use super::{
    Channel, Decoder, Degrees, Distribution, Ensemble, Error, Protograph, ProtographChain, RandomChain,
    Result, Setting, number, setting::ENSEMBLE_KINDS, text,
};

/// The most edges that a protograph chain may have; each takes 64 bytes while it evolves.
const MAX_CHAIN_EDGES: usize = 1 << 24;

/// A channel, an ensemble, a decoder and a stopping rule. Every value has been checked.
///
/// The default is the (4, 6, 64, 5) chain on `deep-fade` at e = 0.52 under `jcf`.
#[derive(Clone, Debug)]
pub struct Settings {
    channel: Channel,
    epsilon: f64,
    /// `channel` at `epsilon`, kept because evaluating it can fail.
    distribution: Distribution,
    puncture: f64,
    dv: u32,
    dc: u32,
    lambda: Option<Degrees>,
    rho: Option<Degrees>,
    protograph: Option<Arc<Protograph>>,
    punctured_columns: Vec<usize>,
    half_length: usize,
    width: usize,
    decoder: Decoder,
    max_iter: u64,
    target: f64,
    variables: usize,
    seed: u64,
}

impl Default for Settings {
    fn default() -> Self {
        let (channel, epsilon) = (Channel::default(), 0.52);
        Self {
            distribution: channel.at(epsilon).unwrap_or(Distribution::NONE),
            channel,
            epsilon,
            puncture: 0.0,
            dv: 4,
            dc: 6,
            lambda: None,
            rho: None,
            protograph: None,
            punctured_columns: Vec::new(),
            half_length: 64,
            width: 5,
            decoder: Decoder::Jcf,
            max_iter: 20_000,
            target: 1e-5,
            variables: 600,
            seed: 1,
        }
    }
}

/// Values that the kind of ensemble has no use for play no part.
impl PartialEq for Settings {
    fn eq(&self, other: &Self) -> bool {
        self.agrees_with(other, |_| true)
    }
}

impl Settings {
    /// A copy with one setting changed. `value` is a number, or text spelt as on the command line.
    ///
    /// A degree replaces the distribution or matrix that stood in its place, and the reverse.
    pub fn with(&self, setting: Setting, value: impl Display) -> Result<Self> {
        let mut changed = self.clone();
        match changed.assign(setting, &value.to_string()).and_then(|()| changed.check_size()) {
            Ok(()) => Ok(changed),
            Err(reason) => Err(Error::Invalid(format!("{}: {reason}", setting.name()))),
        }
    }

    /// The value as text that [`with`](Self::with) accepts; `None` if this kind of ensemble has no use for it.
    pub fn get(&self, setting: Setting) -> Option<String> {
        let random = self.protograph.is_none();
        let regular = random && self.lambda.is_none() && self.rho.is_none();
        let irregular = random && !regular;
        match setting {
            Setting::Channel => Some(self.channel.to_string()),
            Setting::Epsilon => Some(number::shortest(self.epsilon)),
            Setting::Puncture => Some(number::shortest(self.puncture)),
            Setting::Ensemble => Some(ENSEMBLE_KINDS[if random { usize::from(irregular) } else { 2 }].into()),
            Setting::Dv => regular.then(|| self.dv.to_string()),
            Setting::Dc => regular.then(|| self.dc.to_string()),
            Setting::Lambda => irregular.then(|| self.lambda().to_string()),
            Setting::Rho => irregular.then(|| self.rho().to_string()),
            Setting::Protograph => self.protograph.as_ref().map(ToString::to_string),
            Setting::PuncturedColumns => (!random)
                .then(|| self.punctured_columns.iter().map(usize::to_string).collect::<Vec<_>>().join(",")),
            Setting::HalfLength => self.is_chain().then(|| self.half_length.to_string()),
            Setting::Width => random.then(|| self.width.to_string()),
            Setting::Decoder => Some(self.decoder.name().into()),
            Setting::MaxIter => Some(self.max_iter.to_string()),
            Setting::Target => Some(number::shortest(self.target)),
            Setting::Variables => Some(self.variables.to_string()),
            Setting::Seed => Some(self.seed.to_string()),
        }
    }

    /// Whether this kind of ensemble has a use for `setting`.
    pub fn applies(&self, setting: Setting) -> bool {
        // A matrix is not spelt out just to learn that it is there.
        if setting == Setting::Protograph { self.protograph.is_some() } else { self.get(setting).is_some() }
    }

    /// Every setting that applies, with its value, in the order of [`Setting::ALL`].
    pub fn values(&self) -> impl Iterator<Item = (Setting, String)> {
        Setting::ALL.iter().filter_map(|&setting| Some((setting, self.get(setting)?)))
    }

    /// Whether the two have the same threshold for the plain reason that only e and the sampled code differ.
    pub(crate) fn shares_threshold_with(&self, other: &Self) -> bool {
        self.agrees_with(other, Setting::affects_threshold)
    }

    pub(crate) fn samples_same_code_as(&self, other: &Self) -> bool {
        use Setting::{Channel, Decoder, Epsilon, MaxIter, Puncture, Target};
        self.agrees_with(other, |setting| {
            !matches!(setting, Channel | Epsilon | Puncture | Decoder | MaxIter | Target)
        })
    }

    fn agrees_with(&self, other: &Self, matters: impl Fn(Setting) -> bool) -> bool {
        Setting::ALL.iter().filter(|&&setting| matters(setting)).all(|&setting| match setting {
            Setting::Protograph => self.protograph == other.protograph,
            _ => self.get(setting) == other.get(setting),
        })
    }

    /// The ensemble in brief, such as `(4,6,64,5)`.
    pub(crate) fn ensemble_title(&self) -> String {
        let coupling = match (self.half_length, self.width) {
            _ if !self.is_chain() => String::new(),
            (half_length, _) if self.protograph.is_some() => format!(",{half_length}"),
            (0, 1) => String::new(),
            (half_length, width) => format!(",{half_length},{width}"),
        };
        match (&self.protograph, self.get(Setting::Dv)) {
            (Some(graph), _) => format!("({}x{} protograph{coupling})", graph.rows(), graph.columns()),
            (None, Some(dv)) => format!("({dv},{}{coupling})", self.dc),
            (None, None) => format!("(irregular{coupling})"),
        }
    }

    /// The ensemble, the decoder and the channel in brief.
    pub(crate) fn title(&self) -> String {
        let punctured =
            if self.puncture > 0.0 { format!(" punctured {}", self.puncture) } else { String::new() };
        format!("{}{punctured} {} on {}", self.ensemble_title(), self.decoder.name(), self.channel.name())
    }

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

    /// The iteration limit.
    pub fn max_iter(&self) -> u64 {
        self.max_iter
    }

    /// The residual erasure that counts as decoded.
    pub fn target(&self) -> f64 {
        self.target
    }

    /// The design rate after puncturing. A short chain's can be zero or less.
    pub fn rate(&self) -> f64 {
        self.after_puncturing(self.ensemble().design_rate())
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

    pub(crate) fn ensemble(&self) -> Ensemble {
        let Some(graph) = &self.protograph else {
            let Self { half_length, width, .. } = *self;
            return Ensemble::Random(RandomChain {
                lambda: self.lambda(),
                rho: self.rho(),
                half_length,
                width,
            });
        };
        let mut punctured = vec![false; graph.columns()];
        self.punctured_columns.iter().for_each(|&column| punctured[column - 1] = true);
        Ensemble::Protograph(ProtographChain { graph: graph.clone(), positions: self.positions(), punctured })
    }

    fn is_chain(&self) -> bool {
        self.protograph.as_ref().is_none_or(|graph| graph.memory() > 0)
    }

    fn positions(&self) -> usize {
        if self.is_chain() { 2 * self.half_length + 1 } else { 1 }
    }

    fn lambda(&self) -> Degrees {
        self.lambda.clone().unwrap_or_else(|| Degrees::regular(self.dv))
    }

    fn rho(&self) -> Degrees {
        self.rho.clone().unwrap_or_else(|| Degrees::regular(self.dc))
    }

    fn assign(&mut self, setting: Setting, value: &str) -> Result<(), String> {
        let domain = setting.spec().domain;
        match setting {
            Setting::Channel => self.channel = value.parse().map_err(|error: Error| error.to_string())?,
            Setting::Epsilon => self.epsilon = domain.real(value)?,
            Setting::Puncture => self.puncture = domain.real(value)?,
            Setting::Ensemble => self.convert(text::choose("kind", value, &ENSEMBLE_KINDS, |kind| kind)?),
            Setting::Dv => (self.dv, self.lambda) = (domain.whole(value)? as u32, None),
            Setting::Dc => (self.dc, self.rho) = (domain.whole(value)? as u32, None),
            Setting::Lambda => self.lambda = Some(Degrees::parse(value)?),
            Setting::Rho => self.rho = Some(Degrees::parse(value)?),
            Setting::Protograph => self.set_protograph(Some(Protograph::parse(value)?)),
            Setting::PuncturedColumns => self.punctured_columns = self.read_columns(value)?,
            Setting::HalfLength => self.half_length = domain.whole(value)? as usize,
            Setting::Width => self.width = domain.whole(value)? as usize,
            Setting::Decoder => self.decoder = text::choose("name", value, Decoder::ALL, Decoder::name)?,
            Setting::MaxIter => self.max_iter = domain.whole(value)?,
            Setting::Target => self.target = domain.real(value)?,
            Setting::Variables => self.variables = domain.whole(value)? as usize,
            Setting::Seed => self.seed = domain.whole(value)?,
        }
        if matches!(setting, Setting::Dv | Setting::Dc | Setting::Lambda | Setting::Rho) {
            self.set_protograph(None);
        }
        self.distribution = self.channel.at(self.epsilon).map_err(|error| error.to_string())?;
        Ok(())
    }

    fn convert(&mut self, kind: &str) {
        match kind {
            "protograph" if self.protograph.is_some() => {}
            "protograph" => self.set_protograph(Some(Protograph::regular(self.dv, self.dc))),
            _ => {
                let irregular = kind == "irregular";
                (self.lambda, self.rho) = (irregular.then(|| self.lambda()), irregular.then(|| self.rho()));
                self.set_protograph(None);
            }
        }
    }

    fn set_protograph(&mut self, graph: Option<Protograph>) {
        self.protograph = graph.map(Arc::new);
        self.punctured_columns.clear();
    }

    fn read_columns(&self, list: &str) -> Result<Vec<usize>, String> {
        let count = self.protograph.as_ref().ok_or("needs a protograph")?.columns();
        let items = list.split([',', ';', ' ', '[', ']']).filter(|item| !["", "none"].contains(item));
        let columns = items.map(|item| Ok(number::whole(item, 1, count as u64)? as usize));
        let mut columns = columns.collect::<Result<Vec<_>, String>>()?;
        columns.sort_unstable();
        columns.dedup();
        if columns.len() == count { Err("at least one column must be sent".into()) } else { Ok(columns) }
    }

    fn check_size(&self) -> Result<(), String> {
        let Some(graph) = &self.protograph else { return Ok(()) };
        match graph.edges().count() * (self.positions() + graph.memory()) {
            edges if edges > MAX_CHAIN_EDGES => Err(format!(
                "the chain would have {edges} edges, past the limit of {MAX_CHAIN_EDGES}; lower L"
            )),
            _ => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Nudge;

    #[test]
    fn every_value_reads_back_and_every_nudge_stays_in_range() {
        for kind in ENSEMBLE_KINDS {
            let start = Settings::default().with(Setting::Ensemble, kind).unwrap();
            for &setting in Setting::ALL {
                let Some(value) = start.get(setting) else { continue };
                assert_eq!(start.with(setting, &value).unwrap(), start, "{setting:?}");
                for up in [true, false] {
                    let nudge =
                        |value: &String| setting.spec().domain.nudged(value, Nudge { up, fine: false });
                    for value in std::iter::successors(Some(value.clone()), nudge).take(120) {
                        assert_eq!(start.with(setting, &value).unwrap().get(setting), Some(value));
                    }
                }
            }
        }
    }

    #[test]
    fn the_rate_is_the_papers_while_the_window_fits_and_can_be_negative() {
        let lost = 6.0 - 2.0 * (0..=5).map(|i| (f64::from(i) / 5.0).powi(6)).sum::<f64>();
        assert!((Settings::default().rate() - (1.0 / 3.0 - 2.0 / 3.0 * lost / 129.0)).abs() < 1e-15);
        let short = Settings::default().with(Setting::HalfLength, 0).unwrap();
        assert!((short.rate() - (1.0 - 2.0 / 3.0 * 5.0 * (1.0 - 0.8_f64.powi(6)))).abs() < 1e-15);
    }

    #[test]
    fn protograph_rates_count_termination_and_unsent_columns() {
        let chain = Settings::default().with(Setting::Protograph, "[1 1] [1 1] [1 1]").unwrap();
        assert_eq!(chain.with(Setting::HalfLength, 4).unwrap().rate(), 7.0 / 18.0);
        let ar4ja = chain.with(Setting::Protograph, "[0 0 1 0 2; 1 1 0 1 3; 1 2 0 2 1]").unwrap();
        assert_eq!(ar4ja.with(Setting::PuncturedColumns, 5).unwrap().rate(), 0.5);
    }
}
