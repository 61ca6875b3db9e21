//! Noisy channels: matched types, exact evolution and real codes.

mod exact;
mod frames;
mod matched;

use super::support::settings;
use crate::model::Settings;

const UNCOUPLED: &str = "dv=3 & L=0 & w=1";

fn gaussian(changes: &str) -> Settings {
    settings(&format!("channel=gaussian & {changes}"))
}

/// The ends of the ranges of σ and the gain, on each channel and under each decoder.
fn extremes(changes: &str) -> Vec<Settings> {
    let variations =
        ["channel=gaussian,rayleigh,awgn", "sigma=0.01,1,100", "gain=0,1,100", "decoder=jcf,cf,df"];
    gaussian(changes).vary(&variations).unwrap()
}
