//! Base matrices and code files in the forms in which people exchange them.

use super::support::{file_with, settings};
use crate::{
    files::{Import, write_alist},
    finite::Code,
    model::{Setting, Settings},
};

fn imported(text: &str) -> Settings {
    Import::parse(text).unwrap_or_else(|error| panic!("{text}: {error}")).apply(&Settings::default()).unwrap()
}

#[test]
fn every_form_of_a_base_matrix_gives_the_same_protograph() {
    let forms = [
        "1 2 0\n0 3 1",
        "1 2 0; 0 3 1",
        "The base matrix from [3]\n1 2 0\n0 3 1",
        "{{1, 2, 0}, {0, 3, 1}}",
        "B = \\begin{bmatrix} 1 & 2 & 0 \\\\\n 0 & 3 & 1 \\end{bmatrix}",
        "```text\n1 2 0 # first\n0 3 1\n```",
        "B = [1 2 0; 0 3 1;];",
        "% mine\nB = [1, 2, ...\n 0\n0 3 1]; % done",
        "B = np.array([[1, 2, 0],\n  [0, 3, 1]], dtype=np.int32)",
        "[[1. 2. 0.]\n [0. 3. 1.]]",
        "[1 2 0]\n[0 3 1]",
        "Base matrix 1 [draft]\r\nc1,c2,c3\r\n\"1\",2,0,\r\n,,,\r\n0,3,1,\r\n",
        "sep=;\n1;2;0\n\n0;3;1\n",
        "1\t2\t0\r0\t3\t1\r",
        "2 3\ndense\n1 2 0\n0 3 1",
        "2 3\ntransmitted_bits 1 2 3\nsparse\n1 1 1\n1 2 2\n2 2 3\n2 3 1\n",
    ];
    for form in forms {
        assert_eq!(imported(form), settings("protograph=[1 2 0; 0 3 1]"), "{form}");
    }
}

#[test]
fn shifts_chains_and_unsent_columns_are_recognised_and_reported() {
    assert_eq!(imported("0 5 \u{2212}1\n-1 7 0"), settings("protograph=[1 1 0; 0 1 1]"));
    assert!(Import::parse("0 5 -1\n-1 7 0").unwrap().notes[0].contains("circulant shifts"));
    let components = Import::read(&["0 -1 3", "5 4 0"]).unwrap().apply(&Settings::default()).unwrap();
    assert_eq!(components, settings("protograph=[1 0 1] [1 1 1]"));
    assert!(Import::parse("0 5 1\n1 7 0").unwrap().notes[0].contains("edge counts"));
    assert_eq!(
        imported("4 2 8\n\n0 5 -1 1\n-1 7 0 2\n\n1 1 1 0\n"),
        settings("protograph=[1 1 0 1; 0 1 1 1] & punctured_columns=4")
    );
    assert_eq!(
        imported("1 2\ntransmitted_bits 2\ndense\n3 3"),
        settings("protograph=[3 3] & punctured_columns=1")
    );
    assert_eq!(imported("B0 = [2 1];\nB1 = [1 2];"), settings("protograph=[2 1] [1 2]"));
}

#[test]
fn a_bad_matrix_is_named_by_its_line() {
    let cases = [
        ("title\n1 2 0\n\n0 3", "line 4: row 2 has 2 entries, not 3"),
        ("title\n1 0 2\n1 0 1", "line 2: column 2 is empty"),
        ("1,2,3\n1,,3", "line 2: cell 2 is empty"),
        ("1 2 O\n1 1 1", "line 1: 'O' is not a whole number"),
        ("1,1\n#DIV/0!,1", "line 2: '#DIV/0!' is not a whole number"),
        ("[1 1 1; 2 1 1]';", "line 1: a transpose is not applied"),
        ("110\n011", "line 1: each row has a single entry"),
        ("1 1\n1 -2", "line 2: -2 is not an edge count"),
        ("\n[1 2; 3 4", "line 2: a '[' is never closed"),
        ("[1 1] [1 1 1]", "line 1: B1 is 1x3, but B0 is 1x2"),
        ("2000000000 2000000000\nsparse\n1 1 1", "line 1: more than"),
    ];
    for (text, message) in cases {
        let error = Import::parse(text).unwrap_err().to_string();
        assert!(error.contains(message), "{text}: {error}");
    }
}

/// Five bits and three checks, the third of which is the sum of the others.
const ALIST: &str = "5 3\n2 4\n2 2 2 2 2\n3 3 4\n1 3\n1 3\n1 2\n2 3\n2 3\n1 2 3\n3 4 5\n1 2 4 5\n";

fn code(text: &str) -> Result<Code, String> {
    Code::read(file_with(text)).map_err(|error| error.to_string())
}

#[test]
fn every_quirk_of_an_alist_gives_the_same_code() {
    let clean = code(ALIST).unwrap();
    assert_eq!((clean.n(), clean.dimension().k), (5, 3));
    let forms = [
        write_alist(&clean),
        write_alist(&clean).replace('\n', " \r\n").trim_end().into(),
        ALIST.replace(' ', "\t"),
        format!("\u{feff}# from somewhere\n{}", ALIST.replace("3 3 4\n", "3 3 4\n\n# lists\n")),
        "1 1 1 0 0\n0 0 1 1 1\n1 1 0 1 1".into(),
    ];
    assert!(forms[0].ends_with("1 2 3 0\n3 4 5 0\n1 2 4 5\n"), "lists are padded");
    forms.iter().for_each(|form| assert_eq!(code(form).as_ref(), Ok(&clean), "{form}"));

    let import = Import::parse(ALIST).unwrap();
    assert_eq!(import.apply(&Settings::default()).unwrap().get(Setting::Rho).unwrap(), "3:0.6,4:0.4");
    assert!(import.notes[0].contains("degree distributions"));
}

#[test]
fn a_quasi_cyclic_file_is_lifted() {
    let lifted = code("4 1 3\n\n0 1 -1 5\n\n1 1 1 0\n").unwrap();
    assert_eq!(lifted.checks.rows().collect::<Vec<_>>(), [[0, 4, 11], [1, 5, 9], [2, 3, 10]]);
    assert_eq!(lifted.unsent.iter().position(|&unsent| unsent), Some(9));
}

#[test]
fn a_damaged_code_is_named_by_its_line() {
    let cases = [
        (ALIST.replace("1 2 4 5\n", ""), "line 11: the file ends before the list of row 3"),
        (ALIST.replace("3 4 5", "2 4 5"), "line 11: row 2 disagrees"),
        (ALIST.replace("4\n1 3", "4\n1 9"), "line 5: column 1 lists 9, outside 1 to 3"),
        (ALIST.replace("4\n1 3", "4\n1"), "line 5: column 1 lists 1 entries, but has degree 2"),
        ("2000000000 5\n3 6\n3 3 3\n".into(), "line 3: the file ends before all 2000000000 column degrees"),
        ("4 3 8\n0 1 -1 5\n".into(), "line 2: the file ends after 1 of its 3 rows"),
        ("4 1 2000000000\n0 1 -1 5\n".into(), "line 1: the code would have more than"),
    ];
    for (text, message) in cases {
        assert!(code(&text).unwrap_err().contains(message), "{text}: {:?}", code(&text));
    }
}
