//! Side tables indexed by id.

use std::fmt;
use std::marker::PhantomData;

use super::id::{Bits, TAG_BITS};

const PAGE_BITS: u32 = 8;
const PAGE_LEN: usize = 1 << PAGE_BITS;

type Page<T> = Box<[Option<T>; PAGE_LEN]>;

/// A side table from [ids](crate::Id) to values, with no hashing.
///
/// It is a vector in pages, so a small table over a large context stays small.
///
/// ```
/// use denest::{Context, IdMap};
///
/// let mut cx = Context::new();
/// let (p, q) = (cx.proposition("p")?, cx.proposition("q")?);
/// let mut uses = IdMap::new();
/// *uses.get_or_insert_with(p, || 0) += 1;
/// assert_eq!((uses.get(p), uses.get(q)), (Some(&1), None));
/// # Ok::<(), denest::IrError>(())
/// ```
#[derive(Clone)]
pub struct IdMap<I, T> {
    first_page: usize,
    pages: Vec<Option<Page<T>>>,
    key: PhantomData<I>,
}

/// The page and slot of an id. Each tag has pages of its own, which keeps them dense.
#[inline]
fn locate(id: impl Bits) -> (usize, usize) {
    let bits = id.bits() as usize;
    let (index, tag) = (bits >> TAG_BITS, bits & ((1 << TAG_BITS) - 1));
    ((index >> PAGE_BITS) << TAG_BITS | tag, index % PAGE_LEN)
}

impl<I: Bits, T> IdMap<I, T> {
    /// An empty table.
    pub const fn new() -> Self {
        Self { first_page: 0, pages: Vec::new(), key: PhantomData }
    }

    /// The value of `id`, if it has one.
    #[inline]
    pub fn get(&self, id: I) -> Option<&T> {
        let (page, slot) = locate(id);
        self.pages.get(page.wrapping_sub(self.first_page))?.as_ref()?[slot].as_ref()
    }

    /// Whether `id` has a value.
    #[inline]
    pub fn contains(&self, id: I) -> bool {
        self.get(id).is_some()
    }

    /// Sets the value of `id` and returns the old one.
    #[inline]
    pub fn insert(&mut self, id: I, value: T) -> Option<T> {
        self.slot(id).replace(value)
    }

    /// The value of `id`, made by `default` if it has none.
    #[inline]
    pub fn get_or_insert_with(&mut self, id: I, default: impl FnOnce() -> T) -> &mut T {
        self.slot(id).get_or_insert_with(default)
    }

    #[inline(always)]
    fn slot(&mut self, id: I) -> &mut Option<T> {
        let (page, slot) = locate(id);
        if page.wrapping_sub(self.first_page) >= self.pages.len() {
            self.reach(page);
        }
        &mut self.pages[page - self.first_page].get_or_insert_with(empty_page)[slot]
    }

    #[cold]
    fn reach(&mut self, page: usize) {
        if self.pages.is_empty() {
            self.first_page = page;
        }
        if page < self.first_page {
            // Doubling keeps a descending run of ids linear.
            let added = (self.first_page - page).max(self.pages.len()).min(self.first_page);
            self.pages.splice(0..0, std::iter::repeat_with(|| None).take(added));
            self.first_page -= added;
        } else {
            self.pages.resize_with(page - self.first_page + 1, || None);
        }
    }
}

#[cold]
fn empty_page<T>() -> Page<T> {
    Box::new([const { None }; PAGE_LEN])
}

/// Panics if the id has no value.
impl<I: Bits, T> std::ops::Index<I> for IdMap<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        self.get(id).expect("this id has no value in the IdMap")
    }
}

impl<I: Bits, T> Default for IdMap<I, T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<I, T: fmt::Debug> fmt::Debug for IdMap<I, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let slots = self.pages.iter().flatten().flat_map(|page| page.iter());
        f.debug_list().entries(slots.flatten()).finish()
    }
}
