//! The commands, flags, fields and exit statuses that scripts rely on.

use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::{Home, assert_near, number};

#[test]
fn run_reports_its_outcome_and_profile() {
    let home = Home::new();
    let run = home.json("run --profile");
    assert_eq!((&run["outcome"], &run["iterations"]), (&json!("decoded"), &json!(599)));
    assert!(number(&run["min_p_dec"]) > 1.0 - 1e-5);
    assert_near(number(&run["rate"]), 0.315_896, 1e-6, "rate");
    assert_near(number(&run["wave_speed"]), 0.1022, 1e-4, "speed");
    assert_eq!(run["p_out"].as_array().unwrap().len(), 129);
    for (flags, outcome, iterations) in [
        ("--iterations 9", "iteration-limit", 9),
        ("--iterations 1e9", "decoded", 1_000_000_000),
        ("cf-stuck --iterations 5000", "stuck", 5000),
    ] {
        let run = home.json(&format!("run {flags}"));
        assert_eq!((&run["outcome"], &run["iterations"]), (&json!(outcome), &json!(iterations)));
    }
    assert!(home.output("run -L 2 --profile --format csv").starts_with("position,p1,p2,p3,p4,p5,p_dec\n-2,"));
    assert!(home.output("run -L 0").contains("a rate of zero or less"));
}

#[test]
fn flags_override_presets_and_take_every_spelling() {
    let home = Home::new();
    let plain = home.json("run --dv 3 --dc 6 -w 4 -e 0.25 --decoder cf --channel bec --max-iter 20000");
    assert_eq!(home.json("run XOR-ONLY --eps .25 --decoder CF --channel BEC --max-iter 2e4 --dv 3.0"), plain);
    home.write("presets/mine.ron", home.output("presets show xor-only -e 0.25 --decoder cf --channel bec"));
    assert_eq!((home.json("run mine"), home.json("run presets/mine.ron")), (plain.clone(), plain));
    assert_eq!(home.output("presets path").trim_end(), home.path("presets").display().to_string());
}

#[test]
fn a_preset_that_is_shown_opens_although_its_sweep_no_longer_fits() {
    let home = Home::new();
    home.write("old.ron", "(sweep: \"w=2..4\")");
    home.write("shown.ron", home.output("presets show old.ron --protograph [3,3]"));
    assert_eq!(home.json("run shown.ron")["protograph"], "[3 3]");
}

#[test]
fn thresholds_sweeps_and_rates_have_their_fields() {
    let home = Home::new();
    let found = home.json("threshold textbook --tolerance 1e-4");
    assert!(
        number(&found["threshold"]) < 0.429_44 && (0.429_44..0.429_54).contains(&number(&found["fails_at"]))
    );
    assert_eq!(
        (&found["rate"], &found["bound"], &found["estimate"]),
        (&json!(0.5), &json!(0.5), &json!(false))
    );
    let estimate = home.json("threshold --estimate");
    assert_eq!((&estimate["estimate"], &estimate["fails_at"]), (&json!(true), &Value::Null));
    assert!(home.output("threshold --estimate").contains("not confirmed"));

    let sweep = home.json("sweep --uncoupled --vary dv=3..4 --vary puncture=0,0.1 --threads 1");
    assert_eq!(sweep, home.json("sweep --uncoupled --vary dv=3..4 --vary puncture=0,0.1 --threads 3"));
    assert_eq!(sweep[3], home.json("threshold --uncoupled --puncture 0.1"));
    assert_eq!(home.json("sweep --vary epsilon=0.5..0.6:0.1")[1], home.json("run -e 0.6"));

    let rates = &home.json("rates --vary epsilon=0..1:0.25")[1];
    assert_eq!(
        ["cf", "df", "df_same_code", "jcf"].map(|name| number(&rates[name])),
        [0.5625, 0.46875, 0.375, 0.5625]
    );
}

#[test]
fn a_threshold_that_the_target_lifts_is_not_blamed_on_a_floor() {
    let text = Home::new().output("threshold --channel bec --dv 2 --dc 8 --uncoupled");
    assert!(text.contains("0.14337") && text.contains("--target lifts") && !text.contains("floor"), "{text}");
}

#[test]
fn protographs_come_from_files() {
    let home = Home::new();
    home.write("b.txt", "1 1\n");
    let chain =
        home.json("threshold --protograph b.txt --protograph b.txt --protograph b.txt -L 2 --channel bec");
    assert_near(number(&chain["threshold"]), 0.587_84, 5e-5, "chain");
    assert_eq!(
        (&chain["rate"], &chain["saturated"], &chain["dv"]),
        (&json!(0.3), &json!(0.488_150_884), &Value::Null)
    );
    home.output("simulate --dv 3 --uncoupled -M 60 --frames 1 --write-alist c.alist");
    let from_alist = home.json("threshold --protograph c.alist --channel bec");
    assert_near(number(&from_alist["threshold"]), 0.429_44, 3e-6, "alist");
    assert!(from_alist["note"].as_str().unwrap().contains("degree distributions"));
}

#[test]
fn simulation_counts_depend_on_the_seed_alone() {
    let (home, command) = (Home::new(), "simulate --dv 3 --uncoupled -M 120 -e 0.2 --seed 7");
    let counts = home.json(&format!("{command} --frames 3000 --threads 1 --write-alist c.alist"));
    assert_eq!(counts, home.json(&format!("{command} --frames 3000 --threads 5")));
    // Pinned: a seed must give the same code and frames in every release.
    assert_eq!(
        ["n", "k", "seed", "frames", "frame_errors", "erased_bits"].map(|name| number(&counts[name])),
        [120.0, 60.0, 7.0, 3000.0, 545.0, 15974.0]
    );
    assert!(
        number(&counts["fer_interval"][0]) < number(&counts["fer"])
            && number(&counts["bit_erasure_rate"]) < number(&counts["fer"])
    );
    assert_eq!(
        home.json("simulate --code c.alist -e 0.2 --seed 7 --frames 3000 --real-bits")["erased_bits"],
        counts["erased_bits"]
    );

    let until = home.json(&format!("{command} --errors 100 --threads 1"));
    assert_eq!(
        (&until["frame_errors"], &until),
        (&json!(100), &home.json(&format!("{command} --errors 100 --threads 4")))
    );
    assert_eq!(
        home.json(&format!("{command} --frames {}", number(&until["frames"]) - 1.0))["frame_errors"],
        99
    );
}

#[test]
fn figures_are_written_and_text_stays_text() {
    let home = Home::new();
    home.output("run --iterations 200 -o wave.png");
    assert!(std::fs::read(home.path("wave.png")).unwrap().starts_with(b"\x89PNG"));
    assert_eq!(
        home.json("figure uncoupled --vary dv=3,4 --vary decoder=jcf,cf -o rate.svg")
            .as_array()
            .unwrap()
            .len(),
        4
    );
    let svg = home.read("rate.svg");
    assert!(
        svg.contains("cf (dv,6,0,1), labelled with dv")
            && svg.contains("erasure parameter")
            && svg.matches("<circle").count() == 3
    );

    home.write("=<b>&.txt", "1 1 0\n0 1 1");
    let csv = home
        .output("simulate --code =<b>&.txt --channel +e,0,0,0,1-e --vary e=0.1,0.5 -o fer.svg --format csv");
    assert!(csv.contains("'+e;0;0;0;1-e,") && csv.contains(",'=<b>&.txt,") && !csv.contains('"'), "{csv}");
    assert!(
        home.read("fer.svg").contains("=&lt;b&gt;&amp;.txt") && home.read("fer.svg").contains("threshold")
    );

    home.write("presets/loud\x1b[31m.ron", "(description: \"\\u{1b}]0;owned\\u{7}\")");
    home.write("presets/broken.ron", "(\x1b[2J: 1)");
    home.write("loud.ron", "(description: \"two\\nlines \x1b]0;owned\x07 \u{9b}\")");
    let shown = home.output("presets show loud.ron");
    assert!(shown.contains("two\\nlines") && !shown.contains(['\x1b', '\x07', '\u{9b}']), "{shown:?}");
    let list = home.output("presets list");
    assert!(list.contains("owned") && list.contains("unreadable") && !list.contains('\x1b'));
}

#[cfg(unix)]
#[test]
fn no_file_name_spoils_a_figure_or_a_result() {
    let home = Home::new();
    for bad in ['\u{ffff}', '\u{fffe}', '\x1b', '\u{9b}'] {
        home.write(&format!("a{bad}.txt"), "1 1 0\n0 1 1");
        // Making the PNG parses the SVG.
        let json = home.output(&format!("simulate --code a{bad}.txt --frames 1 -o fer.png --format json"));
        assert!(json.contains("a\u{fffd}.txt"), "{json}");
    }
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let home = Home::new();
    std::fs::File::create(home.path("huge.ron")).unwrap().set_len(17 << 20).unwrap();
    let cases = [
        ("", "relaywave run"),
        ("treshold", "did you mean 'threshold'"),
        ("run defualt", "did you mean 'default'"),
        ("run missing.ron", "missing.ron: No such file"),
        ("run huge.ron", "limit of 16 MiB"),
        ("run /dev/zero", "limit of 16 MiB"),
        ("run -e -0.1", "outside 0 to 1"),
        ("run --puncture 1", "outside 0 to below 1"),
        ("run -L 1000001", "outside 0 to 1000000"),
        ("run --channel e,0,0,0,1", "at e = 0.001"),
        ("run --dv 3 --lambda 3:1", "lambda replaces dv"),
        ("run --lambda 2:0.5,3:0.4", "sum to 0.9"),
        ("run --punctured-columns 1", "needs a protograph"),
        ("run -o wave.eps", ".svg, .png or .pdf"),
        ("sweep", "--vary"),
        ("sweep ar4ja --vary dv=3..4", "no dv to vary"),
        ("sweep --vary seed=1,2", "does not depend on seed"),
        ("sweep --vary w=2-6", "a range such as 2..6"),
        ("sweep --vary dv=2..1000 --vary dc=2..1000", "at most 100000"),
        ("sweep --vary dv=3 --shard 3/2", "outside 1 to 2"),
        ("simulate -M 1e8", "past the limit"),
        ("threshold --tolerance 0", "outside 1e-12"),
    ];
    for (arguments, cause) in cases {
        let message = home.refusal(arguments);
        assert!(message.contains(cause), "{arguments}: {message}");
    }
    assert_eq!(home.command("run -o nowhere/wave.svg").output().unwrap().status.code(), Some(1));
}

#[cfg(unix)]
#[test]
fn a_file_that_the_shell_has_opened_is_written_to_and_not_replaced() {
    let home = Home::new();
    let simulate = "simulate --uncoupled -M 12 --frames 1 --write-alist";
    let counts = home.output(&format!("{simulate} code.alist"));
    let alist = home.read("code.alist");
    let cases = [
        ("/dev/stdout >> log", format!("old\n{alist}{counts}")),
        ("/dev/stdout > log", format!("{alist}{counts}")),
        ("log >> log", format!("old\n{alist}{counts}")),
        ("/dev/stderr 2>> log", format!("old\n{alist}")),
        ("/dev/fd/3 3>> log", format!("old\n{alist}")),
    ];
    for (redirection, expected) in cases {
        home.write("log", "old\n");
        let script =
            format!("cd {} && {} {simulate} {redirection}", home.path("").display(), crate::support::BINARY);
        assert!(std::process::Command::new("sh").args(["-c", &script]).output().unwrap().status.success());
        assert_eq!(home.read("log"), expected, "{redirection}");
    }
}

/// Held as records, the rows of the profile would take 650 MB, and those of the sweep 200.
#[cfg(target_os = "linux")]
#[test]
fn a_long_profile_or_sweep_is_printed_without_being_held() {
    use std::io::{BufRead, BufReader};

    let commands = [
        ("run -L 200000 --iterations 1 --profile", 100_000),
        ("sweep --uncoupled --vary e=0.00001..0.2:0.00001", 10_000),
    ];
    let cases =
        commands.into_iter().flat_map(|command| ["text", "csv", "json"].map(|format| (command, format)));
    for ((arguments, lines_to_read), format) in cases {
        let home = Home::new();
        let mut command = home.command(&format!("{arguments} --format {format}"));
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        // With most of its output unread, the process is still there to be measured.
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        assert!(lines.nth(lines_to_read).is_some());
        let peak = crate::support::peak_mib(child.id());
        drop(lines);
        assert!(peak < 80.0, "{arguments} as {format} took {peak} MiB");
        assert!(child.wait().unwrap().success(), "a closed pipe is no failure");
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let home = Home::new();
    let mut child = home
        .command("run -L 20000 --iterations 1 --profile")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn csv_columns_of_the_first_release_keep_their_numbers() {
    let home = Home::new();
    let header = |csv: &str| csv.lines().next().unwrap().split(',').map(String::from).collect::<Vec<_>>();
    let recordings = include_str!("../release/781de8c/commands.jsonl").lines();
    let recordings = recordings.map(|line| serde_json::from_str::<Value>(line).unwrap());
    let with_csv: Vec<_> = recordings.filter(|recording| recording["csv"].is_string()).collect();
    assert_eq!(with_csv.len(), 7);

    for recording in with_csv {
        let arguments: Vec<String> = serde_json::from_value(recording["arguments"].clone()).unwrap();
        let released = header(recording["csv"].as_str().unwrap());
        let printed = header(&home.output(&arguments.join(" ")));
        assert_eq!(printed[..released.len()], released, "{arguments:?}");
    }

    let plain = header(&home.output("run --format csv"));
    let noted = header(&home.output("run -M 100 --format csv"));
    assert_eq!(noted, [plain, vec!["note".into()]].concat());
}
