//! The rate bounds of a channel.

use serde_json::json;

use super::record::Record;
use crate::model::{Rates, Setting, Settings, Work};

pub struct RateReport<'a> {
    pub settings: &'a Settings,
    pub rates: Rates,
}

impl<'a> RateReport<'a> {
    pub fn of(settings: &'a Settings) -> Self {
        Self { settings, rates: Rates::of(settings.distribution()) }
    }

    pub fn record(&self) -> Record {
        let Self { settings, rates: Rates { cf, df, df_same_code, jcf, .. } } = *self;
        // An Eb/N0 belongs to a code, and the bounds to none.
        let is_listed = |setting| {
            Work::Rates.uses(setting, [settings])
                && (setting != Setting::Ebn0 || settings.given_level() == setting)
        };
        let results = json!({ "cf": cf, "df": df, "df_same_code": df_same_code, "jcf": jcf });
        Record::new(settings, is_listed, results)
    }
}
