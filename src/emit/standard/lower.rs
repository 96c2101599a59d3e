//! Saying within the standard what a translation says with clingo's extensions.
//!
//! What cannot be said is left as it is, for the writer to name.

use crate::ir::{Context, Directive, Expr, ExprId, Features, IrError, RuleId, Term, TermId};

/// The rules that stand for `rule`.
pub(super) fn rule(cx: &mut Context, rule: RuleId) -> Result<Vec<RuleId>, IrError> {
    let (mut head, mut items) = (Vec::new(), cx.get(rule).body().to_vec());
    for &item in cx.get(rule).head() {
        match cx.get(item) {
            Expr::True | Expr::Directive(Directive::ShowSignature, _) => return Ok(Vec::new()),
            Expr::False => {}
            Expr::Not(_) | Expr::Comparison(..) => items.push(cx.negate(item)),
            _ => head.push(item),
        }
    }
    let Some(mut body) = conjunction(cx, &items)? else { return Ok(Vec::new()) };
    let (guard, mut rules) = (guard(cx, &body), Vec::new());
    let global = global_variables(cx, &body);
    for item in &mut body {
        let Some(exception) = exception(cx, *item)? else { continue };
        let arguments: Vec<_> =
            variables(cx, &exception)?.into_iter().filter(|each| global.contains(each)).collect();
        let bound = variables(cx, &guard)?;
        if arguments.iter().all(|argument| bound.contains(argument)) {
            let definition =
                [if arguments.is_empty() { &[] } else { &guard[..] }, &exception[..]].concat();
            let formula = cx.and(definition.iter().copied());
            let label = cx.label_over(formula, &arguments, None)?;
            rules.push(cx.rule(&[label], &definition));
            *item = cx.negate(label);
        }
    }
    if head.is_empty() && body.is_empty() {
        // The label of ⊥ is false in every program.
        let never = cx.label(cx.bottom());
        body.push(cx.negate(never));
    }
    rules.push(cx.rule(&head, &body));
    Ok(rules)
}

/// `items` without constants, chains and negated comparisons, unless one of them is false.
fn conjunction(cx: &mut Context, items: &[ExprId]) -> Result<Option<Vec<ExprId>>, IrError> {
    let mut plain = Vec::new();
    for &item in items {
        let (negations, core) = cx.peel(item);
        let links = match (cx.truth_value(item), cx.get(core)) {
            (Some(true), _) => continue,
            (Some(false), _) => return Ok(None),
            (_, Expr::Comparison(first, &[(relation, second)])) if negations == 1 => {
                vec![(first, (relation.negated(), second))]
            }
            (_, Expr::Comparison(first, links)) if negations != 1 => [first]
                .into_iter()
                .chain(links.iter().map(|link| link.1))
                .zip(links.iter().copied())
                .collect(),
            _ => {
                plain.push(item);
                continue;
            }
        };
        for (left, link) in links {
            plain.push(cx.expr(Expr::Comparison(left, &[link]))?);
        }
    }
    Ok(Some(plain))
}

/// For an item outside the standard, the conjunction that has no true instance just when the item holds.
fn exception(cx: &mut Context, item: ExprId) -> Result<Option<Vec<ExprId>>, IrError> {
    let (negations, core) = cx.peel(item);
    let is_projected = cx.features(core).has_any(Features::ANONYMOUS);
    let is_operation = |term| matches!(cx.get(term), Term::Operation(..));
    match (negations, cx.get(core)) {
        // Undefined arithmetic drops the instance of the rule, and a label would keep it.
        (_, Expr::Pattern(atom)) if cx.subterms(atom).any(is_operation) => Ok(None),
        (1, Expr::Pattern(_)) if is_projected => Ok(Some(vec![core])),
        (2, Expr::Pattern(_) | Expr::Atom(_)) if !is_projected => Ok(Some(vec![cx.negate(core)])),
        (0, Expr::Conditional(literal, condition)) => {
            let items: Vec<_> = condition.iter().copied().chain([cx.negate(literal)]).collect();
            // The label stands under `not`, where `not not` makes no difference.
            let classical =
                |&item: &ExprId| if cx.peel(item).0 == 2 { cx.peel(item).1 } else { item };
            let items: Vec<_> = items.iter().map(classical).collect();
            conjunction(cx, &items)
        }
        _ => Ok(None),
    }
}

/// The items that bind variables with no help from an aggregate.
fn guard(cx: &Context, body: &[ExprId]) -> Vec<ExprId> {
    let has_aggregate = body.iter().any(|&item| matches!(cx.get(item), Expr::Aggregate { .. }));
    let binds = |&item: &ExprId| match cx.get(item) {
        Expr::Pattern(_) => true,
        Expr::Comparison(..) => !has_aggregate,
        _ => false,
    };
    body.iter().copied().filter(binds).collect()
}

/// In a safe rule, each global variable is in a literal of the body, or in a bound.
fn global_variables(cx: &Context, body: &[ExprId]) -> Vec<TermId> {
    let terms = body.iter().flat_map(|&item| cx.get(cx.peel(item).1).terms());
    let subterms = terms.flat_map(|term| cx.subterms(term));
    subterms.filter(|&term| cx.get(term).as_variable().is_some()).collect()
}

fn variables(cx: &mut Context, items: &[ExprId]) -> Result<Vec<TermId>, IrError> {
    let all = cx.and(items.iter().copied());
    Ok(cx.free_variables(all)?.to_vec())
}
