//! Real codes under a sliding window.

use super::*;

/// The window as it is defined, with a type on each edge in each direction. Gives the type of each bit after
/// each iteration, from the first.
fn pass_messages_plainly(code: &Code, settings: &Settings, heard: &[usize]) -> Vec<Vec<usize>> {
    let window = settings.window().unwrap();
    let size = code.n() / window.chain;
    let rows = code.checks.rows().enumerate();
    let edges: Vec<_> =
        rows.flat_map(|(check, bits)| bits.iter().map(move |&bit| (check, bit as usize))).collect();
    let others = |edge: usize, of: fn(&(usize, usize)) -> usize| -> Vec<_> {
        (0..edges.len()).filter(|&other| other != edge && of(&edges[other]) == of(&edges[edge])).collect()
    };
    let at_check: Vec<_> = (0..edges.len()).map(|edge| others(edge, |edge| edge.0)).collect();
    let at_bit: Vec<_> = (0..edges.len()).map(|edge| others(edge, |edge| edge.1)).collect();

    let (mut to_check, mut to_bit) = (vec![0; edges.len()], vec![0; edges.len()]);
    let (mut outputs, mut course) = (heard.to_vec(), Vec::new());
    for first in 0..window.chain {
        let is_inside = |edge: &usize| (first..first + window.length).contains(&(edges[*edge].1 / size));
        let inside: Vec<_> = (0..edges.len()).filter(is_inside).collect();
        for &edge in &inside {
            // Only a bit that has just entered sends less than it has heard.
            to_check[edge] = VAR[to_check[edge]][heard[edges[edge].1]];
        }
        for _ in 0..window.iterations {
            for &edge in &inside {
                to_bit[edge] = at_check[edge].iter().fold(4, |known, &other| CHK[known][to_check[other]]);
            }
            for &edge in &inside {
                let bit = edges[edge].1;
                to_check[edge] =
                    at_bit[edge].iter().fold(heard[bit], |known, &other| VAR[known][to_bit[other]]);
                outputs[bit] = VAR[to_check[edge]][to_bit[edge]];
            }
            course.push(outputs.clone());
        }
    }
    course
}

#[test]
fn a_frame_follows_the_plain_window_at_every_iteration() {
    for ensemble in ["w=3 & M=30", "protograph=[1 1 1; 1 0 1] [1 1 0; 1 1 1] & unsent=3 & M=30"] {
        for (length, each) in [(1, 3), (2, 1), (3, 2), (4, 6), (9, 2)] {
            let changes =
                format!("{LOPSIDED} & e=0.33 & N=7 & {ensemble} & window={length} & window_iter={each}");
            let settings = settings(&changes);
            let code = Code::sample(&settings).unwrap();
            for frame in 0..8 {
                let found = Flooding::of_frame(&code, &settings, frame).unwrap();
                let types = |iteration| -> Vec<_> {
                    (0..code.n()).map(|bit| type_of(found.shares(bit..bit + 1, iteration))).collect()
                };
                let expected = pass_messages_plainly(&code, &settings, &types(0));
                assert_eq!(found.iterations(), expected.len() as u64);
                assert!(
                    (1..).zip(&expected).all(|(iteration, plain)| types(iteration) == *plain),
                    "{changes}"
                );
            }
        }
    }
}

#[test]
fn packed_frames_equal_single_ones_with_and_without_real_bits() {
    for channel in [LOPSIDED, "channel=deep-fade", "channel=bec", "channel=adder"] {
        for (decoder, window) in Decoder::ALL.iter().zip(["3 & I=2", "2 & I=7", "4 & I=1"]) {
            let changes = format!("{channel} & decoder={decoder} & e=0.3 & dv=3 & dc=5 & N=6 & w=3 & M=20");
            let settings = settings(&format!("{changes} & window={window}"));
            let (code, mut expected) = (Code::sample(&settings).unwrap(), Tally::default());
            for frame in 0..600 {
                let residual = Flooding::of_frame(&code, &settings, frame).unwrap().residual(u64::MAX);
                expected.add(Tally::of_frame((residual * code.n() as f64).round() as u32, 0));
            }
            let simulation = Simulation::default().max_frames(600);
            assert!(expected.bit_errors > simulation.run(&code, &settings.flooded()).unwrap().bit_errors);
            for (name, level) in instruction_sets() {
                let simulator = Simulator::new(&code, &simulation).unwrap().on(level);
                assert_eq!(
                    simulator.run(&settings, Tally::default(), drop).unwrap(),
                    expected,
                    "{changes} {name}"
                );
            }
            assert_eq!(Simulation { real_bits: true, ..simulation }.run(&code, &settings).unwrap(), expected);
        }
    }
}

#[test]
#[ignore = "slow; CI runs it on the release build"]
fn a_large_code_follows_the_evolution_while_the_wave_is_held_and_when_it_is_lost() {
    let cases = [
        ("N=16 & w=3 & window=8 & I=10 & e=0.33", true),
        ("N=16 & w=3 & window=8 & I=4 & e=0.52", false),
        ("protograph=[1 1] [1 1] [1 1] & N=12 & window=6 & I=12 & e=0.22", true),
    ];
    for (changes, decodes) in cases {
        let settings = settings(&format!("{changes} & M=100000"));
        let (code, mut evolution) = (Code::sample(&settings).unwrap(), Evolution::new(&settings));
        let frames: Vec<_> =
            (0..8).map(|frame| Flooding::of_frame(&code, &settings, frame).unwrap()).collect();
        for iteration in [5, 33, 50, settings.max_iter()] {
            evolution.advance_to(iteration);
            for (site, predicted) in evolution.profile().into_iter().enumerate() {
                let shares =
                    frames.iter().map(|frame| frame.shares(site * 100_000..(site + 1) * 100_000, iteration));
                let mean = Distribution::mixture(shares.map(|shares| (1.0, shares)));
                let is_near = mean.0.iter().zip(predicted.0).all(|(a, b)| (a - b).abs() < 0.01);
                assert!(is_near, "{changes}, iteration {iteration}, site {site}: {mean:?} and {predicted:?}");
            }
        }
        assert_eq!(evolution.first_miss().is_none(), decodes, "{changes}");
    }
}

#[test]
fn what_a_window_cannot_do_is_refused() {
    let settings = settings("N=7 & M=30 & window=3");
    let code = Code::sample(&settings).unwrap();
    let refusal = |simulation: Simulation, settings| simulation.run(&code, settings).unwrap_err().to_string();
    assert!(refusal(Simulation::default().optimal(true), &settings).contains("needs the whole chain"));
    let longer = settings.edit().positions(8).build().unwrap();
    assert!(
        refusal(Simulation::default(), &longer).contains("210 bits cannot be cut into 8 equal positions")
    );
}
