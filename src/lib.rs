//! Type distribution evolution for joint compute-and-forward decoding on the two-way relay channel,
//! after Hern and Narayanan.
//!
//! Describe an experiment with [`Settings`], run it with [`Evolution`], and find its threshold with
//! [`Search`]:
//!
//! ```
//! use relaywave::{Evolution, Outcome, Search, Setting, Settings};
//!
//! // The (3, 6) ensemble, coupled over 33 positions, on the ordinary erasure channel.
//! let settings = Settings::default()
//!     .with(Setting::Channel, "bec")?
//!     .with(Setting::Dv, 3)?
//!     .with(Setting::Dc, 6)?
//!     .with(Setting::HalfLength, 16)?
//!     .with(Setting::Width, 3)?
//!     .with(Setting::Epsilon, 0.47)?;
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
//! Everything in this documentation keeps working in later releases.

mod analysis;
mod evolution;
mod files;
mod finite;
mod model;
mod plot;

pub use analysis::{Limits, Search, Threshold};
pub use evolution::{Evolution, Outcome};
pub use model::{Channel, Decoder, Distribution, Error, Rates, Result, Setting, Settings};

/// What the `relaywave` binary, the tests and the benchmarks need. It is no part of the library's
/// interface, and changes without notice.
#[doc(hidden)]
pub mod internal {
    pub mod analysis {
        pub use crate::analysis::*;
    }
    pub mod evolution {
        pub use crate::evolution::*;
    }
    pub mod files {
        pub use crate::files::*;
    }
    pub mod finite {
        pub use crate::finite::*;
    }
    pub mod model {
        pub use crate::model::*;
    }
    pub mod plot {
        pub use crate::plot::*;
    }
}
