//! Safety by its definition: every plain rule of the distributed form binds all of its variables.
//!
//! It errs on the side of "safe": for arithmetic, bounds, and rules that multiply out to too many.

use super::scopes::{inside, outer_variables, variables_of};
use crate::ir::{Context, Expr, ExprId, Program, Relation, TermId};

const MOST_BRANCHES: usize = 256;

/// A conjunction of leaves.
type Branch = Vec<ExprId>;

/// A variable of `program` that is sure to be unsafe. The rules must be small enough to instantiate.
pub(crate) fn unsafe_variable(cx: &Context, program: &Program) -> Option<TermId> {
    program.iter().filter(|rule| !rule.is_ground()).map(|rule| cx.get(rule)).find_map(|rule| {
        let global = outer_variables(cx, rule.exprs());
        Safety { cx, global }.rule(rule.head(), rule.body())
    })
}

struct Safety<'a> {
    cx: &'a Context,
    global: Vec<TermId>,
}

impl Safety<'_> {
    fn rule(&self, head: &[ExprId], body: &[ExprId]) -> Option<TermId> {
        let cx = self.cx;
        let moved = head
            .iter()
            .filter(|&&disjunct| matches!(cx.get(cx.peel(disjunct).1), Expr::Comparison(..)));
        let body: Vec<_> =
            body.iter().copied().chain(moved.map(|&comparison| cx.negate(comparison))).collect();
        match (head, head.first().map(|&first| cx.get(first))) {
            ([_], Some(Expr::Implies(premise, conclusion))) => {
                self.rule(&[conclusion], &[&body[..], &[premise]].concat())
            }
            ([_], Some(Expr::And(conjuncts))) => {
                conjuncts.iter().find_map(|&conjunct| self.rule(&[conjunct], &body))
            }
            ([_], Some(Expr::Forall(_, inner))) if matches!(cx.get(inner), Expr::Implies(..)) => {
                self.rule(&[inner], &body)
            }
            ([_], Some(Expr::Forall(..) | Expr::Iff(..) | Expr::Directive(..))) => {
                self.conjunction(&body, &[], &self.global)
            }
            _ => self.conjunction(&body, head, &[]),
        }
    }

    /// An unsafe variable of `items`, or of the `dependants` whose variables they must bind.
    fn conjunction(
        &self,
        items: &[ExprId],
        dependants: &[ExprId],
        given: &[TermId],
    ) -> Option<TermId> {
        self.branches(items)?.into_iter().find_map(|leaves| {
            let bound = self.closure(&leaves, given);
            leaves.iter().chain(dependants).find_map(|&leaf| self.unbound_in(leaf, &bound))
        })
    }

    fn branches(&self, items: &[ExprId]) -> Option<Vec<Branch>> {
        items.iter().try_fold(vec![Branch::default()], |so_far, &item| {
            let (negations, core) = self.cx.peel(item);
            let signed = |operands: &[ExprId]| {
                operands
                    .iter()
                    .map(|&operand| self.cx.negate_times(negations, operand))
                    .collect::<Vec<_>>()
            };
            let own = match (negations, self.cx.get(core)) {
                (0 | 2, Expr::And(operands)) | (1, Expr::Or(operands)) => {
                    self.branches(&signed(operands))?
                }
                (_, Expr::And(operands) | Expr::Or(operands)) => signed(operands)
                    .into_iter()
                    .map(|operand| self.branches(&[operand]))
                    .collect::<Option<Vec<_>>>()?
                    .concat(),
                _ => vec![vec![item]],
            };
            let both = so_far
                .iter()
                .flat_map(|one| own.iter().map(move |other| [&one[..], other].concat()));
            (so_far.len() * own.len() <= MOST_BRANCHES).then(|| both.collect())
        })
    }

    fn closure(&self, leaves: &[ExprId], given: &[TermId]) -> Vec<TermId> {
        let mut bound = given.to_vec();
        let orders =
            leaves.iter().map(|&leaf| self.cx.get(self.cx.peel(leaf).1)).map(|view| match view {
                Expr::Comparison(_, links) => links
                    .iter()
                    .filter(|link| !matches!(link.0, Relation::Equal | Relation::NotEqual))
                    .count(),
                _ => 0,
            });
        let has_two_bounds = orders.sum::<usize>() > 1;
        for _ in leaves {
            let before = bound.len();
            for &leaf in leaves {
                let more: Vec<_> = self
                    .gives(leaf, &bound, has_two_bounds)
                    .into_iter()
                    .filter(|variable| !bound.contains(variable))
                    .collect();
                bound.extend(more);
            }
            if bound.len() == before {
                break;
            }
        }
        bound
    }

    fn gives(&self, leaf: ExprId, bound: &[TermId], has_two_bounds: bool) -> Vec<TermId> {
        let ((negations, core), cx) = (self.cx.peel(leaf), self.cx);
        let is_bound = |&term: &TermId| {
            variables_of(cx, [term]).iter().all(|variable| bound.contains(variable))
        };
        match cx.get(core) {
            view @ (Expr::Pattern(_) | Expr::Aggregate { .. }) if negations == 0 => {
                variables_of(cx, view.terms())
            }
            view @ Expr::Comparison(_, links) => {
                let equal = if negations == 1 { Relation::NotEqual } else { Relation::Equal };
                // `X = 2*X-1` gives two bounds by itself. `X < X` contradicts itself, and so binds X to no value.
                let repeats =
                    cx.variables_in(view.terms()).count() > variables_of(cx, view.terms()).len();
                let binds = (repeats && links.iter().any(|link| link.0 == equal))
                    || (view
                        .terms()
                        .zip(links)
                        .any(|(left, link)| left == link.1 && link.0 != equal.negated()))
                    || (has_two_bounds
                        && view.terms().any(|term| variables_of(cx, [term]).is_empty()))
                    || view.terms().zip(links).any(|(left, link)| {
                        link.0 == equal && (is_bound(&left) || is_bound(&link.1))
                    });
                if binds { variables_of(cx, view.terms()) } else { Vec::new() }
            }
            Expr::Exists(hidden, inner) if negations == 0 => {
                let given: Vec<_> =
                    bound.iter().copied().filter(|variable| !hidden.contains(variable)).collect();
                let closures: Vec<_> = self
                    .branches(&[inner])
                    .into_iter()
                    .flatten()
                    .map(|branch| self.closure(&branch, &given))
                    .collect();
                outer_variables(cx, [core])
                    .into_iter()
                    .filter(|variable| closures.iter().all(|closure| closure.contains(variable)))
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    fn unbound_in(&self, leaf: ExprId, bound: &[TermId]) -> Option<TermId> {
        let (cx, core) = (self.cx, self.cx.peel(leaf).1);
        let without = |hidden: &[TermId]| {
            bound.iter().copied().filter(|variable| !hidden.contains(variable)).collect::<Vec<_>>()
        };
        let missing = |variables: Vec<TermId>| {
            variables.into_iter().find(|variable| !bound.contains(variable))
        };
        let missing_global = || {
            missing(
                inside(cx, cx.get(core))
                    .into_iter()
                    .filter(|variable| self.global.contains(variable))
                    .collect(),
            )
        };
        match cx.get(core) {
            Expr::Exists(hidden, inner) => missing(outer_variables(cx, [core]))
                .or_else(|| self.conjunction(&[inner], &[], &without(hidden))),
            Expr::Forall(hidden, inner) => {
                missing(outer_variables(cx, [core])).or_else(|| match cx.get(inner) {
                    Expr::Implies(premise, conclusion)
                        if !matches!(cx.get(conclusion), Expr::Implies(..)) =>
                    {
                        self.conjunction(&[premise], &[conclusion], &without(hidden))
                    }
                    _ => None,
                })
            }
            view @ Expr::Conditional(_, condition) => missing_global()
                .or_else(|| self.conjunction(condition, &[], bound))
                .or_else(|| self.conjunction(&Vec::from_iter(view.operands()), &[], bound)),
            view @ Expr::Element { tuple, .. } => missing_global().or_else(|| {
                let items: Vec<_> = view.operands().collect();
                let mut closures =
                    self.branches(&items)?.into_iter().map(|branch| self.closure(&branch, bound));
                let unbound = closures.find_map(|closure| {
                    variables_of(cx, tuple.iter().copied())
                        .into_iter()
                        .find(|variable| !closure.contains(variable))
                });
                unbound.or_else(|| self.conjunction(&items, &[], bound))
            }),
            view => missing(variables_of(cx, view.terms()))
                .or_else(|| view.operands().find_map(|operand| self.unbound_in(operand, bound))),
        }
    }
}
