//! A simulation that goes on from the counts of its first frames.

use crate::{
    analysis::Shard,
    finite::{Code, Simulation, Simulator, Tally},
    tests::support::settings,
};

#[test]
fn going_on_from_any_frame_gives_the_counts_of_one_run() {
    let plain = Simulation::default().max_frames(700);
    let short = "dv=3 & L=0 & w=1 & M=60";
    let cases = [
        (format!("{short} & e=0.2"), plain.clone()),
        (format!("{short} & e=0.2"), plain.clone().max_errors(90)),
        (format!("{short} & e=0.3"), Simulation { real_bits: true, optimal: true, ..plain.clone() }),
        ("dv=3 & L=3 & w=2 & M=60 & e=0.2 & window=3".into(), plain.clone()),
        (format!("{short} & channel=gaussian & sigma=0.7"), Simulation { real_bits: true, ..plain.clone() }),
        // So long that the MAP rule takes its frames one by one. Bits of degree 2 make some of them fail.
        ("dv=2 & dc=4 & L=0 & w=1 & M=8200 & e=0.1".into(), plain.clone().optimal(true).max_frames(330)),
    ];
    for (changes, simulation) in cases {
        let settings = settings(&changes);
        let code = Code::sample(&settings).unwrap();
        let run = |simulation: &Simulation, from| {
            Simulator::new(&code, simulation).unwrap().run(&settings, from, drop).unwrap()
        };
        for shard in [Shard::WHOLE, Shard { number: 2, count: 3 }] {
            let simulation = Simulation { shard, ..simulation.clone() };
            let whole = run(&simulation, Tally::default());
            assert!(whole.frame_errors > 0, "{changes}");
            for frames in [65, 128, 300, simulation.frames] {
                let first = run(&simulation.clone().max_frames(frames), Tally::default());
                assert_eq!(
                    run(&simulation, first),
                    whole,
                    "{changes}, shard {shard}, after {}",
                    first.frames
                );
            }
        }
    }
}
