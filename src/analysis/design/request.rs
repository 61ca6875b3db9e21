//! What a design is asked for.

use crate::model::{Settings, number};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    /// The highest rate that decodes at the settings' e.
    Rate,
    /// The highest threshold at no less than this rate.
    Threshold { rate: f64 },
}

/// What a search must leave as it is. Only a chain can have the first three.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Fixed {
    pub dv: Option<u32>,
    pub dc: Option<u32>,
    pub width: Option<usize>,
    pub puncture: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Uncoupled, with any degrees of bits and two neighbouring degrees of checks.
    Irregular,
    /// Regular and punctured, of the settings' length.
    Chain,
}

/// What to design. The default is the uncoupled irregular ensemble of the highest rate, with degrees up to 8.
///
/// ```
/// use relaywave::{Design, Setting, Settings};
///
/// let bec = Settings::default().with(Setting::Channel, "bec")?;
/// let designed = Design::default().at_rate(0.5).max_degree(4).run(&bec)?;
/// assert!(designed.settings.rate() >= 0.5 && designed.threshold.threshold > Some(0.46));
/// assert!(designed.caveats[0].to_string().contains("degree"));
/// # Ok::<(), relaywave::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use = "nothing is designed until `run`"]
pub struct Design {
    pub(crate) goal: Goal,
    pub(crate) family: Family,
    pub(crate) fixed: Fixed,
    pub(crate) max_degree: u32,
    pub(crate) max_degree_2_share: f64,
}

impl Default for Design {
    fn default() -> Self {
        Self {
            goal: Goal::Rate,
            family: Family::Irregular,
            fixed: Fixed::default(),
            max_degree: 8,
            max_degree_2_share: 1.0,
        }
    }
}

impl Goal {
    /// The more, the better the `code`, which decodes at its own e.
    pub(super) fn merit(self, code: &Settings) -> f64 {
        match self {
            Self::Rate => code.rate(),
            Self::Threshold { .. } => code.epsilon(),
        }
    }
}

impl Design {
    /// Asks for the highest threshold at no less than this `rate`, and not for the highest rate at the settings' e.
    pub fn at_rate(self, rate: f64) -> Self {
        Self { goal: Goal::Threshold { rate }, ..self }
    }

    /// Sets whether to search the regular chains of the settings' length.
    pub fn coupled(self, coupled: bool) -> Self {
        Self { family: if coupled { Family::Chain } else { Family::Irregular }, ..self }
    }

    /// Sets the most checks on a bit: 2 to 100.
    pub fn max_degree(self, max_degree: u32) -> Self {
        Self { max_degree, ..self }
    }

    /// Sets the largest share of the bits that may have degree 2: 0 to 1. Many of them make a poor finite code.
    pub fn max_degree_2_share(self, max_degree_2_share: f64) -> Self {
        Self { max_degree_2_share, ..self }
    }

    /// Refuses what the command's flags would.
    pub(crate) fn check_ranges(&self) -> Result<(), String> {
        if let Goal::Threshold { rate } = self.goal {
            Self::read_rate(&rate.to_string()).map_err(|reason| format!("rate: {reason}"))?;
        }
        Self::read_max_degree(&self.max_degree.to_string())
            .map_err(|reason| format!("max_degree: {reason}"))?;
        number::share(&self.max_degree_2_share.to_string())
            .map_err(|reason| format!("max_degree_2_share: {reason}"))?;
        Ok(())
    }

    pub(crate) fn read_max_degree(text: &str) -> Result<u32, String> {
        number::whole(text, 2, 100).map(|degree| degree as u32)
    }

    /// One that is too high is refused later, with what the bound allows.
    pub(crate) fn read_rate(text: &str) -> Result<f64, String> {
        Some(number::real(text)?).filter(|&rate| rate > 0.0).ok_or_else(|| "a rate must be above 0".into())
    }
}
