//! Reads text in whatever encoding it was saved.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Fault;
use crate::model::{Result, number};

/// Reads a text file of at most `max_mib` MiB, with `\n` for every kind of line end.
pub fn read_text(path: &Path, max_mib: u64) -> Result<String> {
    decode(&read_bytes(path, max_mib)?).map_err(|fault| fault.in_file(path))
}

pub(super) fn read_bytes(path: &Path, max_mib: u64) -> Result<Vec<u8>> {
    let too_large = || io::Error::other(format!("larger than the limit of {max_mib} MiB"));
    let read = || {
        let (file, limit, mut bytes) = (File::open(path)?, max_mib << 20, Vec::new());
        // A pipe or a device has no length to check beforehand.
        if file.metadata()?.len() > limit || file.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
            return Err(too_large());
        }
        Ok(bytes)
    };
    read().map_err(|error| Fault::whole(error).in_file(path))
}

pub(crate) fn decode(bytes: &[u8]) -> Result<String, Fault> {
    // In UTF-16, every other byte of ASCII text is 0.
    let start = &bytes[..bytes.len().min(128)];
    let is_mostly_zero = |offset: usize| {
        let zeros = start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
        zeros > start.len() / 4
    };
    let encoding = match (Encoding::for_bom(bytes), bytes) {
        (_, [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..]) => {
            return Err(Fault::whole("this is UTF-32; save it as UTF-8"));
        }
        (Some((marked, _)), _) => marked,
        _ if is_mostly_zero(1) => UTF_16LE,
        _ if is_mostly_zero(0) => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        // Only comments and descriptions can hold such bytes, so a wrong guess changes no number.
        _ => WINDOWS_1252,
    };
    let text = encoding.decode(bytes).0;
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\x1a']);
    match text.lines().position(|line| line.contains('\0')) {
        Some(index) => {
            Err(Fault::at(index + 1, "a NUL byte: this is not plain text (save a spreadsheet as CSV)"))
        }
        None => Ok(plain_lines(text)),
    }
}

/// Evens out line ends, and drops what copying adds: a terminal's colour codes and a chat's code fences.
pub(super) fn plain_lines(text: &str) -> String {
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    let mut pieces = text.split("\x1b[");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';').strip_prefix('m') {
            Some(after_code) => plain += after_code,
            None => plain.extend(["\x1b[", piece]),
        }
    }
    plain.split_inclusive('\n').map(without_fence).collect()
}

/// A fence may name a language. Anything more on its line is content.
fn without_fence(line: &str) -> &str {
    let Some(rest) = line.strip_prefix("```").map(|rest| rest.trim_start_matches('`')) else { return line };
    let has_content =
        rest.contains(['[', '{', '(']) || rest.split([' ', ',']).any(|word| number::real(word).is_ok());
    if has_content { rest } else { "\n" }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_reads_as_the_clean_text() {
        let utf16 =
            |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
        let forms = [
            "\u{feff}// é\r\n1 2\r\n".as_bytes().to_vec(),
            b"// \xe9\r1 2\r\x1a".to_vec(),
            utf16("\u{feff}// é\r\n1 2\r\n", u16::to_le_bytes),
            utf16("\u{feff}// é\n1 2\n", u16::to_be_bytes),
            "// é\n\x1b[1;32m1\x1b[0m 2\n".into(),
            utf16("// é\n1 2\n", u16::to_le_bytes),
            utf16("// é\n1 2\n", u16::to_be_bytes),
        ];
        for bytes in forms {
            assert_eq!(decode(&bytes).as_deref(), Ok("// é\n1 2\n"));
        }
    }
}
