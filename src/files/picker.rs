//! Recognises a matrix by its content, and turns it into an ensemble or a code.

use std::{collections::BTreeMap, path::Path, sync::Arc};

use ndarray::Array2;

use super::{
    Fault, Import, alist,
    encoding::{plain_lines, read_text},
    quasi_cyclic::QuasiCyclic,
    table::{Row, Table, check_lengths},
};
use crate::{
    finite::{Code, Sparse},
    model::{Degrees, Error, MAX_DEGREE, MAX_ENTRIES, Protograph, Result, Setting, Value},
};

const MAX_MATRIX_MIB: u64 = 16;
const MAX_CODE_MIB: u64 = 256;

/// What one file holds.
enum Content {
    Base(Base),
    Alist(Code),
}

#[derive(Default)]
struct Base {
    components: Vec<Array2<u32>>,
    /// Counted from 1.
    unsent: Vec<usize>,
    from_shifts: bool,
    first_line: usize,
}

impl Import {
    /// Reads matrices, each given as a path or as the matrix itself. Several are the components of a chain.
    pub fn read(sources: &[impl AsRef<str>]) -> Result<Self> {
        let mut tables = Vec::new();
        for source in sources.iter().map(AsRef::as_ref) {
            let written_out = source.contains(['[', '\n', '\r'])
                || !source.contains(|c: char| c.is_alphabetic() || c == '/');
            tables.push(if written_out && !Path::new(source).is_file() {
                ("matrix", Table::parse(&plain_lines(source)))
            } else {
                (source, Table::parse(&read_text(Path::new(source), MAX_MATRIX_MIB)?))
            });
        }
        Self::join(tables)
    }

    /// Reads a matrix from text alone, never from a file that the text may name.
    pub fn parse(text: &str) -> Result<Self> {
        Self::join(vec![("matrix", Table::parse(&plain_lines(text)))])
    }

    fn join(tables: Vec<(&str, Result<Table, Fault>)>) -> Result<Self> {
        let (mut all, mut origin, count) = (Base::default(), None, tables.len());
        // A single −1 makes shifts of the entries of every component.
        let mut rows = tables.iter().flat_map(|(_, table)| table).flat_map(|table| &table.rows);
        let from_shifts = rows.any(|row| row.numbers.contains(&-1));
        for (name, table) in tables {
            match table
                .and_then(|table| Content::of(&table, from_shifts))
                .map_err(|fault| fault.in_file(name))?
            {
                Content::Alist(code) if count == 1 => return Self::of_degrees(&code),
                Content::Alist(_) => {
                    return Err(Fault::whole("an alist cannot be part of a chain").in_file(name));
                }
                Content::Base(base) => {
                    origin.get_or_insert((name, base.first_line));
                    all.components.extend(base.components);
                    all.unsent.extend(base.unsent);
                    all.from_shifts |= base.from_shifts;
                }
            }
        }
        let (name, line) = origin.ok_or(Error::Invalid("no matrix was given".into()))?;
        let graph =
            Protograph::new(all.components).map_err(|reason| Fault::at(line, reason).in_file(name))?;
        let shape = match graph.memory() {
            0 => format!("a {}x{} base matrix", graph.rows(), graph.columns()),
            memory => {
                format!("a chain of {} components, {}x{} each", memory + 1, graph.rows(), graph.columns())
            }
        };
        let entries =
            if all.from_shifts { "circulant shifts (-1 is no edge, 0 is an edge)" } else { "edge counts" };
        let mut changes = vec![(Setting::Protograph, Value::Matrix(Arc::new(graph)))];
        if !all.unsent.is_empty() {
            changes.push((Setting::PuncturedColumns, Value::Columns(all.unsent)));
        }
        Ok(Self { changes, notes: vec![format!("read {shape}, taking its entries as {entries}")] })
    }

    fn of_degrees(code: &Code) -> Result<Self> {
        let degrees = |setting: Setting, nodes| match edge_distribution(nodes) {
            Ok(degrees) => Ok((setting, Value::Degrees(degrees))),
            Err(reason) => Err(setting.refuse(reason)),
        };
        Ok(Self {
            changes: vec![
                degrees(Setting::Lambda, &code.bits)?,
                degrees(Setting::Rho, &code.checks)?,
                (Setting::HalfLength, Value::Whole(0)),
                (Setting::Width, Value::Whole(1)),
            ],
            notes: vec![format!(
                "read an alist of {} bits; its degree distributions are analysed, not the code",
                code.n()
            )],
        })
    }
}

/// The share of edges at nodes of each degree, where each row lists the neighbours of a node.
fn edge_distribution(nodes: &Sparse) -> Result<Degrees, String> {
    let mut edges_by_degree = BTreeMap::new();
    for neighbours in nodes.rows().filter(|neighbours| !neighbours.is_empty()) {
        *edges_by_degree.entry(neighbours.len() as u32).or_insert(0) += neighbours.len();
    }
    let total = edges_by_degree.values().sum::<usize>() as f64;
    Degrees::new(edges_by_degree.into_iter().map(|(degree, edges)| (degree, edges as f64 / total)))
}

impl Content {
    fn of(table: &Table, from_shifts: bool) -> Result<Self, Fault> {
        let (rows, first) = (&table.rows[..], &table.rows[0]);
        let mut base = Base { first_line: first.line, from_shifts, ..Base::default() };
        let mut body = rows;
        if table.bracketed {
            // No header.
        } else if let Some((shape, sized)) = sized(table) {
            base.unsent = unsent_columns(table.transmitted.as_ref(), shape.1)?;
            if table.sparse {
                base.components.push(from_entries(sized, shape, first.line)?);
                return Ok(Self::Base(base));
            }
            check_lengths(sized, shape.1)?;
            if sized.len() != shape.0 {
                return Err(Fault::at(
                    first.line,
                    format!("{} rows are announced, {} follow", shape.0, sized.len()),
                ));
            }
            body = sized;
        } else if alist::is_alist(rows) {
            return alist::read(rows).map(Self::Alist);
        } else if let Some(file) = QuasiCyclic::read(rows).transpose()? {
            base.unsent =
                (1..).zip(&file.unsent).filter(|&(_, &unsent)| unsent).map(|(column, _)| column).collect();
            (body, base.from_shifts) = (file.shifts, true);
        }
        base.first_line = body[0].line;
        if body.iter().all(|row| row.numbers.len() == 1) && !table.bracketed {
            return Err(Fault::at(
                body[0].line,
                "each row has a single entry; put spaces or commas between entries",
            ));
        }
        let mut start = 0;
        for end in table.breaks.iter().copied().filter(|&end| end < body.len()).chain([body.len()]) {
            base.components.push(from_rows(&body[start..end], base.from_shifts)?);
            start = end;
        }
        Ok(Self::Base(base))
    }
}

/// The shape and the remaining rows, if the first row gives the numbers of rows and columns.
fn sized(table: &Table) -> Option<((usize, usize), &[Row])> {
    let (header, body) = table.rows.split_first()?;
    let [rows @ (1..), columns @ (1..)] = header.numbers[..] else { return None };
    let shape = (rows as usize, columns as usize);
    let fits = columns != 2 && body.first().is_some_and(|row| row.numbers.len() == shape.1);
    (table.sparse || table.transmitted.is_some() || fits).then_some((shape, body))
}

fn unsent_columns(transmitted: Option<&Row>, columns: usize) -> Result<Vec<usize>, Fault> {
    let Some(Row { line, numbers }) = transmitted else { return Ok(Vec::new()) };
    if columns > MAX_ENTRIES || numbers.iter().any(|&column| !(1..=columns).contains(&(column as usize))) {
        return Err(Fault::at(*line, format!("transmitted_bits must be columns from 1 to {columns}")));
    }
    let mut sent = vec![false; columns + 1];
    numbers.iter().for_each(|&column| sent[column as usize] = true);
    Ok((1..=columns).filter(|&column| !sent[column]).collect())
}

fn edge_count(entry: i32, from_shifts: bool, line: usize) -> Result<u32, Fault> {
    match entry {
        -1.. if from_shifts => Ok(u32::from(entry >= 0)),
        0.. if entry as u32 <= MAX_DEGREE => Ok(entry as u32),
        _ => Err(Fault::at(line, format!("{entry} is not an edge count from 0 to {MAX_DEGREE}, nor -1"))),
    }
}

fn from_rows(rows: &[Row], from_shifts: bool) -> Result<Array2<u32>, Fault> {
    let columns = rows[0].numbers.len();
    check_lengths(rows, columns)?;
    let counts =
        rows.iter().flat_map(|row| row.numbers.iter().map(|&entry| edge_count(entry, from_shifts, row.line)));
    Array2::from_shape_vec((rows.len(), columns), counts.collect::<Result<_, _>>()?).map_err(Fault::whole)
}

fn from_entries(entries: &[Row], shape: (usize, usize), header_line: usize) -> Result<Array2<u32>, Fault> {
    if shape.0 * shape.1 > MAX_ENTRIES {
        return Err(Fault::at(header_line, format!("more than {MAX_ENTRIES} entries")));
    }
    let mut matrix = Array2::zeros(shape);
    for Row { line, numbers } in entries {
        let fault =
            || Fault::at(*line, format!("expected row, column and count within {}x{}", shape.0, shape.1));
        let [row @ (1..), column @ (1..), count] = numbers[..] else { return Err(fault()) };
        *matrix.get_mut((row as usize - 1, column as usize - 1)).ok_or_else(fault)? =
            edge_count(count, false, *line)?;
    }
    Ok(matrix)
}

impl Code {
    /// Reads an alist, a quasi-cyclic file, or a parity-check matrix of 0s and 1s.
    #[allow(dead_code, reason = "its successor is in use")]
    fn pick(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        parse_code(&read_text(path, MAX_CODE_MIB)?).map_err(|fault| fault.in_file(path))
    }
}

fn parse_code(text: &str) -> Result<Code, Fault> {
    let table = Table::parse(text)?;
    let rows = &table.rows;
    let not_binary = rows.iter().find(|row| row.numbers.iter().any(|entry| !(0..=1).contains(entry)));
    let Some(not_binary) = not_binary else {
        let matrix = from_rows(rows, false)?;
        let mut checks = Sparse::new(matrix.ncols());
        for row in matrix.rows() {
            checks.push_row((0..).zip(row).filter(|&(_, &entry)| entry == 1).map(|(bit, _)| bit));
        }
        return Ok(Code::new(checks));
    };
    match QuasiCyclic::read(rows) {
        Some(file) if !table.bracketed => file?.lift(),
        _ if !table.bracketed && rows[0].numbers.len() == 2 && sized(&table).is_none() => alist::read(rows),
        _ => Err(Fault::at(
            not_binary.line,
            "not an alist, a quasi-cyclic file or a binary matrix; lift a base matrix with --protograph and -M",
        )),
    }
}
