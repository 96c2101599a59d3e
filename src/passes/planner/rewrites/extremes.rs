//! Finding ∃U (φ(U) ∧ t(U) < s) in a conjunction. Only the least t(U) matters there, and for `>` only the greatest.

use super::split_join::{Group, private_variables};
use super::*;

/// A part of a conjunction whose own variables only one comparison links to the rest.
pub(super) struct Extreme {
    pub(super) comparison: ExprId,
    /// φ and U.
    pub(super) part: Items,
    pub(super) hidden: Variables,
    /// The comparison is `term relation bound`.
    pub(super) term: TermId,
    pub(super) relation: Relation,
    pub(super) bound: TermId,
    pub(super) rest: Items,
}

impl Extreme {
    pub(super) fn is_least(&self) -> bool {
        matches!(self.relation, Relation::Less | Relation::LessEqual)
    }

    pub(super) fn is_strict(&self) -> bool {
        matches!(self.relation, Relation::Less | Relation::Greater)
    }

    /// The variables that φ and t share with the rest. There is one extreme for each of their values.
    pub(super) fn shared(&self, cx: &mut Context) -> Result<Variables, IrError> {
        let mut all = free_in_all(cx, self.part.iter().copied())?;
        all.extend(cx.variables_in([self.term]));
        Ok(all.iter().filter(|it| !self.hidden.contains(it)).collect())
    }
}

/// The extremes of a body through which no recursion runs. Each part grows along its joins, and every stage is listed.
pub(super) fn extremes(
    cx: &mut Context,
    analyses: &mut Analyses,
    at: &Examined,
) -> Outcome<Vec<Extreme>> {
    let (Conjunction { items, place, .. }, mut found) = (&at.conjunction, Vec::new());
    if place.is_condition() || items.len() > Group::BITS as usize {
        return Ok(found);
    }
    for (position, &comparison) in items.iter().enumerate() {
        for (term, relation, bound) in both_ways(cx, analyses, comparison) {
            let is_order = !matches!(relation, Relation::Equal | Relation::NotEqual);
            let may_hide = cx.variables_in([term]).any(|it| !place.used_outside.contains(&it));
            if !is_order
                || !may_hide
                || cx.is_value(bound)
                || cx.is_value(term)
                || has_effects(cx, items)
            {
                continue;
            }
            let of_bound: Variables = cx.variables_in([bound]).collect();
            let mut private = private_variables(cx, at)?;
            private.retain(|it| !of_bound.contains(&it.0));
            private.iter_mut().for_each(|it| it.1 &= !(1 << position));
            let seeds = private.iter().filter(|it| cx.variables_in([term]).any(|own| own == it.0));
            let mut groups: SmallVec<[Group; 4]> = smallvec![seeds.fold(0, |all, it| all | it.1)];
            let mut next = 0;
            while let Some(&group) = groups.get(next).filter(|_| next < items.len()) {
                next += 1;
                let inside = |is_inside| {
                    let has =
                        move |&at: &usize| at != position && (group >> at & 1 == 1) == is_inside;
                    (0..items.len()).filter(has).map(|at| items[at]).collect::<Items>()
                };
                let (part, rest) = (inside(true), inside(false));
                let hidden =
                    private.iter().filter(|it| it.1 & !group == 0).map(|it| it.0).collect();
                let extreme = Extreme { comparison, part, hidden, term, relation, bound, rest };
                if groups[..next - 1].contains(&group) || !is_sound(cx, analyses, &extreme, place)?
                {
                    continue;
                }
                found.push(extreme);
                let joined = private.iter().filter(|it| it.1 & group != 0 && it.1 & !group != 0);
                groups.extend(joined.map(|it| it.1 | group));
            }
        }
    }
    Ok(found)
}

/// Whether φ is literals that bind their own variables and that no recursion runs through, and leaves the bound a variable of its own.
fn is_sound(
    cx: &mut Context,
    analyses: &mut Analyses,
    extreme: &Extreme,
    place: &Place,
) -> Outcome<bool> {
    let (shared, part) = (extreme.shared(cx)?, cx.and(extreme.part.iter().copied()));
    let own = free(cx, part)?;
    Ok(extreme.part.iter().all(|&it| analyses.is_plain_literal(cx, it))
        && extreme.part.iter().any(|&it| matches!(cx.get(it), Expr::Pattern(_)))
        && cx.variables_in([extreme.term]).any(|it| extreme.hidden.contains(&it))
        && cx.variables_in([extreme.bound]).any(|it| !shared.contains(&it))
        && analyses.binds(cx, part, &own)?
        && place.outer_cycle != Cycle::Negative
        && !analyses.cycles.run_through(cx, place.cycle, part)?)
}
