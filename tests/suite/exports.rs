//! What the explorer's export writes, against what the commands compute.

use crate::{
    figures::texts,
    pty::{Terminal, command},
    support::{BINARY, Home},
};

fn export(terminal: &mut Terminal, keys: &str, name: &str) {
    terminal.send(&format!("{keys}x{name}\r"));
    terminal.wait_for(&format!("wrote {name}.svg"));
}

#[test]
fn each_view_of_the_chain_gives_its_own_picture_and_data() {
    let home = Home::new();
    let mut terminal = Terminal::small_explorer(&home, "");
    for (keys, name) in
        [("g300\r", "heatmap"), ("v", "profile"), ("v", "residual"), ("v:position -35\rzz", "zoomed")]
    {
        export(&mut terminal, keys, name);
    }
    let has =
        |name: &str, text: &str| texts(&home.read(&format!("{name}.svg"))).iter().any(|other| other == text);
    assert!(has("heatmap", "probability:") && has("profile", "types:") && has("residual", "target"));
    assert!(has("heatmap", "60") && !has("zoomed", "60") && has("zoomed", "−35"));

    assert_eq!(home.read("heatmap.csv"), home.output("run --iterations 300 --profile --format csv"));
    assert_eq!(home.column("residual.csv", "iteration").last().unwrap(), "300");
    let positions = home.column("zoomed.csv", "position");
    assert_eq!((positions.len(), positions[16].as_str()), (32, "-35"));

    export(&mut terminal, "ZZd", "messages");
    let of_messages = "run --iterations 300 --profile --signal to-check";
    assert_eq!(home.read("messages.csv"), home.output(&format!("{of_messages} --format csv")));
    assert_eq!(home.json(of_messages)["p_signal"][30][0].to_string(), home.column("messages.csv", "p1")[30]);
    assert_ne!(home.read("messages.csv"), home.read("heatmap.csv"));
    terminal.send("y");
    terminal.wait_for("--iterations 300 --profile --signal to-check");
}

#[test]
fn the_pinned_run_and_the_real_code_are_exported_too() {
    let home = Home::new();
    let mut terminal = Terminal::small_explorer(&home, "small-code");
    terminal.send("xlanes.JPG\r");
    terminal.wait_for("but not .JPG");
    terminal.send("\x15plain\r");
    terminal.wait_for("wrote plain.svg");
    export(&mut terminal, "p:L 8\rg40\r", "lanes");
    let runs = home.column("lanes.csv", "run");
    let counts =
        ["prediction", "pinned", "real code"].map(|name| runs.iter().filter(|run| *run == name).count());
    assert_eq!(counts, [17, 65, 17]);
    let texts = texts(&home.read("lanes.svg")).join("\n");
    assert!(texts.contains("pinned, L 32") && texts.contains("real code, M 60, frame 0"), "{texts}");
}

#[test]
fn a_focused_plot_is_exported_with_its_rows_in_the_order_of_the_table() {
    let home = Home::new();
    let mut terminal = Terminal::small_explorer(&home, "uncoupled");
    export(&mut terminal, "g5\r", "types");
    assert_eq!(
        home.column("types.csv", "p_dec")[5],
        home.json("run uncoupled --iterations 5")["min_p_dec"].to_string()
    );
    terminal.send("Sdv=4,5,3\r");
    terminal.wait_for_sweep(3);
    export(&mut terminal, ":sort -rate\r", "sweep");
    assert_eq!(home.column("sweep.csv", "dv"), ["3", "4", "5"]);
    let texts = texts(&home.read("sweep.svg"));
    assert!(
        texts[0].starts_with("Thresholds: (dv,6") && texts.iter().any(|text| text.starts_with("#3: (3,6)"))
    );
    assert!(!texts.contains(&"ε 0.52".into()), "that level lies above the axes");

    terminal.send(":fixed\r");
    terminal.wait_for("highest crossing");
    export(&mut terminal, "5", "table");
    assert_eq!(home.read("table.csv"), home.read("sweep.csv"));
    export(&mut terminal, "4", "curve");
    assert_eq!(home.read("curve.csv"), home.output("threshold uncoupled --curve --format csv"));
}

#[test]
fn the_gap_of_a_table_in_noise_is_exported_in_decibels() {
    let home = Home::new();
    let mut terminal = Terminal::sized(command(&home, BINARY, "noisy-wave --uncoupled"), 120, 40);
    terminal.wait_for("iteration ");
    terminal.send("Sdv=3,4\r");
    terminal.wait_for_sweep(2);
    let screen = terminal.look(|seen| seen.parser.screen().contents());
    export(&mut terminal, "5", "table");
    for gap in home.column("table.csv", "gap_db") {
        assert!(screen.contains(&format!(" {:.2}", gap.parse::<f64>().unwrap())), "{gap}\n{screen}");
    }
}
