//! What a conjunction may be rewritten to. Each rewrite is strongly equivalent.

use smallvec::{SmallVec, smallvec};

use super::planner::{Choice, Conjunction, Examined, Place, Planner, Role, SMALL, Step, Style};
use crate::analysis::{conjuncts, is_comparison};
use crate::passes::variables::cycles::Cycle;
use crate::passes::variables::formulas::{
    Denial, distributed, free, free_in_all, outer_variables, renamed,
};
use crate::passes::variables::nested::Outcome;
use crate::passes::variables::{Items, Variables};
use crate::small_map::SmallMap;
use crate::{Context, Expr, ExprId, Features, IrError, Relation, TermId};

pub(super) struct Rewrite {
    pub(super) step: Step,
    pub(super) branches: Vec<Conjunction>,
}

impl Rewrite {
    pub(super) fn to(step: Step, items: Items, from: &Conjunction) -> Self {
        Self { step, branches: vec![Conjunction { items, conclusions: from.conclusions.clone() }] }
    }
}

impl Planner {
    /// The rewrites to try. An `∃` is opened only if one `may_open` it, since a split puts one back.
    pub(super) fn rewrites(
        &mut self,
        cx: &mut Context,
        examined: &Examined,
        place: Place<'_>,
        may_open: bool,
    ) -> Outcome<Vec<Rewrite>> {
        let (branch, mut found, mut quantifiers) =
            (&examined.branch, Vec::new(), SmallVec::<[usize; 4]>::new());
        for (position, &item) in
            branch.items.iter().enumerate().filter(|_| self.style == Style::Any && !place.is_single)
        {
            match cx.get(item) {
                Expr::Or(_)
                    if self.may_pay_to_distribute(cx, examined, position + place.outer.len()) =>
                {
                    let branches = distributed(cx, &branch.items, position).into_iter();
                    let branches = branches
                        .map(|items| Conjunction { items, conclusions: branch.conclusions.clone() })
                        .collect();
                    found.push(Rewrite { step: Step::Distribute, branches });
                }
                Expr::Exists(..) if may_open => quantifiers.push(position),
                _ => {}
            }
        }
        // Many are opened only all at once.
        for positions in quantifiers
            .chunks(1)
            .filter(|_| quantifiers.len() < 4)
            .chain(quantifiers.chunks(quantifiers.len().max(1)).filter(|all| all.len() > 3))
        {
            let mut opened = branch.clone();
            self.open(cx, &mut opened, positions, place)?;
            found.push(Rewrite { step: Step::Open, branches: vec![opened] });
        }
        let has_effects =
            |item: &ExprId| cx.features(*item).has_any(Features::CALL | Features::THEORY_ATOM);
        if branch.items.iter().any(has_effects) {
            return Ok(found);
        }
        if self.style != Style::OnlyCount {
            self.splits(cx, examined, place, &mut found)?;
        }
        if self.style != Style::OnlySplit && !place.is_condition() {
            self.counts(cx, examined, place, &mut found)?;
        }
        if place.role == Role::Premise && branch.conclusions[..] == [cx.bottom()] {
            self.conclusions(cx, branch, place, &mut found)?;
        }
        Ok(found)
    }

    /// Beside other labels, copies of a conjunction gain little unless the guard of the `∨` at `position` is a join.
    fn may_pay_to_distribute(&self, cx: &Context, examined: &Examined, position: usize) -> bool {
        let binders = examined.bindings.binders();
        let (earlier, own) = binders
            .split_at(binders.iter().position(|it| it.position() == Some(position)).unwrap_or(0));
        let needs = own.first().map_or(&[][..], |own| own.needs());
        let is_one_table =
            earlier.iter().any(|other| needs.iter().all(|it| other.gives().contains(it)));
        self.choice != Choice::Cheapest
            || (!needs.is_empty() && !is_one_table)
            || examined
                .branch
                .items
                .iter()
                .filter(|&&item| !cx.is_literal(item) && matches!(cx.get(item), Expr::Or(_)))
                .count()
                == 1
    }

    /// For each variable that nothing outside uses: the conjuncts that have it, under an `∃`.
    fn splits(
        &mut self,
        cx: &mut Context,
        examined: &Examined,
        place: Place<'_>,
        found: &mut Vec<Rewrite>,
    ) -> Outcome {
        let (items, conclusions) = (&examined.branch.items, &examined.branch.conclusions);
        if place.role == Role::Disjunct || items.len() > u64::BITS as usize {
            return Ok(());
        }
        let mut holders = SmallMap::<TermId, u64>::default();
        for (position, &item) in items.iter().enumerate() {
            let is_literal = cx.is_literal(item);
            for &variable in
                cx.free_variables(item)?.iter().filter(|it| !place.used_outside.contains(it))
            {
                if is_literal || holders.contains(variable) || examined.bindings.is_bound(variable)
                {
                    *holders.get_or_insert_with(variable, || 0) |= 1 << position;
                }
            }
        }
        if holders.entries().is_empty() {
            return Ok(());
        }
        let outside = free_in_all(cx, place.outer.iter().chain(conclusions).copied())?;
        let private: SmallVec<[_; 8]> =
            holders.entries().iter().copied().filter(|it| !outside.contains(it.0)).collect();
        for (at, &(_, group)) in private.iter().enumerate() {
            let is_whole = group.count_ones() as usize == items.len();
            if private[..at].iter().any(|earlier| earlier.1 == group)
                || (is_whole && !place.is_condition())
            {
                continue;
            }
            let is_inside = |position: &usize| group >> position & 1 == 1;
            if (0..items.len())
                .filter(is_inside)
                .all(|position| place.guard.contains(&items[position]))
            {
                continue;
            }
            let variables: Variables =
                private.iter().filter(|it| it.1 & !group == 0).map(|it| it.0).collect();
            let inside: Items =
                (0..items.len()).filter(is_inside).map(|position| items[position]).collect();
            if self.lists_unknown_pairs(cx, &inside, &variables)? {
                continue;
            }
            let part = cx.and(inside);
            let part = cx.expr(Expr::Exists(&variables, part))?;
            let is_under_way =
                self.search.as_ref().is_some_and(|search| search.open.contains(&part));
            if !is_under_way && self.may_label(cx, part, place)? {
                let first = group.trailing_zeros() as usize;
                let rest =
                    (0..items.len()).filter(|position| *position == first || !is_inside(position));
                found.push(Rewrite::to(
                    Step::Split,
                    rest.map(|at| if at == first { part } else { items[at] }).collect(),
                    &examined.branch,
                ));
            }
        }
        Ok(())
    }

    /// Whether projecting `hidden` away from `items` pairs the rows of a predicate of unknown size with each other, as
    /// `at(A,T), at(B,T)` does. If few values of T are in use, the label is quadratic where the rule need not be.
    fn lists_unknown_pairs(
        &self,
        cx: &mut Context,
        items: &[ExprId],
        hidden: &[TermId],
    ) -> Outcome<bool> {
        let mut atoms = SmallVec::<[(_, Variables); 4]>::new();
        for &item in items {
            let predicate = cx.atoms_of(item).next().map(|atom| atom.predicate);
            if predicate.is_some() && !self.model.is_counted(cx, item) {
                let kept = cx.free_variables(item)?.iter().filter(|it| !hidden.contains(it));
                atoms.push((predicate, kept.copied().collect()));
            }
        }
        let adds = |one: &Variables, other: &Variables| one.iter().any(|it| !other.contains(it));
        let has_twin = |one: &(_, Variables)| {
            atoms
                .iter()
                .any(|other| one.0 == other.0 && adds(&one.1, &other.1) && adds(&other.1, &one.1))
        };
        Ok(atoms.iter().any(has_twin))
    }

    /// `A ∧ l → ⊥` as `A → ¬l`, which is much smaller if A has only facts.
    fn conclusions(
        &mut self,
        cx: &mut Context,
        branch: &Conjunction,
        place: Place<'_>,
        found: &mut Vec<Rewrite>,
    ) -> Outcome {
        let whole = cx.and(branch.items.iter().copied());
        let mut is_settled = true;
        for leaf in
            cx.subexpressions([whole]).into_iter().filter(|_| place.outer_cycle != Cycle::None)
        {
            is_settled = is_settled
                && !self.placeholders.contains_key(&leaf)
                && !self.cycles.may_depend_on_head(cx, place.outer_cycle, leaf)?;
        }
        for (position, &item) in
            branch.items.iter().enumerate().filter(|_| is_settled && branch.items.len() > 1)
        {
            let conclusion = match Denial::of(cx, item) {
                _ if is_comparison(cx, item) || cx.features(item).has_any(Features::CONDITION) => {
                    continue;
                }
                Some(denial) if denial.negations == 1 => denial.witness(cx)?,
                None if !cx.is_literal(item)
                    || self.placeholders.contains_key(&item)
                    || !self.normaliser.values.is_total(cx, item) =>
                {
                    continue;
                }
                None if cx.peel(item).0 == 1 => cx.peel(item).1,
                // An atom narrows the join that it is in, which a conclusion cannot.
                None if branch
                    .items
                    .iter()
                    .all(|&other| other == item || is_comparison(cx, other))
                    || self.model.is_counted(cx, item)
                    || self.choice != Choice::Cheapest =>
                {
                    cx.negate(item)
                }
                _ => continue,
            };
            let mut items = branch.items.clone();
            items.remove(position);
            found.push(Rewrite {
                step: Step::Inline,
                branches: vec![Conjunction { items, conclusions: smallvec![conclusion] }],
            });
        }
        Ok(())
    }

    /// Writes `p(X,X)` for `p(X,Y), X = Y`, as a person would. Pairs can then be told by their shape.
    pub(super) fn substitute_equations(
        &mut self,
        cx: &mut Context,
        branch: &mut Conjunction,
        place: Place<'_>,
    ) -> Result<(), IrError> {
        let mut position = 0;
        while self.plans_conditions()
            && position < branch.items.len()
            && branch.items.len() <= SMALL as usize
        {
            position += 1;
            let (negations, core) = cx.peel(branch.items[position - 1]);
            let Expr::Comparison(left, &[(relation, right)]) = cx.get(core) else { continue };
            let holds = if negations == 1 { relation.negated() } else { relation };
            if holds != Relation::Equal
                || left == right
                || [left, right].iter().any(|&it| cx.get(it).as_variable().is_none())
            {
                continue;
            }
            let is_fixed =
                |&item: &ExprId| !cx.is_literal(item) || self.placeholders.contains_key(&item);
            let fixed: Items = branch
                .items
                .iter()
                .copied()
                .filter(is_fixed)
                .chain(place.outer.iter().chain(&branch.conclusions).copied())
                .collect();
            let fixed = free_in_all(cx, fixed)?;
            let is_free = |&(from, _): &(TermId, TermId)| {
                !fixed.contains(from) && !place.used_outside.contains(&from)
            };
            let Some((from, to)) = [(right, left), (left, right)].into_iter().find(is_free) else {
                continue;
            };
            let (mut names, mut items) = (SmallMap::default(), branch.items.clone());
            names.get_or_insert_with(from, || to);
            items.remove(position - 1);
            for item in &mut items {
                if free(cx, *item)?.contains(&from) {
                    *item = renamed(cx, *item, &names)?;
                }
            }
            // Without the equation, a variable that only conditions have would turn local.
            if place.used_outside.contains(&to) || outer_variables(cx, &items)?.contains(to) {
                (branch.items, position) = (items, position - 1);
            }
        }
        branch.items = conjuncts(cx, &branch.items).collect();
        Ok(())
    }
}
