//! Matrices in the source of a program.

use super::*;

#[test]
fn matlab() {
    assert_all_read_as(
        THE_2X4,
        &[
            "B = [2 1 3 1; 1 2 1 2;];",
            "% mine\nB = [2, 1, ... the rest\n 3 1\n1 2 1 2]; % done",
            "%{\nB = [9 9];\n%}\nclear; clc;\nZ = 27;\npun = [];\nB = ...\n [2 1 3 1; ...\n ... % second\n 1 2 1 2];\n[m, n] = size(B);\ndisp(B)",
            "function B = base()\n  B = sparse(double([2 1 3 1\n 1 2 1 2]));\nend",
            ">> B = [[2 1 3 1]; [1 2 1 2]]",
            "[2 1 3 1]\n[1 2 1 2]",
            "[2 1 3 1], [1 2 1 2]",
            "The base matrix of [3] is [2 1 3 1; 1 2 1 2].",
            "Base matrix (Z=27):\n[2 1 3 1; 1 2 1 2] (rate 1/2)\nTable 1: B, as printed",
            "B = (2 1 3 1; 1 2 1 2)",
            "e = linspace(0, 1); %=====\nB = [2 1 3 1; 1 2 1 2];\nspy(B); save('b.mat', 'B'); k = rank(B);\nprint(B.T)",
            "**Mine**\n[2 1 3 1; ...\n ...\n 1 2 1 2]",
            "matrix(ZZ, [[2, 1, 3, 1], [1, 2, 1, 2]])",
            "vector<vector<int>> b{{2, 1, 3, 1}, {1, 2, 1, 2}};",
            "The matrix from [3]:\n[2 1 3 1; 1 2 1 2]",
            "B = ... and not [9 9]\n[2 1 3 1; 1 2 1 2]",
            "B = Int[2 1 3 1; 1 2 1 2]",
            "\"[2 1 3 1; 1 2 1 2]\"",
        ],
    );
    assert_noted(
        "clc\nB = [3 3];",
        "from MATLAB brackets named 'B', taking its entries as edge counts; took as a title 'clc'",
    );
    assert_all_read_as("[0 1 1; 1 0 1]", &["[- 5 0; 7 - 0]", "[[-, 5, 0], [7, -, 0]]"]);
}

#[test]
fn python_json_and_their_kin() {
    assert_all_read_as(
        THE_2X4,
        &[
            "import numpy as np\nB = np.array([[2, 1, 3, 1],\n  [1, 2, 1, 2]], dtype=np.int32)\nprint(B.shape)",
            "\"\"\"[9 9]\"\"\"\ndef base():\n    return np.array(\n [\n  [2, 1, 3, 1],\n  [1, 2, 1, 2],\n ],\n).astype(int)",
            "[[2. 1. 3.\n  1.]\n [1. 2. 1. 2.]]",
            "self.b = ((2, 1, 3, 1), (1, 2, 1, 2))",
            "np.array([(2, 1, 3, 1), (1, 2, 1, 2)], int)",
            "{\"name\": \"from [3], file://a\", \"rows\": 2, \"B\": [[2,1,3,1],[1,2,1,2]], \"rate\": 0.5}",
            "{\n \"code\": {\n  \"B\": [\n [\n 2,\n 1,\n 3,\n 1\n ],\n [1, 2, 1, 2]]\n }\n}",
            "name: mine\nB:\n  - [2, 1, 3, 1]\n  - [1, 2, 1, 2]",
            "- [2, 1, 3, 1]\n- [1, 2, 1, 2]",
            "let b: [[u8; 4]; 2] = [[2, 1, 3, 1], [1, 2, 1, 2]];",
            "let b = vec![vec![2, 1, 3, 1], vec![1, 2, 1, 2]];",
        ],
    );
    assert_noted("[[2 1] [1 2]]", "warning: the inner brackets were taken as rows");
}

#[test]
fn c_and_its_kin() {
    assert_all_read_as(
        THE_2X4,
        &[
            "{{2, 1, 3, 1}, {1, 2, 1, 2}}",
            "#ifndef B_H\n#define ROWS 2\n/* {9, 9} */\nstatic const int8_t b [ROWS][COLS] =\n{\n {2, 1, 3, 1}, // 1\n {1, 2, 1, 2}, /* 2 */\n};\n#endif",
            "int B[2][4] = {2, 1, 3, 1, 1, 2, 1, 2};",
            "int B[][4] = {\n2, 1, 3, 1,\n1, 2, 1, 2\n};",
            "int B[2 * 4] = {2, 1, 3, 1, 1, 2, 1, 2};",
            "int main() {\n int B[2][4]{{2, 1, 3, 1}, {1, 2, 1, 2}};\n return 0;\n}",
            "namespace codes {\nstd::array<std::array<int, 4>, 2> B = {{{2, 1, 3, 1}, {1, 2, 1, 2}}};\n}",
            "int[][] b = new int[][] {{2, 1, 3, 1}, {1, 2, 1, 2}};",
            "b = {{2, 1, 3, 1}, {1, 2, 1, 2}} (* mine *) // MatrixForm",
        ],
    );
    assert_noted("int B[8] = {2, 1, 3, 1, 1, 2, 1, 2};", "warning: the array is flat");
}

#[test]
fn chains() {
    assert_all_read_as(
        "[2 1] [1 2]",
        &[
            "[2 1] [1 2]",
            "[2 1]; [1 2]",
            "B0 = [2 1];\nB1 = [1 2];",
            "B1 = [1 2], B0 = [2 1]",
            "B_1 = [2 1] and B_2 = [1 2]",
            "B₀ = [2 1]\nB₁ = [1 2]",
            "B{1} = [2 1]; B{2} = [1 2];",
            "B(:, :, 1) = [2 1]; B(:, :, 2) = [1 2];",
            "Component 0:\n[2 1]\nComponent 1:\n[1 2]",
            "B = {[2 1], [1 2]};",
            "[[[2, 1]], [[1, 2]]]",
            "[np.array([[2, 1]]), np.array([[1, 2]])]",
            "int B[2][1][2] = {{{2, 1}}, {{1, 2}}};",
            "{\"B0\": [[2, 1]], \"B1\": [[1, 2]]}",
        ],
    );
    assert_all_read_as("[1 1] [1 1] [1 1]", &["B0 = B1 = B2 = [1 1]"]);
    assert_all_read_as("[1 1] [2 2] [1 1]", &["B0 = B2 = [1 1]; B1 = [2 2]"]);
    assert_all_read_as("[1 0; 1 1] [0 1; 1 1]", &["[1 0; 1 1]\n[0 1; 1 1]", "[[[1 0; 1 1]],[[0 1; 1 1]]]"]);
}

#[test]
fn nothing_is_computed() {
    let formulas = [
        "B = 2*[1 1; 1 1];",
        "B = 2[1 1]",
        "2 [1 1]",
        "2 x [1 1]",
        "B = -[1 1]",
        "B = 2 *\n[1 1]",
        "B = [1 1]*2",
        "B = [1 1] + [1 1]",
        "B = [1 1] ...\n + 1",
        "B = [1 1]\n* 2",
        "B = [1 1] mod 2",
        "np.array([[3, 1]]) % 2",
        "B = kron([1 1], A)",
        "B = kron(eye(2), [1 1])",
        "repmat([1 1], 1, 2)",
        "np.array([1, 1, 1, 1]).reshape(2, 2)",
        "np.array([[1, 1]], order='F')",
        "Transpose[{{1, 1}, {2, 1}}]",
        "B += [1 1]",
        "2[1 1]\n[1 1]",
        "B = [[3, 1]]\nB %= 2",
        "B = [[4, 2]]\nB //= 2",
        "B = [[1, 1]]\nB.shape = (2, 1)",
        "B = [[1, 1]]\nfor row in B:\n  row.append(1)",
        "[1 1];\nH = ans';",
        "BG1 = [1 1]; BG2 = [1 2];",
        "2*B = [2 2]",
        "2B = [2 2]",
        "B + I = [2 2]",
        "c1,1,2,0\nB = [1 1]",
        "B = [1 1+1]",
        "B = [1 + 1 2]",
        "B = [1:3]",
        "B = [eye(2) ones(2)]",
        "B = [1 1];\nB(1,2) = 3;",
        "B = [1 1]; H = B';",
        "B = [1 1]\nB = B * 2",
        "B = [[1, 1]]\nB.append(r)",
        "[[1, 1]] * 2",
        "[[1, 1] for _ in range(2)]",
        "B = [1 1](1)",
        "{{1, 1}, {2, 1}} // Transpose",
    ];
    assert_all_refused(&formulas.map(|text| (text, ", line ")));
    assert_all_refused(&[
        ("B = 2*[1 1]", "'2*[1 1]' is a formula"),
        ("[1 1 1; 2 1 1]';", "line 1: a transpose is not applied; take the mark away, and give --transpose"),
        ("np.array([[1, 1]]).T", "a transpose is not applied"),
        ("H^T = [1 1; 2 1]", "'H^T' is a transpose"),
        ("matrix(GF(2), [[2, 1]])", "would change the entry 2"),
        ("gf([1 1], 2)", "'2' is not a type"),
        ("logical([2 1])", "'logical' would change the entry 2"),
        ("np.array([[-1, 0]], dtype=np.uint8)", "would change the entry -1"),
        ("[3 - 1 2; 4 - 2 1]", "may subtract"),
    ]);
}

#[test]
fn a_second_matrix_is_never_dropped_or_chained() {
    assert_all_refused(&[
        ("B = [3 3];\npunct = [0 1];", "line 2: 'punct' is a second matrix, beside 'B' on line 1"),
        ("B0 = [3 3];\npun = [3];", "line 2: 'pun' is a second matrix, beside 'B0'"),
        ("B = [3 3];\npun = 1;", "line 2: 'pun = 1' is not applied"),
        ("B = [3 3];\nB = [4 4];", "line 2: 'B' is a second matrix"),
        ("A = B = [1 1]", "'B' is a second matrix"),
        ("r1 = [1 1]; r2 = [1 1]", "'r2' is a second matrix"),
        ("One\n[3 3]\nAnother\n[4 4]", "line 4: this is a second matrix"),
        ("B0 = [1 1]; B2 = [1 1]", "component 2 follows a gap"),
        ("B0 = [1 1]; B0 = [1 1]", "component 0 is given twice"),
        ("B0 = ones(1,2); B1 = [1 1]", "'B0 = ones(1,2)' may be a second matrix"),
        ("B0 = [1 1]; B1 = B0", "'B1 = B0' works on the matrix"),
        ("B0 = [1 1]; B1 = 0", "may be a second matrix"),
        ("B0 = [1 1]; B1 = 2[1 1]", "line 1: 'B1 = 2[1 1]'"),
        ("B(1,:) = [1 1]; B(2,:) = [1 2]", "is only a part of a matrix"),
        ("{\"v\": [3, 1], \"source\": \"file://a\", \"at\": [0, 2]}", "'at' is a second matrix"),
        ("[1 1] [1 1 1]", "line 1: B1 is 1x3, but B0 is 1x2"),
    ]);
}

#[test]
fn brackets_must_make_one_shape() {
    assert_all_refused(&[
        ("B = [[2 1; 1 2] [3 1; 1 2]];", "side by side"),
        ("[[2 1; 1 2], [3 1; 1 2]]", "side by side"),
        ("[[2 1\n1 2] [3 1\n1 2]]", "side by side"),
        ("[[2 1] [3 1]; [1 2] [1 2]]", "side by side"),
        ("[[2 1], [3 1]\n[1 2], [1 2]]", "side by side"),
        ("[[1, 2], [[1, 2]]]", "not all equally deep"),
        ("[1 [2 3]]", "'[2 3]]' is not understood"),
        ("[1 2; 3]", "row 2 has 1 entries, not 2"),
        ("[1,,2]", "cell 2 is empty"),
        ("[[1, 2], []]", "is empty"),
        ("\n[1 2; 3 4", "line 2: a '[' is never closed"),
        ("[1 2; 3 4]]", "a ']' closes nothing"),
        ("[1 2}", "does not close the '['"),
        ("[[1 0 ... 0 1]\n [1 1 ... 1 1]]", "left out"),
        ("[[1 0]\n ...\n [1 1]]", "line 2: '...' stands for rows that are left out"),
        ("[1 0;\n ...\n 1 1]", "line 2: '...' stands for rows that are left out"),
        ("int B[2][4] = {{2, 1, 3}, {1, 2, 1}};", "other sizes than those of its entries, 2x3"),
        ("int B[M][N] = {2, 1, 3, 1};", "give its sizes as numbers"),
        ("int B[2][2] = {\n{1, 1},\n#if 0\n{2, 2},\n#endif\n};", "line 3:"),
        (&"[".repeat(100_000), "nested too deeply"),
    ]);
}

#[test]
fn several_shifts_in_a_cell_are_not_taken_for_a_chain() {
    let (double, form) =
        ("[[[0,3],[1,5],[2,9],[4,6]],\n [[1,8],[0,7],[3,4],[2,10]]]", "a list of shifts in each cell");
    assert_all_refused(&[
        (double, form),
        ("[[[0,3],[1],[2]], [[1],[0,7],[3]]]", form),
        ("[[[0,3],[1,5],[2,9]]]", form),
    ]);
    assert!(
        reading(double, &Choices { lifting: Some(11), ..Choices::default() }).unwrap_err().contains(form)
    );

    assert_all_refused(&[("[[[0,3],[1,2],[1,2,4]], [[2,5],[4,7],[1]]]", form)]);
    let lifted = Choices { lifting: Some(11), ..Choices::default() };
    let (_, notes) = analysed("[[[0,3,4],[1,2,6]], [[2,5,1],[4,7,3]]]", &lifted).unwrap();
    assert!(notes[1].contains("taken as a chain, and not as several shifts"), "{notes:?}");

    let transposed = Choices { transpose: Some(true), ..Choices::default() };
    assert_eq!(analysed("[[[2], [1]], [[1], [2]]]", &transposed).unwrap().0, "[2 1] [1 2]");
}

#[test]
fn prose_in_a_string_is_no_name_and_lists_of_indices_are_refused_as_such() {
    let about = r#""about": "By column, under 'starts' (key `colptr`); see: below""#;
    assert_noted(&format!(r#"{{{about}, "B": [[3, 3]]}}"#), "named 'B', taking");
    let sparse = format!(r#"{{{about}, "nzval": [1, 3], "rowval": [0, 0], "colptr": [0, 1, 2]}}"#);
    let cause = "beside 'nzval' on line 1. A sparse matrix as lists of indices is a form that is not read";
    assert_all_refused(&[(&sparse, cause)]);
}
