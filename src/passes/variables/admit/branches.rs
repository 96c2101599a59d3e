//! Whether each rule of the distributed form is safe.
//!
//! Most rules are safe with each `∨` taken as a whole. In the others, the branch that binds the least is tried
//! first, so that an unsafe rule is mostly found at once. Only then is a `∨` distributed.

use smallvec::smallvec;

use super::faults::misfit;
use crate::analysis::{
    Bindings, Safety, Status, Surroundings, conjuncts, disjuncts, is_branching, is_comparison,
};
use crate::passes::variables::formulas::{
    Names, distributed, free, free_in_all, has_comparison, opened, outer_variables,
};
use crate::passes::variables::head_labels::Labeller;
use crate::passes::variables::heads::any_conclusion;
use crate::passes::variables::inward::{Normaliser, map_bodies};
use crate::passes::variables::nested::{Copies, Draft, Outcome, Stop};
use crate::passes::variables::scope::scoped;
use crate::passes::variables::values::Values;
use crate::passes::variables::{Items, Variables};
use crate::small_map::SmallSet;
use crate::{Context, Directive, Expr, ExprId, Features, RuleId, Term, TermId};

/// A conjunction that must be safe, and the head that depends on it.
struct Goal {
    items: Items,
    head: Items,
    around: Surroundings,
}

pub(super) struct Examiner {
    pub(super) safety: Safety,
    pub(super) normaliser: Normaliser,
    labeller: Labeller,
    copies: Copies,
    part: Option<TermId>,
    names: Names,
}

impl Examiner {
    pub(super) fn new(cx: &Context, values: Values) -> Self {
        let (normaliser, labeller) =
            (Normaliser::new(values.clone()), Labeller::new(values, false));
        Self {
            safety: Safety::new(cx, None),
            normaliser,
            labeller,
            copies: Copies::default(),
            part: None,
            names: Names::default(),
        }
    }

    pub(super) fn unsafe_variable(
        &mut self,
        cx: &mut Context,
        rule: RuleId,
        part: Option<TermId>,
    ) -> Outcome<Option<TermId>> {
        if std::mem::replace(&mut self.part, part) != part {
            self.safety = Safety::new(cx, part);
        }
        let draft = Draft::of(cx.get(rule));
        if let Some(anonymous) = anonymous_in_head(cx, &draft.head) {
            return Ok(Some(anonymous));
        }
        self.names = Names::beside(draft.items());
        let draft = scoped(cx, draft, &self.normaliser.values, &mut self.names)?;
        // A variable stays global even where a part of the rule has it only in an element.
        let mut global = SmallSet::default();
        if draft.has(cx, Features::CONDITION) {
            global = outer_variables(cx, &draft.items().collect::<Items>())?;
            for formula in cx.subexpressions(draft.head.iter().copied()) {
                global.extend(
                    cx.get(formula).terms().filter(|_| matches!(cx.get(formula), Expr::Forall(..))),
                );
            }
        }
        // Atoms under `∧` and `∨` need their variables from the body, however the head is split.
        let is_plain = !any_conclusion(cx, &draft.head, |view| {
            !matches!(view, Expr::And(_) | Expr::Or(_) | Expr::Atom(_) | Expr::Pattern(_))
        });
        let drafts = if is_plain && !draft.has(cx, Features::CONDITION) {
            vec![draft]
        } else {
            self.labeller.flat_heads(cx, draft, part, &mut self.names)?
        };
        for mut draft in drafts {
            if let Some((words, formula)) = misfit(cx, &draft) {
                return Err(Stop::Refused(words, formula));
            }
            map_bodies(cx, &mut draft, |cx, formula, _| self.normaliser.normal_form(cx, formula))?;
            let around = self.surroundings(cx, &draft, &global)?;
            if let Some(variable) =
                self.first_unbound(cx, Goal { items: draft.body, head: draft.head, around })?
            {
                return Ok(Some(self.names.as_written(variable)));
            }
        }
        Ok(None)
    }

    /// What the head does with the variables of the body.
    fn surroundings(
        &mut self,
        cx: &mut Context,
        draft: &Draft,
        global: &SmallSet<TermId>,
    ) -> Outcome<Surroundings> {
        let mut around =
            Surroundings::new().with(Status::Wanted, outer_variables(cx, &draft.head)?.iter());
        if draft.has(cx, Features::CONDITION) {
            let mut global = global.clone();
            global.extend(outer_variables(cx, &draft.body)?.iter());
            let in_head = free_in_all(cx, draft.head.iter().copied())?;
            around = around
                .with(Status::Wanted, in_head.iter().filter(|&it| global.contains(it)))
                .with(Status::Visible, global.iter());
        }
        // These two range over the atoms that there are, and so bind their variables.
        if let Some(Expr::Directive(Directive::Heuristic | Directive::Project, &[atom, ..])) =
            draft.head.first().map(|&it| cx.get(it))
        {
            let atom = cx.expr(Expr::Pattern(atom))?;
            let matched = self.safety.bindings(cx, &[atom], &Surroundings::new())?;
            around = around.with(
                Status::Bound,
                free(cx, atom)?.into_iter().filter(|&it| matched.is_bound(it)),
            );
        }
        Ok(around)
    }

    fn first_unbound(&mut self, cx: &mut Context, goal: Goal) -> Outcome<Option<TermId>> {
        let mut pending = vec![goal];
        while let Some(Goal { items, head, around }) = pending.pop() {
            let mut items: Items = conjuncts(cx, &items).collect();
            let bindings = self.safety.likely_bindings(cx, &items, &around)?;
            let stuck: Vec<_> = bindings
                .stuck()
                .iter()
                .copied()
                .filter(|&at| is_branching(cx, items[at]))
                .collect();
            let mut inside = Vec::new();
            if stuck.is_empty() && bindings.unbound().is_none() {
                let comparisons: Items =
                    items.iter().copied().filter(|&it| is_comparison(cx, it)).collect();
                let conditions = bindings.stuck().iter().map(|&at| (items[at], false));
                for (item, is_head) in conditions.chain(head.iter().map(|&it| (it, true))) {
                    self.add_conditions(cx, item, is_head, &bindings, &comparisons, &mut inside)?;
                }
                if inside.is_empty() {
                    continue;
                }
            }
            let needy = bindings
                .stuck()
                .iter()
                .map(|&at| items[at])
                .chain(inside.iter().map(|goal| goal.items[0]));
            let next = match stuck.first() {
                Some(&first) => Some(first),
                None => giver_of_bounds(cx, &items, needy.collect())?,
            };
            let Some(next) = next else {
                match bindings.unbound() {
                    Some(variable) => return Ok(Some(variable)),
                    None => pending.extend(inside.into_iter().rev()),
                }
                continue;
            };
            if let Some(variable) = self.in_worst_branch(cx, &items, &around, bindings.unbound())? {
                return Ok(Some(variable));
            }
            if let Expr::Exists(..) = cx.get(items[next]) {
                let (mut taken, mut around) =
                    (free_in_all(cx, items.iter().chain(&head).copied())?, around);
                for at in stuck
                    .into_iter()
                    .chain([next])
                    .filter(|&at| matches!(cx.get(items[at]), Expr::Exists(..)))
                    .collect::<SmallSet<_>>()
                    .iter()
                {
                    let known = taken.entries().len();
                    items[at] =
                        opened(cx, items[at], &mut taken, |cx, stem, _| self.names.like(cx, stem))?;
                    around = around.with(Status::Visible, taken.iter().skip(known));
                }
                pending.push(Goal { items, head, around });
                continue;
            }
            let branches = distributed(cx, &items, next);
            self.copies.add(cx, branches.len(), items.len())?;
            pending.extend(branches.into_iter().rev().map(|items| Goal {
                items,
                head: head.clone(),
                around: around.clone(),
            }));
        }
        Ok(None)
    }

    /// Adds the conditions of `item` that are not safe at first sight.
    fn add_conditions(
        &mut self,
        cx: &mut Context,
        item: ExprId,
        is_head: bool,
        bindings: &Bindings,
        comparisons: &[ExprId],
        goals: &mut Vec<Goal>,
    ) -> Outcome {
        for (condition, wanted) in Safety::conditions(cx, item, is_head)? {
            let status =
                |variable| if bindings.is_bound(variable) { Status::Bound } else { Status::Wanted };
            let mut around = wanted
                .into_iter()
                .fold(bindings.around(cx, condition)?, |around, it| around.with(status(it), [it]));
            if self.safety.is_safe(cx, condition, &around)? {
                continue;
            }
            // clingo hands the bounds of global variables on to conditions.
            let mut items: Items = smallvec![condition];
            for &comparison in comparisons {
                around = around.with(Status::Bound, free(cx, comparison)?);
                items.push(comparison);
            }
            goals.push(Goal { items, head: Items::new(), around });
        }
        Ok(())
    }

    /// An unsafe variable of the branch that takes, of each `∨`, the first disjunct that does not bind `variable`.
    fn in_worst_branch(
        &mut self,
        cx: &mut Context,
        items: &[ExprId],
        around: &Surroundings,
        variable: Option<TermId>,
    ) -> Outcome<Option<TermId>> {
        let (mut pending, mut leaves, mut seen): (Items, Items, _) =
            (items.iter().rev().copied().collect(), Items::new(), SmallSet::default());
        let (mut taken, mut around) = (free_in_all(cx, items.iter().copied())?, around.clone());
        let wanted = Surroundings::new().with(Status::Wanted, variable);
        while let Some(formula) = pending.pop() {
            match cx.get(formula) {
                _ if !seen.insert(formula) => {}
                Expr::And(operands) => pending.extend(operands.iter().rev().copied()),
                Expr::Exists(..) => {
                    let known = taken.entries().len();
                    pending.push(opened(cx, formula, &mut taken, |cx, stem, _| {
                        self.names.like(cx, stem)
                    })?);
                    around = around
                        .with(Status::Visible, taken.entries()[known..].iter().map(|it| it.0));
                }
                Expr::Or(_) => {
                    // The worst one needs the variable, and would not bind it even with help.
                    let mut worst = (u8::MAX, cx.bottom());
                    for disjunct in disjuncts(cx, &[formula]) {
                        let own: Variables = free(cx, disjunct)?;
                        let helped = wanted.clone().with(
                            Status::Bound,
                            own.iter().copied().filter(|&it| Some(it) != variable),
                        );
                        let rank = u8::from(self.safety.is_safe(cx, disjunct, &helped)?) * 2
                            + u8::from(self.safety.is_safe(cx, disjunct, &wanted)?) * 2;
                        let lacks = u8::from(!variable.is_some_and(|it| own.contains(&it)));
                        worst =
                            if rank + lacks < worst.0 { (rank + lacks, disjunct) } else { worst };
                    }
                    pending.push(worst.1);
                }
                _ => leaves.push(formula),
            }
        }
        Ok(self.safety.likely_bindings(cx, &leaves, &around)?.unbound())
    }
}

/// A `_` in a literal of a head, which nothing can bind.
fn anonymous_in_head(cx: &Context, head: &[ExprId]) -> Option<TermId> {
    let mut pending: Items =
        head.iter().copied().filter(|&it| cx.features(it).has_any(Features::ANONYMOUS)).collect();
    let mut seen = SmallSet::default();
    while let Some(formula) = pending.pop() {
        let view = cx.get(if cx.is_literal(formula) { cx.peel(formula).1 } else { formula });
        let is_matched = usize::from(matches!(
            view,
            Expr::Directive(Directive::Heuristic | Directive::Project, _)
        ));
        if let Some(found) =
            cx.variables_in(view.terms().skip(is_matched)).find(|&it| cx.get(it) == Term::Anonymous)
        {
            return Some(found);
        }
        match view {
            _ if !seen.insert(formula) => {}
            Expr::Implies(_, derived) | Expr::Conditional(derived, _) => pending.push(derived),
            Expr::And(_) | Expr::Or(_) | Expr::Iff(..) | Expr::Forall(..) => {
                pending.extend(view.operands())
            }
            _ => {}
        }
    }
    None
}

/// The position of a `∨` or an `∃` whose comparisons may give the bounds that one of `needy` lacks.
fn giver_of_bounds(cx: &mut Context, items: &[ExprId], mut needy: Items) -> Outcome<Option<usize>> {
    if !items.iter().any(|&item| is_branching(cx, item)) {
        return Ok(None);
    }
    needy.retain(|formula| {
        cx.subexpressions([*formula]).into_iter().any(|it| is_comparison(cx, it))
    });
    let variables = free_in_all(cx, needy)?;
    for (position, &item) in items.iter().enumerate().filter(|_| !variables.entries().is_empty()) {
        if is_branching(cx, item)
            && free(cx, item)?.iter().any(|&it| variables.contains(it))
            && has_comparison(cx, item)
        {
            return Ok(Some(position));
        }
    }
    Ok(None)
}
