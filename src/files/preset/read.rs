//! Gives a preset's fields their meaning.

use super::{
    Point, Preset, VERSION,
    tidy::Tidy,
    tree::{Field, Node},
};
use crate::{
    files::Fault,
    model::{Error, Refusal, Setting, Settings, number, text},
    view::{Choice, Pace, View},
};

pub(super) fn preset(source: &str) -> Result<Preset, Fault> {
    let tidy = Tidy::new(source);
    if let Some((line, version)) = tidy.newer_version() {
        let reason = format!(
            "version: format {version} is from a newer relaywave, and this one reads up to {VERSION}"
        );
        return Err(Fault::at(line, reason));
    }
    if tidy.ron.trim().is_empty() {
        return Err(Fault::whole("the file is empty; a preset looks like (epsilon: 0.5, dv: 3)"));
    }
    let Node::Record(fields) = Node::parse(&tidy)? else {
        return Err(Fault::at(1, "not a preset, which looks like (epsilon: 0.5, dv: 3)"));
    };
    let own = ["version", "description", "sweep", "view", "iteration", "pinned", "thresholds"];
    let record = Record::new(&fields, &own, true)?;
    record.scalar("version", |text| number::whole(text, 1, VERSION))?;
    let settings = record.settings()?;
    let sweep = record.each("sweep", |field, item| {
        field.read(item, |text| text.parse().map_err(|e: Error| e.to_string()))
    })?;
    Ok(Preset {
        description: record.scalar("description", |text| Ok(text.to_owned()))?.unwrap_or_default(),
        settings,
        sweep,
        view: record.get("view").map(view).transpose()?.unwrap_or_default(),
        iteration: record.scalar("iteration", |text| number::whole(text, 0, u64::MAX))?,
        pinned: record
            .get("pinned")
            .map(|field| field.record(&field.value, &[], true)?.settings())
            .transpose()?,
        thresholds: record.each("thresholds", point)?,
    })
}

fn view(field: &Field) -> Result<View, Fault> {
    let own = [
        "focus",
        "maximised",
        "plot",
        "scale",
        "signal",
        "pace",
        "zoom",
        "centre",
        "follow",
        "cursor",
        "code_frame",
    ];
    let record = field.record(&field.value, &own, false)?;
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
    })
}

impl Choice for bool {
    const NAMED: &[(Self, &str)] = &[(false, "false"), (true, "true"), (false, "no"), (true, "yes")];
}

fn point(field: &Field, item: &Node) -> Result<Point, Fault> {
    let record = field.record(item, &["threshold", "fails_at"], true)?;
    Ok(Point {
        settings: record.settings()?,
        threshold: record
            .scalar("threshold", number::share)?
            .ok_or_else(|| field.fault("a point lacks its threshold"))?,
        fails_at: record.scalar("fails_at", number::share)?,
    })
}

impl Field {
    fn fault(&self, reason: impl std::fmt::Display) -> Fault {
        Fault::at(self.key.line, format!("{}: {reason}", text::printable(&self.key.name)))
    }

    /// Parses `node`, which is this field's value or a part of it.
    fn read<T>(&self, node: &Node, parse: impl Fn(&str) -> Result<T, String>) -> Result<T, Fault> {
        match node {
            Node::Text(text) => parse(text).map_err(|reason| self.fault(reason)),
            _ => Err(self.fault("expected a single value")),
        }
    }

    fn record<'a>(
        &self,
        node: &'a Node,
        own: &[&'static str],
        with_settings: bool,
    ) -> Result<Record<'a>, Fault> {
        match node {
            Node::Record(fields) => Record::new(fields, own, with_settings),
            _ => Err(self.fault("expected fields in round brackets")),
        }
    }

    /// The value as the command line would spell it: a list with commas.
    fn spelt_out(&self) -> Result<String, Fault> {
        let text = |node| self.read(node, |text| Ok(text.to_owned()));
        match &self.value {
            Node::List(items) => Ok(items.iter().map(text).collect::<Result<Vec<_>, _>>()?.join(",")),
            single => text(single),
        }
    }

    /// A matrix as Python would spell it. A list's item may be a number, or a row or a matrix as text.
    fn matrix(&self, node: &Node) -> Result<String, Fault> {
        let Node::List(items) = node else { return self.read(node, |text| Ok(text.into())) };
        let item = |item: &Node| match item {
            Node::Text(text) if number::real(text).is_err() => Ok(format!("[{text}]")),
            other => self.matrix(other),
        };
        Ok(format!("[{}]", items.iter().map(item).collect::<Result<Vec<_>, _>>()?.join(",")))
    }
}

/// Fields under their proper names, each known and given once.
struct Record<'a>(Vec<(&'static str, &'a Field)>);

impl<'a> Record<'a> {
    fn new(fields: &'a [Field], own: &[&'static str], with_settings: bool) -> Result<Self, Fault> {
        let mut named: Vec<(&str, &Field)> = Vec::new();
        for field in fields {
            let typed = &field.key.name;
            let setting = || typed.parse::<Setting>().ok().filter(|_| with_settings).map(Setting::name);
            let name = own.iter().copied().find(|name| text::same_name(name, typed)).or_else(setting);
            let name = name.ok_or_else(|| {
                let settings = Setting::ALL.iter().filter(|_| with_settings).map(|setting| setting.name());
                let known: Vec<_> = settings.chain(own.iter().copied()).collect();
                Fault::at(field.key.line, text::unknown("field", typed, &known))
            })?;
            if let Some((_, first)) = named.iter().find(|&&(other, _)| other == name) {
                return Err(field.fault(format!("given twice, first on line {}", first.key.line)));
            }
            named.push((name, field));
        }
        named.retain(|(_, field)| !matches!(field.value, Node::Nothing));
        Ok(Self(named))
    }

    fn get(&self, name: &str) -> Option<&'a Field> {
        self.0.iter().find(|&&(other, _)| other == name).map(|&(_, field)| field)
    }

    fn scalar<T>(&self, name: &str, parse: impl Fn(&str) -> Result<T, String>) -> Result<Option<T>, Fault> {
        self.get(name).map(|field| field.read(&field.value, parse)).transpose()
    }

    fn choice<T: Choice + Default>(&self, name: &str) -> Result<T, Fault> {
        let chosen = self.scalar(name, |text| text::choose("value", text, T::NAMED, |(_, name)| name))?;
        Ok(chosen.map(|(choice, _)| choice).unwrap_or_default())
    }

    /// Reads each item of a list. A single item needs no brackets.
    fn each<T>(&self, name: &str, read: impl Fn(&Field, &Node) -> Result<T, Fault>) -> Result<Vec<T>, Fault> {
        let Some(field) = self.get(name) else { return Ok(Vec::new()) };
        match &field.value {
            Node::List(items) => items.iter().map(|item| read(field, item)).collect(),
            single => Ok(vec![read(field, single)?]),
        }
    }

    fn settings(&self) -> Result<Settings, Fault> {
        let refused = |refusal: Refusal| {
            let line = self.get(refusal.setting.name()).map(|field| field.key.line);
            Fault { line, reason: Error::from(refusal).to_string() }
        };
        let (mut changes, mut given) = (Vec::new(), Vec::new());
        for &setting in Setting::ALL {
            let Some(field) = self.get(setting.name()) else { continue };
            given.push(setting);
            Setting::check_together(&given).map_err(|error| Fault::at(field.key.line, error))?;
            let text = if setting == Setting::Protograph {
                field.matrix(&field.value)?
            } else {
                field.spelt_out()?
            };
            changes.extend(setting.read(&text).map_err(refused)?);
        }
        let stated_kind = changes.iter().find(|(setting, _)| *setting == Setting::Ensemble).cloned();
        let settings = Settings::default().changed(changes).map_err(refused)?;
        if stated_kind.is_some_and(|(setting, kind)| settings.value(setting) != Some(kind)) {
            return Err(refused(
                Setting::Ensemble.refuse("the other fields describe another kind of ensemble"),
            ));
        }
        Ok(settings)
    }
}
