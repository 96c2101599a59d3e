//! What matching a term against a value does, by clingo's rules.

use smallvec::{SmallVec, smallvec};

use super::Variables;
use crate::{Context, Features, IrError, Operator, Term, TermId};

/// Pools that are nested deeper are taken to bind nothing.
const DEEPEST_POOL: usize = 8;

pub(super) fn has_anonymous(cx: &Context, term: TermId) -> bool {
    cx.term_features(term).has_any(Features::ANONYMOUS)
}

fn is_evaluated(term: Term<'_>) -> bool {
    matches!(term, Term::Operation(..) | Term::Pool(_) | Term::Call(..))
}

/// Whether clingo works `term` out before it grounds. The `parameters` of a part are variables to it.
pub(super) fn is_constant(cx: &Context, term: TermId, parameters: &[TermId]) -> bool {
    !cx.subterms(term).any(|term| {
        parameters.contains(&term)
            || matches!(
                cx.get(term),
                Term::Variable(_)
                    | Term::Anonymous
                    | Term::Call(..)
                    | Term::Operation(Operator::Interval, _)
            )
    })
}

/// What matching a term against a value does.
#[derive(Default)]
pub(super) struct Match {
    /// The variables that get a value. They may repeat.
    pub(super) gives: Variables,
    /// The largest subterms that cannot be matched, and must be evaluated.
    pub(super) evaluates: SmallVec<[TermId; 2]>,
}

impl Match {
    pub(super) fn of(cx: &Context, term: TermId, parameters: &[TermId]) -> Self {
        Self::within_pools(cx, term, parameters, 0)
    }

    fn within_pools(cx: &Context, root: TermId, parameters: &[TermId], pools: usize) -> Self {
        let is_constant = |term| is_constant(cx, term, parameters);
        let (mut found, mut pending): (_, SmallVec<[TermId; 8]>) =
            (Self::default(), smallvec![root]);
        while let Some(term) = pending.pop() {
            match cx.get(term) {
                _ if cx.is_value(term) => {}
                Term::Variable(_) => found.gives.push(term),
                Term::Operation(Operator::Minus, &[operand]) => {
                    pending.push(operand);
                }
                Term::Operation(
                    operator @ (Operator::Add | Operator::Subtract | Operator::Multiply),
                    &[left, right],
                ) => {
                    let is_undone = |&(_, by): &(TermId, TermId)| {
                        is_constant(by)
                            && (operator != Operator::Multiply || cx.get(by) != Term::Number(0))
                    };
                    match [(left, right), (right, left)].into_iter().find(is_undone) {
                        Some((linear, _)) => pending.push(linear),
                        None => found.evaluates.push(term),
                    }
                }
                Term::Pool(alternatives) if pools < DEEPEST_POOL => {
                    let matches = alternatives
                        .iter()
                        .map(|&each| Self::within_pools(cx, each, parameters, pools + 1));
                    found.absorb(matches.reduce(Self::either).unwrap_or_default());
                }
                view if is_evaluated(view) => found.evaluates.push(term),
                view => pending.extend(view.arguments().iter().rev().copied()),
            }
        }
        found
    }

    fn either(mut self, mut other: Self) -> Self {
        other.gives.sort_unstable();
        self.gives.retain(|variable| other.gives.binary_search(variable).is_ok());
        other.gives.clear();
        self.absorb(other);
        self
    }

    fn absorb(&mut self, other: Self) {
        self.gives.extend(other.gives);
        self.evaluates.extend(other.evaluates);
    }
}

/// `term` with `_` for what cannot be matched, and what matching `term` does.
pub(super) fn weakened(
    cx: &mut Context,
    term: TermId,
    parameters: &[TermId],
) -> Result<(TermId, Match), IrError> {
    let matched = Match::of(cx, term, parameters);
    let has_variables = |&term: &TermId| cx.variables_in([term]).next().is_some();
    let dropped: hashbrown::HashSet<_> =
        matched.evaluates.iter().copied().filter(has_variables).collect();
    if dropped.is_empty() || matched.gives.is_empty() {
        return Ok((term, matched));
    }
    let anonymous = cx.term(Term::Anonymous)?;
    let weakened =
        cx.replace_subterms(term, |_, term| Ok(dropped.contains(&term).then_some(anonymous)))?;
    Ok((weakened, matched))
}

/// Whether clingo reads each `_` of `atom`, under `not`, as "for no value". Under a sign or an operation it is unsafe.
pub fn is_projectable(cx: &Context, atom: TermId) -> bool {
    let is_opaque = |term| {
        matches!(
            cx.get(term),
            Term::NegatedFunction(..)
                | Term::NegatedTuple(_)
                | Term::Operation(..)
                | Term::Call(..)
        )
    };
    !cx.subterms(atom).any(|term| is_opaque(term) && has_anonymous(cx, term))
}
