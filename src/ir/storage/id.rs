//! The bits of an id.
//!
//! An id is `base + (index << 3 | tag)`, where `base` is drawn at random for each context. An id of
//! another context therefore decodes to an index that is out of range.
//!
//! In the tag of an expression, one bit says that the index is an atom's, and two count negations:
//! see `ir::negation`. The tag of a rule is its [`Class`].

use std::num::NonZeroU32;

use super::class::Class;

pub(in crate::ir) const TAG_BITS: u32 = 3;
const ATOM_TAG: u32 = 0b100;
const NEGATION_MASK: u32 = 0b011;

/// The most negations that fit in an id.
pub(in crate::ir) const INLINE_NEGATIONS: u32 = NEGATION_MASK;

/// Bases and shifted indices each stay below 2³¹, so their sum fits.
const MAX_INDEX: usize = (1 << (31 - TAG_BITS)) - 1;

/// The offset that one context adds to all of its ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::ir) struct Base(u32);

impl Base {
    pub(in crate::ir) fn new(random: u64) -> Self {
        Self(((random >> (33 + TAG_BITS)) as u32).max(1) << TAG_BITS)
    }

    /// The index that `id` names, which is out of range if `id` has another base.
    #[inline]
    pub(in crate::ir) fn index(self, id: impl Bits) -> usize {
        (id.bits().wrapping_sub(self.0) >> TAG_BITS) as usize
    }

    #[inline]
    fn bits(self, index: usize, tag: u32) -> NonZeroU32 {
        assert!(index <= MAX_INDEX, "a context cannot hold 2^28 items of one kind");
        non_zero(self.0 + ((index as u32) << TAG_BITS) + tag)
    }

    #[inline]
    pub(in crate::ir) fn atom(self, index: usize) -> AtomId {
        AtomId(self.bits(index, ATOM_TAG))
    }

    #[inline]
    pub(in crate::ir) fn node(self, index: usize) -> ExprId {
        ExprId(self.bits(index, 0))
    }

    #[inline]
    pub(in crate::ir) fn rule(self, index: usize, class: Class) -> RuleId {
        RuleId(self.bits(index, class as u32))
    }

    #[inline]
    pub(in crate::ir) fn term(self, index: usize) -> TermId {
        TermId(self.bits(index, 0))
    }
}

/// No base is zero, so the fallback is never taken.
#[inline]
fn non_zero(bits: u32) -> NonZeroU32 {
    NonZeroU32::new(bits).unwrap_or(NonZeroU32::MIN)
}

#[cold]
#[track_caller]
pub(in crate::ir) fn foreign_id() -> ! {
    panic!("this id belongs to another denest::Context")
}

/// What every id is underneath. It cannot be named outside the crate, which seals [`Id`](crate::Id).
pub trait Bits: Copy {
    #[doc(hidden)]
    fn bits(self) -> u32;
}

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(NonZeroU32);

        impl Bits for $name {
            #[inline]
            fn bits(self) -> u32 {
                self.0.get()
            }
        }
    };
}

id! {
    /// An [`Atom`](crate::Atom): a ground symbol or a label. It converts into the [`ExprId`] of that atom.
    AtomId
}
id! {
    /// An [`Expr`](crate::Expr).
    ExprId
}
id! {
    /// A [`Rule`](crate::Rule).
    RuleId
}
id! {
    /// A [`Term`](crate::Term).
    TermId
}

impl From<AtomId> for ExprId {
    #[inline]
    fn from(atom: AtomId) -> Self {
        Self(atom.0)
    }
}

impl RuleId {
    #[inline]
    pub(in crate::ir) fn class(self) -> Class {
        Class::BY_TAG[self.0.get() as usize % (1 << TAG_BITS)]
    }
}

impl ExprId {
    /// The atom that this expression is, if it is one.
    #[inline]
    pub fn as_atom(self) -> Option<AtomId> {
        self.inner_atom().filter(|_| self.inline_negations() == 0)
    }

    /// The atom under the negations that the id itself holds.
    #[inline]
    pub(in crate::ir) fn inner_atom(self) -> Option<AtomId> {
        (self.0.get() & ATOM_TAG != 0).then(|| AtomId(self.with_inline_negations(0).0))
    }

    /// The id's bits, arranged so that once the negations are masked out, a connective is greater than
    /// an atom and a newer one than an older one.
    #[inline]
    pub(in crate::ir) fn age(self) -> u32 {
        (self.0.get() ^ ATOM_TAG).rotate_right(TAG_BITS)
    }

    pub(in crate::ir) const AGE_WITHOUT_NEGATIONS: u32 = !NEGATION_MASK.rotate_right(TAG_BITS);

    #[inline]
    pub(in crate::ir) fn from_age(age: u32) -> Self {
        Self(non_zero(age.rotate_left(TAG_BITS) ^ ATOM_TAG))
    }

    #[inline]
    pub(in crate::ir) fn inline_negations(self) -> u32 {
        self.0.get() & NEGATION_MASK
    }

    #[inline]
    pub(in crate::ir) fn with_inline_negations(self, count: u32) -> Self {
        debug_assert!(count <= INLINE_NEGATIONS);
        Self(non_zero(self.0.get() & !NEGATION_MASK | count))
    }
}
