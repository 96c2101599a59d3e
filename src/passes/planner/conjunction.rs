//! What is planned: a conjunction, and the place where it stands.

use super::prelude::*;

/// A conjunction, and what follows from it: the disjuncts of a head, one conclusion, or nothing.
#[derive(Clone)]
pub(crate) struct Conjunction<'a> {
    pub(super) items: Items,
    pub(super) conclusions: SmallVec<[ExprId; 2]>,
    pub(super) place: &'a Place<'a>,
}

/// Conjunctions that stand for one: several rules, conditional literals or elements.
pub(crate) type Conjunctions<'a> = SmallVec<[Conjunction<'a>; 1]>;

impl<'a> Conjunction<'a> {
    pub(super) fn new(items: Items, conclusions: &[ExprId], place: &'a Place<'a>) -> Self {
        Self { items, conclusions: SmallVec::from_slice(conclusions), place }
    }

    pub(super) fn with_items(&self, items: Items) -> Self {
        Self::new(items, &self.conclusions, self.place)
    }

    /// The same with `new` in place of the item at `position`.
    pub(super) fn replacing(&self, position: usize, new: &[ExprId]) -> Self {
        self.with_items([&self.items[..position], new, &self.items[position + 1..]].concat().into())
    }

    /// The outer literals and the items.
    pub(super) fn conjuncts(&self) -> impl Iterator<Item = ExprId> {
        self.place.outer.iter().chain(&self.items).copied()
    }

    pub(super) fn formulas(&self) -> impl Iterator<Item = ExprId> {
        self.conjuncts().chain(self.conclusions.iter().copied())
    }
}

/// A conjunction in which each `∨` and `∃` can get a label.
pub(super) struct Examined<'a> {
    pub(super) conjunction: Conjunction<'a>,
    /// Those of its [conjuncts](Conjunction::conjuncts).
    pub(super) bindings: Bindings,
    /// Whether it is [certain](crate::analysis::Examination::is_certain) to be safe. Only then is it rewritten.
    pub(super) is_safe: bool,
}

/// What a conjunction is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Body,
    /// The body of a label's rule.
    Definition,
    Premise,
    /// The condition of an element in a body.
    Element(Monotonicity),
    /// The condition of an element in a head, where a label is always sound.
    Chosen,
    /// The condition of a disjunct in a head, where under recursion a `∨` is not the same as its label.
    Disjunct,
}

/// What stands around a conjunction.
#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    pub(super) role: Role,
    /// Its variables that are used outside it.
    pub(super) used_outside: &'a [TermId],
    /// For a condition: literals that hold wherever it matters, and so may guard its labels.
    pub(super) outer: &'a [ExprId],
    /// For an element: the aggregate that it is in.
    pub(super) aggregate: Option<ExprId>,
    /// For a definition: those of its items that are its guard.
    pub(super) guard: &'a [ExprId],
    /// The cycles that its own atoms may be on.
    pub(super) cycle: Cycle,
    /// The cycles of the head. Under `not` this differs from `cycle`.
    pub(super) outer_cycle: Cycle,
    /// Whether a second copy of it could change the meaning, as with the element of a theory atom.
    pub(super) is_single: bool,
}

impl<'a> Place<'a> {
    pub(super) fn new(role: Role, used_outside: &'a [TermId], cycle: Cycle) -> Self {
        let (outer, guard, outer_cycle) = (&[][..], &[][..], cycle);
        Self {
            role,
            used_outside,
            outer,
            aggregate: None,
            guard,
            cycle,
            outer_cycle,
            is_single: false,
        }
    }

    pub(super) fn is_condition(&self) -> bool {
        !matches!(self.role, Role::Body | Role::Definition)
    }

    /// Whether it is a condition in a body.
    pub(super) fn is_premise(&self) -> bool {
        matches!(self.role, Role::Premise | Role::Element(_))
    }
}
