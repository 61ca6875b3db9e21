//! The README and the tour: every command in them runs, and every decimal number is the one field or
//! place on the screen that it is said to be.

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

/// For a command that ends so, the fields that its comment quotes, in their order.
#[rustfmt::skip]
const QUOTED_FIELDS: &[(&str, &[&str])] = &[
    ("threshold", &["/threshold"]),
    ("threshold --max-iter unlimited", &["/threshold"]),
    ("1 2 1 2]\"", &["/threshold"]),
    ("-e 0.23", &["/fer"]),
    ("--save mine", &["/rate"]),
    ("--window 12", &["/threshold"]),
    ("phase.svg", &["/18/threshold_ebn0", "/37/threshold_ebn0"]),
    ("-L 4", &["/rate", "/threshold"]),
    ("w=2..6 --max-iter unlimited", &["/0/threshold", "/1/threshold"]),
    ("decoder=jcf,cf,df", &["/0/threshold", "/1/threshold", "/2/threshold"]),
    ("--window-iter 1000", &["/0/threshold", "/1/threshold"]),
    ("decoder=jcf,cf", &["/0/threshold_ebn0", "/1/threshold_ebn0"]),
    ("--punctured-columns 5", &["/threshold"]),
];

/// For a section of the tour, where the screen has each number of its prose: after which step of the visit, and between
/// which words. `#` is the number, and `_` any word.
#[rustfmt::skip]
const QUOTED_PLACES: &[(&str, &[(usize, &str)])] = &[
    ("Why does the wave stop?", &[(1, "# beyond the threshold"), (1, "beyond the threshold #"), (1, "saturated #")]),
    ("How wide must", &[(2, "_ 6 _ #")]),
    ("Which of these codes", &[(1, "▸★16 5 8 0.1 #")]),
    ("Which code should I use?", &[(1, "loaded: rate #"), (1, "of the bound's #"), (2, "loaded: rate #")]),
    ("How good is my base matrix?", &[(2, "threshold #")]),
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

    /// Runs it, and returns the values of the fields that its comment quotes.
    fn run(&self, home: &Home) -> Vec<f64> {
        let arguments = self.line.strip_prefix("relaywave").unwrap_or_else(|| panic!("{}", self.line));
        let first = arguments.split_whitespace().next().unwrap_or_default();
        if first.is_empty()
            || home.command(&format!("help {first}")).output().unwrap().status.code() != Some(0)
        {
            visit(home, arguments, &[]);
            return Vec::new();
        }
        let fields = QUOTED_FIELDS
            .iter()
            .find(|(end, _)| self.line.ends_with(end))
            .map_or(&[][..], |(_, fields)| fields);
        let line = format!("{}{}", self.line, if fields.is_empty() { "" } else { " --format json" });
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", &line]).env("PATH", Path::new(BINARY).parent().unwrap());
        let output = shell.current_dir(home.path("")).env("RELAYWAVE_HOME", home.path("")).output().unwrap();
        assert!(output.status.success(), "{}: {}", self.line, String::from_utf8_lossy(&output.stderr));
        let printed: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap_or_default();
        fields
            .iter()
            .map(|field| printed.pointer(field).and_then(|value| value.as_f64()).unwrap_or(f64::NAN))
            .collect()
    }
}

/// The first screen, and the one after each of the `steps`.
fn visit(home: &Home, arguments: &str, steps: &[(&str, &str)]) -> Vec<String> {
    let mut terminal = Terminal::sized(command(home, BINARY, arguments), 80, 24);
    let mut screens = Vec::new();
    for (keys, expected) in [("", "iteration ")].iter().chain(steps) {
        terminal.send(keys);
        terminal.wait_for(expected);
        screens.push(terminal.look(|seen| seen.parser.screen().contents()));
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

/// The number that stands for `#` where the `screen` first has the words of `place`.
fn number_at(screen: &str, place: &str) -> f64 {
    let words: Vec<_> = screen.split([' ', '\n', '│', ';']).filter(|word| !word.is_empty()).collect();
    let place: Vec<_> = place.split(' ').collect();
    let read = |words: &[&str]| {
        let fits = |(word, wanted): (&&str, &&str)| ["#", "_", word].contains(wanted);
        let number = words[place.iter().position(|&wanted| wanted == "#")?];
        words.iter().zip(&place).all(fits).then(|| Some(decimals(number).first()?.0))?
    };
    words.windows(place.len()).find_map(read).unwrap_or(f64::NAN)
}

/// Whether the numbers of the `claim` are just the `values`, in their order. A gain is the last value less the first.
fn quotes(claim: &str, values: &[f64], for_gain: &[f64]) -> bool {
    let mut values = values.to_vec();
    let is_gain = claim.contains(" gain") && decimals(claim).len() == values.len() + 1;
    values.extend(for_gain.last().filter(|_| is_gain).map(|last| last - for_gain[0]));
    let is_near = |(&(number, within), value): (&(f64, f64), &f64)| (number - value).abs() <= within * 1.0001;
    let claimed = decimals(claim);
    claimed.len() == values.len() && claimed.iter().zip(&values).all(is_near)
}

/// Runs the section's examples, and checks its numbers against them and the `screens`. Returns how many it ran.
fn check(section: &Section, home: &Home, screens: &[String]) -> usize {
    // A test cannot start cargo, which is running it. CI runs those three lines.
    let examples: Vec<_> =
        section.examples.iter().filter(|example| !example.line.starts_with("cargo ")).collect();
    let mut last_values = Vec::new();
    for example @ Example { line, comment } in &examples {
        last_values = example.run(home);
        assert!(quotes(comment, &last_values, &last_values), "{line} # {comment}: {last_values:?}");
    }
    let places = QUOTED_PLACES.iter().filter(|(heading, _)| section.heading.starts_with(heading));
    let shown: Vec<_> = places
        .flat_map(|(_, places)| *places)
        .map(|&(step, place)| number_at(&screens[step], place))
        .collect();
    assert!(
        quotes(&section.prose, &shown, &last_values),
        "{}: {shown:?}\n{}",
        section.heading,
        screens.concat()
    );
    examples.len()
}

#[test]
fn the_readme_holds() {
    let home = Home::new();
    let sections = Section::all_of("README.md");
    let with_blocks =
        sections.iter().filter(|section| section.examples.iter().any(|example| !example.comment.is_empty()));
    // The first section's only number is Rust's version.
    let ran: usize = with_blocks.skip(1).map(|section| check(section, &home, &[])).sum();
    let in_file: usize = sections[1..].iter().map(|section| section.examples.len()).sum();
    assert!(ran == in_file && ran >= 13, "{ran} of {in_file}");
}

#[test]
fn the_tour_holds() {
    let (home, mut visits) = (Home::new(), VISITS.iter().peekable());
    for section in Section::all_of("docs/tour.md") {
        let own = visits.next_if(|(heading, ..)| section.heading.starts_with(heading));
        let screens = own.map(|(_, arguments, steps)| visit(&home, arguments, steps));
        assert!(check(&section, &home, screens.as_deref().unwrap_or_default()) > 0 || screens.is_some());
    }
    assert_eq!(visits.next(), None);
}

#[test]
fn a_wrong_number_is_noticed() {
    assert!(quotes("0.5755, or 0.58", &[0.575_47; 2], &[]) && !quotes("0.5756", &[0.575_47], &[]));
    assert!(!quotes("3.0 and 1.7", &[1.72, 3.04], &[]) && !quotes("1.7 and 1.7", &[1.72], &[]));
    let gain = |claim| quotes(claim, &[], &[1.72, 3.04]);
    assert!(gain("a gain of 1.3") && !gain("a gain of 1.4"));
    let screen = "│ threshold 0.5755 ✓ │\n│ saturated 0.5771 │";
    assert!(!quotes("the threshold is 0.5771", &[number_at(screen, "threshold #")], &[]));
}
