//! Proving a rule from the few rules of a program that look like it.
//!
//! In one large SAT problem, the solver strays over all atoms before it finds each small proof. Two
//! versions of a program mostly differ rule by rule, so a small problem settles most rules first.

use std::collections::BTreeMap;

use crate::ir::{AtomId, Context, ExprId, IdMap, Program, RuleId};
use crate::solve::{Budget, HereAndThere, SolveError};

/// Larger rules, and atoms in more rules, are left to the large problem.
const LARGEST_TREE: usize = 1024;
const MOST_OCCURRENCES: usize = 256;

pub(in crate::verify) struct Neighbours<'a> {
    cx: &'a Context,
    occurrences: IdMap<AtomId, Vec<RuleId>>,
    /// How many atoms that are not too common each rule has.
    telling_atoms: IdMap<RuleId, usize>,
}

impl<'a> Neighbours<'a> {
    pub(in crate::verify) fn new(cx: &'a Context, program: &Program) -> Self {
        let mut neighbours = Self { cx, occurrences: IdMap::new(), telling_atoms: IdMap::new() };
        for rule in program {
            for atom in atoms_of(cx, rule) {
                neighbours.occurrences.get_or_insert_with(atom, Vec::new).push(rule);
            }
        }
        for rule in program {
            let count = neighbours.occurrence_lists(rule).count();
            neighbours.telling_atoms.insert(rule, count);
        }
        neighbours
    }

    /// Whether `rule` follows from the rules whose atoms lie within its own, or include them.
    pub(in crate::verify) fn imply(
        &self,
        rule: RuleId,
        budget: &Budget,
    ) -> Result<bool, SolveError> {
        let (mut shared_atoms, mut own_atoms) = (BTreeMap::<RuleId, usize>::new(), 0);
        for others in self.occurrence_lists(rule) {
            own_atoms += 1;
            others.iter().for_each(|&other| *shared_atoms.entry(other).or_default() += 1);
        }
        shared_atoms.retain(|&other, shared| *shared == own_atoms.min(self.telling_atoms[other]));
        if shared_atoms.is_empty() {
            return Ok(false);
        }
        let mut premises = Program::new(self.cx);
        premises.extend(shared_atoms.into_keys());
        let roots = premises.iter().chain([rule]).flat_map(|rule| self.cx.get(rule).exprs());
        let mut models =
            HereAndThere::new(self.cx, &premises, &self.cx.subexpressions(roots), budget);
        Ok(models.violating(self.cx, &[rule])?.is_none())
    }

    fn occurrence_lists(&self, rule: RuleId) -> impl Iterator<Item = &Vec<RuleId>> {
        let lists = atoms_of(self.cx, rule).filter_map(|atom| self.occurrences.get(atom));
        lists.filter(|rules| rules.len() <= MOST_OCCURRENCES)
    }
}

/// The atoms of `rule`, or none if it is large.
fn atoms_of(cx: &Context, rule: RuleId) -> impl Iterator<Item = AtomId> {
    let rule = cx.get(rule);
    let size = cx.rule_tree_size(rule);
    let roots = rule.exprs().filter(|_| size <= LARGEST_TREE);
    cx.subexpressions(roots).into_iter().filter_map(ExprId::as_atom)
}
