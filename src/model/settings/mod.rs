//! A complete, checked description of one experiment.

mod change;
mod relevance;

pub use relevance::Role;

use super::{
    Channel, Coupled, Decoder, Distribution, Ensemble, Error, Setting, Value, Window,
    ensemble::{GivenDegrees, NodeDegrees},
    noise::{NoiseLevel, NoiseSettings},
};

pub const WINDOW_ITER: u64 = 20;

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
            level: NoiseLevel { setting: Setting::Epsilon, value: epsilon },
            noise: NoiseSettings::default(),
            epsilon,
            puncture: 0.0,
            ensemble: degrees.ensemble(),
            degrees,
            positions: 129,
            width: 5,
            decoder: Decoder::Jcf,
            window: None,
            window_iter: WINDOW_ITER,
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

/// Any setting by its name.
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

    /// The value as text that [`with`](Self::with) accepts; `None` if this kind of ensemble has no use for it.
    pub fn get(&self, setting: Setting) -> Option<String> {
        self.value(setting).map(|value| value.to_string())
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
