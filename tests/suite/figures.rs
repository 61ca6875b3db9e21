//! What the figures say, read from their files.

use crate::support::Home;

#[test]
fn a_pdf_keeps_its_text_as_text() {
    let home = Home::new();
    home.output("run --iterations 200 -o wave.PDF");
    let pdf = String::from_utf8_lossy(&std::fs::read(home.path("wave.PDF")).unwrap()).into_owned();
    assert!(pdf.starts_with("%PDF-"));
    assert!(["/FontFile2", "+DejaVuSans", "/ToUnicode"].iter().all(|part| pdf.contains(part)));
}

/// The texts of an SVG figure, from the title on.
pub fn texts(svg: &str) -> Vec<String> {
    let text = |element: &str| Some(element.split_once('>')?.1.split_once('<')?.0.trim().to_owned());
    svg.split("<text").skip(1).filter_map(text).collect()
}

/// The value of `name` in each `element` of an SVG figure.
fn attributes(svg: &str, element: &str, name: &str) -> Vec<String> {
    let value = |rest: &str| Some(rest.split_once(&format!(" {name}=\""))?.1.split_once('"')?.0.to_owned());
    svg.split(&format!("<{element}")).skip(1).filter_map(value).collect()
}

#[test]
fn a_title_states_only_what_the_codes_share_and_each_code_has_one_colour() {
    let home = Home::new();
    home.output(
        "simulate --dv 3 --uncoupled --vary M=252,1008 --vary e=0.1,0.24,0.3 --frames 200 -o fer.svg",
    );
    let svg = home.read("fer.svg");
    assert_eq!(texts(&svg)[0], "Sampled codes (3,6), jcf on deep-fade");
    assert!(["frames, M 252", "bits, M 1008"].iter().all(|name| texts(&svg).contains(&name.to_string())));

    // Frames are circles. Bits and upper limits are polygons, and come after the frame of the axes.
    let (circles, polygons) = (attributes(&svg, "circle", "stroke"), attributes(&svg, "polygon", "stroke"));
    assert_ne!(circles[0], circles[2]);
    assert_eq!(polygons[1..7], [[&*circles[0]; 3], [&*circles[2]; 3]].concat());
}

#[test]
fn points_are_labelled_and_the_legend_lies_below_them_all() {
    let home = Home::new();
    home.output("figure uncoupled --vary puncture=0,0.15,0.35 -o rate.svg");
    let svg = home.read("rate.svg");
    let height_of = |wanted: &str| -> f64 {
        let index = texts(&svg).iter().position(|text| text.starts_with(wanted)).expect(wanted);
        attributes(&svg, "text", "y")[index].parse().unwrap()
    };
    assert!(height_of("0.35") < height_of("0.15"));
    assert!(["JCF", "CF", "jcf (4,6)"].iter().all(|name| height_of(name) > height_of("erasure parameter")));
}

#[test]
fn a_sweep_is_drawn_against_what_it_varies() {
    let home = Home::new();
    home.output("sweep -L 8 --vary decoder=jcf,cf --vary w=2..4 -o widths.svg");
    let all = texts(&home.read("widths.svg"));
    assert_eq!(all[..5], ["Thresholds: (4,6,8,w) on deep-fade", "at most 20000 iterations", "2", "3", "4"]);
    assert_eq!(all[all.len() - 3..], ["threshold ε", "jcf", "cf"]);

    home.output("sweep --vary e=0.5,0.55,0.6 -o runs.svg");
    let svg = home.read("runs.svg");
    assert!(svg.contains("did not decode") && attributes(&svg, "circle", "r").len() == 2);
    assert!(home.refusal("sweep --vary w=2,3 --vary L=1..61 -o many.svg").contains("at most 60 curves"));
    assert!(home.refusal("sweep --vary w=2,3 --shard 1/2 -o part.svg").contains("--shard"));
}

#[test]
fn merged_shards_give_the_figure_of_the_whole_command() {
    let home = Home::new();
    let commands = [
        "sweep -L 6 --vary lambda=2:0.5,3:0.5|3:1 --vary limit=100,unlimited",
        "sweep ar4ja --vary e=0.2,0.3 --vary decoder=jcf,cf",
        "simulate --dv 3 --uncoupled --vary M=60,120 --vary e=0.1,0.2 --frames 200",
    ];
    for command in commands {
        home.output(&format!("{command} -o whole.svg"));
        for shard in 1..=2 {
            home.write(&format!("{shard}.json"), home.output(&format!("{command} --shard {shard}/2")));
        }
        home.output("merge 2.json 1.json --output merged.svg");
        assert!(home.read("merged.svg") == home.read("whole.svg"), "{command}");
    }
}

#[test]
fn a_history_shows_both_waves_and_a_stuck_run_is_dark() {
    const ORANGE: &str = "#eb8c00";
    const GREEN: &str = "#1eaf7d";
    let home = Home::new();
    let colours = |arguments: &str| {
        home.output(&format!("run {arguments} -o wave.svg"));
        let svg = home.read("wave.svg");
        let history = svg.split_once("history").unwrap().1.split_once("iteration").unwrap().0.to_owned();
        attributes(&history, "rect", "fill")
    };
    let part = |colour: &str, index: usize| u8::from_str_radix(&colour[1 + 2 * index..][..2], 16).unwrap();
    let is_near = |a: &str, b: &str| (0..3).all(|index| part(a, index).abs_diff(part(b, index)) < 40);
    let two_waves = colours("two-waves");
    assert!(
        [ORANGE, GREEN].iter().all(|wave| two_waves.iter().filter(|cell| is_near(cell, wave)).count() > 50)
    );
    // Nine bits in ten are known here from the start.
    let stuck = colours("--channel bec --dv 3 --dc 60 -e 0.1");
    assert!(stuck.iter().all(|cell| part(cell, 1) < 110), "{stuck:?}");
}

#[test]
fn without_coupling_the_types_are_drawn_against_the_iteration() {
    let home = Home::new();
    home.output("run uncoupled -e 0.29 -o types.svg");
    let all = texts(&home.read("types.svg"));
    assert!(all.contains(&"iteration".into()));
    assert_eq!(all[all.len() - 4..], ["none", "A = B", "A⊕B", "both"]);
}

#[test]
fn the_plot_of_a_file_says_whose_threshold_it_shows() {
    let home = Home::new();
    home.output("simulate --dv 3 --uncoupled -M 24 --frames 1 --write-alist c.alist");
    for (flags, whose) in [("", "degree distributions"), ("--punctured-columns 1", "as a protograph")] {
        home.output(&format!("simulate --code c.alist --vary e=0.1,0.2 --frames 9 -o plot.svg {flags}"));
        assert!(home.read("plot.svg").contains(whose), "{flags}");
    }
}
