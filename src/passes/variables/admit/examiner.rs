//! Whether each rule of the distributed form is safe.
//!
//! Most rules are safe with each `∨` taken as a whole. In the others, the branch that binds the least is tried
//! first, so that an unsafe rule is mostly found at once. Only then is a `∨` distributed, as [`Safety::examine`] says.

use super::faults::misfit;
use crate::analysis::{Examination, Safety, Status, Surroundings, conjuncts, disjuncts};
use crate::passes::variables::formulas::{
    Names, distributed, free, free_in_all, opened, outer_variables,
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
            let Examination { bindings, to_open, conditions, .. } =
                self.safety.examine(cx, &items, &head, &around)?;
            let Some(&next) = to_open.first() else {
                if let Some(variable) = bindings.unbound() {
                    return Ok(Some(variable));
                }
                pending.extend(conditions.into_iter().rev().map(|(items, around)| Goal {
                    items: items.into(),
                    head: Items::new(),
                    around,
                }));
                continue;
            };
            if let Some(variable) = self.in_worst_branch(cx, &items, &around, bindings.unbound())? {
                return Ok(Some(variable));
            }
            if let Expr::Exists(..) = cx.get(items[next]) {
                let (mut taken, mut around) =
                    (free_in_all(cx, items.iter().chain(&head).copied())?, around);
                for at in to_open {
                    items[at] = self.opened(cx, items[at], &mut taken, &mut around)?;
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

    /// `formula` without its quantifier if it is an `∃`, whose variables are then in scope.
    fn opened(
        &mut self,
        cx: &mut Context,
        formula: ExprId,
        taken: &mut SmallSet<TermId>,
        around: &mut Surroundings,
    ) -> Outcome<ExprId> {
        let known = taken.entries().len();
        let inner = opened(cx, formula, taken, |cx, stem, _| self.names.like(cx, stem))?;
        *around = std::mem::take(around).with(Status::Visible, taken.iter().skip(known));
        Ok(inner)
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
                    pending.push(self.opened(cx, formula, &mut taken, &mut around)?)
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
