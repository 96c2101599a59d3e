//! Guess a supported model, check that it is minimal, and learn if it is not.

use std::collections::BTreeSet;

use super::encoding::{
    HereAndThere, Literals, clause_of, encode_here, encode_there, signed, true_atoms,
};
use super::sat::{Lit, Sat};
use super::{Budget, SolveError};
use crate::graph::strongly_connected;
use crate::ir::{AtomId, AtomSet, Context, Expr, ExprId, Form, IdMap, Program, Rule, RuleId};

/// In a larger rule, an atom's support clause asks only for the body. More would be quadratic.
const LARGEST_EXACT_SUPPORT: usize = 256;

/// A search for the answer sets of a program of any form, with all of their atoms.
pub(crate) struct Search {
    candidates: Sat,
    there: Literals,
    minimality: HereAndThere,
    atoms: Vec<AtomId>,
    /// The rules in whose head an atom occurs, outside `¬`.
    derivations: IdMap<AtomId, Vec<RuleId>>,
    known_loops: BTreeSet<AtomSet>,
}

impl Search {
    pub(crate) fn new(cx: &Context, program: &Program, budget: &Budget) -> Self {
        let exprs = program.subexpressions(cx);
        let mut candidates = Sat::new(budget);
        let mut search = Self {
            there: encode_there(&mut candidates, cx, &exprs),
            candidates,
            minimality: HereAndThere::new(cx, program, &exprs, budget),
            atoms: exprs.iter().filter_map(|expr| expr.as_atom()).collect(),
            derivations: IdMap::new(),
            known_loops: BTreeSet::new(),
        };

        let mut supports = IdMap::<AtomId, Vec<Lit>>::new();
        for rule in program.iter().map(|rule| cx.get(rule)) {
            search.candidates.add(clause_of(rule, |expr| search.there[expr]));
            let body = (cx.rule_tree_size(rule) > LARGEST_EXACT_SUPPORT)
                .then(|| search.candidates.and(rule.body().iter().map(|&expr| search.there[expr])));
            for atom in positive_atoms(cx, rule.head()) {
                let support =
                    body.unwrap_or_else(|| search.support(cx, rule, |other| other == atom));
                supports.get_or_insert_with(atom, Vec::new).push(support);
                search.derivations.get_or_insert_with(atom, Vec::new).push(rule.id());
            }
        }
        for &atom in &search.atoms {
            let supports = supports.get(atom).into_iter().flatten().copied();
            search.candidates.add(supports.chain([!search.there[atom.into()]]));
        }
        search
    }

    /// An answer set that has not been returned yet.
    pub(crate) fn next(&mut self, cx: &Context) -> Result<Option<AtomSet>, SolveError> {
        self.next_assuming(cx, &[])
    }

    /// An answer set that has not been returned yet, and whose atoms within `alphabet` are `atoms`.
    pub(crate) fn next_matching(
        &mut self,
        cx: &Context,
        alphabet: &AtomSet,
        atoms: &AtomSet,
    ) -> Result<Option<AtomSet>, SolveError> {
        let assumptions: Vec<_> =
            alphabet.iter().map(|&atom| self.literal(atom, atoms.contains(&atom))).collect();
        self.next_assuming(cx, &assumptions)
    }

    fn next_assuming(
        &mut self,
        cx: &Context,
        assumptions: &[Lit],
    ) -> Result<Option<AtomSet>, SolveError> {
        while self.candidates.solve(assumptions)? {
            let model = true_atoms(&self.candidates, &self.atoms, &self.there);
            match self.minimality.smaller_than(&model)? {
                Some(smaller) => self.learn(cx, &(&model - &smaller)),
                None => {
                    self.block(&model);
                    return Ok(Some(model));
                }
            }
        }
        Ok(None)
    }

    pub(super) fn block(&mut self, atoms: &AtomSet) {
        let differs = |&atom: &AtomId| !signed(self.there[atom.into()], atoms.contains(&atom));
        self.candidates.add(self.atoms.iter().map(differs));
    }

    pub(super) fn fix(&mut self, atom: AtomId, value: bool) {
        self.candidates.add([self.literal(atom, value)]);
    }

    /// What to assume to give `atom` this value.
    fn literal(&self, atom: AtomId, value: bool) -> Lit {
        signed(self.there.get(atom.into()).copied().unwrap_or(!self.candidates.top), value)
    }

    /// Rules out the last candidate, in which `unfounded` has no support from outside.
    fn learn(&mut self, cx: &Context, unfounded: &AtomSet) {
        // The clauses of a union of loops say much less than those of each loop.
        for component in self.loops_within(cx, unfounded) {
            if component != *unfounded && self.known_loops.insert(component.clone()) {
                self.add_loop_clauses(cx, &component);
            }
        }
        self.add_loop_clauses(cx, unfounded);
    }

    /// The sets within `unfounded` whose atoms derive one another in the last candidate.
    fn loops_within(&self, cx: &Context, unfounded: &AtomSet) -> Vec<AtomSet> {
        let atoms: Vec<AtomId> = unfounded.iter().copied().collect();
        let premises = |&atom: &AtomId| {
            let bodies =
                self.derivations.get(atom).into_iter().flatten().map(|&rule| cx.get(rule).body());
            let true_bodies = bodies
                .filter(|body| body.iter().all(|&expr| self.candidates.value(self.there[expr])));
            let premises = true_bodies.flat_map(|body| positive_atoms(cx, body));
            premises.filter_map(|premise| atoms.binary_search(&premise).ok()).collect()
        };
        let components = strongly_connected(&atoms.iter().map(premises).collect::<Vec<_>>());
        let loops = components.into_iter().filter(|component| component.len() > 1);
        loops.map(|component| component.into_iter().map(|node| atoms[node]).collect()).collect()
    }

    /// An answer set holds an atom of `unfounded` only if some rule supports the set from outside.
    fn add_loop_clauses(&mut self, cx: &Context, unfounded: &AtomSet) {
        let derivations = unfounded.iter().filter_map(|&atom| self.derivations.get(atom));
        let mut rules: Vec<RuleId> = derivations.flatten().copied().collect();
        rules.sort_unstable();
        rules.dedup();
        let supports: Vec<Lit> = (rules.into_iter())
            .map(|rule| self.support(cx, cx.get(rule), |atom| unfounded.contains(&atom)))
            .collect();
        let is_supported = self.candidates.or(supports);
        for &atom in unfounded {
            self.candidates.add([!self.there[atom.into()], is_supported]);
        }
    }

    /// Holds of a model Y if ⟨Y ∖ U, Y⟩ violates `rule`, where U is the atoms that `is_removed` picks.
    fn support(
        &mut self,
        cx: &Context,
        rule: Rule<'_>,
        is_removed: impl Fn(AtomId) -> bool,
    ) -> Lit {
        let (sat, there) = (&mut self.candidates, &self.there);
        let absent = !sat.top;
        let literal_here = |expr: ExprId| {
            if expr.as_atom().is_some_and(&is_removed) { absent } else { there[expr] }
        };
        let violation = if rule.form() <= Form::HtLiteral {
            clause_of(rule, |expr| !literal_here(expr))
        } else {
            let exprs = cx.subexpressions(rule.exprs());
            let here = encode_here(sat, cx, &exprs, there, |_, atom| literal_here(atom.into()));
            clause_of(rule, |expr| !here[expr])
        };
        sat.and(violation)
    }
}

/// The atoms of `exprs` that stand outside `¬`.
fn positive_atoms(cx: &Context, exprs: &[ExprId]) -> Vec<AtomId> {
    let mut pending = exprs.to_vec();
    let (mut atoms, mut seen) = (Vec::new(), IdMap::new());
    while let Some(expr) = pending.pop() {
        match cx.get(expr) {
            Expr::Atom(atom) => atoms.push(atom),
            Expr::Not(_) => {}
            compound if seen.insert(expr, ()).is_none() => pending.extend(compound.operands()),
            _ => {}
        }
    }
    atoms
}
