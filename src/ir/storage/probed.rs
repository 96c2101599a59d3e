//! A hash index that is one array, so that adding an entry touches only what searching for it did.
//!
//! An instance file adds a million entries, and `Index` would pay a second cache miss for each.

/// A hash above a position plus one; or 0, if the slot is free.
type Slot = u64;

/// Linear probing. The slots are a power of two, and at most half of them are taken.
#[derive(Default)]
pub(super) struct Probed {
    slots: Vec<Slot>,
    len: usize,
}

impl Probed {
    /// The high bits of a hash choose its slot, so growing the table walks both arrays in order.
    #[inline]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    /// Starts fetching the slot of `hash` from memory, with no branch that would wait for it.
    #[inline]
    pub(super) fn touch(&self, hash: u32) {
        std::hint::black_box(self.slots.get(self.home(hash)).copied());
    }

    #[inline]
    pub(super) fn find(&self, hash: u32, matches: impl Fn(usize) -> bool) -> Option<usize> {
        let mut at = self.home(hash);
        loop {
            let slot = *self.slots.get(at)?;
            let position = (slot as u32).checked_sub(1)? as usize;
            if (slot >> 32) as u32 == hash && matches(position) {
                return Some(position);
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
    }

    /// Adds an entry that [`Self::find`] did not find.
    #[inline]
    pub(super) fn insert(&mut self, hash: u32, position: usize) {
        if 2 * self.len >= self.slots.len() {
            self.grow();
        }
        self.place(u64::from(hash) << 32 | (position as u64 + 1));
        self.len += 1;
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![0; (2 * self.slots.len()).max(16)];
        std::mem::replace(&mut self.slots, larger)
            .into_iter()
            .filter(|&slot| slot != 0)
            .for_each(|slot| self.place(slot));
    }

    #[inline]
    fn place(&mut self, slot: Slot) {
        let mut at = self.home((slot >> 32) as u32);
        while self.slots[at] != 0 {
            at = (at + 1) & (self.slots.len() - 1);
        }
        self.slots[at] = slot;
    }
}
