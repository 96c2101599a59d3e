//! What is checked, and how far.

use std::fmt;

/// Something that a [`Checker`](crate::verify::Checker) can test of a pass ρ on a program Π.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Property {
    /// ρ(Π) has the form that the pass claims, and is safe if Π is. It is Π if the pass says that it
    /// [is not needed](crate::Pass::is_needed).
    Form,
    /// Without the new labels, the answer sets of ρ(Π) are those of Π, one to one.
    ///
    /// A new atom that is no [label](crate::Context::label) would show in answer sets, so it counts.
    /// Both show the same atoms, and a new label holds only where its formula does.
    Faithful,
    /// ρ is faithful, one to one, whatever program is added to both sides.
    ///
    /// This is decided exactly up to [`MAX_EXACT_ATOMS`](crate::verify::MAX_EXACT_ATOMS) atoms, and tested
    /// under a sample of contexts beyond that. New labels must mean their formulas, so that outputs can
    /// be joined.
    StronglyFaithful,
    /// Π and ρ(Π) have the same HT-models.
    StronglyEquivalent,
    /// Parts of Π, each translated in a fresh [`Context`](crate::Context), give ρ(Π) together,
    /// up to the names of variables.
    ///
    /// The parts are two halves, and then single rules. The pass must hold no ids of its own.
    Modular,
    /// Π and ρ(Π) show the same at the same costs, whatever facts are added over the [inputs](crate::analysis::inputs) of Π.
    ///
    /// It is what [`Comparison::on_instances`](crate::verify::Comparison::on_instances) asks, tested without clingo on small
    /// instances.
    EquivalentOnInstances,
}

impl fmt::Display for Property {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Form => "of the form that it claims",
            Self::Faithful => "faithful",
            Self::StronglyFaithful => "strongly faithful",
            Self::StronglyEquivalent => "strongly equivalent",
            Self::Modular => "modular",
            Self::EquivalentOnInstances => "equivalent on instances",
        })
    }
}

/// How much a check that found no fault has covered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Coverage {
    /// The property holds on this program.
    Exact,
    /// A sample showed no fault. The program has variables, or too many atoms, rules or answer sets; or it is an encoding
    /// without its instance, whose own answer sets say little.
    Sampled,
}
