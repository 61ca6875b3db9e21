//! What the tests and the benchmarks of the library share.

use crate::model::Settings;

pub const LOPSIDED: &str = "e^2, 1.5*e*(1-e), 0.5*e*(1-e), 0.8*(1-e)^2, 0.2*(1-e)^2";

/// The defaults with `changes`, as in `dv=3 & e=0.27`.
pub fn settings(changes: &str) -> Settings {
    changes
        .split('&')
        .filter_map(|change| change.split_once('='))
        .fold(Settings::default(), |settings, (name, value)| {
            settings.with(name.parse().unwrap(), value.trim()).unwrap()
        })
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, within: f64, context: impl std::fmt::Debug) {
    assert!((found - expected).abs() <= within, "{found} is not within {within} of {expected}: {context:?}");
}

/// The same cases on every run, so that a failure can be repeated. Only the first sixth of them is tried,
/// unless `THOROUGH` is set, as it is in CI.
pub fn seeded(all: u32) -> proptest::test_runner::Config {
    let cases = if std::env::var_os("THOROUGH").is_some() { all } else { all.div_ceil(6) };
    let rng_seed = proptest::test_runner::RngSeed::Fixed(2012);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}

/// A file that holds `contents`, and is removed when it is dropped.
pub fn file_with(contents: &str) -> tempfile::TempPath {
    let path = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    std::fs::write(&path, contents).unwrap();
    path
}
