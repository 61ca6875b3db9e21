//! `relaywave merge`.

mod read;
mod upgrade;

use std::{
    collections::{BTreeMap, HashSet, btree_map},
    path::{Path, PathBuf},
};

use anyhow::Result;
use clap::Args;
use serde::Deserialize;
use serde_json::Value;

use self::read::Merged;
use super::{
    invalid,
    reporter::{Format, Reporter},
    shard::Stamp,
    simulate,
};
use crate::{
    analysis::Shard,
    files::read_text,
    model::refuse,
    plot::{Figure, chart_figure},
    report::{Counts, Fields, Record, is_on_unused_flag, tally_fields},
};

const MAX_MIB: u64 = 256;

/// Join shards into what the whole command would have printed
#[derive(Args)]
#[command(after_help = "Example:
  for k in 1 2; do relaywave sweep --vary w=2..5 --shard $k/2 > $k.json; done
  relaywave merge 1.json 2.json")]
pub struct Merge {
    /// The JSON that `sweep --shard` or `simulate --shard` printed
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Plot the results to this .svg, .png or .pdf file, as the whole command would have
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reporter: Reporter,
}

struct Part<'a> {
    path: &'a Path,
    shard: Shard,
    /// Parts that share one of these are of the same job.
    digests: Vec<String>,
    rows: u64,
    /// By row, without their stamps.
    records: Vec<(u64, Fields)>,
    is_list: bool,
}

impl Merge {
    pub fn execute(self) -> Result<()> {
        self.output.iter().try_for_each(|path| Figure::check_path(path, &self.files))?;
        let mut parts =
            self.files.iter().filter_map(|path| Part::read(path).transpose()).collect::<Result<Vec<_>>>()?;
        let first = parts.first().ok_or_else(|| invalid("the files hold no results"))?;
        let faults = faults(first, &parts);
        if !faults.is_empty() {
            return Err(invalid(faults.join("; ")));
        }
        let (is_list, expected) = (first.is_list, first.rows);
        upgrade::fill_in_later_fields(&mut parts);
        drop_notes_on_own_flags(&mut parts);
        let mut rows = BTreeMap::new();
        for (row, record) in parts.into_iter().flat_map(|part| part.records) {
            match rows.entry(row) {
                btree_map::Entry::Vacant(slot) => _ = slot.insert(record),
                btree_map::Entry::Occupied(mut sum) => add_counts(sum.get_mut(), &record)?,
            }
        }
        if rows.len() as u64 != expected {
            refuse!("the shards hold {} of the job's {expected} results", rows.len());
        }
        self.show(&rows.into_values().collect::<Vec<_>>(), is_list)
    }

    fn show(&self, results: &[Fields], is_list: bool) -> Result<()> {
        // JSON and CSV pass the fields on as they are. Only words and figures need the answers.
        let is_text = self.reporter.format.unwrap_or_default() == Format::Text;
        let merged = (is_text || self.output.is_some()).then(|| Merged::read(results)).transpose()?;
        let chart = self.output.as_ref().and(merged.as_ref()).map(Merged::chart).transpose()?;
        let record = |row: usize| match &merged {
            Some(merged) if is_text => merged.record(row, &results[row]),
            _ => Record { fields: results[row].clone(), ..Record::default() },
        };
        let printed = match &merged {
            Some(Merged::Errors(report)) if !is_list => {
                self.reporter.one(record(0), &[], || simulate::describe(report))
            }
            _ if !is_list && !is_text => self.reporter.one(record(0), &[], String::new),
            _ => self.reporter.many(results.len(), &record, &[]),
        };
        if let Some((path, chart)) = self.output.as_ref().zip(chart) {
            chart_figure(&chart).save(path)?;
        }
        printed
    }
}

impl<'a> Part<'a> {
    /// `None` for a shard of a sweep that had fewer points than shards.
    fn read(path: &'a Path) -> Result<Option<Self>> {
        let refuse = |reason: &dyn std::fmt::Display| {
            invalid(format!("{}: not the complete JSON of a command with --shard ({reason})", path.display()))
        };
        let (values, is_list) =
            match serde_json::from_str(&read_text(path, MAX_MIB)?).map_err(|e| refuse(&e))? {
                Value::Array(values) => (values, true),
                single => (vec![single], false),
            };
        let mut part: Option<Self> = None;
        for value in values {
            let Stamp { shard, job, work, row, rows } =
                Stamp::deserialize(&value).map_err(|error| refuse(&error))?;
            let (shard, mut record) =
                (shard.parse().map_err(|error| refuse(&error))?, Record::from(value).fields);
            record.retain(|name, _| !Stamp::FIELDS.contains(&name.as_str()));
            let digests = [job].into_iter().chain(work).collect();
            let part = part.get_or_insert(Self { path, shard, digests, rows, records: Vec::new(), is_list });
            part.records.push((row, record));
        }
        Ok(part)
    }

    fn has_any(&self, digests: &HashSet<&str>) -> bool {
        self.digests.iter().any(|digest| digests.contains(digest.as_str()))
    }

    fn is_partial(&self) -> bool {
        let is_marked = |record: &Fields, mark| record.get(mark) == Some(&Value::Bool(true));
        self.records
            .iter()
            .any(|(_, record)| is_marked(record, "partial") || is_marked(record, "interrupted"))
    }

    /// Whether every shard has counts for every row. In a sweep, each row is in one shard.
    fn has_counts(&self) -> bool {
        self.records[0].1.contains_key("frames")
    }
}

/// The digests of `first`, of the parts that share one with it, and so on. A shard of the first release has
/// only one, and may be tied to some of the others only through a third.
fn digests_of_job<'a>(first: &'a Part, parts: &'a [Part]) -> HashSet<&'a str> {
    let mut digests: HashSet<_> = first.digests.iter().map(String::as_str).collect();
    loop {
        let known = digests.len();
        for part in parts {
            if part.has_any(&digests) {
                digests.extend(part.digests.iter().map(String::as_str));
            }
        }
        if digests.len() == known {
            return digests;
        }
    }
}

/// Every reason why the `parts` are not one whole job.
fn faults(first: &Part, parts: &[Part]) -> Vec<String> {
    let (mut faults, mut seen) = (Vec::new(), BTreeMap::new());
    let of_job = digests_of_job(first, parts);
    for part in parts {
        let (name, shard) = (part.path.display(), part.shard);
        if !part.has_any(&of_job) || part.rows != first.rows || shard.count != first.shard.count {
            faults
                .push(format!("{name} (shard {shard}) is from other settings than {}", first.path.display()));
        } else if let Some(twin) = seen.insert(shard.number, part.path) {
            faults.push(format!("shard {shard} is doubled, in {} and {name}", twin.display()));
        } else if part.is_partial() {
            faults.push(format!("{name} (shard {shard}) was interrupted"));
        } else if part.has_counts() && !part.records.iter().map(|&(row, _)| row).eq(0..part.rows) {
            faults.push(format!("{name} (shard {shard}) lacks some results"));
        }
    }
    let count = first.shard.count;
    let with_work = if first.has_counts() { count } else { count.min(first.rows) };
    let missing: Vec<_> = (1..=with_work).filter(|number| !seen.contains_key(number)).collect();
    if !missing.is_empty() {
        let named: Vec<_> = missing.iter().take(20).map(|number| format!("{number}/{count}")).collect();
        let more = if missing.len() > named.len() {
            format!(" and {} more", missing.len() - named.len())
        } else {
            String::new()
        };
        faults.push(format!("missing shard {}{more}", named.join(", ")));
    }
    faults
}

/// An unused flag that only some shards were given is no flag of the whole command.
fn drop_notes_on_own_flags(parts: &mut [Part]) {
    let note = |record: &Fields| record.get("note").and_then(Value::as_str).unwrap_or_default().to_owned();
    let of_parts: Vec<_> = parts.iter().map(|part| note(&part.records[0].1)).collect();
    let holds =
        |clause: &&str| !is_on_unused_flag(clause) || of_parts.iter().all(|note| note.contains(clause));
    for (_, record) in parts.iter_mut().flat_map(|part| &mut part.records) {
        match note(record).split("; ").filter(holds).collect::<Vec<_>>().join("; ") {
            kept if kept.is_empty() => record.shift_remove("note"),
            kept => record.insert("note".into(), kept.into()),
        };
    }
}

fn add_counts(sum: &mut Fields, other: &Fields) -> Result<()> {
    let Counts { size, mut tally } = read::counts(sum)?;
    tally.add(read::counts(other)?.tally);
    sum.extend(tally_fields(tally, size.n).fields);
    Ok(())
}
