//! No output takes the place of a file that must be kept.

use std::{
    fs::{self, Permissions},
    os::unix::{fs::PermissionsExt, process::CommandExt},
};

use crate::support::{BINARY, Home};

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
