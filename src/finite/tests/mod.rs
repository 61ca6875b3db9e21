//! Holds the decoders to plain versions, to each other and to the evolution.

mod resuming;
mod window;

use super::{
    erasures::Erasures,
    exchange::{Encoder, Exchange},
    optimal::eliminate,
    peeling::{Frames, XOR},
    *,
};
use crate::{
    evolution::{CHK, Evolution, VAR, instruction_sets},
    model::{Decoder, Distribution, Setting, Settings},
    random::{Purpose, Random},
};

const LOPSIDED: &str = "channel=e^2,1.5*e*(1-e),0.5*e*(1-e),0.8*(1-e)^2,0.2*(1-e)^2";

fn settings(changes: &str) -> Settings {
    changes.split('&').fold(Settings::default(), |settings, change| {
        let (name, value) = change.split_once('=').unwrap();
        settings.with(name.parse().unwrap(), value.trim()).unwrap()
    })
}

fn type_of(shares: Distribution) -> usize {
    shares.0.iter().position(|&share| share == 1.0).unwrap()
}

fn peeled(code: &Code, settings: &Settings) -> Frames<1> {
    let mut frames = Frames::receive(code, settings, &[0]);
    frames.peel(code);
    frames
}

#[test]
fn sampled_codes_have_the_ensembles_degrees_and_no_double_edge() {
    let cases = [
        ("dv=3&dc=6&L=0&w=1&M=24", 3.0),
        ("dv=4&dc=7&L=5&w=3&M=25", 4.0),
        ("lambda=2:0.4,3:0.6&rho=5:0.5,6:0.5&L=3&w=9&M=100", 2.5),
        ("protograph=[0 0 1 0 2; 1 1 0 1 3; 1 2 0 2 1]&M=15", 3.0),
        ("protograph=[2 1] [1 2]&L=3&M=40", 3.0),
    ];
    for (changes, mean_degree) in cases {
        let code = Code::sample(&settings(changes)).unwrap();
        assert!(code.bits.rows().all(|checks| checks.is_sorted_by(|a, b| a < b)), "{changes}");
        assert_eq!(code.bits.rows().flatten().count() as f64, mean_degree * code.n() as f64, "{changes}");
    }
    let cramped = Code::sample(&settings("dv=9&dc=10&L=0&w=1&M=5")).unwrap_err();
    assert_eq!(cramped.to_string(), "M = 5 is too small to avoid double edges");
}

#[test]
fn the_channel_is_drawn_without_bias() {
    let channel = settings(&format!("{LOPSIDED}&e=0.3&puncture=0.1")).punctured();
    let (erasures, mut random, mut counts) =
        (Erasures::new(channel), Random::new(5, Purpose::Channel, 0), [0; 5]);
    for _ in 0..200_000 {
        let [a, b, xor] = erasures.draw(&mut random);
        let types = [a & b & xor, !a & b & xor, a & !b & xor, a & b & !xor, !(a | b | xor)];
        counts.iter_mut().zip(types).for_each(|(count, lanes)| *count += lanes.count_ones());
    }
    let draws = 200_000.0 * 64.0;
    assert_eq!(f64::from(counts.iter().sum::<u32>()), draws);
    for (count, p) in counts.into_iter().zip(channel.0) {
        assert!((f64::from(count) / draws - p).abs() < 4.0 * (p * (1.0 - p) / draws).sqrt());
    }
}

#[test]
fn flooding_is_the_papers_message_passing_at_every_iteration() {
    let settings = settings(&format!("{LOPSIDED}&e=0.42&L=3&w=2&M=30"));
    let code = Code::sample(&settings).unwrap();
    let edges: Vec<(usize, usize)> = code
        .checks
        .rows()
        .enumerate()
        .flat_map(|(c, bits)| bits.iter().map(move |&b| (c, b as usize)))
        .collect();
    for frame in 0..6 {
        let flooding = Flooding::of_frame(&code, &settings, frame).unwrap();
        let at = |bit: usize, iteration| type_of(flooding.shares(bit..bit + 1, iteration));
        let mut to_bit = vec![0; edges.len()];
        let at_bit = |to_bit: &[usize], bit: usize, except: Option<usize>| {
            let others = (0..edges.len()).filter(|&edge| edges[edge].1 == bit && Some(edge) != except);
            others.fold(at(bit, 0), |known, edge| VAR[known][to_bit[edge]])
        };
        for iteration in 1..flooding.iterations() + 3 {
            let to_check: Vec<_> =
                (0..edges.len()).map(|edge| at_bit(&to_bit, edges[edge].1, Some(edge))).collect();
            for (out, message) in to_bit.iter_mut().enumerate() {
                let others = (0..edges.len()).filter(|&edge| edges[edge].0 == edges[out].0 && edge != out);
                *message = others.fold(4, |known, edge| CHK[known][to_check[edge]]);
            }
            assert!((0..code.n()).all(|bit| at_bit(&to_bit, bit, None) == at(bit, iteration)));
        }
    }
}

#[test]
fn packed_frames_equal_single_ones_on_every_instruction_set() {
    for channel in [LOPSIDED, "channel=deep-fade", "channel=bec", "channel=xor-bec", "channel=adder"] {
        for decoder in Decoder::ALL {
            let settings =
                settings(&format!("{channel}&decoder={}&e=0.4&dv=3&dc=5&L=2&w=2&M=20", decoder.name()));
            let (code, mut expected) = (Code::sample(&settings).unwrap(), Tally::default());
            for frame in 0..700 {
                let shares =
                    Flooding::of_frame(&code, &settings, frame).unwrap().shares(0..code.n(), u64::MAX);
                expected.add(Tally::of_frame((decoder.residual(shares) * code.n() as f64).round() as u32, 0));
            }
            assert!(expected.frame_errors > 0);
            for (name, level) in instruction_sets() {
                let simulation = Simulation::default().max_frames(700);
                let simulator = Simulator::new(&code, &simulation).unwrap().on(level);
                assert_eq!(
                    simulator.run(&settings, Tally::default(), drop).unwrap(),
                    expected,
                    "{channel} {decoder:?} {name}"
                );
            }
        }
    }
}

#[test]
fn the_encoder_is_systematic_and_copes_with_dependent_rows() {
    // Every bit has an even degree, so the rows sum to zero.
    let code = Code::sample(&settings("dv=4&dc=8&L=0&w=1&M=2000")).unwrap();
    let encoder = Encoder::new(&code).unwrap();
    assert_eq!(code.dimension(), Dimension { k: 1001, exact: true });
    let mut random = Random::new(1, Purpose::Messages, 0);
    let messages: Vec<_> = encoder.message_bits().map(|_| random.word()).collect();
    let codewords = encoder.encode(&messages);
    assert!(
        code.checks.rows().all(|bits| bits.iter().fold(0, |sum, &bit| sum ^ codewords[bit as usize]) == 0)
    );
    assert!(encoder.message_bits().map(|bit| codewords[bit]).eq(messages));
}

#[test]
fn real_bits_are_never_wrong_and_change_no_count() {
    for decoder in ["jcf", "cf", "df"] {
        for optimal in [false, true] {
            let settings =
                settings(&format!("{LOPSIDED}&decoder={decoder}&e=0.45&puncture=0.1&L=4&w=2&M=48"));
            let code = Code::sample(&settings).unwrap();
            let [patterns, real] = [false, true].map(|real_bits| {
                Simulation { real_bits, optimal, frames: 200, ..Simulation::default() }
                    .run(&code, &settings)
                    .unwrap()
            });
            assert_eq!((real.wrong_bits, real), (0, patterns));
            assert!(real.frame_errors > 0);
        }
    }
}

#[test]
fn a_wrong_bit_would_be_counted() {
    let settings = settings("e=0.1&L=8&M=30");
    let code = Code::sample(&settings).unwrap();
    let encoder = Encoder::new(&code).unwrap();
    let (exchange, mut frames) = (Exchange::new(&encoder, 1, 0), Frames::receive(&code, &settings, &[0]));
    exchange.transmit(&mut frames);
    frames.peel(&code);
    frames.values.as_mut().unwrap()[XOR][encoder.message_bits().next().unwrap()][0] ^= 1 << 7;
    assert_eq!(exchange.wrong_bits(&frames)[6..9], [0, 3, 0], "once at the relay and once at each node");
}

#[test]
fn frame_by_frame_optimal_beats_jcf_which_beats_cf() {
    let jcf = settings("dv=3&dc=5&L=0&w=1&M=200&e=0.35");
    let code = Code::sample(&jcf).unwrap();
    let cf = peeled(&code, &jcf.with(Setting::Decoder, "cf").unwrap()).erasures(0);
    let mut frames = peeled(&code, &jcf);
    let joint = frames.erasures(0);
    (0..64).for_each(|lane| eliminate(&code, &mut frames, lane).unwrap());
    let optimal = frames.erasures(0);
    assert!((0..64).all(|lane| optimal[lane] <= joint[lane] && joint[lane] <= cf[lane]));
    assert!(optimal != joint && joint != cf);
}

#[test]
fn on_tiny_codes_optimal_equals_brute_force() {
    for (seed, decoder) in (0..12).zip(Decoder::ALL.iter().cycle()) {
        let changes =
            format!("{LOPSIDED}&e=0.4&dv=3&dc=6&L=0&w=1&M=12&seed={seed}&decoder={}", decoder.name());
        let settings = settings(&changes);
        let code = Code::sample(&settings).unwrap();
        let is_codeword =
            |word: &u32| code.checks.rows().all(|bits| bits.iter().fold(0, |s, b| s ^ word >> b) & 1 == 0);
        let codewords: Vec<u32> = (0..1 << 12).filter(is_codeword).collect();
        let (heard, mut frames) = (Frames::<1>::receive(&code, &settings, &[0]), peeled(&code, &settings));
        for lane in 0..64 {
            let [known_a, known_b, known_xor] = heard.unknown.each_ref().map(|plane| {
                plane.iter().rev().fold(0, |mask, [unknown]| mask << 1 | u32::from(unknown >> lane & 1 == 0))
            });
            let fits = |&(a, b): &(u32, u32)| {
                (a ^ b) & known_xor == 0 && (*decoder == Decoder::Cf || a & known_a | b & known_b == 0)
            };
            let pairs = codewords.iter().flat_map(|&a| codewords.iter().map(move |&b| (a, b))).filter(fits);
            let doubtful =
                pairs.fold(0, |all, (a, b)| all | if *decoder == Decoder::Df { a | b } else { a ^ b });
            eliminate(&code, &mut frames, lane).unwrap();
            assert_eq!(frames.erasures(0)[lane], doubtful.count_ones(), "{changes}, frame {lane}");
        }
    }
}

#[test]
fn the_map_rule_counts_a_long_code_frame_by_frame_as_it_would_in_groups() {
    let settings = settings("dv=3 & L=0 & w=1 & M=9000 & e=0.2835");
    let code = Code::sample(&settings).unwrap();
    let (mut frames, mut expected) = (peeled(&code, &settings), Tally::default());
    for lane in 0..12 {
        eliminate(&code, &mut frames, lane).unwrap();
        expected.add(Tally::of_frame(frames.erasures(0)[lane], 0));
    }
    assert!((1..12).contains(&expected.frame_errors), "{expected:?}");
    let simulation = Simulation { real_bits: true, ..Simulation::default().max_frames(12).optimal(true) };
    assert_eq!(simulation.run(&code, &settings).unwrap(), expected);
}

#[test]
fn the_map_rule_refuses_a_frame_past_its_limit() {
    let settings = settings("dv=3 & L=0 & w=1 & M=600000 & e=0.45");
    let refused = Simulation::default().optimal(true).run(&Code::sample(&settings).unwrap(), &settings);
    assert!(refused.unwrap_err().to_string().contains("past the limit of 5e11"));
}

#[test]
fn the_quick_check_refuses_just_what_sampling_refuses() {
    let ensembles =
        ["dv=9 & dc=10 & w=1", "lambda=2:0.5,12:0.5 & rho=4:0.5,9:0.5 & w=2", "protograph=[4 2 1]"];
    for ensemble in ensembles {
        for variables in 1..160 {
            let settings = settings(&format!("{ensemble} & L=1 & M={variables}"));
            assert_eq!(
                Code::check_sampling(&settings).is_ok(),
                Code::sample(&settings).is_ok(),
                "{settings:?}"
            );
        }
    }
}

#[test]
#[ignore = "slow; CI runs it on the release build"]
fn a_large_code_follows_the_evolution() {
    let cases = [
        "L=8&w=3&M=12000&e=0.52",
        &format!("{LOPSIDED}&lambda=2:0.2,4:0.8&L=4&w=2&M=12000&e=0.35&puncture=0.1"),
        "protograph=[1 1] [1 1] [1 1]&L=5&M=12000&e=0.28",
        "protograph=[0 0 1 0 2; 1 1 0 1 3; 1 2 0 2 1]&punctured_columns=5&M=100000&e=0.22",
    ];
    for changes in cases {
        let settings = settings(changes);
        let (code, mut evolution) = (Code::sample(&settings).unwrap(), Evolution::new(&settings));
        let frames: Vec<_> =
            (0..16).map(|frame| Flooding::of_frame(&code, &settings, frame).unwrap()).collect();
        evolution.advance_to(10);
        let size = code.n() / evolution.sites().count;
        for (site, predicted) in evolution.profile().into_iter().enumerate() {
            let mean = Distribution::mixture(
                frames.iter().map(|f| (1.0, f.shares(site * size..(site + 1) * size, 10))),
            );
            assert!(
                mean.0.iter().zip(predicted.0).all(|(a, b)| (a - b).abs() < 0.01),
                "{changes}, site {site}"
            );
        }
    }
}

#[test]
fn codes_are_equal_in_whatever_order_their_checks_list_the_bits() {
    let code = |rows: [[u32; 2]; 2]| {
        let mut checks = Sparse::new(3);
        rows.into_iter().for_each(|row| checks.push_row(row));
        Code::new(checks)
    };
    assert_eq!(code([[0, 1], [1, 2]]), code([[1, 0], [2, 1]]));
    assert_ne!(code([[0, 1], [1, 2]]), code([[0, 1], [0, 2]]));
}

#[test]
fn the_rank_from_random_sums_is_that_of_the_whole_elimination() {
    let ensembles = [
        "dv=3&dc=7&N=10&w=3&M=700",
        "dv=4&dc=8&N=6&w=1&M=400",
        "dv=6&dc=7&L=0&w=1&M=2100",
        "dv=2&dc=3&N=40&w=2&M=30",
        "dv=5&dc=6&N=3&w=5&M=300",
        "protograph=[2 2 1; 2 2 1]&M=900",
    ];
    let mut deficient = 0;
    for (ensemble, seed) in
        ensembles.into_iter().flat_map(|ensemble| (1..=3).map(move |seed| (ensemble, seed)))
    {
        let code = Code::sample(&settings(&format!("{ensemble}&seed={seed}"))).unwrap();
        let k = Encoder::new(&code).unwrap().message_bits().len();
        assert_eq!(code.k(), Some(k), "{ensemble} {seed}");
        deficient += usize::from(k + code.checks.row_count() > code.n());
    }
    assert!(deficient >= 9, "{deficient} codes have dependent checks");
}
