//! The explorer under signals, hang-ups and job control.

use rustix::process::{Pid, Signal, kill_process};

use crate::{
    pty::{Seen, Terminal, command},
    support::{BINARY, Home},
};

#[test]
fn a_signal_saves_and_restores_the_terminal() {
    for signal in [Signal::TERM, Signal::HUP, Signal::INT, Signal::USR1, Signal::XCPU, Signal::ALARM] {
        let home = Home::new();
        let mut terminal = Terminal::explorer(&home, "-e 0.4");
        terminal.signal(signal);
        assert_eq!(terminal.exit_code(), 128 + signal.as_raw() as u32);
        terminal.assert_restored();
        assert_eq!(home.preset("last")["epsilon"].as_f64().unwrap(), 0.4);
    }
}

#[test]
fn a_signal_that_was_ignored_at_the_start_does_not_end_or_stop_it() {
    let home = Home::new();
    home.write("start.sh", format!("trap '' HUP TSTP; echo $$ > pid; exec {BINARY}"));
    let mut terminal = Terminal::start(command(&home, "sh", "-i"));
    terminal.send("sh start.sh\n");
    terminal.wait_for("running");
    kill_process(Pid::from_raw(home.read("pid").trim().parse().unwrap()).unwrap(), Signal::HUP).unwrap();
    terminal.send("\x1a");
    let entries = |seen: &Seen| String::from_utf8_lossy(&seen.bytes).matches("\x1b[?1049h").count();
    terminal.wait_until_seen("the screen taken again", |seen| entries(seen) == 2);
    terminal.send("g7\r");
    terminal.wait_for("paused · iteration 7 ");
}

#[test]
fn a_dropped_link_saves_and_ends_with_or_without_sighup() {
    for gets_sighup in [true, false] {
        let home = Home::new();
        let mut command = command(&home, BINARY, "-e 0.55");
        command.set_controlling_tty(gets_sighup);
        let mut terminal = Terminal::start(command);
        terminal.wait_until("the wave", |screen| Terminal::iteration(screen) > Some(20));
        terminal.hang_up();
        assert_ne!(terminal.exit_code(), 0);
        assert!(home.preset("last")["iteration"].as_u64() > Some(10));
        assert_eq!(home.path("explorations").read_dir().unwrap().count(), 1, "no temporary file is left");
    }
}

#[test]
fn ctrl_z_gives_the_shell_back_and_fg_repaints() {
    let home = Home::new();
    let mut terminal = Terminal::start(command(&home, "sh", "-i"));
    terminal.send(&format!("{BINARY}\n"));
    terminal.wait_for("running");
    terminal.send(" \x1a");
    terminal.wait_until("the shell", |screen| {
        !screen.alternate_screen() && screen.contents().contains("Stopped")
    });
    terminal.send("fg\n");
    terminal.wait_until("the explorer", |screen| {
        screen.alternate_screen() && screen.contents().contains("paused")
    });
    terminal.send("g7\r");
    terminal.wait_for("iteration 7 ");
    terminal.send("\x1a");
    terminal.wait_until("the shell again", |screen| screen.contents().matches("Stopped").count() == 2);
    terminal.send("kill %1; bg; wait %1; echo status $?\n");
    terminal.wait_for("status 143");
}

#[test]
fn a_stop_signal_from_elsewhere_gives_the_terminal_back_too() {
    let home = Home::new();
    home.write("start.sh", format!("echo $$ > pid; exec {BINARY}"));
    let mut terminal = Terminal::start(command(&home, "sh", "-i"));
    terminal.send("sh start.sh\n");
    terminal.wait_for("running");
    let pid = Pid::from_raw(home.read("pid").trim().parse().unwrap()).unwrap();
    for (stops, signal) in (1..).zip([Signal::TSTP, Signal::TTIN, Signal::TTOU]) {
        kill_process(pid, signal).unwrap();
        terminal.wait_until("the shell", |screen| screen.contents().matches("Stopped").count() == stops);
        terminal.assert_restored();
        terminal.send("fg\n");
        terminal.wait_until("the explorer", |screen| {
            screen.mouse_protocol_mode() != vt100::MouseProtocolMode::None
                && screen.contents().contains("1 Channel")
        });
        terminal.send(&format!("g{stops}\r"));
        terminal.wait_for(&format!("paused · iteration {stops} "));
    }
}

#[test]
fn started_in_the_background_it_stops_and_waits_for_fg() {
    let home = Home::new();
    let mut terminal = Terminal::start(command(&home, "sh", "-i"));
    terminal.send(&format!(
        "{BINARY} &\nuntil jobs > jobs; grep Stopped jobs; do sleep 0.1; done; echo waits $?\n"
    ));
    terminal.wait_for("waits 0");
    terminal.assert_restored();
    terminal.send("fg\n");
    terminal.wait_for("running");
    terminal.send("g7\r");
    terminal.wait_for("paused · iteration 7 ");
}

/// As under `ssh -t host relaywave`, where a stopped process would stay so for ever.
#[test]
fn without_a_shell_ctrl_z_only_repaints() {
    let home = Home::new();
    let mut terminal = Terminal::explorer(&home, "");
    terminal.send("\x1a");
    let entries = |seen: &Seen| String::from_utf8_lossy(&seen.bytes).matches("\x1b[?1049h").count();
    terminal.wait_until_seen("the screen taken again", |seen| entries(seen) == 2);
    terminal.send("g7\r");
    terminal.wait_for("paused · iteration 7 ");
}
