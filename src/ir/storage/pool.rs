//! Lists that share one vector. A pool only grows, so a span stays valid.

use std::ops::Range;

/// The place of one list in a pool.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::ir) struct Span {
    start: u32,
    end: u32,
}

impl Span {
    #[inline]
    pub(in crate::ir) fn new(start: usize, end: usize) -> Self {
        assert!(u32::try_from(end).is_ok(), "a context cannot hold 2^32 list items");
        Self { start: start as u32, end: end as u32 }
    }

    /// Appends `items` to `pool`.
    #[inline]
    pub(in crate::ir) fn push<T: Copy>(pool: &mut Vec<T>, items: &[T]) -> Self {
        let start = pool.len();
        // Most lists are too short for a call of `memcpy` to pay.
        for &item in items {
            pool.push(item);
        }
        Self::new(start, pool.len())
    }

    #[inline]
    pub(in crate::ir) fn end(self) -> u32 {
        self.end
    }

    #[inline]
    pub(in crate::ir) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}
