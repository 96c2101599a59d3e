//! The subsets of a small alphabet.

use super::error::{MAX_ATOMS, SemanticsError};
use crate::ir::{AtomSet, Context, Form, Program};

/// Every subset of an alphabet. The bits of a subset's position say which atoms it has.
pub(super) struct Subsets(Vec<AtomSet>);

impl Subsets {
    /// The subsets of the atoms of `program` and `extra`.
    pub(super) fn of(
        cx: &Context,
        program: &Program,
        extra: &AtomSet,
    ) -> Result<Self, SemanticsError> {
        program.check(cx, Form::Theory)?;
        let alphabet: AtomSet = program.atoms(cx).iter().chain(extra).copied().collect();
        if alphabet.len() > MAX_ATOMS {
            return Err(SemanticsError::AlphabetTooLarge(alphabet.len()));
        }
        let subset = |bits: usize| {
            let members = alphabet.iter().enumerate().filter(|(bit, _)| bits >> bit & 1 == 1);
            members.map(|(_, &atom)| atom).collect()
        };
        Ok(Self((0..1 << alphabet.len()).map(subset).collect()))
    }

    /// Each subset, with its proper subsets.
    pub(super) fn iter(&self) -> impl Iterator<Item = (&AtomSet, impl Iterator<Item = &AtomSet>)> {
        self.0.iter().enumerate().map(|(bits, set)| {
            let smaller = (0..bits).filter(move |fewer| fewer & !bits == 0);
            (set, smaller.map(|fewer| &self.0[fewer]))
        })
    }
}

/// Whether `atoms` holds no pair `p`, `-p`.
pub(super) fn is_coherent(cx: &Context, atoms: &AtomSet) -> bool {
    atoms.iter().filter_map(|&atom| cx.opposite_of_negated(atom)).all(|p| !atoms.contains(&p))
}

/// For the functions that return a bare truth value, and so have no way to refuse.
#[cold]
pub(super) fn not_ground() -> ! {
    panic!("only a ground expression has a truth value: instantiate it first")
}
