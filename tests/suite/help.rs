//! The program's account of itself.

use crate::support::Home;

/// The explorer, and every command that its help lists.
fn commands(home: &Home) -> Vec<String> {
    let help = home.output("-h");
    let rows = help.lines().skip_while(|line| !line.starts_with("Commands")).skip(1);
    let names = rows.map_while(|row| row.split_whitespace().next()).filter(|&name| name != "help");
    ["", "presets show"].into_iter().chain(names).map(String::from).collect()
}

#[test]
fn every_short_help_fits_on_two_screens_and_has_an_example() {
    let home = Home::new();
    assert_eq!(commands(&home).len(), 13);
    for command in commands(&home) {
        let output = home.command(&format!("{command} -h")).env("COLUMNS", "80").output().unwrap();
        let help = String::from_utf8(output.stdout).unwrap();
        assert!(help.lines().count() <= 46 && help.lines().all(|line| line.chars().count() <= 80), "{help}");
        assert!(help.contains("Example") && home.output(&format!("{command} --help")).contains("Example"));
    }
}

#[test]
fn the_short_help_names_every_setting_that_the_long_one_explains() {
    let home = Home::new();
    let (short, long) = (home.output("run -h"), home.output("run --help"));
    let flags: Vec<_> = long.lines().map(str::trim_start).filter(|line| line.starts_with('-')).collect();
    assert!(flags.len() > 35 && short.contains("Chain     -L 64"), "{short}");
    let words: Vec<_> = short.split([' ', ',', '\n']).collect();
    for flag in flags {
        assert!(words.contains(&flag.split([' ', ',']).next().unwrap()), "{flag}");
    }
}

#[test]
fn completions_and_the_manual_have_the_flags() {
    let home = Home::new();
    assert!(home.output("completions bash").contains("--half-length"));
    let manual = home.output("man");
    assert!(manual.contains(".TH relaywave"));
    for explained_once in ["The angle between", "The size of the circulants", "Coupling width"] {
        assert_eq!(manual.matches(explained_once).count(), 1, "{explained_once}");
    }
}

#[test]
fn a_command_after_its_flags_is_told_where_it_belongs() {
    assert!(Home::new().refusal("-e 0.3 run").contains("a command comes before its flags: relaywave run"));
}
