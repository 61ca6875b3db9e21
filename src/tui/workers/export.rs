//! Writes the pictures of the screen as figures, each with its data as CSV.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use serde_json::json;

use super::{
    memory::{MEMORY, population_mib},
    playback::EXACT_UP_TO,
};
use crate::{
    evolution::Timeline,
    files::{Preset, write_atomically},
    finite::WatchedFrame,
    picture::{Chart, Lane, Moment, Sample, Source, Wave, stretched},
    plot::{ImageFormat, chart_figure, resolved, wave_figure},
    report::{Record, csv, profile, sample_to_watch, site_record, with_same_fields},
    view::Plot,
};

/// Any other ending is part of the name, as in `eps0.3`.
const OTHER_FORMATS: [&str; 9] = ["jpg", "jpeg", "gif", "bmp", "tif", "tiff", "webp", "eps", "ps"];

#[derive(Clone, Debug)]
pub enum Exhibit {
    /// It is run again, at the resolution of a figure.
    Chain {
        preset: Box<Preset>,
        every_iteration: bool,
    },
    Plot {
        name: &'static str,
        chart: Box<Chart>,
        records: Vec<Record>,
    },
}

/// The first exhibit gets the name that was typed. Each of the others adds its own to that.
#[derive(Clone, Debug)]
pub struct Export(pub Vec<Exhibit>);

impl Export {
    /// For each exhibit, the paths of its picture and its data.
    pub fn files(&self, name: &str) -> Result<Vec<[PathBuf; 2]>> {
        ensure!(!name.is_empty() && !name.ends_with(std::path::is_separator), "a name is needed");
        let (stem, extension) = match name.rsplit_once('.') {
            Some(parts) if ImageFormat::of(Path::new(name)).is_ok() => parts,
            Some((stem, "csv")) => (stem, "svg"),
            Some((_, other)) if OTHER_FORMATS.contains(&other.to_lowercase().as_str()) => {
                bail!("a picture can be .svg, .png or .pdf, but not .{other}")
            }
            _ => (name, "svg"),
        };
        let pair = |(index, exhibit): (usize, &Exhibit)| {
            let suffix = match exhibit {
                _ if index == 0 => String::new(),
                Exhibit::Chain { .. } => "-chain".into(),
                Exhibit::Plot { name, .. } => format!("-{name}"),
            };
            [extension, "csv"].map(|extension| format!("{stem}{suffix}.{extension}").into())
        };
        Ok(self.0.iter().enumerate().map(pair).collect())
    }

    pub fn write(&self, files: &[[PathBuf; 2]]) -> Result<()> {
        for (exhibit, [picture, data]) in self.0.iter().zip(files) {
            match exhibit {
                Exhibit::Chain { preset, every_iteration } => {
                    write_chain(preset, *every_iteration, picture, data)?
                }
                Exhibit::Plot { chart, records, .. } => {
                    chart_figure(chart).save(picture)?;
                    write_csv(data, with_same_fields(records.iter().cloned()))?;
                }
            }
        }
        Ok(())
    }
}

fn write_chain(preset: &Preset, every_iteration: bool, picture: &Path, data: &Path) -> Result<()> {
    let Preset { settings, pinned, view, .. } = preset;
    let iteration = preset.iteration.unwrap_or(0);
    let runs = population_mib([settings].into_iter().chain(pinned));
    let _reservation = MEMORY.reserve_for_export(runs)?;
    let run = |settings| {
        let mut run = Timeline::new(settings, every_iteration || iteration <= EXACT_UP_TO);
        run.seek(iteration, &mut || true);
        run
    };
    let (current, pinned) = (run(settings), pinned.as_ref().map(run));
    // A code that is too large to watch is not on the screen either.
    let code = view.code_frame.and_then(|number| {
        let mut frame = WatchedFrame::new(&sample_to_watch(settings).ok()?, settings, number).ok()?;
        frame.advance_to(iteration, &mut || true);
        Some((frame, number))
    });
    let moment = Moment {
        current: (&current).into(),
        pinned: pinned.as_ref().map(Into::into),
        code: code.as_ref().map(|(frame, number)| (frame, *number)),
        iteration,
        span: iteration,
    };
    wave_figure(moment, view).save(picture)?;

    let wave = resolved(moment, view);
    let records = wave.lanes.iter().flat_map(|lane| {
        let records: Records = match view.plot {
            Plot::Residual => Box::new(lane.course.iter().map(residuals)),
            _ if wave.is_single_site() => Box::new(lane.course.iter().map(types)),
            _ => along_chain(moment, &wave, lane),
        };
        let name = if wave.lanes.len() > 1 { json!({ "run": lane.source.word() }) } else { json!({}) };
        records.map(move |record| Record::from(name.clone()).and(record))
    });
    write_csv(data, records)
}

/// A long chain's records would take many times its memory, so each is made as it is written.
type Records<'a> = Box<dyn Iterator<Item = Record> + 'a>;

fn residuals(sample: &Sample) -> Record {
    Record::from(
        json!({ "iteration": sample.iteration, "worst_residual": sample.worst, "mean_residual": sample.mean }),
    )
}

fn types(sample: &Sample) -> Record {
    let [p1, p2, p3, p4, p5] = sample.middle.probabilities();
    let (iteration, p_dec) = (sample.iteration, 1.0 - sample.mean);
    json!({ "iteration": iteration, "p1": p1, "p2": p2, "p3": p3, "p4": p4, "p5": p5, "p_dec": p_dec }).into()
}

/// Every site of `lane` that is in view.
fn along_chain<'a>(moment: Moment<'a>, wave: &'a Wave, lane: &'a Lane) -> Records<'a> {
    if let Some((frame, _)) = moment.code.filter(|_| lane.source == Source::Code) {
        return Box::new(wave.in_view.clone().map(move |site| {
            let (types, residual) = frame.at(site, lane.progress.iteration);
            site_record(wave.sites, site, types, 1.0 - residual)
        }));
    }
    let run = moment.pinned.filter(|_| lane.source == Source::Pinned).unwrap_or(moment.current);
    let sites = stretched(wave.in_view.clone(), wave.sites.count, run.now.sites().count);
    Box::new(profile(run.settings, run.now, wave.viewport.signal, sites))
}

fn write_csv(path: &Path, records: impl Iterator<Item = Record>) -> Result<()> {
    let mut text = Vec::new();
    csv::write(&mut text, records)?;
    write_atomically(path, &text)
}
