//! What to say of a variable that nothing binds, in terms of the rule as it was written.

use crate::analysis::{Safety, Status, Surroundings, global_variables};
use crate::{Context, Expr, ExprId, IdMap, IrError, Refusal, RuleId, TermId};

/// What one formula does with the variable.
#[derive(Clone, Copy, Default)]
pub(super) struct Use {
    pub(super) is_mentioned: bool,
    pub(super) is_sometimes_bound: bool,
    is_always_bound: bool,
}

pub(super) struct Unsafety {
    pub(super) rule: RuleId,
    pub(super) variable: TermId,
    /// Operands first.
    pub(super) exprs: Vec<ExprId>,
    pub(super) uses: IdMap<ExprId, Use>,
}

impl Unsafety {
    pub(super) fn of(
        cx: &mut Context,
        safety: &mut Safety,
        rule: RuleId,
        variable: TermId,
    ) -> Result<Self, IrError> {
        let (exprs, mut uses) =
            (cx.subexpressions(cx.get(rule).exprs()), IdMap::<ExprId, Use>::new());
        for &expr in &exprs {
            let mut is_bound = false;
            if cx.is_literal(expr) || matches!(cx.get(expr), Expr::Aggregate { .. }) {
                let others =
                    cx.free_variables(expr)?.iter().copied().filter(|&other| other != variable);
                let around = Surroundings::new().with(Status::Bound, others);
                is_bound = safety.bindings(cx, &[expr], &around)?.is_bound(variable);
            }
            let view = cx.get(expr);
            let operands = || view.operands().map(|operand| uses[operand]);
            let is_mentioned = cx.variables_in(view.terms()).any(|own| own == variable)
                || operands().any(|operand| operand.is_mentioned);
            let (is_sometimes_bound, is_always_bound) = match view {
                Expr::And(_) | Expr::Exists(..) => (
                    operands().any(|it| it.is_sometimes_bound),
                    operands().any(|it| it.is_always_bound),
                ),
                Expr::Or(_) => (
                    operands().any(|it| it.is_sometimes_bound),
                    operands().all(|it| it.is_always_bound),
                ),
                _ => (is_bound, is_bound),
            };
            uses.insert(expr, Use { is_mentioned, is_sometimes_bound, is_always_bound });
        }
        Ok(Self { rule, variable, exprs, uses })
    }

    pub(super) fn refusal(&self, cx: &mut Context) -> Result<Refusal, IrError> {
        let disjunct = self.failing_disjunct(cx);
        let is_local_there = match disjunct.filter(|&it| self.uses[it].is_mentioned) {
            Some(disjunct) => !global_variables(cx, &[disjunct])?.contains(&self.variable),
            None => false,
        };
        let name = cx.get(self.variable).as_variable().unwrap_or("_");
        let is_universal = |&expr: &ExprId| matches!(cx.get(expr), Expr::Forall(bound, _) if bound.contains(&self.variable));
        let help = match disjunct {
            Some(_) if is_local_there => format!(
                "`{name}` stands outside braces elsewhere in the rule, so it is global; rename it in this disjunct"
            ),
            Some(_) => format!("bind `{name}` in every disjunct, or outside the disjunction"),
            None if self.exprs.iter().any(is_universal) => format!(
                "a `forall` ranges over what its premise binds: `forall {name} (domain({name}) -> …)`"
            ),
            None if name == "_" => {
                "`_` can stand only where an atom of a body is matched".to_owned()
            }
            None if self.is_meant_as_constant(cx, name) => format!(
                "a name that starts with a capital is a variable; for a constant write `{}` or `\"{name}\"`",
                name.to_ascii_lowercase()
            ),
            None => format!("bind `{name}` by a positive atom of the body, or by an equation"),
        };
        let mut refusal = Refusal::new(self.rule, format!("the variable `{name}` is unsafe"), help);
        (refusal.variable, refusal.formula) = (Some(self.variable), disjunct);
        Ok(refusal)
    }

    /// A fact has no use for a variable. In a rule, a whole word that comes only once is likely the name of a thing.
    fn is_meant_as_constant(&self, cx: &Context, name: &str) -> bool {
        let rule = cx.get(self.rule);
        let is_fact = rule.body().is_empty() && rule.exprs().all(|it| cx.is_literal(it));
        let terms = self.exprs.iter().flat_map(|&expr| cx.get(expr).terms());
        let comes_once = cx.variables_in(terms).filter(|&it| it == self.variable).count() == 1;
        is_fact || (comes_once && name.bytes().filter(u8::is_ascii_alphabetic).count() > 2)
    }

    /// The innermost disjunct that does not bind the variable, where another does or it is needed.
    fn failing_disjunct(&self, cx: &Context) -> Option<ExprId> {
        let in_head = cx.subexpressions(cx.get(self.rule).head().iter().copied());
        let negated: Vec<_> = self
            .exprs
            .iter()
            .copied()
            .filter(|&expr| matches!(cx.get(expr), Expr::Not(_)))
            .collect();
        let mut is_excluded = IdMap::new();
        in_head
            .into_iter()
            .chain(cx.subexpressions(negated))
            .for_each(|expr| _ = is_excluded.insert(expr, ()));
        let disjunctions = || {
            let candidates = self
                .exprs
                .iter()
                .filter(|&&expr| !is_excluded.contains(expr) && self.uses[expr].is_mentioned);
            candidates.filter_map(|&expr| {
                if let Expr::Or(disjuncts) = cx.get(expr) {
                    Some((self.uses[expr], disjuncts))
                } else {
                    None
                }
            })
        };
        let failing = |disjuncts: &[ExprId], must_mention: bool| {
            disjuncts.iter().copied().find(|&it| {
                !self.uses[it].is_always_bound && (self.uses[it].is_mentioned || !must_mention)
            })
        };
        let mut mixed = disjunctions().filter(|(whole, _)| whole.is_sometimes_bound);
        (mixed.find_map(|(_, disjuncts)| failing(disjuncts, true).or(failing(disjuncts, false))))
            .or_else(|| disjunctions().find_map(|(_, disjuncts)| failing(disjuncts, true)))
    }
}
