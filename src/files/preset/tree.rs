//! A preset's syntax tree, in which every field knows its line.

use std::{cell::Cell, fmt};

use serde::de::{DeserializeSeed, Deserializer, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::tidy::{Key, Tidy};
use crate::{files::Fault, model::text};

#[derive(Debug)]
pub(super) enum Node {
    Nothing,
    Text(String),
    List(Vec<Node>),
    Record(Vec<Field>),
}

#[derive(Debug)]
pub(super) struct Field {
    pub key: Key,
    pub value: Node,
}

impl Node {
    pub fn parse(tidy: &Tidy) -> Result<Self, Fault> {
        let keys_read = Cell::new(0);
        let builder = Builder { keys: &tidy.keys, keys_read: &keys_read };
        // Deep nesting makes ron look ahead over the same text again at each level.
        ron::Options::default().with_recursion_limit(32).from_str_seed(&tidy.ron, builder).map_err(|error| {
            let line = error.span.end.line;
            let near = tidy.keys.iter().take_while(|key| key.line <= line).last();
            let near = near.map_or(String::new(), |key| format!("near {}: ", text::quoted(&key.name)));
            Fault::at(line, format!("{near}{}", explain(&error.code)))
        })
    }
}

fn explain(error: &ron::Error) -> String {
    match error {
        ron::Error::Eof | ron::Error::ExpectedStructLikeEnd => {
            "expected a field such as dv: 3, or the closing ')'".into()
        }
        ron::Error::ExpectedStringEnd => "a quotation mark is never closed".into(),
        ron::Error::ExpectedIdentifier | ron::Error::ExpectedMapColon | ron::Error::ExpectedComma => {
            "expected name: value, with a comma or a new line between fields; put text in quotes".into()
        }
        ron::Error::ExceededRecursionLimit => "the brackets are nested too deeply".into(),
        ron::Error::TrailingCharacters => "there is more text after the closing ')'".into(),
        ron::Error::UnexpectedChar(c) => format!("expected a value, found {}", text::quoted(&c.to_string())),
        other => other.to_string(),
    }
}

#[derive(Clone, Copy)]
struct Builder<'a> {
    keys: &'a [Key],
    keys_read: &'a Cell<usize>,
}

impl<'de> DeserializeSeed<'de> for Builder<'_> {
    type Value = Node;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Node, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Builder<'_> {
    type Value = Node;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a value")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Node, E> {
        Ok(Node::Text(text.into()))
    }

    fn visit_none<E: Error>(self) -> Result<Node, E> {
        Ok(Node::Nothing)
    }

    fn visit_unit<E: Error>(self) -> Result<Node, E> {
        Ok(Node::Record(Vec::new()))
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Node, D::Error> {
        self.deserialize(deserializer)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Node, A::Error> {
        std::iter::from_fn(|| items.next_element_seed(self).transpose())
            .collect::<Result<_, _>>()
            .map(Node::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Node, A::Error> {
        let mut fields = Vec::new();
        while entries.next_key::<IgnoredAny>()?.is_some() {
            let key = self.keys.get(self.keys_read.replace(self.keys_read.get() + 1));
            let key = key.cloned().ok_or_else(|| Error::custom("expected a field's name"))?;
            fields.push(Field { key, value: entries.next_value_seed(self)? });
        }
        Ok(Node::Record(fields))
    }
}
