//! Designing a code, and the bars of its degrees.

use super::*;
use crate::model::Settings;

#[test]
fn the_point_climbs_the_best_code_is_loaded_and_u_undoes_it() {
    let mut session = Session::new("default", 80, 24);
    let screen = session.press(":design\r").screen();
    let (trail, code) = (session.state.trail.as_ref().unwrap().points.clone(), session.state.settings());
    assert!(trail.len() > 2 && trail.is_sorted_by(|a, b| a.1 < b.1), "{trail:?}");
    assert_eq!(trail.last(), Some(&(0.52, code.rate())));
    assert!(
        screen.contains("loaded: rate 0.3569 of the bound's 0.3648") && screen.contains("design"),
        "{screen}"
    );

    session.state.trail.as_mut().unwrap().share_done = Some(0.9);
    assert!(session.screen().contains("▲ rate 0.3569 at ε 0.5200"), "{}", session.screen());

    session.press("u");
    assert!(*session.state.settings() == Settings::default() && session.state.trail.is_none());
    assert_eq!(session.press("U").value(Setting::Ensemble), "irregular");
}

#[test]
fn options_are_typed_and_are_copied_as_the_same_command() {
    let mut session = Session::new("window-holds", 120, 40);
    session.press("D--rate 0.3 max-degree=4 coupled\r");
    assert_eq!([Setting::HalfLength, Setting::Window].map(|setting| session.value(setting)), ["24", "12"]);
    let command = "relaywave design --coupled --rate 0.3 -L 24 --window 12 --window-iter 72 --max-degree 4";
    assert!(session.press("y").screen().contains(command), "{}", session.screen());

    session.press("\x1b:chain design rate=0.35 max-degree=3\r");
    assert!(session.state.settings().rate() >= 0.35);
    assert_eq!([Setting::Dv, Setting::Window].map(|setting| session.value(setting)), ["3", "12"]);

    for (options, reason) in
        [("rate 1.2", "only rates below 1"), ("rate", "a number is missing"), ("copled", "coupled")]
    {
        let screen = session.press(&format!("\x1bD{options}\r")).screen();
        assert!(screen.contains("error") && screen.contains(reason), "{screen}");
    }
}

#[test]
fn an_edit_or_esc_cancels_a_design_and_its_result_is_not_loaded() {
    for keys in ["\x1b", "→"] {
        let mut session = Session::new("default", 80, 24);
        assert!(session.hurry("Dmax-degree=3\r").screen().contains("designing 0%"));
        session.hurry(keys).analyse();
        assert!(session.screen().contains("cancelled") && session.value(Setting::Ensemble) == "regular");
    }
}

#[test]
fn degrees_are_bars_and_their_text_shows_where_there_is_room_or_it_is_chosen() {
    let (bars, text) = ("2▇ 3▄ 4▂ 7▄ 8▃", "2:0.409,3:0.");
    let shows = |screen: String| (screen.contains(bars), screen.contains(text));
    assert_eq!(shows(Session::new("irregular", 120, 40).screen()), (true, true));
    assert_eq!(shows(Session::new("irregular", 80, 24).screen()), (true, false));
    assert_eq!(shows(Session::new("irregular", 80, 24).press("2").screen()), (false, true));

    let many: Vec<_> =
        (2..22).map(|degree| format!("{degree}:{}", if degree == 21 { 0.81 } else { 0.01 })).collect();
    let screen = Session::new("irregular", 80, 24).hurry(&format!(":lambda {}\r", many.join(","))).screen();
    assert!(screen.contains("21▇ …"), "the largest share is never left out\n{screen}");
}
