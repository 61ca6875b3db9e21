//! The sum-product decoder on one frame, in doubles: the oracle of the fast one, and its baseline.

use crate::{
    finite::Code,
    model::Settings,
    soft::plain::{NOTHING, Posterior, ZEROS, at_bit, at_check, wants_pair},
};

/// Decodes the all-zero codewords from what was `heard`. Gives the bits that miss the goal, and the iterations.
pub fn plain_soft_frame(code: &Code, settings: &Settings, heard: &[Posterior]) -> (u32, u64) {
    let (wants_pair, window) = (wants_pair(settings), settings.window());
    let decide = |[p0, p1, p2, p3]: Posterior| match wants_pair {
        true => u8::from(p1 + p3 >= p0 + p2) + 2 * u8::from(p2 + p3 >= p0 + p1),
        false => u8::from(p1 + p2 >= p0 + p3),
    };
    let mut from_checks: Vec<_> = code.checks.rows().map(|bits| vec![NOTHING; bits.len()]).collect();
    let (mut beliefs, mut to_check, mut after) = (heard.to_vec(), Vec::new(), Vec::new());
    for iteration in 0.. {
        let fails = |bits: &[u32]| bits.iter().fold(0, |sum, &bit| sum ^ decide(beliefs[bit as usize])) != 0;
        let is_over = match window {
            Some(window) => iteration == window.total_iterations(),
            None => Some(iteration) == settings.code_iter() || !code.checks.rows().any(fails),
        };
        if is_over {
            return (beliefs.iter().filter(|&&belief| decide(belief) != 0).count() as u32, iteration);
        }
        let active = window.map_or(0..code.n(), |window| {
            let (positions, size) =
                (window.covered(window.placement_at(iteration + 1)), code.n() / window.chain);
            positions.start * size..positions.end * size
        });
        for (bits, sent) in code.checks.rows().zip(&mut from_checks) {
            let extrinsic = |(&bit, message): (&u32, &Posterior)| match bit as usize {
                ahead if ahead >= active.end => NOTHING,
                bit => at_bit(beliefs[bit], message.map(f64::recip)),
            };
            to_check.clear();
            to_check.extend(bits.iter().zip(&*sent).map(extrinsic));
            after.clear();
            after.extend(
                to_check
                    .iter()
                    .rev()
                    .scan(ZEROS, |sum, &input| Some(std::mem::replace(sum, at_check(*sum, input)))),
            );
            let mut before = ZEROS;
            for (edge, &after) in after.iter().rev().enumerate() {
                if active.contains(&(bits[edge] as usize)) {
                    sent[edge] = at_check(before, after).map(|p| p.max(1e-9));
                }
                before = at_check(before, to_check[edge]);
            }
        }
        beliefs.copy_from_slice(heard);
        for (bits, sent) in code.checks.rows().zip(&from_checks) {
            for (&bit, &message) in bits.iter().zip(sent) {
                beliefs[bit as usize] = at_bit(beliefs[bit as usize], message);
            }
        }
    }
    unreachable!("the iterations have no end")
}
