//! The threshold that the waterfall of a finite-length code approaches as the code grows.

use super::{Search, Watched, Watcher};
use crate::model::Settings;

/// As fine as a plotted line is wide.
const TOLERANCE: f64 = 1e-4;

/// The threshold to draw beside the error rates of a code from this `ensemble`.
///
/// It goes by the default method, iteration limit and target, since a code's decoder has no use for those.
pub fn threshold_of_long_codes(ensemble: &Settings, watcher: &dyn Watcher) -> Watched<Option<f64>> {
    let usual = Settings::default();
    let ensemble = ensemble.edit().matched().max_iter(usual.max_iter()).target(usual.target()).build()?;
    let found = Search::default().tolerance(TOLERANCE)?.watched(&ensemble, watcher)?;
    // Erasures are peeled for as long as any can be, however long the chain is.
    let peels_to_the_end = !ensemble.is_noisy() && ensemble.window().is_none();
    Ok(found.unlimited.filter(|_| peels_to_the_end).or(found.threshold))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::support::settings;

    #[test]
    fn only_a_window_holds_back_the_threshold_of_a_peeled_code() {
        for (changes, expected) in [("L=5000", 0.5771), ("max_iter=9", 0.5771), ("window=12", 0.4583)] {
            let drawn = threshold_of_long_codes(&settings(changes), &()).unwrap().unwrap();
            assert!((drawn - expected).abs() < 2e-4, "{changes}: {drawn}");
        }
    }
}
