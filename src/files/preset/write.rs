//! Writes a preset as plain RON that any reader of the format accepts.

use serde::{Serialize, Serializer, ser::SerializeStruct};

use super::{
    Finding, Point,
    contents::{Preset, VERSION},
};
use crate::{
    analysis::{Variation, combinations, user_of_idle},
    model::{Role, Setting, Settings, Value},
    view::{Choice, Graph, Pace, Sort, View},
};

enum Item {
    Bool(bool),
    Whole(i128),
    Real(f64),
    Text(String),
    Setting(Value),
    List(Vec<Item>),
    Record(Fields),
}

type Fields = Vec<(&'static str, Item)>;

impl Serialize for Item {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Bool(value) => value.serialize(serializer),
            Self::Whole(value @ ..0) => (*value as i64).serialize(serializer),
            Self::Whole(value) => (*value as u64).serialize(serializer),
            Self::Real(value) => value.serialize(serializer),
            Self::Text(text) => text.serialize(serializer),
            // In a preset, a field of nothing means the default.
            Self::Setting(value @ (Value::Unlimited | Value::Absent)) => serializer.collect_str(value),
            Self::Setting(value) => value.serialize(serializer),
            Self::List(items) => items.serialize(serializer),
            Self::Record(fields) => {
                let mut record = serializer.serialize_struct("Preset", fields.len())?;
                fields.iter().try_for_each(|(name, value)| record.serialize_field(name, value))?;
                record.end()
            }
        }
    }
}

impl Preset {
    pub fn to_ron(&self) -> String {
        let Preset {
            description,
            settings,
            sweep,
            swept_from,
            view,
            iteration,
            pinned,
            thresholds,
            doubts: _,
        } = self;
        let mut fields =
            vec![("version", Item::Whole(VERSION.into())), ("description", Item::Text(description.clone()))];
        fields.extend(settings_fields(settings, if swept_from.is_none() { sweep } else { &[] }));
        let list = |items: Vec<Item>| (!items.is_empty()).then_some(Item::List(items));
        let record = |settings: &Settings, sweep| Item::Record(settings_fields(settings, sweep));
        let optional = [
            ("sweep", list(sweep.iter().map(|variation| Item::Text(variation.to_string())).collect())),
            ("swept_from", swept_from.as_ref().map(|start| record(start, sweep))),
            ("iteration", iteration.map(|iteration| Item::Whole(iteration.into()))),
            ("view", (*view != View::default()).then(|| Item::Record(view_fields(view)))),
            ("pinned", pinned.as_ref().map(|pinned| record(pinned, &[]))),
            ("thresholds", list(thresholds.iter().map(point).collect())),
        ];
        fields.extend(present(optional));
        let style = ron::ser::PrettyConfig::new().depth_limit(2).new_line("\n");
        // Writing to a string can fail only on a field name that is no identifier.
        ron::ser::to_string_pretty(&Item::Record(fields), style).unwrap_or_default() + "\n"
    }
}

fn present<const N: usize>(
    fields: [(&'static str, Option<Item>); N],
) -> impl Iterator<Item = (&'static str, Item)> {
    fields.into_iter().filter_map(|(name, value)| Some((name, value?)))
}

/// Those that apply to the `settings`, or to a point of the `sweep` that starts from them.
fn settings_fields(settings: &Settings, sweep: &[Variation]) -> Fields {
    let points =
        if sweep.is_empty() { Vec::new() } else { combinations(settings, sweep).unwrap_or_default() };
    let field = |&setting: &Setting| {
        let user = user_of_idle(setting, settings, sweep, &points).unwrap_or(settings);
        let value = user.value(setting).filter(|_| user.role(setting) == Role::Stated)?;
        Some((setting.name(), Item::Setting(value)))
    };
    Setting::ALL.iter().filter_map(field).collect()
}

fn view_fields(view: &View) -> Fields {
    #[rustfmt::skip]
    let View {
        focus, maximised, plot, scale, signal, pace, zoom, centre, follow, cursor, code_frame,
        graph, lens, against, sort, row,
    } = *view;
    let name = |name: &str| Item::Text(name.into());
    let pace = match pace {
        Pace::Auto => name("auto"),
        Pace::PerSecond(iterations) => Item::Whole(iterations.into()),
        Pace::FlatOut => name("flat-out"),
    };
    let mut fields = vec![
        ("focus", name(focus.name())),
        ("maximised", Item::Bool(maximised)),
        ("plot", name(plot.name())),
        ("scale", name(scale.name())),
        ("signal", name(signal.name())),
        ("pace", pace),
        ("zoom", Item::Whole(zoom.into())),
        ("centre", Item::Whole(centre.into())),
        ("follow", Item::Bool(follow)),
    ];
    let where_unusual = [
        ("cursor", cursor.map(|cursor| Item::Whole(cursor.into()))),
        ("code_frame", code_frame.map(|frame| Item::Whole(frame.into()))),
        ("graph", (graph != Graph::default()).then(|| name(graph.name()))),
        ("graph_zoom", (lens.zoom > 0).then(|| Item::Whole(lens.zoom.into()))),
        ("graph_x", lens.centre.map(|[x, _]| Item::Real(x))),
        ("graph_y", lens.centre.map(|[_, y]| Item::Real(y))),
        ("against", against.map(|setting| name(setting.name()))),
        ("sort", (sort != Sort::default()).then(|| name(&sort.to_string()))),
        ("row", row.map(|index| Item::Whole(index as i128 + 1))),
    ];
    fields.extend(present(where_unusual));
    fields
}

fn point(point: &Point) -> Item {
    let word = Finding::WORDS.into_iter().find(|(finding, _)| *finding == point.verdict);
    let threshold = point.threshold().map(Item::Real).or(word.map(|(_, word)| Item::Text(word.into())));
    let results = [("threshold", threshold), ("fails_at", point.fails_at().map(Item::Real))];
    Item::Record(present(results).chain(settings_fields(&point.settings, &[])).collect())
}
