//! The options of a design, as they are typed in the explorer.

use crate::{
    analysis::design::{Design, Family, Goal},
    model::{Error, Result, number, text},
};

#[derive(Clone, Copy)]
enum Word {
    Rate,
    MaxDegree,
    MaxDegree2Share,
    Puncture,
    Coupled,
}

/// Those of the command's flags, and some shorter ones.
const WORDS: [(&str, Word); 7] = [
    ("rate", Word::Rate),
    ("max-degree", Word::MaxDegree),
    ("max-degree-2-share", Word::MaxDegree2Share),
    ("degree-2", Word::MaxDegree2Share),
    ("puncture", Word::Puncture),
    ("coupled", Word::Coupled),
    ("chain", Word::Coupled),
];

/// Reads `rate=0.5 max-degree=16`, or `coupled`. The flags of the command are read too.
pub(super) fn read_design(typed: &str) -> Result<Design> {
    let (mut design, mut words) =
        (Design::default(), typed.split([' ', '=']).filter(|word| !word.is_empty()));
    while let Some(typed) = words.next() {
        let (name, word) = text::choose("option", typed, &WORDS, |(name, _)| name).map_err(Error::Invalid)?;
        let mut value = || words.next().unwrap_or_default();
        let outcome = match word {
            Word::Rate => Design::read_rate(value()).map(|rate| design.goal = Goal::Threshold { rate }),
            Word::MaxDegree => Design::read_max_degree(value()).map(|degree| design.max_degree = degree),
            Word::MaxDegree2Share => number::share(value()).map(|share| design.max_degree_2_share = share),
            Word::Puncture => number::share(value()).map(|share| design.fixed.puncture = Some(share)),
            Word::Coupled => {
                design.family = Family::Chain;
                Ok(())
            }
        };
        outcome.map_err(|reason| Error::Invalid(format!("{name}: {reason}")))?;
    }
    Ok(design)
}
