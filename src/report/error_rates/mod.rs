//! The error rates of real codes, counted frame by frame.

mod code_file;
mod counting;
mod report;
mod waterfall;

pub use code_file::CodeFile;
pub use counting::Counting;
pub use report::{CodeSize, Counted, Counts, ErrorReport, StoredTally, tally_fields};
pub use waterfall::{Levels, sample_to_watch, waterfall};
