//! What every well-formed instance meets.

use super::entrant::entrant;
use super::interface::{Interface, Predicates, name_of};
use crate::analysis::derivers;
use crate::ir::{Context, Declaration, IrError, Program, TermId};
use crate::semantics::constants_of;
use crate::solve::Entrant;
use crate::verify::VerifyError;

/// So many values of the assumptions may go into the facts that make an instance meet them.
const MOST_VALUES: usize = 6;

pub(super) struct Assumptions {
    /// It shows the inputs. Its own helpers have names that no other program has.
    pub(super) entrant: Entrant,
    /// The constraints that a proof may use, since they read only facts.
    pub(super) axioms: Program,
    pub(super) values: Vec<String>,
}

impl Assumptions {
    /// A predicate that only `text` reads becomes an input of `interface`, since the others could else not meet it.
    pub(super) fn new(
        cx: &mut Context,
        text: &Program,
        programs: [&Program; 2],
        generator: Option<&Program>,
        interface: &mut Interface,
    ) -> Result<Self, VerifyError> {
        let derived = derivers(cx, text);
        for predicate in text.predicates(cx).into_iter().filter(|it| !derived.contains_key(it)) {
            if interface.derived.contains(&predicate) && !interface.inputs.contains(&predicate) {
                return Err(VerifyError::AssumedPredicate(name_of(cx, predicate)));
            }
            interface.inputs.insert(predicate);
        }
        let helpers: Predicates =
            derived.into_keys().filter(|it| !interface.inputs.contains(it)).collect();
        let mut private = apart(cx, text, &helpers)?;
        let own: Vec<_> =
            generator.into_iter().chain([text]).map(|it| constants_of(cx, it)).collect();
        for (name, value) in constants_of(cx, programs[0]) {
            if own.iter().all(|it| !it.contains_key(&name)) {
                let head = cx.declare(Declaration::Const { name, value, overrides: None })?;
                private.insert(cx.rule(&[head], &[]));
            }
        }
        let mut axioms = text.without_rules();
        for rule in text.iter().filter(|_| constants_of(cx, text).is_empty()) {
            let mut atoms =
                cx.subexpressions(cx.get(rule).exprs()).into_iter().flat_map(|it| cx.atoms_of(it));
            let is_fact = |it| !helpers.contains(&it) && !interface.derived.contains(&it);
            if cx.get(rule).head().is_empty() && atoms.all(|it| is_fact(it.predicate)) {
                axioms.insert(rule);
            }
        }
        let entrant =
            Entrant { has_costs: false, ..entrant(cx, &private, &interface.inputs, false)? };
        Ok(Self { entrant, axioms, values: values(cx, text) })
    }
}

/// `program` with new names for `helpers`.
fn apart(cx: &mut Context, program: &Program, helpers: &Predicates) -> Result<Program, IrError> {
    let mut names = Vec::new();
    for signature in helpers.iter().filter_map(|&it| cx.signature(it)) {
        let mut name = format!("{}_assumed", signature.predicate());
        while cx.has_name(&name) {
            name.push('_');
        }
        names.push((signature.to_string(), name));
    }
    program.map_atoms(cx, |cx, atom| {
        let signature = cx.signature_of(atom).map(|it| it.to_string());
        match names.iter().find(|it| Some(&it.0) == signature.as_ref()) {
            Some((_, name)) => cx.with_name(atom, name),
            None => Ok(atom),
        }
    })
}

/// The values that `program` has in its atoms and comparisons, and two small numbers.
fn values(cx: &Context, program: &Program) -> Vec<String> {
    let mut terms = indexmap::IndexSet::<TermId>::new();
    for expr in program.subexpressions(cx) {
        terms.extend(cx.atoms_of(expr).flat_map(|atom| atom.arguments));
        terms.extend(cx.get(expr).terms().filter(|_| crate::analysis::is_comparison(cx, expr)));
    }
    let own = terms.into_iter().filter(|&it| cx.is_value(it)).take(MOST_VALUES);
    ["1", "2"]
        .map(String::from)
        .into_iter()
        .chain(own.map(|it| cx.display(it).to_string()))
        .collect()
}
