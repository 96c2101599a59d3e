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

/// The twins that make `left` into `right`, and each literal that has one of their variables into another of `items`.
pub(super) fn twins(
    cx: &mut Context,
    items: &[ExprId],
    [left, right]: [TermId; 2],
) -> Outcome<Option<Twins>> {
    let first = Twins::default().extended(cx, [left].into_iter(), [right].into_iter());
    let Some(mut twins) = first.filter(|twins| !twins.0.entries().is_empty()) else {
        return Ok(None);
    };
    let literals: Items = items.iter().copied().filter(|&it| cx.is_literal(it)).collect();
    let mut settled = 0;
    while std::mem::replace(&mut settled, twins.0.entries().len()) < twins.0.entries().len() {
        for &literal in &literals {
            let (variables, is_test) = (free(cx, literal)?, is_comparison(cx, literal));
            if !variables.iter().any(|&it| twins.0.contains(it))
                || (is_test && variables.iter().any(|&it| twins.is_second(it)))
            {
                continue;
            }
            let mut candidates = Vec::new();
            for &other in literals.iter().filter(|&&other| other != literal) {
                let terms = |leaf| cx.get(cx.peel(leaf).1).terms();
                if let Some(more) = twins.extended(cx, terms(literal), terms(other))
                    && renamed(cx, literal, &more.0)? == other
                {
                    candidates.push(more);
                }
            }
            // Of several partners, the one that needs the fewest new twins is the likeliest.
            match candidates.into_iter().min_by_key(|it| it.0.entries().len()) {
                Some(best) => twins = best,
                // It may turn out to compare the two copies.
                None if is_test => {}
                None => return Ok(None),
            }
        }
    }
    let is_apart = !cx.variables_in([left]).any(|variable| twins.is_second(variable));
    Ok((is_apart && twins.image(cx, left)? == right).then_some(twins))
}
