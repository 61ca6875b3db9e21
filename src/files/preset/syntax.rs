//! The syntax tree of a RON text, in which every field knows its line.

use std::fmt;

use ron::{error::SpannedResult, value::RawValue};
use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};

/// Presets nest four deep. Each further level makes ron read the same text again.
const MAX_DEPTH: usize = 32;

#[derive(Debug)]
pub(super) enum Node {
    /// `None`.
    Nothing,
    /// A string, a number or a bare name. Its field's own parser reads it, and explains what is wrong.
    Text(String),
    List(Vec<Node>),
    /// A struct of any name, or a map.
    Record(Vec<Field>),
}

#[derive(Debug)]
pub(super) struct Field {
    /// As it was typed.
    pub name: String,
    pub line: usize,
    pub value: Node,
}

pub(super) fn parse(ron: &str) -> SpannedResult<Node> {
    let whole = ron::Options::default().with_recursion_limit(MAX_DEPTH).from_str(ron)?;
    let line_ends = ron.match_indices('\n').map(|(offset, _)| offset).collect();
    Source { ron, line_ends }.node(whole)
}

struct Source<'a> {
    ron: &'a str,
    line_ends: Vec<usize>,
}

impl Source<'_> {
    fn node(&self, value: &RawValue) -> SpannedResult<Node> {
        let spelling = value.trim().get_ron();
        let is_named = !spelling.starts_with(['(', '[']);
        Ok(match value.into_rust()? {
            Outline::None => Node::Nothing,
            Outline::Some(inner) => self.node(inner)?,
            Outline::Text(text) => Node::Text(text),
            Outline::Number(decimal) => Node::Text(as_typed(spelling).map_or(decimal, String::from)),
            Outline::Unit if is_named => Node::Text(spelling.trim_start_matches("r#").into()),
            Outline::Unit => Node::Record(Vec::new()),
            Outline::Items(items) => {
                let mut items =
                    items.into_iter().map(|item| self.node(item)).collect::<Result<Vec<_>, _>>()?;
                match &items[..] {
                    [] if !spelling.starts_with('[') => Node::Record(Vec::new()),
                    [Node::Record(_)] if is_named => items.remove(0),
                    // To RON, `sqrt(0.25)` is a tuple. Its name must not be lost.
                    _ if is_named => Node::Text(spelling.into()),
                    _ => Node::List(items),
                }
            }
            Outline::Fields(fields) => {
                let field =
                    |(name, value)| Ok(Field { name, line: self.line_of(value), value: self.node(value)? });
                Node::Record(fields.into_iter().map(field).collect::<SpannedResult<_>>()?)
            }
        })
    }

    /// A raw value is a slice of the source, so its address tells where it lies.
    fn line_of(&self, value: &RawValue) -> usize {
        let offset = value.trim().get_ron().as_ptr().addr() - self.ron.as_ptr().addr();
        1 + self.line_ends.partition_point(|&end| end < offset)
    }
}

/// A decimal number without its type. A message can then quote it as it was typed, and `0.3f32` means 0.3.
fn as_typed(number: &str) -> Option<&str> {
    let digits = number.trim_end_matches("f32").trim_end_matches("f64");
    digits.replace('_', "").parse::<f64>().is_ok().then_some(digits)
}

/// The outermost layer of a value. Its parts stay raw, because serde would keep neither their lines nor
/// the spelling of a bare name.
enum Outline<'a> {
    None,
    Some(&'a RawValue),
    Text(String),
    /// In decimal, for RON's own spellings, such as `0x10` and `0.5f64`.
    Number(String),
    /// `()`, or a bare name.
    Unit,
    Items(Vec<&'a RawValue>),
    Fields(Vec<(String, &'a RawValue)>),
}

impl<'de> Deserialize<'de> for Outline<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(OutlineVisitor)
    }
}

struct OutlineVisitor;

impl<'de> Visitor<'de> for OutlineVisitor {
    type Value = Outline<'de>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a value")
    }

    fn visit_none<E: Error>(self) -> Result<Self::Value, E> {
        Ok(Outline::None)
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        Deserialize::deserialize(deserializer).map(Outline::Some)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Self::Value, E> {
        Ok(Outline::Text(text.into()))
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Self::Value, E> {
        self.visit_str(str::from_utf8(bytes).map_err(E::custom)?)
    }

    fn visit_bool<E: Error>(self, value: bool) -> Result<Self::Value, E> {
        Ok(Outline::Text(value.to_string()))
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<Self::Value, E> {
        Ok(Outline::Number(value.to_string()))
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<Self::Value, E> {
        Ok(Outline::Number(value.to_string()))
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<Self::Value, E> {
        Ok(Outline::Number(value.to_string()))
    }

    fn visit_unit<E: Error>(self) -> Result<Self::Value, E> {
        Ok(Outline::Unit)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Self::Value, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = access.next_element()? {
            items.push(item);
        }
        Ok(Outline::Items(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Self::Value, A::Error> {
        let mut fields = Vec::new();
        while let Some(field) = access.next_entry()? {
            fields.push(field);
        }
        Ok(Outline::Fields(fields))
    }
}
