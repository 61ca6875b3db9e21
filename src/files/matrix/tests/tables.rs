//! Rows without brackets.

use super::*;
use crate::files::{Entries, Header};

#[test]
fn any_separator_and_any_title() {
    assert_all_read_as(
        THE_2X4,
        &[
            "2 1 3 1\n1 2 1 2",
            "2 1 3 1; 1 2 1 2",
            "2,1,3,1;1,2,1,2;",
            "\"2 1 3 1; 1 2 1 2\"",
            "2\t1\t3\t1\r1\t2\t1\t2\r",
            "\t2\t\t1\t\t3\t\t1\n\t1\t\t2\t\t1\t\t2",
            "2  1 3 1\u{2028}1 2   1 2",
            "2 1 | 3 1\n----+----\n1 2 | 1 2",
            "| 2 | 1 | 3 | 1 |\n|-|-|-|-|\n| 1 | 2 | 1 | 2 |",
            "⎡2  1  3  1⎤\n⎢          ⎥\n⎣1  2  1  2⎦",
            "2,0;1,0;3,0;1,0\n1,00;2,00;1,00;2,00",
            "2.0e0 +1 3. 1\n1 2 1 2",
            ",,2,1,3,1\n,,1,2,1,2",
            "\"2,1,3,1\"\n\"1,2,1,2\"",
            "sep=;\n2;1;3;1\n\n1;2;1;2\n",
            "B =\n\n     2     1     3     1\n     1     2     1     2\n",
            "The base matrix from [3]\n=====\n2 1 3 1 # first\n1 2 1 2",
            "[1] A survey, page 12\nZ=27 N=648 R=1/2\n2 1 3 1\n1 2 1 2",
            "Base matrix number 1\n2 1 3 1\n1 2 1 2",
            "2024-01-05\n2 1 3 1\n1 2 1 2",
            "```text\n2 1 3 1\n1 2 1 2\n```",
            "```2 1 3 1\n1 2 1 2\n```",
            "Base matrix 1 [draft]\r\nc1,c2,c3,c4\r\n\"2\",1,3,1,\r\n,,,,\r\n1,2,1,2,\r\n",
        ],
    );
    assert_noted(
        "My code\n2,1,3,1\n1,2,1,2",
        "read a 2x4 base matrix from CSV, taking its entries as edge counts; took as a title 'My code'",
    );
}

#[test]
fn labels_are_no_entries() {
    assert_all_read_as(
        THE_2X4,
        &[
            ",v1,v2,v3,v4\nc1,2,1,3,1\nc2,1,2,1,2",
            ",0,1,2,3\n0,2,1,3,1\n1,1,2,1,2",
            "\t1\t2\t3\t4\n1\t2\t1\t3\t1\n2\t1\t2\t1\t2",
            "   0  1  2  3\n0  2  1  3  1\n1  1  2  1  2",
            ",a,b,c,d\n7,2,1,3,1\n9,1,2,1,2",
            ",1,2,3,4\nfirst,2,1,3,1\nsecond,1,2,1,2",
            "\"V1\" \"V2\" \"V3\" \"V4\"\n\"1\" 2 1 3 1\n\"2\" 1 2 1 2",
            "Unnamed: 0,0,1,2,3\n0,2,1,3,1\n1,1,2,1,2",
            "row;a;b;c;d\n1;2;1;3;1\n2;1;2;1;2",
            "c\\v 1 2 3 4\n1 2 1 3 1\n2 1 2 1 2",
            "c1 2 1 3 1\nc2 1 2 1 2",
            "     [,1] [,2] [,3] [,4]\n[1,]    2    1    3    1\n[2,]    1    2    1    2",
            "check 1;2;1;3;1\ncheck 2;1;2;1;2",
            "row 1: 2 1 3 1\nrow 2: 1 2 1 2",
            "2: 2 1 3 1\n3: 1 2 1 2",
            "| | v1 | v2 | v3 | v4 |\n|---|:-:|--|--|--|\n| c1 | 2 | 1 | 3 | 1 |\n| c2 | 1 | 2 | 1 | 2 |",
        ],
    );
    assert_noted("c1 2 1\nc2 1 2", "the rows are labelled 'c1', 'c2'");
}

#[test]
fn a_dash_or_minus_1_makes_shifts() {
    assert_all_read_as(
        "[0 1 1; 1 0 1]",
        &["-1 5 0\n7 \u{2212}1 0", "- 5 0\n7 \u{2013} 0", "\u{2014},5,0\n7,--,0"],
    );
    assert_all_read_as("[0 0 0 0; 1 1 1 1]", &["- - - -\n0 5 2 1"]);
    assert_noted("0 5 -\n- 7 0", "circulant shifts");
    let sources = ["0 -1 3", "5 4 0"].map(Source::of_text);
    let chain = Reading::of(&sources, &Choices::default()).unwrap().ensemble().unwrap();
    assert_eq!(chain.changes[0].1.to_string(), "[1 0 1] [1 1 1]");
}

#[test]
fn a_guess_names_the_flag_that_settles_it() {
    let header = |header| Choices { header: Some(header), ..Choices::default() };
    let entries = |entries| Choices { entries: Some(entries), ..Choices::default() };
    let numbered = "0,1,2,3\n2,1,3,1\n1,2,1,2";
    assert_settled(numbered, "--header row", header(Header::Row), THE_2X4);
    assert_settled(numbered, "--header none", header(Header::None), "[0 1 2 3; 2 1 3 1; 1 2 1 2]");
    assert_settled("0,2,1,3,1\n1,1,2,1,2", "--header column", header(Header::Column), THE_2X4);
    assert_settled("v,a,b,c,d\n1,2,1,3,1\n2,1,2,1,2", "--header column", header(Header::Both), THE_2X4);
    assert_settled("0,1,2,3,4\n1,2,1,3,1\n2,1,2,1,2", "--header both", header(Header::Both), THE_2X4);
    assert_settled("1 2 3 4\n1 2 1 3 1\n2 1 2 1 2", "one short", header(Header::Both), THE_2X4);
    assert_settled("1 2\n3 3", "may give the size", header(Header::Row), "[3 3]");
    assert_settled("5 3 9\n2 6 7", "--entries counts or shifts", entries(Entries::Shifts), "[1 1 1; 1 1 1]");
    assert_settled("5 3 9\n2 6 7", "--entries counts", entries(Entries::Counts), "[5 3 9; 2 6 7]");
    assert_settled("2 - 1\n1 3 -", "--entries counts", entries(Entries::Counts), "[2 0 1; 1 3 0]");
    let transposed = Choices { transpose: Some(true), ..Choices::default() };
    assert_settled(
        "2 1\n1 2\n3 1\n1 2",
        "more checks than bits; give --transpose",
        transposed.clone(),
        THE_2X4,
    );
    assert_settled("Transposed\n2 3\n1 3", "--transpose", transposed, "[2 1; 3 3]");
    let unsent = Choices { unsent: Some(vec![1]), ..Choices::default() };
    assert_settled("first column punctured\n3 3", "--punctured-columns", unsent, "[3 3] unsent 1");
}

#[test]
fn rows_that_may_be_something_else_get_a_warning() {
    let entries = |entries| Choices { entries: Some(entries), ..Choices::default() };
    for blocks in ["# B0\n2 1 3 1\n# B1\n1 2 1 2", "B0: 2 1 3 1\nB1: 1 2 1 2"] {
        assert_settled(blocks, "blocks of rows", entries(Entries::Counts), THE_2X4);
    }
    assert_noted("1 1 1 1\n2 1 1 1\n\n1 1 1 2", "warning: its blocks of rows were taken as one matrix");
    for places in ["# type: sparse matrix\n1 1 1\n2 2 1\n1 3 1", "row,col,value\n0,0,1\n1,1,1\n0,2,1"] {
        assert_settled(places, "--entries coordinates", entries(Entries::Coordinates), "[1 0 1; 0 1 0]");
    }
    let as_written = Choices { transpose: Some(false), ..Choices::default() };
    for cue in ["H^T =\n3 3", "B' = [3 3]", "G = [3 3]", "Generator matrix\n3 3"] {
        assert_settled(cue, "--no-transpose", as_written.clone(), "[3 3]");
    }
    assert_all_read_as("[3 3]", &["No puncturing\n3 3", "Protograph B*\n3 3"]);
}

#[test]
fn nothing_is_dropped() {
    assert_all_refused(&[
        ("title\n1 2 0\n\n0 3", "line 4: row 2 has 2 entries, not 3"),
        ("title\n1 0 2\n1 0 1", "line 2: column 2 is empty; if 0 is a shift, give --entries shifts"),
        ("1,2,3\n1,,3", "line 2: cell 2 is empty"),
        (",2,3\n2,1,", "line 1: cell 1 is empty"),
        ("2\t\t3\t1\n1\t2\t\t2", "line 1: cell 2 is empty"),
        ("\t2\t3\n1\t2\t", "line 1: cell 1 is empty"),
        ("2   3 1\n1 2   2", "line 1: cell 2 is empty"),
        ("| 2 |   | 3 |\n| 1 | 2 |   |", "line 1: cell 2 is empty"),
        ("1 2 O\n1 1 1", "line 1: 'O' is not a whole number"),
        ("O 2 1\n1 1 1", "line 1: 'O' is not a whole number, and the other rows have no label"),
        ("x 1 x 2\n1 1 1 1", "line 1: 'x' is not a whole number"),
        ("NaN 1 2\nInf 1 1", "line 2: 'Inf' is not a whole number"),
        ("check 1 2 1\ncheck 2 1 1", "line 2: 'check' is not a whole number, and as a label it stands twice"),
        ("v1,v2,v3\n1,2,\n2,1,", "line 1: 3 columns are named, but the first row has 2 entries"),
        ("c1,2,1\nc2,1,2\nTotal,3,3", "line 3: 'Total' labels numbers that are no part"),
        ("a,b,row sum\n2,1,3\n1,2,3", "line 1: 'row sum' labels numbers"),
        ("a,b,c\n1,2,\n2,1,", "line 1: 3 columns are named"),
        ("a\tb\tc\n\t1\t2\n\t2\t1", "line 1: 3 columns are named"),
        ("nPunctured = 2\n3 3", "is not applied"),
        ("1,1\n#DIV/0!,1", "line 2: '#DIV/0!' is not a whole number"),
        ("1,1\n#####,1\n1,2", "line 2: '#####' is not a whole number"),
        ("1 1\n1.5 1", "line 2: '1.5' is not a whole number"),
        ("1 1\n1_1 1", "line 2: '1_1' is not a whole number"),
        ("1,5 2,5\n1,5 2,5", "line 1: commas and spaces both"),
        ("2 1, 1 2", "line 1: commas and spaces both"),
        ("B = 2 1\n1 2", "line 1: 'B = 2 1' holds a part of a matrix"),
        ("Matrix B << 2, 1,\n1, 2;", "holds a part of a matrix"),
        ("The first is B = [3 3]\n1 2 3", "holds a part of a matrix"),
        ("1.0e+03 *\n1 2", "line 1: '*' is not a whole number"),
        ("B = 2 *\n1 2", "changes the rows below it"),
        ("[1 2 0]\n0 3 1", "line 1: '[1' is not a whole number"),
        ("1 1 1\n...\n1 1 1", "line 2: '...' stands for entries that are left out"),
        ("B0 =\n1 1\nB1 =\n1 1", "line 3: 'B1 =' stands among the rows"),
        ("1 1\n1 1\nThe end", "line 3:"),
        ("110\n011", "line 1: each row has a single entry"),
        ("1 1\n1 -2", "line 2: -2 is not an edge count"),
        ("1 1\n1 2000", "--entries shifts"),
        ("punctured: 2\n3 3", "line 1: 'punctured: 2' is not applied; give --punctured-columns"),
        ("B = ones(2,4)", "line 1: no numbers found in 'B = ones(2,4)'"),
        ("# nothing", "no numbers found"),
    ]);
}

#[test]
fn nan_is_no_edge_as_minus_1_is() {
    let texts = [
        "NaN NaN 4\n0 7 NaN",
        "nan,nan,4.0\n0.0,7.0,nan",
        "    0    1    2\n0 NaN  NaN  4.0\n1 0.0  7.0  NaN",
        "c1 NaN NaN 4\nc2 0 7 NaN",
        "[NaN NaN 4; 0 7 NaN]",
        "np.array([[np.nan, np.nan, 4], [0, 7, np.nan]])",
    ];
    assert_all_read_as("[0 0 1; 1 1 0]", &texts);
    assert_noted(texts[0], "NaN is no edge");
    let margins = [
        "NaN NaN NaN NaN\n2 1 3 1\n1 2 1 2",
        "NaN,1,2,3,4\n1,2,1,3,1\n2,1,2,1,2",
        "Nan 2019\n2 1 3 1\n1 2 1 2",
    ];
    assert_all_read_as(THE_2X4, &margins);
    let counts = Choices { entries: Some(Entries::Counts), ..Choices::default() };
    assert_settled("1 0 NaN\n0 1 1", "small enough to be edge counts", counts, "[1 0 0; 0 1 1]");
}
