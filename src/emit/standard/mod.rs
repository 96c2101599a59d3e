//! ASP-Core-2, the language of the ASP competitions.

mod lacks;
mod lower;
mod narrow;
mod recursion;

use std::io::Write;

use super::explain::explain;
use super::names::Names;
use super::sink::Sink;
use super::{EmitError, Options};
use crate::ir::{Context, Form, IrError, Program, RuleId};
use crate::syntax::Printer;

/// Writes a translated program, ground or not, in ASP-Core-2: for DLV2, WASP and their kin.
///
/// It keeps to the part of the standard that DLV2's parser reads.
///
/// The standard has no `#show`, so a solver prints labels too. It has no `not not`, no `not p(_)` and no
/// conditional literals either; in a body, these get labels of their own.
///
/// ```
/// use denest::syntax::{Source, read};
/// use denest::{Context, emit};
///
/// let mut cx = Context::new();
/// let program = read(&mut cx, [Source::new("", "a(X) | b(X) :- n(X), not e(X,_).")], None)?.program;
/// let mut text = Vec::new();
/// emit::asp_core_2(&mut cx, &program, emit::Options::new().labels(emit::Labels::Short), &mut text)?;
/// assert_eq!(text, b"aux_1(X) :- n(X), e(X,_).\na(X) | b(X) :- n(X), not aux_1(X).\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If `out` fails, the program is foreign or still nested, or [`EmitError::Inexpressible`] names what
/// the standard lacks: intervals, pools, tuples, directives, recursion through an aggregate, and more.
pub fn asp_core_2(
    cx: &mut Context,
    program: &Program,
    options: Options,
    out: impl Write,
) -> Result<(), EmitError> {
    program.check_context(cx)?;
    if program.form() > Form::HtLiteral {
        return Err(IrError::WrongForm { required: Form::HtLiteral, found: program.form() }.into());
    }
    let (dependencies, mut standard) = (recursion::dependencies(cx, program), Program::new(cx));
    for (rule, part) in program.iter().zip(program.parts()) {
        let lack = match part {
            Some(_) => Some("`#program` parts"),
            None => recursion::lack(cx, &dependencies, rule),
        };
        let lowered = if lack.is_none() { rules_for(cx, rule)? } else { Vec::new() };
        if let Some(lack) =
            lack.or_else(|| lowered.iter().find_map(|&rule| lacks::of_rule(cx, rule)))
        {
            let statement = format!("{:.200}", cx.display(rule));
            return Err(EmitError::Inexpressible { format: "ASP-Core-2", statement, lack });
        }
        standard.extend(lowered);
    }
    let (mut sink, mut names) = (Sink::new(out), Names::new(cx, options.labels));
    sink.format(|out| {
        let mut printer = Printer::new(cx, out, |expr| names.alias(expr));
        standard.iter().try_for_each(|rule| printer.line(None, rule))
    })?;
    if options.explain {
        sink.format(|out| explain(cx, &standard, &mut names, "% ", out))?;
    }
    Ok(sink.finish()?)
}

fn rules_for(cx: &mut Context, rule: RuleId) -> Result<Vec<RuleId>, IrError> {
    let mut lowered = Vec::new();
    for rule in narrow::choices(cx, rule)? {
        lowered.extend(lower::rule(cx, rule)?);
    }
    lowered.into_iter().map(|rule| narrow::body(cx, rule)).collect()
}
