//! What a rule has that the standard lacks.

use super::narrow::{is_negated_atom, is_range};
use crate::ir::{
    AggregateFunction, Context, Directive, Expr, ExprId, Features, Operator, RuleId, Term, TermId,
};

type Lack = Option<&'static str>;

pub(super) fn of_rule(cx: &Context, rule: RuleId) -> Lack {
    let rule = cx.get(rule);
    let head = rule.head().iter().find_map(|&item| of_head(cx, item, rule.head().len() == 1));
    head.or_else(|| rule.body().iter().find_map(|&item| of_body(cx, item)))
        .or_else(|| cx.subexpressions(rule.exprs()).into_iter().find_map(|expr| of_terms(cx, expr)))
}

fn of_head(cx: &Context, item: ExprId, is_alone: bool) -> Lack {
    match cx.get(item) {
        Expr::Atom(_) | Expr::Pattern(_) | Expr::Directive(Directive::Minimize, _) => None,
        Expr::Aggregate { elements: [], .. } => Some("bounds on an empty head"),
        Expr::Aggregate { function: AggregateFunction::Braces, elements, .. } if is_alone => {
            elements.iter().find_map(|&element| match cx.get(element) {
                Expr::Element { literal: Some(literal), .. } if is_negated_atom(cx, literal) => {
                    Some("strong negation in a choice with bounds, or beside an aggregate")
                }
                Expr::Element { literal: Some(literal), condition, .. } => {
                    of_head(cx, literal, false)
                        .or_else(|| condition.iter().find_map(|&item| of_literal(cx, item)))
                }
                _ => Some("such a choice"),
            })
        }
        Expr::Aggregate { .. } => Some("aggregates in heads"),
        Expr::Conditional(..) => Some("conditional literals in heads"),
        Expr::TheoryAtom { .. } => Some("theory atoms"),
        Expr::Directive(directive, _) => Some(match directive {
            Directive::Show => "`#show` of terms",
            Directive::External => "`#external`",
            Directive::Heuristic => "`#heuristic`",
            Directive::Edge => "`#edge`",
            Directive::Project => "`#project`",
            Directive::Script => "scripts",
            _ => "`#const`, `#defined`, `#include` or `#theory`",
        }),
        _ => Some("choices over anything but atoms"),
    }
}

fn of_body(cx: &Context, item: ExprId) -> Lack {
    let (0 | 1, Expr::Aggregate { function, elements, left, right }) =
        (cx.peel(item).0, cx.get(cx.peel(item).1))
    else {
        return of_literal(cx, item);
    };
    match function {
        AggregateFunction::Braces => Some("aggregates in bare braces; write `#count`"),
        AggregateFunction::SumPlus => Some("`#sum+`"),
        _ if left.is_none() && right.is_none() => Some("aggregates without a bound"),
        _ if left.zip(right).is_some_and(|(left, right)| !is_range(left.0, right.0)) => {
            Some("two bounds that are no range under `not`")
        }
        _ => elements
            .iter()
            .flat_map(|&element| cx.get(element).operands())
            .find_map(|item| of_literal(cx, item)),
    }
}

fn of_literal(cx: &Context, item: ExprId) -> Lack {
    let (negations, core) = cx.peel(item);
    match (negations, cx.get(core)) {
        (1, Expr::Pattern(term)) if cx.term_features(term).has_any(Features::ANONYMOUS) => {
            Some("`_` under `not` in this place")
        }
        (0 | 1, Expr::Atom(_) | Expr::Pattern(_)) | (0, Expr::Comparison(_, [_])) => None,
        (_, Expr::Comparison(..)) => Some("negated or chained comparisons in this place"),
        (_, Expr::Conditional(..)) => Some("conditional literals in this place"),
        (_, Expr::TheoryAtom { .. }) => Some("theory atoms"),
        (_, Expr::True | Expr::False) => Some("`#true` or `#false` in a condition"),
        _ => Some("`not not` in this place"),
    }
}

fn of_terms(cx: &Context, expr: ExprId) -> Lack {
    let of_all = |terms: &[TermId]| {
        terms.iter().flat_map(|&term| cx.subterms(term)).find_map(|term| of_term(cx.get(term)))
    };
    match cx.get(expr) {
        Expr::Atom(atom) => {
            let symbol = cx.get(atom).as_symbol()?;
            of_name(symbol.predicate()).or_else(|| of_all(symbol.arguments()))
        }
        Expr::Pattern(atom) => match cx.get(atom) {
            Term::NegatedFunction(name, arguments) => of_name(name).or_else(|| of_all(arguments)),
            _ => of_all(&[atom]),
        },
        view => of_all(&view.terms().collect::<Vec<_>>()),
    }
}

fn of_term(term: Term<'_>) -> Lack {
    use Operator::{Add, Divide, Interval, Minus, Multiply, Subtract};
    match term {
        Term::String(text) => text
            .contains(['\n', '\\', '"'])
            .then_some("line breaks, backslashes or quotes in strings"),
        Term::Number(_)
        | Term::Anonymous
        | Term::Operation(Add | Subtract | Multiply | Divide | Minus, _) => None,
        Term::Function(name, _) | Term::Variable(name) => of_name(name),
        Term::NegatedFunction(..) => Some("negated function terms"),
        Term::Operation(Interval, _) => Some("intervals"),
        Term::Operation(..) => Some("arithmetic beyond `+`, `-`, `*` and `/`"),
        Term::Pool(_) => Some("pools"),
        Term::Tuple(_) | Term::NegatedTuple(_) => Some("tuples"),
        Term::Infimum | Term::Supremum => Some("`#inf` or `#sup`"),
        Term::Call(..) => Some("`@` functions"),
        Term::Theory(_) | Term::TheorySymbol(_) => Some("theory atoms"),
    }
}

fn of_name(name: &str) -> Lack {
    (name.starts_with('_') || name.contains('\'')).then_some("names with a prime or a leading `_`")
}
