//! Whatever can be saved opens the same.

use proptest::{collection::vec, option, prelude::*, sample::select};

use super::support::{LOPSIDED, seeded};
use crate::{
    evolution::Signal,
    files::{Point, Preset},
    model::{Domain, Ensemble, Setting, Settings},
    view::{Choice, Column, Graph, Lens, Pace, Pane, Plot, Scale, Sort, View},
};

/// Values at the ends of a setting's range, and any between them.
fn text_for(setting: Setting) -> BoxedStrategy<String> {
    let one_of = |texts: &[&str]| select(texts.iter().map(ToString::to_string).collect::<Vec<_>>()).boxed();
    match setting.spec().domain {
        Domain::Share { .. } => prop_oneof![0.0..=1.0, Just(0.0), Just(5e-324), Just(1.0)]
            .prop_map(|real: f64| real.to_string())
            .boxed(),
        Domain::Measure { min, max, .. } => {
            prop_oneof![min..=max, Just(min), Just(max), Just(0.7)].prop_map(|real| real.to_string()).boxed()
        }
        Domain::Decades { min, max } => (min..=max).prop_map(|real| real.to_string()).boxed(),
        Domain::Limit { max } => {
            prop_oneof![(1..=max).prop_map(|whole| whole.to_string()), one_of(&["1", "1e9", "unlimited"])]
                .boxed()
        }
        Domain::Optional { max, .. } => {
            prop_oneof![(1..=max).prop_map(|whole| whole.to_string()), one_of(&["1", "7", "none"])].boxed()
        }
        Domain::Whole { min, max, .. } => {
            prop_oneof![min..=min + 5, min..=max, Just(max)].prop_map(|whole| whole.to_string()).boxed()
        }
        Domain::Channel => prop_oneof![
            one_of(&["bec", "adder", LOPSIDED, "+ε; 0;\t0;\n0; 1−ε", "e²,0,0,0,1-e**2"]),
            one_of(&["gaussian", "rayleigh", "awgn"]),
        ]
        .boxed(),
        Domain::Degrees => one_of(&["1:1", "x^999", "2:0.333,3:0.333,4:0.333", "1e-30x+x^2"]),
        Domain::Columns => one_of(&["", "1", "2,1", "300"]),
        Domain::Matrix => {
            // Too large for the default length.
            let large = format!("[{}]", vec!["1 ".repeat(400); 170].join(";")).repeat(2);
            let small =
                one_of(&["[7]", "[1; 2]", "[2 3; 1 1]", "[1000 0 1] [0 1 0]", "[3 1 1; 1 1 1]", "0 -1\n2 5"]);
            prop_oneof![20 => small, 1 => Just(large)].boxed()
        }
        named => select(named.named()).prop_map(|value| value.to_string()).boxed(),
    }
}

/// Whatever a series of edits can reach. One that is refused changes nothing.
pub fn settings() -> impl Strategy<Value = Settings> {
    let texts: Vec<_> = Setting::ALL.iter().map(|&setting| (Just(setting), text_for(setting))).collect();
    let edits = vec(proptest::strategy::Union::new(texts), 0..20);
    (any::<bool>(), edits).prop_map(|(starts_short, edits)| {
        let start =
            Settings::default().edit().half_length(if starts_short { 2 } else { 64 }).build().unwrap();
        edits
            .into_iter()
            .fold(start, |settings, (setting, text)| settings.with(setting, text).unwrap_or(settings))
    })
}

fn choice<T: Choice + std::fmt::Debug>() -> impl Strategy<Value = T> {
    select(T::NAMED).prop_map(|(choice, _)| choice)
}

fn sort() -> impl Strategy<Value = Sort> {
    let own = select(&[Column::Order, Column::Rate, Column::Threshold, Column::Gap][..]);
    let column = prop_oneof![own, select(Setting::ALL).prop_map(Column::Setting)];
    (column, any::<bool>()).prop_map(|(column, is_descending)| Sort { column, is_descending })
}

prop_compose! {
    fn view()(
        (focus, plot, scale, signal) in (choice::<Pane>(), choice::<Plot>(), choice::<Scale>(), choice::<Signal>()),
        (maximised, follow, code_frame) in any::<(bool, bool, Option<u64>)>(),
        pace in prop_oneof![Just(Pace::Auto), Just(Pace::FlatOut), (1..=500_000_u64).prop_map(Pace::PerSecond)],
        (zoom, centre, cursor) in (0..32_u32, -1_000_000..=1_000_000_i64, option::of(-1_000_000..=1_000_000_i64)),
        (graph, against) in (choice::<Graph>(), option::of(select(Setting::ALL))),
        lens in (0..=Lens::MAX_ZOOM, option::of([0.0..=1.0, 0.0..=1.0])).prop_map(|(zoom, centre)| Lens { zoom, centre }),
        (sort, row) in (sort(), option::of(0..1000_usize)),
    ) -> View {
        View {
            focus, maximised, plot, scale, signal, pace, zoom, centre, follow, cursor, code_frame,
            graph, lens, against, sort, row,
        }
    }
}

fn point() -> impl Strategy<Value = Point> {
    let share = || option::of(0.0..=1.0);
    let searched = |(settings, threshold, fails_at)| Point::searched(settings, threshold, fails_at);
    prop_oneof![4 => (settings(), share(), share()).prop_map(searched), 1 => settings().prop_map(Point::pending)]
}

prop_compose! {
    fn preset()(
        description in prop_oneof![any::<String>(), "(\\\\|\"|\r|\n|```|\x1b\\[1m|\0|\x1a|\u{feff}|None|, w: 3|//){0,6}"],
        (settings, pinned, view, iteration) in (settings(), option::of(settings()), view(), any::<Option<u64>>()),
        sweep in vec(select(&["dv=3..5", " e = 0..1:0.5", "lambda=3:1|x^3", "matrix=[1 1\n2 2]|[3 3]"][..]), 0..3),
        (points, swept_from) in (vec(point(), 0..3), option::of(settings())),
    ) -> Preset {
        let sweep = sweep.into_iter().map(|source| source.parse().unwrap()).collect();
        Preset { description, settings, sweep, swept_from, view, iteration, pinned, thresholds: points, doubts: Vec::new() }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn whatever_can_be_saved_opens_the_same(preset in preset()) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("saved.ron");
        preset.save(&path).unwrap();
        let mut opened = Preset::read(&path).unwrap();
        let is_tall = matches!(preset.settings.ensemble(), Ensemble::Protograph { graph, .. } if graph.rows() > graph.columns());
        let doubts = std::mem::take(&mut opened.doubts);
        prop_assert_eq!(doubts.len(), usize::from(is_tall));
        prop_assert!(doubts.iter().all(|doubt| doubt.text.contains("more checks than bits")));
        prop_assert_eq!(opened, preset);
    }
}
