//! Cases that need neither a search nor z3.

use hashbrown::HashSet;
use indexmap::IndexSet;

use crate::ir::{Context, Directive, Expr, IrError, Program, RuleId, Term, TermId};

/// Whether the programs differ only in the order of their rules and the names of their variables.
pub(super) fn have_same_statements(
    cx: &mut Context,
    programs: [&Program; 2],
) -> Result<bool, IrError> {
    let mut statements = |program: &Program| {
        let (mut rules, mut scripts) = (HashSet::new(), Vec::new());
        for (rule, part) in program.iter().zip(program.parts()) {
            match cx.get(rule).head().first().map(|&head| cx.get(head)) {
                Some(Expr::Directive(Directive::Script, _)) => scripts.push(rule),
                _ => _ = rules.insert((renamed(cx, rule)?, part)),
            }
        }
        Ok::<_, IrError>((rules, scripts))
    };
    Ok(statements(programs[0])? == statements(programs[1])?)
}

fn renamed(cx: &mut Context, rule: RuleId) -> Result<RuleId, IrError> {
    if rule.is_ground() {
        return Ok(rule);
    }
    let (mut items, head_len): (Vec<_>, _) =
        (cx.get(rule).exprs().collect(), cx.get(rule).head().len());
    let mut variables = IndexSet::<TermId>::new();
    for item in &mut items {
        *item = cx.map_terms(*item, |cx, term| match cx.get(term) {
            Term::Variable(_) => {
                cx.term(Term::Variable(&format!("X{}", variables.insert_full(term).0)))
            }
            _ => Ok(term),
        })?;
    }
    Ok(cx.rule(&items[..head_len], &items[head_len..]))
}

/// Whether the instances of `program` are the same over every domain.
pub(super) fn has_no_variables(cx: &Context, program: &Program) -> bool {
    let items = program.rules_with_variables().flat_map(|rule| cx.get(rule).exprs());
    cx.subexpressions(items)
        .into_iter()
        .all(|expr| cx.variables_in(cx.get(expr).terms()).next().is_none())
}
