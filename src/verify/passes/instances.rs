//! Comparing what a program and its translation show, on small instances.
//!
//! A few facts of each instance are left to a choice, so that one grounding serves all their subsets. Both sides get
//! the same *marks*: an atom for each such fact, and one for each thing that is seen. They agree if their answer sets have
//! the same sets of marks.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use xxhash_rust::xxh3::xxh3_64;

use super::faithful::{Effort, MOST_ANSWER_SETS};
use super::fault::{Failure, Fault, Finding};
use super::property::Coverage;
use crate::analysis::inputs;
use crate::ir::{AtomId, AtomSet, Context, Directive, Expr, ExprId, Program, RuleId, Term};
use crate::semantics::{SemanticsError, seen_as};
use crate::solve::Search;
use crate::verify::equivalence::compare::Instances;
use crate::verify::error::VerifyError;
use crate::verify::shrink::shrink_list;

/// How many facts of an instance are left to a choice.
const OPTIONAL_FACTS: usize = 4;
const MOST_JOINED: usize = 4;
const GIVEN: &str = "__given";
const SEEN: &str = "__seen";

enum Outcome {
    Same(Coverage),
    /// The facts on which the two differ, and how.
    Different(Vec<RuleId>, Fault),
}

pub(super) fn decide(
    cx: &mut Context,
    input: &Program,
    output: &Program,
    effort: &Effort,
) -> Result<Finding, VerifyError> {
    let (programs, mut inputs) = ([input, output], inputs(cx, input));
    let has_inputs = !inputs.is_empty();
    // The instantiator takes no fact for an external, which has the value that its directive gives it.
    for head in input.rules_with_variables().flat_map(|rule| cx.get(rule).head()) {
        if let Expr::Directive(Directive::External, _) = cx.get(*head) {
            inputs.retain(|&it| cx.atoms_of(*head).all(|atom| atom.predicate != it));
        }
    }
    let outcome = if !has_inputs || (input.is_ground() && output.is_ground()) {
        // No rule reads any other fact.
        let mut atoms: AtomSet = programs.iter().flat_map(|it| it.atoms(cx)).collect();
        atoms.retain(|&it| cx.atoms_of(it.into()).any(|it| inputs.contains(&it.predicate)));
        let facts: Vec<_> = atoms.into_iter().map(|it| cx.rule(&[it.into()], &[])).collect();
        compare(cx, programs, &[], &facts, effort)?
    } else {
        // A check that is repeated must draw the same instances.
        let seed = xxh3_64(format!("{:.1000}", cx.display(input)).as_bytes());
        let instances = Instances::small(cx, programs, &inputs, seed);
        on_samples(cx, programs, instances, seed, effort)?
    };
    let (facts, fault) = match outcome {
        Outcome::Same(coverage) => return Ok(Finding::Holds(coverage)),
        Outcome::Different(facts, fault) => (facts, fault),
    };
    let (facts, fault) = shrink_list(facts, fault, |fewer| {
        match compare(cx, programs, &fewer, &[], effort).ok()? {
            Outcome::Different(facts, fault) => Some((facts, fault)),
            Outcome::Same(_) => None,
        }
    });
    let mut instance = Program::new(cx);
    instance.extend(facts);
    Ok(Finding::of(Failure { fault, programs: Some((output.clone(), instance)) }))
}

/// An instance that is too large is passed over, but one must be judged.
fn on_samples(
    cx: &mut Context,
    programs: [&Program; 2],
    mut instances: Instances,
    seed: u64,
    effort: &Effort,
) -> Result<Outcome, VerifyError> {
    let (mut rng, mut outcome) = (fastrand::Rng::with_seed(seed), None);
    for _ in 0..effort.instances {
        // The subsets of an instance are compared too, so a small one is joined with the next.
        let mut facts = Vec::new();
        for _ in 0..MOST_JOINED {
            facts.extend(if facts.len() < OPTIONAL_FACTS {
                instances.next(cx)
            } else {
                Vec::new()
            });
        }
        let Ok(instance) = crate::parse(cx, &facts.concat()) else { continue };
        let mut facts = instance.rules().to_vec();
        rng.shuffle(&mut facts);
        let (optional, fixed) = facts.split_at(facts.len().min(OPTIONAL_FACTS));
        match compare(cx, programs, fixed, optional, effort) {
            Ok(Outcome::Same(_)) => outcome = Some(Outcome::Same(Coverage::Sampled)),
            Err(VerifyError::Semantics(SemanticsError::TooManyInstances)) => {}
            different_or_failed => return different_or_failed,
        }
    }
    Ok(outcome.ok_or(SemanticsError::TooManyInstances)?)
}

/// Compares `programs` on the `fixed` facts with each subset of the `optional` ones.
fn compare(
    cx: &mut Context,
    programs: [&Program; 2],
    fixed: &[RuleId],
    optional: &[RuleId],
    effort: &Effort,
) -> Result<Outcome, VerifyError> {
    let (mut instance, mut given) = (fixed.to_vec(), Vec::new());
    for (number, &fact) in (0..).zip(optional) {
        let (mark, head) = (cx.atom(GIVEN, [number])?, cx.get(fact).head().to_vec());
        instance.push(cx.rule(&[mark.into(), cx.negate(mark)], &[]));
        instance.push(cx.rule(&head, &[mark.into()]));
        given.push((mark, fact));
    }
    let [first, second] = programs.map(|program| {
        let mut program = program.clone();
        program.enter(None);
        program.extend(instance.iter().copied());
        program
    });
    let mut theories = effort.instantiator.ground(cx, [&first, &second])?;
    let mut seen = IndexMap::new();
    for theory in &mut theories {
        mark_what_is_seen(cx, theory, &mut seen)?;
    }
    let marks = seen.values().copied().chain(given.iter().map(|it| it.0)).collect();

    let most = effort.budget.max_answer_sets().unwrap_or(MOST_ANSWER_SETS);
    let mut searches = theories.each_ref().map(|theory| Search::new(cx, theory, &effort.budget));
    let (mut matched, mut coverage) = (BTreeSet::new(), Coverage::Exact);
    for fault in [Fault::Lost, Fault::Gained] {
        let [one, other] = &mut searches;
        let mut count = 0..most.saturating_mul(2);
        while let Some(atoms) = one.next(cx)? {
            let atoms = &atoms & &marks;
            if matched.insert(atoms.clone()) && other.next_matching(cx, &marks, &atoms)?.is_none() {
                let chosen = given.iter().filter(|it| atoms.contains(&it.0)).map(|it| it.1);
                seen.retain(|_, mark| atoms.contains(mark));
                seen.sort_unstable_keys();
                let facts = fixed.iter().copied().chain(chosen).collect();
                return Ok(Outcome::Different(facts, fault(seen.into_keys().collect())));
            }
            if count.next().is_none() {
                coverage = Coverage::Sampled;
                break;
            }
        }
        searches.reverse();
    }
    Ok(Outcome::Same(coverage))
}

/// A shown atom and a shown term that are spelled alike get one mark.
fn mark_what_is_seen(
    cx: &mut Context,
    theory: &mut Program,
    marks: &mut IndexMap<String, AtomId>,
) -> Result<(), VerifyError> {
    for atom in theory.atoms(cx) {
        let is_given = cx.get(atom).as_symbol().is_some_and(|it| it.predicate() == GIVEN);
        if let Some(text) = seen_as(cx, theory, atom).filter(|_| !is_given) {
            let next = cx.atom(SEEN, [Term::Number(marks.len() as i32)])?;
            let mark: ExprId = (*marks.entry(text).or_insert(next)).into();
            theory.insert(cx.rule(&[mark], &[atom.into()]));
        }
    }
    Ok(())
}
