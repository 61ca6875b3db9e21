//! What the panes show.

use super::*;
use crate::{evolution::Evolution, tui::hints};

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
        ("channel", "default", 80, 24, "g0\r↑\r"),
        ("palette", "default", 80, 24, "g0\r:"),
        ("command_line", "irregular", 80, 24, "g0\r:channel e, 0, 0, (1-e)/3, 2*(1-e)/3\rg9\ryj"),
        ("narrow", "ar4ja", 50, 24, "g20\r2"),
        ("window", "window-holds", 120, 40, "cg1500\r"),
        ("window_lost", "window-loses", 80, 24, "g300\r"),
        ("help", "default", 120, 40, "g0\r?"),
    ];
    for (name, preset, width, height, keys) in cases {
        assert_screen(name, Session::new(preset, width, height).press(keys).screen());
    }
    let ascii =
        Session::new("default", 80, 24).press("g300\r").draw(&Theme { glyphs: GlyphSet::Ascii, ..PLAIN });
    assert_screen("ascii", text(&ascii));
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
#[ignore = "slow; CI runs it on the release build"]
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

#[test]
fn a_crowded_pane_spells_a_long_limit_briefly() {
    for (limit, shown) in [("unlimited", "limit none "), ("1e9", "limit 1e9 ")] {
        let screen = Session::new("default", 80, 24).hurry(&format!("2↓↓↓↓↓↓↓\r{limit}\r")).screen();
        assert!(screen.contains(shown), "{screen}");
    }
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
fn values_from_a_jump_are_marked_until_the_exact_ones_replace_them() {
    let mut session = Session::new("default", 80, 24);
    session.hurry(":L 20000\r:limit 1e6\rg30000\r:position -16935\r");
    let reading = |session: &Session| session.state.wave().and_then(|wave| wave.lanes[0].at_cursor);
    let mut playback = Playback::new(session.state.job(), None);
    let mut was_marked = false;
    while playback.next_tick().is_some() {
        playback.tick(&|| false).into_iter().for_each(|snapshot| session.state.show(snapshot));
        was_marked |= session.screen().contains("P_dec≈");
    }
    let mut exact = Evolution::new(session.state.settings());
    exact.advance_to(30_000);
    let types = reading(&session).unwrap().types;
    assert_eq!(types, exact.profile()[20_000 - 16_935]);
    assert!((0.01..0.99).contains(&types.probabilities()[4]), "the cursor must be on the front: {types:?}");
    assert!(was_marked && !session.screen().contains("P_dec≈"));
}

#[test]
fn the_history_of_a_short_run_fills_its_room_beside_a_long_one() {
    let mut session = Session::new("default", 200, 55);
    let past = &session.hurry("p:decoder cf\r").press("g300\r").state.wave().unwrap().past;
    assert!(past.shades.nrows() > past.rows.count / 2, "{} of {:?}", past.shades.nrows(), past.rows);
}

#[test]
fn a_failing_window_says_why_while_it_slides_and_at_its_end() {
    let cases = [
        ("", "the wave fell behind"),
        (":window 5\r", "the window is too short"),
        (":e 0.6\r", "the whole chain sticks too"),
    ];
    for (edit, reason) in cases {
        let mut session = Session::new("window-loses", 80, 24);
        assert!(!session.press(edit).press("g11\r").screen().contains(reason), "no position has left yet");
        for keys in [".", "3⇥", "c⇥"] {
            let screen = session.press(keys).screen();
            assert!(screen.lines().nth(22).unwrap().contains(reason), "{screen}");
        }
    }
}

#[test]
fn the_window_slides_over_the_prediction_and_the_real_code_alike() {
    let mut session = Session::new("window-holds", 120, 40);
    session.press("c");
    let mut starts = Vec::new();
    for iteration in [0, 72, 73, 1500, 3528] {
        let lanes = &session.press(&format!("g{iteration}\r")).state.wave().unwrap().lanes;
        assert_eq!(lanes[0].window, lanes[1].window);
        starts.push(lanes[0].window.clone().unwrap().start);
    }
    assert!(starts[..2] == [0, 0] && starts[1..].is_sorted_by(|a, b| a < b), "{starts:?}");
    assert!(session.screen().contains("144000 symbols"));
}

#[test]
fn a_real_code_that_loses_the_wave_alone_is_told_apart() {
    let screen = Session::new("window-holds", 80, 24).press(":M 300\rcg900\r").screen();
    assert!(screen.contains("real code failing · it needs more margin or a larger M"), "{screen}");
}
