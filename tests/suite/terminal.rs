//! The explorer as a process: on a real pseudo-terminal, with its files, its input and failing disks.

use crate::{
    pty::{Terminal, command},
    support::{BINARY, Home},
};

#[test]
fn the_wave_moves_an_edit_restarts_it_and_a_saved_picture_returns() {
    let home = Home::new();
    let mut terminal = Terminal::explorer(&home, "");
    terminal.wait_until("the wave start", |screen| Terminal::iteration(screen) > Some(2));
    let early = terminal.look(|seen| Terminal::chain(seen.parser.screen()));
    terminal.wait_until("the wave move", |screen| {
        Terminal::iteration(screen) > Some(40) && Terminal::chain(screen) != early
    });
    terminal.send("g500\r");
    terminal.wait_for("paused · iteration 500 ");
    terminal.send("\r0.5\r");
    terminal.wait_until("a restart", |screen| {
        screen.contents().contains("0.2500") && (1..400).contains(&Terminal::iteration(screen).unwrap_or(0))
    });
    terminal.send("lg124\r,");
    terminal.wait_for("paused · iteration 123 ");
    terminal.send("smine\r");
    terminal.wait_for("mine.ron");
    let picture = terminal.look(|seen| Terminal::chain(seen.parser.screen()));
    terminal.send("q");
    assert_eq!(terminal.exit_code(), 0);
    terminal.assert_restored();

    for (arguments, keys) in [("mine", ""), ("last", ""), ("", "omine\r")] {
        let mut terminal = Terminal::explorer(&home, arguments);
        terminal.send(keys);
        terminal.wait_for("paused · iteration 123 ");
        terminal.wait_until("the same picture", |screen| Terminal::chain(screen) == picture);
    }
}

#[test]
fn saving_asks_before_overwriting() {
    let home = Home::new();
    home.write("presets/mine.ron", "(dv: 3)");
    let mut terminal = Terminal::explorer(&home, "");
    terminal.send("smine\r");
    terminal.wait_for("already exists");
    assert_eq!(home.read("presets/mine.ron"), "(dv: 3)");
    terminal.send("y");
    terminal.wait_for("saved /");
    assert_eq!(home.json("run mine"), home.json("run"));
}

#[test]
fn saving_warns_of_a_name_that_means_something_else() {
    let home = Home::new();
    let mut terminal = Terminal::explorer(&home, "-e 0.4");
    terminal.send("ssweep\r");
    terminal.wait_for("`relaywave sweep` is a command");
    terminal.send("n\x15textbook\r");
    terminal.wait_for("hides the built-in preset textbook");
    assert!(!home.path("presets").exists());
    terminal.send("y");
    terminal.wait_for("saved /");
    assert_eq!(epsilon_of(&home, "textbook"), 0.4);
}

#[test]
fn a_failed_save_keeps_the_old_file_and_the_exploration() {
    let home = Home::new();
    home.write("presets/mine.ron", "(dv: 3)");
    // No file may grow past 0 bytes, as on a full disk.
    home.write("full.sh", format!("ulimit -f 0; exec {BINARY}"));
    let mut terminal = Terminal::start(command(&home, "sh", "full.sh"));
    terminal.wait_for("running");
    terminal.send("smine\r");
    terminal.wait_for("already exists");
    terminal.send("y");
    terminal.wait_for("error: cannot write");
    assert_eq!(
        (home.read("presets/mine.ron").as_str(), home.path("presets").read_dir().unwrap().count()),
        ("(dv: 3)", 1)
    );
    terminal.send("\x03");
    terminal.wait_for("warning: `relaywave last` will not have");
    assert_eq!(terminal.exit_code(), 0);
}

#[test]
fn a_failed_autosave_is_told_at_once_and_stays_in_sight() {
    let home = Home::new();
    home.write("full.sh", format!("ulimit -f 0; exec {BINARY}"));
    let mut terminal = Terminal::sized(command(&home, "sh", "full.sh"), 80, 24);
    terminal.wait_for("error: autosave failed: File too large");
    terminal.send("g7\r");
    terminal.wait_for("paused · iteration 7 ");
    terminal.wait_for("NOT AUTOSAVED");
}

#[cfg(target_os = "linux")]
#[test]
fn memory_that_the_system_refuses_undoes_the_edit_or_ends_it_in_order() {
    let home = Home::new();
    // With one arena, the threads take little of the address space on any machine.
    let limit = "ulimit -v 1000000; export MALLOC_ARENA_MAX=1 RAYON_NUM_THREADS=2";
    home.write("capped.sh", format!("{limit}; exec {BINARY} noisy-wave --method exact --samples $1"));
    let mut terminal = Terminal::start(command(&home, "sh", "capped.sh 2000000"));
    terminal.wait_for("error: the system refuses 1387 MiB");
    assert_eq!(terminal.exit_code(), 2);
    terminal.assert_restored();

    let mut terminal = Terminal::start(command(&home, "sh", "capped.sh 1000"));
    terminal.wait_for("iteration ");
    terminal.send(":samples 2000000\r");
    terminal.wait_for("error: the system refuses");
    terminal.send("q");
    assert_eq!((terminal.exit_code(), &home.preset("last")["samples"]), (0, &1000.into()));
}

#[test]
fn bad_files_and_an_unusable_home_do_not_stop_it() {
    let home = Home::new();
    home.write("presets/bad.ron", "(dv: 1)");
    let mut terminal = Terminal::explorer(&home, "");
    terminal.send("obad\r");
    terminal.wait_for("line 1: dv: '1' is outside");

    let mut homeless = command(&home, BINARY, "");
    homeless.env("RELAYWAVE_HOME", "/dev/null/nowhere");
    let mut terminal = Terminal::start(homeless);
    terminal.wait_for("running");
    terminal.send("q");
    assert_eq!(terminal.exit_code(), 0);
}

fn explore_and_quit(home: &Home, arguments: &str) {
    let mut terminal = Terminal::explorer(home, arguments);
    terminal.send("q");
    assert_eq!(terminal.exit_code(), 0);
}

fn epsilon_of(home: &Home, name: &str) -> f64 {
    home.preset(name)["epsilon"].as_f64().unwrap()
}

#[test]
fn neither_starting_afresh_nor_resuming_loses_an_exploration() {
    let home = Home::new();
    for arguments in ["-e 0.123", "", "last", "last"] {
        explore_and_quit(&home, arguments);
    }
    assert_eq!(["last", "previous"].map(|name| epsilon_of(&home, name)), [0.52, 0.123]);
    explore_and_quit(&home, "last -e 0.4");
    assert_eq!(["last", "previous", "last@3"].map(|name| epsilon_of(&home, name)), [0.4, 0.52, 0.123]);
    assert!(home.refusal("run last@4").contains("not that many"));

    let time = home.json("presets list")[2]["time"].as_str().unwrap().replace('T', " ");
    let row = format!("{} UTC: (4,6,64,5) jcf on deep-fade at e = 0.123", &time[..16]);
    assert!(home.output("presets list").lines().nth(2).unwrap().ends_with(&row));
    let mut terminal = Terminal::explorer(&home, "");
    terminal.send("o");
    terminal.wait_for(&row);
    terminal.send("0.123\r");
    terminal.wait_for("ε         0.123");
}

#[test]
fn the_temporary_files_of_killed_saves_are_cleared_away() {
    let home = Home::new();
    let litter = ["explorations/.17-5.ron.Ab3xYz", "presets/.mine.ron.0q9ZZa"];
    for name in litter {
        std::fs::File::open(home.write(name, "(")).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
    }
    let terminal = Terminal::explorer(&home, "");
    terminal.wait_until("the files removed", |_| litter.iter().all(|name| !home.path(name).exists()));
}

#[test]
fn two_instances_keep_an_exploration_each() {
    let home = Home::new();
    let terminals = ["-e 0.1", "asymmetric"].map(|arguments| Terminal::explorer(&home, arguments));
    for mut terminal in terminals {
        terminal.send("q");
        assert_eq!(terminal.exit_code(), 0);
    }
    assert_eq!(["last", "previous"].map(|name| epsilon_of(&home, name)), [0.3, 0.1]);
}

#[test]
fn an_exploration_that_cannot_be_read_is_kept() {
    let home = Home::new();
    home.write("last.ron", "(epsilon: 0.1, dv: ");
    assert!(home.refusal("run last").contains("last.ron, line 1"));
    explore_and_quit(&home, "-e 0.2");
    assert_eq!((epsilon_of(&home, "last"), home.read("last.ron").as_str()), (0.2, "(epsilon: 0.1, dv: "));
    assert!(home.output("presets list").lines().nth(1).unwrap().contains("unreadable"));
}

#[test]
fn resizing_pasting_and_the_mouse() {
    let home = Home::new();
    let mut terminal = Terminal::explorer(&home, "");
    for (columns, rows) in [(0, 0), (1, 1), (200, 3), (20, 5)] {
        terminal.resize(columns, rows);
    }
    terminal.wait_for("Too small");
    terminal.resize(120, 40);
    terminal.wait_for("4 Rate");
    terminal.send("\x1b[200~quit\r\x1b[201~");
    terminal.wait_for("the paste was ignored");
    terminal.send("\x1b[200~1 2 0\r0 3 1\r\x1b[201~");
    terminal.wait_for("2x3 base matrix");
    terminal.send("\x1b[<0;60;30M");
    terminal.wait_for("ε         0.271 ");
    terminal.send("m");
    terminal
        .wait_until("the mouse off", |screen| screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None);
}

#[test]
fn a_burst_of_keys_is_read_to_its_end() {
    let home = Home::new();
    let mut terminal = Terminal::explorer(&home, "");
    terminal.send(&format!("{}g77\r", "l".repeat(3000)));
    terminal.wait_for("paused · iteration 77 ");
}

#[test]
fn the_environment_and_the_flags_choose_colours_and_glyphs() {
    let cases: [(_, &[_], _, &[_]); 8] = [
        ("", &[], "48;5;", &["48;2;"]),
        ("", &[("COLORTERM", "truecolor")], "48;2;", &[]),
        ("--color 256", &[("COLORTERM", "truecolor")], "48;5;", &["48;2;"]),
        ("", &[("TERM", "linux")], "\x1b[96m", &[";5;", ";2;", "⣀", "╭"]),
        ("", &[("NO_COLOR", "1")], "\x1b[1;7m", &[";5;", ";2;", "[96m", "[39m"]),
        ("", &[("LC_ALL", "C")], "+---", &["─", "ε"]),
        ("--glyphs braille", &[("LANG", "POSIX")], "⣀", &[]),
        ("", &[("COLORFGBG", "0;15"), ("LANG", "en_GB.utf8")], "38;5;30m╭", &["38;5;80m"]),
    ];
    for (arguments, variables, present, absent) in cases {
        let home = Home::new();
        let mut command = command(&home, BINARY, arguments);
        variables.iter().for_each(|(name, value)| command.env(name, value));
        let terminal = Terminal::start(command);
        terminal.wait_for("% decoded");
        let output = terminal.look(|seen| String::from_utf8_lossy(&seen.bytes).into_owned());
        assert!(
            output.contains(present) && !absent.iter().any(|code| output.contains(code)),
            "{arguments} {variables:?}"
        );
    }
}

#[test]
fn a_late_answer_about_the_background_changes_the_theme_and_presses_no_key() {
    let home = Home::new();
    let mut terminal = Terminal::explorer(&home, "");
    // A slow link may deliver the first byte alone, where it closes the help like any Esc.
    terminal.send("?");
    terminal.wait_for("Esc close");
    terminal.send("\x1b");
    terminal.wait_for("1 Channel");
    terminal.send("]11;rgb:ffff/fafa/f0f0\x1b\\");
    terminal.wait_until("the light theme", |screen| {
        screen.cell(0, 0).unwrap().fgcolor() == vt100::Color::Idx(30)
    });
    terminal.send("q");
    terminal.exit_code();
    assert_eq!(home.preset("last").get("view"), None);
    assert_eq!(home.json("run last"), home.json("run"));
}

#[test]
fn thresholds_are_found_saved_and_exported() {
    let home = Home::new();
    let mut terminal = Terminal::explorer(&home, "-e 0.58");
    terminal.send("\x1b[F");
    terminal.wait_for("ε is 0.0045 beyond the threshold 0.5755");
    terminal.send("TSdecoder=jcf,cf\r");
    terminal.wait_for("● jcf  ■ cf");
    terminal.send("1xout\r");
    terminal.wait_for("wrote out.svg, out.csv, out-rate.svg, out-rate.csv");
    terminal.send("q");
    terminal.exit_code();
    let last = home.preset("last");
    assert_eq!(
        (last["epsilon"].as_f64().unwrap(), last["thresholds"].as_array().unwrap().len()),
        (0.5753, 2)
    );
    assert_eq!((home.read("out.csv").lines().count(), home.read("out-rate.csv").lines().count()), (130, 3));
}

#[test]
fn a_bad_argument_cannot_steer_the_terminal() {
    let (home, bad) = (Home::new(), "\x1b]0;title\x07\u{9b}2J");
    let places = [
        "run --format ",
        "run --",
        "run a ",
        "run -e ",
        "run ",
        "sweep --vary ",
        "--bandwidth ",
        "presets ",
        "merge ",
    ];
    for place in places {
        let mut terminal = Terminal::start(command(&home, BINARY, &format!("{place}{bad}")));
        terminal.wait_for("]0;title");
        assert_eq!(terminal.exit_code(), 2, "{place}");
        let output = terminal.look(|seen| String::from_utf8_lossy(&seen.bytes).into_owned());
        assert!(!output.contains("\x1b]") && !output.contains(['\x07', '\u{9b}']), "{output:?}");
    }
}

#[test]
fn ctrl_c_stops_a_simulation_and_prints_its_counts() {
    let home = Home::new();
    let mut terminal = Terminal::start(command(&home, BINARY, "simulate --uncoupled -M 120 --frames 1e12"));
    terminal.wait_for("failed");
    terminal.send("\x03");
    terminal.wait_for("these are the counts so far");
    assert_eq!(terminal.exit_code(), 1);
}

#[test]
fn a_doubtful_matrix_opens_as_a_grid_and_a_broken_one_returns_to_its_prompt() {
    let home = Home::new();
    home.write("shifts.txt", "5 3 9\n2 6 7");
    home.write("zeros.txt", "0 0 0 0\n0 2 1 3");
    let mut terminal = Terminal::explorer(&home, "--protograph shifts.txt");
    terminal.wait_for("warning: edge counts as large as 9");
    terminal.send("ee");
    terminal.wait_for("taking its entries as circulant");
    terminal.send("Oz\t");
    terminal.wait_for("zeros.txt");
    terminal.send("\r");
    terminal.wait_for("Nothing was changed");
    terminal.send("ee");
    terminal.wait_for("Edge counts, 2x4");
    terminal.send("O[1 2; 3]\r");
    terminal.wait_for("row 2 has 1 entries");
    terminal.wait_for("Enter accept");
}

#[test]
fn a_slow_link_gets_no_shades_unless_they_are_asked_for() {
    let home = Home::new();
    for (flags, has_shades) in [("--bandwidth 8k", false), ("--bandwidth 8k --color 256", true)] {
        let terminal = Terminal::explorer(&home, flags);
        assert_eq!(
            terminal.look(|seen| String::from_utf8_lossy(&seen.bytes).contains("8;5;")),
            has_shades,
            "{flags}"
        );
    }
}

#[test]
fn a_table_fits_the_terminal_and_names_what_it_leaves_out() {
    let home = Home::new();
    let cases = [
        ("sweep --vary w=2..3 -L 8 --max-iter unlimited", "unlimited"),
        ("sweep --vary window=6,8 --vary I=5,9 --vary L=7,8", "also has fails_at"),
        ("sweep --vary phase=0,45 --vary decoder=jcf,cf --channel gaussian --uncoupled", "threshold_ebn0"),
        ("simulate --vary e=0.2,0.3 --uncoupled -M 60", "n 60"),
        ("simulate --vary ebn0=1,2 --channel awgn --uncoupled -M 60 --frames 9", "bit_error_rate"),
    ];
    for (arguments, shown) in cases {
        let mut terminal = Terminal::sized(command(&home, BINARY, arguments), 80, 24);
        assert_eq!(terminal.exit_code(), 0);
        terminal.wait_for(shown);
        terminal.wait_until("no table row wrapped", |screen| {
            let is_note = |line: &&str| line.starts_with("Note");
            screen.contents().lines().filter(|line| !is_note(line)).all(|line| line.chars().count() <= 80)
        });
    }
}
