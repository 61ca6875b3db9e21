//! The saturated threshold of protographs.

use super::support::{assert_near, settings};
use crate::analysis::{Limits, Search};

fn saturated(changes: &str) -> f64 {
    Limits::of(&settings(changes)).unwrap().saturated.unwrap()
}

#[test]
fn a_regular_protograph_saturates_where_its_degrees_do() {
    for conditions in
        ["channel=bec", "channel=deep-fade", "decoder=cf", "channel=adder & puncture=0.1", "decoder=df"]
    {
        for (matrix, degrees) in [("[1 1] [1 1] [1 1]", "dv=3"), ("[2 2 2; 2 2 2]", "dv=4")] {
            let [of_matrix, of_degrees] = [format!("protograph={matrix}"), degrees.into()]
                .map(|ensemble| Limits::of(&settings(&format!("{conditions} & {ensemble}"))).unwrap());
            assert_near(
                of_matrix.saturated.unwrap_or(-1.0),
                of_degrees.saturated.unwrap_or(-1.0),
                1e-8,
                conditions,
            );
            assert_eq!(of_matrix.bound_endless, of_degrees.bound_endless);
        }
    }
}

/// The whole matrix has a lower rate than its weaker part, and by its own potential would seem to do better.
#[test]
fn the_weakest_part_of_a_matrix_sets_it() {
    let both = saturated("channel=bec & protograph=[3 3 0 0 0; 0 0 2 2 2; 0 0 2 2 2]");
    assert_near(both, saturated("channel=bec & dv=3 & dc=6"), 1e-8, "two codes side by side");
}

#[test]
#[ignore = "slow; CI runs it on the release build"]
fn a_long_chain_of_an_irregular_protograph_comes_near_it() {
    let cases = [
        "channel=bec & protograph=[0 0 1 0 1; 1 0 0 1 1; 0 1 0 1 0] [0 0 0 0 1; 0 1 0 0 2; 1 1 0 1 1] & punctured_columns=5",
        "protograph=[1 1 0; 1 0 1] [1 1 1; 0 1 1] [1 0 1; 2 1 0]",
    ];
    for changes in cases {
        let chain = settings(&format!("{changes} & L=40 & max_iter=1e5"));
        let found = Search::default().tolerance(1e-4).unwrap().run(&chain).unwrap();
        assert_near(found.threshold.unwrap(), found.limits.saturated.unwrap() - 1e-3, 1e-3, changes);
    }
}
