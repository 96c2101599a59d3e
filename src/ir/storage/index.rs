//! A hash index over an arena.

use std::hash::{BuildHasher, Hash};

use hashbrown::{DefaultHashBuilder, HashTable};

/// Finds entries of an arena by content. Keys live in the arena alone.
#[derive(Default)]
pub(in crate::ir) struct Index {
    slots: HashTable<Slot>,
    hasher: DefaultHashBuilder,
}

/// Holding the hash lets the table grow without reading the arena.
#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    position: u32,
}

#[inline]
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Index {
    #[inline]
    pub(in crate::ir) fn hash(&self, key: impl Hash) -> u32 {
        self.hasher.hash_one(key) as u32
    }

    #[inline]
    pub(in crate::ir) fn find(&self, hash: u32, matches: impl Fn(usize) -> bool) -> Option<usize> {
        self.slots
            .find(widen(hash), |slot| slot.hash == hash && matches(slot.position as usize))
            .map(|slot| slot.position as usize)
    }

    /// Adds an entry that [`Self::find`] did not find.
    #[inline]
    pub(in crate::ir) fn insert(&mut self, hash: u32, position: usize) {
        let slot = Slot { hash, position: position as u32 };
        self.slots.insert_unique(widen(hash), slot, |slot| widen(slot.hash));
    }
}
