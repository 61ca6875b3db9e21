//! `--checkpoint`: a job that is killed goes on, and prints what an uninterrupted one would.

use std::{
    process::Stdio,
    thread::sleep,
    time::{Duration, Instant},
};

use rustix::process::{Pid, Signal, kill_process};

use crate::{interruptions::signal_after, support::Home};

const SWEEP: &str = "sweep -L 8 --vary dv=3..5 --channel gaussian";
const SIMULATION: &str = "simulate --dv 3 --uncoupled --vary M=60,120 --vary e=0.2,0.25 --frames 1000";

/// Kills a job of about a second, once it has kept some progress.
fn kill_midway(home: &Home, arguments: &str) {
    let mut child = home.command(arguments).stdout(Stdio::null()).spawn().unwrap();
    // While it stands still, its next write falls due.
    signal_after(&child, 0.2, &[Signal::STOP]);
    let (before, started) = (home.read("kept"), Instant::now());
    sleep(Duration::from_millis(1100));
    kill_process(Pid::from_child(&child), Signal::CONT).unwrap();
    while home.read("kept") == before {
        assert!(started.elapsed() < Duration::from_secs(120), "{arguments}");
        sleep(Duration::from_millis(2));
    }
    child.kill().unwrap();
    child.wait().unwrap();
}

#[test]
fn a_killed_job_goes_on_and_prints_and_draws_the_same() {
    let jobs = [
        "sweep -L 100 --vary puncture=0..0.4:0.02 -o out.svg",
        "sweep -L 400 --vary e=0.57..0.576:0.000025 --every-iteration --shard 2/2",
        "figure --vary puncture=0..0.4:0.02 -L 100 -o out.svg",
        "simulate --dv 3 --uncoupled -M 1008 --vary e=0.25,0.22 --errors 3000 -o out.svg",
        "simulate --dv 3 --uncoupled -M 504 --channel gaussian --sigma 0.7 --frames 40000 --shard 1/2",
    ];
    for job in jobs {
        let (home, plain) = (Home::new(), Home::new());
        let resuming = format!("{job} --format json --checkpoint kept");
        kill_midway(&home, &format!("{resuming} --threads 1"));
        let midway = home.read("kept");
        assert_eq!(home.output(&resuming), plain.output(&format!("{job} --format json")), "{job}");
        assert_ne!(home.read("kept"), midway, "{job}");
        let [drawn, expected] = [home, plain].map(|home| std::fs::read(home.path("out.svg")).ok());
        assert!(drawn == expected, "{job}");
    }
}

/// `text` with the checksum that its other lines have.
fn sealed(text: &str) -> String {
    let lines = text.rsplit_once("checksum").unwrap().0;
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{lines}checksum {:016x}\n", lines.bytes().fold(0xcbf2_9ce4_8422_2325, step))
}

/// Each file holds a job that was cut short.
#[test]
fn format_1_is_read_and_its_progress_is_not_computed_again() {
    let home = Home::new();
    let cases = [
        (SWEEP, include_str!("../data/sweep-format-1.checkpoint"), ("error_floor:false", "error_floor:true")),
        (SIMULATION, include_str!("../data/simulate-format-1.checkpoint"), ("k_exact:true", "k_exact:false")),
    ];
    for (job, text, (true_value, false_value)) in cases {
        home.write("kept", text);
        let (resuming, expected) = (format!("{job} --checkpoint kept"), home.output(job));
        // The second time it is whole.
        assert_eq!([home.output(&resuming), home.output(&resuming)], [expected.as_str(); 2]);
        home.write("kept", sealed(&text.replacen(true_value, false_value, 1)));
        assert_ne!(home.output(&resuming), expected);
    }
}

#[test]
fn a_checkpoint_of_other_settings_is_refused_with_the_difference_and_left_alone() {
    let home = Home::new();
    home.write("a.txt", "1 1 0 1\n0 1 1 1\n");
    home.write("b.txt", "1 1 1 0\n0 1 1 1\n");
    let cases = [
        (SWEEP, format!("{SWEEP} -w 3"), "width is '5' there, and '3' here"),
        (SWEEP, SWEEP.replace("3..5", "3..4"), "dv is '3 to 5' there, and '3 to 4' here"),
        (SWEEP, SWEEP.replace("3..5", "3,2,5"), "the varied values"),
        (SWEEP, format!("{SWEEP} --tolerance 1e-3"), "--tolerance is"),
        (SWEEP, format!("{SWEEP} --estimate"), "--estimate is"),
        (SWEEP, format!("{SWEEP} --shard 1/2"), "--shard is '1/1' there, and '1/2' here"),
        (SWEEP, SIMULATION.into(), "the work is 'thresholds' there, and 'frames' here"),
        (SIMULATION, format!("{SIMULATION} --seed 2"), "seed is '1' there"),
        (SIMULATION, format!("{SIMULATION} --errors 5"), "--errors is 'none' there"),
        (SIMULATION, format!("{SIMULATION}0"), "--frames is '1000' there"),
        ("simulate --code a.txt", "simulate --code b.txt".into(), "the code differ"),
    ];
    for (first, second, cause) in cases {
        // An empty file is no job's.
        home.write("kept", "");
        home.output(&format!("{first} --checkpoint kept"));
        let kept = home.read("kept");
        let refusal = home.refusal(&format!("{second} --checkpoint kept"));
        assert!(refusal.contains("other settings") && refusal.contains(cause), "{refusal}");
        assert_eq!(home.read("kept"), kept);
        // These change no result.
        home.output(&format!("{first} --checkpoint kept --threads 1 --format csv -o out.svg"));
    }
}

#[test]
fn a_damaged_checkpoint_or_another_file_is_refused_with_the_cause_and_left_alone() {
    let (home, whole) = (Home::new(), include_str!("../data/sweep-format-1.checkpoint"));
    let cases = [
        (whole[..whole.len() / 2].into(), "damaged"),
        (whole.replacen("threshold:Some(0.", "threshold:Some(1.", 1), "damaged"),
        (sealed(&whole.replacen("(0,", "(3,", 1)), "damaged"),
        (sealed(&whole.replacen("Threshold(", "Other(", 1)), "damaged"),
        (whole.replacen("checkpoint 1", "checkpoint 2", 1), "format 2, of a later relaywave"),
        ("my notes\n".into(), "not a checkpoint"),
    ];
    for (text, cause) in cases {
        home.write("kept", &text);
        let refusal = home.refusal(&format!("{SWEEP} --checkpoint kept"));
        assert!(refusal.contains("kept: ") && refusal.contains(cause), "{refusal}");
        assert_eq!(home.read("kept"), text);
    }
    for (flags, cause) in [
        ("out.svg -o out.svg", "is also out.svg"),
        ("/dev/null", "file of its own"),
        (".", "file of its own"),
    ] {
        assert!(home.refusal(&format!("{SWEEP} --checkpoint {flags}")).contains(cause), "{flags}");
    }
}

#[test]
fn a_job_that_fails_at_once_leaves_the_file_free_and_a_finished_one_need_not_write_it() {
    let home = Home::new();
    home.write("a.txt", "1 1 0 1\n0 1 1 1\n");
    home.refusal("simulate --code a.txt --positions 3 --window 2 --checkpoint kept");
    let job = format!("{SIMULATION} --checkpoint kept");
    let printed = home.output(&job);
    std::fs::set_permissions(home.path("kept"), std::os::unix::fs::PermissionsExt::from_mode(0o444)).unwrap();
    assert_eq!(home.output(&job), printed);
}

#[test]
fn a_job_warns_and_does_not_overwrite_what_another_has_written_since() {
    let home = Home::new();
    let mut command = home.command("simulate --dv 3 --uncoupled -M 1008 --frames 1e12 --checkpoint kept");
    let child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    signal_after(&child, 0.2, &[Signal::STOP]);
    home.write("kept", "another job's");
    signal_after(&child, 0.0, &[Signal::TERM, Signal::CONT]);
    let complaint = String::from_utf8(child.wait_with_output().unwrap().stderr).unwrap();
    assert!(complaint.contains("warning: another job has written kept"), "{complaint}");
    assert_eq!(home.read("kept"), "another job's");
}
