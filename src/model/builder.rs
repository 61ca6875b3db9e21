//! Changing settings by their types.

use std::sync::Arc;

use super::{
    Change, Channel, Decoder, Degrees, Error, Method, NoisyChannel, Protograph, Result, Setting, Settings,
    Value,
};

/// Changes to some [`Settings`], which [`build`](Self::build) checks together.
///
/// Of two that say the same thing, such as `epsilon` and `sigma`, the later one counts.
///
/// ```
/// use relaywave::{Decoder, Settings};
///
/// let settings = Settings::default().edit().regular(3, 6).half_length(16).decoder(Decoder::Cf).build()?;
/// assert_eq!(settings.decoder().to_string(), "cf");
///
/// // One base matrix, whose fifth column is never sent.
/// let ar4ja = [[0, 0, 1, 0, 2], [1, 1, 0, 1, 3], [1, 2, 0, 2, 1]];
/// assert_eq!(settings.edit().protograph(&[ar4ja], &[5]).build()?.rate(), 0.5);
/// # Ok::<(), relaywave::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "nothing changes until `build`"]
pub struct SettingsBuilder {
    base: Settings,
    /// The first fault ends them.
    changes: Result<Vec<Change>>,
}

impl Settings {
    /// Starts on a changed copy.
    pub fn edit(&self) -> SettingsBuilder {
        SettingsBuilder { base: self.clone(), changes: Ok(Vec::new()) }
    }
}

impl SettingsBuilder {
    /// The changed settings, or the first reason why they do not hold together.
    pub fn build(self) -> Result<Settings> {
        let changes = self.changes?;
        // A channel's own go first, so that those which are set by name win.
        let tuning = tuning_of_last_channel(&changes);
        self.base.changed(tuning.into_iter().chain(changes)).map_err(Error::from)
    }

    /// The channel family, which is made by parsing its name or its five expressions.
    ///
    /// A noisy one brings its gain and phase along, unless they are set too. Parsing gives 1 and 0.
    pub fn channel(self, channel: Channel) -> Self {
        self.set(Setting::Channel, Value::Channel(channel))
    }

    /// The erasure parameter.
    pub fn epsilon(self, epsilon: f64) -> Self {
        // Adding zero turns -0 into 0.
        self.set(Setting::Epsilon, Value::Real(epsilon + 0.0))
    }

    /// The deviation of a noisy channel's noise in each real dimension, in place of e.
    pub fn sigma(self, sigma: f64) -> Self {
        self.set(Setting::Sigma, Value::Real(sigma))
    }

    /// Es/N0 in dB, in place of e.
    pub fn snr(self, decibels: f64) -> Self {
        self.set(Setting::Snr, Value::Real(decibels + 0.0))
    }

    /// Eb/N0 in dB, in place of e. The noise then follows the rate.
    pub fn ebn0(self, decibels: f64) -> Self {
        self.set(Setting::Ebn0, Value::Real(decibels + 0.0))
    }

    /// The amplitude of B's signal on `gaussian` and `rayleigh`, where A's is 1.
    pub fn gain(self, gain: f64) -> Self {
        self.set(Setting::Gain, Value::Real(gain + 0.0))
    }

    /// The angle between the two signals on `gaussian`.
    pub fn phase(self, degrees: f64) -> Self {
        self.set(Setting::Phase, Value::Real(degrees + 0.0))
    }

    /// Evolves a noisy channel exactly, with populations of so many `samples`. The seed draws them.
    pub fn exact(self, samples: usize) -> Self {
        self.set(Setting::Method, Value::Method(Method::Exact))
            .set(Setting::Samples, Value::Whole(samples as u64))
    }

    /// Evolves a noisy channel as the erasure channel with the same informations, which is the default.
    pub fn matched(self) -> Self {
        self.set(Setting::Method, Value::Method(Method::Matched))
    }

    /// The share of bits punctured at random.
    pub fn puncture(self, share: f64) -> Self {
        self.set(Setting::Puncture, Value::Real(share + 0.0))
    }

    /// The regular ensemble with `dv` checks on each bit and `dc` bits in each check.
    pub fn regular(self, dv: u32, dc: u32) -> Self {
        self.set(Setting::Dv, Value::Whole(dv.into())).set(Setting::Dc, Value::Whole(dc.into()))
    }

    /// The irregular ensemble of these degrees of bits and checks, each with its share of the *edges*.
    pub fn irregular(self, lambda: &[(u32, f64)], rho: &[(u32, f64)]) -> Self {
        let degrees = |shares: &[(u32, f64)]| Degrees::new(shares.iter().copied()).map(Value::Degrees);
        self.try_set(Setting::Lambda, degrees(lambda)).try_set(Setting::Rho, degrees(rho))
    }

    /// One base matrix, or the components B0, B1, … of a chain, each as its rows of edge counts.
    ///
    /// The `punctured_columns` are never sent. They are counted from 1.
    pub fn protograph<Row: AsRef<[u32]>>(
        self,
        components: &[impl AsRef<[Row]>],
        punctured_columns: &[usize],
    ) -> Self {
        let graph = Protograph::from_rows(components).map(|graph| Value::Matrix(Arc::new(graph)));
        let unsent = Value::Columns(punctured_columns.to_vec());
        self.try_set(Setting::Protograph, graph).set(Setting::PuncturedColumns, unsent)
    }

    /// L: positions run from −L to L.
    pub fn half_length(self, half_length: usize) -> Self {
        self.set(Setting::HalfLength, Value::Whole(half_length as u64))
    }

    /// The number of positions, in place of L. It may be even.
    pub fn positions(self, positions: usize) -> Self {
        self.set(Setting::Positions, Value::Whole(positions as u64))
    }

    /// The coupling width. With 1, and a half length of 0, the ensemble is uncoupled.
    pub fn width(self, width: usize) -> Self {
        self.set(Setting::Width, Value::Whole(width as u64))
    }

    /// The decoder.
    pub fn decoder(self, decoder: Decoder) -> Self {
        self.set(Setting::Decoder, Value::Decoder(decoder))
    }

    /// A sliding window of so many `positions`, with so many `iterations` at each placement.
    pub fn window(self, positions: usize, iterations: u64) -> Self {
        self.set(Setting::Window, Value::Whole(positions as u64))
            .set(Setting::WindowIter, Value::Whole(iterations))
    }

    /// No window: every iteration is one of the whole chain.
    pub fn without_window(self) -> Self {
        self.set(Setting::Window, Value::Absent)
    }

    /// The iteration limit. As in [`Settings::max_iter`], `u64::MAX` stands for [`unlimited`](Self::unlimited).
    pub fn max_iter(self, iterations: u64) -> Self {
        if iterations == u64::MAX {
            self.unlimited()
        } else {
            self.set(Setting::MaxIter, Value::Whole(iterations))
        }
    }

    /// No iteration limit: a run ends only when it has decoded or is stuck.
    pub fn unlimited(self) -> Self {
        self.set(Setting::MaxIter, Value::Unlimited)
    }

    /// The residual erasure that counts as decoded.
    pub fn target(self, residual: f64) -> Self {
        self.set(Setting::Target, Value::Real(residual))
    }

    /// M: the bits at each position of a sampled code.
    pub fn variables(self, bits: usize) -> Self {
        self.set(Setting::Variables, Value::Whole(bits as u64))
    }

    /// The iteration limit of a real code's decoder in noise. With `None` it goes on while ever fewer checks fail.
    pub fn code_iter(self, iterations: Option<u64>) -> Self {
        self.set(Setting::CodeIter, iterations.map_or(Value::Absent, Value::Whole))
    }

    /// The seed of a sampled code and its frames, and of exact evolution in noise.
    pub fn seed(self, seed: u64) -> Self {
        self.set(Setting::Seed, Value::Whole(seed))
    }

    fn set(self, setting: Setting, value: Value) -> Self {
        self.try_set(setting, Ok(value))
    }

    fn try_set(mut self, setting: Setting, value: Result<Value, String>) -> Self {
        if let Ok(changes) = &mut self.changes {
            match value {
                Ok(value) => changes.push((setting, value)),
                Err(reason) => self.changes = Err(setting.refuse(reason).into()),
            }
        }
        self
    }
}

fn tuning_of_last_channel(changes: &[Change]) -> Vec<Change> {
    let Some((_, Value::Channel(channel))) =
        changes.iter().rfind(|(setting, _)| *setting == Setting::Channel)
    else {
        return Vec::new();
    };
    let Some(&NoisyChannel { kind, gain, phase, .. }) = channel.noisy() else { return Vec::new() };
    let gain = kind.has_gain().then_some((Setting::Gain, Value::Real(gain)));
    let phase = kind.has_phase().then_some((Setting::Phase, Value::Real(phase)));
    gain.into_iter().chain(phase).collect()
}
