//! Marks the results of a shard, so that `merge` can tell what belongs together.

use std::hash::Hasher;

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{
    record::{self, Record},
    report::{Format, Reporter},
};
use crate::{analysis::Shard, model::Settings};

/// The fields that a shard adds to each of its records.
#[derive(Serialize, Deserialize)]
pub struct Stamp {
    pub shard: String,
    /// A digest of everything that shapes the results.
    pub job: String,
    /// The record's place among the `rows` of the whole job, from 0.
    pub row: u64,
    pub rows: u64,
}

impl Stamp {
    pub const FIELDS: [&str; 4] = ["shard", "job", "row", "rows"];
}

/// FNV-1a. The standard library's hasher may change, and shards may come from different builds.
pub struct Job(u64);

impl Job {
    pub fn new(flags: &str, points: &[Settings]) -> Self {
        let mut job = Self(0xcbf2_9ce4_8422_2325);
        job.write(flags.as_bytes());
        for (setting, value) in points.iter().flat_map(Settings::values) {
            job.write(format!(";{}={value}", setting.name()).as_bytes());
        }
        job
    }

    pub fn stamp(&self, record: &mut Record, shard: Shard, row: u64, rows: u64) {
        let stamp = Stamp { shard: shard.to_string(), job: format!("{:016x}", self.finish()), row, rows };
        record.extend(record::fields(json!(stamp)));
    }
}

impl Hasher for Job {
    fn write(&mut self, bytes: &[u8]) {
        self.0 =
            bytes.iter().fold(self.0, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// A shard is meant for `merge`, which reads JSON.
pub fn reporter(reporter: Reporter, shard: Option<Shard>) -> Reporter {
    Reporter { format: reporter.format.or(shard.map(|_| Format::Json)) }
}
