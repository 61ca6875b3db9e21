//! Gives a preset's fields their meaning.

use std::path::Path;

use super::{
    Finding, Point,
    contents::{MAX_MIB, Preset, VERSION},
    fields::{Allowed, PRESET, Record},
    respell::Respelt,
    syntax::{self, Field, Node},
};
use crate::{
    analysis::{Variation, combinations, user_of_idle},
    files::{Fault, read_text, variation::CAPITAL_W},
    model::{Error, Note, Refusal, Result, Role, Setting, Settings, check_lengths, number, text},
    view::{Lens, Pace, View},
};

const POINT: Allowed = Allowed::SettingsAnd(&["threshold", "fails_at"]);
#[rustfmt::skip]
const VIEW: Allowed = Allowed::Just(&[
    "focus", "maximised", "plot", "scale", "signal", "pace", "zoom", "centre", "follow", "cursor", "code_frame",
    "graph", "graph_zoom", "graph_x", "graph_y", "against", "sort", "row",
]);

impl Settings {
    /// The settings of a preset file.
    pub fn from_preset_file(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self::read_preset(path)?.0)
    }

    /// The same, with the caveats of the file: guesses at its spelling, and fields that have no use.
    pub fn read_preset(path: impl AsRef<Path>) -> Result<(Self, Vec<Note>)> {
        Preset::read(path.as_ref()).map(|preset| (preset.settings, preset.doubts))
    }
}

impl Preset {
    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(&read_text(path, MAX_MIB)?, path)
    }

    /// Reads `text`, naming `origin` in any error.
    pub fn parse(text: &str, origin: impl AsRef<Path>) -> Result<Self> {
        Document::new(text).into_preset().map_err(|fault| fault.in_file(origin))
    }

    pub(super) fn is_from_newer_version(path: &Path) -> bool {
        path.is_file()
            && read_text(path, MAX_MIB).is_ok_and(|text| Document::new(&text).check_version().is_err())
    }
}

/// A text as far as it can be parsed.
struct Document {
    tree: Result<Node, Fault>,
    /// Empty if the text was RON already.
    respelt: Respelt,
}

impl Document {
    fn new(text: &str) -> Self {
        if let Ok(tree) = syntax::parse(text) {
            return Self { tree: Ok(tree), respelt: Respelt::default() };
        }
        let respelt = Respelt::new(text);
        let tree = match respelt.ron.trim() {
            "" => Err(Fault::whole("the file is empty; a preset looks like (epsilon: 0.5, dv: 3)")),
            _ => syntax::parse(&respelt.ron).map_err(|error| respelt.explain(&error)),
        };
        Self { tree, respelt }
    }

    /// The line and the text of the field `version`.
    fn version(&self) -> Option<(usize, String)> {
        let Ok(Node::Record(fields)) = &self.tree else { return self.respelt.version.clone() };
        let field = fields.iter().find(|field| text::same_name(&field.name, "version"))?;
        Some((field.line, field.spelt_out().ok()?))
    }

    /// A newer format may have any fields and any syntax, so this comes before all other faults.
    fn check_version(&self) -> Result<(), Fault> {
        let Some((line, text)) = self.version() else { return Ok(()) };
        match number::whole(&text, 0, u64::MAX) {
            Ok(version) if version > VERSION => {
                let reason =
                    format!("format {version} is from a newer relaywave, and this one reads up to {VERSION}");
                Err(Fault::at(line, format!("version: {reason}")))
            }
            _ => Ok(()),
        }
    }

    fn into_preset(self) -> Result<Preset, Fault> {
        self.check_version()?;
        let Node::Record(fields) = self.tree? else {
            return Err(Fault::at(1, "not a preset, which looks like (epsilon: 0.5, dv: 3)"));
        };
        let record = Record::new(&fields, PRESET)?;
        record.scalar("version", |text| number::whole(text, 1, VERSION))?;
        let mut doubts = self.respelt.doubts;
        doubts.extend(fields.iter().find_map(empty_limit));
        doubts.extend(fields.iter().any(|field| field.name == "W").then(|| CAPITAL_W.into()));
        let mut doubts = doubts.into_iter().map(Note::new).collect();
        let settings = settings(&record, &mut doubts)?;
        let sweep = record.each("sweep", variation)?;
        doubts.extend(idle_notes(&record, &settings, &sweep));
        Ok(Preset {
            settings,
            description: record.scalar("description", |text| Ok(text.to_owned()))?.unwrap_or_default(),
            sweep,
            swept_from: record.get("swept_from").map(other_settings).transpose()?,
            view: record.get("view").map(view).transpose()?.unwrap_or_default(),
            iteration: record.scalar("iteration", |text| number::whole(text, 0, u64::MAX))?,
            pinned: record.get("pinned").map(other_settings).transpose()?,
            thresholds: record.each("thresholds", point)?,
            doubts,
        })
    }
}

/// Results give no limit as null, but in a preset that has always meant the default.
fn empty_limit(field: &Field) -> Option<String> {
    let is_limit = PRESET.proper_name(&field.name) == Ok(Setting::MaxIter.name());
    let default = Settings::default().max_iter();
    (is_limit && matches!(field.value, Node::Nothing))
        .then(|| format!("max_iter has no value, and so is {default}; for no limit, write \"unlimited\""))
}

fn settings(record: &Record, notes: &mut Vec<Note>) -> Result<Settings, Fault> {
    let refused = |refusal: Refusal| {
        let line = record.get(refusal.setting.name()).map(|field| field.line);
        Fault { line, reason: Error::from(refusal).to_string() }
    };
    let (mut changes, mut given) = (Vec::new(), Vec::new());
    for &setting in Setting::ALL {
        let Some(field) = record.get(setting.name()) else { continue };
        given.push(setting);
        Setting::check_together(&given).map_err(|error| Fault::at(field.line, error))?;
        let text =
            if setting == Setting::Protograph { field.matrix(&field.value)? } else { field.spelt_out()? };
        let import = setting.read(&text).map_err(refused)?;
        changes.extend(import.changes);
        notes.extend(import.notes);
    }
    if given.contains(&Setting::HalfLength) {
        check_lengths(&changes).map_err(refused)?;
    }
    let stated_kind = changes.iter().find(|(setting, _)| *setting == Setting::Ensemble).cloned();
    let settings = Settings::default().changed(changes).map_err(refused)?;
    if stated_kind.is_some_and(|(setting, kind)| settings.value(setting) != Some(kind)) {
        return Err(refused(Setting::Ensemble.refuse("the other fields describe another kind of ensemble")));
    }
    Ok(settings)
}

/// On the fields that neither the `settings` nor their `sweep` have a use for.
fn idle_notes(record: &Record, settings: &Settings, sweep: &[Variation]) -> Vec<Note> {
    let is_idle = |setting: &Setting| {
        let is_given = record.get(setting.name()).is_some();
        is_given && settings.role(*setting) == Role::Idle
    };
    let mut idle: Vec<_> = Setting::ALL.iter().copied().filter(is_idle).collect();
    if !idle.is_empty() {
        let points = combinations(settings, sweep).unwrap_or_default();
        idle.retain(|&setting| user_of_idle(setting, settings, sweep, &points).is_none());
    }
    idle.into_iter().map(|setting| Note::new(settings.why_idle(setting))).collect()
}

fn variation(field: &Field, item: &Node) -> Result<Variation, Fault> {
    field.read(item, |text| text.parse().map_err(|error: Error| error.to_string()))
}

fn other_settings(field: &Field) -> Result<Settings, Fault> {
    settings(&field.record(&field.value, Allowed::SettingsAnd(&[]))?, &mut Vec::new())
}

fn view(field: &Field) -> Result<View, Fault> {
    let record = field.record(&field.value, VIEW)?;
    let pace = |text: &str| match text {
        _ if text::same_name(text, "auto") => Ok(Pace::Auto),
        _ if text::same_name(text, "flat-out") => Ok(Pace::FlatOut),
        _ => number::whole(text, 1, 1_000_000_000).map(Pace::PerSecond),
    };
    let position = |text: &str| Ok(number::real(text)?.clamp(-1e9, 1e9) as i64);
    Ok(View {
        focus: record.choice("focus")?,
        maximised: record.choice("maximised")?,
        plot: record.choice("plot")?,
        scale: record.choice("scale")?,
        signal: record.choice("signal")?,
        pace: record.scalar("pace", pace)?.unwrap_or_default(),
        zoom: record.scalar("zoom", |text| number::whole(text, 0, 31))?.unwrap_or(0) as u32,
        centre: record.scalar("centre", position)?.unwrap_or(0),
        follow: record.choice("follow")?,
        cursor: record.scalar("cursor", position)?,
        code_frame: record.scalar("code_frame", |text| number::whole(text, 0, u64::MAX))?,
        graph: record.choice("graph")?,
        lens: lens(&record)?,
        against: record.scalar("against", |text| text.parse().map_err(|error: Error| error.to_string()))?,
        sort: record.scalar("sort", str::parse)?.unwrap_or_default(),
        row: record
            .scalar("row", |text| number::whole(text, 1, u32::MAX.into()))?
            .map(|row| row as usize - 1),
    })
}

fn lens(view: &Record) -> Result<Lens, Fault> {
    let zoom = view.scalar("graph_zoom", |text| number::whole(text, 0, Lens::MAX_ZOOM.into()))?;
    let shares = [view.scalar("graph_x", number::share)?, view.scalar("graph_y", number::share)?];
    let centre = (shares != [None, None]).then(|| shares.map(|share| share.unwrap_or(0.5)));
    Ok(Lens { zoom: zoom.unwrap_or(0) as u32, centre })
}

fn point(field: &Field, item: &Node) -> Result<Point, Fault> {
    let record = field.record(item, POINT)?;
    let settings = settings(&record, &mut Vec::new())?;
    let fails_at = record.scalar("fails_at", number::share)?;
    let read = |text: &str| match Finding::WORDS.into_iter().find(|(_, word)| text::same_name(word, text)) {
        Some((_, word)) if fails_at.is_some() => Err(format!("'{word}' cannot have a fails_at")),
        Some((verdict, _)) => Ok(Point { settings: settings.clone(), verdict }),
        None => Ok(Point::searched(settings.clone(), Some(number::share(text)?), fails_at)),
    };
    record.scalar("threshold", read)?.ok_or_else(|| field.fault("a point lacks its threshold"))
}
