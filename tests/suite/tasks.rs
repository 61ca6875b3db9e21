//! Six things that a researcher comes to do, each at 80x24 and by keys that the screen has named.

use std::{path::Path, process::Command};

use base64::{Engine, prelude::BASE64_STANDARD};
use serde_json::Value;

use crate::{
    pty::{Seen, Terminal},
    support::{BINARY, Home, number},
};

impl Terminal {
    #[track_caller]
    fn follow(&mut self, hint: &str, keys: &str) {
        self.wait_for(hint);
        self.send(keys);
    }

    /// Finds a command in the palette by `typed`, and runs it once its `help` is on the chosen line.
    #[track_caller]
    fn ask_for(&mut self, typed: &str, help: &str) {
        self.send(&format!(":{typed}"));
        self.wait_until(help, |screen| {
            screen.contents().contains(&format!("▸ {typed}"))
                && screen.contents().lines().any(|line| line.contains("▸ ") && line.contains(help))
        });
        self.send("\r");
    }

    /// Presses `y`, and runs what it copies in a shell.
    #[track_caller]
    fn run_copy(&mut self, home: &Home) -> Value {
        let copies = |seen: &Seen| -> Vec<String> {
            let output = String::from_utf8_lossy(&seen.bytes);
            output
                .split("\x1b]52;c;")
                .skip(1)
                .filter_map(|rest| Some(rest.split_once('\x1b')?.0.into()))
                .collect()
        };
        let before = self.look(copies).len();
        self.send("y");
        self.wait_until_seen("a copy", |seen| copies(seen).len() > before);
        self.follow("Copied to the clipboard", "\r");
        let line = String::from_utf8(BASE64_STANDARD.decode(&self.look(copies)[before]).unwrap()).unwrap();
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", &format!("{line} --format json")]).env("PATH", Path::new(BINARY).parent().unwrap());
        let output = shell.env("RELAYWAVE_HOME", home.path("")).output().unwrap();
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        serde_json::from_slice(&output.stdout).unwrap()
    }
}

#[test]
fn sweep_three_settings_and_watch_the_best_rate_that_decodes() {
    let home = Home::new();
    let mut terminal = Terminal::small_explorer(&home, "");
    terminal.follow("Enter type", "\r0.3\r");
    terminal.follow("S sweep", "S");
    terminal.follow("Names alone", "dv=3,4 dc=6,8 puncture=0,0.1\r");
    terminal.wait_for_sweep(8);
    terminal.wait_for("★ best rate at ε = 0.3");
    terminal.follow("Enter watch", "\r");
    terminal.follow("watching", "\x1b[F");
    terminal.wait_for("the relay got A⊕B");
    terminal.send("q");
    terminal.exit_code();

    let all = home.json("sweep --vary dv=3,4 --vary dc=6,8 --vary puncture=0,0.1");
    let decoding = all.as_array().unwrap().iter().filter(|point| number(&point["threshold"]) >= 0.3);
    let best = decoding.map(|point| number(&point["rate"])).fold(0.0, f64::max);
    let watched = home.json("run last");
    assert_eq!((number(&watched["rate"]), number(&watched["epsilon"])), (best, 0.3));
}

#[test]
fn see_the_threshold_against_the_width_and_against_the_length() {
    let home = Home::new();
    let mut terminal = Terminal::small_explorer(&home, "-L 16");
    for (name, all_points, on_curve) in [("w", 7, 7), ("L", 13, 7)] {
        terminal.follow("S sweep", &format!("S{name}\r"));
        terminal.wait_for_sweep(all_points);
        terminal.follow("4 plot", "4");
        terminal.wait_until("a marker for each value", |screen| {
            let in_plot = screen.rows(29, 51).collect::<String>();
            in_plot.contains(&format!("Threshold against {name}")) && in_plot.matches('●').count() == on_curve
        });
    }
}

#[test]
fn get_a_real_codes_error_rates_beside_the_threshold() {
    let home = Home::new();
    let mut terminal = Terminal::small_explorer(&home, "uncoupled -M 250");
    terminal.wait_for(": commands");
    terminal.ask_for("error", "beside the threshold");
    for part in ["Error rate, sampled", "frames", "bits", "threshold 0.2987", "▼"] {
        terminal.wait_for(part);
    }
    terminal.send("xerrors\r");
    terminal.wait_for("wrote errors.svg");
    let again = terminal.run_copy(&home);
    for field in ["epsilon", "frames", "frame_errors", "erased_bits"] {
        let counted: Vec<_> =
            again.as_array().unwrap().iter().map(|point| point[field].to_string()).collect();
        assert_eq!(home.column("errors.csv", field), counted);
        assert!(counted.len() >= 5);
    }
}

#[test]
fn read_the_exact_values_at_a_position_of_the_papers_chain() {
    let home = Home::new();
    let mut terminal = Terminal::small_explorer(&home, "");
    terminal.wait_for(": commands");
    terminal.ask_for("open", "load a preset");
    terminal.follow("paper-punctured", "paper-p\r");
    terminal.follow("The paper's one code", "\x1b");
    terminal.wait_for("cancelled");
    terminal.ask_for("position 1234", "read the exact values");
    // By then the front is passing that position.
    terminal.send("g99000\r");
    let exact = &home.json("run paper-punctured --iterations 99000 --profile")["p_out"][11_234];
    assert!((0.01..0.99).contains(&number(&exact[4])), "{exact}");
    for (index, name) in ["none", "A", "B", "A⊕B", "both"].into_iter().enumerate() {
        terminal.wait_for(&format!(" {name} {:.6}", number(&exact[index])));
    }
    terminal.wait_for("1234 ▲");
}

#[test]
fn turn_the_screen_into_a_command_for_a_batch_job() {
    let home = Home::new();
    let mut terminal = Terminal::small_explorer(&home, "protograph-chain -L 8 -e 0.2");
    terminal.send(":channel e^2, e*(1-e), (1-e)*e, (1-e)^2, 0\r:com");
    terminal.follow("command line       y", "\r");
    terminal.follow("relaywave run --channel", "\r\x1b[F");
    let run = terminal.run_copy(&home);
    terminal.wait_for(&format!("the relay got A⊕B in {} iterations", run["iterations"]));

    terminal.send("Sdecoder=jcf,cf\r");
    terminal.wait_for_sweep(2);
    for point in terminal.run_copy(&home).as_array().unwrap() {
        terminal.wait_for(&format!("{:.4}  {:.6}", number(&point["rate"]), number(&point["threshold"])));
    }
}

#[test]
fn rename_and_delete_a_saved_preset() {
    let home = Home::new();
    home.write("presets/draft.ron", "(dv: 3)");
    let mut terminal = Terminal::small_explorer(&home, "");
    terminal.wait_for(": commands");
    terminal.ask_for("rename", "in the list of presets");
    terminal.wait_for("▸ draft");
    terminal.follow("^R rename", "\x12");
    terminal.follow("A new name for the preset draft", "figure-3\r");
    terminal.wait_for("renamed draft to figure-3");
    assert_eq!(
        (home.path("presets/draft.ron").exists(), &*home.read("presets/figure-3.ron")),
        (false, "(dv: 3)")
    );

    terminal.follow("▸ figure-3  saved", "\x04");
    terminal.wait_for("y delete");
    assert!(home.path("presets/figure-3.ron").exists());
    terminal.send("y");
    terminal.wait_for("deleted figure-3");
    assert!(!home.path("presets/figure-3.ron").exists());
    terminal.follow("▸ default", "\x04");
    terminal.wait_for("only a preset that you have saved");
}
