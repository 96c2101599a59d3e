//! What a rewrite may ask about a rule, and where it gets new variables.

use hashbrown::{HashMap, HashSet};

use super::candidates::Derivations;
use super::helpers::Helpers;
use super::prelude::*;
use crate::Predicate;
use crate::passes::variables::inward::Normaliser;
use crate::passes::variables::values::Values;

pub(crate) struct Analyses {
    pub(super) normaliser: Normaliser,
    pub(super) safety: Safety,
    pub(super) cycles: Cycles,
    /// They are known only of a whole program.
    pub(super) derivations: Derivations,
    pub(super) helpers: Helpers,
    /// The atoms of helpers that mark a conjunction as a fallback, which is not worth a search.
    pub(super) strays: HashSet<ExprId>,
    /// The predicates in the head of the rule, if it has a negation to plan.
    pub(super) derived: Vec<Predicate>,
    /// Whether the rule is a weak constraint whose weight may be no integer.
    pub(super) has_variable_weight: bool,
    /// Whether a plan may have an interval. ASP-Core-2 has none, so what is written in that must get none.
    pub(super) may_write_intervals: bool,
    /// Whether the cost model wants offers that rarely pay.
    pub(super) wants_long_shots: bool,
    pub(super) names: Names,
    /// What [`Self::local_name`] has given out.
    pub(super) local_names: HashMap<(ExprId, TermId, TermId), TermId>,
    /// Each new variable that the cost model has yet to learn of, and a term whose values it ranges over.
    pub(super) new_variables: Vec<(TermId, TermId)>,
    /// And each new atom, with a formula that holds about as often.
    pub(super) new_atoms: Vec<(ExprId, ExprId)>,
    /// While a planned formula serves as a guard, an atom takes its place. This maps each formula to its atom.
    placeholders: HashMap<ExprId, ExprId>,
    /// And this each atom to its formula.
    planned: HashMap<ExprId, ExprId>,
}

impl Analyses {
    pub(super) fn new(cx: &Context, program: &Program, wants_long_shots: bool) -> Self {
        Self {
            normaliser: Normaliser::new(Values::of(cx, program)),
            safety: Safety::new(cx, None),
            cycles: Cycles::default(),
            derivations: Derivations::default(),
            helpers: Helpers::default(),
            strays: HashSet::new(),
            new_atoms: Vec::new(),
            has_variable_weight: false,
            may_write_intervals: false,
            wants_long_shots,
            derived: Vec::new(),
            names: Names::default(),
            local_names: HashMap::new(),
            new_variables: Vec::new(),
            placeholders: HashMap::new(),
            planned: HashMap::new(),
        }
    }

    /// Learns that only facts will be added to `program`.
    pub(super) fn know_whole(&mut self, cx: &Context, program: &Program) {
        (self.cycles, self.derivations) =
            (Cycles::of_whole(cx, program), Derivations::of(cx, program));
    }

    /// Whether the terms of `leaf` all have exactly one value, so that `not` is its complement.
    pub(super) fn is_total(&self, cx: &Context, leaf: ExprId) -> bool {
        self.normaliser.values.is_total(cx, leaf)
    }

    /// Whether no term of `leaf` has several values, so that two copies of a term agree.
    pub(super) fn is_single(&self, cx: &Context, leaf: ExprId) -> bool {
        self.normaliser.values.is_single(cx, leaf)
    }

    /// Whether `item` is safe alone, and binds `all` these variables.
    pub(super) fn binds(
        &mut self,
        cx: &mut Context,
        item: ExprId,
        all: &[TermId],
    ) -> Outcome<bool> {
        let wanted = Surroundings::new().with(Status::Wanted, all.iter().copied());
        Ok(self.safety.is_safe(cx, item, &wanted)?)
    }

    /// Whether a label that is defined in one direction may stand for `item`.
    ///
    /// In a smaller model such a label may hold though its formula does not. That can make a premise true, or an
    /// aggregate false unless it is convex.
    pub(super) fn may_label(
        &mut self,
        cx: &mut Context,
        item: ExprId,
        place: &Place,
    ) -> Outcome<bool> {
        Ok(!matches!(place.role, Role::Premise | Role::Element(Monotonicity::Unknown))
            || (place.cycle != Cycle::Any && !self.cycles.run_through(cx, place.cycle, item)?))
    }

    pub(super) fn is_derived(&self, cx: &Context, literal: ExprId) -> bool {
        cx.atoms_of(literal).any(|atom| self.derived.contains(&atom.predicate))
    }

    /// 0 if the conjunct `formula` is on no positive cycle with the head, 1 if it may be, and 2 if it surely is.
    pub(super) fn recursiveness(
        &mut self,
        cx: &mut Context,
        cycle: Cycle,
        formula: ExprId,
    ) -> Outcome<u32> {
        let formula = self.resolved(formula);
        let is_derived = self.is_derived(cx, formula);
        Ok(u32::from(self.cycles.run_through(cx, cycle, formula)?) * (1 + u32::from(is_derived)))
    }

    /// A new variable for the values of `term` in `formula`, named after `stem`. It is the same each time.
    pub(super) fn local_name(
        &mut self,
        cx: &mut Context,
        formula: ExprId,
        stem: TermId,
        term: TermId,
    ) -> Result<TermId, IrError> {
        let name = match self.local_names.get(&(formula, stem, term)) {
            Some(&name) => name,
            None => self.names.like(cx, stem)?,
        };
        self.local_names.insert((formula, stem, term), name);
        self.new_variables.push((name, term));
        Ok(name)
    }

    /// As [`Self::local_name`], for a `stem` that is given as text.
    pub(super) fn new_variable(
        &mut self,
        cx: &mut Context,
        formula: ExprId,
        stem: &str,
        term: TermId,
    ) -> Result<TermId, IrError> {
        let stem = cx.term(Term::Variable(stem))?;
        self.local_name(cx, formula, stem, term)
    }

    /// The atom that takes the place of `planned`, so that no rewrite looks into that again.
    pub(super) fn placeholder(
        &mut self,
        cx: &mut Context,
        planned: ExprId,
        arguments: &[TermId],
    ) -> Outcome<ExprId> {
        if let Some(&known) = self.placeholders.get(&planned) {
            return Ok(known);
        }
        // An atom over variables alone is the quickest to analyse, so the number is part of the name.
        let atom = cx.predicate(
            &format!("aux_00000000000000000000000{:x}", (1 << 32) + self.placeholders.len() as u64),
            arguments,
        )?;
        self.placeholders.insert(planned, atom);
        self.planned.insert(atom, planned);
        Ok(atom)
    }

    /// The formula that `literal` is a placeholder for, or else `literal`.
    pub(super) fn resolved(&self, literal: ExprId) -> ExprId {
        self.planned.get(&literal).copied().unwrap_or(literal)
    }

    /// Whether `item` is a literal of the rule, in which a rewrite may rename variables, and no placeholder or helper.
    pub(super) fn is_plain_literal(&self, cx: &Context, item: ExprId) -> bool {
        cx.is_literal(item) && !self.planned.contains_key(&item) && !self.helpers.has(cx, item)
    }
}
