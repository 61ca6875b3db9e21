//! Forms that list only where the edges are.

use super::*;
use crate::files::Entries;

const COORDINATES: &str = "%%MatrixMarket matrix coordinate integer general\n% a comment\n";
const TABLE: &str =
    "Row index;Column index;Set index;\n;;0;1\n0;0;3;5\n;1;2;0\n;2;1;4\n1;1;0;2\n;2;6;1\n;3;0;0\n";

#[test]
fn matrix_market_in_each_layout() {
    assert_all_read_as(
        "[2 0 1; 1 3 0]",
        &[
            &format!("{COORDINATES}2 3 5\n2 2 3\n1 1 2\n1 3 1\n2 1 1\n2 3 0"),
            "%%MatrixMarket matrix array real general\n2 3\n2.0e+00\n1\n0\n3\n1\n0",
        ],
    );
    assert_all_read_as(
        "[1 1 0; 1 0 1; 0 1 1]",
        &[
            "%%matrixmarket MATRIX coordinate pattern symmetric\n3 3 4\n1 1\n2 1\n3 2\n3 3",
            "%%MatrixMarket matrix array integer symmetric\n3 3\n1\n1\n0\n0\n1\n1",
        ],
    );
    assert_all_refused(&[
        (&format!("{COORDINATES}1 2 3\n1 1 1\n1 2 1"), "line 3: 3 entries are announced, 2 follow"),
        (&format!("{COORDINATES}1 2 2\n1 1 1\n1 1 1"), "line 5: (1, 1) is given twice"),
        (&format!("{COORDINATES}1 2 2\n0 0 1\n0 1 1"), "line 4: (0, 0) is outside 1x2, counted from 1"),
        (&format!("{COORDINATES}1 2 2\n1 1 1\n1 2"), "line 5: expected a row, a column and a value"),
        (&format!("{COORDINATES}1 2 2\n1 1 1\n1 2 -1"), "line 5: -1 is below 0"),
        (&format!("{COORDINATES}1 2 2\n1 1 1\n1 2 0.5"), "line 5: '0.5' is not a whole number"),
        ("%%MatrixMarket matrix coordinate complex general\n1 1 1\n1 1 1 0", "line 1: expected a general or"),
        ("%%MatrixMarket matrix array integer symmetric\n1 2\n1", "must be square"),
    ]);
}

#[test]
fn the_table_of_3gpp_however_it_was_copied() {
    let filled = "row_index,column_index,s0,s1\n1,1,3,5\n1,2,2,0\n1,3,1,4\n2,2,0,2\n2,3,6,1\n2,4,0,0";
    assert_all_read_as(
        "[1 1 1 0; 0 1 1 1]",
        &[
            TABLE,
            &TABLE.replace(';', "\t"),
            &TABLE.replace(';', " "),
            filled,
            &TABLE.replace("Set index;\n;;", ""),
        ],
    );
    assert_all_refused(&[
        (&TABLE.replace(";1;2;0", ";1;2"), "line 4: expected a column index and 2 shifts"),
        (&TABLE.replace("1;1;0;2", "1;0;2"), "line 6: (0, 1) cannot follow (0, 2)"),
        (&TABLE.replace("0;0;3;5", ";0;3;5"), "line 2: expected the index 0"),
        (&TABLE.replace("Set index;", "Set index;Row index"), "two halves"),
    ]);
}

#[test]
fn a_lifting_size_picks_its_set_of_shifts() {
    let lifted = |text, size| {
        reading(text, &Choices { lifting: Some(size), ..Choices::default() })?
            .code()
            .map_err(|error| error.to_string())
    };
    assert_eq!(lifted(TABLE, 8).unwrap(), lifted("3 2 1 -\n- 0 6 0", 8).unwrap());
    assert_eq!(lifted(TABLE, 12).unwrap(), lifted("5 0 4 -\n- 2 1 0", 12).unwrap());
    assert!(lifted(TABLE, 10).unwrap_err().contains("no shifts for the lifting size 10"));
}

#[test]
fn lists_of_indices_need_their_flag() {
    let entries = |entries| Choices { entries: Some(entries), ..Choices::default() };
    for lists in ["1 2 4 5\n1 3 4 6\n2 3 4 7", "[[0, 1, 3, 4], [0, 2, 3, 5], [1, 2, 3, 6]]"] {
        assert_settled(lists, "shifts or row-lists", entries(Entries::RowLists), HAMMING);
    }
    for lists in [
        "1 2\n1 3\n2 3\n1 2 3\n1\n2\n3",
        "1 2 0\n1 3 0\n2 3 0\n1 2 3\n1 0 0\n2 0 0\n3 0 0",
        "0 1 -1\n0 2 -1\n1 2 -1\n0 1 2\n0 -1 -1\n1 -1 -1\n2 -1 -1",
    ] {
        assert_eq!(analysed(lists, &entries(Entries::ColumnLists)).unwrap().0, HAMMING, "{lists}");
    }
    assert_all_refused(&[("1 2 4\n1 3", "give --entries row-lists")]);
    assert!(analysed("1 2 2", &entries(Entries::RowLists)).unwrap_err().contains("given twice"));
    for places in ["1 1 2\n1 3 1\n2 1 1\n2 2 3", "row,col,value\n0,0,2\n0,2,1\n1,0,1\n1,1,3"] {
        assert_settled(places, "--entries coordinates", entries(Entries::Coordinates), "[2 0 1; 1 3 0]");
    }
    let market = format!("{COORDINATES}1 2 2\n1 1 1\n1 2 1");
    assert!(
        analysed(&market, &entries(Entries::Coordinates))
            .unwrap_err()
            .contains("this is a MatrixMarket file")
    );
}

#[test]
fn in_matrix_market_a_comment_ends_with_its_line() {
    let file = |comments: [&str; 2]| {
        let [first, second] = comments;
        format!("%%MatrixMarket matrix coordinate integer general\n{first}\n1 2 2\n1 1 3\n{second}\n1 2 2\n")
    };
    let files = [["%{", "%"], ["%{", "%}"], ["%= /* a", "% '''"]].map(file);
    assert_all_read_as("[3 2]", &files.each_ref().map(String::as_str));
}

#[test]
fn a_refusal_names_the_flag_for_lists_wherever_the_rows_could_be_some() {
    let advice = "may be lists: if each holds all the columns of a check, give --entries row-lists";
    assert_all_refused(&[
        ("1 2 3 1001\n2 4 5 1002", advice),
        ("0 5 7 10\n1 3 8\n2 4 9", &format!("not 4; rows of different lengths {advice}")),
    ]);
    assert!(!analysed("1 2 1\n2 1", &Choices::default()).unwrap_err().contains("lists"));
}
