//! Channels: five probabilities as functions of the erasure parameter. Those of a noisy one are matched to it.

use std::{fmt, str::FromStr, sync::Arc};

use super::{
    Distribution, Error, Gauge, NoiseKind, NoisyChannel, Result, Setting, expression::Expression, number,
    text,
};
use crate::model::refuse;

const MAX_BYTES: usize = 4096;
/// A custom channel is checked at this many steps of e when it is read, and again wherever it is used.
const CHECKED_STEPS: u32 = 1000;
const ROUNDING: f64 = 1e-9;

#[derive(Debug)]
struct Family {
    name: &'static str,
    /// The same probabilities, as a user would type them.
    formulas: &'static str,
    probabilities: fn(f64) -> [f64; 5],
}

static FAMILIES: &[Family] = &[
    Family {
        name: "deep-fade",
        formulas: "e^2, e*(1-e), e*(1-e), (1-e)^2, 0",
        probabilities: |e| [e * e, e * (1.0 - e), e * (1.0 - e), (1.0 - e) * (1.0 - e), 0.0],
    },
    Family { name: "bec", formulas: "e, 0, 0, 0, 1-e", probabilities: |e| [e, 0.0, 0.0, 0.0, 1.0 - e] },
    Family { name: "xor-bec", formulas: "e, 0, 0, 1-e, 0", probabilities: |e| [e, 0.0, 0.0, 1.0 - e, 0.0] },
    Family {
        name: "independent",
        formulas: "e^2, e*(1-e), e*(1-e), 0, (1-e)^2",
        probabilities: |e| [e * e, e * (1.0 - e), e * (1.0 - e), 0.0, (1.0 - e) * (1.0 - e)],
    },
    Family {
        name: "adder",
        formulas: "e, 0, 0, (1-e)/2, (1-e)/2",
        probabilities: |e| [e, 0.0, 0.0, (1.0 - e) / 2.0, (1.0 - e) / 2.0],
    },
];

/// A family of five-state channels, read from a name or from five expressions in `e`.
///
/// `gaussian`, `rayleigh` and `awgn` are noisy. Their e is 1 − the capacity of `awgn` at their σ.
#[derive(Clone, Debug)]
pub struct Channel(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Named(&'static Family),
    Noisy(NoisyChannel),
    Custom { source: Arc<str>, expressions: Arc<[Expression; 5]> },
}

impl Channel {
    /// The names of the built-in families.
    pub fn names() -> impl Iterator<Item = &'static str> {
        FAMILIES.iter().map(|family| family.name).chain(NoiseKind::ALL.map(NoiseKind::name))
    }

    /// Each built-in erasure family's name, and its five expressions.
    pub(crate) fn formulas() -> impl Iterator<Item = (&'static str, &'static str)> {
        FAMILIES.iter().map(|family| (family.name, family.formulas))
    }

    pub(super) fn families() -> impl Iterator<Item = Self> {
        let noisy = NoiseKind::ALL.into_iter().map(|kind| Self(Kind::Noisy(NoisyChannel::usual(kind))));
        FAMILIES.iter().map(|family| Self(Kind::Named(family))).chain(noisy)
    }

    pub(crate) fn noisy(&self) -> Option<&NoisyChannel> {
        if let Kind::Noisy(noisy) = &self.0 { Some(noisy) } else { None }
    }

    /// The measure of its e where there is no one rate.
    pub(crate) fn gauge(&self) -> Gauge {
        if self.noisy().is_some() { Gauge::Snr } else { Gauge::Epsilon }
    }

    /// The same family, with this gain and this phase if it has any.
    pub(super) fn tuned(&self, gain: f64, phase: f64) -> Self {
        match &self.0 {
            Kind::Noisy(noisy) => Self(Kind::Noisy(NoisyChannel::new(noisy.kind, gain, phase))),
            _ => self.clone(),
        }
    }

    pub(super) fn untuned(&self) -> Self {
        self.tuned(NoisyChannel::USUAL_GAIN, NoisyChannel::USUAL_PHASE)
    }

    /// The name, with the phase and an unusual gain, as in `gaussian 45°`.
    pub(crate) fn title(&self) -> String {
        self.title_without(&[])
    }

    pub(crate) fn title_without(&self, left_out: &[Setting]) -> String {
        let [with_phase, with_gain] =
            [Setting::Phase, Setting::Gain].map(|setting| !left_out.contains(&setting));
        let mut title = self.name().to_owned();
        if let Some(&NoisyChannel { kind, gain, phase, .. }) = self.noisy() {
            title.extend((with_phase && kind.has_phase()).then(|| format!(" {}°", number::shortest(phase))));
            title.extend(
                (with_gain && gain != NoisyChannel::USUAL_GAIN)
                    .then(|| format!(" gain {}", number::shortest(gain))),
            );
        }
        title
    }

    /// The family's name, or `custom`.
    pub fn name(&self) -> &str {
        match &self.0 {
            Kind::Named(family) => family.name,
            Kind::Noisy(noisy) => noisy.kind.name(),
            Kind::Custom { .. } => "custom",
        }
    }

    /// Whether the channel was given as expressions.
    pub fn is_custom(&self) -> bool {
        matches!(self.0, Kind::Custom { .. })
    }

    /// The channel at `epsilon`, or the reason why it is no distribution there.
    ///
    /// For a noisy channel, these are the types with the same informations of A, B, A⊕B and the pair.
    pub fn at(&self, epsilon: f64) -> Result<Distribution> {
        let p = match &self.0 {
            Kind::Named(family) => (family.probabilities)(epsilon),
            Kind::Noisy(noisy) if (0.0..=1.0).contains(&epsilon) => noisy.matched(epsilon).0,
            Kind::Noisy(_) => return Err(Error::Invalid(format!("e = {epsilon} is outside 0 to 1"))),
            Kind::Custom { expressions, .. } => expressions.each_ref().map(|p| p.at(epsilon)),
        };
        let fault = |what: String| Err(Error::Invalid(format!("at e = {epsilon}, {what}")));
        for (index, p) in (1..).zip(p) {
            if !p.is_finite() {
                return fault(format!("p{index} is not finite"));
            }
            if p < -ROUNDING {
                return fault(format!("p{index} is negative ({})", number::shortest(number::tidy(p))));
            }
        }
        let p = p.map(|p| p.max(0.0) + 0.0);
        let sum: f64 = p.iter().sum();
        if (sum - 1.0).abs() > ROUNDING {
            return fault(format!("the probabilities sum to {}, not 1", number::shortest(number::tidy(sum))));
        }
        Ok(Distribution(if self.is_custom() { p.map(|p| p / sum) } else { p }))
    }

    /// A refusal suggests no name, since a near one is often another channel, as `bec` is to `bsc`.
    fn named(name: &str) -> Result<Self> {
        Self::families().find(|family| text::same_name(family.name(), name)).ok_or_else(|| {
            let (name, known) = (text::quoted(name), Self::names().collect::<Vec<_>>().join(", "));
            Error::Invalid(format!(
                "there is no channel {name}; choose from {known}, or give five expressions in e"
            ))
        })
    }

    fn custom(source: &str) -> Result<Self> {
        let expressions = Expression::parse_list(source).map_err(Error::Invalid)?;
        let expressions = <[Expression; 5]>::try_from(expressions).map_err(|list| {
            Error::Invalid(format!("needs five expressions separated by commas, found {}", list.len()))
        })?;
        let source = source.split_whitespace().collect::<Vec<_>>().join(" ").into();
        let channel = Self(Kind::Custom { source, expressions: Arc::new(expressions) });
        for step in 0..=CHECKED_STEPS {
            channel.at(f64::from(step) / f64::from(CHECKED_STEPS))?;
        }
        Ok(channel)
    }

    fn text(&self) -> &str {
        match &self.0 {
            Kind::Custom { source, .. } => source,
            _ => self.name(),
        }
    }
}

impl Default for Channel {
    /// The paper's channel, `deep-fade`.
    fn default() -> Self {
        Self(Kind::Named(&FAMILIES[0]))
    }
}

impl FromStr for Channel {
    type Err = Error;

    fn from_str(source: &str) -> Result<Self> {
        if source.len() > MAX_BYTES {
            refuse!("longer than the limit of {MAX_BYTES} bytes");
        }
        if !source.contains([',', ';', '(', '*', '^']) {
            return Self::named(source);
        }
        Self::custom(source).map_err(|fault| match Expression::explain_exponent(source) {
            Some(reading) => Error::Invalid(format!("{fault} ({reading})")),
            None => fault,
        })
    }
}

/// The name or the expressions. The gain and the phase of a noisy one are settings of their own, and are left out.
impl fmt::Display for Channel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text())
    }
}

impl PartialEq for Channel {
    fn eq(&self, other: &Self) -> bool {
        self.text() == other.text() && self.noisy() == other.noisy()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Rates;

    #[test]
    fn a_bad_channel_says_where_it_is_bad() {
        let cases = [
            ("e,0,0,0,1", "at e = 0.001, the probabilities sum to 1.001, not 1"),
            ("2*e,0,0,0,1-2*e", "at e = 0.501, p5 is negative (-0.002)"),
            ("e/e,0,0,0,0", "at e = 0, p1 is not finite"),
            ("e,1-e", "needs five expressions separated by commas, found 2"),
            (
                "bsc",
                "there is no channel 'bsc'; choose from deep-fade, bec, xor-bec, independent, adder, gaussian, \
                 rayleigh, awgn, or give five expressions in e",
            ),
        ];
        for (source, message) in cases {
            assert_eq!(source.parse::<Channel>().unwrap_err().to_string(), message);
        }
    }

    #[test]
    fn an_e_after_a_number_is_an_exponent_only_where_it_can_be_and_a_fault_then_says_so() {
        let linear: Channel = "0.5e+0.1,0,0,0,0.9-0.5e".parse().unwrap();
        assert_eq!(linear.at(0.5).unwrap().0, [0.35, 0.0, 0.0, 0.0, 0.65]);
        let fault = "e^2, 2e-2e^2, 0, (1-e)^2, 0".parse::<Channel>().unwrap_err().to_string();
        assert!(
            fault.ends_with("('2e-2' was read as one number; for the variable e, write 2*e-2)"),
            "{fault}"
        );
        assert!("e^2, 2*e-2e^2, 0, (1-e)^2, 0".parse::<Channel>().is_ok());
    }

    #[test]
    fn each_family_is_its_formulas() {
        for (name, formulas) in Channel::formulas() {
            let [named, typed] =
                [name, formulas].map(|text| text.parse::<Channel>().unwrap().at(0.3).unwrap().0);
            assert!(named.iter().zip(typed).all(|(a, b)| (a - b).abs() < 1e-15), "{name}");
        }
    }

    #[test]
    fn the_bounds_of_deep_fade_meet_at_a_third() {
        let rates = Rates::of(Channel::default().at(1.0 / 3.0).unwrap());
        for rate in [rates.cf, rates.df, rates.df_same_code, rates.jcf] {
            assert!((rate - 4.0 / 9.0).abs() < 1e-15);
        }
    }
}
