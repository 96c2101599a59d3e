//! Removing pools.

use crate::{
    Context, Expr, ExprId, Features, IrError, Limit, Memo, Recursion, RuleId, Term, TermId,
};

/// The rules without pools that stand for `rule`.
///
/// A pool in an item of the head or the body gives a rule for each alternative, and one in an element gives
/// an element for each. Deeper down it gives a `∨`, or in a head a `∧`.
///
/// ```
/// use denest::syntax::{Source, read};
///
/// let mut cx = denest::Context::new();
/// let rule = read(&mut cx, [Source::new("", "{ a(1;2) } :- b(f(x;y)).")], None)?.program.rules()[0];
/// let rules = denest::analysis::unpool(&mut cx, rule)?;
/// let lines: Vec<_> = rules.iter().map(|&rule| cx.display(rule).to_string()).collect();
/// assert_eq!(lines, ["{ a(1); a(2) } :- b(f(x)).", "{ a(1); a(2) } :- b(f(y))."]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the result would pass a [`Limit`].
pub fn unpool(cx: &mut Context, rule: RuleId) -> Result<Vec<RuleId>, IrError> {
    let (items, head_len): (Vec<_>, _) =
        (cx.get(rule).exprs().collect(), cx.get(rule).head().len());
    let (mut in_head, mut in_body, mut choices) = (Memo::new(), Memo::new(), Vec::new());
    for (position, item) in items.into_iter().enumerate() {
        choices.push(match position < head_len {
            true => in_head.evaluate(cx, item, &mut Variants { in_body: Some(&mut in_body) })?,
            false => in_body.evaluate(cx, item, &mut Variants { in_body: None })?,
        });
    }
    let rules = product(cx, &choices)?;
    Ok(rules.iter().map(|items| cx.rule(&items[..head_len], &items[head_len..])).collect())
}

/// Maps a formula to those without pools that stand for it.
struct Variants<'a> {
    /// It is there in a head, for the parts that are read as in a body.
    in_body: Option<&'a mut Memo<Vec<ExprId>>>,
}

impl Variants<'_> {
    /// Whether this operand of a formula in a head is a premise, a condition or negated.
    fn is_read_as_body(&self, cx: &Context, expr: ExprId, position: usize) -> bool {
        self.in_body.is_some()
            && match cx.get(expr) {
                Expr::Implies(..) => position == 0,
                Expr::Conditional(..) => position > 0,
                Expr::And(_) | Expr::Or(_) | Expr::Forall(..) => false,
                _ => true,
            }
    }
}

impl Recursion for Variants<'_> {
    type Value = Vec<ExprId>;

    fn base_case(&mut self, cx: &Context, expr: ExprId) -> Option<Vec<ExprId>> {
        (!cx.features(expr).has_any(Features::SEVERAL_VALUES)).then(|| vec![expr])
    }

    fn needs(&mut self, cx: &Context, expr: ExprId, needed: &mut Vec<ExprId>) {
        let operands = cx.get(expr).operands().enumerate();
        needed.extend(operands.filter(|it| !self.is_read_as_body(cx, expr, it.0)).map(|it| it.1));
    }

    fn combine(
        &mut self,
        cx: &mut Context,
        expr: ExprId,
        values: &[Vec<ExprId>],
    ) -> Result<Vec<ExprId>, IrError> {
        if let (Expr::Iff(left, right), Some(in_body)) = (cx.get(expr), &mut self.in_body) {
            let both = [cx.implies(left, right), cx.implies(right, left)];
            let both = cx.and(both);
            return Memo::new().evaluate(cx, both, &mut Variants { in_body: Some(in_body) });
        }
        let (mut own, mut variants, mut joined) = (values.iter().cloned(), Vec::new(), Vec::new());
        for (position, operand) in
            cx.get(expr).operands().collect::<Vec<_>>().into_iter().enumerate()
        {
            let is_body = self.is_read_as_body(cx, expr, position);
            let each = match &mut self.in_body {
                Some(in_body) if is_body => {
                    in_body.evaluate(cx, operand, &mut Variants { in_body: None })?
                }
                _ => own.next().unwrap_or_default(),
            };
            let is_head = self.in_body.is_some() && !is_body;
            joined.push(if is_head { cx.and(each.clone()) } else { cx.or(each.clone()) });
            variants.push(each);
        }
        let operands = match cx.get(expr) {
            Expr::Aggregate { .. } | Expr::TheoryAtom { .. } => vec![variants.concat()],
            Expr::Element { .. } => product(cx, &variants)?,
            // The `¬` of a leaf belongs to each of its variants.
            Expr::Not(_) => product(cx, &variants)?,
            _ => vec![joined],
        };
        let terms = cx.get(expr).terms().collect::<Vec<_>>();
        let terms =
            terms.into_iter().map(|term| alternatives(cx, term)).collect::<Result<Vec<_>, _>>()?;
        let (terms, mut all) = (product(cx, &terms)?, Vec::new());
        for operands in operands {
            let rebuilt = cx.with_operands(expr, &operands);
            for terms in &terms {
                all.push(cx.with_terms(rebuilt, terms)?);
            }
        }
        Ok(all)
    }
}

/// The terms without pools that stand for `root`.
fn alternatives(cx: &mut Context, root: TermId) -> Result<Vec<TermId>, IrError> {
    let lifted = cx.map_term(root, |cx, term| {
        let arguments = cx.get(term).arguments();
        let choices: Vec<_> = arguments.iter().map(|it| cx.alternatives(it).to_vec()).collect();
        let mut all = Vec::new();
        match cx.get(term) {
            _ if choices.iter().all(|each| each.len() == 1) => return Ok::<_, IrError>(term),
            Term::Pool(_) => all = choices.concat(),
            _ => {
                for arguments in product(cx, &choices)? {
                    all.push(cx.with_arguments(term, &arguments)?);
                }
            }
        }
        cx.term(Term::Pool(&all))
    })?;
    Ok(cx.alternatives(&lifted).to_vec())
}

fn product<T: Copy>(cx: &Context, choices: &[Vec<T>]) -> Result<Vec<Vec<T>>, IrError> {
    let count = choices.iter().fold(1_usize, |count, each| count.saturating_mul(each.len()));
    cx.limits().check(Limit::Ids, count.saturating_mul(choices.len()))?;
    let pick = |mut number: usize| {
        let mut next = |each: &Vec<T>| {
            let chosen = each[number % each.len()];
            number /= each.len();
            chosen
        };
        let mut picked: Vec<_> = choices.iter().rev().map(&mut next).collect();
        picked.reverse();
        picked
    };
    Ok((0..count).map(pick).collect())
}
