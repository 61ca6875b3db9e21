//! Every setting, defined once. Flags, panes, presets and sweeps all read this table.

use std::str::FromStr;

use super::{Channel, Decoder, Error, degrees::MAX_DEGREE, number, text};

/// One of the values that make up [`Settings`](super::Settings).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Setting {
    /// A channel name, or five expressions in `e`.
    Channel,
    /// The erasure parameter.
    Epsilon,
    /// The share of bits punctured at random.
    Puncture,
    /// `regular`, `irregular` or `protograph`. It follows from the settings below, and setting it converts them.
    Ensemble,
    /// The variable degree.
    Dv,
    /// The check degree.
    Dc,
    /// The edge degree distribution of the variables.
    Lambda,
    /// The edge degree distribution of the checks.
    Rho,
    /// A base matrix such as `[1 2; 2 1]`, or several as the components of a chain.
    Protograph,
    /// The columns of the base matrix that are never sent, counted from 1.
    PuncturedColumns,
    /// Positions run from −L to L.
    HalfLength,
    /// The coupling width.
    Width,
    /// `jcf`, `cf` or `df`.
    Decoder,
    /// The iteration limit.
    MaxIter,
    /// The residual erasure that counts as decoded.
    Target,
    /// The variables per position of a sampled code.
    Variables,
    /// The seed of a sampled code and its frames.
    Seed,
}

/// The values that a setting takes, and how a nudge moves through them.
#[derive(Clone, Copy, Debug)]
pub enum Domain {
    /// From 0 to 1, or to just below it.
    Share {
        below_one: bool,
    },
    /// A coarse nudge adds one, or doubles where the range spans many decades.
    Whole {
        min: u64,
        max: u64,
        doubling: bool,
    },
    /// A coarse nudge moves by a decade.
    Decades {
        min: f64,
        max: f64,
    },
    Names(fn() -> Vec<&'static str>),
    Text,
}

/// All that the program needs to know about a setting.
#[derive(Clone, Copy, Debug)]
pub struct Spec {
    /// The field in presets and JSON; with hyphens, the flag.
    pub name: &'static str,
    pub short: Option<char>,
    /// The name in a pane, which is accepted as input too.
    pub label: &'static str,
    pub domain: Domain,
    pub help: &'static str,
}

/// One step up or down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Nudge {
    pub up: bool,
    pub fine: bool,
}

pub(super) const ENSEMBLE_KINDS: [&str; 3] = ["regular", "irregular", "protograph"];

impl Setting {
    /// Every setting, in the order in which they are shown and applied.
    pub const ALL: &'static [Self] = &[
        Self::Channel,
        Self::Epsilon,
        Self::Puncture,
        Self::Ensemble,
        Self::Dv,
        Self::Dc,
        Self::Lambda,
        Self::Rho,
        Self::Protograph,
        Self::PuncturedColumns,
        Self::HalfLength,
        Self::Width,
        Self::Decoder,
        Self::MaxIter,
        Self::Target,
        Self::Variables,
        Self::Seed,
    ];

    /// The setting's field in presets and JSON.
    pub fn name(self) -> &'static str {
        self.spec().name
    }

    #[rustfmt::skip]
    pub(crate) fn spec(self) -> Spec {
        let whole = |min, max, doubling| Domain::Whole { min, max, doubling };
        let degree = whole(2, MAX_DEGREE.into(), false);
        let decoders = || Decoder::ALL.iter().map(|decoder| decoder.name()).collect();
        let (name, short, label, domain, help) = match self {
            Self::Channel => ("channel", None, "family", Domain::Names(|| Channel::names().collect()),
                "How the five probabilities depend on e: a name, or five expressions in e"),
            Self::Epsilon => ("epsilon", Some('e'), "ε", Domain::Share { below_one: false },
                "The erasure parameter: the larger, the worse the channel"),
            Self::Puncture => ("puncture", None, "puncture", Domain::Share { below_one: true },
                "The share of bits left unsent, which raises the rate"),
            Self::Ensemble => ("ensemble", None, "kind", Domain::Names(|| ENSEMBLE_KINDS.into()),
                "The kind of code ensemble"),
            Self::Dv => ("dv", None, "dv", degree,
                "Checks on each bit: more of them protect better and lower the rate"),
            Self::Dc => ("dc", None, "dc", degree,
                "Bits in each check: more of them raise the rate"),
            Self::Lambda => ("lambda", None, "λ", Domain::Text,
                "Edge degree distribution of the bits: 2:0.4,3:0.6 or 0.4x+0.6x^2"),
            Self::Rho => ("rho", None, "ρ", Domain::Text,
                "Edge degree distribution of the checks: 6:1 or x^5"),
            Self::Protograph => ("protograph", None, "matrix", Domain::Text,
                "A base matrix, as a file or as [1 2; 2 1]; several are the B0, B1, ... of a chain"),
            Self::PuncturedColumns => ("punctured_columns", None, "unsent", Domain::Text,
                "Columns of the base matrix that are never sent, counted from 1"),
            Self::HalfLength => ("half_length", Some('L'), "L", whole(0, 1_000_000, true),
                "Positions run from -L to L: a longer chain loses less rate and decodes later"),
            Self::Width => ("width", Some('w'), "w", whole(1, 10_000, false),
                "Coupling width: the positions over which a bit spreads its edges"),
            Self::Decoder => ("decoder", None, "decoder", Domain::Names(decoders),
                "jcf uses all it hears to get the XOR, cf ignores lone bits, df must get both bits"),
            Self::MaxIter => ("max_iter", None, "limit", whole(1, 1_000_000_000, true),
                "The iteration limit: a wave that needs more counts as a failure"),
            Self::Target => ("target", None, "target", Domain::Decades { min: 1e-12, max: 0.1 },
                "The residual erasure that counts as decoded"),
            Self::Variables => ("variables", Some('M'), "M", whole(1, 100_000_000, true),
                "Bits per position in a sampled code"),
            Self::Seed => ("seed", None, "seed", whole(0, u64::MAX, false),
                "Fixes the sampled code and its frames"),
        };
        Spec { name, short, label, domain, help }
    }

    /// Whether the setting concerns only sampled codes.
    pub(crate) fn is_for_codes(self) -> bool {
        matches!(self, Self::Variables | Self::Seed)
    }

    pub(crate) fn affects_threshold(self) -> bool {
        self != Self::Epsilon && !self.is_for_codes()
    }

    /// Refuses settings that are given together although one would discard another.
    pub(crate) fn check_together(given: &[Self]) -> Result<(), Error> {
        use Setting::{Dc, Dv, Lambda, Protograph, Rho};
        let by_matrix = [Dv, Dc, Lambda, Rho].map(|other| (Protograph, other));
        let mut rivals = [(Lambda, Dv), (Rho, Dc)].into_iter().chain(by_matrix);
        match rivals.find(|(a, b)| given.contains(a) && given.contains(b)) {
            Some((a, b)) => Err(Error::Invalid(format!("{} replaces {}; give only one", a.name(), b.name()))),
            None => Ok(()),
        }
    }
}

impl FromStr for Setting {
    type Err = Error;

    /// Reads a field name, flag name, short flag or label, in any letter case.
    fn from_str(name: &str) -> Result<Self, Error> {
        let name = if text::same_name(name, "eps") { "epsilon" } else { name };
        let by_alias = Self::ALL.iter().copied().find(|setting| {
            let Spec { label, short, .. } = setting.spec();
            text::same_name(label, name)
                || short.is_some_and(|short| text::same_name(&short.to_string(), name))
        });
        by_alias
            .map_or_else(|| text::choose("setting", name, Self::ALL, Self::name), Ok)
            .map_err(Error::Invalid)
    }
}

impl Domain {
    pub fn is_numeric(self) -> bool {
        !matches!(self, Self::Names(_) | Self::Text)
    }

    /// The range in words; empty for free text.
    pub fn describe(self) -> String {
        match self {
            Self::Share { below_one } => if below_one { "0 to below 1" } else { "0 to 1" }.into(),
            Self::Whole { max: u64::MAX, .. } | Self::Text => String::new(),
            Self::Whole { min, max, .. } => format!("{min} to {max}"),
            Self::Decades { min, max } => format!("{min:e} to {max}"),
            Self::Names(names) => names().join(", "),
        }
    }

    pub(crate) fn real(self, source: &str) -> Result<f64, String> {
        let value = number::real(source)?;
        let inside = match self {
            Self::Share { below_one: true } => (0.0..1.0).contains(&value),
            Self::Decades { min, max } => (min..=max).contains(&value),
            _ => (0.0..=1.0).contains(&value),
        };
        if inside {
            Ok(value)
        } else {
            Err(format!("{} is outside {}", text::quoted(source), self.describe()))
        }
    }

    pub(super) fn whole(self, source: &str) -> Result<u64, String> {
        match self {
            Self::Whole { min, max, .. } => number::whole(source, min, max),
            _ => Err("does not take a whole number".into()),
        }
    }

    /// The value one `nudge` away from `current`, held within the range; `None` for free text.
    pub fn nudged(self, current: &str, Nudge { up, fine }: Nudge) -> Option<String> {
        let sign = if up { 1.0 } else { -1.0 };
        Some(match self {
            Self::Share { below_one } => {
                let moved = number::real(current).ok()? + sign * if fine { 0.001 } else { 0.01 };
                let moved = (moved * 1e12).round() / 1e12;
                if below_one && moved >= 1.0 {
                    current.into()
                } else {
                    number::shortest(moved.clamp(0.0, 1.0))
                }
            }
            Self::Whole { min, max, doubling } => {
                let value = self.whole(current).ok()?;
                let moved = match (doubling && !fine, up) {
                    (true, true) => value.saturating_mul(2).max(1),
                    (true, false) => value / 2,
                    (false, true) => value.saturating_add(1),
                    (false, false) => value.saturating_sub(1),
                };
                moved.clamp(min, max).to_string()
            }
            Self::Decades { min, max } => {
                let moved = number::real(current).ok()? * f64::powf(if fine { 2.0 } else { 10.0 }, sign);
                number::shortest(number::tidy(moved).clamp(min, max))
            }
            Self::Names(names) => {
                let names = names();
                let step = if up { 1 } else { names.len() - 1 };
                let index = names.iter().position(|&name| name == current).map_or(0, |index| index + step);
                names[index % names.len()].into()
            }
            Self::Text => return None,
        })
    }
}
