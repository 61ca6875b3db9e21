//! The sum-product decoder as a textbook has it: one frame, in doubles, and each message made from all the others.
//! It is the oracle of the fast one, and its baseline.

use crate::{
    finite::Code,
    model::Settings,
    soft::plain::{NOTHING, Posterior, ZEROS, at_bit, at_check, decide, wants_pair},
};

/// Decodes the all-zero codewords from what was `heard`. Gives the bits that miss the goal.
pub fn plain_soft_frame(code: &Code, settings: &Settings, heard: &[Posterior]) -> usize {
    let (wants_pair, window) = (wants_pair(settings), settings.window());
    let mut edges_of_bit = vec![Vec::new(); code.n()];
    for (edge, &bit) in code.checks.rows().flatten().enumerate() {
        edges_of_bit[bit as usize].push(edge);
    }
    let mut to_check = vec![NOTHING; code.checks.count_of_ones()];
    let mut to_bit = to_check.clone();
    let mut iteration = 0;
    loop {
        let belief = |bit: usize, except: Option<usize>| {
            let edges = edges_of_bit[bit].iter().filter(|&&edge| Some(edge) != except);
            edges.fold(heard[bit], |product, &edge| at_bit(product, to_bit[edge]))
        };
        let decided: Vec<_> = (0..code.n()).map(|bit| decide(belief(bit, None), wants_pair)).collect();
        let holds = |bits: &[u32]| bits.iter().fold(0, |sum, &bit| sum ^ decided[bit as usize]) == 0;
        let is_over = match window {
            Some(window) => iteration == window.total_iterations(),
            None => Some(iteration) == settings.code_iter() || code.checks.rows().all(holds),
        };
        if is_over {
            return decided.iter().filter(|&&decision| decision != 0).count();
        }
        iteration += 1;

        // Bits ahead of a window send nothing, and those behind it hear no more.
        let active = window.map_or(0..code.n(), |window| {
            let (positions, size) = (window.covered(window.placement_at(iteration)), code.n() / window.chain);
            positions.start * size..positions.end * size
        });
        for (bit, edges) in edges_of_bit.iter().enumerate().take(active.end) {
            edges.iter().for_each(|&edge| to_check[edge] = belief(bit, Some(edge)));
        }
        for check in 0..code.checks.row_count() {
            for (edge, &bit) in code.checks.span(check).zip(code.checks.row(check)) {
                if active.contains(&(bit as usize)) {
                    let others = code.checks.span(check).filter(|&other| other != edge);
                    to_bit[edge] = others.fold(ZEROS, |sum, other| at_check(sum, to_check[other]));
                }
            }
        }
    }
}
