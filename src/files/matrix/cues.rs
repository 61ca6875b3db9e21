//! What a title or a name may say, and the numbers do not: that columns are unsent, or that rows are no
//! checks.

use super::{Choices, remarks::Remarks};
use crate::{files::Fault, model::text::quoted};

/// `has_unsent` is whether the text marks unsent columns in a way that is understood.
pub(super) fn heed(remarks: &mut Remarks, choices: &Choices, has_unsent: bool) -> Result<(), Fault> {
    let cues: Vec<_> = remarks.titles.iter().chain(&remarks.names).cloned().collect();
    for (line, cue) in cues {
        let lower = cue.to_lowercase();
        let value = lower.split_once(['=', ':']).map_or("", |(_, value)| value.trim());
        if ["[]", "0", "none", "null", "false"].contains(&value) {
            continue;
        }
        let name = cue.trim_end_matches(['=', ':', ' ']);
        let cue = quoted(&cue);
        if speaks_of_unsent(&lower) && !has_unsent && choices.unsent.is_none() {
            if value.starts_with(|c: char| c.is_ascii_digit()) {
                return Err(Fault::at(line, format!("{cue} is not applied; give --punctured-columns")));
            }
            remarks.doubt(format!(
                "every column was taken as sent, despite {cue}; --punctured-columns settles it"
            ));
        }
        let is_marked = ["^T", "ᵀ", "'"].iter().any(|mark| name.ends_with(mark)) && !name.contains(' ');
        if (is_marked || lower.contains("transpos")) && choices.transpose.is_none() {
            remarks.doubt(format!(
                "the rows were taken as checks, despite {cue}; --transpose or --no-transpose settles it"
            ));
        }
        if (name == "G" || lower.contains("generator matrix")) && choices.transpose.is_none() {
            remarks.doubt(format!(
                "the rows were taken as checks, but {cue} suggests a generator \
             matrix; --no-transpose confirms them"
            ));
        }
    }
    Ok(())
}

fn speaks_of_unsent(lower: &str) -> bool {
    let words: Vec<_> = lower.split(|c: char| !c.is_alphabetic()).collect();
    let is_denied = words.iter().any(|word| ["no", "not", "non", "without", "unpunctured"].contains(word));
    let is_cue = |word: &&str| word.contains("punc") || ["pun", "unsent", "transmitted"].contains(word);
    words.iter().any(is_cue) && (!is_denied || words.contains(&"transmitted"))
}
