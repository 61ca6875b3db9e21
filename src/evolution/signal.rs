//! The places in the decoder that can be looked at.

/// Where in the decoder a distribution is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Signal {
    #[default]
    Output,
    ToCheck,
    ToVariable,
}

impl Signal {
    pub const ALL: [Self; 3] = [Self::Output, Self::ToCheck, Self::ToVariable];
}
