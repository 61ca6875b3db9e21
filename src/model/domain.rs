//! The values that a setting takes, and how a nudge moves through them.

use super::{Channel, Decoder, EnsembleKind, Method, Value, number};

#[derive(Clone, Copy, Debug, PartialEq)]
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
    /// A whole number from 1 to `max`, or unlimited, which a nudge beyond `max` reaches.
    Limit {
        max: u64,
    },
    /// A whole number from 1 to `max`, or none. A nudge up from none leads to the `usual` one.
    Optional {
        max: u64,
        usual: u64,
    },
    /// A coarse nudge moves by a decade.
    Decades {
        min: f64,
        max: f64,
    },
    /// A coarse nudge moves by a `step`, and a fine one by a tenth of it. The `unit` may be typed too.
    Measure {
        min: f64,
        max: f64,
        step: f64,
        unit: &'static str,
    },
    Channel,
    Decoder,
    Method,
    Kind,
    Degrees,
    Matrix,
    Columns,
}

/// One step up or down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Nudge {
    pub up: bool,
    pub fine: bool,
}

impl Domain {
    pub fn is_numeric(self) -> bool {
        self.is_whole() || matches!(self, Self::Share { .. } | Self::Decades { .. } | Self::Measure { .. })
    }

    /// Whether its numbers are whole.
    pub fn is_whole(self) -> bool {
        matches!(self, Self::Whole { .. } | Self::Limit { .. } | Self::Optional { .. })
    }

    /// The values that have names, if any do.
    pub fn named(self) -> Vec<Value> {
        match self {
            Self::Channel => Channel::families().map(Value::Channel).collect(),
            Self::Decoder => Decoder::ALL.iter().copied().map(Value::Decoder).collect(),
            Self::Method => Method::ALL.map(Value::Method).into(),
            Self::Kind => EnsembleKind::ALL.map(Value::Kind).into(),
            _ => Vec::new(),
        }
    }

    /// The range or the names in words; empty if there is nothing to say.
    pub fn describe(self) -> String {
        match self {
            Self::Share { below_one: true } => "0 to below 1".into(),
            Self::Share { below_one: false } => "0 to 1".into(),
            Self::Whole { max: u64::MAX, .. } => String::new(),
            Self::Whole { min, max, .. } => format!("{min} to {max}"),
            Self::Limit { max } => format!("1 to {max}, or unlimited"),
            Self::Optional { max, .. } => format!("1 to {max}, or none"),
            Self::Decades { min, max } => format!("{min:e} to {max}"),
            Self::Measure { min, max, unit: "°", .. } => format!("{min} to {max} degrees"),
            Self::Measure { min, max, unit, .. } => format!("{min} to {max} {unit}").trim_end().into(),
            _ => self.named().iter().map(Value::to_string).collect::<Vec<_>>().join(", "),
        }
    }

    /// Whether a number is in range. Every other type of value is checked when it is made.
    pub fn contains(self, value: &Value) -> bool {
        match (self, value) {
            (Self::Share { below_one: true }, Value::Real(share)) => (0.0..1.0).contains(share),
            (Self::Share { below_one: false }, Value::Real(share)) => (0.0..=1.0).contains(share),
            (Self::Whole { min, max, .. }, Value::Whole(whole)) => (min..=max).contains(whole),
            (Self::Limit { max } | Self::Optional { max, .. }, Value::Whole(whole)) => {
                (1..=max).contains(whole)
            }
            (Self::Limit { .. }, Value::Unlimited) | (Self::Optional { .. }, Value::Absent) => true,
            (Self::Decades { min, max } | Self::Measure { min, max, .. }, Value::Real(real)) => {
                (min..=max).contains(real)
            }
            _ => !self.is_numeric(),
        }
    }

    /// The value one `nudge` away from `current`, held within the range; `None` if it must be typed.
    pub fn nudged(self, current: &Value, nudge: Nudge) -> Option<Value> {
        let sign = if nudge.up { 1.0 } else { -1.0 };
        match (self, current) {
            (Self::Share { below_one }, &Value::Real(share)) => {
                let step = if nudge.fine { 0.001 } else { 0.01 };
                // Rounding sheds the binary dust of adding decimal steps.
                let moved = number::rounded(share + sign * step, 12);
                Some(Value::Real(if below_one && moved >= 1.0 { share } else { moved.clamp(0.0, 1.0) }))
            }
            (Self::Whole { min, max, doubling }, &Value::Whole(whole)) => {
                let moved = match (doubling && !nudge.fine, nudge.up) {
                    (true, true) => whole.saturating_mul(2).max(1),
                    (true, false) => whole / 2,
                    (false, true) => whole.saturating_add(1),
                    (false, false) => whole.saturating_sub(1),
                };
                Some(Value::Whole(moved.clamp(min, max)))
            }
            (Self::Limit { max }, Value::Unlimited) => {
                Some(if nudge.up { Value::Unlimited } else { Value::Whole(max) })
            }
            (Self::Limit { max }, &Value::Whole(whole)) if nudge.up && whole == max => Some(Value::Unlimited),
            (Self::Limit { max }, _) => Self::Whole { min: 1, max, doubling: true }.nudged(current, nudge),
            (Self::Optional { usual, .. }, Value::Absent) if nudge.up => Some(Value::Whole(usual)),
            (Self::Optional { .. }, Value::Absent | Value::Whole(1)) if !nudge.up => Some(Value::Absent),
            (Self::Optional { max, .. }, _) => {
                Self::Whole { min: 1, max, doubling: false }.nudged(current, nudge)
            }
            (Self::Decades { min, max }, &Value::Real(real)) => {
                let factor: f64 = if nudge.fine { 2.0 } else { 10.0 };
                Some(Value::Real(number::tidy(real * factor.powf(sign)).clamp(min, max)))
            }
            (Self::Measure { min, max, step, .. }, &Value::Real(real)) => {
                let step = if nudge.fine { step / 10.0 } else { step };
                Some(Value::Real(number::rounded(real + sign * step, 9).clamp(min, max)))
            }
            _ => self.next_named(current, nudge.up),
        }
    }

    /// The names go round in a circle. A value without a name leads to the first.
    fn next_named(self, current: &Value, up: bool) -> Option<Value> {
        let named = self.named();
        let next = match named.iter().position(|value| value == current) {
            None => 0,
            Some(here) if up => (here + 1) % named.len(),
            Some(here) => (here + named.len() - 1) % named.len(),
        };
        named.get(next).cloned()
    }
}
