//! Random and damaged text at every parser: an answer or a harmless message, never a panic.

use std::collections::{BTreeMap, BTreeSet};

use proptest::{collection::vec, prelude::*, sample::select};

use super::support::{file_with, seeded};
use crate::{
    analysis::{Variation, combinations},
    evolution::Evolution,
    files::Preset,
    finite::Code,
    fuzzing,
    model::{Setting, Settings},
};

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "(", ")", "[", "]", "{", ",", ", ", ";", ":", "=", "\"", "“", "'", "\\", "r#\"", "//", "/*", "*/", "#", "\n", "\n", " ", " ", "\u{a0}",
    "0", "1", "1", "2", "3", "-1", "0.5", "1e9", "2147483647", "..", "e", "ε", "x", "^", "*", "/", "+", "-", "²", "sqrt", "dv",
    "version", "view", "protograph", "sweep", "Some", "None", "sparse", "transmitted_bits", "\u{1b}[2J", "é", "，",
];

const SAMPLES: &[&str] = &[
    include_str!("../../tests/data/format-1.ron"),
    "5 3\n2 4\n2 2 2 2 2\n3 3 4\n1 3\n1 3\n1 2\n2 3\n2 3\n1 2 3\n3 4 5\n1 2 4 5\n",
    "4 2 8\n0 5 -1 1\n-1 7 0 2\n1 1 1 0\n",
    "2 3\ntransmitted_bits 1 2\nsparse\n1 1 1\n1 2 2\n2 3 1\n",
    // The third check is the sum of the first two.
    "1 1 0 1 0\n0 1 1 0 1\n1 0 1 1 1\n",
    "[[[1, 2]], [[2, 1]]]",
    "e^2, e*(1-e), e*(1-e), (1-e)^2, 0",
    "2:0.4,3:0.6",
    "0.4x+0.6x^2",
    "puncture=0..0.8:0.1",
];

fn text() -> impl Strategy<Value = String> {
    let edits = vec((any::<proptest::sample::Index>(), 0..4_usize, select(PIECES)), 0..4);
    let damaged = (select(SAMPLES), edits).prop_map(|(sample, edits)| {
        let mut chars: Vec<_> = sample.chars().collect();
        for (at, length, piece) in edits {
            let at = at.index(chars.len());
            chars.splice(at..chars.len().min(at + length), piece.chars());
        }
        chars.into_iter().collect()
    });
    prop_oneof![3 => damaged, 2 => vec(select(PIECES), 0..25).prop_map(|pieces| pieces.concat()), 1 => any::<String>()]
}

/// What is accepted can also be run.
fn check(result: crate::model::Result<Settings>) {
    if let Some(settings) = result.as_ref().ok().filter(|settings| settings.coupled().sites().count < 1000) {
        let mut evolution = Evolution::new(settings);
        evolution.advance_to(2);
        assert!(evolution.profile().iter().flat_map(|p| p.probabilities()).all(|p| (0.0..=1.0).contains(&p)));
    }
    fuzzing::check(result);
}

/// By Gaussian elimination, with each check as the set of its bits.
fn plain_rank(code: &Code) -> usize {
    let mut by_first_bit: BTreeMap<u32, BTreeSet<u32>> = BTreeMap::new();
    for check in code.checks.rows() {
        let mut check: BTreeSet<_> = check.iter().copied().collect();
        while let Some(earlier) = check.first().and_then(|first| by_first_bit.get(first)) {
            check = &check ^ earlier;
        }
        by_first_bit.extend(check.first().copied().map(|first| (first, check)));
    }
    by_first_bit.len()
}

proptest! {
    #![proptest_config(seeded(6000))]

    #[test]
    fn settings_and_sweeps(text in text()) {
        Setting::ALL.iter().for_each(|&setting| check(Settings::default().with(setting, &text)));
        check(text.parse::<Variation>().and_then(|variation| Ok(combinations(&Settings::default(), &[variation])?.remove(0))));
    }

    #[test]
    fn presets(text in text()) {
        check(Preset::parse(&text, "random").map(|preset| preset.settings));
    }

    #[test]
    fn any_bytes_and_any_choices(first in any::<u8>(), text in text()) {
        let bytes = [&[first], text.as_bytes()].concat();
        [fuzzing::matrix, fuzzing::degrees, fuzzing::preset].iter().for_each(|target| target(&bytes));
    }

    #[test]
    fn matrices_and_codes(text in text()) {
        check(Settings::default().with(Setting::Protograph, &text));

        if let Some(code) = Code::read(file_with(&text)).ok().filter(|code| code.n() <= 1000) {
            prop_assert_eq!(code.k(), Some(code.n() - plain_rank(&code)));
        }
    }
}
