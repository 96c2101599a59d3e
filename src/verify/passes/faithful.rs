//! Comparing the answer sets of a program and its translation.

use std::collections::BTreeMap;

use super::fault::{Failure, Fault, Finding};
use super::property::Coverage;
use crate::ir::{AtomSet, Context, Program};
use crate::semantics::{Instantiator, equilibrium_models};
use crate::solve::{Budget, Search, SolveError};
use crate::verify::error::VerifyError;
use crate::verify::sets::{symbols, union};

/// The largest alphabet on which strong faithfulness is always decided exactly.
pub const MAX_EXACT_ATOMS: usize = 10;

pub(super) const MOST_ANSWER_SETS: usize = 4096;
const INSTANCES: usize = 16;
const MOST_ATOMS_LISTED: usize = 1 << 16;

/// How much work a check may do.
#[derive(Clone, Debug)]
pub(in crate::verify) struct Effort {
    pub(in crate::verify) budget: Budget,
    /// The largest alphabet for brute force.
    pub(in crate::verify) exact_atoms: usize,
    /// Beyond it, how many atoms get contexts of their own.
    pub(in crate::verify) sampled_atoms: usize,
    /// How many instances are drawn for a program with variables.
    pub(in crate::verify) instances: usize,
    pub(in crate::verify) instantiator: Instantiator,
}

impl Effort {
    pub(in crate::verify) fn full(budget: Budget) -> Self {
        Self {
            budget,
            exact_atoms: MAX_EXACT_ATOMS,
            sampled_atoms: 8,
            instances: INSTANCES,
            instantiator: Instantiator::OBSERVING,
        }
    }

    /// For shrinking. A smaller program draws other instances, and must show the fault on one of them.
    #[cfg(feature = "proptest")]
    pub(in crate::verify) fn with_all_instances(&self) -> Self {
        Self { instances: INSTANCES, ..self.clone() }
    }

    /// Compares at most `count` answer sets, unless the budget has a count of its own.
    pub(in crate::verify) fn preferring(&self, count: usize) -> Self {
        let count = self.budget.max_answer_sets().unwrap_or(count);
        Self { budget: self.budget.clone().at_most(count), ..*self }
    }
}

/// Π and ρ(Π), both ground.
#[derive(Clone, Copy)]
pub(in crate::verify) struct Translation<'a> {
    pub(in crate::verify) input: &'a Program,
    pub(in crate::verify) output: &'a Program,
}

impl Translation<'_> {
    /// The paper's A₁: every atom but the labels that the pass introduced.
    pub(in crate::verify) fn alphabet(self, cx: &Context) -> AtomSet {
        self.input.atoms(cx).into_iter().chain(symbols(cx, self.output)).collect()
    }

    /// Whether the answer sets of Π ∪ context and ρ(Π) ∪ context correspond one to one.
    pub(in crate::verify) fn compare(
        self,
        cx: &Context,
        context: &Program,
        effort: &Effort,
    ) -> Result<Finding, VerifyError> {
        let budget = &effort.budget;
        let (input, output) = (union(self.input, context)?, union(self.output, context)?);
        let alphabet = Translation { input: &input, output: &output }.alphabet(cx);
        let most = budget.max_answer_sets().unwrap_or_else(|| {
            (MOST_ATOMS_LISTED / alphabet.len().max(1)).clamp(1, MOST_ANSWER_SETS)
        });
        let mut expected = if alphabet.len() <= effort.exact_atoms {
            Tally::by_definition(cx, &input)?
        } else {
            Tally::by_search(cx, &input, &alphabet, most, budget)?
        };
        let mut found = Tally::by_search(cx, &output, &alphabet, most, budget)?;

        let met: Vec<AtomSet> =
            expected.counts.keys().chain(found.counts.keys()).cloned().collect();
        for atoms in &met {
            let fault =
                match (expected.count(cx, &alphabet, atoms)?, found.count(cx, &alphabet, atoms)?) {
                    (1, 1) => continue,
                    (0, _) => Fault::Gained,
                    (_, 0) => Fault::Lost,
                    _ => Fault::Repeated,
                };
            let programs = Some((self.output.clone(), context.clone()));
            return Ok(Finding::of(Failure { fault: fault(cx.sorted_names(atoms)), programs }));
        }
        let is_exact = expected.rest.is_none() && found.rest.is_none();
        Ok(Finding::Holds(if is_exact { Coverage::Exact } else { Coverage::Sampled }))
    }
}

/// How often each set is an answer set, within an alphabet.
struct Tally {
    counts: BTreeMap<AtomSet, usize>,
    /// The search for the answer sets that are not counted yet, if there may be any.
    rest: Option<Search>,
}

impl Tally {
    fn by_definition(cx: &Context, program: &Program) -> Result<Self, VerifyError> {
        let counts = equilibrium_models(cx, program)?.into_iter().map(|atoms| (atoms, 1)).collect();
        Ok(Self { counts, rest: None })
    }

    fn by_search(
        cx: &Context,
        program: &Program,
        alphabet: &AtomSet,
        most: usize,
        budget: &Budget,
    ) -> Result<Self, SolveError> {
        let (mut counts, mut search) = (BTreeMap::new(), Search::new(cx, program, budget));
        for _ in 0..=most {
            let Some(atoms) = search.next(cx)? else { return Ok(Self { counts, rest: None }) };
            *counts.entry(&atoms & alphabet).or_default() += 1;
        }
        Ok(Self { counts, rest: Some(search) })
    }

    /// The count of `atoms`, which is exact up to 2.
    fn count(
        &mut self,
        cx: &Context,
        alphabet: &AtomSet,
        atoms: &AtomSet,
    ) -> Result<usize, SolveError> {
        let count = self.counts.entry(atoms.clone()).or_default();
        if let Some(search) = &mut self.rest {
            while *count < 2 && search.next_matching(cx, alphabet, atoms)?.is_some() {
                *count += 1;
            }
        }
        Ok(*count)
    }
}
