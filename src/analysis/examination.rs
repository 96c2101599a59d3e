//! Which `∨` and `∃` of a conjunction cannot be taken as a whole, because its safety depends on their insides.

use smallvec::smallvec;

use super::leaf::holding_links;
use super::{
    Bindings, Formulas, Safety, Status, Surroundings, Variables, conjuncts, disjuncts,
    is_branching, is_comparison,
};
use crate::small_map::SmallSet;
use crate::{Context, Directive, Expr, ExprId, Features, IrError, Memo, Relation, TermId};

/// A disjunct is asked whether it binds at most this many of its variables.
const MOST_TRIED: usize = 8;

/// What [`Safety::examine`] found out about a conjunction.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Examination {
    /// What it binds. Names among the bounds count as integers if nothing else binds the variable.
    pub bindings: Bindings,
    /// Whether it is safe by its atoms, equations and numerals alone. Otherwise moving a conjunct can make it unsafe.
    pub is_certain: bool,
    /// The positions of the `∨` and `∃` to distribute or open before anything more can be said.
    pub to_open: Vec<usize>,
    /// The conditions in it or in the head that are not safe as a whole, each as a conjunction to examine in turn.
    pub conditions: Vec<(Vec<ExprId>, Surroundings)>,
}

impl Safety {
    /// Examines `body`, the conjuncts of a rule with `head`, or of a condition with none.
    ///
    /// If nothing is [to open](Examination::to_open), a label can stand for each `∨` and `∃`, and the rule is as safe
    /// as its distributed form.
    ///
    /// ```
    /// use denest::analysis::{Safety, Surroundings};
    /// use denest::syntax::{Source, read};
    ///
    /// let mut cx = denest::Context::new();
    /// let text = ":- (a(X) or b(X)), (Y = Z or c(Y,Z)), (d(Y) or d(Z)).";
    /// let rule = read(&mut cx, [Source::new("", text)], None)?.program.rules()[0];
    /// let body = cx.get(rule).body().to_vec();
    /// let found = Safety::new(&cx, None).examine(&mut cx, &body, &[], &Surroundings::new())?;
    /// assert_eq!(found.to_open, [1]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the context passes a [`Limit`](crate::Limit).
    pub fn examine(
        &mut self,
        cx: &mut Context,
        body: &[ExprId],
        head: &[ExprId],
        around: &Surroundings,
    ) -> Result<Examination, IrError> {
        let bindings = self.bindings(cx, body, around)?;
        let (to_open, conditions) = (Vec::new(), Vec::new());
        let mut found = Examination { bindings, is_certain: false, to_open, conditions };
        let is_complete = found.bindings.is_complete();
        if !is_complete {
            found.to_open = self.binding_variables(cx, body, head, around, &mut found.bindings)?;
        }
        if !found.to_open.is_empty() {
            return Ok(found);
        }
        let mut lacking_bounds = Formulas::new();
        let stuck = found.bindings.stuck().iter().map(|&at| (body[at], false));
        found.is_certain = is_complete;
        let with_conditions: Formulas =
            head.iter().copied().filter(|&it| cx.features(it).has_any(Features::SCOPE)).collect();
        for (item, is_head) in stuck.chain(with_conditions.into_iter().map(|it| (it, true))) {
            lacking_bounds.extend((!is_head && cx.is_literal(item)).then_some(item));
            for (condition, around) in self.unsafe_conditions(cx, item, is_head, &found.bindings)? {
                let (items, around) = with_comparisons(cx, condition, around, body)?;
                if !is_head || has_comparison(cx, condition) {
                    found.is_certain = false;
                    let flat: Formulas = conjuncts(cx, &items).collect();
                    let is_safe = self.bindings(cx, &flat, &around)?.is_complete();
                    lacking_bounds.extend((!is_safe).then_some(condition));
                }
                found.conditions.push((items, around));
            }
        }
        // A label would hide the bounds that a disjunction gives.
        let variables = free_in_all(cx, &lacking_bounds)?;
        for (position, &item) in body.iter().enumerate().filter(|_| !lacking_bounds.is_empty()) {
            if is_branching(cx, item)
                && cx.free_variables(item)?.iter().any(|&it| variables.contains(it))
                && in_each_branch(cx, item, is_bounding)?
            {
                found.to_open.push(position);
            }
        }
        Ok(found)
    }

    /// The conjuncts to open so that `body` binds what `bindings` lack. If there are none, it trusts names as bounds.
    fn binding_variables(
        &mut self,
        cx: &mut Context,
        body: &[ExprId],
        head: &[ExprId],
        around: &Surroundings,
        bindings: &mut Bindings,
    ) -> Result<Vec<usize>, IrError> {
        let stuck = |cx: &Context, bindings: &Bindings| -> Vec<usize> {
            bindings.stuck().iter().copied().filter(|&at| is_branching(cx, body[at])).collect()
        };
        // These two range over the atoms that there are. That binds their variables, but gives a label no guard.
        if let Some(Expr::Directive(Directive::Heuristic | Directive::Project, &[atom, ..])) =
            head.first().map(|&it| cx.get(it))
            && cx.variables_in([atom]).any(|it| bindings.is_visible(it) && !bindings.is_bound(it))
        {
            return Ok(stuck(cx, bindings).into_iter().take(1).collect());
        }
        // A name among the bounds is believed only if no disjunction could bind the variable instead.
        for position in stuck(cx, bindings) {
            if self.may_bind(cx, body[position], bindings)? {
                return Ok(vec![position]);
            }
        }
        let certain = std::mem::replace(bindings, self.likely_bindings(cx, body, around)?);
        let trusted = bindings.binders().iter().rfind(|binder| binder.position().is_none());
        if let Some(bounds) =
            trusted.filter(|it| it.gives().iter().any(|&it| !certain.is_bound(it)))
            && stuck(cx, bindings).is_empty()
            && let Some(rival) = rival_of(cx, bounds.formula(), body)?
        {
            // It is not known which bounds make the rule safe, so no label may hide or pick some.
            let rival = is_branching(cx, body[rival]).then_some(rival);
            return Ok(rival.into_iter().chain(stuck(cx, &certain)).take(1).collect());
        }
        Ok(stuck(cx, bindings))
    }

    /// Whether each disjunct of `item` would bind some variable that is not bound, once all its others are.
    fn may_bind(
        &mut self,
        cx: &mut Context,
        item: ExprId,
        bindings: &Bindings,
    ) -> Result<bool, IrError> {
        for disjunct in disjuncts(cx, &[item]) {
            let (variables, mut binds) =
                (Variables::from_slice(cx.free_variables(disjunct)?), false);
            for &wanted in variables.iter().filter(|&&it| !bindings.is_bound(it)).take(MOST_TRIED) {
                let others =
                    variables.iter().copied().filter(|&it| it != wanted && bindings.is_visible(it));
                let around =
                    Surroundings::new().with(Status::Wanted, [wanted]).with(Status::Bound, others);
                binds = binds || self.is_safe(cx, disjunct, &around)?;
            }
            if !binds {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The conditions of `item` that are not safe as a whole, with what stands around each.
    fn unsafe_conditions(
        &mut self,
        cx: &mut Context,
        item: ExprId,
        is_head: bool,
        bindings: &Bindings,
    ) -> Result<Vec<(ExprId, Surroundings)>, IrError> {
        let mut found = Vec::new();
        for (condition, wanted) in Self::conditions(cx, item, is_head)? {
            let mut around = bindings.around(cx, condition)?;
            for variable in wanted {
                let is_bound = bindings.is_bound(variable);
                around.raise(variable, if is_bound { Status::Bound } else { Status::Wanted });
            }
            if !self.is_safe(cx, condition, &around)? {
                found.push((condition, around));
            }
        }
        Ok(found)
    }
}

/// clingo hands the bounds of global variables on to a condition, so it gets the comparisons of `body`.
fn with_comparisons(
    cx: &mut Context,
    condition: ExprId,
    mut around: Surroundings,
    body: &[ExprId],
) -> Result<(Vec<ExprId>, Surroundings), IrError> {
    let mut items = vec![condition];
    items.extend(body.iter().filter(|&&item| is_comparison(cx, item)));
    around = around.with(Status::Bound, free_in_all(cx, &items[1..])?.iter());
    Ok((items, around))
}

/// The position of a conjunct beside `bounds` that may bound or bind one of their variables, a `∨` or `∃` if possible.
///
/// `X < 3 or not p(X)` is none, since one of its disjuncts does neither.
fn rival_of(cx: &mut Context, bounds: ExprId, body: &[ExprId]) -> Result<Option<usize>, IrError> {
    let (own, variables): (SmallSet<_>, _) =
        (conjuncts(cx, &[bounds]).collect(), free_in_all(cx, &[bounds])?);
    let is_giving = |cx: &Context, leaf| {
        is_bounding(cx, leaf) || (cx.peel(leaf).0 == 0 && !is_comparison(cx, leaf))
    };
    let mut first = None;
    for (position, &item) in body.iter().enumerate() {
        if !own.contains(item)
            && has_comparison(cx, item)
            && cx.free_variables(item)?.iter().any(|&it| variables.contains(it))
            && in_each_branch(cx, item, is_giving)?
        {
            if is_branching(cx, item) {
                return Ok(Some(position));
            }
            first = first.or(Some(position));
        }
    }
    Ok(first)
}

/// Whether `leaf` is a comparison that can give a bound, which `!=` cannot.
fn is_bounding(cx: &Context, leaf: ExprId) -> bool {
    let (negations, core) = cx.peel(leaf);
    let Expr::Comparison(_, links) = cx.get(core) else { return false };
    holding_links(negations, links).any(|link| link.0.is_some_and(|it| it != Relation::NotEqual))
}

/// Whether each conjunction of the distributed form of `formula` has a leaf that passes `test`.
fn in_each_branch(
    cx: &mut Context,
    formula: ExprId,
    test: fn(&Context, ExprId) -> bool,
) -> Result<bool, IrError> {
    Memo::new().fold(cx, formula, |cx, expr, operands| match cx.get(expr) {
        Expr::Or(_) => !operands.contains(&false),
        Expr::And(_) | Expr::Exists(..) => operands.contains(&true),
        _ => test(cx, expr),
    })
}

/// Whether a comparison stands in `formula` outside negations and conditions.
fn has_comparison(cx: &Context, formula: ExprId) -> bool {
    let (mut pending, mut seen): (Formulas, _) = (smallvec![formula], SmallSet::default());
    while let Some(formula) = pending.pop() {
        if is_comparison(cx, formula) {
            return true;
        }
        if is_branching(cx, formula) && seen.insert(formula) {
            pending.extend(cx.get(formula).operands());
        }
    }
    false
}

fn free_in_all(cx: &mut Context, formulas: &[ExprId]) -> Result<SmallSet<TermId>, IrError> {
    let mut all = SmallSet::default();
    for &formula in formulas {
        all.extend(cx.free_variables(formula)?.iter().copied());
    }
    Ok(all)
}
