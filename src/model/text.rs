//! Words that come from users: matching them loosely, and showing them safely.

/// Replaces control characters and direction overrides, so that text cannot steer a terminal, and the two
/// characters that XML forbids besides.
pub fn printable(text: &str) -> String {
    let tame = |c: char| match c {
        '\n' | '\r' | '\t' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => '\u{fffd}',
        c if c.is_control() => '\u{fffd}',
        c => c,
    };
    text.chars().map(tame).collect()
}

/// The start of `text` in quotes, for an error message.
pub fn quoted(text: &str) -> String {
    let text = text.trim();
    let start: String = text.chars().take(40).collect();
    format!("'{}{}'", printable(&start), if start.len() < text.len() { "..." } else { "" })
}

/// The ASCII character that a word processor or a PDF has replaced by `c`.
pub fn plain(c: char) -> char {
    match c {
        '\u{2212}' | '\u{2010}'..='\u{2014}' => '-',
        '×' | '·' | '⋅' => '*',
        '\u{200b}' | '\u{feff}' => ' ',
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(c as u32 - 0xfee0).unwrap_or(c),
        c if c.is_whitespace() && c != '\n' => ' ',
        c => c,
    }
}

/// Whether two names differ only in letter case and word separators.
pub fn same_name(a: &str, b: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = char> {
        name.chars().map(plain).filter(|c| !matches!(c, '-' | '_' | ' ')).flat_map(char::to_lowercase)
    }
    letters(a).eq(letters(b))
}

/// Says that `name` is no known `noun`, with the nearest of `known`, or else all of them.
pub fn unknown(noun: &str, name: &str, known: &[&str]) -> String {
    let start = name.trim().chars().take(40).collect::<String>().to_lowercase();
    let scored = known.iter().map(|&other| (strsim::jaro_winkler(&start, other), other));
    match scored.max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((score, nearest)) if score > 0.75 => {
            format!("unknown {noun} {}; did you mean '{nearest}'?", quoted(name))
        }
        _ => format!("unknown {noun} {}; choose from {}", quoted(name), known.join(", ")),
    }
}

/// Finds `name` among the `choices`, each of which `name_of` names.
pub fn choose<T: Copy>(
    noun: &str,
    name: &str,
    choices: &[T],
    name_of: impl Fn(T) -> &'static str,
) -> Result<T, String> {
    let found = choices.iter().copied().find(|&choice| same_name(name_of(choice), name));
    found.ok_or_else(|| unknown(noun, name, &choices.iter().map(|&c| name_of(c)).collect::<Vec<_>>()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_and_overrides_are_replaced() {
        assert_eq!(printable("a\x1b[2J\u{9b}\u{202e}b\nε"), "a\u{fffd}[2J\u{fffd}\u{fffd}b ε");
    }

    #[test]
    fn names_match_in_any_case_and_misspellings_get_a_hint() {
        assert!(same_name("DeepFade", "deep-fade") && !same_name("cf", "jcf"));
        assert!(unknown("field", "epsilom", &["dv", "epsilon"]).ends_with("did you mean 'epsilon'?"));
        assert!(unknown("field", "zzz", &["dv", "dc"]).ends_with("choose from dv, dc"));
    }
}
