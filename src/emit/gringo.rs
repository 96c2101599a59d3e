use std::io::Write;

use super::clingo::write_ground;
use super::explain::explain;
use super::names::Names;
use super::sink::Sink;
use super::{EmitError, Options};
use crate::ir::{Context, Disjunctive, Form, IrError, Label, Program, Signature};
use crate::syntax::Printer;

/// Writes a translated program, ground or not, for clingo's grounder.
///
/// A ground disjunctive program gets `#show` lines for its own choice of signatures, or else for all that occur, so joining
/// outputs hides nothing. In any other, statements keep their order and their part, and `#show` lines are added only if
/// there are labels that nothing else hides.
///
/// ```
/// use denest::syntax::{Source, read};
/// use denest::{Context, emit, passes};
///
/// let mut cx = Context::new();
/// let input = read(&mut cx, [Source::new("in.lp", "h(X) :- a(X) or b(X,Y).")], None)?;
/// let flat = passes::compact().run(&mut cx, &input.program)?;
/// let mut text = Vec::new();
/// emit::gringo(&cx, &flat, emit::Options::new(), &mut text)?;
/// assert_eq!(text, b"h(X) :- a(X).\nh(X) :- b(X,Y).\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If `out` fails, or the program is foreign or still nested.
pub fn gringo(
    cx: &Context,
    program: &Program,
    options: Options,
    out: impl Write,
) -> Result<(), EmitError> {
    if let Ok(ground) = Disjunctive::new(cx, program) {
        return write_ground(ground, options, out);
    }
    check_is_plain(cx, program)?;
    let shown = program.shown(cx).or_else(|| options.show.then(|| all_but_labels(cx, program))?);
    let (mut sink, mut names) = (Sink::new(out), Names::new(cx, options.labels));
    sink.format(|out| {
        let mut printer = Printer::new(cx, out, |expr| names.alias(expr)).for_clingo();
        program.sections().try_for_each(|(rule, section)| printer.line(section.part, rule))?;
        printer.finish(shown.as_deref().filter(|_| options.show))
    })?;
    if options.explain {
        sink.format(|out| explain(cx, program, &mut names, "% ", out))?;
    }
    Ok(sink.finish()?)
}

pub(super) fn check_is_plain(cx: &Context, program: &Program) -> Result<(), IrError> {
    program.check_context(cx)?;
    match program.form() {
        found if found > Form::HtLiteral => {
            Err(IrError::WrongForm { required: Form::HtLiteral, found })
        }
        _ => Ok(()),
    }
}

/// Every signature of `program` but those of labels, if it has labels.
pub(super) fn all_but_labels<'a>(cx: &'a Context, program: &Program) -> Option<Vec<Signature<'a>>> {
    let predicates = program.predicates(cx);
    let signatures = predicates.iter().filter_map(|&predicate| cx.signature(predicate));
    let others: Vec<_> = signatures.filter(|it| !Label::is_name(it.predicate())).collect();
    (others.len() < predicates.len()).then(|| sorted(others))
}

/// Every signature of `program` as text, those of labels too.
#[cfg(feature = "solver")]
pub(crate) fn signatures(cx: &Context, program: &Program) -> Vec<String> {
    let signatures = program.signatures(cx);
    let labels = program.atoms(cx).into_iter().filter_map(|atom| cx.get(atom).as_label());
    let others = sorted(signatures).into_iter().map(|signature| signature.to_string());
    others.chain(labels.map(|label| format!("{label}/0"))).collect()
}

/// The first bytes of a name, as a number, settle most comparisons.
fn sorted(signatures: Vec<Signature<'_>>) -> Vec<Signature<'_>> {
    let prefix = |name: &str| {
        name.bytes().zip((0..8).rev()).map(|(byte, place)| u64::from(byte) << (8 * place)).sum()
    };
    let mut keyed: Vec<(u64, _)> =
        signatures.into_iter().map(|each| (prefix(each.predicate()), each)).collect();
    keyed.sort_unstable();
    keyed.into_iter().map(|(_, signature)| signature).collect()
}
