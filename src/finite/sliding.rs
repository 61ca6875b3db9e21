//! Message passing under a sliding window, on many frames at once.
//!
//! Iterations count here, so all checks with news look at their bits before any bit learns from them.

use std::ops::Range;

use super::{
    chained::ChainedCode,
    lanes::{and, and_not, any, or},
    peeling::Frames,
};

/// A set of checks or of bits.
struct Marks(Vec<u64>);

impl Marks {
    fn new(count: usize) -> Self {
        Self(vec![0; count.div_ceil(64)])
    }

    /// Whether a bit has gained is a toss-up, so this takes no branch.
    #[inline(always)]
    fn mark_if(&mut self, index: usize, is_marked: bool) {
        self.0[index / 64] |= u64::from(is_marked) << (index % 64);
    }

    /// Moves the marks within `range` to `list`, and drops those just beside it.
    #[inline(always)]
    fn take(&mut self, range: Range<usize>, list: &mut Vec<usize>) {
        list.clear();
        for word in range.start / 64..range.end.div_ceil(64) {
            let mut marks = std::mem::take(&mut self.0[word]);
            while marks != 0 {
                let index = word * 64 + marks.trailing_zeros() as usize;
                list.extend(range.contains(&index).then_some(index));
                marks &= marks - 1;
            }
        }
    }
}

/// The frames in which a check gives its one unknown bit.
struct Finding<const W: usize> {
    check: usize,
    lanes: [u64; W],
}

struct Decoding<'a, const W: usize> {
    frames: &'a mut Frames<W>,
    code: &'a ChainedCode,
    checks_with_news: Marks,
    bits_with_news: Marks,
    /// Those of this iteration, for each plane.
    findings: [Vec<Finding<W>>; 3],
    /// Room for a list of either marks.
    list: Vec<usize>,
}

impl<const W: usize> Frames<W> {
    /// Slides the window from one end of the `code` to the other.
    #[inline(always)]
    pub fn slide(&mut self, code: &ChainedCode) {
        let mut decoding = Decoding {
            frames: self,
            code,
            checks_with_news: Marks::new(code.checks.row_count()),
            bits_with_news: Marks::new(code.bits.row_count()),
            findings: Default::default(),
            list: Vec::new(),
        };
        let mut admitted = 0;
        for placement in 0..code.window.chain {
            let (checks, bits) = (code.checks_in_window(placement), code.bits_in_window(placement));
            (admitted..checks.end).for_each(|check| decoding.checks_with_news.mark_if(check, true));
            admitted = checks.end;
            for _ in 0..code.window.iterations {
                if !decoding.ask_checks(checks.clone()) {
                    break;
                }
                decoding.teach_bits(bits.start);
                decoding.spread_news(bits.clone());
            }
        }
    }
}

impl<const W: usize> Decoding<'_, W> {
    /// Says whether any of the `checks` gives a bit.
    #[inline(always)]
    fn ask_checks(&mut self, checks: Range<usize>) -> bool {
        self.checks_with_news.take(checks, &mut self.list);
        for plane in self.frames.planes() {
            let findings = &mut self.findings[plane];
            findings.clear();
            for &check in &self.list {
                let lanes = self.frames.solvable(plane, self.code.checks.row(check));
                if any(lanes) {
                    findings.push(Finding { check, lanes });
                }
            }
        }
        self.findings.iter().any(|findings| !findings.is_empty())
    }

    /// The bits before the `first` have left, and learn no more.
    #[inline(always)]
    fn teach_bits(&mut self, first: usize) {
        for plane in self.frames.planes() {
            for &Finding { check, lanes } in &self.findings[plane] {
                let bits = self.code.checks.row(check);
                for bit in bits.iter().map(|&bit| bit as usize).filter(|&bit| bit >= first) {
                    let unknown = self.frames.unknown[plane][bit];
                    let gained = and(unknown, lanes);
                    self.bits_with_news.mark_if(bit, any(gained));
                    if self.frames.values.is_none() {
                        self.frames.unknown[plane][bit] = and_not(unknown, lanes);
                    } else if any(gained) {
                        self.frames.learn(plane, bit, gained, self.frames.parity(plane, bits));
                    }
                }
            }
        }
    }

    /// At each of the `bits` that has learnt, any two planes give the third, and its checks are told.
    #[inline(always)]
    fn spread_news(&mut self, bits: Range<usize>) {
        self.bits_with_news.take(bits, &mut self.list);
        for &bit in &self.list {
            if self.frames.joint {
                let [a, b, xor] = &mut self.frames.unknown;
                let (a, b, xor) = (&mut a[bit], &mut b[bit], &mut xor[bit]);
                (*a, *b, *xor) = (and(*a, or(*b, *xor)), and(*b, or(*a, *xor)), and(*xor, or(*a, *b)));
            }
            for &check in self.code.bits.row(bit) {
                self.checks_with_news.mark_if(check as usize, true);
            }
        }
    }
}
