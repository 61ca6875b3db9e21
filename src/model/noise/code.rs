//! Settings as they hold for one real code. In noise, an Eb/N0 and the usual iteration limit follow that code, and
//! not the ensemble of the settings.

use super::{
    Gauge, SIGMAS,
    settings::{NoiseLevel, check_ebn0},
};
use crate::model::{Result, Setting, Settings, Value, number};

#[derive(Clone, Copy, Debug)]
pub struct CodeShape {
    /// Before random puncturing.
    rate: f64,
    is_chain: bool,
}

#[derive(Clone, Debug)]
pub struct Fitted {
    /// They give a σ in place of an Eb/N0, and state the iteration limit.
    pub settings: Settings,
    /// These two go by the code's rate.
    pub gauge: Gauge,
    pub ebn0: Option<f64>,
}

impl CodeShape {
    pub fn of_ensemble(settings: &Settings) -> Self {
        Self { rate: settings.coupled().design_rate(), is_chain: settings.positions() > Some(1) }
    }

    pub fn of_file(message_bits: usize, transmitted: usize) -> Self {
        Self { rate: message_bits as f64 / transmitted as f64, is_chain: false }
    }

    pub fn fit(self, given: &Settings) -> Result<Fitted> {
        let Some(sigma) = given.sigma() else {
            return Ok(Fitted { settings: given.clone(), gauge: Gauge::Epsilon, ebn0: None });
        };
        let gauge = Gauge::at_rate(given.after_puncturing(self.rate));
        let limit = given.noise.code_iter.limit(self.is_chain).map_or(Value::Absent, Value::Whole);
        let mut changes = vec![(Setting::CodeIter, limit)];
        let mut ebn0 = (gauge != Gauge::Snr).then(|| gauge.read_sigma(sigma));
        if let NoiseLevel { setting: Setting::Ebn0, value: decibels } = given.level {
            check_ebn0(decibels, gauge).map_err(|reason| Setting::Ebn0.refuse(reason))?;
            let sigma = gauge.sigma(decibels).clamp(*SIGMAS.start(), *SIGMAS.end());
            changes.push((Setting::Sigma, Value::Real(sigma)));
            ebn0 = Some(decibels);
        }
        Ok(Fitted { settings: given.changed(changes)?, gauge, ebn0 })
    }
}

impl Fitted {
    /// How bad the channel is, as in `e = 0.2`, or `σ = 0.8, Eb/N0 = 1.94 dB`.
    pub fn level(&self) -> String {
        let Some(sigma) = self.settings.sigma() else { return format!("e = {:?}", self.settings.epsilon()) };
        let ebn0 = self.ebn0.map(|ebn0| format!(", Eb/N0 = {} dB", number::rounded(ebn0, 2)));
        format!("σ = {}{}", number::significant(sigma, 4), ebn0.unwrap_or_default())
    }
}
