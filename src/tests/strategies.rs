//! Random channels and ensembles, as the text of settings.

use proptest::{collection::vec, prelude::*, sample::select, strategy::ValueTree, test_runner::TestRunner};

use super::support::seeded;
use crate::model::Channel;

/// Seeded cases, for a test that also says something of them all together.
pub fn draw<S: Strategy>(count: u32, cases: S) -> Vec<S::Value> {
    let mut runner = TestRunner::new(seeded(count));
    (0..runner.config().cases).map(|_| cases.new_tree(&mut runner).unwrap().current()).collect()
}

/// Asymmetric channels with some types missing, and the named ones, which take the shorter kernels.
pub fn conditions() -> impl Strategy<Value = String> {
    let weights = vec(prop_oneof![1 => Just(0), 5 => 1..100_u32], 5)
        .prop_filter("no mass", |w| w.iter().any(|&w| w > 0));
    let constants = weights.prop_map(|w| {
        w.iter().map(|part| format!("{part}/{}", w.iter().sum::<u32>())).collect::<Vec<_>>().join(",")
    });
    let channel = prop_oneof![2 => constants, 1 => select(Channel::formulas().map(|(name, _)| name).collect::<Vec<_>>()).prop_map(String::from)];
    (channel, 0.0..=1.0, select(&[0.0, 0.0, 0.1][..]), select(&["jcf", "jcf", "cf", "df"][..])).prop_map(
        |(channel, e, puncture, decoder)| {
            format!("channel={channel} & e={e} & puncture={puncture} & decoder={decoder}")
        },
    )
}

pub fn degrees(most: u32) -> impl Strategy<Value = String> {
    proptest::collection::btree_map(1..=most, 1..10_u32, 1..4).prop_map(|weights| {
        let total = f64::from(weights.values().sum::<u32>());
        weights
            .iter()
            .map(|(degree, &weight)| format!("{degree}:{}", f64::from(weight) / total))
            .collect::<Vec<_>>()
            .join(",")
    })
}

pub fn components() -> impl Strategy<Value = String> {
    let matrices = (1..4_usize, 1..4_usize, 1..5_usize).prop_flat_map(|(count, rows, columns)| {
        vec(vec(vec(select(&[0, 0, 1, 1, 2, 3][..]), columns), rows), count)
    });
    matrices.prop_map(|mut matrices| {
        // No column may be empty.
        matrices[0][0].iter_mut().for_each(|entry| *entry = 1.max(*entry));
        let row = |row: &Vec<u32>| row.iter().map(u32::to_string).collect::<Vec<_>>().join(" ");
        matrices
            .iter()
            .map(|matrix| format!("[{}]", matrix.iter().map(row).collect::<Vec<_>>().join(";")))
            .collect()
    })
}

/// Channels that never tell of some bit, or hardly ever.
pub fn deaf_conditions() -> impl Strategy<Value = String> {
    let channels = [
        "xor-bec",
        "e,1-e,0,0,0",
        "e,0,1-e,0,0",
        "e,(1-e)/3,2*(1-e)/3,0,0",
        "e,0,(1-e)/2,(1-e)/2,0",
        "e,(1-e)*(1-1e-9),0,0,(1-e)*1e-9",
        "e,(1-e)*1e-13,0,1-e,0",
        "1-1e-11*e,0,0,0,1e-11*e",
    ];
    (select(channels.to_vec()), 0.0..=1.0, select(&[0.0, 0.1][..]), select(&["jcf", "df"][..])).prop_map(
        |(channel, e, puncture, decoder)| {
            format!("channel={channel} & e={e} & puncture={puncture} & decoder={decoder}")
        },
    )
}
