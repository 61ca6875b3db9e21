//! The browser, the grid and the other dialogs.

use std::time::{Duration, SystemTime};

use super::*;
use crate::files::{Entry, Origin};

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
    assert_screen("matrix", session.press("b").screen());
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
fn the_palette_sets_values_and_keeps_a_bad_one_to_be_mended() {
    let mut session = Session::new("default", 80, 24);
    assert_eq!(session.hurry(":dv 5\r").value(Setting::Dv), "5");
    assert_eq!(session.hurry(":punc\t0.1\r").value(Setting::Puncture), "0.1");
    assert_eq!(session.hurry(":width\r3\r").value(Setting::Width), "3");
    let refusals = [
        (":dv 1\r", "dv: '1' is outside"),
        (":position 65\r", "no position 65; they run from -64 to 64"),
        (":position 1.5\r", "no position 1.5"),
        (":sort dv\r", "the rows do not differ in dv"),
        (":ensemble protograph\r:w 4\r", "width does not apply"),
    ];
    for (keys, cause) in refusals {
        let screen = session.hurry(keys).screen();
        assert!(screen.contains(cause), "{screen}");
        session.hurry("\x1b");
    }
    assert!(session.hurry(":quit\r").state.quit);
}

#[test]
fn saving_again_suggests_the_name_that_the_preset_has_by_now() {
    let mut session = Session::new("uncoupled", 80, 24);
    session.hurry("sdraft\r").state.hear(Reply::Renamed { old: "draft".into(), new: "final".into() });
    assert!(session.hurry("\x1bs").screen().contains("▸ final"));
}

#[test]
fn a_command_that_cannot_reach_the_clipboard_is_not_called_copied() {
    let mut session = Session::new("uncoupled", 80, 24);
    session.state.clipboard = crate::tui::clipboard::Clipboard::ThroughScreenOrTmux;
    assert!(session.press("y").screen().contains("Copied to the clipboard"));
    session.press("\x1b").paste(&"1 1 1 1 1 1 1 1 1 1\n".repeat(9)).press("\x1b");
    let screen = session.hurry("y").screen();
    assert!(screen.contains("Too long to copy") && session.state.effects.is_empty(), "{screen}");
}
