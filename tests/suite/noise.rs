//! Noisy channels from the command line.

use serde_json::Value;

use crate::support::{Home, assert_near, number};

const UNCOUPLED: &str = "--channel gaussian --dv 3 --uncoupled";

#[test]
fn a_matched_result_is_in_decibels_and_says_how_to_get_the_exact_one() {
    let home = Home::new();
    let found = home.json(&format!("threshold {UNCOUPLED} --phase 90"));
    assert_near(number(&found["threshold_sigma"]), 0.8812, 1e-4, "σ");
    assert_near(number(&found["threshold_snr"]) + 3.0103, number(&found["threshold_ebn0"]), 2e-4, "dB");
    for level in ["sigma", "snr", "ebn0"] {
        let run = home
            .json(&format!("run {UNCOUPLED} --phase 90 --{level} {}", found[format!("threshold_{level}")]));
        assert_eq!(run["outcome"], "decoded", "{level}");
    }
    let commands =
        ["threshold", "run --snr -1", "sweep --vary phase=0,90", "sweep --vary ebn0=1..2", "run --window 9"];
    for command in commands
        .map(|command| format!("{command} -L 9"))
        .into_iter()
        .chain(["design --sigma 1 --max-degree 3".into()])
    {
        let text = home.output(&format!("{command} --channel gaussian"));
        assert!(text.contains("an approximation; --method exact gives"), "{text}");
        assert!(text.contains(" dB") || text.contains("ebn0"), "{text}");
    }
    assert!(home.output("design --channel gaussian --phase 45 --snr -1").contains("a dB more in real noise"));
    let erasure = home.json("threshold --uncoupled");
    assert!(
        ["sigma", "gain", "method", "threshold_snr", "note"].iter().all(|field| erasure.get(field).is_none())
    );
}

#[test]
fn an_exact_threshold_has_only_the_digits_that_it_supports() {
    let command = format!("threshold {UNCOUPLED} --phase 45 --method exact --samples 4000");
    let home = Home::new();
    let (found, text) = (home.json(&command), home.output(&command));
    let decimals = |field: &str| found[field].to_string().split('.').nth(1).unwrap().len();
    assert!(
        decimals("threshold_sigma") <= 3 && decimals("threshold") <= 3 && decimals("threshold_ebn0") <= 2,
        "{found}"
    );
    assert_near(number(&found["threshold_sigma"]), 0.82, number(&found["uncertainty_sigma"]), "σ");
    assert!(found["seed"] == 1 && found["saturated"].is_null() && found.get("note").is_none(), "{found}");
    assert!(text.contains("±0.007") && text.contains("4000 samples each, 1 MiB"), "{text}");

    let unstable = home.output("threshold --channel awgn --dv 2 --uncoupled --method exact --samples 10000");
    assert!(unstable.contains("by more than its uncertainty") && !text.contains("Note"), "{unstable}");
}

#[test]
fn threads_change_no_result_in_noise() {
    let home = Home::new();
    let commands = [
        "run --channel gaussian -L 6 --method exact --iterations 5 --profile",
        "run --channel rayleigh --uncoupled --method exact --iterations 5 --profile",
        "sweep --channel awgn --uncoupled --method exact --samples 1000 --vary seed=1..3",
        "simulate --channel gaussian --dv 3 --uncoupled -M 96 --sigma 0.65 --errors 50 --real-bits",
    ];
    for command in commands {
        assert_eq!(
            home.json(&format!("{command} --threads 1")),
            home.json(&format!("{command} --threads 3")),
            "{command}"
        );
    }
}

#[test]
fn a_code_from_a_file_has_its_own_ebn0_and_is_plotted_against_it() {
    let home = Home::new();
    home.write("wimax.qc", include_str!("../data/wimax-576.qc"));
    let command = "simulate --code wimax.qc --channel awgn --frames 200";
    let one = home.json(&format!("{command} --ebn0 2"));
    assert_near(number(&one["sigma"]), 0.794_328, 1e-6, "σ");
    assert!(one["code_iter"] == 100 && one["fer_interval"] != Value::Null, "{one}");

    assert_eq!(home.json(&format!("{command} --ebn0 2 --window 2 --positions 4"))["sigma"], one["sigma"]);

    let varied = format!("{command} --vary ebn0=1..2:0.5");
    let whole = home.output(&format!("{varied} --output whole.svg"));
    assert!(
        ["Eb/N0 (dB)", "matched threshold", "error rate"]
            .iter()
            .all(|words| home.read("whole.svg").contains(words))
    );
    let shards =
        [1, 2].map(|k| home.write(&format!("{k}.json"), home.output(&format!("{varied} --shard {k}/2"))));
    assert_eq!(home.output(&format!("merge {}", shards.join(" "))), whole);
}

#[test]
fn a_decoder_without_a_limit_has_a_curve_of_its_own() {
    let home = Home::new();
    home.output(&format!(
        "simulate {UNCOUPLED} -M 96 --frames 16 --vary code_iter=100,none --output two.svg"
    ));
    assert!(["code iter 100", "code iter none"].iter().all(|name| home.read("two.svg").contains(name)));
}

#[test]
fn shards_of_mixed_channels_merge_to_the_whole() {
    let (home, command) = (Home::new(), "sweep --uncoupled --sigma 0.8 --vary channel=bec,gaussian,rayleigh");
    let shards =
        [1, 2].map(|k| home.write(&format!("{k}.json"), home.output(&format!("{command} --shard {k}/2"))));
    for format in ["json", "csv", "text"] {
        let merged = home.output(&format!("merge {} --format {format}", shards.join(" ")));
        assert_eq!(merged, home.output(&format!("{command} --format {format}")));
    }
}

#[test]
fn what_noise_does_not_offer_is_refused_with_the_reason() {
    let home = Home::new();
    let cases = [
        ("simulate --optimal", "weigh every codeword"),
        ("simulate -M 1e5", "MiB on each thread, past the limit of 2048"),
        ("run --method exact --samples 1e7", "MiB, past the limit of 2048"),
        ("run --method exact --window 12", "does not follow a window"),
        ("threshold --method exact --curve", "only matched types have fixed points"),
        ("threshold --method exact --estimate", "makes no estimate"),
        ("design --method exact", "goes by matched types"),
        ("design --ebn0 1", "give --snr or --sigma"),
        ("design --rate 0.5 --gain 0.1", "too faint"),
        ("run --sigma 1 --snr 0", "sigma and snr both set the noise"),
        ("run --ebn0 1 -L 0", "needs a rate above 0"),
        ("run --ebn0 70", "outside -43 to 37 dB"),
        ("run --sigma 0", "outside 0.01 to 100"),
        ("sweep --vary seed=1,2", "does not depend on seed"),
        ("sweep --vary samples=1000,2000", "does not apply to matched types"),
    ];
    for (command, reason) in cases {
        let message = home.refusal(&format!("{command} --channel gaussian"));
        assert!(message.contains(reason), "{command}: {message}");
    }
    let notes = [
        ("run -L 3 --code-iter 5", "its limit is --max-iter"),
        ("simulate --uncoupled -M 60 --frames 1 --max-iter 5", "which is --code-iter"),
        ("rates --ebn0 1", "taken at the rate of (4,6,64,5)"),
    ];
    for (command, note) in notes {
        assert!(home.output(&format!("{command} --channel awgn")).contains(note), "{command}");
    }
    assert!(home.refusal("run --sigma 1").contains("deep-fade has no noise"));
    assert!(
        home.output("run --channel rayleigh --phase 5 -L 3")
            .contains("phase does not apply to the rayleigh channel")
    );
}

#[test]
fn a_profile_as_csv_says_on_the_side_that_it_is_approximate() {
    let output = Home::new().command("run --channel awgn -L 2 --profile --format csv").output().unwrap();
    assert!(output.stdout.starts_with(b"position,p1"));
    assert!(String::from_utf8(output.stderr).unwrap().contains("an approximation"));
}

#[test]
fn a_note_on_a_threshold_speaks_of_the_noise_since_sigma_and_decibels_move_opposite_ways() {
    let text =
        Home::new().output("threshold --channel awgn --dv 2 --uncoupled --method exact --samples 2000");
    assert!(text.contains("to more noise") && text.contains("would move it towards less noise"), "{text}");
}

#[cfg(target_os = "linux")]
#[test]
fn an_exact_run_takes_the_memory_that_it_states() {
    let (home, run) = (Home::new(), "run noisy-wave --method exact --samples 400000 --threads 1");
    let text = home.output(&format!("{run} --iterations 0"));
    let stated: f64 = text.split(" MiB").next().unwrap().rsplit(' ').next().unwrap().parse().unwrap();

    let mut child =
        home.command(&format!("{run} --iterations 3")).stdout(std::process::Stdio::null()).spawn().unwrap();
    let mut peak = 0.0_f64;
    while child.try_wait().unwrap().is_none() {
        peak = peak.max(crate::support::peak_mib(child.id()));
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    assert!((0.9 * stated..1.15 * stated).contains(&peak), "{peak} MiB for {stated}");
}

#[test]
fn the_unused_ensemble_has_no_say_in_the_eb_n0_of_a_code_file() {
    let home = Home::new();
    home.write("h.txt", "1 1 0 1\n0 1 1 1\n");
    let job = "simulate --code h.txt --vary channel=bec,awgn --ebn0 2 --frames 1";
    for ensemble in ["", "-L 10", "-L 0"] {
        for row in home.json(&format!("{job} {ensemble}")).as_array().unwrap() {
            assert!((row["epsilon"].as_f64().unwrap() - 0.357_85).abs() < 1e-5, "{ensemble}: {row}");
        }
    }
}
