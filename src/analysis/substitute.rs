//! Substitution that avoids capture.

use hashbrown::{HashMap, HashSet};

use super::{Fresh, global_variables};
use crate::{Context, Expr, ExprId, IrError, Memo, RuleId, Term, TermId};

/// `rule` with each global variable or constant among `pairs` replaced by the term beside it, all at once.
///
/// Quantified and local variables are not replaced, and are renamed where they would capture a variable of an image.
///
/// ```
/// use denest::syntax::{Source, read};
/// use denest::{Term, analysis::substitute};
///
/// let mut cx = denest::Context::new();
/// let text = "h(n) :- p(n), #count{ Y : e(n,Y) } > 1.";
/// let rule = read(&mut cx, [Source::new("", text)], None)?.program.rules()[0];
/// let pair = (cx.term(Term::constant("n"))?, cx.term(Term::Variable("Y"))?);
/// let rule = substitute(&mut cx, rule, &[pair])?;
/// assert_eq!(cx.display(rule).to_string(), "h(Y) :- p(Y), #count{ Y1 : e(Y,Y1) } > 1.");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the context passes a [`Limit`](crate::Limit).
pub fn substitute(
    cx: &mut Context,
    rule: RuleId,
    pairs: &[(TermId, TermId)],
) -> Result<RuleId, IrError> {
    let (mut items, head_len): (Vec<_>, _) =
        (cx.get(rule).exprs().collect(), cx.get(rule).head().len());
    let global: HashSet<_> = global_variables(cx, &items)?.into_iter().collect();
    let is_replaced =
        |cx: &Context, from: TermId| global.contains(&from) || cx.get(from).as_variable().is_none();
    let mut images: HashMap<_, _> =
        pairs.iter().copied().filter(|pair| is_replaced(cx, pair.0)).collect();

    let terms = pairs.iter().flat_map(|&(from, to)| [from, to]);
    let named = cx.variables_in(terms).filter(|&it| cx.get(it).as_variable().is_some());
    let involved: indexmap::IndexSet<_> = named.collect();
    let listed: Vec<_> = involved.iter().copied().collect();
    let holder = cx.predicate("holder", &listed)?;
    let mut fresh = Fresh::beside(cx, items.iter().copied().chain([holder]));

    // Once the quantifiers have made way, a name that is not global can only be local.
    let mut renamed = Memo::new();
    for item in &mut items {
        *item = renamed.fold(cx, *item, |cx, expr, operands: &[Result<ExprId, IrError>]| {
            let operands = operands.iter().cloned().collect::<Result<Vec<_>, _>>()?;
            let rebuilt = cx.with_operands(expr, &operands);
            let (Expr::Exists(bound, _) | Expr::Forall(bound, _)) = cx.get(expr) else {
                return Ok(rebuilt);
            };
            let mut names = HashMap::new();
            for variable in Vec::from(bound).into_iter().filter(|it| involved.contains(it)) {
                names.insert(variable, fresh.like(cx, variable)?);
            }
            replaced(cx, rebuilt, &names)
        })??;
    }
    for variable in listed.into_iter().filter(|variable| !global.contains(variable)) {
        if pairs.iter().any(|pair| cx.variables_in([pair.1]).any(|it| it == variable)) {
            images.insert(variable, fresh.like(cx, variable)?);
        }
    }
    for item in &mut items {
        *item = replaced(cx, *item, &images)?;
    }
    Ok(cx.rule(&items[..head_len], &items[head_len..]))
}

/// `rule` with new names for those of its variables that `other` has too, whether global, local or quantified.
///
/// # Errors
///
/// If the context passes a [`Limit`](crate::Limit).
pub fn rename_apart(cx: &mut Context, rule: RuleId, other: RuleId) -> Result<RuleId, IrError> {
    let (mut items, head_len): (Vec<_>, _) =
        (cx.get(rule).exprs().collect(), cx.get(rule).head().len());
    let formulas = cx.subexpressions(cx.get(other).exprs());
    let taken: HashSet<_> =
        cx.variables_in(formulas.into_iter().flat_map(|it| cx.get(it).terms())).collect();
    let mut fresh = Fresh::beside(cx, items.iter().copied().chain(cx.get(other).exprs()));
    let mut names = HashMap::new();
    for item in &mut items {
        *item = cx.map_terms(*item, |cx, term| {
            if taken.contains(&term)
                && cx.get(term) != Term::Anonymous
                && !names.contains_key(&term)
            {
                names.insert(term, fresh.like(cx, term)?);
            }
            Ok::<_, IrError>(names.get(&term).copied().unwrap_or(term))
        })?;
    }
    Ok(cx.rule(&items[..head_len], &items[head_len..]))
}

fn replaced(
    cx: &mut Context,
    formula: ExprId,
    images: &HashMap<TermId, TermId>,
) -> Result<ExprId, IrError> {
    if images.is_empty() {
        return Ok(formula);
    }
    cx.map_terms(formula, |_, term| Ok(images.get(&term).copied().unwrap_or(term)))
}
