//! Takes the comments out of a text, and leaves every line where it was.

use super::grid::is_number;
use crate::files::Fault;

/// A block's opening and closing marks, in C, MATLAB, Python and Mathematica.
const BLOCKS: [(&str, &str); 5] =
    [("/*", "*/"), ("%{\n", "%}"), ("\"\"\"", "\"\"\""), ("'''", "'''"), ("(* ", "*)")];
/// These decide which rows count, or stand in a cell whose formula failed.
const NO_COMMENTS: [&str; 12] = [
    "#####,", "#####;", "#if ", "#ifdef", "#ifndef", "#N/A", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?",
    "#NUM!", "#NULL!",
];

pub(super) fn strip(text: &str) -> Result<String, Fault> {
    let (mut kept, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(at) = rest.find(['#', '%', '/', '"', '\'', '(']) {
        kept += &rest[..at];
        rest = &rest[at..];
        if let Some((open, close)) = BLOCKS.iter().find(|(open, _)| rest.starts_with(open)) {
            let Some(length) = rest[open.len()..].find(close) else {
                let line = kept.matches('\n').count() + 1;
                return Err(Fault::at(
                    line,
                    format!("the comment that {} opens is never closed", open.trim()),
                ));
            };
            let (comment, after) = rest.split_at(open.len() + length + close.len());
            kept.push(' ');
            kept.extend(comment.matches('\n'));
            rest = after;
        } else if starts_comment(&kept, rest) {
            rest = &rest[rest.find('\n').unwrap_or(rest.len())..];
        } else {
            let (plain, after) = rest.split_at(string_length(rest).unwrap_or(1));
            kept += plain;
            rest = after;
        }
    }
    Ok(kept + rest)
}

/// The length of a string in double quotes that begins `text` and ends on its line.
fn string_length(text: &str) -> Option<usize> {
    let inner = text.strip_prefix('"')?;
    let end = inner.find(['"', '\n'])?;
    inner[end..].starts_with('"').then_some(end + 2)
}

/// Whether `rest` is a comment to the end of its line.
fn starts_comment(before: &str, rest: &str) -> bool {
    let (mark, comment) = match rest.strip_prefix("//") {
        Some(comment) => ('/', comment),
        None if rest.starts_with(['#', '%']) => (char::from(rest.as_bytes()[0]), &rest[1..]),
        None => return false,
    };
    let is_attached = match mark {
        // As in a web address.
        '/' => before.ends_with(':') && before[..before.len() - 1].ends_with(char::is_alphabetic),
        // As in `50%`, a cell `#####`, or LaTeX's `\%`.
        _ => before.ends_with(|c: char| c.is_ascii_digit() || ",#-\\".contains(c)),
    };
    if is_attached || NO_COMMENTS.iter().any(|start| rest.starts_with(start)) {
        return false;
    }
    mark == '#' || !is_operation(before.trim_end_matches(' '), comment)
}

/// Python computes with `B %= 2`, and with `% 2` or `// 2` after a whole matrix. Mathematica calls `//
/// Transpose`.
fn is_operation(before: &str, rest: &str) -> bool {
    let operand = rest.split(['\n', '#', ';', ')']).next().unwrap_or_default().trim();
    if rest.starts_with('=') && !rest.starts_with("==") {
        return before.ends_with(|c: char| c.is_alphanumeric() || "_.]".contains(c));
    }
    let is_value = is_number(operand) || (operand.len() == 1 && operand.contains(char::is_alphabetic));
    (is_value && (before.ends_with(')') || before.ends_with("]]")))
        || operand.starts_with("Transpose") && before.ends_with('}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_go_and_lines_stay() {
        let cases = [
            ("1 2 # a\n% b\n3 4 // c", "1 2 \n\n3 4 "),
            ("1 /* 9\n9 */2\n%{\n9 9\n%}\n3", "1  \n2\n \n\n\n3"),
            ("\"\"\"\nB = [9]\n\"\"\"1 (* 9 *)", " \n\n1  "),
            ("[1 1]; % 2\n[1 1] % 2", "[1 1]; \n[1 1] "),
        ];
        for (text, kept) in cases {
            assert_eq!(strip(text).as_deref(), Ok(kept));
        }
        assert_eq!(strip("1\n/* 2").unwrap_err().line, Some(2));
    }

    #[test]
    fn a_mark_with_another_meaning_stays() {
        let texts = [
            "\"file://a # b\": [1]",
            "from https://example.org",
            "1,#N/A,50%",
            "array([[1, 2]]) % 2",
            "[[4, 2]] // 2",
            "{{1, 2}} // Transpose",
            "#if 0",
        ];
        for text in texts {
            assert_eq!(strip(text).as_deref(), Ok(text));
        }
    }
}
