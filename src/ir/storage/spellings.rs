//! Symbols by their text.

use std::hash::{BuildHasher, Hasher};

use hashbrown::{DefaultHashBuilder, HashTable};

use super::probed::Probed;

/// A text of fewer bytes is its own key.
const INLINE: usize = 12;

/// A short text itself, so that finding it touches one slot and nothing else.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Key([u32; 3]);

#[derive(Clone, Copy)]
struct Slot {
    key: Key,
    position: u32,
}

#[derive(Default)]
pub(in crate::ir) struct Spellings {
    slots: HashTable<Slot>,
    long: Probed,
    hasher: DefaultHashBuilder,
}

impl Spellings {
    /// The position of `text`. `is_at` confirms a candidate for a long text.
    #[inline(always)]
    pub(in crate::ir) fn find(&self, text: &[u8], is_at: impl Fn(usize) -> bool) -> Option<usize> {
        let Some(key) = Key::of(text) else { return self.long.find(self.hash_long(text), is_at) };
        self.slots
            .find(hash(&self.hasher, key), |slot| slot.key == key)
            .map(|slot| slot.position as usize)
    }

    /// Makes a search for `text` quicker, if it follows soon.
    #[inline(always)]
    pub(in crate::ir) fn prepare(&self, text: &[u8]) {
        if text.len() >= INLINE {
            self.long.touch(self.hash_long(text));
        }
    }

    /// Adds a text that [`Self::find`] did not find.
    #[inline]
    pub(in crate::ir) fn insert(&mut self, text: &[u8], position: usize) {
        let Some(key) = Key::of(text) else {
            return self.long.insert(self.hash_long(text), position);
        };
        let slot = Slot { key, position: position as u32 };
        self.slots
            .insert_unique(hash(&self.hasher, key), slot, |slot| hash(&self.hasher, slot.key));
    }

    #[inline(always)]
    fn hash_long(&self, text: &[u8]) -> u32 {
        let mut hasher = self.hasher.build_hasher();
        hasher.write(text);
        (hasher.finish() >> 32) as u32
    }
}

impl Key {
    #[inline(always)]
    fn of(text: &[u8]) -> Option<Self> {
        let len = text.len();
        let word =
            |at: usize| u32::from_le_bytes([text[at], text[at + 1], text[at + 2], text[at + 3]]);
        // Words that may overlap cover the text with no loop. The last byte holds the length.
        let [first, middle, last] = match len {
            0 => [0; 3],
            1..4 => [text[0], text[len / 2], text[len - 1]].map(u32::from),
            4..INLINE => [word(0), word(4.min(len - 4)), word(len - 4) >> 8],
            _ => return None,
        };
        Some(Self([first, middle, last | (len as u32) << 24]))
    }
}

#[inline]
fn hash(hasher: &DefaultHashBuilder, Key([first, middle, last]): Key) -> u64 {
    hasher.hash_one((u64::from(first) << 32 | u64::from(middle), last))
}
