//! A second baseline: one frame at a time in doubles, but with the fast decoder's savings. A bit divides a message
//! out of its belief, and a check keeps the products before and after each edge.

use crate::{
    finite::Code,
    model::Settings,
    soft::plain::{NOTHING, Posterior, ZEROS, at_bit, at_check, decide, wants_pair},
};

/// Gives the bits that miss the goal.
pub fn tuned_soft_frame(code: &Code, settings: &Settings, heard: &[Posterior]) -> usize {
    let wants_pair = wants_pair(settings);
    let mut sent = vec![NOTHING; code.checks.count_of_ones()];
    let (mut beliefs, mut inputs) = (heard.to_vec(), Vec::new());
    for _ in 0..settings.code_iter().unwrap() {
        let holds = |bits: &[u32]| {
            bits.iter().fold(0, |sum, &bit| sum ^ decide(beliefs[bit as usize], wants_pair)) == 0
        };
        if code.checks.rows().all(holds) {
            break;
        }
        for check in 0..code.checks.row_count() {
            let (mut before, mut after, sent) = (ZEROS, ZEROS, &mut sent[code.checks.span(check)]);
            for (&bit, message) in code.checks.row(check).iter().zip(&*sent) {
                let own = at_bit(beliefs[bit as usize], message.map(f64::recip));
                inputs.push((own, before));
                before = at_check(before, own);
            }
            for (message, (own, before)) in sent.iter_mut().zip(inputs.drain(..)).rev() {
                *message = at_check(before, after).map(|p| p.max(1e-9));
                after = at_check(after, own);
            }
        }
        beliefs.copy_from_slice(heard);
        for (&bit, &message) in code.checks.rows().flatten().zip(&sent) {
            beliefs[bit as usize] = at_bit(beliefs[bit as usize], message);
        }
    }
    beliefs.into_iter().filter(|&belief| decide(belief, wants_pair) != 0).count()
}
