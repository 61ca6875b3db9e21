//! A signal or a bad point costs none of the work that is done.
//!
//! Each interrupted command would run for hours, so that it ends at all shows that it stopped.

use std::{
    process::{Child, Stdio},
    time::{Duration, Instant},
};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};

use crate::{
    pty::{Terminal, command},
    support::{BINARY, Home},
};

/// A chain whose threshold takes hours, and one that takes a millisecond.
const SLOW_AND_QUICK: &str = "--max-iter 1e9 --vary L=0,1000000,1 --threads 3 --every-iteration";

/// The processor time of a process, in hundredths of a second.
fn ticks(pid: u32) -> u64 {
    let stat = std::fs::read_to_string(format!("/proc/{pid}/stat")).unwrap();
    let after_name = stat.rsplit_once(") ").unwrap().1;
    after_name.split(' ').skip(11).take(2).map(|field| field.parse::<u64>().unwrap()).sum()
}

/// `handling` holds the flags of `env` that say which signals are ignored.
fn start(home: &Home, handling: &str, arguments: &str) -> Child {
    let mut command = home.program("env");
    command.args(handling.split(' ')).arg(BINARY).args(arguments.split_whitespace());
    command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// Sends the `signals` once `child` has computed for so many `seconds` in all.
pub fn signal_after(child: &Child, seconds: f64, signals: &[Signal]) {
    let started = Instant::now();
    while (ticks(child.id()) as f64) < 100.0 * seconds {
        assert!(started.elapsed() < Duration::from_secs(120), "it ended by itself");
        std::thread::sleep(Duration::from_millis(10));
    }
    for &signal in signals {
        kill_process(Pid::from_raw(child.id() as i32).unwrap(), signal).unwrap();
    }
}

/// What a command prints to each stream, if it gets the `signals` after `seconds` of computing.
fn interrupted(home: &Home, arguments: &str, seconds: u64, signals: &[Signal]) -> (String, String) {
    // Whatever started the tests may ignore some signals.
    let child = start(home, "--default-signal", arguments);
    signal_after(&child, seconds as f64, signals);
    let output = child.wait_with_output().unwrap();
    let [printed, complaint] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(1), "{arguments}: {complaint}");
    assert!(complaint.contains("interrupted"), "{arguments}: {complaint}");
    (printed, complaint)
}

fn interrupted_json(home: &Home, arguments: &str, signal: Signal) -> Value {
    serde_json::from_str(&interrupted(home, &format!("{arguments} --format json"), 1, &[signal]).0).unwrap()
}

#[test]
fn a_sweep_prints_the_points_that_are_done() {
    let home = Home::new();
    let mut expected = home.json("sweep --max-iter 1e9 --vary L=0,1");
    expected.as_array_mut().unwrap().iter_mut().for_each(|row| row["partial"] = true.into());
    for signal in [Signal::INT, Signal::TERM, Signal::HUP, Signal::XCPU, Signal::USR1] {
        assert_eq!(interrupted_json(&home, &format!("sweep {SLOW_AND_QUICK}"), signal), expected);
    }
    let runs = format!("sweep {SLOW_AND_QUICK} --vary e=0.576");
    let (text, complaint) = interrupted(&home, &runs, 1, &[Signal::TERM, Signal::INT, Signal::TERM]);
    assert!(text.matches("decoded").count() == 2 && text.contains("Note: partial"), "{text}");
    assert!(complaint.contains("2 of 3 points done"), "{complaint}");
}

#[test]
fn a_dropped_link_leaves_the_finished_points_in_their_file() {
    let home = Home::new();
    let mut shell = command(&home, "/bin/sh", "-c");
    shell.arg(format!("exec '{BINARY}' sweep {SLOW_AND_QUICK} --format csv > out.csv"));
    let mut terminal = Terminal::start(shell);
    terminal.wait_until("a second of work", |_| ticks(terminal.pid()) >= 100);
    terminal.hang_up();
    assert_eq!(terminal.exit_code(), 1);
    assert_eq!(home.column("out.csv", "half_length"), ["0", "1"]);
}

#[test]
fn a_signal_that_was_ignored_at_the_start_stays_ignored() {
    let home = Home::new();
    let child = start(&home, "--default-signal --ignore-signal=HUP,INT", &format!("sweep {SLOW_AND_QUICK}"));
    signal_after(&child, 1.0, &[Signal::HUP, Signal::INT]);
    signal_after(&child, 3.0, &[Signal::USR1]);
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(1));
}

#[test]
fn a_signal_ends_printing_that_is_blocked_on_a_pipe() {
    use std::{io::Read, os::unix::process::ExitStatusExt};

    let home = Home::new();
    for signal in [Signal::TERM, Signal::HUP] {
        let mut child =
            start(&home, "--default-signal", "sweep --uncoupled --vary e=0..0.2:0.0001 --format json");
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        signal_after(&child, 0.0, &[signal]);
        assert_eq!(child.wait().unwrap().signal(), Some(signal.as_raw()));
    }
}

#[test]
fn a_design_prints_and_saves_the_best_so_far() {
    let home = Home::new();
    let found = interrupted_json(
        &home,
        "design --max-degree 100 --max-iter 1e5 --threads 1 --save best",
        Signal::INT,
    );
    let run = home.json("run best");
    assert_eq!(
        json!([found["interrupted"], run["outcome"], run["rate"]]),
        json!([true, "decoded", found["rate"]])
    );
}

#[test]
fn a_partial_shard_is_not_merged() {
    let home = Home::new();
    let shard = interrupted_json(&home, &format!("sweep {SLOW_AND_QUICK} --shard 1/1"), Signal::TERM);
    home.write("1.json", shard.to_string());
    assert!(home.refusal("merge 1.json").contains("was interrupted"));
}

#[test]
fn a_partial_figure_says_so_and_replaces_no_file() {
    let (home, figure) = (Home::new(), format!("figure {SLOW_AND_QUICK} -o rate.svg"));
    assert_eq!(interrupted_json(&home, &figure, Signal::INT).as_array().unwrap().len(), 2);
    assert!(home.read("rate.svg").contains("(partial)"));
    home.write("rate.svg", "a whole figure");
    assert!(interrupted(&home, &figure, 1, &[Signal::TERM]).1.contains("rate.svg is left as it was"));
    assert_eq!(home.read("rate.svg"), "a whole figure");
}

#[test]
fn a_run_and_a_search_print_how_far_they_came() {
    let home = Home::new();
    let run = interrupted_json(&home, "run -L 1e6 -e 0.577 --max-iter 1e9 --every-iteration", Signal::TERM);
    assert_eq!((&run["outcome"], &run["interrupted"]), (&Value::Null, &json!(true)));
    assert!(run["iterations"].as_u64() > Some(0));

    let search = interrupted_json(&home, "threshold -L 300 --max-iter 1e9 --every-iteration", Signal::TERM);
    let [low, high] = ["threshold", "fails_at"].map(|name| search[name].as_f64().unwrap());
    assert!(low < 0.577_06 && 0.577_05 < high && search["interrupted"] == true, "{search}");
}

#[test]
fn a_simulation_prints_its_counts_and_draws_them() {
    let home = Home::new();
    // Nothing fails at the second point.
    let simulate = "simulate --uncoupled -M 120 --errors 5 --vary e=0.5,0,0.4 -o fer.svg";
    let rows = interrupted_json(&home, simulate, Signal::TERM);
    let marks = |row: &Value| json!([row["frame_errors"], row["interrupted"], row["partial"]]);
    let marks: Vec<_> = rows.as_array().unwrap().iter().map(marks).collect();
    assert_eq!(marks, [json!([5, false, true]), json!([0, true, true])]);
    assert!(home.read("fer.svg").contains("(partial)"));
}

#[test]
fn a_step_that_cannot_be_interrupted_is_not_waited_for() {
    let home = Home::new();
    let optimal = "simulate --dv 3 --uncoupled -M 100000 -e 0.3 --optimal --format json -o fer.svg";
    home.write("fer.svg", "a whole figure");
    let counts: Value = serde_json::from_str(&interrupted(&home, optimal, 3, &[Signal::INT]).0).unwrap();
    assert_eq!((&counts["frames"], &counts["interrupted"]), (&json!(0), &json!(true)));
    assert_eq!(home.read("fer.svg"), "a whole figure");
    assert_eq!(
        interrupted(&home, "simulate -M 400000", 1, &[Signal::TERM]).0,
        "",
        "no code, and so no counts"
    );
}

#[test]
fn a_bar_names_a_long_step_and_tells_no_time_before_it_has_moved() {
    let home = Home::new();
    let terminal = Terminal::start(command(&home, BINARY, "simulate -M 400000"));
    terminal.wait_for("0%  sampling the code");
}

#[test]
fn every_code_is_checked_before_a_frame_is_sent() {
    let home = Home::new();
    let cases = [
        ("--dv 9 --dc 10 --uncoupled --vary M=1000,5", "M = 5 is too small to avoid double edges"),
        ("--vary M=60,1e8", "past the limit"),
        ("ar4ja --vary M=100,10", "too small to separate"),
        ("--dv 5 --uncoupled --real-bits --vary M=60,400000", "too long to encode"),
    ];
    for (flags, cause) in cases {
        assert!(home.refusal(&format!("simulate --frames 1e15 {flags}")).contains(cause), "{flags}");
    }
}

#[test]
fn a_fault_that_shows_only_on_the_way_keeps_the_other_points() {
    let home = Home::new();
    // This channel is no distribution at e = 1/256 alone, which only the search's scan tries.
    let flawed = "1,0,0,0,0/(e-0.00390625)";
    let cases = [
        (format!("sweep --uncoupled --vary channel=bec|{flawed}|adder"), 2, "point 2 of 3: "),
        (
            "simulate --dv 3 --uncoupled -M 3e5 --optimal --frames 2 --vary e=0.1,0.3".into(),
            1,
            "past the limit",
        ),
    ];
    for (arguments, done, cause) in cases {
        let output = home.command(&format!("{arguments} --format json")).output().unwrap();
        let rows: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap();
        assert!(rows.len() == done && rows.iter().all(|row| row["partial"] == true), "{rows:?}");
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains(cause), "{arguments}");
    }
}
