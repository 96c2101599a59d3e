//! What a pass promises: the paper's Definition 1.

use std::fmt;
use std::ops::{BitAnd, BitOr};

/// A set of properties of a translation ρ. Join them with `|`.
///
/// Each semantic property holds the weaker ones: strongly equivalent, then strongly faithful, then
/// both faithful and equivalent on instances. What a composition guarantees is the `&` of its parts.
///
/// ```
/// use denest::Guarantees;
///
/// assert!(Guarantees::STRONGLY_EQUIVALENT.contains(Guarantees::FAITHFUL));
/// assert_eq!(Guarantees::PSM.to_string(), "polynomial, modular, strongly faithful");
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Guarantees(u8);

impl Guarantees {
    /// Nothing.
    pub const NONE: Self = Self(0);
    /// ρ(Π) takes time polynomial in the size of Π.
    ///
    /// The built-in passes for rules with variables have [four exceptions](crate::guide::translations#size), where no
    /// small form is known to be right. There they distribute, and refuse past a [`Limit`](crate::Limit).
    pub const POLYNOMIAL: Self = Self(1);
    /// ρ(Π₁ ∪ Π₂) = ρ(Π₁) ∪ ρ(Π₂) up to the names of variables, if Π₁ and Π₂ are
    /// [of one kind](crate::guide::translations#modularity): both are ground, or both need a grounder and have the same
    /// declarations.
    pub const MODULAR: Self = Self(2);
    /// Without the new labels, the answer sets of ρ(Π) are those of Π, one to one.
    pub const FAITHFUL: Self = Self(4);
    /// The answer sets of Π and ρ(Π) show the same atoms and terms at the same costs, whatever facts are added to both
    /// over the [inputs](crate::analysis::inputs) of Π.
    ///
    /// This is the guarantee of an optimiser, which may remove, add or change hidden predicates. It does not count how often
    /// an answer set comes.
    pub const EQUIVALENT_ON_INSTANCES: Self = Self(32);
    /// ρ stays faithful when any program without the new labels is added to both Π and ρ(Π).
    pub const STRONGLY_FAITHFUL: Self =
        Self(8 | Self::FAITHFUL.0 | Self::EQUIVALENT_ON_INSTANCES.0);
    /// Π and ρ(Π) have the same HT-models.
    pub const STRONGLY_EQUIVALENT: Self = Self(16 | Self::STRONGLY_FAITHFUL.0);
    /// The paper's PSM: polynomial, strongly faithful and modular.
    pub const PSM: Self = Self(Self::POLYNOMIAL.0 | Self::STRONGLY_FAITHFUL.0 | Self::MODULAR.0);

    /// Whether everything in `other` is guaranteed.
    pub const fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }
}

impl BitOr for Guarantees {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Guarantees {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl fmt::Display for Guarantees {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let held = |(guarantee, name)| self.contains(guarantee).then_some(name);
        let structural = [(Self::POLYNOMIAL, "polynomial"), (Self::MODULAR, "modular")];
        let strongest_first = [
            (Self::STRONGLY_EQUIVALENT, "strongly equivalent"),
            (Self::STRONGLY_FAITHFUL, "strongly faithful"),
            (Self::FAITHFUL | Self::EQUIVALENT_ON_INSTANCES, "faithful, equivalent on instances"),
            (Self::FAITHFUL, "faithful"),
            (Self::EQUIVALENT_ON_INSTANCES, "equivalent on instances"),
        ];
        let semantic = strongest_first.into_iter().find_map(held);
        let names: Vec<_> = structural.into_iter().filter_map(held).chain(semantic).collect();
        if names.is_empty() { f.pad("nothing") } else { f.pad(&names.join(", ")) }
    }
}

impl fmt::Debug for Guarantees {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Guarantees({self})")
    }
}
