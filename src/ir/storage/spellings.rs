//! Symbols by their text.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

/// A text of fewer bytes is its own key.
const INLINE: usize = 12;

/// A short text itself, so that finding it touches one slot and nothing else; or a long text's hash.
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
    hasher: DefaultHashBuilder,
}

impl Spellings {
    /// The position of `text`. `is_at` confirms a candidate for a long text.
    #[inline(always)]
    pub(in crate::ir) fn find(&self, text: &[u8], is_at: impl Fn(usize) -> bool) -> Option<usize> {
        let key = self.key(text);
        let matches =
            |slot: &Slot| slot.key == key && (text.len() < INLINE || is_at(slot.position as usize));
        self.slots.find(hash(&self.hasher, key), matches).map(|slot| slot.position as usize)
    }

    /// Adds a text that [`Self::find`] did not find.
    pub(in crate::ir) fn insert(&mut self, text: &[u8], position: usize) {
        let slot = Slot { key: self.key(text), position: position as u32 };
        self.slots
            .insert_unique(hash(&self.hasher, slot.key), slot, |slot| hash(&self.hasher, slot.key));
    }

    #[inline(always)]
    fn key(&self, text: &[u8]) -> Key {
        let len = text.len();
        let word =
            |at: usize| u32::from_le_bytes([text[at], text[at + 1], text[at + 2], text[at + 3]]);
        // Words that may overlap cover the text with no loop. The last byte holds the length.
        let [first, middle, last] = match len {
            0 => [0; 3],
            1..4 => [text[0], text[len / 2], text[len - 1]].map(u32::from),
            4..INLINE => [word(0), word(4.min(len - 4)), word(len - 4) >> 8],
            _ => {
                let hash = self.hasher.hash_one(text);
                return Key([hash as u32, (hash >> 32) as u32, u32::MAX]);
            }
        };
        Key([first, middle, last | (len as u32) << 24])
    }
}

#[inline]
fn hash(hasher: &DefaultHashBuilder, Key([first, middle, last]): Key) -> u64 {
    hasher.hash_one((u64::from(first) << 32 | u64::from(middle), last))
}
