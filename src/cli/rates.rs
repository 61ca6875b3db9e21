//! `relaywave rates`.

use anyhow::Result;
use clap::Args;

use super::{
    experiment::Experiment,
    reporter::Reporter,
    words::{labelled, real},
};
use crate::{
    analysis::{Variation, check_effect},
    model::{Gauge, Note, Setting, Work, title},
    report::{RateReport, Resolved, Vary},
};

/// Print the channel's rate bounds
#[derive(Args)]
#[command(after_help = "Example:\n  relaywave rates --vary epsilon=0..1:0.1 --format csv")]
pub struct ShowRates {
    #[command(flatten)]
    experiment: Experiment,
    /// A list or an inclusive range, such as epsilon=0..1:0.1
    #[arg(long, value_name = "NAME=VALUES")]
    vary: Vec<Variation>,
    #[command(flatten)]
    reporter: Reporter,
}

impl ShowRates {
    pub fn execute(self) -> Result<()> {
        let Resolved { preset, points, mut notes, .. } =
            self.experiment.resolve(Work::RatesAtLevel, Vary::Just(&self.vary))?;
        let settings = preset.settings;
        check_effect(&self.vary, &points, Work::Rates)?;
        let at_rate = || {
            format!(
                "the Eb/N0 is taken at the rate of {}, {:.6}",
                title::ensemble(&settings),
                settings.rate()
            )
        };
        notes.extend((points[0].given_level() == Setting::Ebn0).then(at_rate).map(Note::new));
        if !self.vary.is_empty() {
            return self.reporter.many(points.len(), &|row| RateReport::of(&points[row]).record(), &notes);
        }
        let report = RateReport::of(&settings);
        self.reporter.one(report.record(), &notes, || describe(&report))
    }
}

fn describe(RateReport { settings, rates }: &RateReport) -> String {
    let lines = [
        ("R_CF", rates.cf, "compute-and-forward"),
        ("R_DF", rates.df, "decode-and-forward"),
        ("R'_DF", rates.df_same_code, "decode-and-forward with the same code at both nodes"),
        ("R_JCF", rates.jcf, "the larger of R_CF and R_DF"),
    ];
    let lines = lines.map(|(name, rate, meaning)| (name, format!("{}  {meaning}", real(rate))));
    let level = match settings.channel().gauge() {
        Gauge::Epsilon => title::level(settings),
        decibels => decibels.equation(settings.epsilon()),
    };
    format!("{}, {level}\n{}", settings.channel().title(), labelled(&lines))
}
