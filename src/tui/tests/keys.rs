//! Keys, edits and undoing them.

use super::*;
use crate::tui::keys;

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
fn no_key_is_bound_twice() {
    let all: Vec<_> = keys::bindings().flat_map(|binding| binding.keys).map(|(key, _)| key).collect();
    assert!((0..all.len()).all(|index| !all[..index].contains(&all[index])));
}

#[test]
fn j_k_and_the_page_keys_move_where_the_arrows_do() {
    let mut session = Session::new("default", 80, 24);
    assert_eq!(session.press("2jjk→").value(Setting::Dc), "7");
    assert_eq!(session.press("⇟→").value(Setting::Target), "1e-4");
    assert_eq!(session.press("uug0\r3⇟").state.iteration(), 120);
    assert!(matches!(session.press("?jjk⇟").state.dialog, Some(Dialog::Help { scroll: 19 })));
}
