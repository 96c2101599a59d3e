//! What occurs in a term or a formula. Each record holds its own, so that no pass has to search.

use std::ops::BitOr;

/// The constructs that occur in a term or a formula. With them a pass can skip what it has no work in.
///
/// ```
/// use denest::{Context, Features};
///
/// let mut cx = Context::new();
/// let program = denest::parse(&mut cx, "a | (b -> not c).")?;
/// let features = cx.features(cx.get(program.rules()[0]).head()[1]);
/// assert!(features.has_any(Features::IMPLIES | Features::IFF));
/// assert!(!features.has_any(Features::OUTER_NEGATION));
/// # Ok::<(), denest::syntax::ParseError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Features(u16);

impl Features {
    pub(in crate::ir) const NONE: Self = Self(0);
    /// A term that is no value.
    pub(in crate::ir) const OPEN_TERM: Self = Self(1);
    /// The variable `_`.
    pub const ANONYMOUS: Self = Self(1 << 1);
    /// An operation, a pool or a call.
    pub const EVALUATION: Self = Self(1 << 2);
    /// An interval or a pool.
    pub const SEVERAL_VALUES: Self = Self(1 << 3);
    /// A `¬` that is no part of a [literal](crate::Context::is_literal).
    pub const OUTER_NEGATION: Self = Self(1 << 4);
    /// `→`.
    pub const IMPLIES: Self = Self(1 << 5);
    /// `↔`.
    pub const IFF: Self = Self(1 << 6);
    /// A quantifier, an aggregate, an element, a theory atom or a conditional literal.
    pub const SCOPE: Self = Self(1 << 7);
    /// An element or a conditional literal: what may have local variables without a quantifier.
    pub const CONDITION: Self = Self(1 << 8);
    /// A call, `@f(…)`.
    pub const CALL: Self = Self(1 << 9);
    /// A theory atom.
    pub const THEORY_ATOM: Self = Self(1 << 10);

    /// Whether one `of` these occurs.
    #[inline]
    pub fn has_any(self, of: Self) -> bool {
        self.0 & of.0 != 0
    }
}

impl BitOr for Features {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
