//! What the author of a refused rule may have meant. A rule is suggested only if it is admitted.

use smallvec::smallvec;

use super::faults::{Fault, NESTED_PREMISE, SEVERAL_VALUES, UNNAMED_WITNESS};
use super::unsafety::Unsafety;
use super::{Judge, Objection};
use crate::analysis::{conjuncts, disjuncts};
use crate::passes::variables::Items;
use crate::passes::variables::formulas::Names;
use crate::passes::variables::nested::{Draft, Outcome, Stop};
use crate::{
    Context, Expr, ExprId, IrError, Memo, Operator, Refusal, Relation, RuleId, Term, TermId,
};

/// A suggestion mends at most this many faults of one rule.
const MOST_MENDED: usize = 16;

/// A rule with one fault less, and what to say of that.
type Mended = Option<(RuleId, Option<String>)>;

impl Judge {
    /// Gives `refusal` a rule to write instead, if mending one fault after another leads to one.
    pub(super) fn suggest(
        &mut self,
        cx: &mut Context,
        mut objection: Objection,
        part: Option<TermId>,
        refusal: &mut Refusal,
    ) -> Outcome {
        let (mut rule, mut first_help) = (refusal.rule, None);
        for _ in 0..MOST_MENDED {
            let mended = match &objection {
                Objection::Fault(fault) => {
                    self.without_fault(cx, rule, fault)?.map(|rule| (rule, None))
                }
                Objection::Unsafe(unsafety) => unsafety.mended(cx)?,
            };
            let Some((better, help)) = mended else { break };
            (rule, first_help) = (better, first_help.or(Some(help)));
            match self.objection(cx, rule, part) {
                Ok(Some(next)) => objection = next,
                Ok(None) => {
                    refusal.instead = Some(rule);
                    if let Some(help) = first_help.flatten() {
                        (refusal.help, refusal.formula) = (help, None);
                    }
                    break;
                }
                Err(Stop::Ir(error)) => return Err(error.into()),
                Err(_) => break,
            }
        }
        Ok(())
    }

    fn without_fault(
        &self,
        cx: &mut Context,
        rule: RuleId,
        &Fault { words, formula, item }: &Fault,
    ) -> Result<Option<RuleId>, IrError> {
        let draft = Draft::of(cx.get(rule));
        let better = match words {
            SEVERAL_VALUES => {
                let (mut names, mut disjuncts) = (Names::beside(draft.items()), Items::new());
                for named in self.examiner.normaliser.values.named(cx, formula, &mut names)? {
                    let witness = cx.and(named.equations.into_iter().chain([named.literal]));
                    disjuncts.push(cx.expr(Expr::Exists(&named.variables, witness))?);
                }
                cx.or(disjuncts)
            }
            UNNAMED_WITNESS | NESTED_PREMISE => cx.negate_times(2, formula),
            _ => return Ok(None),
        };
        let replace = |cx: &mut Context, expr, operands: &[ExprId]| match (cx.get(expr), operands) {
            _ if expr == formula => better,
            // The reader marks `not (p(1..2))` so.
            (Expr::And(_), &[only, top]) if top == cx.top() => only,
            // An `exists` that is a premise is fine, and must go on deriving its conclusion.
            (Expr::Implies(premise, _), &[_, conclusion]) if words == UNNAMED_WITNESS => {
                cx.implies(premise, conclusion)
            }
            (Expr::Iff(left, right), &[new_left, new_right])
                if words == UNNAMED_WITNESS && [left, right] != operands =>
            {
                let both = [cx.implies(right, new_left), cx.implies(left, new_right)];
                cx.and(both)
            }
            _ => cx.with_operands(expr, operands),
        };
        let mut items: Items = draft.items().collect();
        items[item] = Memo::new().fold(cx, items[item], replace)?;
        Ok(Some(cx.rule(&items[..draft.head.len()], &items[draft.head.len()..])))
    }
}

impl Unsafety {
    fn mended(&self, cx: &mut Context) -> Result<Mended, IrError> {
        let Some(name) = cx.get(self.variable).as_variable().map(str::to_owned) else {
            return Ok(None);
        };
        if let Some(rule) = self.replaced(cx, Self::as_interval)? {
            return Ok(Some((
                rule,
                Some(format!("bounds bind `{name}` only if they are numerals; write an interval")),
            )));
        }
        if let Some(rule) = self.replaced(cx, Self::as_implication)? {
            return Ok(Some((rule, Some("a `forall` ranges over what its premise binds; write `A -> B` for `not A or B`".to_owned()))));
        }
        let help = |word| {
            format!(
                "a variable is global unless a quantifier binds it; for a local one write `{word} {name}`"
            )
        };
        Ok(self.quantified(cx)?.map(|(rule, word)| (rule, Some(help(word)))))
    }

    /// The rule with the first formula that has a `better` one replaced by it. The body counts as a `∧`.
    fn replaced(
        &self,
        cx: &mut Context,
        better: fn(&Self, &mut Context, ExprId) -> Result<Option<ExprId>, IrError>,
    ) -> Result<Option<RuleId>, IrError> {
        let mut draft = Draft::of(cx.get(self.rule));
        for &formula in self.exprs.iter().filter(|&&formula| self.uses[formula].is_mentioned) {
            let Some(better) = better(self, cx, formula)? else { continue };
            for item in draft.head.iter_mut().chain(&mut draft.body) {
                *item = Memo::new().fold(cx, *item, |cx, expr, operands| {
                    if expr == formula { better } else { cx.with_operands(expr, operands) }
                })?;
            }
            return Ok(Some(draft.build(cx)));
        }
        let body = cx.and(draft.body.iter().copied());
        let Some(body) = better(self, cx, body)? else { return Ok(None) };
        draft.body = conjuncts(cx, &[body]).collect();
        Ok(Some(draft.build(cx)))
    }

    /// `0 <= S < T`, or a `∧` with those two links, as `S = 0..T-1`.
    fn as_interval(&self, cx: &mut Context, formula: ExprId) -> Result<Option<ExprId>, IrError> {
        let operands: Items = if let Expr::And(operands) = cx.get(formula) {
            operands.into()
        } else {
            smallvec![formula]
        };
        let (mut ends, mut rest) = ([None; 2], Items::new());
        for operand in operands {
            let Expr::Comparison(mut left, links) = cx.get(operand) else {
                rest.push(operand);
                continue;
            };
            let links = links.to_vec();
            for (relation, right) in links {
                let is_rising = matches!(relation, Relation::Less | Relation::LessEqual);
                let (other, is_upper) =
                    if left == self.variable { (right, is_rising) } else { (left, !is_rising) };
                let is_bound = [left, right].contains(&self.variable)
                    && !matches!(relation, Relation::Equal | Relation::NotEqual);
                if is_bound
                    && ends[usize::from(is_upper)].is_none()
                    && !cx.variables_in([other]).any(|it| it == self.variable)
                {
                    ends[usize::from(is_upper)] =
                        Some((other, matches!(relation, Relation::Less | Relation::Greater)));
                } else {
                    rest.push(cx.expr(Expr::Comparison(left, &[(relation, right)]))?);
                }
                left = right;
            }
        }
        let [Some(lower), Some(upper)] = ends else { return Ok(None) };
        let mut inside = |(term, is_strict): (TermId, bool), step: i32| match cx.get(term) {
            _ if !is_strict => Ok(term),
            Term::Number(number) => cx.term(Term::Number(number.saturating_add(step))),
            _ => {
                let operands = [term, cx.term(Term::Number(1))?];
                cx.term(Term::Operation(
                    if step > 0 { Operator::Add } else { Operator::Subtract },
                    &operands,
                ))
            }
        };
        let ends = [inside(lower, 1)?, inside(upper, -1)?];
        let interval = cx.term(Term::Operation(Operator::Interval, &ends))?;
        rest.insert(0, cx.expr(Expr::Comparison(self.variable, &[(Relation::Equal, interval)]))?);
        Ok(Some(cx.and(rest)))
    }

    /// `forall Y (not A or B)` as `forall Y (A -> B)`.
    fn as_implication(&self, cx: &mut Context, formula: ExprId) -> Result<Option<ExprId>, IrError> {
        let Expr::Forall(variables, inner) = cx.get(formula) else { return Ok(None) };
        let is_premise = |&it: &ExprId| matches!(cx.get(it), Expr::Not(operand) if self.uses[operand].is_sometimes_bound);
        let (negated, rest): (Items, Items) = disjuncts(cx, &[inner]).partition(is_premise);
        if negated.is_empty() || !variables.contains(&self.variable) {
            return Ok(None);
        }
        let premises: Items = negated.iter().flat_map(|&it| cx.get(it).operands()).collect();
        let (premise, conclusion) = (cx.and(premises), cx.or(rest));
        let implication = cx.implies(premise, conclusion);
        Ok(Some(cx.with_operands(formula, &[implication])))
    }

    /// The rule with a quantifier for the variable, and the word for that quantifier. All its occurrences must be under
    /// one `¬`, in one implication, or on one side of an arrow that binds it.
    fn quantified(&self, cx: &mut Context) -> Result<Option<(RuleId, &'static str)>, IrError> {
        let mut items: Vec<_> = cx.get(self.rule).exprs().collect();
        let only_mention = |exprs: &[ExprId]| {
            let mut mentions = (0..exprs.len()).filter(|&at| self.uses[exprs[at]].is_mentioned);
            mentions.next().filter(|_| mentions.next().is_none())
        };
        let Some(top) = only_mention(&items) else { return Ok(None) };
        let (mut path, mut expr, mut target) = (Vec::new(), items[top], None);
        loop {
            let operands: Vec<_> = cx.get(expr).operands().collect();
            let next = only_mention(&operands);
            match (cx.get(expr), next) {
                (Expr::Exists(bound, _) | Expr::Forall(bound, _), _)
                    if bound.contains(&self.variable) =>
                {
                    return Ok(None);
                }
                (Expr::Not(inner), _) if cx.peel(inner).0 == 0 => {
                    target = Some((path.len() + 1, "exists"))
                }
                (Expr::Implies(..), Some(side @ 1)) | (Expr::Iff(..), Some(side))
                    if self.uses[operands[side]].is_sometimes_bound =>
                {
                    target = Some((path.len() + 1, "exists"));
                }
                (Expr::Implies(premise, _), _) if self.uses[premise].is_sometimes_bound => {
                    target = Some((path.len(), "forall"))
                }
                _ => {}
            }
            path.push((expr, operands, next.unwrap_or(0)));
            let Some(next) = next else { break };
            expr = path[path.len() - 1].1[next];
        }
        let Some((depth, word)) = target.filter(|&(depth, _)| depth < path.len()) else {
            return Ok(None);
        };
        let (mut variables, formula) = match (cx.get(path[depth].0), word) {
            (Expr::Exists(bound, inner), "exists") => (bound.to_vec(), inner),
            _ => (Vec::new(), path[depth].0),
        };
        variables.push(self.variable);
        items[top] = cx.expr(if word == "exists" { Expr::Exists } else { Expr::Forall }(
            &variables, formula,
        ))?;
        for (outer, mut operands, position) in path.drain(..depth).rev() {
            operands[position] = items[top];
            items[top] = cx.with_operands(outer, &operands);
        }
        let (head, body) = items.split_at(cx.get(self.rule).head().len());
        Ok(Some((cx.rule(head, body), word)))
    }
}
