//! Each form as people write it, and each way in which it can mislead.

mod brackets;
mod codes;
mod headers;
mod latex;
mod listings;
mod random;
mod tables;
mod writers;

use super::{Choices, Reading, Source};
use crate::model::{Setting, Settings};

/// The matrix that most of the examples spell.
const THE_2X4: &str = "[2 1 3 1; 1 2 1 2]";
const HAMMING: &str = "[1 1 0 1 1 0 0; 1 0 1 1 0 1 0; 0 1 1 1 0 0 1]";

fn reading(text: &str, choices: &Choices) -> Result<Reading, String> {
    Reading::of(&[Source::of_text(text)], choices).map_err(|error| error.to_string())
}

/// The matrix with any unsent columns, as in `[3 3] unsent 1`, and the notes.
fn analysed(text: &str, choices: &Choices) -> Result<(String, Vec<String>), String> {
    let import = reading(text, choices)?.ensemble().map_err(|error| error.to_string())?;
    let settings = import.apply(&Settings::default()).map_err(|error| error.to_string())?;
    let value = |setting| settings.get(setting).filter(|value| !value.is_empty());
    let unsent =
        value(Setting::PuncturedColumns).map_or(String::new(), |columns| format!(" unsent {columns}"));
    Ok((
        value(Setting::Protograph).or(value(Setting::Lambda)).unwrap() + &unsent,
        import.notes.iter().map(ToString::to_string).collect(),
    ))
}

/// Each text must give `expected`, without a warning.
#[track_caller]
fn assert_all_read_as(expected: &str, texts: &[&str]) {
    let is_wrong = |text: &&&str| {
        !analysed(text, &Choices::default()).is_ok_and(|(found, notes)| found == expected && notes.len() == 1)
    };
    let wrong: Vec<_> = texts
        .iter()
        .filter(is_wrong)
        .map(|text| format!("{text:?}: {:?}", analysed(text, &Choices::default())))
        .collect();
    assert!(wrong.is_empty(), "expected {expected}:\n{}", wrong.join("\n"));
}

/// Each text must be refused with a message that holds its cause.
#[track_caller]
fn assert_all_refused(cases: &[(&str, &str)]) {
    let outcomes = cases.iter().map(|&(text, cause)| (text, cause, analysed(text, &Choices::default())));
    let wrong =
        outcomes.filter(|(_, cause, outcome)| !outcome.as_ref().is_err_and(|reason| reason.contains(cause)));
    let wrong: Vec<_> = wrong.map(|case| format!("{case:?}")).collect();
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}

#[track_caller]
fn assert_noted(text: &str, part: &str) {
    let (_, notes) = analysed(text, &Choices::default()).unwrap();
    assert!(notes.join("; ").contains(part), "{text:?}: {notes:?}");
}

/// Reading `text` must warn with `hint`. With the `choices` it must give `expected`, and warn no more.
#[track_caller]
fn assert_settled(text: &str, hint: &str, choices: Choices, expected: &str) {
    let (_, notes) = analysed(text, &Choices::default()).unwrap();
    assert!(notes[1..].iter().any(|warning| warning.contains(hint)), "{text:?}: {notes:?}");
    let (found, notes) = analysed(text, &choices).unwrap();
    assert_eq!((found.as_str(), &notes[1..]), (expected, &[][..]), "{text:?}");
}
