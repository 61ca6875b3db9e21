//! Whole codes, and shifts that are lifted into one.

use super::*;
use crate::{files::write_alist, finite::Code, model::Note};

/// Five bits and three checks, the third of which is the sum of the others.
const ALIST: &str = "5 3\n2 4\n2 2 2 2 2\n3 3 4\n1 3\n1 3\n1 2\n2 3\n2 3\n1 2 3\n3 4 5\n1 2 4 5\n";

fn noted_code(text: &str, choices: &Choices) -> Result<(Code, String), String> {
    let code = reading(text, choices)?.code().map_err(|error| error.to_string())?;
    let notes = code.notes.clone();
    Ok((code, Note::joined(&notes)))
}

fn code(text: &str) -> Result<Code, String> {
    noted_code(text, &Choices::default()).map(|(code, _)| code)
}

#[test]
fn every_quirk_of_an_alist_and_every_other_form_give_the_same_code() {
    let clean = code(ALIST).unwrap();
    assert_eq!((clean.n(), clean.dimension().k), (5, 3));
    let forms = [
        write_alist(&clean),
        write_alist(&clean).replace('\n', " \r\n").trim_end().into(),
        ALIST.replace(' ', "\t"),
        format!("\u{feff}# from somewhere\n{}", ALIST.replace("3 3 4\n", "3 3 4\n\n# lists\n")),
        "1 1 1 0 0\n0 0 1 1 1\n1 1 0 1 1".into(),
        "5 3\n1 1 1 0 0\n0 0 1 1 1\n1 1 0 1 1".into(),
        "H = gf([1 1 1 0 0; 0 0 1 1 1; 1 1 0 1 1], 1);".into(),
        "H = logical([1 1 1 0 0; 0 0 1 1 1; 1 1 0 1 1]);".into(),
    ];
    assert!(forms[0].ends_with("1 2 3 0\n3 4 5 0\n1 2 4 5\n"), "lists are padded");
    forms.iter().for_each(|form| assert_eq!(code(form).as_ref(), Ok(&clean), "{form}"));
}

#[test]
fn an_alist_is_analysed_by_its_degrees_unless_some_bits_are_unsent() {
    assert_all_read_as("2:1", &[ALIST]);
    assert_noted(ALIST, "read a 3x5 parity-check matrix from an alist; its degree distributions");
    let unsent = Choices { unsent: Some(vec![2]), ..Choices::default() };
    assert_eq!(analysed(ALIST, &unsent).unwrap().0, "[1 1 1 0 0; 0 0 1 1 1; 1 1 0 1 1] unsent 2");
    let idle = write_alist(&code("1 1 1 0\n1 1 0 0").unwrap());
    assert_noted(&idle, "warning: column 4 is a bit in no check");
    assert_eq!(analysed(&idle, &Choices::default()).unwrap().0, "node:0:0.25,1:0.25,2:0.5");
}

#[test]
fn an_alist_is_transposed_only_if_it_would_carry_next_to_nothing() {
    let rows_first = |code: &Code| write_alist(&Code::new(code.bits.clone()));
    for (clean, note) in
        [(code(HAMMING).unwrap(), "; it lists its rows first"), (code(ALIST).unwrap(), "warning: as written")]
    {
        let (found, notes) = noted_code(&rows_first(&clean), &Choices::default()).unwrap();
        assert!(found == clean && notes.contains(note), "{notes}");
        let kept = noted_code(&rows_first(&clean), &Choices { transpose: Some(false), ..Choices::default() })
            .unwrap();
        assert!(kept.0.n() == 3 && kept.1.contains("warning: it has more checks than bits"), "{}", kept.1);
    }
    let redundant = code(&"1 1 0 1 1 0 0\n1 0 1 1 0 1 0\n0 1 1 1 0 0 1\n".repeat(3)).unwrap();
    let (found, notes) = noted_code(&write_alist(&redundant), &Choices::default()).unwrap();
    assert!(found == redundant && notes.contains("give --transpose"), "{notes}");
}

#[test]
fn shifts_are_lifted_by_the_size_of_the_file_or_of_the_flag() {
    let lifted = code("4 1 3\n\n0 1 -1 5\n\n1 1 1 0\n").unwrap();
    assert_eq!(lifted.checks.rows().collect::<Vec<_>>(), [[0, 4, 11], [1, 5, 9], [2, 3, 10]]);
    assert_eq!(lifted.unsent.iter().position(|&unsent| unsent), Some(9));
    let flags = Choices { lifting: Some(3), unsent: Some(vec![4]), ..Choices::default() };
    for text in ["0 1 - 5", "int h[1][4] = {{0, 1, -1, 5}};", "4 1 96\n0 1 -1 5\n0 1 1 1"] {
        let (found, notes) = noted_code(text, &flags).unwrap();
        assert!(
            found == lifted && notes.contains("modulo 3") && notes.contains("9 of its 12 bits are sent"),
            "{text}: {notes}"
        );
    }
    assert!(noted_code("1 0 1 1", &flags).unwrap().1.contains("warning: --lifting makes shifts"));
    assert!(noted_code(ALIST, &flags).unwrap_err().contains("--lifting needs a matrix of shifts"));
    assert!(noted_code("0 1 -", &flags).unwrap_err().contains("'4' is outside 1 to 3"));
}

#[test]
fn a_damaged_code_is_named_by_its_line() {
    let cases = [
        (ALIST.replace("1 2 4 5\n", ""), "line 11: the file ends before the list of row 3"),
        (ALIST.replace("3 4 5", "2 4 5"), "line 11: row 2 disagrees"),
        (ALIST.replace("4\n1 3", "4\n1 9"), "line 5: column 1 lists 9, outside 1 to 3"),
        (ALIST.replace("4\n1 3", "4\n1"), "line 5: column 1 lists 1 entries, but has degree 2"),
        ("2000000000 5\n3 6\n3 3 3\n".into(), "line 3: the file ends before all 2000000000 column degrees"),
        ("4 1 2000000000\n0 1 -1 5\n".into(), "line 1: the code would have more than"),
        (ALIST.replace("4\n1 3", "4\n0 2"), "line 5: column 1 lists 0, but an alist counts from 1"),
        ("0 1 -1 5".into(), "give it as --lifting"),
        ("[2 1 1]".into(), "row 1 has 2 in column 1"),
        ("[1 1 0] [0 1 1]".into(), "a code is one matrix, and these are 2"),
    ];
    for (text, message) in cases {
        assert!(code(&text).is_err_and(|reason| reason.contains(message)), "{text}: {:?}", code(&text));
    }
}
