//! Keeping to the part of the standard that DLV2's parser reads.

use crate::analysis::Fresh;
use crate::ir::{
    AggregateFunction, Context, Directive, Expr, ExprId, Features, IrError, Relation, RuleId, Term,
    TermId,
};

/// Rules for the strongly negated atoms of a choice without bounds, and then `rule` without these.
pub(super) fn choices(cx: &mut Context, rule: RuleId) -> Result<Vec<RuleId>, IrError> {
    let (&[head], body) = (cx.get(rule).head(), cx.get(rule).body().to_vec()) else {
        return Ok(vec![rule]);
    };
    let Expr::Aggregate {
        left: None,
        function: function @ AggregateFunction::Braces,
        elements,
        right: None,
    } = cx.get(head)
    else {
        return Ok(vec![rule]);
    };
    // The variables of an element become global, and could be taken for local ones of the body.
    let can_move = !body.iter().any(|&item| cx.features(item).has_any(Features::CONDITION));
    let (mut rules, mut kept) = (Vec::new(), Vec::new());
    for element in Vec::from(elements) {
        match cx.get(element) {
            Expr::Element { literal: Some(atom), condition, .. }
                if can_move && is_negated_atom(cx, atom) =>
            {
                let body = [&body[..], condition, &[cx.negate_times(2, atom)]].concat();
                rules.push(cx.rule(&[atom], &body));
            }
            _ => kept.push(element),
        }
    }
    if !kept.is_empty() {
        let head =
            cx.expr(Expr::Aggregate { left: None, function, elements: &kept, right: None })?;
        rules.push(cx.rule(&[head], &body));
    }
    Ok(rules)
}

pub(super) fn is_negated_atom(cx: &Context, literal: ExprId) -> bool {
    cx.peel(literal).0 == 0
        && cx
            .atoms_of(literal)
            .any(|atom| cx.signature(atom.predicate).is_some_and(|it| it.is_negated()))
}

/// Whether two bounds read as one range, as in `1 < … <= 3`.
pub(super) fn is_range(left: Relation, right: Relation) -> bool {
    use Relation::{Greater, GreaterEqual, Less, LessEqual};
    matches!(
        (left, right),
        (Less | LessEqual, Less | LessEqual) | (Greater | GreaterEqual, Greater | GreaterEqual)
    )
}

/// `rule` with a body if it is a weak constraint, and with aggregates in which nothing is empty or compound.
pub(super) fn body(cx: &mut Context, rule: RuleId) -> Result<RuleId, IrError> {
    let (head, items) = (cx.get(rule).head().to_vec(), cx.get(rule).body().to_vec());
    let (mut fresh, mut body) = (None, Vec::new());
    for item in items {
        let (negations, core) = cx.peel(item);
        let Expr::Aggregate { left, function, elements, right } = cx.get(core) else {
            body.push(item);
            continue;
        };
        let fresh = fresh.get_or_insert_with(|| Fresh::beside(cx, cx.get(rule).exprs()));
        let elements = &narrow_elements(cx, function, Vec::from(elements), fresh)?;
        let bounds = match (left, right) {
            (Some(one), Some(other)) if negations == 0 && !is_range(one.0, other.0) => {
                vec![(left, None), (None, right)]
            }
            both => vec![both],
        };
        for (left, right) in bounds {
            let aggregate = cx.expr(Expr::Aggregate { left, function, elements, right })?;
            body.push(cx.negate_times(negations, aggregate));
        }
    }
    if body.is_empty()
        && head.iter().any(|&it| matches!(cx.get(it), Expr::Directive(Directive::Minimize, _)))
    {
        body.push(zeros(cx, Relation::Equal)?);
    }
    Ok(cx.rule(&head, &body))
}

fn narrow_elements(
    cx: &mut Context,
    function: AggregateFunction,
    elements: Vec<ExprId>,
    fresh: &mut Fresh,
) -> Result<Vec<ExprId>, IrError> {
    let has_empty_tuple = elements.iter().any(|&it| cx.get(it).terms().next().is_none());
    // A count takes the empty tuple, and all others ignore it.
    let padding =
        (has_empty_tuple && function == AggregateFunction::Count).then_some(cx.number(0)?);
    let mut narrow = Vec::new();
    for element in elements {
        let Expr::Element { tuple, literal: None, condition } = cx.get(element) else {
            narrow.push(element);
            continue;
        };
        let (mut tuple, mut condition): (Vec<TermId>, _) =
            (tuple.iter().copied().chain(padding).collect(), condition.to_vec());
        for term in &mut tuple {
            if !cx.get(*term).arguments().is_empty() {
                let name = fresh.variable(cx, "V")?;
                condition.push(cx.expr(Expr::Comparison(name, &[(Relation::Equal, *term)]))?);
                *term = name;
            }
        }
        if condition.is_empty() {
            condition.push(zeros(cx, Relation::Equal)?);
        }
        if !tuple.is_empty() {
            narrow.push(cx.expr(Expr::Element {
                tuple: &tuple,
                literal: None,
                condition: &condition,
            })?);
        }
    }
    if narrow.is_empty() {
        let (tuple, condition) = (&[cx.number(0)?], &[zeros(cx, Relation::NotEqual)?]);
        narrow.push(cx.expr(Expr::Element { tuple, literal: None, condition })?);
    }
    Ok(narrow)
}

/// The standard has no `#true` and no `#false`.
fn zeros(cx: &mut Context, relation: Relation) -> Result<ExprId, IrError> {
    let zero = cx.term(Term::Number(0))?;
    cx.expr(Expr::Comparison(zero, &[(relation, zero)]))
}
