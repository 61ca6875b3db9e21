//! Thresholds, their table and their plots.

use crossterm::event::KeyEventKind;

use super::*;
use crate::{
    evolution::{Evolution, Outcome},
    files::Point,
    model::title,
    picture::Line,
    tests::support::{LOPSIDED, settings},
    tui::workers::Purpose,
};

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
fn the_threshold_follows_every_edit_and_only_t_keeps_it() {
    let mut session = Session::new("default", 80, 24);
    assert!(session.press("g0\r").screen().contains("threshold 0.5754"));
    assert!(session.hurry("2←").screen().contains("threshold searching…"), "the old one must go at once");
    assert!(session.press("g0\r").screen().contains("threshold 0.2"));
    assert!(session.state.document.thresholds.is_empty());
    assert_eq!(session.hurry("t").state.document.thresholds.len(), 1);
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
fn so_does_undoing_a_load_and_starting_another_search() {
    let mut session = Session::new("default", 80, 24);
    session.state.hear(Reply::Loaded("uncoupled".into(), Store::load("uncoupled", None).unwrap().into()));
    assert!(session.press("Sdv=3,4\ru").screen().contains("2 thresholds cleared, U brings them back"));
    assert!(session.hurry(":dv 5\rt:dv 3\rt").screen().contains("the search for (5,6,64,5)"));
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
fn a_row_is_marked_just_if_it_decodes_and_the_best_has_the_highest_rate_of_those() {
    let lopsided = format!("channel={LOPSIDED}");
    let sweeps = [
        ("", "dv=3..5 & dc=6,8 & decoder=jcf,df"),
        ("decoder=df & L=8 & w=3", "dv=3..5 & dc=6..8"),
        (&lopsided, "dv=3,4 & dc=5..7"),
        ("channel=e^2,e*(1-e),e*(1-e),0,(1-e)^2", "channel=bec|adder & dc=5,7"),
        ("channel=gaussian", "phase=0,45,90 & decoder=jcf,cf"),
    ];
    let mut fails_below_threshold = 0;
    for (changes, sweep) in sweeps {
        let settings = settings(&format!("dv=3 & L=0 & w=1 & {changes}"));
        let mut session = Session::of(Preset { settings, ..Preset::default() }, 80, 24);
        session.press(&format!("S{sweep}\r"));
        for epsilon in [0.05, 0.2, 0.25, 0.28, 0.35, 0.9] {
            let state = &session.press(&format!(":epsilon {epsilon}\r")).state;
            let points = &state.document.thresholds;
            let decodes = |point: &&Point| {
                Evolution::new(&point.settings.with(Setting::Epsilon, epsilon).unwrap()).finish()
                    == Outcome::Decoded
            };
            for (index, point) in points.iter().enumerate() {
                assert_eq!(state.row_decodes(index), Some(decodes(&point)), "{sweep}: {index} at {epsilon}");
                fails_below_threshold += usize::from(!decodes(&point) && point.threshold() > Some(epsilon));
            }
            let highest = points.iter().filter(decodes).map(|point| point.settings.rate()).reduce(f64::max);
            assert_eq!(state.best_point().map(|index| points[index].settings.rate()), highest, "{sweep}");
        }
    }
    assert!(fails_below_threshold > 3);
}

#[test]
fn no_mark_stands_for_another_epsilon_or_another_channel() {
    let mut session = Session::new("default", 120, 40);
    assert!(session.press(":L 8\r:w 3\r:decoder df\r:epsilon 0.4\rSdv=4,5\r").screen().contains("★"));
    let screen = session.hurry(":epsilon 0.01\r").screen();
    assert!(!screen.contains("★") && screen.contains("yet to be run"), "{screen}");
    assert!(session.press("5").screen().contains("none decodes"));
    assert!(session.press(":channel bec\r").screen().contains("of another channel"));
    // Beside a row of this channel, those of the other are still not compared.
    let state = &session.press(":epsilon 0.4\r:dv 5\r:dc 7\rt").state;
    assert_eq!([0, 1, 2].map(|row| state.row_decodes(row)), [false, false, true].map(Some));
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
    assert!(session.press(":dc 9\r4").screen().contains(" (dv,6,0,1) jcf on deep-fade "), "whose it is");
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
        assert_screen(name, session.hurry(keys).press("g0\r").screen());
    }
}

#[test]
fn the_copied_command_is_for_the_points_on_the_screen() {
    let mut session = Session::new("uncoupled", 80, 24);
    session.press("Sdv=3,5\rSdc=7,8\r");
    let mut copied = |keys: &str| match session.hurry(keys).hurry("y\x1b").state.effects.pop_back() {
        Some(Effect::Copy(line)) => line.replace(" -L 0 -w 1", ""),
        _ => panic!("nothing was copied after {keys}"),
    };
    assert_eq!(copied("4"), "relaywave sweep --vary 'dc=7,8'");
    assert_eq!(copied("X"), "relaywave sweep --vary 'dv=3,5'");
    assert_eq!(copied("5"), "relaywave sweep --vary 'dv=3,5' && relaywave sweep --vary 'dc=7,8'");
    assert_eq!(copied(":kind irregular\ru4X"), "relaywave sweep --vary 'dc=7,8'");
}

#[test]
fn a_finished_study_is_back_at_once_after_an_undo() {
    let mut session = Session::new("uncoupled", 80, 24);
    let chart = session.hurry("VVV").press("4").state.chart().unwrap();
    assert!(session.hurry(":dv 3\r").state.chart().is_err());
    assert_eq!(session.hurry("u").state.chart().unwrap(), chart);
}

#[test]
fn the_star_goes_to_the_shortest_window_that_keeps_the_wave() {
    let mut session = Session::new("default", 80, 24);
    assert!(session.press("Swindow=7..9\r").screen().contains("none decodes at ε = 0.52  sweep I too"));
    assert!(!session.screen().contains("wind "), "{}", session.screen());
    let screen = session.press("Swindow=7..9 I=50,100\r").screen();
    let best = &session.state.document.thresholds[session.state.best_point().unwrap()].settings;
    assert_eq!(title::window(best).unwrap(), "window 8, I 50");
    assert_eq!(screen.matches("│ ✓").count(), 3, "{screen}");
}

#[test]
fn a_sweep_says_beforehand_what_may_surprise() {
    let notice =
        |keys| Session::new("noisy-wave", 80, 24).hurry(keys).state.notice.take().map(|notice| notice.text);
    assert!(notice("Smethod\r").unwrap().contains("takes minutes"));
    assert_eq!(notice("Sw\r"), None);
    assert!(Session::new("default", 80, 24).press("SL=4,8\r").screen().contains("at most 20000 iterations"));
}

#[test]
fn an_uncoupled_code_has_no_gap_due_to_its_chain() {
    let has_no_chain = |preset| Session::new(preset, 120, 40).press("t").screen().contains("no chain");
    assert_eq!([has_no_chain("uncoupled"), has_no_chain("default")], [true, false]);
}

#[test]
fn the_fixed_points_are_said_to_be_those_without_the_window() {
    let mut session = Session::new("window-loses", 80, 24);
    assert!(session.press(":L 4\r:why\r").screen().contains("without the window"), "{}", session.screen());
    assert!(!session.state.chart().unwrap().title.contains("window"));
}

#[test]
fn the_error_rates_stand_beside_a_threshold_that_no_iteration_limit_lowers() {
    let preset = Preset { settings: settings("L=8 & w=3 & M=60 & max_iter=20"), ..Preset::default() };
    let mut session = Session::of(preset, 160, 48);
    session.press(":error rate\r");
    assert!(session.state.threshold().flatten() < Some(0.32));
    assert!(session.screen().contains("threshold 0.5769"), "{}", session.screen());
}

#[test]
fn the_result_tells_the_cost_of_the_window_from_that_of_its_iterations() {
    let preset = Preset { settings: settings("dv=3 & w=3 & N=50 & window=20"), ..Preset::default() };
    let screen = Session::of(preset, 120, 40).press(" ").screen();
    assert!(screen.contains(" window   0.000000") && screen.contains(" limit I  0.025110"), "{screen}");
}
