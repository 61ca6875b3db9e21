//! Matrices from the source of a paper.

use super::*;

#[test]
fn every_environment() {
    assert_all_read_as(
        THE_2X4,
        &[
            "B = \\begin{bmatrix} 2 & 1 & 3 & 1 \\\\\n 1 & 2 &\n 1 & 2 \\end{bmatrix}",
            r"2 & 1 & 3 & 1 \\ 1 & 2 & 1 & 2",
            r"\begin{bmatrix} 2&1&3&1 \\ 1&2&1&2 \end{bmatrix}_{2 \times 4}.\label{a}",
            r"\left[\begin{array}{cc|cc} 2 & 1 & 3 & 1 \\ \hline 1 & 2 & 1 & 2 \\ \end{array}\right]",
            r"\left(\begin{array}{*{4}{c}} \mathbf{2} & 1 & {3} & 1 \\[2pt] 1 & \textcolor{red}{2} & 1 & 2 \end{array}\right),",
            r"With $Z = 27$ we use $\mathbf{B}_{\text{a}} = \begin{psmallmatrix*}[r] 2&1&3&1 \\ 1&2&1&2 \end{psmallmatrix*}$.",
            "\\begin{equation}\\label{eq:1}\n{\\bf B} \\triangleq\n\\begin{bmatrix}\\begin{array}{cccc}\n2&1&3&1\\\\ % 9\n1&2&1&2\n\\end{array}\\end{bmatrix}.\n\\end{equation}",
            "\\begin{table}[h]\\centering\n\\begin{tabular}{l|rrrr}\\toprule\n & $v_1$ & $v_2$ & $v_3$ & $v_4$ \\\\ \\midrule\n$c_1$ & 2 & 1 & 3 & 1 \\\\\n$c_2$ & 1 & 2 & 1 & 2\n\\end{tabular}\n\\caption{Rate 1/2}\\end{table}",
        ],
    );
    assert_all_read_as("[0 1 1; 1 0 1]", &[r"\begin{matrix} - & 5 & 0 \\ 7 & \text{--} & 0 \end{matrix}"]);
    assert_all_read_as(
        "[2 1] [1 2]",
        &[
            r"\[ B_0 = \begin{bmatrix} 2 & 1 \end{bmatrix}, \quad B_{1} = \begin{bmatrix} 1 & 2 \end{bmatrix} \]",
            r"\begin{align} \mathbf{B}^{(0)} &= \begin{bmatrix} 2 & 1 \end{bmatrix} \\ \mathbf{B}^{(1)} &= [1\ 2] \end{align}",
        ],
    );
}

#[test]
fn a_formula_or_a_blank_is_refused() {
    let row = r"\begin{bmatrix} 1 & 1 \end{bmatrix}";
    assert_all_refused(&[
        (&format!("B = 2{row}"), "is a formula"),
        (&format!("B = 2\n{row}"), "is a formula"),
        (&format!(r"I \otimes {row}"), "is a formula"),
        (&format!(r"B = \frac{{1}}{{2}} {row}"), "is a formula"),
        (&format!(r"B = {row} \otimes I"), "follows the matrix"),
        (&format!("B = {row}\n\\otimes I"), "line 2:"),
        (&format!(r"B = {row}^\top"), "a transpose is not applied"),
        (&format!(r"\mathbf{{H}}^{{\mathsf{{T}}}} = {row}"), "is a transpose"),
        (&format!("B = {row}{row}"), "a product"),
        (&format!(r"\begin{{bmatrix}} {row} & {row} \end{{bmatrix}}"), "side by side"),
        (r"\begin{bmatrix} 1 & & 1 \\ 1 & 1 & \end{bmatrix}", "is empty"),
        (r"\begin{bmatrix} & 1 \\ & 1 \end{bmatrix}", "a cell is empty"),
        (r"\begin{bmatrix} I & P \\ 1 & 1 \end{bmatrix}", "'I' is not a whole number"),
        (r"\begin{bmatrix} 1 & \cdots & 1 \end{bmatrix}", "left out"),
        (r"\begin{bmatrix} 1 & 2\ 1 & 2 \end{bmatrix}", "two entries in one cell"),
        (r"\begin{bmatrix} 1 & 2 1 & 2 \end{bmatrix}", "two entries in one cell"),
        (r"\begin{bmatrix} 1 & 0,5 \end{bmatrix}", "a cell holds a ','"),
        ("\n\\begin{bmatrix} 1 & 1", "line 2: the environment 'bmatrix' is never closed"),
    ]);
}
