//! Shares the samples of a population out between classes: degrees, or the positions that a node hears from.

use crate::{random::Random, soft::LANES};

/// The lanes of one vector that belong to a class, as bits.
#[derive(Clone, Copy, Debug)]
pub struct Members {
    pub class: u16,
    pub lanes: u16,
}

/// Each class has its share to within a sample, at random places. Those can stay, since the inputs move.
pub struct Classes {
    /// For each vector, where its `members` start. They come by ascending class.
    starts: Vec<u32>,
    members: Vec<Members>,
}

impl Classes {
    /// The `shares` come by ascending class, and add up to 1.
    pub fn new(shares: &[(u32, f64)], samples: usize, random: &mut Random) -> Self {
        let (mut classes, mut reached) = (Vec::with_capacity(samples), 0.0);
        for &(class, share) in shares {
            reached += share;
            classes.resize(((reached * samples as f64).round() as usize).min(samples), class as u16);
        }
        if shares.len() > 1 {
            random.shuffle(&mut classes);
        }
        let (mut starts, mut members) = (vec![0], Vec::new());
        for vector in classes.chunks(LANES) {
            let mut present = vector.to_vec();
            present.sort_unstable();
            present.dedup();
            let lanes_of =
                |class| (0..LANES).filter(|&lane| vector[lane] == class).map(|lane| 1 << lane).sum();
            members.extend(present.into_iter().map(|class| Members { class, lanes: lanes_of(class) }));
            starts.push(members.len() as u32);
        }
        members.shrink_to_fit();
        Self { starts, members }
    }

    #[inline(always)]
    pub fn in_vector(&self, vector: usize) -> &[Members] {
        &self.members[self.starts[vector] as usize..self.starts[vector + 1] as usize]
    }
}
