//! The bounds that keep every input from exhausting memory.

use std::fmt;

/// One quantity that a [`Context`](crate::Context) bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// Bytes in one text that is read, or in one atom. Default 2³⁰, which is also the ceiling.
    InputSize,
    /// Levels of nesting in one term. Default 10,000. Expressions nest without limit.
    TermDepth,
    /// Atoms, terms, connectives and rules in one context. Default 2²⁶, ceiling 2²⁷.
    Ids,
    /// Literals that one run of [`Distribute`](crate::passes::Distribute) writes.
    /// Default 50 million, ceiling 2³⁰.
    DistributedLiterals,
}

impl Limit {
    /// Ceilings leave room under the 32-bit ids and offsets for the step that crosses the limit.
    const fn ceiling(self) -> usize {
        match self {
            Self::Ids => 1 << 27,
            Self::InputSize | Self::TermDepth | Self::DistributedLiterals => 1 << 30,
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::InputSize => "input size in bytes",
            Self::TermDepth => "term nesting",
            Self::Ids => "ids in one context",
            Self::DistributedLiterals => "literals in distributive output",
        })
    }
}

/// A value for each [`Limit`].
///
/// ```
/// use denest::{Context, Limit, Limits};
///
/// let mut cx = Context::with_limits(Limits::new().with(Limit::TermDepth, 2));
/// assert!(denest::parse(&mut cx, "p(f(1)).").is_ok());
/// assert!(denest::parse(&mut cx, "p(f(g(1))).").is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits([usize; 4]);

impl Limits {
    /// The defaults.
    pub const fn new() -> Self {
        Self([0; 4])
            .with(Limit::InputSize, 1 << 30)
            .with(Limit::TermDepth, 10_000)
            .with(Limit::Ids, 1 << 26)
            .with(Limit::DistributedLiterals, 50_000_000)
    }

    /// Sets `limit` to `value`, or to its ceiling if that is lower.
    #[must_use]
    pub const fn with(mut self, limit: Limit, value: usize) -> Self {
        self.0[limit as usize] = if value < limit.ceiling() { value } else { limit.ceiling() };
        self
    }

    /// The value of `limit`.
    pub const fn get(&self, limit: Limit) -> usize {
        self.0[limit as usize]
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}
