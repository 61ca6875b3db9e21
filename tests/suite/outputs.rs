//! No output takes the place of a file that must be kept.

use std::{
    fs::{self, Permissions},
    os::unix::{
        fs::{PermissionsExt, symlink},
        process::CommandExt,
    },
};

use crate::{
    pty::Terminal,
    support::{BINARY, Home},
};

const MATRIX: &str = "1,1,0,1,1,0,0\n1,0,1,1,0,1,0\n0,1,1,1,0,0,1\n";

#[test]
fn no_output_replaces_an_input_by_any_path_or_link() {
    let home = Home::new();
    let shard = home.output("sweep --uncoupled --vary dv=3,4 --shard 1/1");
    let cases = [
        ("h.txt", MATRIX, "simulate --code h.txt --write-alist"),
        ("h.txt", MATRIX, "simulate --code h.txt -o"),
        ("b.txt", MATRIX, "simulate --protograph b.txt --write-alist"),
        ("b.txt", MATRIX, "run --protograph b.txt -o"),
        ("presets/mine.ron", "(dv: 3)", "simulate mine --write-alist"),
        ("mine.ron", "(dv: 3)", "sweep mine.ron --vary w=2,3 -o"),
        ("mine.ron", "(dv: 3)", "figure default ./mine.ron -o"),
        ("1.json", &shard, "merge 1.json -o"),
    ];
    for (input, contents, command) in cases {
        let whole_path = home.write(input, contents);
        symlink(input, home.path("soft.svg")).unwrap();
        fs::hard_link(&whole_path, home.path("hard.svg")).unwrap();
        let mut outputs = vec!["soft.svg", "hard.svg"];
        outputs.extend([input, &whole_path].into_iter().filter(|_| command.ends_with("alist")));
        for output in outputs {
            assert!(
                home.refusal(&format!("{command} {output}")).contains("would replace the input"),
                "{command}"
            );
        }
        assert_eq!(home.read(input), contents);
        ["soft.svg", "hard.svg"].iter().for_each(|link| fs::remove_file(home.path(link)).unwrap());
    }
    assert!(home.refusal("simulate --write-alist both.svg -o ./both.svg").contains("the same file"));
}

#[test]
fn an_export_does_not_replace_a_matrix_that_was_opened() {
    let home = Home::new();
    home.write("first.csv", MATRIX);
    home.write("second.csv", "3,3\n");
    let mut terminal = Terminal::explorer(&home, "--protograph first.csv");
    terminal.send("O\x15second.csv\r");
    terminal.wait_for("1x2 base matrix");
    terminal.send("x");
    for name in ["first", "second"] {
        terminal.send(&format!("\x15{name}\r"));
        terminal.wait_for(&format!("writing {name}.csv would replace the input"));
    }
    assert_eq!(home.read("first.csv"), MATRIX);
}

#[test]
fn a_file_that_only_others_may_write_is_not_replaced() {
    const NOBODY: u32 = 65534;
    let home = Home::new();
    home.write("theirs.alist", "kept");
    // Neither its owner nor nobody may write it, but its group may. The folder is open to all.
    fs::set_permissions(home.path("theirs.alist"), Permissions::from_mode(0o464)).unwrap();
    fs::set_permissions(home.path(""), Permissions::from_mode(0o777)).unwrap();
    let mut command = home.program(BINARY);
    if rustix::process::geteuid().is_root() {
        // Root may write anything, and another user may not reach the binary where it is.
        assert!(home.program("cp").args([BINARY, "relaywave"]).status().unwrap().success());
        command = home.program(home.path("relaywave"));
        command.uid(NOBODY).gid(NOBODY);
    }
    let output = command.args(["simulate", "--uncoupled", "--write-alist", "theirs.alist"]).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write theirs.alist: Permission denied"));
    assert_eq!((output.status.code(), home.read("theirs.alist").as_str()), (Some(1), "kept"));
}
