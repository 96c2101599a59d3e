//! Which hidden predicates can be replaced by their definitions: the paper's labelling, backwards.
//!
//! Rules `p ← φ` act as `p ↔ φ` if nothing else derives `p`, and if making `p` false where φ is never breaks a rule. That
//! fails only where `p` is tested, in a premise or an aggregate of a body, and recursion runs through it.

use hashbrown::HashSet;
use indexmap::IndexSet;

use super::Setting;
use super::aggregates::parts_of;
use crate::analysis::{Dependencies, Derivers};
use crate::ir::{Context, Expr, ExprId, Predicate, Program, RuleId};

pub(super) fn is_directive(cx: &Context, rule: RuleId) -> bool {
    cx.get(rule).head().iter().any(|&head| matches!(cx.get(head), Expr::Directive(..)))
}

/// Those of `candidates` that are replaced, each after those that its rules use. Where a cycle must be cut, one that is
/// `shared` with the other program stays.
pub(super) fn replaceable(
    cx: &Context,
    program: &Program,
    setting: &Setting,
    derivers: &Derivers,
    candidates: impl Iterator<Item = Predicate>,
    shared: &Derivers,
) -> Vec<Predicate> {
    let (graph, tested) = (Dependencies::of(cx, program), tested(cx, program));
    let is_defined = |predicate: &Predicate| {
        let is_basic = |&rule: &RuleId| matches!(cx.get(rule).head(), &[head] if cx.is_literal(head) && cx.atoms_of(head).all(|it| it.predicate == *predicate));
        // Rules that are added can close a cycle.
        let may_recur = setting.inputs.is_none() || graph.cycle(*predicate).is_some();
        derivers.get(predicate).into_iter().flatten().all(is_basic)
            && !(may_recur && tested.contains(predicate))
    };
    let candidates: HashSet<_> = candidates.filter(is_defined).collect();
    let components = graph.components();
    let in_graph: HashSet<_> = components.iter().flatten().collect();
    let facts = program.predicates(cx).into_iter().filter(|it| !in_graph.contains(it));
    let mut order: Vec<_> = facts.filter(|it| candidates.contains(it)).collect();
    for component in &components {
        let is_open =
            |it: &Predicate| candidates.contains(it) && graph.uses(*it).all(|used| used.0 != *it);
        let mut open: IndexSet<_> = component.iter().copied().filter(is_open).collect();
        while !open.is_empty() {
            let ready =
                open.iter().position(|&it| graph.uses(it).all(|used| !open.contains(&used.0)));
            let stays = || open.iter().position(|it| shared.contains_key(it)).unwrap_or(0);
            let taken = open.shift_remove_index(ready.unwrap_or_else(stays));
            order.extend(taken.filter(|_| ready.is_some()));
        }
    }
    order
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Position {
    Head,
    Body,
    Tested,
}

fn tested(cx: &Context, program: &Program) -> HashSet<Predicate> {
    use Position::{Body, Head, Tested};
    let mut pending: Vec<(ExprId, _)> = Vec::new();
    // A constraint sees only the answer set itself.
    for rule in program.iter().filter(|&it| !cx.get(it).head().is_empty() && !is_directive(cx, it))
    {
        pending.extend(cx.get(rule).head().iter().map(|&item| (item, Head)));
        pending.extend(cx.get(rule).body().iter().map(|&item| (item, Body)));
    }
    let mut found = HashSet::new();
    while let Some((formula, position)) = pending.pop() {
        let (view, premise) = (cx.get(formula), if position == Head { Body } else { Tested });
        let mut add = |operands: &[ExprId], position| {
            pending.extend(operands.iter().map(|&it| (it, position)))
        };
        match view {
            Expr::Not(_) => {}
            Expr::Atom(_) | Expr::Pattern(_) if position == Tested => {
                found.extend(cx.atoms_of(formula).map(|atom| atom.predicate));
            }
            Expr::Implies(condition, conclusion) => {
                add(&[condition], premise);
                add(&[conclusion], position);
            }
            Expr::Conditional(literal, condition) => {
                add(condition, premise);
                add(&[literal], position);
            }
            Expr::Element { .. } if position == Head => add(parts_of(view, true).2, Body),
            Expr::Iff(..) | Expr::Element { .. } => add(&Vec::from_iter(view.operands()), Tested),
            _ => add(&Vec::from_iter(view.operands()), position),
        }
    }
    found
}
