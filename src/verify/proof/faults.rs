//! Rules that clingo 5.8 may ground wrongly. A proof would be right of the program, and wrong of what clingo prints.

use crate::analysis::Dependencies;
use crate::ir::{Context, Expr, ExprId, Features, Form, Program, Rule};
use crate::semantics::{inside, outer_variables};

pub(super) fn grounder_fault(cx: &Context, program: &Program) -> Option<&'static str> {
    let graph = Dependencies::of(cx, program);
    let is_recursive =
        |rule| Dependencies::derived_by(cx, rule).into_iter().any(|it| graph.cycle(it).is_some());
    program.iter().map(|rule| cx.get(rule)).find_map(|rule| {
        if has_branching_disjunct(cx, rule) && is_recursive(rule) {
            return Some("a condition, a pool or a chain in a recursive disjunctive head, which clingo may ground wrongly");
        }
        shares_a_local_name(cx, rule).then_some("one name for local variables of a choice and of its body, which clingo takes for one")
    })
}

fn has_branching_disjunct(cx: &Context, rule: Rule<'_>) -> bool {
    rule.head().iter().any(|&item: &ExprId| match cx.get(cx.peel(item).1) {
        Expr::Conditional(..) => true,
        Expr::Comparison(_, [_, _, ..]) => rule.head().len() > 1,
        _ => rule.head().len() > 1 && cx.features(item).has_any(Features::SEVERAL_VALUES),
    })
}

/// clingo moves the condition of a lone element without bounds into the body. In a nested rule, denest renames it first.
fn shares_a_local_name(cx: &Context, rule: Rule<'_>) -> bool {
    let head =
        rule.head().first().map(|&head| cx.get(head)).filter(|_| rule.form() <= Form::HtLiteral);
    let Some(Expr::Aggregate { left: None, elements: &[element], right: None, .. }) = head else {
        return false;
    };
    let (own, global) = (inside(cx, cx.get(element)), outer_variables(cx, rule.exprs()));
    let in_body = cx.subexpressions(rule.body().iter().copied());
    let terms = in_body.into_iter().flat_map(|expr| cx.get(expr).terms());
    cx.variables_in(terms).any(|it| own.contains(&it) && !global.contains(&it))
}
