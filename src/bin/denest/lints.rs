//! What clingo would say of a program, said earlier and at the user's own text.

use std::collections::HashSet;

use annotate_snippets::Level;
use denest::passes::Admit;
use denest::syntax::{Diagnostic, Input};
use denest::{Context, Expr, ExprId, PassError};

use super::check::refuse_if_unsafe;
use super::failure::{Failure, Outcome};
use super::report;

/// As for the errors of reading.
const MOST_MESSAGES: usize = 10;

/// The rule goes into the output as it is, so the translation is still of use.
pub(crate) fn warn_of_unsafe_rules(cx: &mut Context, input: &Input) {
    report_unsafe_rules(cx, input, &Level::WARNING);
}

pub(crate) fn refuse_unsafe_rules(cx: &mut Context, input: &Input) -> Outcome {
    if report_unsafe_rules(cx, input, &Level::ERROR) { Err(Failure::Reported) } else { Ok(()) }
}

/// If clingo has refused an unsafe rule that was left to it, this shows the rule in place of clingo's own words.
pub(crate) fn explained(cx: &mut Context, input: &Input, failure: Failure) -> Failure {
    match &failure {
        Failure::Refused(message, _) if message.contains("unsafe variables") => {
            refuse_if_unsafe(cx, input).err().unwrap_or(failure)
        }
        _ => failure,
    }
}

/// Returns whether there are any.
fn report_unsafe_rules(cx: &mut Context, input: &Input, level: &Level<'_>) -> bool {
    let refusals = Admit::unsafe_plain_rules(cx, &input.program, MOST_MESSAGES);
    for refusal in &refusals {
        if let Some(diagnostic) = input.sources.locate(cx, &PassError::from(refusal.clone())) {
            report::diagnostic(level.clone(), &input.sources, &diagnostic);
        }
    }
    !refusals.is_empty()
}

/// For a ground program. Such an atom is always false, and often a misspelling.
pub(crate) fn warn_of_underived_atoms(cx: &mut Context, input: &Input) {
    let program = &input.program;
    let mut heads: Vec<ExprId> = program.iter().flat_map(|it| cx.get(it).head()).copied().collect();
    let (mut known, mut warned) = (HashSet::new(), 0);
    while let Some(head) = heads.pop() {
        match cx.get(head) {
            Expr::Not(_) => {}
            _ if !known.insert(head) => {}
            Expr::Implies(_, conclusion) => heads.push(conclusion),
            view => heads.extend(view.operands()),
        }
    }
    let mut seen = HashSet::new();
    for rule in program {
        let mut pending: Vec<_> = cx.get(rule).exprs().collect();
        pending.reverse();
        while let Some(formula) = pending.pop() {
            if !seen.insert(formula) {
                continue;
            }
            pending.extend(cx.get(formula).operands().rev());
            if formula.as_atom().is_some() && !known.contains(&formula) {
                let message =
                    format!("no rule derives `{:.200}`, so it is false", cx.display(formula));
                let place = |it: &Diagnostic| (it.source(), it.span());
                // The reader has warned of an atom such as `true` already.
                if let Some(lint) = input.sources.lint(cx, rule, Some(formula), message)
                    && input.warnings.iter().all(|it| place(it) != place(&lint))
                {
                    report::diagnostic(Level::WARNING, &input.sources, &lint);
                }
                warned += 1;
                if warned == MOST_MESSAGES {
                    return;
                }
            }
        }
    }
}
