//! Finds a record's fields by their names, and lays each fault on its line.

use super::syntax::{Field, Node};
use crate::{
    files::Fault,
    model::{Setting, number, text},
    view::Choice,
};

/// The fields that a record may have.
#[derive(Clone, Copy)]
pub(super) enum Allowed {
    Just(&'static [&'static str]),
    SettingsAnd(&'static [&'static str]),
}

pub(super) const PRESET: Allowed = Allowed::SettingsAnd(&[
    "version",
    "description",
    "sweep",
    "swept_from",
    "view",
    "iteration",
    "pinned",
    "thresholds",
]);

impl Allowed {
    /// The proper name of a field that may be typed in any case, and a setting by its flag or its label too.
    pub fn proper_name(self, typed: &str) -> Result<&'static str, String> {
        let (own, settings) = match self {
            Self::Just(own) => (own, &[][..]),
            Self::SettingsAnd(own) => (own, Setting::ALL),
        };
        if let Some(name) = own.iter().find(|name| text::same_name(name, typed)) {
            return Ok(name);
        }
        match typed.parse() {
            Ok(setting) if settings.contains(&setting) => Ok(setting.name()),
            _ => {
                let known: Vec<_> =
                    settings.iter().map(|setting| setting.name()).chain(own.iter().copied()).collect();
                Err(text::unknown("field", typed, &known))
            }
        }
    }
}

impl Field {
    pub fn fault(&self, reason: impl std::fmt::Display) -> Fault {
        Fault::at(self.line, format!("{}: {reason}", text::printable(&self.name)))
    }

    /// Parses `node`, which is this field's value or a part of it.
    pub fn read<T>(&self, node: &Node, parse: impl Fn(&str) -> Result<T, String>) -> Result<T, Fault> {
        match node {
            Node::Text(text) => parse(text).map_err(|reason| self.fault(reason)),
            _ => Err(self.fault("expected a single value")),
        }
    }

    pub fn record<'a>(&self, node: &'a Node, allowed: Allowed) -> Result<Record<'a>, Fault> {
        match node {
            Node::Record(fields) => Record::new(fields, allowed),
            _ => Err(self.fault("expected fields in round brackets")),
        }
    }

    /// The value as the command line would spell it: a list with commas.
    pub fn spelt_out(&self) -> Result<String, Fault> {
        let text = |node| self.read(node, |text| Ok(text.to_owned()));
        match &self.value {
            Node::List(items) => Ok(items.iter().map(text).collect::<Result<Vec<_>, _>>()?.join(",")),
            single => text(single),
        }
    }

    /// A matrix as Python would spell it. A list's item may be a number, or a row or a matrix as text.
    pub fn matrix(&self, node: &Node) -> Result<String, Fault> {
        let Node::List(items) = node else { return self.read(node, |text| Ok(text.into())) };
        let item = |item: &Node| match item {
            Node::Text(text) if number::real(text).is_err() => Ok(format!("[{text}]")),
            other => self.matrix(other),
        };
        Ok(format!("[{}]", items.iter().map(item).collect::<Result<Vec<_>, _>>()?.join(",")))
    }
}

/// Fields under their proper names, each known and given once.
pub(super) struct Record<'a>(Vec<(&'static str, &'a Field)>);

impl<'a> Record<'a> {
    pub fn new(fields: &'a [Field], allowed: Allowed) -> Result<Self, Fault> {
        let mut named: Vec<(&str, &Field)> = Vec::new();
        for field in fields {
            let name = allowed.proper_name(&field.name).map_err(|reason| Fault::at(field.line, reason))?;
            if let Some((_, first)) = named.iter().find(|&&(other, _)| other == name) {
                return Err(field.fault(format!("given twice, first on line {}", first.line)));
            }
            named.push((name, field));
        }
        named.retain(|(_, field)| !matches!(field.value, Node::Nothing));
        Ok(Self(named))
    }

    pub fn get(&self, name: &str) -> Option<&'a Field> {
        self.0.iter().find(|&&(other, _)| other == name).map(|&(_, field)| field)
    }

    pub fn scalar<T>(
        &self,
        name: &str,
        parse: impl Fn(&str) -> Result<T, String>,
    ) -> Result<Option<T>, Fault> {
        self.get(name).map(|field| field.read(&field.value, parse)).transpose()
    }

    pub fn choice<T: Choice + Default>(&self, name: &str) -> Result<T, Fault> {
        let chosen = self.scalar(name, |text| text::choose("value", text, T::NAMED, |(_, name)| name))?;
        Ok(chosen.map(|(choice, _)| choice).unwrap_or_default())
    }

    /// Reads each item of a list. A single item needs no brackets.
    pub fn each<T>(
        &self,
        name: &str,
        read: impl Fn(&Field, &Node) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let Some(field) = self.get(name) else { return Ok(Vec::new()) };
        match &field.value {
            Node::List(items) => items.iter().map(|item| read(field, item)).collect(),
            single => Ok(vec![read(field, single)?]),
        }
    }
}

impl Choice for bool {
    const NAMED: &[(Self, &str)] = &[(false, "false"), (true, "true"), (false, "no"), (true, "yes")];
}
