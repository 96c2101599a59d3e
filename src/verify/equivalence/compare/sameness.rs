//! Cases that need neither a search nor z3.

use hashbrown::{HashMap, HashSet};
use indexmap::IndexSet;

use crate::ir::{Context, Directive, Expr, IrError, Predicate, Program, RuleId, Term, TermId};

/// Whether the programs differ only in the order of their rules, and the names of their variables and of the `hidden`
/// predicates that only one has.
pub(super) fn have_same_statements(
    cx: &mut Context,
    programs: [&Program; 2],
    hidden: &HashSet<Predicate>,
) -> Result<bool, IrError> {
    let all = programs.map(|program| program.predicates(cx));
    let [first, second] = [0, 1].map(|side| {
        let others: HashSet<_> = all[1 - side].iter().collect();
        let own = all[side].iter().filter(|it| hidden.contains(*it) && !others.contains(it));
        own.filter_map(|&it| cx.signature(it)).collect::<Vec<_>>()
    });
    // A new name for `p` or `-p` alone would free it from the other, and a script may know a predicate by its name.
    let is_negated = |&it: &Predicate| cx.signature(it).is_some_and(|it| it.is_negated());
    let names_matter =
        all.iter().flatten().any(is_negated) || programs.iter().any(|it| it.is_multi_shot(cx));
    let pairs =
        second.iter().zip(&first).filter(|it| it.0.arity() == it.1.arity() && !names_matter);
    let names: HashMap<_, _> =
        pairs.map(|(old, new)| (old.to_string(), new.predicate().to_owned())).collect();
    let second = programs[1].map_atoms(cx, |cx, atom| {
        match cx.signature_of(atom).and_then(|it| names.get(&it.to_string())) {
            Some(name) => cx.with_name(atom, name),
            None => Ok(atom),
        }
    })?;
    let mut statements = |program: &Program| {
        let (mut rules, mut ordered) = (HashSet::new(), Vec::new());
        for (rule, part) in program.iter().zip(program.parts()) {
            match cx.get(rule).head().first().map(|&head| cx.get(head)) {
                // Of two values for one atom, clingo takes one by their order.
                Some(Expr::Directive(Directive::Script | Directive::External, _)) => {
                    ordered.push((renamed(cx, rule)?, part))
                }
                _ => _ = rules.insert((renamed(cx, rule)?, part)),
            }
        }
        Ok::<_, IrError>((rules, ordered))
    };
    Ok(statements(programs[0])? == statements(&second)?)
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
