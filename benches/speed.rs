//! Each engine beside a plain version of the same work. `cargo bench --bench speed -- WORD` runs one part:
//! kernel, jumps, unlimited, thresholds, figure, codes, windows, designs, populations or soft.

#![allow(clippy::unwrap_used)]

// The plain versions and the choice of instruction set are private to the library, so its source is
// compiled in here. The benchmark uses only part of it.
#[allow(dead_code, unused_imports)]
#[path = "../src"]
mod library {
    pub mod analysis;
    pub mod evolution;
    pub mod files;
    pub mod finite;
    pub mod model;
    pub mod random;
    pub mod soft;
    pub mod view;
    pub mod tests {
        pub mod support;
    }
}
mod noise;
mod plain;
#[path = "../tests/suite/support.rs"]
mod support;

use std::{hint::black_box, time::Instant};

use fearless_simd::{Level, Simd, dispatch, prelude::*};
use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_xoshiro::Xoshiro256PlusPlus;

use self::{
    analysis::Search,
    evolution::{Evolution, Literal, LiteralWindow, instruction_sets},
    finite::{Code, Flooding, Simulation},
    library::*,
    model::{Setting, Settings},
    support::{Home, peak_mib},
    tests::support::{LOPSIDED, settings},
};

const PAPER: &str = "dv=9 & dc=10 & L=10000 & w=100 & e=0.89";

fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let started = Instant::now();
    black_box(work());
    started.elapsed().as_secs_f64()
}

/// Prints the median and the least of `count` measurements, and returns the median.
fn report(name: &str, unit: &str, count: usize, measure: impl FnMut() -> f64) -> f64 {
    let mut values: Vec<_> = std::iter::repeat_with(measure).take(count).collect();
    values.sort_by(f64::total_cmp);
    println!("{name:64} median {:9.3} {unit:3} least {:9.3}", values[count / 2], values[0]);
    values[count / 2]
}

fn literal_iteration(settings: &Settings) -> f64 {
    let mut literal = Literal::new(settings);
    literal.step();
    seconds(|| literal.step())
}

/// The additions and multiplications of a (4,6) position update, all in registers: no loads, stores or shuffles.
#[inline(always)]
fn arithmetic_alone<S: Simd>(simd: S, positions: usize) {
    // A vector of columns holds four positions in each lane, and takes 146 additions and 144 multiplications.
    const CHAINS: usize = 6;
    let rounds = positions / (4 * S::f64s::LEN) * 144 / CHAINS;
    let (one, start) = (S::f64s::splat(simd, black_box(1.0)), black_box([S::f64s::splat(simd, 1.0); CHAINS]));
    let (mut sums, mut products) = (start, start);
    for _ in 0..rounds {
        for chain in 0..CHAINS {
            sums[chain] += one;
            products[chain] *= one;
        }
    }
    black_box((sums, products));
}

/// Early in a run, when every position moves. Only the half of the chain that is computed is counted.
fn kernel() {
    const STEPS: u64 = 8;
    for width in [3, 100] {
        let settings = settings(&format!("channel={LOPSIDED} & e=0.3 & L=10000 & w={width}"));
        for (name, level) in instruction_sets() {
            report(&format!("position update, w = {width}, {name}"), "ns", 3000, || {
                let mut evolution = Evolution::unfolded(level, &settings);
                evolution.step();
                let taken = seconds(|| evolution.advance_to(1 + STEPS));
                let before = evolution.residual();
                evolution.step();
                assert!(before - evolution.residual() > 1e-9, "the middle of the chain must still be moving");
                taken * 1e9 / STEPS as f64 / 10_001.0
            });
        }
        report(&format!("position update, w = {width}, literal"), "ns", 51, || {
            literal_iteration(&settings) * 1e9 / 20_001.0
        });
    }
    report("its arithmetic alone, with the widest vectors", "ns", 3000, || {
        seconds(|| dispatch!(Level::new(), simd => arithmetic_alone(simd, 160_000))) * 1e9 / 160_000.0
    });
}

/// Times a whole command, as a user waits for it, and returns its median in milliseconds.
fn command(home: &Home, arguments: &str, count: usize) -> f64 {
    report(arguments, "ms", count, || seconds(|| home.output(arguments)) * 1e3)
}

/// The same, and below it the command without jumps.
fn command_and_every_iteration(home: &Home, arguments: &str, count: usize) -> f64 {
    let jumping = command(home, arguments, count);
    let every_iteration = format!("{arguments} --every-iteration");
    report("  with --every-iteration", "ms", 3, || seconds(|| home.output(&every_iteration)) * 1e3);
    jumping
}

/// What the literal recursion would take for so many `iterations`, from the time of one.
fn literal_run(changes: &str, iterations: f64) -> f64 {
    let (settings, name) = (settings(changes), format!("  {iterations:.0} literal iterations"));
    report(&name, "s", 11, || literal_iteration(&settings) * iterations)
}

fn jumps() {
    let home = Home::new();
    for (flags, changes) in [("--dv 9 --dc 10 -L 10000 -w 100 -e 0.89", PAPER), ("-L 1e6", "L=1e6")] {
        let run = format!("run {flags} --max-iter 1e8");
        let fast = command_and_every_iteration(&home, &run, 41);
        let literal = literal_run(changes, home.json(&run)["iterations"].as_f64().unwrap());
        println!("  {:.0} times as fast as the literal recursion", literal * 1e3 / fast);
    }
    command_and_every_iteration(&home, "threshold -L 1e6", 11);
    literal_run("L=1e6", 2e4);
}

/// The baseline is a search with ten million iterations, which still falls short.
fn unlimited() {
    let home = Home::new();
    for flags in ["", "-w 2", "--dv 9 --dc 10 -L 10000 -w 100", "protograph-chain -L 1000"] {
        command_and_every_iteration(&home, &format!("threshold {flags} --max-iter unlimited"), 21);
    }
    command(&home, "threshold --max-iter 1e7", 3);
    literal_run("", 1e7);
}

/// The shape of 5G's first base graph: a dense core of 4 rows, 42 rows with a degree-1 bit each, 2 columns unsent.
fn large_base_matrix() -> Settings {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(5);
    let mut matrix = vec![[0; 68]; 46];
    for (index, row) in matrix.iter_mut().enumerate() {
        if index < 4 {
            (0..22)
                .filter(|column| column % 5 != index + 1 || *column < 2)
                .for_each(|column| row[column] = 1);
            (row[22 + index], row[22 + (index + 1) % 4]) = (1, 1);
        } else {
            (2..26)
                .collect::<Vec<_>>()
                .sample(&mut random, 3 + index % 2)
                .for_each(|&column| row[column] = 1);
            (row[index % 2], row[22 + index]) = (1, 1);
        }
    }
    let rows: Vec<_> = matrix.iter().map(|row| row.map(|entry| entry.to_string()).join(" ")).collect();
    println!("the 46x68 base matrix has {} edges", matrix.iter().flatten().sum::<u32>());
    settings(&format!("protograph=[{}] & punctured_columns=1,2", rows.join(";")))
}

fn thresholds() {
    let cases = [
        ("the default ensemble", settings("")),
        ("a 46x68 base matrix", large_base_matrix()),
        ("the (3,6) protograph chain, 201 positions", settings("protograph=[1 1] [1 1] [1 1] & L=100")),
    ];
    for (name, settings) in cases {
        let search = || assert!(Search::default().run(&settings).unwrap().fails_at.is_some());
        report(&format!("threshold of {name}"), "ms", 21, || seconds(search) * 1e3);
        report("  one literal run to the iteration limit, from one iteration", "ms", 21, || {
            literal_iteration(&settings) * 2e7
        });
    }
}

fn figure() {
    let home = Home::new();
    command_and_every_iteration(&home, "figure -o paper.svg --threads 2", 11);
    literal_run(PAPER, 4e5);
    command(&home, "figure -o paper.svg --threads 2 --estimate", 11);
    let [one, two] =
        [1, 2].map(|threads| format!("sweep -L 500 -w 20 --vary puncture=0..0.31:0.01 --threads {threads}"));
    assert_eq!(home.output(&format!("{one} --format json")), home.output(&format!("{two} --format json")));
    println!("{one}");
    report("  its time on one thread over that on two", "x", 11, || {
        seconds(|| home.output(&one)) / seconds(|| home.output(&two))
    });
}

/// One frame at a time, with one random number for each bit.
fn plain_frame(code: &Code, settings: &Settings, random: &mut Xoshiro256PlusPlus) -> Flooding {
    const HEARD: [[bool; 3]; 5] =
        [[false; 3], [true, false, false], [false, true, false], [false, false, true], [true; 3]];
    let mut total = 0.0;
    let cumulative = settings.distribution().probabilities().map(|p| {
        total += p;
        total
    });
    let draw = |uniform: f64| HEARD[cumulative[..4].iter().filter(|&&bound| bound <= uniform).count()];
    Flooding::new(code, settings, (0..code.n()).map(|_| draw(random.random()))).unwrap()
}

fn codes() {
    let simulate = |code: &Code, settings: &Settings, frames| {
        Simulation::default().max_frames(frames).run(code, settings).unwrap()
    };
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    // On the erasure channel, `cf` is the plain decoder with a single plane.
    for channel in ["channel=bec & e=0.4 & decoder=cf", "channel=deep-fade & e=0.23"] {
        let settings = settings(&format!("{channel} & dv=3 & L=0 & w=1 & M=1008"));
        let (code, joint) =
            (Code::sample(&settings).unwrap(), settings.with(Setting::Decoder, "jcf").unwrap());
        let name = format!("a frame of a (3,6) code of 1008 bits on {}", settings.channel());
        let fast = report(&name, "us", 9, || seconds(|| simulate(&code, &joint, 200_000)) * 1e6 / 2e5);
        let plain = report("  one frame at a time", "us", 2001, || {
            seconds(|| plain_frame(&code, &settings, &mut random)) * 1e6
        });
        println!("  {:.0} frames/s against {:.0}", 1e6 / fast, 1e6 / plain);
    }
    for half_length in [50, 200] {
        let settings = settings(&format!("L={half_length} & M=10000"));
        let name = format!("sampling {} bits and decoding a frame", (2 * half_length + 1) * 10_000);
        report(&name, "s", 3, || {
            seconds(|| assert_eq!(simulate(&Code::sample(&settings).unwrap(), &settings, 1).frame_errors, 0))
        });
        println!("  peak memory of this process so far: {:.0} MiB", peak_mib(std::process::id()));
    }
}

/// The baseline is bisection to the same tolerance, with the plain window on the literal recursion.
fn windows() {
    let home = Home::new();
    for flags in ["", "-L 1e5", "-L 1e5 --window-iter 200", "protograph-chain"] {
        command_and_every_iteration(&home, &format!("threshold --window 12 {flags}"), 21);
    }
    report("  the first by bisection, with the plain window", "ms", 3, || {
        seconds(|| plain::window_threshold(&settings("window=12"))) * 1e3
    });
    report("  one plain run with L = 1e5", "s", 1, || {
        seconds(|| assert!(LiteralWindow::new(&settings("window=12 & L=1e5 & e=0.45")).decodes()))
    });

    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for changes in ["e=0.44", "e=0.5 & window_iter=50", "protograph=[1 1] [1 1] [1 1] & e=0.25 & L=24"] {
        let windowed = settings(&format!("window=12 & {changes}"));
        let code = Code::sample(&windowed).unwrap();
        let frame = |settings: &Settings| {
            seconds(|| Simulation::default().max_frames(1024).run(&code, settings)) * 1e6 / 1024.0
        };
        let name = format!("a frame of {} bits in a window, {changes}", code.n());
        let sliding = report(&name, "us", 5, || frame(&windowed));
        let whole = report("  with no window", "us", 5, || frame(&windowed.flooded()));
        let plain = report("  one frame at a time, in the window", "us", 21, || {
            seconds(|| plain_frame(&code, &windowed, &mut random)) * 1e6
        });
        println!("  {:.0} frames/s, against {:.0} and {:.0}", 1e6 / sliding, 1e6 / whole, 1e6 / plain);
    }
}

/// The commands have two threads, and the baselines one.
fn designs() {
    let home = Home::new();
    let goals = [
        "-e 0.52",
        "-e 0.52 --max-degree 30",
        "--channel bec --rate 0.5",
        "--channel bec --rate 0.5 --max-degree 30",
    ];
    for goal in goals.into_iter().chain(["-e 0.52 --coupled", "-e 0.15 --coupled", "--rate 0.5 --coupled"]) {
        let arguments = format!("design {goal} --threads 2");
        command(&home, &arguments, 7);
        let found = home.json(&arguments);
        println!("  rate {}, threshold {}", found["rate"], found["threshold"]);
    }
    command(&home, "design -e 0.52 --threads 1", 7);
    let baseline = |name: &str, search: &dyn Fn(&Settings) -> f64| {
        let mut rate = 0.0;
        report(name, "s", 1, || seconds(|| rate = search(&Settings::default())));
        println!("  rate {rate}");
    };
    baseline("differential evolution at e = 0.52, degree 8", &|at| plain::differential_evolution(at, 8, 150));
    baseline("the same with degree 30", &|at| plain::differential_evolution(at, 30, 300));
    baseline("every chain at e = 0.52", &plain::every_chain);
}

fn main() {
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global().unwrap();
    let wanted: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let parts: [(&str, fn()); 10] = [
        ("kernel", kernel),
        ("jumps", jumps),
        ("unlimited", unlimited),
        ("thresholds", thresholds),
        ("figure", figure),
        ("codes", codes),
        ("windows", windows),
        ("designs", designs),
        ("populations", noise::populations),
        ("soft", noise::soft_decoding),
    ];
    parts
        .iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|word| word == name))
        .for_each(|(_, run)| run());
}
