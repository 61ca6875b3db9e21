//! Rows under a line that gives their size.

use super::*;
use crate::files::{Entries, Header};

#[test]
fn a_size_in_either_order() {
    assert_all_read_as(
        THE_2X4,
        &[
            "2 4\n2 1 3 1\n1 2 1 2",
            "4 2\n2 1 3 1\n1 2 1 2",
            "2,4,,\n2,1,3,1\n1,2,1,2",
            "2 4\ndense\n2 1 3 1\n1 2 1 2",
            "2 4\ntransmitted_bits 1 2 3 4\nsparse\n1 1 2\n1 2 1\n1 3 3\n1 4 1\n2 1 1\n2 2 2\n2 4 2\n2 3 1",
        ],
    );
    assert_noted("4 2\n2 1 3 1\n1 2 1 2", "its first line gives the columns, then the rows");
}

#[test]
fn unsent_columns_with_a_header_or_without() {
    assert_all_read_as(
        "[3 3] unsent 1",
        &[
            "1 2\ntransmitted_bits 2\ndense\n3 3",
            "1 2\ntransmitted_bits 2\n3 3",
            "transmitted_bits 2\n1 2\n3 3",
            "transmitted_bits 2\n3 3",
        ],
    );
    assert_all_read_as("[1 1 0 1; 0 1 1 1] unsent 4", &["4 2 8\n\n0 5 -1 1\n-1 7 0 2\n\n1 1 1 0\n"]);
    assert_noted("transmitted_bits 2\n3 3", "column 1 is not sent");
    let other = Choices { unsent: Some(vec![2]), ..Choices::default() };
    let (matrix, notes) = analysed("transmitted_bits 2\n3 3", &other).unwrap();
    assert_eq!(matrix, "[3 3] unsent 2");
    assert!(notes[0].contains("takes the place of its own, 1"), "{notes:?}");
}

#[test]
fn a_quasi_cyclic_header_makes_shifts() {
    assert_all_read_as("[1 1 1 1; 1 1 1 1]", &["4 2 8\n0 5 0 1\n2 7 0 2", "2 4 8\n0 5 0 1\n2 7 0 2"]);
    let no_header = Choices { header: Some(Header::None), ..Choices::default() };
    assert_settled("3 2 8\n0 5 -1\n2 7 0", "--header none", no_header, "[1 1 1; 1 1 0; 1 1 1]");
    assert_noted("3 1 8\n1 5 2", "may give the size");
    let counts = Choices { entries: Some(Entries::Counts), ..Choices::default() };
    assert!(analysed("4 1 8\n1 1 1 1", &counts).unwrap_err().contains("holds shifts"));
}

#[test]
fn a_header_must_hold() {
    assert_all_refused(&[
        ("3 4\n2 1 3 1\n1 2 1 2", "line 1: 3 rows are announced, 2 follow"),
        ("2 4\n2 1 3 1\n1 2 1", "line 3: row 2 has 3 entries, not 4"),
        ("2 3\n2\t\t1\t1\n1\t2\t\t1", "line 2: cell 2 is empty"),
        ("1 2\nsparse\n1 1 3\n1 2 3\n1 1 2", "line 5: (1, 1) is given twice, first on line 3"),
        ("1 2\nsparse\n1 3 3", "line 3: (1, 3) is outside 1x2"),
        ("1 2\nsparse\n1 1", "line 3: expected a row, a column and a count"),
        ("1 2 3\nsparse\n1 1 1", "line 2: 'sparse' must follow"),
        ("2000000000 2000000000\nsparse\n1 1 1", "line 1: more than"),
        ("transmitted_bits 3\n3 3", "line 1: transmitted_bits must be columns from 1 to 2"),
        ("transmitted_bits 1\ntransmitted_bits 2\n3 3", "line 2:"),
        ("4 3 8\n0 1 -1 5\n", "line 2: the file ends after 1 of its 3 rows"),
        ("4 1 8\n0 1 -1 5\n1 2 1 1", "line 3: after 1 rows, only one line of 1s and 0s"),
        ("4 1 8\n0 1 -2 5", "line 2: -2 is not a shift"),
    ]);
}
