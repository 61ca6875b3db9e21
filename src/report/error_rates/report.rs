//! What was counted.

use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::{
    finite::Tally,
    model::{Fitted, Setting, Work},
    report::{Caveat, record::Record},
};

#[derive(Clone, Default)]
pub struct ErrorReport {
    /// The points that were begun, in their order.
    pub rows: Vec<Counted>,
    /// The name of the code's file. Without one, the codes were sampled from their ensembles.
    pub file: Option<String>,
    /// Whether that code is cut into positions, since some point has a window.
    pub has_positions: bool,
    /// What of that code the thresholds are found for, if there are any.
    pub basis_of_thresholds: Option<&'static str>,
    pub real_bits: bool,
    pub optimal: bool,
    pub is_whole: bool,
}

#[derive(Clone)]
pub struct Counted {
    pub point: Fitted,
    pub counts: Counts,
    pub is_done: bool,
    /// That of long codes. Only the first point of a curve has it, and only if it was asked for.
    pub threshold: Option<f64>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Counts {
    pub size: CodeSize,
    #[serde(with = "StoredTally")]
    pub tally: Tally,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct CodeSize {
    pub n: usize,
    pub k: usize,
    /// If not, `k` is bits minus checks.
    pub k_exact: bool,
    /// Before random puncturing.
    pub transmitted: usize,
}

/// A [`Tally`] under the names that results give its counts.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Tally")]
pub struct StoredTally {
    frames: u64,
    frame_errors: u64,
    #[serde(rename = "erased_bits")]
    bit_errors: u64,
    #[serde(rename = "erased_bits_squared")]
    bit_errors_squared: u64,
    wrong_bits: u64,
}

impl ErrorReport {
    pub fn record(&self, row: usize) -> Record {
        let Counted { point, counts: Counts { size, tally }, is_done, .. } = &self.rows[row];
        let settings = &point.settings;
        let work = if self.file.is_some() { Work::Frames } else { Work::SampledFrames };
        let is_listed =
            |setting| work.uses(setting, [settings]) || (setting == Setting::Positions && self.has_positions);
        let how = json!({ "code": self.file, "real_bits": self.real_bits, "optimal": self.optimal });
        let own_ebn0 = if settings.is_noisy() { json!({ "ebn0": point.ebn0 }) } else { json!({}) };
        let symbols = settings.latency_symbols(size.transmitted);
        let caveats = [
            (self.has_positions && self.has_unsent()).then_some(Caveat::UnsentTakenAsEven),
            (!size.k_exact).then_some(Caveat::RankUnknown),
            (!is_done).then_some(Caveat::InterruptedCounts),
        ];
        Record::new(settings, is_listed, how)
            .and(own_ebn0)
            .and(json!(size))
            .and(
                json!({ "interrupted": !is_done, "latency": settings.latency(), "latency_symbols": symbols }),
            )
            .and(tally_fields(*tally, size.n))
            .with_caveats(caveats.into_iter().flatten().collect())
            .partial_unless(self.is_whole)
    }

    /// Whether some bits of a code are never sent.
    pub fn has_unsent(&self) -> bool {
        self.rows.iter().any(|row| row.counts.size.transmitted < row.counts.size.n)
    }

    /// The indices of the rows, in groups that differ only in e or the noise.
    pub fn curves(&self) -> Vec<Vec<usize>> {
        let share_a_curve = |a: usize, b: usize| {
            let [a, b] = [a, b].map(|row| &self.rows[row].point.settings);
            Setting::ALL.iter().all(|&setting| setting.is_level() || a.value(setting) == b.value(setting))
        };
        let mut curves: Vec<Vec<usize>> = Vec::new();
        for row in 0..self.rows.len() {
            match curves.iter_mut().rfind(|curve| share_a_curve(curve[0], row)) {
                Some(curve) => curve.push(row),
                None => curves.push(vec![row]),
            }
        }
        curves
    }
}

/// The counts, and the rates that follow from them for a code of `n` bits.
pub fn tally_fields(tally: Tally, n: usize) -> Record {
    let (frames, bits) = (tally.frame_error_rate(), tally.error_rate_of_bits(n));
    let counts = StoredTally::serialize(&tally, serde_json::value::Serializer).unwrap_or_default();
    Record::from(counts).and(json!({
        "fer": frames.map(|frames| frames.rate),
        "fer_interval": frames.map(|frames| frames.interval),
        "bit_erasure_rate": bits.map(|bits| bits.rate),
        "bit_erasure_rate_interval": bits.map(|bits| bits.interval),
    }))
}
