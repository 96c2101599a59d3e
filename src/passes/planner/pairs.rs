//! "Two that differ" as a count.
//!
//! Let φ(U) ∧ φ(V) be two copies of some literals, and let nothing else use U or V. Then, as `<` is total,
//!
//! φ(U) ∧ φ(V) ∧ t(U) = t(V) ∧ d(U) < d(V)   is   ∃U (φ(U) ∧ K = t(U)) ∧ `2 <= #count{ d(U) : φ(U), K = t(U) }`,
//!
//! and the same holds for `!=`. The first grounds once for each pair, and the second once for each U.

use super::planner::{Examined, Place, Planner, Step};
use super::rewrites::Rewrite;
use crate::passes::variables::formulas::{free, free_in_all, renamed};
use crate::passes::variables::nested::Outcome;
use crate::passes::variables::{Items, Variables};
use crate::small_map::SmallMap;
use crate::{AggregateFunction, Context, Expr, ExprId, Features, IrError, Relation, TermId};

/// Maps each variable of the first copy to its twin in the second.
#[derive(Clone, Default)]
struct Twins(SmallMap<TermId, TermId>);

impl Twins {
    fn is_second(&self, variable: TermId) -> bool {
        self.0.entries().iter().any(|pair| pair.1 == variable)
    }

    /// These twins and those that make the terms `first` into `second`, if any do.
    fn extended(
        &self,
        cx: &Context,
        first: impl Iterator<Item = TermId>,
        second: impl Iterator<Item = TermId>,
    ) -> Option<Self> {
        let (mut twins, mut others) = (self.clone(), second.flat_map(|term| cx.subterms(term)));
        for one in first.flat_map(|term| cx.subterms(term)) {
            let other = others.next()?;
            if one != other && cx.get(one).as_variable().and(cx.get(other).as_variable()).is_some()
            {
                let is_new = !twins.0.contains(one);
                if is_new
                    && (twins.is_second(one) || twins.is_second(other) || twins.0.contains(other))
                {
                    return None;
                }
                twins.0.get_or_insert_with(one, || other);
            }
        }
        Some(twins)
    }

    fn image(&self, cx: &mut Context, term: TermId) -> Result<TermId, IrError> {
        cx.replace_subterms(term, |_, term| Ok(self.0.get(term).copied()))
    }
}

impl Planner {
    pub(super) fn counts(
        &mut self,
        cx: &mut Context,
        examined: &Examined,
        place: Place<'_>,
        found: &mut Vec<Rewrite>,
    ) -> Outcome {
        let items = &examined.branch.items;
        for &item in items {
            let Some((relation, terms)) = link(cx, item) else { continue };
            if matches!(relation, Relation::NotEqual | Relation::Less | Relation::Greater)
                && let Some(twins) = twins(cx, items, terms)?
                && let Some(items) = self.count(cx, examined, place, item, terms[0], &twins)?
            {
                found.push(Rewrite::to(Step::Count, items, &examined.branch));
            }
        }
        Ok(())
    }

    fn count(
        &mut self,
        cx: &mut Context,
        examined: &Examined,
        place: Place<'_>,
        difference: ExprId,
        counted: TermId,
        twins: &Twins,
    ) -> Outcome<Option<Items>> {
        let is_paired =
            |&variable: &TermId| twins.0.contains(variable) || twins.is_second(variable);
        if place.used_outside.iter().any(is_paired)
            || free_in_all(cx, examined.branch.conclusions.iter().copied())?
                .iter()
                .any(|it| is_paired(&it))
        {
            return Ok(None);
        }
        let (mut rest, mut first, mut second, mut keys) =
            (Items::new(), Items::new(), Items::new(), Items::new());
        for &item in examined.branch.items.iter().filter(|&&item| item != difference) {
            let variables = free(cx, item)?;
            match (
                variables.iter().any(|&it| twins.0.contains(it)),
                variables.iter().any(|&it| twins.is_second(it)),
            ) {
                (false, false) => rest.push(item),
                _ if !cx.is_literal(item) || self.placeholders.contains_key(&item) => {
                    return Ok(None);
                }
                (true, false) => first.push(item),
                (false, true) => second.push(item),
                (true, true) => {
                    let Some((Relation::Equal, [left, right])) = link(cx, item) else {
                        return Ok(None);
                    };
                    let is_first =
                        |cx: &Context, term| !cx.variables_in([term]).any(|it| twins.is_second(it));
                    let (own, other) =
                        if is_first(cx, left) { (left, right) } else { (right, left) };
                    if !is_first(cx, own) || twins.image(cx, own)? != other {
                        return Ok(None);
                    }
                    let stem = cx.term(crate::Term::Variable("K"))?;
                    let key = self.local_name(cx, item, stem)?;
                    keys.push(cx.expr(Expr::Comparison(key, &[(Relation::Equal, own)]))?);
                }
            }
        }
        let images =
            first.iter().map(|&item| renamed(cx, item, &twins.0)).collect::<Result<Items, _>>()?;
        let is_copy = images.iter().all(|image| second.contains(image))
            && second.iter().all(|item| images.contains(item));
        let witness = cx.and(first.iter().chain(&keys).copied());
        if !is_copy || first.is_empty() || self.cycles.run_through(cx, place.cycle, witness)? {
            return Ok(None);
        }
        self.model.learn(cx, keys.iter().copied());
        let (variables, mut names): (Variables, _) =
            (twins.0.entries().iter().map(|pair| pair.0).collect(), Twins::default());
        for &variable in &variables {
            let name = self.local_name(cx, difference, variable)?;
            names.0.get_or_insert_with(variable, || name);
        }
        let mut condition = first
            .iter()
            .chain(&keys)
            .map(|&item| renamed(cx, item, &names.0))
            .collect::<Result<Items, _>>()?;
        let mut tuple = [names.image(cx, counted)?];
        // clingo warns of a global variable in a tuple, so such a term gets a local name.
        if cx.variables_in([counted]).any(|it| !twins.0.contains(it)) {
            let stem = cx.term(crate::Term::Variable("T"))?;
            let name = self.local_name(cx, difference, stem)?;
            condition.push(cx.expr(Expr::Comparison(name, &[(Relation::Equal, tuple[0])]))?);
            tuple = [name];
        }
        let elements =
            [cx.expr(Expr::Element { tuple: &tuple, literal: None, condition: &condition })?];
        let left = Some((Relation::LessEqual, cx.term(crate::Term::Number(2))?));
        let exists = cx.expr(Expr::Exists(&variables, witness))?;
        if !free(cx, exists)?.is_empty() {
            rest.push(exists);
        }
        rest.push(cx.expr(Expr::Aggregate {
            left,
            function: AggregateFunction::Count,
            elements: &elements,
            right: None,
        })?);
        Ok(Some(rest))
    }
}

/// The relation that `literal` asserts of two terms with one value at most.
fn link(cx: &Context, literal: ExprId) -> Option<(Relation, [TermId; 2])> {
    let (negations, core) = cx.peel(literal);
    let Expr::Comparison(left, &[(relation, right)]) = cx.get(core) else { return None };
    let is_single = !cx.features(core).has_any(Features::SEVERAL_VALUES | Features::ANONYMOUS);
    is_single.then(|| (if negations == 1 { relation.negated() } else { relation }, [left, right]))
}

/// The twins that make `left` into `right`, and each atom that has one of their variables into another of `items`.
fn twins(
    cx: &mut Context,
    items: &[ExprId],
    [left, right]: [TermId; 2],
) -> Result<Option<Twins>, IrError> {
    let is_shaped = cx.get(left).arguments().len() == cx.get(right).arguments().len();
    let first = is_shaped
        .then(|| Twins::default().extended(cx, [left].into_iter(), [right].into_iter()))
        .flatten();
    let Some(mut twins) = first.filter(|twins| !twins.0.entries().is_empty()) else {
        return Ok(None);
    };
    let predicate =
        |cx: &Context, item| (cx.peel(item).0, cx.atoms_of(item).next().map(|atom| atom.predicate));
    let mut settled = 0;
    while std::mem::replace(&mut settled, twins.0.entries().len()) < twins.0.entries().len() {
        for &item in
            items.iter().filter(|&&item| predicate(cx, item).1.is_some()).collect::<Vec<_>>()
        {
            if !free(cx, item)?.iter().any(|&variable| twins.0.contains(variable)) {
                continue;
            }
            // Of several partners, the one that needs the fewest new twins is the likeliest.
            let mut best: Option<Twins> = None;
            for &other in items
                .iter()
                .filter(|&&other| other != item && predicate(cx, other) == predicate(cx, item))
                .collect::<Vec<_>>()
            {
                let terms = |leaf| cx.get(cx.peel(leaf).1).terms();
                if let Some(more) = twins.extended(cx, terms(item), terms(other))
                    && renamed(cx, item, &more.0)? == other
                    && best
                        .as_ref()
                        .is_none_or(|best| more.0.entries().len() < best.0.entries().len())
                {
                    best = Some(more);
                }
            }
            let Some(best) = best else { return Ok(None) };
            twins = best;
        }
    }
    let is_apart = !cx.variables_in([left]).any(|variable| twins.is_second(variable));
    Ok((is_apart && twins.image(cx, left)? == right).then_some(twins))
}
