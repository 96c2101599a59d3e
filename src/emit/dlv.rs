use std::io::Write;

use hashbrown::HashMap;

use super::text::TextWriter;
use super::{EmitError, Options};
use crate::ir::{Context, Disjunctive, Label, Symbol, Term};

/// Writes `program` in the language of classic DLV, which has no `#show`: DLV prints labels too.
///
/// ```
/// use denest::{Context, Disjunctive, emit};
///
/// let mut cx = Context::new();
/// let program = denest::parse(&mut cx, "p(1) | -q :- not p(2).")?;
/// let mut text = Vec::new();
/// emit::dlv(Disjunctive::new(&cx, &program)?, emit::Options::new(), &mut text)?;
/// assert_eq!(text, b"p(1) v -q :- not p(2).\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If `out` fails, or [`EmitError::Unwritable`] for what DLV lacks: tuples, integers outside 0 to
/// 999,999,999, quotes and line breaks in strings, names with a prime or a leading `_`, the name `non`,
/// and one predicate with two arities.
pub fn dlv(program: Disjunctive<'_>, options: Options, out: impl Write) -> Result<(), EmitError> {
    let cx = program.context();
    let mut arities = HashMap::new();
    for atom in program.program().atoms(cx) {
        let Some(symbol) = cx.get(atom).as_symbol() else { continue };
        let arity = symbol.arguments().len();
        let clash = (*arities.entry(symbol.predicate()).or_insert(arity) != arity)
            .then_some("a predicate has one arity there, and this one has two");
        if let Some(reason) = lack(cx, symbol).or(clash) {
            let atom = format!("{:.80}", cx.display(atom));
            return Err(EmitError::Unwritable { format: "DLV", atom, reason });
        }
    }
    // DLV has no empty body. The label of ⊥ is false in every program.
    let empty_rule = format!(":- not {}", Label::of_bottom());
    Ok(TextWriter::write(program, options, b" v ", &empty_rule, |_| {}, out)?.finish()?)
}

/// What DLV lacks to write `symbol`.
fn lack(cx: &Context, symbol: Symbol<'_>) -> Option<&'static str> {
    let lack_for_name = |name: &str| match name {
        "non" => Some("`non` is one of its words for \"not\""),
        _ if name.starts_with('_') || name.contains('\'') => {
            Some("its names have no primes and no leading `_`")
        }
        _ => None,
    };
    let lack_for_term = |term| match cx.get(term) {
        Term::Number(..0) => Some("it has no negative integers"),
        Term::Number(1_000_000_000..) => Some("its integers end at 999999999"),
        Term::Number(_) => None,
        Term::String(text) => (text.contains(['"', '\n']) || text.ends_with('\\'))
            .then_some("its strings have no escapes for quotes, line breaks or a last backslash"),
        Term::Function(name, _) => lack_for_name(name),
        Term::NegatedFunction(..) => Some("it has no negated function terms"),
        Term::Tuple(_) | Term::NegatedTuple(_) => Some("it has no tuples"),
        Term::Infimum | Term::Supremum => Some("it has no `#inf` or `#sup`"),
        _ => Some("it has no such term"),
    };
    let mut terms = symbol.arguments().iter().flat_map(|&term| cx.subterms(term));
    lack_for_name(symbol.predicate()).or_else(|| terms.find_map(lack_for_term))
}
