//! Programs as clauses: classically, and in here-and-there with two copies of each atom.
//!
//! These take programs of any form, so that a pass can be judged without the help of another.

use super::sat::{Lit, Lits, Sat};
use super::{Budget, SolveError};
use crate::ir::{AtomId, AtomSet, Context, Expr, ExprId, IdMap, Program, Rule, RuleId};
use crate::semantics::{HtInterpretation, World};

/// The literal for each expression at one world.
pub(super) type Literals = IdMap<ExprId, Lit>;

/// Encodes the classical truth of `exprs`, in which operands come first. No model has `p` and `-p`.
pub(super) fn encode_there(sat: &mut Sat, cx: &Context, exprs: &[ExprId]) -> Literals {
    let mut there = Literals::new();
    for &expr in exprs {
        let literal = match cx.get(expr) {
            Expr::True => sat.top,
            Expr::False => !sat.top,
            Expr::Atom(_) => sat.variable(),
            Expr::Not(phi) => !there[phi],
            Expr::And(operands) => sat.and(operands.iter().map(|&phi| there[phi])),
            Expr::Or(operands) => sat.or(operands.iter().map(|&phi| there[phi])),
            Expr::Implies(phi, psi) => sat.or([!there[phi], there[psi]]),
            Expr::Iff(phi, psi) => sat.iff(there[phi], there[psi]),
            _ => unreachable!("every search checks that its program is ground"),
        };
        there.insert(expr, literal);
    }
    for negated in exprs.iter().filter_map(|expr| expr.as_atom()) {
        let opposite = cx.opposite_of_negated(negated).and_then(|atom| there.get(atom.into()));
        if let Some(&opposite) = opposite {
            sat.add([!opposite, !there[negated.into()]]);
        }
    }
    there
}

/// Encodes the truth of `exprs` at the world H, given the literal of each atom there.
pub(super) fn encode_here(
    sat: &mut Sat,
    cx: &Context,
    exprs: &[ExprId],
    there: &Literals,
    mut atom_here: impl FnMut(&mut Sat, AtomId) -> Lit,
) -> Literals {
    let mut here = Literals::new();
    for &expr in exprs {
        let view = cx.get(expr);
        let literal = match view {
            Expr::Atom(atom) => atom_here(sat, atom),
            Expr::True | Expr::False | Expr::Not(_) => there[expr],
            _ if view.operands().all(|phi| here[phi] == there[phi]) => there[expr],
            Expr::And(operands) => sat.and(operands.iter().map(|&phi| here[phi])),
            Expr::Or(operands) => sat.or(operands.iter().map(|&phi| here[phi])),
            Expr::Implies(phi, psi) => {
                let locally = sat.or([!here[phi], here[psi]]);
                sat.and([locally, there[expr]])
            }
            Expr::Iff(phi, psi) => {
                let locally = sat.iff(here[phi], here[psi]);
                sat.and([locally, there[expr]])
            }
            _ => unreachable!("`encode_there` has taken the same expressions"),
        };
        here.insert(expr, literal);
    }
    here
}

/// The clause that says that `rule` holds at the world of `literal`.
pub(super) fn clause_of(rule: Rule<'_>, literal: impl Fn(ExprId) -> Lit) -> Lits {
    let head = rule.head().iter().map(|&expr| literal(expr));
    head.chain(rule.body().iter().map(|&expr| !literal(expr))).collect()
}

/// A search among the HT-models of a program.
pub(crate) struct HereAndThere {
    sat: Sat,
    atoms: Vec<AtomId>,
    here: Literals,
    there: Literals,
    /// Assumed to ask for a model that is not total.
    is_partial: Lit,
}

impl HereAndThere {
    /// The models of `program`, over `exprs`: its subexpressions and maybe others, operands first.
    pub(crate) fn new(cx: &Context, program: &Program, exprs: &[ExprId], budget: &Budget) -> Self {
        let mut sat = Sat::new(budget);
        let there = encode_there(&mut sat, cx, exprs);
        let (mut atoms, mut only_there) = (Vec::new(), Vec::new());
        let here = encode_here(&mut sat, cx, exprs, &there, |sat, atom| {
            let (here, there) = (!sat.variable(), there[atom.into()]);
            sat.add([!here, there]);
            atoms.push(atom);
            only_there.push(sat.and([!here, there]));
            here
        });
        for rule in program.iter().map(|rule| cx.get(rule)) {
            sat.add(clause_of(rule, |expr| there[expr]));
            sat.add(clause_of(rule, |expr| here[expr]));
        }
        let is_partial = sat.variable();
        sat.add(only_there.into_iter().chain([!is_partial]));
        Self { sat, atoms, here, there, is_partial }
    }

    /// A model in which one of `rules` is false.
    pub(crate) fn violating(
        &mut self,
        cx: &Context,
        rules: &[RuleId],
    ) -> Result<Option<HtInterpretation>, SolveError> {
        for world in [World::There, World::Here] {
            let literals = self.literals(world);
            let violations =
                rules.iter().map(|&rule| clause_of(cx.get(rule), |expr| !literals[expr]));
            let assumptions = self.sat.one_of(violations.collect());
            if self.sat.solve(&assumptions)? {
                return Ok(Some(HtInterpretation::new(
                    self.model(World::Here),
                    self.model(World::There),
                )));
            }
        }
        Ok(None)
    }

    /// Some X ⊂ `there` such that ⟨X, there⟩ is a model.
    pub(super) fn smaller_than(&mut self, there: &AtomSet) -> Result<Option<AtomSet>, SolveError> {
        let assumptions = self.partial_below(there);
        Ok(self.sat.solve(&assumptions)?.then(|| self.model(World::Here)))
    }

    /// { X ∩ alphabet | X ⊂ `there`, and ⟨X, there⟩ is a model }.
    pub(crate) fn all_smaller_than(
        &mut self,
        there: &AtomSet,
        alphabet: &AtomSet,
    ) -> Result<Vec<AtomSet>, SolveError> {
        let mut assumptions = self.partial_below(there);
        let is_active = self.sat.variable();
        assumptions.push(is_active);
        let mut found = Vec::new();
        while self.sat.solve(&assumptions)? {
            let here = &self.model(World::Here) & alphabet;
            let differs = (there & alphabet)
                .into_iter()
                .map(|atom| !signed(self.here[atom.into()], here.contains(&atom)));
            self.sat.add(differs.chain([!is_active]));
            found.push(here);
        }
        self.sat.add([!is_active]);
        Ok(found)
    }

    fn partial_below(&self, there: &AtomSet) -> Vec<Lit> {
        let fixed =
            self.atoms.iter().map(|&atom| signed(self.there[atom.into()], there.contains(&atom)));
        fixed.chain([self.is_partial]).collect()
    }

    fn literals(&self, world: World) -> &Literals {
        if world == World::Here { &self.here } else { &self.there }
    }

    fn model(&self, world: World) -> AtomSet {
        true_atoms(&self.sat, &self.atoms, self.literals(world))
    }
}

pub(super) fn signed(literal: Lit, value: bool) -> Lit {
    if value { literal } else { !literal }
}

/// The atoms that the last model makes true.
pub(super) fn true_atoms(sat: &Sat, atoms: &[AtomId], literals: &Literals) -> AtomSet {
    atoms.iter().copied().filter(|&atom| sat.value(literals[atom.into()])).collect()
}
