//! Random matrices in every form: as written, as saved by other systems, and damaged.

use proptest::{
    collection::vec,
    prelude::*,
    sample::{Index, select},
};

use super::{
    reading,
    writers::{Sample, WRITERS},
};
use crate::{
    files::{Choices, Reading, Source},
    tests::support::{file_with, seeded},
};

/// Wider than high, with an edge in every row and every column.
fn samples() -> impl Strategy<Value = Sample> {
    let entries = prop_oneof![Just(0..2), Just(0..4), Just(-1..40)];
    (2..5_usize, 2..5_usize, entries).prop_flat_map(|(height, extra, entries)| {
        let has_shifts = entries.start < 0;
        vec(vec(entries, height + extra), height).prop_map(move |mut rows: Vec<Vec<i32>>| {
            // A diagonal gives the rows full rank.
            for (row, column) in
                (0..height).flat_map(|row| (0..height + extra).map(move |column| (row, column)))
            {
                if column % height == row {
                    rows[row][column] = rows[row][column].max(1);
                } else if column < row {
                    rows[row][column] = -i32::from(has_shifts);
                }
            }
            Sample { rows, has_shifts }
        })
    })
}

/// The components of a chain come one below the other.
fn as_sample(reading: &Reading) -> Sample {
    let (mut rows, has_shifts) = (Vec::new(), reading.has_shifts());
    for matrix in &reading.components {
        let top = rows.len();
        rows.resize(top + matrix.rows, vec![-i32::from(has_shifts); matrix.columns]);
        for entry in &matrix.entries {
            rows[top + entry.row as usize][entry.column as usize] = entry.value as i32;
        }
    }
    Sample { rows, has_shifts }
}

/// A text in the ways in which it may be saved.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let windows = text.replace('\n', "\r\n");
    let mut texts = vec![
        format!("\u{feff}{windows}\r\n\r\n\x1a"),
        text.replace('\n', "\r"),
        text.replace('\n', " \r\r\n"),
        text.replace('\n', "\u{2028}"),
        text.replace(' ', "\u{a0}").replace("-1", "\u{2212}1"),
        text.replace(' ', "\t"),
        text.replace(' ', "  ").replace(',', " , "),
    ];
    if !text.contains([' ', '[']) {
        texts.extend([";", "\t", "\",\""].map(|separator| text.replace(',', separator)));
        texts
            .last_mut()
            .into_iter()
            .for_each(|quoted| *quoted = format!("\"{}\"", quoted.replace('\n', "\"\n\"")));
    }
    let mut savings: Vec<_> = texts.into_iter().map(String::into_bytes).collect();
    savings.push(encoding_rs::WINDOWS_1252.encode(&format!("{windows}\r\n% é")).0.into());
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        savings.extend([utf16(text, order), utf16(&format!("\u{feff}{windows}"), order)]);
    }
    savings
}

#[rustfmt::skip]
const DAMAGE: &[&str] = &[
    "", "", "", "0", "1", "2", "7", " 1", "-", " ", "\t", "\n", ",", ";", "[", "]", "{", "}", "(", ")", "&", "\\\\",
    "x", "O", "'", "*", "2*", "+", "/", ":", ".", "=", "%", "#", "\"", "|", "\n1 1\n", " [1 1]", "\nA = [1 1];\n",
];

/// The numbers that `text` shows, by a plain scan that knows no form.
fn numerals(text: &str) -> Vec<i32> {
    let lines = text.lines().map(|line| line.split(['%', '#']).next().unwrap().split("//").next().unwrap());
    let text = lines.collect::<Vec<_>>().join("\n").replace('\u{2013}', "-");
    // In LaTeX, braces do not show, and nor does the list of an array's columns.
    let text = match text.split_once("begin{array}") {
        Some((_, rest)) => rest.split_once('}').map_or(rest, |(_, cells)| cells).replace(['{', '}'], ""),
        None => {
            text.split_once("begin{bmatrix}").map_or(text.clone(), |(_, cells)| cells.replace(['{', '}'], ""))
        }
    };
    let text = text.rsplit('=').next().unwrap();
    let number = |word: &str| match word {
        "-" | "--" | "---" => Some(-1),
        _ => word.parse::<f64>().ok().map(|number| number as i32),
    };
    text.split(|c: char| !c.is_alphanumeric() && !"-.".contains(c)).filter_map(number).collect()
}

/// Whether the `text`, without what the `note` quotes, shows the numbers of the matrix and no others.
fn spells(text: &str, reading: &Reading, note: &str) -> bool {
    let titles = reading.remarks.titles.iter().map(|(_, title)| title.as_str());
    let quoted = note.split(" '").skip(1).filter_map(|rest| rest.rsplit_once('\'').map(|(quoted, _)| quoted));
    let text = titles
        .chain(quoted)
        .fold(text.replace('\t', " "), |text, quoted| text.replacen(&quoted.replace('\t', " "), " ", 1));
    let (shown, sample) = (numerals(&text), as_sample(reading));

    let [height, width] = [sample.rows.len(), sample.rows[0].len()].map(|size| size as i32);
    let is_quasi_cyclic = reading.lifting.is_some_and(|size| {
        let sent = (1..=width).map(|column| i32::from(!reading.unsent.contains(&(column as usize))));
        let entries = [sample.rows.concat(), sent.collect()].concat();
        let has_header = [[width, height], [height, width]].iter().any(|shape| shown.starts_with(shape));
        has_header
            && shown[2] == size as i32
            && entries.starts_with(&shown[3..])
            && shown.len() >= 3 + sample.rows.concat().len()
    });
    let is_list = [2, 3].into_iter().any(|header| {
        let mut rows = vec![vec![0; width as usize]; height as usize];
        let mut add = |entry: &[i32]| {
            let &[row @ (1..), column @ (1..), value] = entry else { return None };
            *rows.get_mut(row as usize - 1)?.get_mut(column as usize - 1)? += value;
            Some(())
        };
        let is_whole =
            shown.get(header..).is_some_and(|list| list.chunks(3).all(|entry| add(entry).is_some()));
        is_whole && shown.starts_with(&[height, width]) && rows == sample.rows
    });
    let is_labelled = note.contains("is a header; the first column") && {
        let rows = shown[width as usize..].chunks(width as usize + 1);
        rows.map(|row| &row[1..]).eq(&sample.rows)
    };
    // The 3GPP table may number its one set from 0, from 1, or not at all.
    let is_written =
        |text: String| [";;0", ";;1", ""].iter().any(|sets| numerals(&text.replace(";;0", sets)) == shown);
    is_quasi_cyclic
        || is_list
        || is_labelled
        || WRITERS.iter().filter_map(|writer| (writer.write)(&sample)).any(is_written)
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn every_form_reads_back(sample in samples()) {
        for writer in WRITERS {
            let Some(text) = (writer.write)(&sample) else { continue };
            let read = reading(&text, &Choices::default());
            prop_assert_eq!(read.as_ref().map(as_sample), Ok(sample.clone()), "{}:\n{}", writer.name, text);
        }
    }

    #[test]
    fn damage_gives_the_same_matrix_or_what_the_text_now_spells_or_a_refusal(
        sample in samples(),
        damages in vec(vec((any::<Index>(), 0..3_usize, select(DAMAGE)), 1..3), 20),
    ) {
        for (writer, edits) in WRITERS.iter().flat_map(|writer| damages.iter().map(move |edits| (writer, edits))) {
            let Some(text) = (writer.write)(&sample) else { continue };
            let mut characters: Vec<_> = text.chars().collect();
            for (at, length, piece) in edits {
                let at = at.index(characters.len() + 1);
                characters.splice(at..characters.len().min(at + length), piece.chars());
            }
            let damaged: String = characters.into_iter().collect();
            let Ok(read) = reading(&damaged, &Choices::default()) else { continue };
            let Ok(import) = read.ensemble() else { continue };
            let is_true = as_sample(&read) == sample || spells(&damaged, &read, &import.notes[0].text);
            prop_assert!(is_true, "{damaged:?} gave {:?}: {:?}", as_sample(&read), import.notes);
        }
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn every_form_reads_alike_in_other_encodings_separators_and_line_ends(sample in samples()) {
        let path = file_with("");
        for writer in WRITERS {
            for bytes in (writer.write)(&sample).iter().flat_map(|text| savings(text)) {
                std::fs::write(&path, &bytes).unwrap();
                let read = Source::of_file(&path, 1).and_then(|source| Reading::of(&[source], &Choices::default()));
                let read = read.as_ref().map(as_sample).map_err(ToString::to_string);
                prop_assert_eq!(read, Ok(sample.clone()), "{}: {:?}", writer.name, String::from_utf8_lossy(&bytes));
            }
        }
    }
}
