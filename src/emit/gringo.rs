use std::io::Write;

use hashbrown::HashSet;

use super::clingo::clingo;
use super::explain::explain;
use super::names::Names;
use super::sink::Sink;
use super::{EmitError, Options};
use crate::ir::{
    Context, Disjunctive, Expr, Form, IdMap, IrError, Label, Program, Signature, Symbol,
};
use crate::syntax::Printer;

/// Writes a translated program, ground or not, for clingo's grounder.
///
/// A ground disjunctive program is written as by [`clingo`]. In any other, statements keep their order
/// and their part, and `#show` lines are added only if there are labels that nothing else hides.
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
    program.check_context(cx)?;
    if let Ok(ground) = Disjunctive::new(cx, program) {
        return clingo(ground, options, out);
    }
    if program.form() > Form::HtLiteral {
        return Err(IrError::WrongForm { required: Form::HtLiteral, found: program.form() }.into());
    }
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

/// Every signature of `program` but those of labels, if it has labels.
fn all_but_labels<'a>(cx: &'a Context, program: &Program) -> Option<Vec<Signature<'a>>> {
    let (mut signatures, mut has_labels) = (HashSet::new(), false);
    for_each_signature(cx, program, |signature| match signature {
        Some(signature) if !Label::is_name(signature.predicate()) => {
            _ = signatures.insert(signature)
        }
        _ => has_labels = true,
    });
    has_labels.then(|| sorted(signatures))
}

/// Every signature of `program` as text, those of labels too.
#[cfg(feature = "solver")]
pub(crate) fn signatures(cx: &Context, program: &Program) -> Vec<String> {
    let mut signatures = HashSet::new();
    for_each_signature(cx, program, |signature| signatures.extend(signature));
    let labels = program.atoms(cx).into_iter().filter_map(|atom| cx.get(atom).as_label());
    let others = sorted(signatures).into_iter().map(|signature| signature.to_string());
    others.chain(labels.map(|label| format!("{label}/0"))).collect()
}

/// The first bytes of a name, as a number, settle most comparisons.
fn sorted(signatures: HashSet<Signature<'_>>) -> Vec<Signature<'_>> {
    let prefix = |name: &str| {
        name.bytes().zip((0..8).rev()).map(|(byte, place)| u64::from(byte) << (8 * place)).sum()
    };
    let mut keyed: Vec<(u64, _)> =
        signatures.into_iter().map(|each| (prefix(each.predicate()), each)).collect();
    keyed.sort_unstable();
    keyed.into_iter().map(|(_, signature)| signature).collect()
}

/// Visits the signature of each atom of `program`. A label without arguments has none.
fn for_each_signature<'a>(
    cx: &'a Context,
    program: &Program,
    mut note: impl FnMut(Option<Signature<'a>>),
) {
    let (mut pending, mut seen) = (Vec::new(), IdMap::new());
    for rule in program {
        let mut exprs = cx.get(rule).exprs();
        while let Some(expr) = exprs.next().or_else(|| pending.pop()) {
            let core = cx.peel(expr).1;
            if seen.insert(core, ()).is_some() {
                continue;
            }
            match cx.get(core) {
                Expr::Atom(atom) => note(cx.get(atom).as_symbol().map(Symbol::signature)),
                Expr::Pattern(atom) => {
                    cx.alternatives(&atom).iter().for_each(|&each| note(cx.signature_of(each)))
                }
                Expr::Directive(directive, terms) if directive.has_atom() => {
                    cx.alternatives(&terms[0]).iter().for_each(|&each| note(cx.signature_of(each)));
                }
                view => pending.extend(view.operands()),
            }
        }
    }
}
