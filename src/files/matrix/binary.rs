//! Names the binary formats in which matrices are saved, each with the line that turns it into text.

use std::path::Path;

/// Each script reads the file that is its first argument, and writes the second.
const FROM_MAT: &str = "import sys, scipy.io as s; \
    n, = [v[0] for v in s.whosmat(sys.argv[1]) if len(v[1]) == 2 and v[1] != (1, 1)]; \
    s.mmwrite(sys.argv[2], 1 * s.loadmat(sys.argv[1])[n])";
const FROM_NPY: &str = "import sys, numpy as n; \
    n.savetxt(sys.argv[2], n.atleast_2d(n.load(sys.argv[1])), \"%.10g\")";
const FROM_NPZ: &str = "import sys, numpy as n; m, = n.load(sys.argv[1]).values(); \
    n.savetxt(sys.argv[2], n.atleast_2d(m), \"%.10g\")";
const FROM_SPARSE_NPZ: &str = "import sys, scipy.io, scipy.sparse as s; \
    scipy.io.mmwrite(sys.argv[2], 1 * s.load_npz(sys.argv[1]))";

/// What to do with the file at `path`, if its `bytes` are such a format.
pub(super) fn advice(bytes: &[u8], path: &Path) -> Option<String> {
    let holds = |name: &str| bytes.windows(name.len()).any(|window| window == name.as_bytes());
    let is_zip = bytes.starts_with(b"PK\x03\x04");
    // The oldest kind of .mat file has no mark, and begins with a number below 65,536.
    let is_named_mat = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("mat"));
    let is_mat = bytes.starts_with(b"MATLAB 5.0 MAT") || (is_named_mat && bytes.get(2..4) == Some(&[0, 0]));

    let file = shell_word(&path.to_string_lossy());
    let output = |extension| shell_word(&unused_name(path, extension));
    let python = |script, extension| format!("python3 -c '{script}' {file} {}", output(extension));
    let unpack = |program| format!("{program} -dc {file} > {}", output("txt"));

    let (format, line) = match bytes {
        _ if bytes.starts_with(b"MATLAB 7.3 MAT") => ("a MATLAB 7.3 .mat file. In MATLAB", in_matlab(path)),
        _ if is_mat => ("a MATLAB .mat file. If it holds one matrix", python(FROM_MAT, "mtx")),
        _ if bytes.starts_with(b"\x93NUMPY") => ("a NumPy .npy file. In a shell", python(FROM_NPY, "txt")),
        _ if is_zip && holds("format.npy") && holds("shape.npy") => {
            ("a SciPy sparse .npz file. In a shell", python(FROM_SPARSE_NPZ, "mtx"))
        }
        _ if is_zip && holds(".npy") => {
            ("a NumPy .npz file. If it holds one matrix", python(FROM_NPZ, "txt"))
        }
        _ if is_zip && (holds("xl/") || holds("opendocument.spreadsheet")) => {
            return Some("this is a spreadsheet; save it as CSV".into());
        }
        _ if is_zip => ("a zip archive. In a shell", format!("unzip {file}")),
        [0x1f, 0x8b, ..] => ("a gzip (.gz) file. In a shell", unpack("gzip")),
        [b'B', b'Z', b'h', _, b'1', b'A', ..] => ("a bzip2 file. In a shell", unpack("bzip2")),
        [0xfd, b'7', b'z', b'X', b'Z', ..] => ("an xz file. In a shell", unpack("xz")),
        _ => return None,
    };
    Some(format!("this is {format}, convert it to text with: {line}"))
}

/// SciPy cannot read MATLAB's newest format.
fn in_matlab(path: &Path) -> String {
    let names = [path.to_string_lossy().into(), unused_name(path, "csv")];
    let [from, to] = names.map(|name| name.replace('\'', "''"));
    format!("v = struct2cell(load('{from}')); dlmwrite('{to}', full(v{{1}}))")
}

/// A name beside `path` that no file has, so that the conversion replaces nothing.
fn unused_name(path: &Path, extension: &str) -> String {
    let candidate = |attempt: usize| match attempt {
        1 => path.with_extension(extension),
        _ => path.with_extension(format!("{attempt}.{extension}")),
    };
    let unused = (1..100).map(candidate).find(|candidate| !candidate.exists());
    unused.unwrap_or_else(|| candidate(100)).to_string_lossy().into()
}

/// `name` as one word of a POSIX shell, which no program takes for a flag.
fn shell_word(name: &str) -> String {
    let name = if name.starts_with('-') { format!("./{name}") } else { name.into() };
    if name.chars().all(|c| c.is_ascii_alphanumeric() || "._-/".contains(c)) {
        name
    } else {
        format!("'{}'", name.replace('\'', "'\\''"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_format_is_named_and_text_is_none() {
        let cases: [(&[u8], &str); 6] = [
            (b"\x93NUMPY\x01\x00", ".npy file"),
            (b"PK\x03\x04..arr_0.npy", "NumPy .npz file"),
            (b"PK\x03\x04..xl/workbook.xml", "save it as CSV"),
            (b"MATLAB 7.3 MAT-file", "load('it''s.mat')"),
            (b"\0\0\0\0\x03\0\0\0", "MATLAB .mat file"),
            (b"\x1f\x8b\x08", r"gzip -dc 'it'\''s.mat' > 'it'\''s.txt'"),
        ];
        for (bytes, part) in cases {
            let advice = advice(bytes, Path::new("it's.mat")).unwrap();
            assert!(advice.contains(part), "{advice}");
        }
        assert_eq!(advice(b"# Created by Octave\n1 1", Path::new("text.mat")), None);
    }
}
