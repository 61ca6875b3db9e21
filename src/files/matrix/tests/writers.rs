//! Writes a matrix in each form. None of this uses the readers' code.

/// Edge counts, or shifts with −1 for no edge.
#[derive(Clone, Debug, PartialEq)]
pub struct Sample {
    pub rows: Vec<Vec<i32>>,
    pub has_shifts: bool,
}

pub struct Writer {
    pub name: &'static str,
    /// `None` if the form cannot hold the sample.
    pub write: fn(&Sample) -> Option<String>,
}

#[rustfmt::skip]
pub const WRITERS: &[Writer] = &[
    Writer { name: "rows", write: |s| Some(s.joined(" ", "\n")) },
    Writer { name: "titled rows", write: |s| Some(format!("The base matrix\n{}\n", s.joined("  ", " % a row\n"))) },
    Writer { name: "dashes", write: |s| s.has_shifts.then(|| s.joined(" ", "\n").replace("-1", "\u{2013}")) },
    Writer { name: "CSV", write: |s| Some(s.joined(",", "\n")) },
    Writer { name: "TSV", write: |s| Some(s.joined("\t", "\n")) },
    Writer { name: "labelled CSV", write: |s| Some(s.labelled("v", "c")) },
    Writer { name: "pandas", write: |s| Some(s.labelled("", "")) },
    Writer { name: "Markdown", write: |s| Some(format!("| {} |", s.joined(" | ", " |\n| "))) },
    Writer { name: "MATLAB", write: |s| Some(format!("B = [{}];", s.joined(" ", "; "))) },
    Writer { name: "MATLAB script", write: |s| Some(format!("clear\nB = [\n{}\n];\ndisp(B)", s.joined(", ", "\n"))) },
    Writer { name: "NumPy", write: |s| Some(format!("B = np.array([[{}]])", s.joined(", ", "],\n ["))) },
    Writer { name: "JSON", write: |s| Some(format!("{{\"name\": \"a\", \"B\": [[{}]]}}", s.joined(",", "],["))) },
    Writer { name: "C", write: |s| Some(format!("int B[{}][{}] = {{\n{{{}}}\n}};", s.height(), s.width(), s.joined(", ", "},\n{"))) },
    Writer { name: "bmatrix", write: |s| Some(format!("B = \\begin{{bmatrix}} {} \\end{{bmatrix}}", s.joined(" & ", " \\\\ "))) },
    Writer { name: "array", write: |s| Some(format!("\\left[\\begin{{array}}{{cc}}\n{}\n\\end{{array}}\\right]", s.joined(" & ", " \\\\\n"))) },
    Writer { name: "sized", write: |s| Some(format!("{} {}\n{}", s.height(), s.width(), s.joined(" ", "\n"))) },
    Writer { name: "columns first", write: |s| Some(format!("{} {}\n{}", s.width(), s.height(), s.joined(" ", "\n"))) },
    Writer { name: "sparse", write: |s| (!s.has_shifts).then(|| format!("{} {}\nsparse\n{}", s.height(), s.width(), s.listed(1))) },
    Writer { name: "quasi-cyclic", write: |s| s.has_shifts.then(|| format!("{} {} 64\n{}", s.width(), s.height(), s.joined(" ", "\n"))) },
    Writer { name: "MatrixMarket", write: Sample::market },
    Writer { name: "MatrixMarket array", write: Sample::market_array },
    Writer { name: "3GPP", write: Sample::standard_table },
    Writer { name: "alist", write: Sample::alist },
    Writer { name: "rows-first alist", write: |s| s.transposed().alist() },
];

fn line(numbers: impl IntoIterator<Item = impl ToString>, between: &str) -> String {
    numbers.into_iter().map(|number| number.to_string()).collect::<Vec<_>>().join(between)
}

impl Sample {
    fn height(&self) -> usize {
        self.rows.len()
    }

    fn width(&self) -> usize {
        self.rows[0].len()
    }

    fn transposed(&self) -> Self {
        let column = |column| self.rows.iter().map(|row| row[column]).collect();
        Self { rows: (0..self.width()).map(column).collect(), ..*self }
    }

    fn joined(&self, between_entries: &str, between_rows: &str) -> String {
        line(self.rows.iter().map(|row| line(row, between_entries)), between_rows)
    }

    fn labelled(&self, column_stem: &str, row_stem: &str) -> String {
        let header = line((0..self.width()).map(|column| format!("{column_stem}{column}")), ",");
        let rows =
            self.rows.iter().enumerate().map(|(index, row)| format!("{row_stem}{index},{}", line(row, ",")));
        format!(",{header}\n{}", line(rows, "\n"))
    }

    /// The row, the column and the value of each entry that has an edge.
    fn edges(&self) -> Vec<(usize, usize, i32)> {
        let places = (0..self.height()).flat_map(|row| (0..self.width()).map(move |column| (row, column)));
        let entries = places.map(|(row, column)| (row, column, self.rows[row][column]));
        entries.filter(|&(_, _, value)| value >= i32::from(!self.has_shifts)).collect()
    }

    fn listed(&self, first: usize) -> String {
        line(
            self.edges()
                .iter()
                .map(|(row, column, value)| format!("{} {} {value}", row + first, column + first)),
            "\n",
        )
    }

    fn market(&self) -> Option<String> {
        let size = format!("{} {} {}", self.height(), self.width(), self.edges().len());
        let text = format!("%%MatrixMarket matrix coordinate integer general\n{size}\n{}", self.listed(1));
        (!self.has_shifts).then_some(text)
    }

    fn market_array(&self) -> Option<String> {
        let entries = self.transposed().joined("\n", "\n");
        Some(format!(
            "%%MatrixMarket matrix array integer general\n{} {}\n{entries}",
            self.height(),
            self.width()
        ))
    }

    fn standard_table(&self) -> Option<String> {
        let (mut text, mut last_row) = ("Row index;Column index;Set index\n;;0".to_owned(), None);
        for (row, column, shift) in self.edges() {
            let label = if last_row.replace(row) == Some(row) { String::new() } else { row.to_string() };
            text += &format!("\n{label};{column};{shift}");
        }
        self.has_shifts.then_some(text)
    }

    fn alist(&self) -> Option<String> {
        let ones = |row: &Vec<i32>| (1..=row.len()).filter(|place| row[place - 1] == 1).collect();
        let halves: [Vec<Vec<usize>>; 2] =
            [&self.transposed(), self].map(|half| half.rows.iter().map(ones).collect());
        let mut lines = vec![line([self.width(), self.height()], " ")];
        lines.push(line(halves.iter().filter_map(|half| half.iter().map(Vec::len).max()), " "));
        lines.extend(halves.iter().map(|half| line(half.iter().map(Vec::len), " ")));
        lines.extend(halves.iter().flatten().map(|list| line(list, " ")));
        let is_binary = !self.has_shifts && self.rows.iter().flatten().all(|&entry| entry < 2);
        is_binary.then(|| lines.join("\n"))
    }
}
