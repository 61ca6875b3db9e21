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

/// The channel, the decoder, the target and the limit or the window come from the settings that it is run on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Design {
    pub goal: Goal,
    pub family: Family,
    pub fixed: Fixed,
    /// The most checks on a bit.
    pub max_degree: u32,
    /// The largest share of the bits that may have degree 2.
    pub max_degree_2_share: f64,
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
    pub fn read_max_degree(text: &str) -> Result<u32, String> {
        number::whole(text, 2, 100).map(|degree| degree as u32)
    }

    /// One that is too high is refused later, with what the bound allows.
    pub fn read_rate(text: &str) -> Result<f64, String> {
        Some(number::real(text)?).filter(|&rate| rate > 0.0).ok_or_else(|| "a rate must be above 0".into())
    }
}
