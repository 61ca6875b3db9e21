//! Type distribution evolution for joint compute-and-forward decoding on the two-way relay channel,
//! after Hern and Narayanan.
//!
//! Describe an experiment with [`Settings`], run it with [`Evolution`], and find its threshold with
//! [`Search`]:
//!
//! ```
//! use relaywave::{Evolution, Outcome, Search, Setting, Settings, SettingsBuilder};
//!
//! // The (3, 6) ensemble, coupled over 33 positions, on the ordinary erasure channel.
//! let bec = Settings::default().with(Setting::Channel, "bec")?;
//! let settings = bec.edit().regular(3, 6).half_length(16).width(3).epsilon(0.47).build()?;
//!
//! let mut evolution = Evolution::new(&settings);
//! assert_eq!(evolution.finish(), Outcome::Decoded);
//! assert_eq!(evolution.profile().len(), 33);
//!
//! let found = Search::default().run(&settings)?;
//! assert!(found.threshold.is_some_and(|e| (e - 0.48804).abs() < 1e-5));
//! # Ok::<(), relaywave::Error>(())
//! ```
//!
//! [`Settings::vary`] and [`Search::sweep`] find many thresholds. [`Design`] finds the best ensemble for a channel,
//! and [`Simulation`] sends frames through a real [`Code`]. Read the `caveats` of a result before you quote it.
//!
//! The default feature `app` adds the `relaywave` program. A library user can turn it off, and then builds
//! nothing for the command line, the terminal or figures.
//!
//! Everything in this documentation keeps working in later releases.

// Without the application, what only it uses lies idle.
#![cfg_attr(not(feature = "app"), allow(dead_code, unused_imports))]

mod analysis;
#[cfg(feature = "app")]
mod app;
#[cfg(feature = "app")]
mod cli;
mod evolution;
mod files;
mod finite;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
mod model;
#[cfg(feature = "app")]
mod picture;
#[cfg(feature = "app")]
mod plot;
mod random;
#[cfg(feature = "app")]
mod report;
#[cfg(not(feature = "app"))]
mod report {
    mod caveat;
    pub mod library;
}
#[cfg(feature = "app")]
mod signals;
mod soft;
#[cfg(test)]
mod tests;
#[cfg(feature = "app")]
mod tui;
mod view;

pub use analysis::{Limits, Search, Threshold, design::Design};
#[cfg(feature = "app")]
pub use app::main;
pub use evolution::{Evolution, Outcome};
pub use finite::{Code, ErrorRate, Simulation, Tally};
pub use model::{
    Channel, Decoder, Distribution, Error, Note, Rates, Result, Setting, Settings, SettingsBuilder,
};
pub use report::library::Designed;
