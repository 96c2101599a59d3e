//! Deciding strong faithfulness over a small alphabet A.
//!
//! For a model Y ⊆ A of Π, let S(Y) be the X ⊂ Y with ⟨X, Y⟩ ⊨ Π. Call a model Y′ of ρ(Π) an
//! *extension* of Y if Y′ ∩ A = Y and no ⟨X′, Y′⟩ ⊨ ρ(Π) with X′ ⊂ Y′ has X′ ∩ A = Y. Let S′(Y′) be the
//! X′ ∩ A for all X′ ⊂ Y′ with ⟨X′, Y′⟩ ⊨ ρ(Π).
//!
//! A context over A sees ρ(Π) only through these sets, and can rule out any choice of the X. So ρ is
//! faithful and one to one under every context exactly if each model Y has one extension Y′, with
//! S′(Y′) = S(Y), and no other Y has any. Each difference yields a context that shows it.

use std::collections::{BTreeMap, BTreeSet};

use super::faithful::{Effort, Translation};
use super::fault::Finding;
use super::labels::definitions;
use super::property::Coverage;
use crate::ir::{AtomSet, Context, ExprId, Program};
use crate::semantics::{World, ht_models};
use crate::solve::{Budget, HereAndThere, Search, SolveError};
use crate::verify::equivalence::ground::distinguishing_model;
use crate::verify::error::VerifyError;
use crate::verify::sets::{context_allowing, union};
use crate::verify::shrink::shrink;

const ANSWER_SETS_PER_SAMPLE: usize = 32;
const ATOMS_PER_SAMPLE: usize = 4096;

pub(in crate::verify) fn decide(
    cx: &mut Context,
    translation: Translation<'_>,
    effort: &Effort,
) -> Result<Finding, VerifyError> {
    let alphabet = translation.alphabet(cx);
    let has_new_labels = translation.output.atoms(cx).iter().any(|atom| !alphabet.contains(atom));
    if !has_new_labels && suspects(cx, translation, &alphabet, &effort.budget)?.is_empty() {
        // Without labels, strongly faithful is strongly equivalent.
        return Ok(Finding::Holds(Coverage::Exact));
    }
    if alphabet.len() > effort.exact_atoms {
        return sample(cx, translation, &alphabet, effort);
    }
    let Some((here, there)) = first_difference(cx, translation, &alphabet, &effort.budget)? else {
        return Ok(Finding::Holds(Coverage::Exact));
    };
    let effort = Effort { budget: effort.budget.clone().at_most(usize::MAX), ..*effort };
    match try_context(cx, translation, (&here, &there), &effort)? {
        Finding::Holds(_) => {
            let reason =
                "a witness against strong faithfulness was not confirmed; this is a bug in denest";
            Err(SolveError::failed("the built-in solver", reason).into())
        }
        failure => Ok(failure),
    }
}

/// A witness counts only once both sides have been solved with it.
fn try_context(
    cx: &mut Context,
    translation: Translation<'_>,
    (here, there): (&AtomSet, &AtomSet),
    effort: &Effort,
) -> Result<Finding, VerifyError> {
    let context = context_allowing(cx, here, there);
    let Some(failure) = translation.compare(cx, &context, effort)?.failure() else {
        return Ok(Finding::Holds(Coverage::Sampled));
    };
    let still_fails = |smaller: &Program| translation.compare(cx, smaller, effort).ok()?.failure();
    Ok(Finding::of(shrink(&context, failure, still_fails).1))
}

/// Pairs X ⊆ Y on which the two programs differ if each label is read as its formula.
fn suspects(
    cx: &mut Context,
    translation: Translation<'_>,
    alphabet: &AtomSet,
    budget: &Budget,
) -> Result<Vec<(AtomSet, AtomSet)>, VerifyError> {
    let Some(meanings) = definitions(cx, translation) else { return Ok(Vec::new()) };
    let (input, output) =
        (union(translation.input, &meanings)?, union(translation.output, &meanings)?);
    let Some((model, _)) = distinguishing_model(cx, &input, &output, budget)? else {
        return Ok(Vec::new());
    };
    let [here, there] = [World::Here, World::There].map(|world| model.at(world) & alphabet);
    Ok(vec![(there.clone(), there.clone()), (here, there)])
}

/// A pair X ⊆ Y on which the two programs differ.
fn first_difference(
    cx: &mut Context,
    Translation { input, output }: Translation<'_>,
    alphabet: &AtomSet,
    budget: &Budget,
) -> Result<Option<(AtomSet, AtomSet)>, VerifyError> {
    let mut expected = BTreeMap::<AtomSet, BTreeSet<AtomSet>>::new();
    for model in ht_models(cx, input, alphabet)? {
        let smaller = expected.entry(model.at(World::There).clone()).or_default();
        smaller.extend((!model.is_total()).then(|| model.at(World::Here).clone()));
    }

    // With a free choice over A, the answer sets are just the extensions.
    let mut with_choices = output.clone();
    for atom in alphabet.iter().copied().map(ExprId::from) {
        with_choices.insert(cx.rule(&[atom, cx.negate(atom)], &[]));
    }
    let mut extensions = Search::new(cx, &with_choices, budget);
    let mut models = HereAndThere::new(cx, output, &with_choices.subexpressions(cx), budget);
    while let Some(extension) = extensions.next(cx)? {
        let there = &extension & alphabet;
        let Some(smaller) = expected.remove(&there) else {
            return Ok(Some((there.clone(), there)));
        };
        let found = models.all_smaller_than(&extension, alphabet)?.into_iter().collect();
        if let Some(here) = smaller.symmetric_difference(&found).next() {
            return Ok(Some((here.clone(), there)));
        }
    }
    Ok(expected.into_keys().next().map(|there| (there.clone(), there)))
}

/// Tries the suspects, and then facts and loops of two atoms, spread evenly over the alphabet.
fn sample(
    cx: &mut Context,
    translation: Translation<'_>,
    alphabet: &AtomSet,
    effort: &Effort,
) -> Result<Finding, VerifyError> {
    let effort =
        effort.preferring((ATOMS_PER_SAMPLE / alphabet.len()).clamp(2, ANSWER_SETS_PER_SAMPLE));
    let mut pairs = suspects(cx, translation, alphabet, &effort.budget)?;
    pairs.push(Default::default());
    let atoms: Vec<_> = alphabet.iter().copied().collect();
    for pair in atoms.windows(2).step_by(atoms.len().div_ceil(effort.sampled_atoms)) {
        let (first, both) = (AtomSet::from([pair[0]]), AtomSet::from([pair[0], pair[1]]));
        pairs.extend([(first.clone(), first), (AtomSet::new(), both)]);
    }
    for (here, there) in &pairs {
        if let failure @ Finding::Fails(_) = try_context(cx, translation, (here, there), &effort)? {
            return Ok(failure);
        }
    }
    Ok(Finding::Holds(Coverage::Sampled))
}
