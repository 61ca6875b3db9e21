//! The places in the decoder that can be looked at.

/// Where in the decoder a distribution is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Signal {
    #[default]
    Output,
    ToCheck,
    ToVariable,
}
