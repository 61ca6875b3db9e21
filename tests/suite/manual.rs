//! The README and the tour: every command in them runs, and every decimal number beside one is what it gives.

use std::{path::Path, process::Command};

use crate::{
    pty::{Terminal, command},
    support::{BINARY, Home},
};

/// The tour's sections that are done with keys: the arguments, and each step with what it must bring on the screen.
type Visit = (&'static str, &'static str, &'static [(&'static str, &'static str)]);

#[rustfmt::skip]
const VISITS: [Visit; 10] = [
    ("Tour", "", &[("?", "find any command")]),
    ("Why does the wave stop?", "", &[
        ("\r0.58\r\x1b[F", "beyond the threshold"), (":why\r", "Why it stops"), ("T", "just under the threshold"),
    ]),
    ("How wide must", "", &[("Sw\r", "Thresholds · 7"), ("", "0.575788")]),
    ("What does joint decoding gain?", "", &[("p:decoder cf\r\x1b[F", "prediction stuck")]),
    ("Does the paper's figure hold?", "paper-unpunctured", &[("4fo", "xor-only"), ("paper-p\r", "its sweep joins")]),
    ("Which of these codes", "", &[
        ("\r0.3\rSdv=3..5 dc=6,8,10 puncture=0,0.1\r", "★16  5  8      0.1"), ("\r", "watching (5,8,64,5)"),
        (":error rate\r", "Error rate"), ("y", "Copied to the clipboard"),
    ]),
    ("Which code should I use?", "", &[
        (":design\r", "high floor in real codes · u undoes"), ("u:chain design\r", "loaded: rate 0.353"),
    ]),
    ("How short can", "window-holds", &[
        ("\x1b[F", "the relay got"), (":I 12\r\x1b[F", "fell behind"), ("odefault\r", "default: "),
        ("Swindow=6..9 I=20,50\r", "★6 "),
    ]),
    ("And in real noise?", "noisy-wave", &[("p:method exact\r", "memory")]),
    ("How good is my base matrix?", "", &[
        ("\x1b[200~B = [0 0 1 0 2; 1 1 0 1 3; 1 2 0 2 1];\x1b[201~", "closes the grid"),
        ("\x1b[C\x1b[C\x1b[C\x1b[C :e 0.2\r", "threshold 0.250"), ("c\x1b[F", "frame 0 · decoded"),
    ]),
];

/// A command that the text gives, and what it says of it after `#`.
struct Example {
    line: String,
    comment: String,
}

struct Section {
    heading: String,
    examples: Vec<Example>,
    /// What is left without the code and the links' targets.
    prose: String,
}

impl Section {
    fn all_of(file: &str) -> Vec<Self> {
        let text = std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(file)).unwrap();
        text.replace("\\\n", " ").trim_start_matches("# ").split("\n## ").map(Self::read).collect()
    }

    fn read(text: &str) -> Self {
        let (heading, body) = text.split_once('\n').unwrap();
        let mut section = Self { heading: heading.into(), examples: Vec::new(), prose: String::new() };
        for (index, part) in body.split("```").enumerate() {
            if index % 2 == 0 {
                section.read_prose(part);
            } else if let Some(block) = part.strip_prefix("sh\n") {
                section.examples.extend(block.lines().map(Example::read));
            }
        }
        section
    }

    fn read_prose(&mut self, text: &str) {
        for (index, part) in text.split('`').enumerate() {
            if index % 2 == 0 {
                self.prose += part;
            } else if part.split(' ').next() == Some("relaywave") {
                self.examples.push(Example::read(part));
            }
        }
    }
}

impl Example {
    fn read(text: &str) -> Self {
        let (line, comment) = text.split_once(" # ").unwrap_or((text, ""));
        Self { line: line.trim().into(), comment: comment.into() }
    }

    /// What it prints, or the explorer's first screen.
    fn run(&self, home: &Home) -> String {
        let arguments = self.line.strip_prefix("relaywave").unwrap_or_else(|| panic!("{}", self.line));
        let first = arguments.split_whitespace().next().unwrap_or_default();
        if first.is_empty()
            || home.command(&format!("help {first}")).output().unwrap().status.code() != Some(0)
        {
            return visit(home, arguments, &[]);
        }
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", &self.line]).env("PATH", Path::new(BINARY).parent().unwrap());
        let output = shell.current_dir(home.path("")).env("RELAYWAVE_HOME", home.path("")).output().unwrap();
        assert!(output.status.success(), "{}: {}", self.line, String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }
}

/// The screen after each of the `steps`.
fn visit(home: &Home, arguments: &str, steps: &[(&str, &str)]) -> String {
    let mut terminal = Terminal::sized(command(home, BINARY, arguments), 80, 24);
    let mut screens = String::new();
    for (keys, expected) in [("", "iteration ")].iter().chain(steps) {
        terminal.send(keys);
        terminal.wait_for(expected);
        screens += &terminal.look(|seen| seen.parser.screen().contents());
    }
    terminal.send("\x03");
    assert_eq!(terminal.exit_code(), 0);
    screens
}

/// Each number with a decimal point, and half a unit of its last digit.
fn decimals(text: &str) -> Vec<(f64, f64)> {
    let read = |word: &str| {
        let word = word.trim_matches('.');
        let (_, fraction) = word.split_once('.')?;
        Some((word.parse().ok()?, 0.5 * 0.1_f64.powi(fraction.len() as i32)))
    };
    text.split(|c: char| !c.is_ascii_digit() && c != '.').filter_map(read).collect()
}

/// The numbers of the `claim` that are neither in the `evidence` nor a gain: the difference of two `quoted` ones.
fn unfounded(claim: &str, quoted: &str, evidence: &str) -> Vec<f64> {
    let mut known: Vec<_> = decimals(evidence).into_iter().map(|(number, _)| number).collect();
    if claim.contains(" gain") {
        let quoted = decimals(quoted);
        known.extend(quoted.iter().flat_map(|(a, _)| quoted.iter().map(move |(b, _)| a - b)));
    }
    let is_known =
        |&(number, within): &(f64, f64)| known.iter().any(|other| (other - number).abs() <= within);
    decimals(claim).into_iter().filter(|number| !is_known(number)).map(|(number, _)| number).collect()
}

/// Whether the numbers of the `claim` come in the order of the `evidence`, so that none is swapped.
fn is_in_order(claim: &str, evidence: &str) -> bool {
    let before_gain = claim.split(" gain").next().unwrap();
    let mut rest = decimals(evidence).into_iter();
    decimals(before_gain)
        .into_iter()
        .all(|(number, within)| rest.any(|(other, _)| (other - number).abs() <= within))
}

/// Runs the section's examples, and checks its numbers against them and the `screens`. Returns how many it ran.
fn check(section: &Section, home: &Home, screens: String) -> usize {
    let (mut evidence, mut comments) = (screens, String::new());
    // A test cannot start cargo, which is running it. CI runs those three lines.
    let examples: Vec<_> =
        section.examples.iter().filter(|example| !example.line.starts_with("cargo ")).collect();
    for example @ Example { line, comment } in &examples {
        let output = example.run(home);
        assert_eq!(unfounded(comment, comment, &output), [0.0; 0], "{line}\n{output}");
        assert!(is_in_order(comment, &output), "{line}\n{output}");
        evidence += &output;
        comments += &format!(" {comment}");
    }
    assert_eq!(unfounded(&section.prose, &comments, &evidence), [0.0; 0], "{}\n{evidence}", section.heading);
    examples.len()
}

#[test]
fn the_readme_holds() {
    let home = Home::new();
    let sections = Section::all_of("README.md");
    let with_blocks =
        sections.iter().filter(|section| section.examples.iter().any(|example| !example.comment.is_empty()));
    // The first section's only number is Rust's version.
    let ran: usize = with_blocks.skip(1).map(|section| check(section, &home, String::new())).sum();
    let in_file: usize = sections[1..].iter().map(|section| section.examples.len()).sum();
    assert!(ran == in_file && ran >= 13, "{ran} of {in_file}");
}

#[test]
fn the_tour_holds() {
    let (home, mut visits) = (Home::new(), VISITS.iter().peekable());
    for section in Section::all_of("docs/tour.md") {
        let own = visits.next_if(|(heading, ..)| section.heading.starts_with(heading));
        let screens = own.map(|(_, arguments, steps)| visit(&home, arguments, steps));
        assert!(check(&section, &home, screens.clone().unwrap_or_default()) > 0 || screens.is_some());
    }
    assert_eq!(visits.next(), None);
}

#[test]
fn a_wrong_number_is_noticed() {
    assert_eq!(unfounded("0.5755 and 0.58, or 0.5756.", "", "threshold 0.5754744"), [0.5756]);
    assert_eq!(unfounded("a gain of 1.3 or 1.4", "1.72 and 3.04", ""), [1.4]);
    assert!(is_in_order("1.7 and 3.0", "1.72 3.04") && !is_in_order("3.0 and 1.7", "1.72 3.04"));
}
