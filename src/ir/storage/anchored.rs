//! The index behind hash-consing of connectives and rules.
//!
//! One large hash table would cost a cache miss for every item, and nearly all items are new. So each
//! item is filed under its *anchor*, the newest expression in it, which was most likely just touched.
//! An anchor keeps a Bloom filter of its items, which tells at once that an item is new.

use std::num::NonZeroU32;

use super::id::ExprId;
use super::id_map::IdMap;
use super::index::Index;

/// Once an anchor's filter has this many bits set, its further items go to the hash table.
const CROWDED: u32 = 16;
const END: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Anchor {
    filter: NonZeroU32,
    last_item: u32,
}

struct Link {
    hash: u32,
    previous_item: u32,
}

/// The hash and the anchor of an item, worked out in one pass over its expressions.
#[derive(Clone, Copy)]
pub(in crate::ir) struct Key {
    hash: u64,
    anchor_age: u32,
}

impl Key {
    #[inline]
    pub(in crate::ir) fn add(&mut self, expr: ExprId) {
        const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
        let age = expr.age();
        self.hash = (self.hash.rotate_left(32) ^ u64::from(age)).wrapping_mul(GOLDEN_RATIO);
        self.anchor_age = self.anchor_age.max(age & ExprId::AGE_WITHOUT_NEGATIONS);
    }
}

pub(in crate::ir) struct AnchoredIndex {
    seed: u64,
    anchors: IdMap<ExprId, Anchor>,
    /// One for each item, in the order of the arena.
    links: Vec<Link>,
    overflow: Index,
}

impl AnchoredIndex {
    pub(in crate::ir) fn new() -> Self {
        let overflow = Index::default();
        let seed = u64::from(overflow.hash(0_u8)) << 32 | u64::from(overflow.hash(1_u8));
        Self { seed, anchors: IdMap::new(), links: Vec::new(), overflow }
    }

    /// The key of an item with no expressions yet. `kind` sets apart items with the same expressions.
    #[inline]
    pub(in crate::ir) fn key(&self, kind: usize) -> Key {
        Key { hash: self.seed ^ kind as u64, anchor_age: 0 }
    }

    /// The position of the item that `matches`. If there is none, it is filed as the next position,
    /// and the caller must add it to the arena.
    #[inline]
    pub(in crate::ir) fn find_or_file(
        &mut self,
        key: Key,
        matches: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let (anchor, hash) = (ExprId::from_age(key.anchor_age), (key.hash >> 32) as u32);
        let bits =
            NonZeroU32::new(1 << (hash % 32) | 1 << (hash / 32 % 32)).unwrap_or(NonZeroU32::MAX);
        let position = self.links.len() as u32;
        let anchor =
            self.anchors.get_or_insert_with(anchor, || Anchor { filter: bits, last_item: END });

        if anchor.filter | bits == anchor.filter {
            let mut item = anchor.last_item as usize;
            while let Some(link) = self.links.get(item) {
                if link.hash == hash && matches(item) {
                    return Some(item);
                }
                item = link.previous_item as usize;
            }
        }
        let mut previous_item = END;
        if anchor.filter.get().count_ones() < CROWDED {
            anchor.filter |= bits;
            previous_item = std::mem::replace(&mut anchor.last_item, position);
        } else if let Some(item) = self.overflow.find(hash, matches) {
            return Some(item);
        } else {
            self.overflow.insert(hash, position as usize);
        }
        self.links.push(Link { hash, previous_item });
        None
    }

    pub(in crate::ir) fn reserve(&mut self, items: usize) {
        self.links.reserve(items);
    }

    /// Takes the next position for an item that is never looked up.
    pub(in crate::ir) fn skip(&mut self) {
        self.links.push(Link { hash: 0, previous_item: END });
    }
}
