//! What a check found, as text that outlives its context.

use std::fmt;

use super::fault::{Failure, Fault};
use super::property::Property;
use crate::emit::{self, Labels, Names};
use crate::ir::{Context, Form, Program};
use crate::passes;
use crate::pipeline::Pass;
use crate::syntax::Printer;
use crate::verify::sets::{symbols, union};

/// Shared subexpressions can make a program's text exponentially long.
const LONGEST_TEXT: usize = 60_000;

/// A program on which a pass breaks a promise.
///
/// It displays as a file for clingo: comments tell the story, and the rules are the output of the
/// pass with the added context, so that `clingo 0` shows the wrong answer sets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample {
    pass: String,
    property: Property,
    fault: Fault,
    program: String,
    context: String,
    for_clingo: Option<String>,
}

impl Counterexample {
    pub(in crate::verify) fn new(
        cx: &mut Context,
        pass: &dyn Pass,
        property: Property,
        program: &Program,
        Failure { fault, programs }: Failure,
    ) -> Self {
        let for_clingo = match &programs {
            Some((output, context)) if program.is_ground() && output.is_ground() => {
                for_clingo(cx, output, context)
            }
            _ if program.is_ground() || matches!(fault, Fault::Failed(_)) => None,
            _ => as_written(cx, pass, program, programs.as_ref().map(|(_, context)| context)),
        };
        let text = |program: &Program| format!("{:.LONGEST_TEXT$}", cx.display(program));
        let context = programs.as_ref().map(|(_, context)| text(context)).unwrap_or_default();
        Self {
            pass: pass.name().to_owned(),
            property,
            fault,
            program: text(program),
            context,
            for_clingo,
        }
    }

    /// The promise that is broken.
    pub fn property(&self) -> Property {
        self.property
    }

    /// How it is broken.
    pub fn fault(&self) -> &Fault {
        &self.fault
    }

    /// The input of the pass, one rule a line, ready for [`parse`](crate::parse).
    pub fn program(&self) -> &str {
        &self.program
    }

    /// The rules added to both sides, in the same way. It is empty if none are needed.
    pub fn context(&self) -> &str {
        &self.context
    }
}

/// `output` and `context` as rules that clingo reads. Distribution adds no label that could hide a fault.
fn for_clingo(cx: &mut Context, output: &Program, context: &Program) -> Option<String> {
    let mut rules = Program::new(cx);
    rules.extend(&union(output, context).ok()?);
    if rules.form() > Form::HtLiteral {
        rules = passes::registry()
            .pipeline(["implication", "nnf", "distribute"])
            .ok()?
            .run(cx, &rules)
            .ok()?;
    }
    rules.hide_by_default();
    for atom in symbols(cx, &rules) {
        rules.show_signature_of(cx, atom);
    }
    let (mut text, mut names) = (String::new(), Names::new(cx, Labels::Short));
    Printer::new(cx, &mut text, |expr| names.alias(expr)).program(&rules).ok()?;
    (text.len() <= LONGEST_TEXT).then_some(text)
}

/// What `pass` makes of a program with variables, and then `context`.
fn as_written(
    cx: &mut Context,
    pass: &dyn Pass,
    program: &Program,
    context: Option<&Program>,
) -> Option<String> {
    let mut rules = pass.run(cx, program).ok()?;
    rules.enter(None);
    rules.extend(context.into_iter().flatten());
    let mut text = Vec::new();
    emit::nested(cx, &rules, emit::Options::new().labels(Labels::Short), &mut text).ok()?;
    String::from_utf8(text).ok().filter(|text| text.len() <= LONGEST_TEXT)
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut comment =
            |indent, text: &str| text.lines().try_for_each(|line| writeln!(f, "%{indent}{line}"));
        let Self { pass, property, fault, .. } = self;
        match fault {
            Fault::Failed(_) => comment(" ", &format!("`{pass}` gives no program: {fault}"))?,
            _ => comment(" ", &format!("`{pass}` is not {property}: {fault}"))?,
        }
        comment(" ", if self.program.is_empty() { "The input is empty." } else { "The input:" })?;
        comment("   ", &self.program)?;
        if !self.context.is_empty() {
            comment(" ", "Added to the input and to the output:")?;
            comment("   ", &self.context)?;
        }
        let Some(rules) = &self.for_clingo else { return Ok(()) };
        comment(
            " ",
            if self.context.is_empty() { "The output:" } else { "The output, with those rules:" },
        )?;
        f.write_str(rules)
    }
}

impl std::error::Error for Counterexample {}
