//! The library gives what the commands print: designs, and the caveats of results and of files.

use relaywave::{Code, Design, Note, Search, Setting, Settings};

use crate::support::Home;

fn with(changes: &[(Setting, &str)]) -> Settings {
    changes
        .iter()
        .fold(Settings::default(), |settings, &(setting, value)| settings.with(setting, value).unwrap())
}

fn joined(notes: &[Note]) -> String {
    notes.iter().map(Note::to_string).collect::<Vec<_>>().join("; ")
}

#[test]
fn a_design_is_the_commands() {
    let home = Home::new();
    let cases = [
        ("-e 0.52 --max-degree 4", Design::default().max_degree(4), with(&[])),
        (
            "--max-degree 3 --puncture 0.1",
            Design::default().max_degree(3),
            with(&[(Setting::Puncture, "0.1")]),
        ),
        (
            "--channel awgn --rate 0.5 --max-degree 3 --max-degree-2-share 0.4",
            Design::default().at_rate(0.5).max_degree(3).max_degree_2_share(0.4),
            with(&[(Setting::Channel, "awgn")]),
        ),
        (
            "--coupled -L 12 --max-degree 3",
            Design::default().coupled(true).max_degree(3),
            with(&[(Setting::HalfLength, "12")]),
        ),
    ];
    for (flags, design, settings) in cases {
        let (designed, printed) = (design.run(&settings).unwrap(), home.json(&format!("design {flags}")));
        assert_eq!(printed["rate"], designed.settings.rate(), "{flags}");
        assert_eq!(printed["threshold"].as_f64(), designed.threshold.threshold, "{flags}");
        assert_eq!(printed["note"].as_str().unwrap_or_default(), joined(&designed.caveats), "{flags}");
    }
}

#[test]
fn a_design_that_cannot_be_is_refused() {
    let cases = [
        (Design::default().max_degree(1), with(&[]), "max_degree: "),
        (Design::default().max_degree_2_share(f64::NAN), with(&[]), "max_degree_2_share: "),
        (Design::default().at_rate(-1.0), with(&[]), "rate: "),
        (Design::default().at_rate(f64::NAN), with(&[]), "rate: "),
        (Design::default().at_rate(2.0), with(&[]), "the bound"),
        (Design::default(), with(&[(Setting::Window, "9")]), "coupled"),
        (Design::default(), with(&[(Setting::Channel, "awgn"), (Setting::Ebn0, "1")]), "Eb/N0"),
    ];
    for (design, settings, cause) in cases {
        let refusal = design.run(&settings).unwrap_err().to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn a_result_has_the_caveats_that_the_command_prints() {
    let settings =
        with(&[(Setting::Channel, "awgn"), (Setting::Lambda, "1:0.02,3:0.98"), (Setting::HalfLength, "4")]);
    let caveats = Search::default().run(&settings).unwrap().caveats(&settings);
    let printed = Home::new().output("threshold --channel awgn --lambda 1:0.02,3:0.98 -L 4");
    let notes: Vec<_> =
        printed.lines().filter_map(|line| line.strip_prefix("Note: ")?.strip_suffix('.')).collect();
    assert_eq!(notes.join("; "), joined(&caveats));
    assert!(
        notes[0].contains("approximation") && notes.iter().any(|note| note.contains("--target")),
        "{printed}"
    );
    assert_eq!(settings.caveats()[0], caveats[0]);
    assert_eq!(Settings::default().caveats(), []);
}

#[test]
fn a_code_says_how_its_file_was_read() {
    let home = Home::new();
    let code = Code::read(home.write("h.txt", "1 1 0 0\n0 1 1 0\n")).unwrap();
    assert_eq!(code.caveats().iter().map(Note::is_warning).collect::<Vec<_>>(), [false, true]);
    assert_eq!(home.json("simulate --code h.txt --frames 1")["note"], joined(code.caveats()));
}

#[test]
fn a_preset_says_how_it_was_read() {
    let home = Home::new();
    let (settings, caveats) = Settings::read_preset(home.write("a.ron", "(dv: 3, window_iter: 50)")).unwrap();
    assert_eq!(settings, with(&[(Setting::Dv, "3")]));
    assert_eq!(home.json("run a.ron")["note"], joined(&caveats));
}
