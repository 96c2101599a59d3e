//! A program as clingo gets it in a comparison.

use super::interface::{Predicates, names};
use crate::ir::{Context, Declaration, Directive, Expr, Program};
use crate::pipeline::PassError;
use crate::solve::{Entrant, SolveError};
use crate::verify::VerifyError;
use crate::{emit, passes};

/// The translation of `program`, with `shown` and perhaps its shown terms in the place of its `#show` and `#project`.
pub(super) fn entrant(
    cx: &mut Context,
    program: &Program,
    shown: &Predicates,
    shows_terms: bool,
) -> Result<Entrant, VerifyError> {
    let wrapper = wrapper(cx);
    // A plain rule stays as it is under `compact`, and `whole` takes a few programs more.
    let flat = passes::compact().run(cx, program).or_else(|_| passes::whole().run(cx, program))?;
    let mut has_costs = false;
    let mut bare = flat.rewrite(cx, |cx, rule, output| {
        let head = rule.head().first().map(|&head| (cx.get(head), cx.declaration(head)));
        has_costs |= matches!(head, Some((Expr::Directive(Directive::Minimize, _), _)));
        match head {
            Some((Expr::Directive(Directive::Show, &[term]), _)) if shows_terms => {
                let head = cx.predicate(&wrapper, &[term])?;
                output.insert(cx.rule(&[head], rule.body()));
            }
            Some(
                (
                    Expr::Directive(
                        Directive::Show | Directive::ShowSignature | Directive::Project,
                        _,
                    ),
                    _,
                )
                | (_, Some(Declaration::Project(_))),
            ) => {}
            _ => _ = output.insert(rule.id()),
        }
        Ok::<_, PassError>(())
    })?;
    bare.show_all();
    let mut text = Vec::new();
    emit::gringo(cx, &bare, emit::Options::new().show(false), &mut text)
        .map_err(SolveError::from)?;
    Ok(Entrant {
        text: String::from_utf8_lossy(&text).into_owned(),
        shown: names(cx, shown),
        wrapper,
        has_costs,
    })
}

/// A name that no program has, also with `_given` after it.
pub(super) fn wrapper(cx: &Context) -> String {
    let mut name = "shown".to_owned();
    while cx.has_name(&name) || cx.has_name(&format!("{name}_given")) {
        name.push('_');
    }
    name
}

/// A construct that gives `program` a meaning beyond the answer sets of its `base`.
pub(super) fn unsearchable(cx: &Context, program: &Program) -> Option<&'static str> {
    let beyond = |expr| match cx.get(expr) {
        Expr::TheoryAtom { .. } => Some("theory atoms"),
        Expr::Directive(Directive::Script, &[text]) => {
            let mut words =
                cx.get(text).as_string()?.split(|it: char| !it.is_alphanumeric() && it != '_');
            words.any(|word| word == "main").then_some("a script with a `main`")
        }
        Expr::Directive(Directive::Declaration, &[text]) => {
            cx.get(text).as_string()?.starts_with("#include").then_some("`#include <…>`")
        }
        _ => None,
    };
    let has_parts = program.parts().any(|part| part.is_some());
    has_parts
        .then_some("`#program` parts")
        .or_else(|| program.subexpressions(cx).into_iter().find_map(beyond))
}
