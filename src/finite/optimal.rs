//! The paper's MAP rule: a bit is decoded when all codeword pairs that fit the observations agree on it.

use super::{
    Code, Sparse,
    elimination::Triangle,
    peeling::{A, B, Frames, XOR},
};

/// Finishes the frame in `lane` by elimination, after peeling has stalled.
pub(super) fn eliminate(code: &Code, frames: &mut Frames<1>, lane: usize) {
    let planes: &[usize] = if frames.joint { &[A, B] } else { &[XOR] };
    let is_unknown = |plane: usize, bit: usize| frames.unknown[plane][bit][0] >> lane & 1 == 1;
    let value = |plane: usize, bit: usize| frames.values.as_ref().map_or(0, |values| values[plane][bit][0]);

    // Each plane of each bit is a constant plus at most one unknown. With only A⊕B heard, A and B share one.
    let mut count = 0;
    let mut terms: [Vec<(u64, Option<u32>)>; 2] = Default::default();
    for bit in 0..code.n() {
        for (index, &plane) in planes.iter().enumerate() {
            let term = if !is_unknown(plane, bit) {
                (value(plane, bit), None)
            } else if plane == B && !is_unknown(XOR, bit) {
                (value(XOR, bit), terms[0][bit].1)
            } else {
                count += 1;
                (0, Some(count - 1))
            };
            terms[index].push(term);
        }
    }
    let (mut rows, mut right_side) = (Sparse::new(count as usize), Vec::new());
    for terms in &terms[..planes.len()] {
        for check in code.checks.rows() {
            let unknowns = check.iter().filter_map(|&bit| terms[bit as usize].1);
            if unknowns.clone().next().is_some() {
                rows.push_row(unknowns);
                right_side.push(check.iter().fold(0, |sum, &bit| sum ^ terms[bit as usize].0) & 1 << lane);
            }
        }
    }
    let solver = Triangle::new(&rows, &rows.transposed()).into_solver();

    // The unknown part of A, B and A⊕B at a bit, under some solution.
    let parts = |solution: &[u64], bit: usize| {
        let part = |terms: &Vec<(u64, Option<u32>)>| Some(solution[terms.get(bit)?.1? as usize]);
        let [a, b] = terms.each_ref().map(|terms| part(terms).unwrap_or(0));
        [a, b, a ^ b]
    };
    let mut varies = vec![[false; 3]; code.n()];
    for batch in solver.free().chunks(64) {
        let mut difference = vec![0; count as usize];
        batch.iter().enumerate().for_each(|(index, &free)| difference[free as usize] = 1 << index);
        solver.solve(&mut difference, None);
        for (bit, varies) in varies.iter_mut().enumerate() {
            varies.iter_mut().zip(parts(&difference, bit)).for_each(|(varies, part)| *varies |= part != 0);
        }
    }
    let mut solution = vec![0; count as usize];
    solver.solve(&mut solution, Some(&right_side));
    let decided: &[usize] = if frames.joint { &[A, B, XOR] } else { &[XOR] };
    for (bit, varies) in varies.iter().enumerate() {
        let [a, b] = terms.each_ref().map(|terms| terms.get(bit).map_or(0, |term| term.0));
        let (constants, parts) = ([a, b, a ^ b], parts(&solution, bit));
        for &plane in decided.iter().filter(|&&plane| !varies[plane]) {
            frames.learn(plane, bit, [1 << lane], [constants[plane] ^ parts[plane]]);
        }
    }
}
