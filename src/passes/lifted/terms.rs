//! What a term can bind, and how many values it has.

use smallvec::{SmallVec, smallvec};

use crate::{Context, Expr, ExprId, Features, IrError, Operator, Relation, Term, TermId};

/// Distinct variables, in the order of their first occurrence.
pub(super) type Variables = SmallVec<[TermId; 4]>;

/// Pools that are nested deeper are taken to bind nothing.
const DEEPEST_POOL: usize = 8;

pub(super) fn free(cx: &mut Context, expr: ExprId) -> Result<Variables, IrError> {
    cx.free_variables(expr).map(Variables::from_slice)
}

pub(super) fn has_anonymous(cx: &Context, term: TermId) -> bool {
    cx.term_features(term).has_any(Features::ANONYMOUS)
}

/// Whether `term` holds an interval or a pool.
pub(in super::super) fn has_several_values(cx: &Context, term: TermId) -> bool {
    cx.term_features(term).has_any(Features::SEVERAL_VALUES)
}

/// Whether `term` has exactly one value, whatever its variables stand for.
pub(super) fn is_total(cx: &Context, term: TermId) -> bool {
    !cx.term_features(term).has_any(Features::EVALUATION)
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
    /// Whether arithmetic has to be undone.
    pub(super) inverts: bool,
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
                    found.inverts = true;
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
                    found.inverts = true;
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
        self.inverts |= other.inverts;
    }
}

/// The variables of `terms`, and each `_`. They may repeat.
pub(super) fn variables_in(
    cx: &Context,
    terms: impl IntoIterator<Item = TermId>,
) -> impl Iterator<Item = TermId> {
    let subterms =
        terms.into_iter().filter(|&term| !cx.is_value(term)).flat_map(|term| cx.subterms(term));
    subterms.filter(|&term| matches!(cx.get(term), Term::Variable(_) | Term::Anonymous))
}

/// `root` with each outermost subterm that has an `image` replaced by it.
pub(super) fn replace(
    cx: &mut Context,
    root: TermId,
    mut image: impl FnMut(&mut Context, TermId) -> Result<Option<TermId>, IrError>,
) -> Result<TermId, IrError> {
    let mut pending: SmallVec<[(TermId, bool); 8]> = smallvec![(root, false)];
    let mut done = SmallVec::<[TermId; 8]>::new();
    while let Some((term, has_arguments)) = pending.pop() {
        if has_arguments {
            let first = done.len() - cx.get(term).arguments().len();
            let rebuilt = cx.with_arguments(term, &done[first..])?;
            done.truncate(first);
            done.push(rebuilt);
        } else if cx.is_value(term) {
            done.push(term);
        } else if let Some(image) = image(cx, term)? {
            done.push(image);
        } else {
            pending.push((term, true));
            pending
                .extend(cx.get(term).arguments().iter().rev().map(|&argument| (argument, false)));
        }
    }
    Ok(done[0])
}

/// `leaf` with [`replace`] applied to each of its own terms.
pub(super) fn replace_in(
    cx: &mut Context,
    leaf: ExprId,
    mut image: impl FnMut(&mut Context, TermId) -> Result<Option<TermId>, IrError>,
) -> Result<ExprId, IrError> {
    let mut terms: SmallVec<[TermId; 4]> = cx.get(leaf).terms().collect();
    for term in &mut terms {
        *term = replace(cx, *term, &mut image)?;
    }
    cx.with_terms(leaf, &terms)
}

/// A leaf over new variables, each of which names the values of one term.
pub(in super::super) struct NamedValues {
    pub(in super::super) variables: Vec<TermId>,
    /// `V = t`, for each of them.
    pub(in super::super) equations: Vec<ExprId>,
    pub(in super::super) literal: ExprId,
}

/// `literal` with a variable for each largest term that is evaluated, once for each atom of a pool.
pub(in super::super) fn with_named_values(
    cx: &mut Context,
    literal: ExprId,
    mut new_variable: impl FnMut(&mut Context) -> Result<TermId, IrError>,
) -> Result<Vec<NamedValues>, IrError> {
    let (negations, core) = cx.peel(literal);
    let mut leaves = vec![core];
    if let Expr::Pattern(atom) = cx.get(core)
        && let Term::Pool(atoms) = cx.get(atom)
    {
        leaves = Vec::from(atoms)
            .into_iter()
            .map(|atom| cx.expr(Expr::Pattern(atom)))
            .collect::<Result<_, _>>()?;
    }
    let name_values = |leaf| {
        let (mut variables, mut equations) = (Vec::new(), Vec::new());
        let leaf = replace_in(cx, leaf, |cx, term| {
            if !is_evaluated(cx.get(term)) {
                return Ok(None);
            }
            let variable = new_variable(cx)?;
            variables.push(variable);
            equations.push(cx.expr(Expr::Comparison(variable, &[(Relation::Equal, term)]))?);
            Ok(Some(variable))
        })?;
        Ok(NamedValues { variables, equations, literal: cx.negate_times(negations, leaf) })
    };
    leaves.into_iter().map(name_values).collect()
}
