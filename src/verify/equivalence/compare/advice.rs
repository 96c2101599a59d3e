//! Why a true difference may not be the one that the user asked about.

use hashbrown::HashSet;

use super::conclusion::Witness;
use super::interface::{Interface, Predicates, name_of, names, read_by};
use super::parameters::Classes;
use crate::analysis::derivers;
use crate::ir::{AtomView, Context, Predicate, Program, RuleId};

/// What makes the instance of `witness` look ill-formed, if anything does.
pub(super) fn oddity(
    cx: &mut Context,
    programs: [&Program; 2],
    interface: &Interface,
    witness: &Witness,
) -> Option<String> {
    let lines: Vec<_> = witness.text.lines().filter(|it| !it.starts_with('#')).collect();
    let leaves = crate::parse(cx, &lines.join("\n")).ok()?.subexpressions(cx);
    let (cx, mut classes) = (&*cx, Classes::of(cx, programs));
    let facts: Vec<_> =
        leaves.iter().flat_map(|&it| cx.atoms_of(it).map(move |atom| (it, atom))).collect();
    let is_unary = |it: &&Predicate| cx.signature(**it).is_some_and(|it| it.arity() == 1);
    let types: Vec<_> =
        interface.inputs.iter().filter(is_unary).map(|&it| (it, classes.kind(it, 0))).collect();
    let all: HashSet<_> = facts.iter().map(|it| (it.1.predicate, it.1.arguments)).collect();
    let mut keys = HashSet::new();
    for &(leaf, AtomView { predicate, arguments }) in &facts {
        let values: Vec<_> =
            (0..).zip(arguments).map(|(at, value)| (classes.kind(predicate, at), value)).collect();
        let is_outside = |&&(unary, kind): &&(Predicate, usize)| {
            values
                .iter()
                .any(|it| it.0 == kind && !all.contains(&(unary, std::slice::from_ref(it.1))))
        };
        let fault = if arguments.iter().any(|&it| cx.get(it).as_number().is_none_or(|it| it < 1)) {
            "has a value that is no positive number".to_owned()
        } else if values.iter().collect::<HashSet<_>>().len() < values.len() {
            "has one value twice".to_owned()
        } else if let Some(&(unary, _)) = types.iter().find(is_outside) {
            format!("has a value that is not in {}", name_of(cx, unary))
        } else if arguments
            .split_last()
            .is_some_and(|(_, key)| !key.is_empty() && !keys.insert((predicate, key)))
        {
            "differs from another fact only in its last value".to_owned()
        } else {
            continue;
        };
        return Some(format!("`{}` {fault}", cx.display(leaf)));
    }
    let empty =
        interface.inputs.iter().find(|&&input| facts.iter().all(|it| it.1.predicate != input))?;
    Some(format!("it has no fact of {}", name_of(cx, *empty)))
}

/// The outputs that are no helpers, if the answer set of `witness` differs from the nearest in helpers alone.
///
/// A helper is read by some rule, and is chosen by none.
pub(super) fn outputs_without_helpers(
    cx: &mut Context,
    programs: [&Program; 2],
    interface: &Interface,
    witness: &Witness,
) -> Option<Vec<String>> {
    let nearest = witness.nearest.as_ref().filter(|it| it.costs == witness.costs)?;
    let atoms: String =
        nearest.lacks.iter().chain(&nearest.adds).flat_map(|it| [it, ".\n"]).collect();
    let differing = crate::parse(cx, &atoms).ok()?.predicates(cx);
    let (mut read, mut chosen) = (Predicates::new(), Predicates::new());
    for program in programs {
        for (predicate, rules) in derivers(cx, program) {
            let is_choice =
                |&rule: &RuleId| !matches!(cx.get(rule).head(), &[head] if cx.is_literal(head));
            chosen.extend(rules.iter().any(is_choice).then_some(predicate));
        }
        read.extend(read_by(cx, program));
    }
    let is_helper = |it: &Predicate| read.contains(it) && !chosen.contains(it);
    let rest = names(cx, interface.all_outputs().iter().filter(|it| !is_helper(it)));
    (differing.iter().all(is_helper) && !differing.is_empty() && !rest.is_empty()).then_some(rest)
}
