//! What one leaf binds and needs, by clingo's rules.

use std::ops::{Index, Range};

use super::terms::{
    Match, Variables, free, has_anonymous, has_several_values, is_total, replace, replace_in,
    variables_in,
};
use crate::{Context, Expr, ExprId, IdMap, IrError, Relation, Term, TermId};

/// How well a binder serves in a guard, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Grade {
    /// An atom that is matched as it stands.
    Atom,
    /// An equation with at most one solution.
    Equation,
    /// An atom that is matched by undoing arithmetic.
    Inverted,
    /// An interval, a pair of bounds or an aggregate: the grounder may have much to try.
    Costly,
}

/// One way to give values to variables.
pub(super) struct Binder {
    /// It follows from the leaf, and is safe once `needs` are bound. `None` cannot guard.
    pub(super) literal: Option<ExprId>,
    pub(super) needs: Variables,
    pub(super) gives: Variables,
    pub(super) grade: Grade,
}

pub(super) type BinderId = usize;

#[derive(Clone)]
pub(super) struct Leaf {
    pub(super) binders: Range<BinderId>,
    /// What must be bound in the end. A `_` here never is.
    pub(super) needs: Variables,
    pub(super) is_comparison: bool,
}

/// The binders of all leaves that were met in one rule.
#[derive(Default)]
pub(super) struct Binders {
    pub(super) parameters: Vec<TermId>,
    binders: Vec<Binder>,
    leaves: Vec<(ExprId, Leaf)>,
    /// Where in `leaves` each was last put. It is still there only if `leaves` agrees.
    positions: IdMap<ExprId, u32>,
}

impl Index<BinderId> for Binders {
    type Output = Binder;

    fn index(&self, binder: BinderId) -> &Binder {
        &self.binders[binder]
    }
}

impl Binders {
    pub(super) fn with_parameters(parameters: Vec<TermId>) -> Self {
        Self { parameters, ..Self::default() }
    }

    pub(super) fn add(&mut self, mut binder: Binder) -> BinderId {
        binder.gives.sort_unstable();
        binder.gives.dedup();
        self.binders.push(binder);
        self.binders.len() - 1
    }

    /// `item` is anything that stands in a conjunction, but for a positive connective or `∃`.
    #[inline]
    pub(super) fn leaf(&mut self, cx: &mut Context, item: ExprId) -> Result<&Leaf, IrError> {
        let known = self
            .positions
            .get(item)
            .map(|&at| at as usize)
            .filter(|&at| self.leaves.get(at).is_some_and(|leaf| leaf.0 == item));
        let position = known.map_or_else(|| self.add_leaf(cx, item), Ok)?;
        Ok(&self.leaves[position].1)
    }

    #[inline(never)]
    fn add_leaf(&mut self, cx: &mut Context, item: ExprId) -> Result<usize, IrError> {
        let (first, needs) = (self.binders.len(), self.analyse(cx, item)?);
        let is_comparison = matches!(cx.get(cx.peel(item).1), Expr::Comparison(..));
        self.positions.insert(item, self.leaves.len() as u32);
        self.leaves.push((item, Leaf { binders: first..self.binders.len(), needs, is_comparison }));
        Ok(self.leaves.len() - 1)
    }

    /// Forgets all leaves. Few are met in another rule, and a short table stays in the cache.
    pub(super) fn clear(&mut self) {
        self.binders.clear();
        self.leaves.clear();
    }

    fn analyse(&mut self, cx: &mut Context, item: ExprId) -> Result<Variables, IrError> {
        let (negations, core) = cx.peel(item);
        if let Some(variables) = cx.simple_variables(core).map(Variables::from_slice) {
            if negations > 0 {
                return Ok(variables);
            }
            self.add(Binder {
                literal: Some(item),
                needs: Variables::new(),
                gives: variables,
                grade: Grade::Atom,
            });
            return Ok(Variables::new());
        }
        match (negations, cx.get(core)) {
            (0, Expr::Pattern(atom)) => {
                let (weakened, matched) = self.weakened(cx, atom)?;
                let literal =
                    Some(if weakened == atom { item } else { cx.expr(Expr::Pattern(weakened))? });
                let grade = if matched.inverts { Grade::Inverted } else { Grade::Atom };
                self.add(Binder { literal, needs: Variables::new(), gives: matched.gives, grade });
                Ok(if matched.evaluates.is_empty() {
                    Variables::new()
                } else {
                    variables_in(cx, matched.evaluates).collect()
                })
            }
            (_, Expr::Pattern(atom)) => {
                let is_projected = !has_anonymous(cx, atom) || can_project(cx, atom);
                Ok(variables_in(cx, [atom])
                    .filter(|&variable| !is_projected || cx.get(variable) != Term::Anonymous)
                    .collect())
            }
            (_, Expr::Comparison(first, links)) => {
                let (mut needs, mut left) = (Variables::new(), first);
                for (relation, right) in holding_links(negations, links).collect::<Vec<_>>() {
                    if relation == Some(Relation::Equal) {
                        self.equation(cx, left, right, &mut needs)?;
                    } else {
                        needs.extend(variables_in(cx, [left, right]));
                    }
                    left = right;
                }
                Ok(needs)
            }
            (0, Expr::Aggregate { .. }) => self.aggregate(cx, item),
            (_, view) => {
                let is_quantifier = matches!(view, Expr::Exists(..) | Expr::Forall(..));
                let own: Variables =
                    variables_in(cx, view.terms()).filter(|_| !is_quantifier).collect();
                Ok(own.into_iter().chain(free(cx, item)?).collect())
            }
        }
    }

    /// `term` with `_` for what cannot be matched, and what matching `term` does.
    fn weakened(&self, cx: &mut Context, term: TermId) -> Result<(TermId, Match), IrError> {
        let matched = Match::of(cx, term, &self.parameters);
        if matched.evaluates.is_empty() {
            return Ok((term, matched));
        }
        let mut dropped: Vec<_> = matched
            .evaluates
            .iter()
            .copied()
            .filter(|&term| variables_in(cx, [term]).next().is_some())
            .collect();
        if dropped.is_empty() || matched.gives.is_empty() {
            return Ok((term, matched));
        }
        dropped.sort_unstable();
        let anonymous = cx.term(Term::Anonymous)?;
        Ok((
            replace(cx, term, |_, term| {
                Ok(dropped.binary_search(&term).is_ok().then_some(anonymous))
            })?,
            matched,
        ))
    }

    fn equation(
        &mut self,
        cx: &mut Context,
        left: TermId,
        right: TermId,
        needs: &mut Variables,
    ) -> Result<(), IrError> {
        for (target, source) in [(left, right), (right, left)] {
            let (weakened, matched) = self.weakened(cx, target)?;
            needs.extend(variables_in(cx, matched.evaluates.iter().copied()));
            if has_anonymous(cx, source) {
                needs.extend(variables_in(cx, [target]));
                continue;
            }
            needs.extend(variables_in(cx, [source]));
            if !matched.gives.is_empty() {
                let pair = if target == left { [weakened, source] } else { [source, weakened] };
                let literal =
                    Some(cx.expr(Expr::Comparison(pair[0], &[(Relation::Equal, pair[1])]))?);
                let grade =
                    if has_several_values(cx, source) { Grade::Costly } else { Grade::Equation };
                self.add(Binder {
                    literal,
                    needs: variables_in(cx, [source]).collect(),
                    gives: matched.gives,
                    grade,
                });
            }
        }
        Ok(())
    }

    fn aggregate(&mut self, cx: &mut Context, item: ExprId) -> Result<Variables, IrError> {
        let Expr::Aggregate { left, function, elements, right } = cx.get(item) else {
            return free(cx, item);
        };
        let elements = elements.to_vec();
        let bare =
            cx.expr(Expr::Aggregate { left: None, function, elements: &elements, right: None })?;
        let inner = free(cx, bare)?;
        let mut needs = inner.clone();
        for (relation, bound) in left.into_iter().chain(right) {
            if relation != Relation::Equal {
                needs.extend(variables_in(cx, [bound]));
                continue;
            }
            let (weakened, matched) = self.weakened(cx, bound)?;
            needs.extend(variables_in(cx, matched.evaluates));
            let literal = cx.expr(Expr::Aggregate {
                left: Some((relation, weakened)),
                function,
                elements: &elements,
                right: None,
            })?;
            self.add(Binder {
                literal: Some(literal),
                needs: inner.clone(),
                gives: matched.gives,
                grade: Grade::Costly,
            });
        }
        Ok(needs)
    }
}

/// The links of a comparison under `negations`, each with the relation that is then known to hold.
pub(super) fn holding_links(
    negations: u8,
    links: &[(Relation, TermId)],
) -> impl Iterator<Item = (Option<Relation>, TermId)> {
    links.iter().map(move |&(relation, term)| match (negations, links.len()) {
        (1, 1) => (Some(relation.negated()), term),
        (1, _) => (None, term),
        _ => (Some(relation), term),
    })
}

/// Whether clingo reads each `_` of `atom`, under `not`, as "for no value".
pub(super) fn can_project(cx: &Context, atom: TermId) -> bool {
    let is_signed =
        |term| matches!(cx.get(term), Term::NegatedFunction(..) | Term::NegatedTuple(_));
    let is_opaque =
        |term| is_signed(term) || matches!(cx.get(term), Term::Operation(..) | Term::Call(..));
    !cx.subterms(atom).any(|term| is_opaque(term) && has_anonymous(cx, term))
}

/// Whether the terms of `leaf` all have exactly one value.
pub(super) fn has_total_terms(cx: &Context, leaf: ExprId) -> bool {
    cx.get(cx.peel(leaf).1).terms().all(|term| is_total(cx, term))
}

/// `∃Y p(X,Y)` as `p(X,_)`, where that is the same with and without `¬`.
pub(super) fn projected(cx: &mut Context, exists: ExprId) -> Result<Option<ExprId>, IrError> {
    let Expr::Exists(bound, inner) = cx.get(exists) else { return Ok(None) };
    without_variables(cx, inner, bound.into())
}

/// The atom `leaf` with `_` for each of `dropped`, unless that would change what it matches.
pub(super) fn without_variables(
    cx: &mut Context,
    leaf: ExprId,
    mut dropped: Variables,
) -> Result<Option<ExprId>, IrError> {
    let Expr::Pattern(atom) = cx.get(leaf) else { return Ok(None) };
    dropped.sort_unstable();
    let is_dropped = |term: &TermId| dropped.binary_search(term).is_ok();
    let mut used: Variables = variables_in(cx, [atom]).filter(is_dropped).collect();
    used.sort_unstable();
    if !has_total_terms(cx, leaf) || used.windows(2).any(|pair| pair[0] == pair[1]) {
        return Ok(None);
    }
    let anonymous = cx.term(Term::Anonymous)?;
    let projected = replace_in(cx, leaf, |_, term| Ok(is_dropped(&term).then_some(anonymous)))?;
    Ok(cx.get(projected).terms().all(|atom| can_project(cx, atom)).then_some(projected))
}
