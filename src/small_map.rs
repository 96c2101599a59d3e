//! A map that keeps its order, and is a short list until it grows. A rule mostly has a handful of variables.

use std::hash::Hash;

use hashbrown::HashMap;
use smallvec::SmallVec;

/// Searching this many keys is quicker than hashing one.
const SCANNED: usize = 16;

#[derive(Clone, Debug)]
pub(crate) struct SmallMap<K, V> {
    entries: SmallVec<[(K, V); 6]>,
    /// The position of each entry past the first [`SCANNED`].
    later: Option<Box<Positions<K>>>,
}

type Positions<K> = HashMap<K, usize>;

impl<K, V> Default for SmallMap<K, V> {
    #[inline]
    fn default() -> Self {
        Self { entries: SmallVec::new(), later: None }
    }
}

impl<K: Copy + Eq + Hash, V> SmallMap<K, V> {
    #[inline(always)]
    pub(crate) fn position(&self, key: K) -> Option<usize> {
        let scanned = &self.entries[..self.entries.len().min(SCANNED)];
        match (scanned.iter().position(|entry| entry.0 == key), &self.later) {
            (None, Some(later)) => Self::look_up(later, key),
            (found, _) => found,
        }
    }

    #[cold]
    fn look_up(later: &Positions<K>, key: K) -> Option<usize> {
        later.get(&key).copied()
    }

    #[inline]
    pub(crate) fn get(&self, key: K) -> Option<&V> {
        self.position(key).map(|at| &self.entries[at].1)
    }

    #[inline]
    pub(crate) fn contains(&self, key: K) -> bool {
        self.position(key).is_some()
    }

    #[inline(always)]
    pub(crate) fn get_or_insert_with(&mut self, key: K, value: impl FnOnce() -> V) -> &mut V {
        let at = self.position(key).unwrap_or_else(|| {
            if self.entries.len() >= SCANNED {
                self.index(key);
            }
            self.entries.push((key, value()));
            self.entries.len() - 1
        });
        &mut self.entries[at].1
    }

    #[cold]
    fn index(&mut self, key: K) {
        self.later.get_or_insert_default().insert(key, self.entries.len());
    }

    #[inline]
    pub(crate) fn entries(&self) -> &[(K, V)] {
        &self.entries
    }
}

pub(crate) type SmallSet<K> = SmallMap<K, ()>;

impl<K: Copy + Eq + Hash> SmallSet<K> {
    /// Whether `key` is new.
    #[inline]
    pub(crate) fn insert(&mut self, key: K) -> bool {
        let before = self.entries.len();
        self.get_or_insert_with(key, || ());
        self.entries.len() > before
    }

    #[inline]
    pub(crate) fn iter(&self) -> impl Iterator<Item = K> {
        self.entries.iter().map(|entry| entry.0)
    }
}

impl<K: Copy + Eq + Hash> Extend<K> for SmallSet<K> {
    #[inline]
    fn extend<I: IntoIterator<Item = K>>(&mut self, keys: I) {
        keys.into_iter().for_each(|key| _ = self.insert(key));
    }
}

impl<K: Copy + Eq + Hash> FromIterator<K> for SmallSet<K> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        let mut set = Self::default();
        set.extend(keys);
        set
    }
}
