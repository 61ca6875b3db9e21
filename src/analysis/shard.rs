//! The division of work among machines.

use std::{fmt, str::FromStr};

use crate::model::{Error, Result, number};

/// One of `count` interleaved parts of some work, numbered from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    pub number: u64,
    pub count: u64,
}

impl Shard {
    pub const WHOLE: Self = Self { number: 1, count: 1 };

    /// This shard's items among the first `total`.
    pub fn items(self, total: u64) -> impl Iterator<Item = u64> {
        (self.number - 1..total).step_by(self.count as usize)
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(source: &str) -> Result<Self> {
        let parse = || {
            let (number, count) = source.split_once('/').ok_or("write K/N, as in 1/4")?;
            let count = number::whole(count, 1, 1_000_000)?;
            Ok(Self { number: number::whole(number, 1, count)?, count })
        };
        parse().map_err(Error::Invalid)
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.count)
    }
}
