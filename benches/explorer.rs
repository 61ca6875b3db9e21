//! The explorer's latency, output, idling and memory, on a pseudo-terminal of 120x40. It needs Linux's /proc.

#![allow(clippy::unwrap_used)]

#[path = "../tests/suite/pty.rs"]
mod pty;
#[path = "../tests/suite/support.rs"]
mod support;

use std::{
    thread::sleep,
    time::{Duration, Instant},
};

use pty::{Terminal, command};
use support::{BINARY, Home, peak_mib};

const PAPER: &str = "--dv 9 --dc 10 -L 10000 -w 100 --max-iter 400000";

/// Starts the explorer as an SSH session would, in true colour, which costs the most bytes.
fn remote(home: &Home, arguments: &str) -> Terminal {
    let mut command = command(home, BINARY, arguments);
    command.env("SSH_TTY", "/dev/pts/0");
    command.env("COLORTERM", "truecolor");
    let terminal = Terminal::start(command);
    terminal.wait_for("% decoded");
    terminal
}

fn milliseconds(work: impl FnOnce()) -> f64 {
    let started = Instant::now();
    work();
    started.elapsed().as_secs_f64() * 1e3
}

fn report(name: &str, mut times: Vec<f64>) {
    times.sort_by(f64::total_cmp);
    let at = |percent: usize| times[(times.len() * percent).div_ceil(100) - 1];
    println!("{name:44} median {:.1} ms, 99th percentile {:.1} ms, of {}", at(50), at(99), times.len());
}

fn start(home: &Home) {
    let echo = || Terminal::start(command(home, "echo", "ready")).wait_for("ready");
    report("start of `echo`, as a baseline", (0..30).map(|_| milliseconds(echo)).collect());
    report("start to first frame", (0..30).map(|_| milliseconds(|| drop(remote(home, "")))).collect());
}

/// With no practical iteration limit, neither the run nor the search ends while keys are timed.
fn keys(home: &Home) {
    let mut terminal = remote(home, &format!("{PAPER} --max-iter 1e9 -e 0.89442"));
    terminal.send(&format!("t{}", "+".repeat(20)));
    terminal.wait_for("flat out");
    let mut time = |keys: &str, shown: &str| {
        sleep(Duration::from_millis(23));
        milliseconds(|| {
            terminal.send(keys);
            terminal.wait_for(shown);
        })
    };
    let moves = (0..150).flat_map(|_| [time("\x1b[B", "▸puncture"), time("\x1b[A", "▸ε")]).collect();
    let edits = (0..100).flat_map(|_| [time("[", " 0.89342 "), time("]", " 0.89442 ")]).collect();
    assert!(terminal.look(|seen| {
        ["running", "searching"].iter().all(|word| seen.parser.screen().contents().contains(word))
    }));
    report("key to screen, flat out and searching", moves);
    report("the same for keys that restart the run", edits);
}

/// Each of these keys changes the rate, and so starts the search for the threshold again.
fn held_key(home: &Home) {
    let mut terminal = remote(home, &format!("{PAPER} -e 0.5"));
    terminal.send(&format!("{}\x1b[B", "+".repeat(20)));
    terminal.wait_for("▸puncture");
    let time = |thousandths: u32| {
        sleep(Duration::from_millis(23));
        milliseconds(|| {
            terminal.send("]");
            terminal.wait_for(&format!("puncture  {} ", f64::from(thousandths) / 1e3));
        })
    };
    report("a held key that restarts run and search", (1..=300).map(time).collect());
}

fn output(home: &Home) {
    for arguments in ["", "--bandwidth 4k", "--bandwidth 1M", &format!("{PAPER} -e 0.89")] {
        let (terminal, started) = (remote(home, arguments), Instant::now());
        let (mut pictures, mut last) = (0, Vec::new());
        while started.elapsed() < Duration::from_secs(8) {
            let picture = terminal.look(|seen| Terminal::chain(seen.parser.screen()));
            pictures += u32::from(std::mem::replace(&mut last, picture) != last);
            sleep(Duration::from_millis(5));
        }
        let kilobytes = terminal.look(|seen| seen.bytes.len()) as f64 / 1e3;
        println!(
            "output in 8 s, first frame included: {:5.1} kB/s, {:4.1} pictures/s  {arguments}",
            kilobytes / 8.0,
            f64::from(pictures) / 8.0
        );
    }
}

fn processor_seconds(pid: u32) -> f64 {
    let threads = std::fs::read_dir(format!("/proc/{pid}/task")).unwrap();
    let on_cpu = |thread: std::fs::DirEntry| {
        std::fs::read_to_string(thread.path().join("schedstat")).ok()?.split(' ').next()?.parse::<f64>().ok()
    };
    threads.flatten().filter_map(on_cpu).sum::<f64>() / 1e9
}

fn idle(name: &str, terminal: &Terminal) {
    sleep(Duration::from_secs(2));
    let used = || (terminal.look(|seen| seen.bytes.len()), processor_seconds(terminal.pid()));
    let before = used();
    sleep(Duration::from_secs(5));
    println!("{name} for 5 s: {} bytes, {:.3}% of a core", used().0 - before.0, (used().1 - before.1) * 20.0);
}

fn long_run(home: &Home) {
    let mut terminal = remote(home, &format!("{PAPER} -e 0.8935 --bandwidth 100M"));
    terminal.send(" ");
    idle("paused", &terminal);
    terminal.send("\x1b[F");
    terminal.wait_for("iteration 400000 ");
    idle("finished", &terminal);
    let mut jump = |iteration: u64| {
        milliseconds(|| {
            terminal.send(&format!("g{iteration}\r"));
            terminal.wait_for(&format!("paused · iteration {iteration} "));
        })
    };
    report(
        "going to any of 400,000 iterations",
        (1..=100).map(|index| jump(index * 247_213 % 400_000)).collect(),
    );
    println!("peak memory after 400,000 iterations: {:.1} MiB", peak_mib(terminal.pid()));
}

fn hang_up(home: &Home) {
    let time = |_| {
        let mut command = command(home, BINARY, "");
        command.set_controlling_tty(false);
        let mut terminal = Terminal::start(command);
        terminal.wait_for("running");
        milliseconds(|| {
            terminal.hang_up();
            terminal.exit_code();
        })
    };
    report("link dropped without SIGHUP to process gone", (0..10).map(time).collect());
}

fn main() {
    let home = Home::new();
    [start, keys, held_key, output, long_run, hang_up].iter().for_each(|measure| measure(&home));
}
