//! Finding two copies of some literals in a conjunction, which differ only in the names of their variables.

use super::*;

/// Maps each variable of the first copy to its twin in the second.
#[derive(Clone, Default)]
pub(super) struct Twins(pub(super) SmallMap<TermId, TermId>);

impl Twins {
    pub(super) fn is_second(&self, variable: TermId) -> bool {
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

    pub(super) fn image(&self, cx: &mut Context, term: TermId) -> Result<TermId, IrError> {
        cx.replace_subterms(term, |_, term| Ok(self.0.get(term).copied()))
    }
}

/// The relation that `literal` asserts of two terms with one value at most.
pub(super) fn link(cx: &Context, literal: ExprId) -> Option<(Relation, [TermId; 2])> {
    let (negations, core) = cx.peel(literal);
    let Expr::Comparison(left, &[(relation, right)]) = cx.get(core) else { return None };
    let is_single = !cx.features(core).has_any(Features::SEVERAL_VALUES | Features::ANONYMOUS);
    is_single.then(|| (if negations == 1 { relation.negated() } else { relation }, [left, right]))
}

/// The twins that make `left` into `right`, and each atom that has one of their variables into another of `items`.
pub(super) fn twins(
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
