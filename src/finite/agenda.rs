//! Which checks to look at next, when many frames are decoded together.
//!
//! Checks with news are visited in passes, so that one visit serves every frame. In a coupled code a pass
//! covers only a window at the earliest check with news. That holds the frames' waves together, where
//! left alone they would drift apart and each need visits of its own.

use super::Code;

pub(super) struct Agenda {
    /// A bit for each check that has news.
    pending: Vec<u64>,
    /// In words: no news lies before `earliest`, and the pass goes on from `next` to `end`.
    earliest: usize,
    next: usize,
    end: usize,
    window: usize,
    /// What is left of the word before `next`.
    current: u64,
}

impl Agenda {
    /// At first every check has news.
    pub fn new(code: &Code) -> Self {
        let checks = code.checks.row_count();
        let mut pending = vec![u64::MAX; checks / 64];
        pending.push((1 << (checks % 64)) - 1);
        let spans = code.bits.rows().filter_map(|checks| Some(checks.last()? - checks.first()?));
        let widest_span = spans.max().unwrap_or(0) as usize;
        // In words: twice that span, and a partly used word at either end.
        let window = 2 * widest_span / 64 + 2;
        Self { pending, earliest: 0, next: 0, end: 0, window, current: 0 }
    }

    /// Notes news for the checks of a bit, which are in ascending order.
    #[inline(always)]
    pub fn add(&mut self, checks: &[u32]) {
        checks.iter().for_each(|&check| self.pending[check as usize / 64] |= 1 << (check % 64));
        self.earliest = self.earliest.min(checks.first().map_or(usize::MAX, |&check| check as usize / 64));
    }

    /// The next check to visit, if any has news.
    #[inline(always)]
    pub fn take(&mut self) -> Option<usize> {
        while self.current == 0 {
            if self.next == self.end {
                self.earliest += self.pending[self.earliest..].iter().position(|&word| word != 0)?;
                (self.next, self.end) = (self.earliest, self.pending.len().min(self.earliest + self.window));
            }
            self.current = std::mem::take(&mut self.pending[self.next]);
            self.next += 1;
        }
        let check = (self.next - 1) * 64 + self.current.trailing_zeros() as usize;
        self.current &= self.current - 1;
        Some(check)
    }
}
