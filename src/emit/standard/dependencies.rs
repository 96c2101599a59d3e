//! Recursion through aggregates and conditional literals, which the standard rules out.

use hashbrown::HashMap;

use crate::graph::strongly_connected;
use crate::ir::{Context, Expr, ExprId, Program, RuleId};

/// A predicate's name, arity and sign, as text.
type Predicate = String;

/// For each predicate, the number of its component in the graph of positive dependencies.
pub(super) struct Dependencies(HashMap<Predicate, usize>);

impl Dependencies {
    pub(super) fn of(cx: &Context, program: &Program) -> Self {
        let (mut nodes, mut successors) = (HashMap::new(), Vec::<Vec<usize>>::new());
        for rule in program.iter().map(|rule| cx.get(rule)) {
            if program.is_ground() || (rule.is_ground() && rule.body().is_empty()) {
                continue;
            }
            let this_rule = successors.len();
            successors.push(Vec::new());
            let sides =
                [(true, derived(cx, rule.head())), (false, premises(cx, rule.head(), rule.body()))];
            for (is_head, predicates) in sides {
                for predicate in predicates {
                    let node = *nodes.entry(predicate).or_insert(successors.len());
                    successors.resize(successors.len().max(node + 1), Vec::new());
                    let (from, to) = if is_head { (node, this_rule) } else { (this_rule, node) };
                    successors[from].push(to);
                }
            }
        }
        let mut component_of = vec![0; successors.len()];
        for (number, component) in strongly_connected(&successors).into_iter().enumerate() {
            component.into_iter().for_each(|node| component_of[node] = number);
        }
        Self(nodes.into_iter().map(|(predicate, node)| (predicate, component_of[node])).collect())
    }

    pub(super) fn lack(&self, cx: &Context, rule: RuleId) -> Option<&'static str> {
        let rule = cx.get(rule);
        rule.body().iter().find_map(|&item| {
            let (inner, lack) = match cx.get(item) {
                Expr::Aggregate { .. } => (item, "recursion through an aggregate"),
                Expr::Conditional(literal, _) => {
                    (literal, "recursion through `forall` or a conditional literal")
                }
                _ => return None,
            };
            let heads: Vec<_> =
                derived(cx, rule.head()).iter().filter_map(|head| self.0.get(head)).collect();
            positive(cx, vec![inner])
                .iter()
                .filter_map(|each| self.0.get(each))
                .any(|each| heads.contains(&each))
                .then_some(lack)
        })
    }
}

/// The elements of the choices in `head`, and its other items as elements with no condition.
fn elements<'a>(
    cx: &'a Context,
    head: &'a [ExprId],
) -> impl Iterator<Item = (ExprId, &'a [ExprId])> {
    let items = head.iter().flat_map(|item| match cx.get(*item) {
        Expr::Aggregate { elements, .. } => elements,
        _ => std::slice::from_ref(item),
    });
    items.map(|&item| match cx.get(item) {
        Expr::Element { literal: Some(literal), condition, .. } => (literal, condition),
        _ => (item, &[][..]),
    })
}

fn derived(cx: &Context, head: &[ExprId]) -> Vec<Predicate> {
    positive(cx, elements(cx, head).map(|(literal, _)| literal).collect())
}

fn premises(cx: &Context, head: &[ExprId], body: &[ExprId]) -> Vec<Predicate> {
    positive(
        cx,
        elements(cx, head).flat_map(|(_, condition)| condition).chain(body).copied().collect(),
    )
}

/// The predicates in `pending` that stand neither under `not` nor in the condition of a conditional literal.
fn positive(cx: &Context, mut pending: Vec<ExprId>) -> Vec<Predicate> {
    let mut predicates = Vec::new();
    while let Some(expr) = pending.pop() {
        match cx.get(expr) {
            Expr::Not(_) => {}
            Expr::Conditional(literal, _) => pending.push(literal),
            Expr::Atom(atom) => predicates.push(match cx.get(atom).as_symbol() {
                Some(symbol) => symbol.signature().to_string(),
                None => cx.get(atom).to_string(),
            }),
            Expr::Pattern(term) => {
                predicates.extend(cx.signature_of(term).map(|signature| signature.to_string()))
            }
            view => pending.extend(view.operands()),
        }
    }
    predicates
}
