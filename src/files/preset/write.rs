//! Writes a preset as plain RON that any reader of the format accepts.

use serde::{Serialize, Serializer, ser::SerializeStruct};

use super::{Point, Preset, VERSION};
use crate::{
    model::{Domain, Setting, Settings},
    view::{Choice, Pace, View},
};

enum Value {
    Bool(bool),
    Whole(i128),
    Real(f64),
    Text(String),
    List(Vec<Value>),
    Record(Fields),
}

type Fields = Vec<(&'static str, Value)>;

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Bool(value) => value.serialize(serializer),
            Self::Whole(value @ ..0) => (*value as i64).serialize(serializer),
            Self::Whole(value) => (*value as u64).serialize(serializer),
            Self::Real(value) => value.serialize(serializer),
            Self::Text(text) => text.serialize(serializer),
            Self::List(items) => items.serialize(serializer),
            Self::Record(fields) => {
                let mut record = serializer.serialize_struct("Preset", fields.len())?;
                fields.iter().try_for_each(|(name, value)| record.serialize_field(name, value))?;
                record.end()
            }
        }
    }
}

pub(super) fn preset(preset: &Preset) -> String {
    let Preset { description, settings, sweep, view, iteration, pinned, thresholds } = preset;
    let mut fields =
        vec![("version", Value::Whole(VERSION.into())), ("description", Value::Text(description.clone()))];
    fields.extend(settings_fields(settings));
    let list = |items: Vec<Value>| (!items.is_empty()).then_some(Value::List(items));
    let optional = [
        ("sweep", list(sweep.iter().map(|variation| Value::Text(variation.to_string())).collect())),
        ("iteration", iteration.map(|iteration| Value::Whole(iteration.into()))),
        ("view", (*view != View::default()).then(|| Value::Record(view_fields(view)))),
        ("pinned", pinned.as_ref().map(|pinned| Value::Record(settings_fields(pinned).collect()))),
        ("thresholds", list(thresholds.iter().map(point).collect())),
    ];
    fields.extend(optional.into_iter().filter_map(|(name, value)| Some((name, value?))));
    let style = ron::ser::PrettyConfig::new().depth_limit(2).new_line("\n");
    // Writing to a string can fail only on a field name that is no identifier.
    ron::ser::to_string_pretty(&Value::Record(fields), style).unwrap_or_default() + "\n"
}

fn settings_fields(settings: &Settings) -> impl Iterator<Item = (&'static str, Value)> {
    // The kind of ensemble follows from the other fields.
    settings.values().filter(|(setting, text)| *setting != Setting::Ensemble && !text.is_empty()).map(
        |(setting, text)| {
            let number = match setting.spec().domain {
                Domain::Whole { .. } => text.parse().ok().map(Value::Whole),
                Domain::Share { .. } | Domain::Decades { .. } => text.parse().ok().map(Value::Real),
                Domain::Names(_) | Domain::Text => None,
            };
            (setting.name(), number.unwrap_or(Value::Text(text)))
        },
    )
}

fn view_fields(view: &View) -> Fields {
    let View { focus, maximised, plot, scale, signal, pace, zoom, centre, follow, cursor, code_frame } =
        *view;
    let name = |name: &str| Value::Text(name.into());
    let pace = match pace {
        Pace::Auto => name("auto"),
        Pace::PerSecond(iterations) => Value::Whole(iterations.into()),
        Pace::FlatOut => name("flat-out"),
    };
    let mut fields = vec![
        ("focus", name(focus.name())),
        ("maximised", Value::Bool(maximised)),
        ("plot", name(plot.name())),
        ("scale", name(scale.name())),
        ("signal", name(signal.name())),
        ("pace", pace),
        ("zoom", Value::Whole(zoom.into())),
        ("centre", Value::Whole(centre.into())),
        ("follow", Value::Bool(follow)),
    ];
    fields.extend(cursor.map(|cursor| ("cursor", Value::Whole(cursor.into()))));
    fields.extend(code_frame.map(|frame| ("code_frame", Value::Whole(frame.into()))));
    fields
}

fn point(Point { settings, threshold, fails_at }: &Point) -> Value {
    let mut fields = vec![("threshold", Value::Real(*threshold))];
    fields.extend(fails_at.map(|epsilon| ("fails_at", Value::Real(epsilon))));
    fields.extend(settings_fields(settings));
    Value::Record(fields)
}
