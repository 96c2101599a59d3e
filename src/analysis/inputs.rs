//! The predicates that an instance gives facts for.

use hashbrown::HashSet;
use indexmap::IndexMap;

use super::Dependencies;
use crate::{Context, Expr, ExprId, IdMap, Predicate, Program, Relation, RuleId};

/// The rules that may derive each predicate.
pub(crate) type Derivers = IndexMap<Predicate, Vec<RuleId>>;

/// Among more predicates than this, it does not look for those that start the others.
const MOST_TRIED: usize = 32;

/// The inputs of `program`, in the order of their first occurrence: the predicates that have no atom without a fact of
/// their own. No label is one.
///
/// That is each predicate without a rule, and one like `edge/2` with only `edge(Y,X) :- edge(X,Y).` A pass that is
/// [equivalent on instances](crate::Guarantees::EQUIVALENT_ON_INSTANCES) must expect facts for these.
///
/// ```
/// use denest::syntax::{Source, read};
///
/// let mut cx = denest::Context::new();
/// let text = "edge(Y,X) :- edge(X,Y). hub(X) :- edge(X,_), big(X).";
/// let program = read(&mut cx, [Source::new("", text)], None)?.program;
/// let inputs = denest::analysis::inputs(&cx, &program);
/// assert!(inputs.iter().map(|&it| cx.signature(it).unwrap().predicate()).eq(["edge", "big"]));
/// # Ok::<(), denest::syntax::ReadError>(())
/// ```
pub fn inputs(cx: &Context, program: &Program) -> Vec<Predicate> {
    let derivers = derivers(cx, program);
    let (unfounded, mut inputs) = (unfounded(cx, program, &derivers), program.predicates(cx));
    inputs.retain(|it| !cx.is_label(*it) && (!derivers.contains_key(it) || unfounded.contains(it)));
    inputs
}

pub(crate) fn derivers(cx: &Context, program: &Program) -> Derivers {
    let mut derivers = Derivers::new();
    for rule in program.iter().map(|rule| cx.get(rule)) {
        if !rule.head().iter().any(|&head| matches!(cx.get(head), Expr::Directive(..))) {
            for predicate in Dependencies::derived_by(cx, rule) {
                derivers.entry(predicate).or_default().push(rule.id());
            }
        }
    }
    derivers
}

/// The predicates of `program` whose rules give them no atom until they have one.
fn unfounded(cx: &Context, program: &Program, derivers: &Derivers) -> HashSet<Predicate> {
    let mut found = HashSet::new();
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
