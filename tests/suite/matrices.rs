//! Files that once gave a wrong number or a poor refusal, each standing for its kind.

use serde_json::Value;

use crate::support::{Home, assert_near};

const THRESHOLD: &str = "threshold --channel bec --protograph";
const SIMULATE: &str = "simulate --channel bec -e 0.3 --code";
const THE_2X4: f64 = 0.420071;
const HAMMING: f64 = 0.016953;

/// A home that holds the samples.
fn home() -> Home {
    let home = Home::new();
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/matrices")).unwrap() {
        let file = file.unwrap();
        std::fs::copy(file.path(), home.path(file.file_name().to_str().unwrap())).unwrap();
    }
    home
}

fn number(result: &Value, field: &str) -> f64 {
    result[field].as_f64().unwrap()
}

#[track_caller]
fn assert_noted(result: &Value, part: &str) {
    assert!(result["note"].as_str().unwrap().contains(part), "{result}");
}

#[test]
fn each_form_gives_its_threshold_and_is_named() {
    let cases = [
        ("c-declaration.h", THE_2X4, "a 2x4 base matrix from an array in braces named 'int B[2][4]'"),
        ("array.tex", THE_2X4, "a 2x4 base matrix from LaTeX"),
        ("pandas-index.csv", THE_2X4, "the first column, 0, 1, labels the rows"),
        ("row-labels.csv", THE_2X4, "the rows are labelled 'c1', 'c2'"),
        ("columns-first.txt", THE_2X4, "the columns, then the rows"),
        ("equal-components.txt -L 5", 0.499269, "a chain of 3 components"),
        ("dash-row-dropped.txt", 0.333938, "a 3x6 base matrix"),
        ("dashes.txt", 0.403885, "circulant shifts"),
        ("hamming.mtx", HAMMING, "a 3x7 base matrix from a MatrixMarket file"),
        ("row-lists.txt --entries row-lists", HAMMING, "the lists count from 1"),
        ("numbered-header.csv --header row", THE_2X4, "the first row, 0, 1, 2, 3, is a header"),
        ("full-shifts.txt --entries shifts", 0.517570, "circulant shifts"),
    ];
    let home = home();
    for (arguments, threshold, note) in cases {
        let result = home.json(&format!("{THRESHOLD} {arguments}"));
        assert_near(number(&result, "threshold"), threshold, 1.1e-6, arguments);
        assert_noted(&result, note);
        assert!(!result["note"].as_str().unwrap().contains("warning"), "{result}");
    }
    assert_eq!(home.json(&format!("{THRESHOLD} standard-table.csv"))["protograph"], "[1 1 1 0; 0 1 1 1]");
}

#[test]
fn unsent_columns_and_idle_bits_count_in_the_rate() {
    let home = home();
    let result = |arguments: &str| home.json(&format!("{THRESHOLD} {arguments}"));
    assert_eq!(result("unsent-without-header.txt")["rate"], 0.5);
    assert_eq!(result("shifts.txt --punctured-columns 1:2"), result("shifts.txt --punctured-columns 1,2"));
    let idle = result("unchecked-bit.alist");
    assert_near(number(&idle, "rate"), 0.625, 1e-12, "rate");
    assert_noted(&idle, "column 8 is a bit in no check");
    assert!(idle["error_floor"] == true && number(&idle, "threshold") < 8e-5, "{idle}");
}

#[test]
fn a_guess_warns_and_names_its_flag() {
    let home = home();
    let cases = [
        ("row-lists.txt", "--entries counts, shifts or row-lists"),
        ("numbered-header.csv", "--header row"),
        ("full-shifts.txt", "--entries counts, shifts"),
        ("[2;1]", "more checks than bits; give --transpose"),
    ];
    for (matrix, flag) in cases {
        let text = home.output(&format!("{THRESHOLD} {matrix}"));
        assert!(text.lines().any(|line| line.starts_with("Warning: ") && line.contains(flag)), "{text}");
    }
    home.write("tall.ron", "(protograph: \"[2; 1]\")");
    for command in ["run ./tall.ron", "sweep --vary protograph=[2;1]"] {
        assert!(
            home.output(&format!("{command} --format csv")).contains("more checks than bits"),
            "{command}"
        );
    }
    let shown = home.output("presets show --protograph full-shifts.txt");
    assert!(shown.contains("// warning: edge counts as large as 10"), "{shown}");
    home.write("shown.ron", shown);
    assert_eq!(home.json("run ./shown.ron")["protograph"], "[1 3 9 5 4; 2 6 7 10 8; 4 1 3 9 5]");
}

#[test]
fn what_is_not_understood_is_refused_with_its_line() {
    let cases = [
        (THRESHOLD, "scalar-factor.m", "line 1: '2*[1 1 1 1; 1 1 1 1];' is a formula"),
        (THRESHOLD, "side-by-side.m", "line 1: blocks side by side"),
        (THRESHOLD, "second-variable.m", "line 2: 'punct' is a second matrix, beside 'B'"),
        (THRESHOLD, "script.m", "line 2: 'pun' is a second matrix"),
        (THRESHOLD, "blank-cells.tsv", "line 1: cell 2 is empty"),
        (THRESHOLD, "sparse-columns.json", "'colptr' is a second matrix, beside 'nzval'"),
        (THRESHOLD, "--format json", "expected a file or a matrix"),
        (SIMULATE, "shifts.txt", "needs its lifting size: give it as --lifting"),
        (SIMULATE, "hamming.npz", "a SciPy sparse .npz file"),
        (SIMULATE, "hamming.npz", "load_npz(sys.argv[1]))' hamming.npz hamming.2.mtx"),
        (SIMULATE, "hamming.mat", "a MATLAB .mat file"),
        ("simulate --protograph", "shifts.txt --lifting 8", "--lifting builds the code of --code"),
        ("threshold", "--entries shifts", "neither is given"),
    ];
    let home = home();
    for (command, arguments, cause) in cases {
        let refusal = home.refusal(&format!("{command} {arguments}"));
        assert!(refusal.contains(cause), "{arguments}: {refusal}");
    }
}

#[test]
fn a_code_is_read_in_the_same_forms() {
    let home = home();
    let result = |arguments: &str| home.json(&format!("{SIMULATE} {arguments}"));
    let size = |result: &Value| ["n", "k", "transmitted"].map(|field| result[field].as_u64().unwrap());
    let hamming = result("header-binary.txt");
    assert!(size(&hamming) == [7, 4, 7] && number(&hamming, "frame_errors") > 0.0);
    for arguments in ["hamming.mtx", "rows-first.alist", "row-lists.txt --entries row-lists"] {
        assert_eq!(result(arguments)["erased_bits"], hamming["erased_bits"], "{arguments}");
    }
    assert_noted(&result("rows-first.alist"), "it was transposed");
    assert_eq!(size(&result("shifts.txt --lifting 8")), [48, 24, 48]);
    assert_eq!(result("shifts.txt --lifting 8")["erased_bits"], result("shifts.qc")["erased_bits"]);
    assert_eq!(size(&result("shifts.qc --punctured-columns 1")), [48, 24, 40]);
    assert_eq!(size(&result("hamming.mtx --punctured-columns 1:2")), [7, 4, 5]);
    assert_noted(&result("hamming.mtx -L 3"), "half_length plays no part in the frames of --code");
    assert_noted(
        &home.json("simulate --frames 1 --protograph shifts.txt"),
        "--code uses the shifts themselves",
    );
}

#[test]
fn a_pasted_matrix_may_begin_with_minus_1() {
    let home = home();
    let result = |command: &str, flag: &str| -> Value {
        let mut command = home.command(&format!("{command} --channel bec --format json {flag}"));
        serde_json::from_slice(&command.arg(home.read("shifts.txt")).output().unwrap().stdout).unwrap()
    };
    assert_near(number(&result("threshold", "--protograph"), "threshold"), 0.403885, 1.1e-6, "threshold");
    assert_eq!(result("simulate --lifting 8", "--code")["n"], 48);
}

#[test]
fn degree_distributions_as_papers_print_them() {
    let home = Home::new();
    let output = |lambda: &str| {
        home.command("threshold --channel bec --uncoupled --rho x^5 --format json --lambda")
            .arg(lambda)
            .output()
            .unwrap()
    };
    let spellings = [
        "1/4x+3/4x^3",
        "λ(x) = 0.25x+0.75x^3",
        r"$0.25\,x+0.75\,x^3$",
        "0.25*x+0.75*x.^3",
        "0.25z+0.75z³",
        "{2: 0.25, 4: 0.75}",
        "node 0.4x^2+0.6x^4",
    ];
    for lambda in spellings {
        let result: Value = serde_json::from_slice(&output(lambda).stdout).unwrap();
        assert_near(number(&result, "rate"), 0.466667, 1e-6, lambda);
        assert_near(number(&result, "threshold"), 0.468811, 1.1e-6, lambda);
    }
    let refusal = String::from_utf8(output("[0 0.25 0 0.75]").stderr).unwrap();
    assert!(refusal.contains("either end") && refusal.contains("2:0.25,4:0.75"), "{refusal}");
}

#[test]
fn a_title_that_speaks_of_a_warning_is_none() {
    let home = Home::new();
    for (title, warnings) in
        [("Table 3 warning: draft", 0), ("Draft; warning: old", 0), ("H transposed warning: x", 1)]
    {
        home.write("b.txt", format!("{title}\n2 1 3 1\n1 2 1 2\n"));
        let text = home.output("run --protograph b.txt");
        assert_eq!(text.matches("\nWarning: ").count(), warnings, "{text}");
        assert!(text.contains(&format!("took as a title '{}'.\n", title.replace(';', ","))), "{text}");
    }
}
