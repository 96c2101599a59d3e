//! The predicates that have rules and yet need facts, such as `edge/2` with only `edge(Y,X) :- edge(X,Y).`

use hashbrown::HashSet;

use super::interface::Predicates;
use crate::analysis::Dependencies;
use crate::ir::{Context, Expr, ExprId, IdMap, Predicate, Program, Relation, RuleId};
use crate::verify::proof::derivers;

/// Among more predicates than this, it does not look for those that start the others.
const MOST_TRIED: usize = 32;

/// The predicates of `program` whose rules give them no atom until they have one.
pub(super) fn unfounded(cx: &Context, program: &Program) -> Predicates {
    let (derivers, mut found) = (derivers(cx, program), Predicates::new());
    let gets_atom = |predicate: Predicate, empty: &HashSet<Predicate>| {
        derivers[&predicate].iter().any(|&rule| may_derive(cx, rule, predicate, empty))
    };
    let still_empty = |mut empty: Vec<Predicate>| loop {
        let (mut all, count): (HashSet<_>, _) = (empty.iter().copied().collect(), empty.len());
        empty.retain(|&it| !(gets_atom(it, &all) && all.remove(&it)));
        if empty.len() == count {
            return empty;
        }
    };
    // Each component has atoms once those before it have.
    for mut component in Dependencies::of(cx, program).components() {
        component.retain(|it| derivers.contains_key(it));
        let mut empty = still_empty(component);
        while !empty.is_empty() {
            let restarts_itself = |&start: &Predicate| {
                let others = still_empty(empty.iter().copied().filter(|&it| it != start).collect());
                gets_atom(start, &others.into_iter().collect())
            };
            let is_few = empty.len() <= MOST_TRIED;
            let mut starts: Vec<_> =
                empty.iter().copied().filter(|it| is_few && restarts_itself(it)).collect();
            if starts.is_empty() {
                starts = std::mem::take(&mut empty);
            }
            empty.retain(|it| !starts.contains(it));
            found.extend(starts);
            empty = still_empty(empty);
        }
    }
    found
}

/// Whether `rule` may derive an atom of `predicate` while those that are `empty` have none.
fn may_derive(
    cx: &Context,
    rule: RuleId,
    predicate: Predicate,
    empty: &HashSet<Predicate>,
) -> bool {
    let (rule, mut may_hold) = (cx.get(rule), IdMap::<ExprId, bool>::new());
    for expr in cx.subexpressions(rule.exprs()) {
        let view = cx.get(expr);
        let mut operands = view.operands().map(|it| may_hold[it]);
        let holds = match view {
            Expr::Atom(_) | Expr::Pattern(_) => {
                cx.atoms_of(expr).any(|it| !empty.contains(&it.predicate))
            }
            Expr::And(_) | Expr::Exists(..) | Expr::Element { .. } => operands.all(|it| it),
            Expr::Or(_) => operands.any(|it| it),
            Expr::Aggregate { left, right, .. } => {
                let mut bounds = left.map(|it| (it.0.converse(), it.1)).into_iter().chain(right);
                let needs_an_element =
                    bounds.any(|(relation, bound)| match (relation, cx.get(bound).as_number()) {
                        (Relation::Greater, Some(bound)) => bound >= 0,
                        (Relation::GreaterEqual | Relation::Equal, Some(bound)) => bound > 0,
                        _ => false,
                    });
                !needs_an_element || operands.any(|it| it)
            }
            _ => true,
        };
        may_hold.insert(expr, holds);
    }
    let all_hold = |items: &[ExprId]| items.iter().all(|&it| may_hold[it]);
    let mut heads = if all_hold(rule.body()) { rule.head().to_vec() } else { Vec::new() };
    let mut seen = HashSet::new();
    while let Some(head) = heads.pop() {
        match cx.get(head) {
            _ if !seen.insert(head) => {}
            Expr::Atom(_) | Expr::Pattern(_)
                if cx.atoms_of(head).any(|it| it.predicate == predicate) =>
            {
                return true;
            }
            Expr::Not(_) => {}
            Expr::Element { literal: Some(literal), condition, .. }
            | Expr::Conditional(literal, condition) => {
                heads.extend(all_hold(condition).then_some(literal))
            }
            Expr::Implies(premise, conclusion) => {
                heads.extend(may_hold[premise].then_some(conclusion))
            }
            Expr::Iff(left, right) => heads.extend(
                may_hold[left].then_some(right).into_iter().chain(may_hold[right].then_some(left)),
            ),
            view => heads.extend(view.operands()),
        }
    }
    false
}
