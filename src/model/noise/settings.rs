//! The settings of a noisy channel.

use super::{Gauge, NoiseKind, NoisyChannel, PopulationSize, SIGMAS, epsilon_of, sigma_of};
use crate::model::{Decoder, Result, Role, Setting, Settings, Value, number};

/// The iterations that a real code gets in noise, unless it is a chain.
pub const CODE_ITER: u64 = 100;

/// How a noisy channel is evolved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// As the erasure channel with the same informations, which is instant and approximate.
    Matched,
    /// By population dynamics.
    Exact,
}

impl Method {
    pub const ALL: [Self; 2] = [Self::Matched, Self::Exact];

    pub fn name(self) -> &'static str {
        match self {
            Self::Matched => "matched",
            Self::Exact => "exact",
        }
    }
}

/// How bad the channel is, as it was given. An Eb/N0 stays so when the rate changes, and σ follows it.
#[derive(Clone, Copy, Debug)]
pub struct NoiseLevel {
    pub setting: Setting,
    pub value: f64,
}

/// The iteration limit of a real code's decoder, as it was given.
#[derive(Clone, Copy, Debug)]
pub enum CodeIter {
    /// It suits the code.
    Usual,
    AtMost(u64),
    WhileGaining,
}

impl CodeIter {
    /// A wave takes as long as its chain is, so that usually has none.
    pub(super) fn limit(self, is_chain: bool) -> Option<u64> {
        match self {
            Self::Usual => (!is_chain).then_some(CODE_ITER),
            Self::AtMost(limit) => Some(limit),
            Self::WhileGaining => None,
        }
    }
}

/// They outlast a change to a channel that has no use for them.
#[derive(Clone, Copy, Debug)]
pub struct NoiseSettings {
    pub gain: f64,
    pub phase: f64,
    pub method: Method,
    /// Unless they are given, they suit the ensemble.
    pub samples: Option<usize>,
    pub code_iter: CodeIter,
}

impl Default for NoiseSettings {
    fn default() -> Self {
        Self {
            gain: NoisyChannel::USUAL_GAIN,
            phase: NoisyChannel::USUAL_PHASE,
            method: Method::Matched,
            samples: None,
            code_iter: CodeIter::Usual,
        }
    }
}

impl NoiseSettings {
    /// Whether the setting applies or not.
    pub fn value(&self, setting: Setting) -> Option<Value> {
        Some(match setting {
            Setting::Gain => Value::Real(self.gain),
            Setting::Phase => Value::Real(self.phase),
            Setting::Method => Value::Method(self.method),
            _ => return None,
        })
    }
}

impl Settings {
    /// The deviation of the noise in each real dimension, if the channel is noisy.
    pub fn sigma(&self) -> Option<f64> {
        self.channel().noisy()?;
        let NoiseLevel { setting, value } = self.level;
        let sigma = match setting {
            Setting::Epsilon => sigma_of(value),
            Setting::Snr => Gauge::Snr.sigma(value),
            Setting::Ebn0 => self.gauge().sigma(value),
            _ => value,
        };
        Some(sigma.clamp(*SIGMAS.start(), *SIGMAS.end()))
    }

    pub(crate) fn is_noisy(&self) -> bool {
        self.channel().noisy().is_some()
    }

    /// An erasure channel has none.
    pub(crate) fn method(&self) -> Option<Method> {
        self.is_noisy().then_some(self.noise.method)
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.method() == Some(Method::Exact)
    }

    /// Whether a soft message is about a single bit, and not a pair.
    pub(crate) fn decodes_one_bit(&self) -> bool {
        let has_one_sender = self.channel().noisy().is_some_and(|noisy| noisy.kind == NoiseKind::Awgn);
        has_one_sender || self.decoder() == Decoder::Cf
    }

    /// The measure in which results are best compared: Eb/N0 in noise, unless the code carries nothing.
    pub(crate) fn gauge(&self) -> Gauge {
        if self.is_noisy() { Gauge::at_rate(self.rate()) } else { Gauge::Epsilon }
    }

    /// The same with a σ in place of an Eb/N0, for work that tries other rates on its way.
    pub(crate) fn at_steady_noise(&self) -> Self {
        let mut settings = self.clone();
        if let (Setting::Ebn0, Some(value)) = (self.level.setting, self.sigma()) {
            settings.level = NoiseLevel { setting: Setting::Sigma, value };
        }
        settings
    }

    /// The iteration limit of a soft decoder.
    pub(crate) fn code_iter(&self) -> Option<u64> {
        self.noise.code_iter.limit(self.positions() > Some(1))
    }

    /// Which of e, σ, Es/N0 and Eb/N0 was given.
    pub(crate) fn given_level(&self) -> Setting {
        self.level.setting
    }

    /// The value of a setting that only noisy channels have.
    pub(crate) fn value_in_noise(&self, setting: Setting) -> Option<Value> {
        let kind: NoiseKind = self.channel().noisy()?.kind;
        let NoiseLevel { setting: given, value: level } = self.level;
        let reading = |gauge: Gauge| Some(Value::Real(gauge.read_sigma(self.sigma()?)));
        match setting {
            _ if setting == given => Some(Value::Real(level)),
            Setting::Sigma => self.sigma().map(Value::Real),
            Setting::Snr => reading(Gauge::Snr),
            Setting::Ebn0 => Some(self.gauge()).filter(|&gauge| gauge != Gauge::Snr).and_then(reading),
            Setting::Gain if !kind.has_gain() => None,
            Setting::Phase if !kind.has_phase() => None,
            Setting::Samples => PopulationSize::if_exact(self).map(|each| Value::Whole(each.samples as u64)),
            Setting::CodeIter if self.window().is_some() => None,
            Setting::CodeIter => Some(self.code_iter().map_or(Value::Absent, Value::Whole)),
            _ => self.noise.value(setting),
        }
    }

    /// The value for a person to read or nudge. A level that follows from the given one is rounded.
    pub(crate) fn rounded_value(&self, setting: Setting) -> Option<Value> {
        Some(match (setting, self.value(setting)?) {
            (Setting::Sigma, Value::Real(sigma)) if number::significant(sigma, 9) != sigma => {
                Value::Real(number::significant(sigma, 4))
            }
            (_, value) if self.role(setting) == Role::Stated => value,
            (Setting::Epsilon | Setting::Sigma, Value::Real(real)) => {
                Value::Real(number::significant(real, 4))
            }
            (_, Value::Real(decibels)) => Value::Real(number::rounded(decibels, 2)),
            (_, value) => value,
        })
    }

    /// The e of the level that was given, or why it has none.
    pub(crate) fn epsilon_of_level(&self) -> Result<f64, String> {
        if self.level.setting == Setting::Epsilon {
            return Ok(self.level.value);
        }
        let Some(sigma) = self.sigma() else {
            let names = NoiseKind::ALL.map(NoiseKind::name).join(", ");
            return Err(format!("{} has no noise; these channels have: {names}", self.channel().name()));
        };
        if self.level.setting == Setting::Ebn0 {
            check_ebn0(self.level.value, self.gauge())?;
        }
        Ok(epsilon_of(sigma))
    }
}

/// Refuses an Eb/N0 that gives no Es/N0 within range at the rate of the `gauge`.
pub(super) fn check_ebn0(decibels: f64, gauge: Gauge) -> Result<(), String> {
    let Gauge::Ebn0 { rate } = gauge else {
        return Err("an Eb/N0 needs a rate above 0; give sigma or snr".into());
    };
    let (snr, range) = (decibels + 10.0 * rate.log10(), Setting::Snr.spec().domain);
    if !range.contains(&Value::Real(snr)) {
        return Err(format!("that is an Es/N0 of {snr:.2} dB, outside {}", range.describe()));
    }
    Ok(())
}
