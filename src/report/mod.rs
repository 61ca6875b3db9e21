//! Each question that a user can ask, as one function to a typed answer with its caveats.
//!
//! The commands, the figures and the explorer only show these.

mod caveat;
mod command_line;
pub mod csv;
mod design;
mod error_rates;
mod experiment;
mod fixed_points;
pub mod library;
mod profile;
mod rates;
mod record;
mod resumable;
mod run;
mod sweep;
mod threshold;
mod unused;

pub use caveat::Caveat;
pub use command_line::CommandLine;
pub use design::DesignReport;
pub use error_rates::*;
pub use experiment::{Overrides, Resolved, Vary, resolve};
pub use fixed_points::{fixed_point_caveats, fixed_point_records};
pub use profile::{profile, site_record};
pub use rates::RateReport;
pub use record::{Fields, OF_WINDOW, Record, with_same_fields};
pub use resumable::Resumable;
pub use run::{RunPlan, RunReport, RunSummary};
pub use sweep::{Answer, Answered, Question, Sweep, SweepReport};
pub use threshold::{StoredThreshold, bracket_record, quoted_threshold, threshold_record};
pub use unused::{NO_PART, is_on_unused_flag};
