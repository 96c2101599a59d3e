//! The readings of `,`, `;`, `true` and `false`.

/// How to read what the two traditions of logic programming read differently.
///
/// | outside parentheses | `Nlp` | `Clingo` | `Strict` |
/// |---|---|---|---|
/// | `a, b.` | a and b | a or b | error |
/// | `a :- b; c.` | b or c | b and c | error |
/// | <code>a :- b, c \| d.</code> | (b and c) or d | b and (c or d) | error |
/// | `true`, `false` | constants | atoms | atoms, with a warning |
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// Refuses every rule that the other two read differently.
    #[default]
    Strict,
    /// Prolog's reading: `,` is always and, and `;` is always or.
    Nlp,
    /// clingo's reading: `,` and `;` both separate the items of a head or of a body.
    Clingo,
}

impl Dialect {
    /// The dialect called `strict`, `nlp` or `clingo`.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "strict" => Some(Self::Strict),
            "nlp" => Some(Self::Nlp),
            "clingo" => Some(Self::Clingo),
            _ => None,
        }
    }
}

/// A longer body is shared among the atoms of a choice, and not copied for each.
pub(super) const LONGEST_COPIED_BODY: usize = 8;
