//! The explorer without a terminal: its state, the player's work and the drawing, all on one thread.

use std::{
    sync::mpsc,
    time::{Duration, SystemTime},
};

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use proptest::{collection::vec, prelude::*, sample::select, test_runner::RngSeed};
use ratatui::{
    buffer::Buffer,
    layout::Rect,
    style::{Color, Modifier},
};

use super::{
    event::Effect,
    hints,
    keys::{self, Key},
    look::Theme,
    panes,
    state::{Dialog, State},
    terminal::Painter,
    workers::{Playback, Purpose, Reply},
};
use crate::{
    analysis::Search,
    cli::{Background, ColourDepth, GlyphSet},
    evolution::{Evolution, Outcome},
    files::{Entry, Origin, Point, Preset, Store},
    model::Setting,
    picture::Line,
};

const PLAIN: Theme =
    Theme { depth: ColourDepth::None, glyphs: GlyphSet::Braille, background: Background::Dark, shades: 20 };

struct Session {
    state: State,
    playback: Option<Playback>,
}

impl Session {
    fn new(preset: &str, width: u16, height: u16) -> Self {
        let state = State::new(Store::load(preset, None).unwrap(), Rect::new(0, 0, width, height), true);
        Self { state, playback: None }
    }

    /// Types `keys`, and leaves the player and the analyst no time.
    fn hurry(&mut self, keys: &str) -> &mut Self {
        for c in keys.chars() {
            let event = match c {
                '\r' => KeyCode::Enter.into(),
                '\t' => KeyCode::Tab.into(),
                '\x1b' => KeyCode::Esc.into(),
                '←' => KeyCode::Left.into(),
                '→' => KeyCode::Right.into(),
                '↑' => KeyCode::Up.into(),
                '↓' => KeyCode::Down.into(),
                '⇥' => KeyCode::End.into(),
                '⇟' => KeyCode::PageDown.into(),
                _ => KeyCode::Char(c).into(),
            };
            self.state.input(Event::Key(event));
        }
        self
    }

    /// Types `keys`, and does all that they ask of the player and the analyst.
    fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            self.hurry(&key.to_string()).play();
            while self.state.paused
                && self.state.shown.as_ref().is_none_or(|shown| shown.seeking || shown.end.is_none())
            {
                self.play();
            }
            self.analyse();
        }
        self
    }

    fn paste(&mut self, text: &str) -> &mut Self {
        self.state.input(Event::Paste(text.into()));
        self
    }

    fn play(&mut self) {
        let mut playback = Playback::new(self.state.job(), self.playback.take());
        playback.tick(&|| false).into_iter().for_each(|snapshot| self.state.show(snapshot));
        self.playback = Some(playback);
    }

    fn analyse(&mut self) {
        while let Some(effect) = self.state.effects.pop_front() {
            let Effect::Analyse(request) = effect else { continue };
            let (sender, findings) = mpsc::channel();
            request.answer(&Search::default(), &|| false, &|finding| sender.send(finding).unwrap());
            findings.try_iter().for_each(|finding| self.state.learn(finding));
        }
    }

    fn draw(&self, theme: &Theme) -> Buffer {
        let mut buffer = Buffer::empty(self.state.screen);
        panes::draw(&self.state, theme, &mut buffer);
        buffer
    }

    fn screen(&self) -> String {
        text(&self.draw(&PLAIN))
    }

    fn value(&self, setting: Setting) -> String {
        self.state.settings().get(setting).unwrap()
    }
}

fn text(buffer: &Buffer) -> String {
    let line =
        |row: Rect| row.positions().map(|at| buffer[at].symbol()).collect::<String>().trim_end().to_owned();
    buffer.area.rows().map(line).collect::<Vec<_>>().join("\n")
}

#[test]
fn screens() {
    let cases = [
        ("wave_80x24", "default", 80, 24, "g300\r"),
        ("wave_120x40", "default", 120, 40, "tg300\r3→"),
        ("stuck", "cf-stuck", 80, 24, "⇥"),
        ("invalid_entry", "default", 80, 24, "g9\r\r0,5\r"),
        ("compared_with_a_code", "small-code", 120, 40, "p2↓↓↓↓→g400\r"),
        ("profile_zoomed", "two-waves", 80, 24, "g90\rvz"),
        ("residual", "textbook", 80, 24, "⇥"),
        ("uncoupled", "uncoupled", 80, 24, "\r0.29\r⇥"),
        ("rate_maximised", "uncoupled", 80, 24, "Sdv=3..5 & decoder=jcf,cf\r4f⇥"),
        ("table", "uncoupled", 80, 24, "\r0.2\rg0\rSdv=3..5 & dc=6,8 & puncture=0,0.1\r"),
        ("sweep", "default", 80, 24, "g0\rSL=4,8,16 w=2,3\r4"),
        ("narrow", "ar4ja", 50, 24, "g20\r2"),
        ("help", "default", 120, 40, "g0\r?"),
    ];
    for (name, preset, width, height, keys) in cases {
        insta::assert_snapshot!(name, Session::new(preset, width, height).press(keys).screen());
    }
    let ascii =
        Session::new("default", 80, 24).press("g300\r").draw(&Theme { glyphs: GlyphSet::Ascii, ..PLAIN });
    insta::assert_snapshot!("ascii", text(&ascii));
}

#[test]
fn an_invalid_entry_changes_nothing_and_an_old_picture_never_shows_under_new_settings() {
    let mut session = Session::new("default", 80, 24);
    let before = session.press("g300\r").state.preset();
    assert_eq!(session.press("\r2\r").state.preset(), before);
    let old = session.press("\x1b").state.shown.clone().unwrap();
    session.state.input(Event::Key(KeyCode::Right.into()));
    session.state.show(old);
    assert!(session.state.shown.is_none() && session.state.iteration() == 0);
}

#[test]
fn edits_and_loads_can_be_undone_and_redone() {
    let mut session = Session::new("default", 80, 24);
    assert_eq!(session.press("→]t").value(Setting::Epsilon), "0.531");
    assert_eq!(session.press("u").value(Setting::Epsilon), "0.53");
    assert_eq!(session.state.document.thresholds.len(), 1, "undoing an edit keeps what was found since");
    let before = session.press("Ug77\rl").state.preset();
    session.state.hear(Reply::Loaded("ar4ja".into(), Store::load("ar4ja", None).unwrap().into()));
    assert_eq!(session.press("u").state.preset(), before);
    assert_eq!(session.press("U").value(Setting::Ensemble), "protograph");
}

#[test]
fn a_cancelled_search_leaves_no_point_and_a_release_is_no_key() {
    let mut session = Session::new("default", 80, 24);
    session.hurry("tt");
    session.state.input(Event::Key(KeyEvent::new_with_kind(
        KeyCode::Char('q'),
        KeyModifiers::NONE,
        KeyEventKind::Release,
    )));
    session.analyse();
    assert!(session.state.document.thresholds.is_empty() && !session.state.quit);
}

#[test]
fn a_narrow_column_does_not_hide_the_last_undecoded_positions() {
    let mut session = Session::new("default", 80, 24);
    session.press("2↓↓\r2000\r⇥");
    let shown = session.press(&",".repeat(20)).state.shown.clone().unwrap().wave;
    assert!(
        shown.progress().decoded_share > 0.99
            && shown.lanes[0].cells.iter().any(|cell| cell.probabilities()[4] < 0.5)
    );
}

#[test]
fn at_80_columns_the_browser_tells_explorations_apart_and_still_shows_the_presets() {
    let saved_at = SystemTime::UNIX_EPOCH + Duration::from_secs(1_797_744_000);
    let entry = |name: String, origin| Entry { name, origin, description: Ok(Preset::default().summary()) };
    let recent =
        (1..=20).map(|age| entry(format!("last@{age}"), Origin::Recent { path: "".into(), saved_at }));
    let entries = recent.chain([entry("protograph-chain".into(), Origin::BuiltIn)]).collect();
    let mut session = Session::new("default", 80, 24);
    session.press("o").state.hear(Reply::Listed(entries));
    let screen = session.screen();
    let rows: Vec<_> = screen.lines().skip(3).collect();
    assert!(rows[0].contains("12-20 05:20: (4,6,64,5) jcf on deep-fade at e = 0.52"), "{screen}");
    assert!(rows[5].contains("protograph-chain") && rows[6].contains("last@6"), "{screen}");
    assert!(screen.contains("2026-12-20 05:20 UTC: "), "{screen}");
}

#[test]
fn a_pasted_matrix_is_shown_with_its_unsent_columns() {
    let mut session = Session::new("default", 80, 24);
    session.paste("transmitted_bits 1 2 3 4\r0 0 1 0 2\r1 1 0 1 3\r1 2 0 2 1").press("→ ");
    assert_eq!(session.value(Setting::PuncturedColumns), "2,5");
    // Another key closes the grid and does its work, and `b` opens it again.
    assert_eq!(session.press(" g9\r").state.iteration(), 9);
    insta::assert_snapshot!("matrix", session.press("b").screen());
}

#[test]
fn keys_settle_what_a_paste_leaves_open() {
    let mut session = Session::new("default", 80, 24);
    assert!(session.paste("0,1,2,3\n2,1,3,1\n1,2,1,2").screen().contains("warning: the first row"));
    assert!(!session.press("hh").screen().contains("warning"));
    assert_eq!(session.value(Setting::Protograph), "[2 1 3 1; 1 2 1 2]");

    assert!(session.paste("The first is punctured\n3 3").screen().contains("warning: every column"));
    assert!(!session.press(" ").screen().contains("warning"));

    let before = session.state.settings().clone();
    assert!(session.paste("0 0 0\n0 1 2").screen().contains("column 1 is empty"));
    assert_eq!(*session.state.settings(), before);
    assert_eq!(session.press("ee").value(Setting::Protograph), "[1 1 1; 1 1 1]");
    assert!(session.press("w").screen().contains("more checks than bits"));
}

#[test]
fn no_key_is_bound_twice() {
    let all: Vec<_> = keys::bindings().flat_map(|binding| binding.keys).map(|(key, _)| key).collect();
    assert!((0..all.len()).all(|index| !all[..index].contains(&all[index])));
}

#[test]
fn every_size_shows_the_iteration_if_it_can() {
    let mut session = Session::new("default", 80, 24);
    for keys in ["g300\r3→", "pcv", "vf", "f?", "\x1bo", "\x1b1\r", "\x1b2\rprotograph\rb"] {
        session.press(keys);
        for (width, height) in
            (0..42).chain(70..84).flat_map(|width| (0..27).chain(36..40).map(move |height| (width, height)))
        {
            session.state.screen = Rect::new(0, 0, width, height);
            let screen = session.screen();
            assert!(screen.contains("iteration ") || width < 14 || height < 3, "{width}x{height}\n{screen}");
        }
    }
}

#[derive(Clone, Debug)]
enum Move {
    Input(Event),
    Resize(u16, u16),
}

fn moves() -> impl Strategy<Value = Move> {
    let bound: Vec<_> = keys::bindings()
        .flat_map(|binding| binding.keys)
        .map(|&(key, _)| match key {
            Key::Plain(code) => code.into(),
            Key::Shift(code) => KeyEvent::new(code, KeyModifiers::SHIFT),
            Key::Control(c) => KeyEvent::new(KeyCode::Char(c), KeyModifiers::CONTROL),
        })
        .collect();
    let editing = select(
        &[KeyCode::Enter, KeyCode::Esc, KeyCode::Backspace, KeyCode::Down, KeyCode::Left, KeyCode::Right][..],
    );
    let key = prop_oneof![8 => select(bound), 4 => editing.prop_map(KeyEvent::from), 1 => any::<char>().prop_map(|c| KeyCode::Char(c).into())];
    let kind = select(
        &[MouseEventKind::Down(MouseButton::Left), MouseEventKind::ScrollUp, MouseEventKind::ScrollDown][..],
    );
    let mouse = (kind, 0..130_u16, 0..45_u16).prop_map(|(kind, column, row)| MouseEvent {
        kind,
        column,
        row,
        modifiers: KeyModifiers::NONE,
    });
    let paste = prop_oneof![
        any::<String>(),
        Just("[1 1] [2 2]".into()),
        Just("3 3\r\x1b[2J界".into()),
        Just("0".into()),
        Just("0,1,2,3\n2,1,30,1".into())
    ];
    prop_oneof![
        14 => key.prop_map(|key| Move::Input(Event::Key(key))),
        4 => mouse.prop_map(|event| Move::Input(Event::Mouse(event))),
        1 => paste.prop_map(|text| Move::Input(Event::Paste(text))),
        1 => (0..140_u16, 0..50_u16).prop_map(|(width, height)| Move::Resize(width, height)),
    ]
}

fn emulated(colour: Color) -> vt100::Color {
    match colour {
        Color::Reset => vt100::Color::Default,
        Color::Indexed(index) => vt100::Color::Idx(index),
        Color::Rgb(red, green, blue) => vt100::Color::Rgb(red, green, blue),
        named => panic!("the painter has no code for {named}"),
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(2012), failure_persistence: None, ..Default::default() })]

    #[test]
    fn random_use_keeps_the_screen_true_and_the_exploration_savable(
        moves in vec(moves(), 100),
        preset in select(&["small-code", "ar4ja", "irregular", "two-waves"][..]),
        depth in select(&[ColourDepth::Truecolor, ColourDepth::Indexed, ColourDepth::Basic, ColourDepth::None][..]),
        glyphs in select(&[GlyphSet::Braille, GlyphSet::Blocks, GlyphSet::Ascii][..]),
    ) {
        let (mut session, mut painter, mut emulator) = (Session::new(preset, 100, 30), Painter::default(), vt100::Parser::new(50.try_into().unwrap(), 141.try_into().unwrap(), 0));
        for step in moves {
            match step {
                Move::Input(input) => session.state.input(input),
                Move::Resize(width, height) => session.state.screen = Rect::new(0, 0, width, height),
            }
            // A picture for the old size or view may be drawn before the player answers.
            session.draw(&PLAIN);
            session.play();
            let buffer = session.draw(&Theme { depth, glyphs, ..PLAIN });
            let bytes = painter.changes(buffer.clone());
            prop_assert!(bytes.is_ascii() || glyphs != GlyphSet::Ascii);
            emulator.process(bytes.as_bytes());
            // Emulators disagree on the width of exotic characters, which only a dialog or a notice can hold.
            if matches!(session.state.dialog, Some(Dialog::Prompt(_) | Dialog::Browser(_) | Dialog::Matrix(_))) || session.state.notice.is_some() {
                painter = Painter::default();
                continue;
            }
            for at in buffer.area.positions() {
                let (seen, meant) = (emulator.screen().cell(at.y, at.x).unwrap(), &buffer[at]);
                prop_assert_eq!(seen.contents().trim(), meant.symbol().trim());
                prop_assert_eq!(seen.bgcolor(), emulated(meant.bg));
                let attributes = [Modifier::BOLD, Modifier::UNDERLINED, Modifier::REVERSED];
                let meant_attributes = attributes.map(|attribute| meant.modifier.contains(attribute));
                prop_assert_eq!([seen.bold(), seen.underline(), seen.inverse()], meant_attributes);
                // A plain blank shows no foreground.
                if meant.symbol() != " " || !meant.modifier.is_empty() {
                    prop_assert_eq!(seen.fgcolor(), emulated(meant.fg));
                }
            }
        }
        let saved = session.state.preset().to_ron();
        prop_assert_eq!(Preset::parse(&saved, "saved").unwrap().to_ron(), saved);
    }
}

#[test]
fn a_crowded_pane_spells_a_long_limit_briefly() {
    for (limit, shown) in [("unlimited", "limit none "), ("1e9", "limit 1e9 ")] {
        let screen = Session::new("default", 80, 24).hurry(&format!("2↓↓↓↓↓↓\r{limit}\r")).screen();
        assert!(screen.contains(shown), "{screen}");
    }
}

#[test]
fn the_threshold_follows_every_edit_and_only_t_keeps_it() {
    let mut session = Session::new("default", 80, 24);
    assert!(session.press("g0\r").screen().contains("threshold 0.5754"));
    assert!(session.hurry("2←").screen().contains("threshold searching…"), "the old one must go at once");
    assert!(session.press("g0\r").screen().contains("threshold 0.2"));
    assert!(session.state.document.thresholds.is_empty());
    assert_eq!(session.hurry("t").state.document.thresholds.len(), 1);
}

#[test]
fn the_slider_marks_the_threshold_on_the_right_side_of_a_near_e() {
    for (epsilon, slider) in [("0.575", "●┃"), ("0.576", "┃●"), ("0.1", "●─┃")] {
        let screen = Session::new("default", 80, 24).press(&format!("\r{epsilon}\r")).screen();
        assert!(screen.lines().nth(2).unwrap().contains(slider), "{screen}");
    }
}

#[test]
fn the_status_line_agrees_with_every_lane() {
    let status =
        |preset, keys| Session::new(preset, 80, 24).press(keys).screen().lines().nth(22).unwrap().to_owned();
    assert_eq!(status("small-code", "⇥"), " prediction decoded · iteration 581 · real code stuck");
    assert!(status("small-code", "g300\r").starts_with(" paused · iteration 300 · real code stuck"));
    assert!(status("cf-stuck", "g20\r ").starts_with(" stalling · iteration 2"));
}

#[test]
fn hints_belong_to_the_focused_pane_and_each_has_a_key() {
    let mut session = Session::new("default", 80, 24);
    for (keys, shown, absent) in
        [("1", "←→ nudge", "zoom"), ("3", "←→ cursor", "nudge"), ("4", "←→ ε", "cursor")]
    {
        let screen = session.press(keys).screen();
        let line = screen.lines().last().unwrap();
        assert!(line.contains(shown) && !line.contains(absent) && line.ends_with("q quit"), "{line}");
        assert!(hints::of(&session.state.document.view).iter().all(|hint| !hint.keys().is_empty()));
    }
}

#[test]
fn j_k_and_the_page_keys_move_where_the_arrows_do() {
    let mut session = Session::new("default", 80, 24);
    assert_eq!(session.press("2jjk→").value(Setting::Dc), "7");
    assert_eq!(session.press("⇟→").value(Setting::Target), "1e-4");
    assert_eq!(session.press("uug0\r3⇟").state.iteration(), 120);
    assert!(matches!(session.press("?jjk⇟").state.dialog, Some(Dialog::Help { scroll: 19 })));
}

#[test]
fn a_cancelled_sweep_stays_cancelled_and_an_unfinished_one_goes_on() {
    let points_after_reopening = |keys| {
        let saved = Session::new("uncoupled", 80, 24).hurry(keys).state.preset().to_ron();
        let mut session = Session::new("default", 80, 24);
        session.state.hear(Reply::Loaded("saved".into(), Preset::parse(&saved, "saved").unwrap().into()));
        session.analyse();
        let points = session.state.document.thresholds.into_iter();
        points.map(|point| (point.settings.get(Setting::Dv).unwrap(), point.is_pending())).collect::<Vec<_>>()
    };
    assert_eq!(points_after_reopening("Sdv=5,3\r"), [("5".into(), false), ("3".into(), false)]);
    assert_eq!(points_after_reopening("Sdv=5,3\r\x1b"), []);
}

#[test]
fn opening_a_preset_says_when_it_clears_points() {
    let mut session = Session::new("uncoupled", 80, 24);
    session
        .press("Sdv=3,4\r")
        .state
        .hear(Reply::Loaded("ar4ja".into(), Store::load("ar4ja", None).unwrap().into()));
    assert!(session.screen().contains("ar4ja: 2 thresholds cleared, u brings them back"));
    assert_eq!(session.press("u").state.document.thresholds.len(), 2);
}

#[test]
fn the_table_sorts_scrolls_and_loads_a_row_at_the_present_e() {
    let mut session = Session::new("uncoupled", 80, 24);
    let column = |session: &Session, index: usize| {
        session.state.table().rows.iter().map(|row| row.cells[index].clone()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(column(session.press("\r0.2\rSdc=10,6,8 & dv=4,3\r"), 1), "10 10 6 6 8 8");
    assert_eq!(column(session.press("a"), 1), "6 6 8 8 10 10");
    assert_eq!(column(session.press("aa"), 3), "0.7000 0.6250 0.6000 0.5000 0.5000 0.3333");
    assert_eq!(column(session.press("A"), 0), "3 4 5 1 6 2");
    session.press("j\r");
    assert_eq!(
        [Setting::Dv, Setting::Dc, Setting::Epsilon].map(|setting| session.value(setting)),
        ["3", "6", "0.2"]
    );

    assert!(!session.press("CSdc=7..40\r").screen().contains("(3,40)"));
    assert!(session.press("⇥").screen().contains("(3,40) jcf on deep-fade"));
}

#[test]
fn the_best_row_really_decodes_and_no_higher_rate_does() {
    let mut session = Session::new("uncoupled", 80, 24);
    session.press("Sdv=3..5 & dc=6,8 & decoder=jcf,df\r");
    for epsilon in ["0.05", "0.2", "0.28", "0.35", "0.9"] {
        session.press(&format!("1\r{epsilon}\r"));
        let points = &session.state.document.thresholds;
        let decodes = |point: &&Point| {
            Evolution::new(&point.settings.with(Setting::Epsilon, epsilon).unwrap()).finish()
                == Outcome::Decoded
        };
        let highest = points.iter().filter(decodes).map(|point| point.settings.rate()).reduce(f64::max);
        let best = session.state.best_point().map(|index| &points[index]);
        assert_eq!(best.filter(decodes).map(|point| point.settings.rate()), highest, "at {epsilon}");
        assert_eq!(best.is_some(), highest.is_some());
    }
}

#[test]
fn a_second_sweep_is_plotted_without_the_first_which_is_a_key_away() {
    let mut session = Session::new("uncoupled", 80, 24);
    let places = |session: &Session| {
        let chart = session.state.chart().unwrap();
        let curves = chart.series.iter().filter(|series| series.line == Some(Line::Solid));
        curves.map(|curve| curve.points.iter().map(|point| point.x).collect()).collect::<Vec<Vec<_>>>()
    };
    assert_eq!(places(session.press("Sdv\rSdc=6,7\r")), [[6.0, 7.0]]);
    assert_eq!(places(session.press("X")), [[3.0, 4.0, 5.0]]);
}

#[test]
fn zooming_parts_points_that_shared_a_cell() {
    let mut session = Session::new("uncoupled", 80, 24);
    let markers = |session: &mut Session, keys| {
        let screen = session.press(keys).screen();
        let plot: String = screen.lines().skip(1).take(19).flat_map(|line| line.chars().skip(34)).collect();
        plot.matches('●').count()
    };
    session.press("Spuncture=0,0.001,0.002\r").hurry("VVV");
    assert_eq!(markers(&mut session, "4"), 0);
    assert!(session.screen().contains("2: two points"));
    assert_eq!(markers(&mut session, "zzzzzzz"), 3);
    assert_eq!(markers(&mut session, "}}}}}}"), 0);
}

#[test]
fn a_study_follows_the_code_but_not_e_and_stops_when_it_is_left() {
    let mut session = Session::new("uncoupled", 80, 24);
    let mut requests = |keys| {
        let effects = std::mem::take(&mut session.hurry(keys).state.effects).into_iter();
        let of_errors = |effect| match effect {
            Effect::Analyse(request) if request.purpose == Purpose::ErrorRates => Some(request.points.len()),
            _ => None,
        };
        effects.filter_map(of_errors).collect::<Vec<_>>()
    };
    assert_eq!(["VV", "→", "2→", "V", "2→"].map(&mut requests), [vec![1], vec![], vec![1], vec![0], vec![]]);
}

#[test]
fn the_error_rates_and_the_fixed_points_stand_beside_the_threshold() {
    for (name, keys) in [("errors", "VV"), ("fixed_points", "VVV")] {
        let mut session = Session::new("uncoupled", 80, 24);
        insta::assert_snapshot!(name, session.hurry(keys).press("g0\r").screen());
    }
}
