//! Recursion through aggregates and conditional literals, which the standard rules out.

use crate::analysis::{Dependencies, Monotonicity};
use crate::ir::{Context, Expr, ExprId, Program, RuleId};

/// The dependencies of `program` once it is lowered, which puts the condition of a conditional literal under `not`.
pub(super) fn dependencies(cx: &mut Context, program: &Program) -> Dependencies {
    let mut without_conditions = Program::new(cx);
    for rule in program.iter().filter(|_| !program.is_ground()) {
        let head = cx.get(rule).head().to_vec();
        let body: Vec<_> = cx.get(rule).body().iter().map(|&item| dependency(cx, item)).collect();
        without_conditions.insert(cx.rule(&head, &body));
    }
    Dependencies::of(cx, &without_conditions)
}

/// What the standard lacks, if a positive cycle runs through an aggregate or a conditional literal of `rule`.
pub(super) fn lack(cx: &Context, graph: &Dependencies, rule: RuleId) -> Option<&'static str> {
    cx.get(rule).body().iter().find_map(|&item| {
        let (literals, lack): (Vec<_>, _) = match cx.get(item) {
            _ if is_negation(cx, item) => return None,
            Expr::Aggregate { elements, .. } => (
                elements.iter().flat_map(|&element| cx.get(element).operands()).collect(),
                "recursion through an aggregate",
            ),
            Expr::Conditional(literal, _) => {
                (vec![literal], "recursion through `forall` or a conditional literal")
            }
            _ => return None,
        };
        let heads = Dependencies::derived_by(cx, cx.get(rule));
        let atoms =
            literals.into_iter().filter(|&it| cx.peel(it).0 == 0).flat_map(|it| cx.atoms_of(it));
        let mut cycles = atoms.filter_map(|atom| graph.cycle(atom.predicate));
        cycles
            .any(|cycle| heads.iter().any(|&head| graph.cycle(head) == Some(cycle)))
            .then_some(lack)
    })
}

/// What a rule depends on through `item`, once it is lowered.
fn dependency(cx: &Context, item: ExprId) -> ExprId {
    match cx.get(item) {
        Expr::Conditional(literal, _) => literal,
        _ if is_negation(cx, item) => cx.negate(item),
        _ => item,
    }
}

fn is_negation(cx: &Context, item: ExprId) -> bool {
    Monotonicity::of(cx, item) == Monotonicity::Antimonotone
}
