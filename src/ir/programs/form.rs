//! The paper's classes of programs.

use std::fmt;

/// A class of programs. Each lies inside the next, so `a <= b` reads "every `a` is a `b`".
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Form {
    /// *DLP*: heads list atoms, bodies list `p` and `¬p`. This is what solvers read.
    Disjunctive,
    /// *GDLP*: heads may also list `¬p`.
    GeneralisedDisjunctive,
    /// *GDLP^ht*: heads and bodies list HT-literals: `v`, `¬v`, `¬¬v`, for an atom or constant `v`.
    HtLiteral,
    /// *NLP^nnf*: `∧` and `∨` over HT-literals.
    HtNnf,
    /// *NLP*: any nesting of `∧`, `∨` and `¬`.
    Nested,
    /// Any propositional theory: `→` and `↔` too.
    Theory,
}

impl Form {
    /// Every form, narrowest first.
    pub const ALL: &'static [Self] = &[
        Self::Disjunctive,
        Self::GeneralisedDisjunctive,
        Self::HtLiteral,
        Self::HtNnf,
        Self::Nested,
        Self::Theory,
    ];
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Disjunctive => "disjunctive",
            Self::GeneralisedDisjunctive => "generalised-disjunctive",
            Self::HtLiteral => "ht-literal",
            Self::HtNnf => "ht-nnf",
            Self::Nested => "nested",
            Self::Theory => "theory",
        })
    }
}
