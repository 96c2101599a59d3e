//! The meaning of a program with variables: the ground theory of its instances.
//!
//! The instances are infinitely many, so a finite set of atoms is taken as *possible*, and all others as
//! false. On interpretations within that set, the theory and the program then agree exactly.

mod aggregate;
mod branches;
mod formula;
mod ranges;
#[cfg(feature = "solver")]
mod safety;
mod scopes;
mod values;

#[cfg(feature = "solver")]
pub(crate) use safety::unsafe_variable;

use super::SemanticsError;
use crate::ir::{Context, Directive, Expr, Label, Program, RuleId, Term, TermId};
use formula::Instances;
use ranges::{Possible, ranges};
use values::Evaluator;

/// The evaluation recurses, within these bounds.
const LARGEST_RULE: usize = 400;
const LARGEST_TERM: usize = 200;
const MOST_ROUNDS: usize = 1000;

/// The ground theory with the same answer sets as `program`, which must be safe.
///
/// It covers formulas, quantifiers, comparisons, arithmetic, intervals, pools, conditional literals,
/// choices, small aggregates, and `#const` of a number or a name. It is plain, and slow.
///
/// ```
/// use denest::semantics::{equilibrium_models, ground};
/// use denest::syntax::{Source, read};
///
/// let mut cx = denest::Context::new();
/// let text = "n(1..2). top(X) :- n(X), not exists Y (n(Y), Y > X).";
/// let program = read(&mut cx, [Source::new("", text)], None)?.program;
/// let theory = ground(&mut cx, &program)?;
/// let models = equilibrium_models(&cx, &theory)?;
/// assert_eq!(cx.display(&models[0]).to_string(), "{n(1), n(2), top(2)}");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the program is foreign, has something else, or has too many instances.
pub fn ground(cx: &mut Context, program: &Program) -> Result<Program, SemanticsError> {
    let (rules, mut evaluator) = rules_of(cx, program)?;
    let mut possible = Possible::default();
    grow(&mut evaluator, &rules, &[], &mut possible, |_| true)?;
    write(&mut evaluator, program, &rules, &[], &possible)
}

/// The instances of `program` over the values of `domain`.
///
/// The possible atoms are those that the program names when its variables range over `domain`, and the
/// labels that follow from them. A label with arguments becomes a plain [label](Context::label).
///
/// # Errors
///
/// As [`ground`].
pub fn instantiate(
    cx: &mut Context,
    program: &Program,
    domain: &[TermId],
) -> Result<Program, SemanticsError> {
    instantiate_together(cx, [program], domain).map(|[theory]| theory)
}

/// As [`instantiate`], with the same possible atoms for all. A label is free only if the first has it.
pub(crate) fn instantiate_together<const N: usize>(
    cx: &mut Context,
    programs: [&Program; N],
    domain: &[TermId],
) -> Result<[Program; N], SemanticsError> {
    let mut named = Possible::default();
    for (position, program) in programs.into_iter().enumerate() {
        let (rules, mut evaluator) = rules_of(cx, program)?;
        named.add_named(&mut evaluator, &rules, domain, |name| {
            position == 0 || !Label::is_name(name)
        })?;
    }
    let mut theories = programs.map(Program::without_rules);
    for (program, theory) in programs.into_iter().zip(&mut theories) {
        let ((rules, mut evaluator), mut possible) = (rules_of(cx, program)?, named.clone());
        grow(&mut evaluator, &rules, domain, &mut possible, Label::is_name)?;
        *theory = write(&mut evaluator, program, &rules, domain, &possible)?;
    }
    Ok(theories)
}

/// The values that stand in rules with variables, in the order of the text.
#[cfg(feature = "solver")]
pub(crate) fn values_of(cx: &Context, program: &Program) -> Vec<TermId> {
    let roots =
        program.iter().filter(|rule| !rule.is_ground()).flat_map(|rule| cx.get(rule).exprs());
    let mut values = indexmap::IndexSet::<_, hashbrown::DefaultHashBuilder>::default();
    for view in cx.subexpressions(roots).into_iter().map(|expr| cx.get(expr)) {
        match view {
            Expr::Directive(..) => {}
            Expr::Atom(atom) => values
                .extend(cx.get(atom).as_symbol().into_iter().flat_map(|symbol| symbol.arguments())),
            _ => values.extend(
                view.terms().flat_map(|term| cx.subterms(term)).filter(|&term| cx.is_value(term)),
            ),
        }
    }
    values.into_iter().collect()
}

/// The rules of `program`, and an evaluator that knows its constants.
fn rules_of<'a>(
    cx: &'a mut Context,
    program: &Program,
) -> Result<(Vec<RuleId>, Evaluator<'a>), SemanticsError> {
    program.check_context(cx)?;
    if program.parts().any(|part| part.is_some()) {
        return Err(SemanticsError::Uncovered("`#program` parts"));
    }
    let (mut rules, mut constants) = (Vec::new(), Vec::new());
    for rule in program.iter().map(|rule| cx.get(rule)) {
        let is_large = |term| cx.subterms(term).nth(LARGEST_TERM).is_some();
        let has_large_term = || {
            cx.subexpressions(rule.exprs())
                .into_iter()
                .any(|expr| cx.get(expr).terms().any(is_large))
        };
        match rule.head().first().map(|&head| cx.get(head)) {
            Some(Expr::Directive(Directive::ShowSignature | Directive::Show, _)) => {}
            Some(Expr::Directive(Directive::Declaration, &[text])) => {
                constants.extend(constant(cx.get(text).as_string().unwrap_or_default())?)
            }
            Some(Expr::Directive(..)) => {
                return Err(SemanticsError::Uncovered(
                    "optimisation, scripts, `#external`, `#edge`, `#heuristic` or `#project`",
                ));
            }
            _ if rule.exprs().any(|expr| cx.tree_size(expr) as usize > LARGEST_RULE)
                || has_large_term() =>
            {
                return Err(SemanticsError::Uncovered(
                    "formulas or terms of several hundred nodes",
                ));
            }
            _ => rules.push(rule.id()),
        }
    }
    let mut evaluator = Evaluator::new(cx);
    for (name, value) in constants {
        let value = value.parse().map_or(Term::constant(&value), Term::Number);
        evaluator.define(&name, value)?;
    }
    Ok((rules, evaluator))
}

/// The name and the value of a `#const`. `#defined` means nothing.
fn constant(declaration: &str) -> Result<Option<(String, String)>, SemanticsError> {
    let parts = declaration.strip_prefix("#const ").and_then(|rest| rest.split_once(" = "));
    match parts.and_then(|(name, rest)| Some((name, rest.strip_suffix('.')?))) {
        Some((name, value))
            if value.parse::<i32>().is_ok()
                || value.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') =>
        {
            Ok(Some((name.to_owned(), value.to_owned())))
        }
        _ if declaration.starts_with("#defined") => Ok(None),
        _ => Err(SemanticsError::Uncovered(
            "theories, `#project`, `#include <…>`, or a `#const` that is no number or name",
        )),
    }
}

/// Makes possible what the rules may derive, of the predicates that are `wanted`.
fn grow(
    evaluator: &mut Evaluator<'_>,
    rules: &[RuleId],
    domain: &[TermId],
    possible: &mut Possible,
    wanted: impl Fn(&str) -> bool,
) -> Result<(), SemanticsError> {
    for _ in 0..MOST_ROUNDS {
        let before = possible.len();
        for &rule in rules {
            let heads = evaluator.cx.subexpressions(evaluator.cx.get(rule).head().iter().copied());
            if !heads.into_iter().any(|expr| {
                ranges::predicate_of(evaluator.cx, expr).is_some_and(|name| wanted(&name))
            }) {
                continue;
            }
            let ranges = ranges(evaluator, rule, domain, possible)?;
            for atom in Instances::new(evaluator, possible, &ranges).derivable(rule)? {
                possible.insert_if(evaluator.cx, atom, &wanted);
            }
        }
        if possible.len() == before {
            return Ok(());
        }
    }
    Err(SemanticsError::TooManyInstances)
}

fn write(
    evaluator: &mut Evaluator<'_>,
    program: &Program,
    rules: &[RuleId],
    domain: &[TermId],
    possible: &Possible,
) -> Result<Program, SemanticsError> {
    let mut theory = program.without_rules();
    for &rule in rules {
        let ranges = ranges(evaluator, rule, domain, possible)?;
        theory.extend(Instances::new(evaluator, possible, &ranges).of(rule)?);
    }
    Ok(theory)
}
