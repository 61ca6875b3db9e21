//! The parts of a chain that are still moving.

use std::ops::Range;

/// Disjoint ranges in ascending order.
#[derive(Clone, Debug, Default)]
pub struct Stretches(Vec<Range<usize>>);

impl Stretches {
    pub fn whole(length: usize) -> Self {
        let mut all = Self::default();
        all.add(0..length);
        all
    }

    pub fn iter(&self) -> impl Iterator<Item = Range<usize>> {
        self.0.iter().cloned()
    }

    /// The stretches grown to multiples of `unit`, and joined where they then meet.
    pub fn aligned(&self, unit: usize) -> impl Iterator<Item = Range<usize>> {
        let mut grown =
            self.iter().map(move |r| r.start / unit * unit..r.end.next_multiple_of(unit)).peekable();
        std::iter::from_fn(move || {
            let mut joined = grown.next()?;
            while let Some(next) = grown.next_if(|next| next.start <= joined.end) {
                joined.end = next.end;
            }
            Some(joined)
        })
    }

    /// Where the last stretch ends; 0 if there is none.
    pub fn end(&self) -> usize {
        self.0.last().map_or(0, |last| last.end)
    }

    pub fn overlap(&self, range: Range<usize>) -> bool {
        self.0.iter().any(|stretch| stretch.start < range.end && range.start < stretch.end)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn cover(&mut self, length: usize) {
        self.clear();
        self.add(0..length);
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Adds a range that starts no earlier than those added before.
    #[inline(always)]
    pub fn add(&mut self, range: Range<usize>) {
        match self.0.last_mut() {
            Some(last) if range.start <= last.end => last.end = last.end.max(range.end),
            _ => self.0.push(range),
        }
    }

    /// Becomes `source` with each stretch grown at both ends, up to `limit`.
    pub fn spread_from(&mut self, source: &Self, back: usize, ahead: usize, limit: usize) {
        self.clear();
        for range in source.iter() {
            self.add(range.start.saturating_sub(back)..(range.end + ahead).min(limit));
        }
    }
}
