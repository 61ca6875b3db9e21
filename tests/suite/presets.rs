//! Renaming and deleting saved presets.

use crate::support::Home;

#[test]
fn a_preset_is_renamed_as_it_is_and_replaces_no_other() {
    let home = Home::new();
    home.write("presets/draft.ron", "// mine\n(dv: 3)");
    home.write("presets/Final.ron", "(dv: 5)");
    assert!(home.refusal("presets rename draft Final").contains("exists already"));
    assert!(home.refusal("presets rename draft ../out").contains("a name starts with"));
    assert!(home.refusal("presets rename draft last").contains("kept for an exploration"));
    assert!(home.refusal("presets rename default mine").contains("built in"));
    assert_eq!(home.read("presets/Final.ron"), "(dv: 5)");

    home.output("presets rename draft.ron kept");
    assert_eq!(home.read("presets/kept.ron"), "// mine\n(dv: 3)");
    assert!(!home.path("presets/draft.ron").exists());
}

#[test]
fn a_name_that_something_else_has_brings_a_warning() {
    let home = Home::new();
    home.write("presets/draft.ron", "(dv: 3)");
    for (names, clash) in [("draft two-waves", "hides the built-in"), ("two-waves sweep", "is a command")] {
        let output = home.command(&format!("presets rename {names}")).output().unwrap();
        assert!(output.status.success() && String::from_utf8_lossy(&output.stderr).contains(clash));
    }
    assert_eq!(home.json("run sweep.ron")["dv"], 3);
}

#[test]
fn only_the_saved_preset_of_exactly_that_name_is_deleted() {
    let home = Home::new();
    home.write("presets/my-code.ron", "(dv: ");
    home.write("presets/default.ron", "(dv: 3)");
    home.write("last.ron", "(dv: 5)");
    assert!(home.refusal("presets delete mycode").contains("did you mean 'my-code'"));
    assert!(home.refusal("presets delete last").contains("saved automatically"));
    assert!(home.refusal("presets delete ../last").contains("unknown saved preset"));
    home.output("presets delete my-code");
    home.output("presets delete default");
    assert!(home.refusal("presets delete default").contains("built in"));
    assert_eq!(home.path("presets").read_dir().unwrap().count(), 0);
    assert_eq!(home.json("run last")["dv"], 5);
}

#[test]
fn a_name_that_ends_like_a_file_is_not_taken_for_another() {
    let home = Home::new();
    for name in ["a", "a.ron", "a "] {
        home.write(&format!("presets/{name}.ron"), "(dv: 3)");
    }
    home.output("presets delete a.ron");
    assert!(home.command("presets delete").arg("a ").status().unwrap().success());
    let left: Vec<_> =
        home.path("presets").read_dir().unwrap().map(|file| file.unwrap().file_name()).collect();
    assert_eq!(left, ["a.ron"]);
}
