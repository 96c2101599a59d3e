//! What a check found, as text that outlives its context.

use std::collections::BTreeSet;
use std::fmt;

use super::fault::{Failure, Fault};
use super::property::Property;
use crate::emit::{self, Labels};
use crate::ir::{Context, Form, Program};
use crate::passes;
use crate::pipeline::{Pass, run_validated};
use crate::verify::sets::{symbols, union};

/// Shared subexpressions can make a program's text exponentially long.
const LONGEST_TEXT: usize = 60_000;

/// A program on which a pass breaks a promise.
///
/// It displays as a file for clingo: comments tell the story, and the rules are the output of the
/// pass with the added context, so that `clingo 0` shows the wrong answer sets. Where those rules had to be rewritten for
/// clingo, a comment has the output as the pass wrote it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample {
    pass: String,
    property: Property,
    fault: Fault,
    program: String,
    context: String,
    output: Option<String>,
    /// The output and the context as plain rules, if they are ground and wrong in their answer sets.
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
        // The programs of a failure may be instances, so the pass runs again.
        let output = match fault {
            Fault::Failed(_) => None,
            _ => run_validated(pass, cx, program).or_else(|_| pass.run(cx, program)).ok(),
        };
        let context = programs.map(|(_, context)| context);
        // The input names its labels in full, and the output must call them the same.
        let has_labels = program.predicates(cx).into_iter().any(|it| cx.is_label(it));
        let labels = if has_labels { Labels::Hash } else { Labels::Short };
        let for_clingo = (output.as_ref().zip(context.as_ref()))
            .filter(|(output, _)| program.is_ground() && output.is_ground())
            .and_then(|(output, context)| {
                for_clingo(cx, output, context, labels, property != Property::EquivalentOnInstances)
            });
        let text = |program: &Program| format!("{:.LONGEST_TEXT$}", cx.display(program));
        Self {
            pass: pass.name().to_owned(),
            property,
            fault,
            program: text(program),
            context: context.as_ref().map(text).unwrap_or_default(),
            output: output.and_then(|output| written(cx, &output, labels)),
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

    /// What the pass wrote, unless it failed or wrote too much to print.
    pub fn output(&self) -> Option<&str> {
        self.output.as_deref()
    }
}

/// `output` and `context` as rules that clingo reads. Distribution adds no label that could hide a fault.
fn for_clingo(
    cx: &mut Context,
    output: &Program,
    context: &Program,
    labels: Labels,
    shows_all: bool,
) -> Option<String> {
    let mut rules = union(output, context).ok()?;
    if rules.form() > Form::HtLiteral {
        rules = passes::registry()
            .pipeline(["implication", "nnf", "distribute"])
            .ok()?
            .run(cx, &rules)
            .ok()?;
    }
    if shows_all || rules.shown(cx).is_none() {
        rules.hide_by_default();
        for atom in symbols(cx, &rules) {
            rules.show_signature_of(cx, atom);
        }
    }
    written(cx, &rules, labels)
}

fn written(cx: &Context, program: &Program, labels: Labels) -> Option<String> {
    let mut text = Vec::new();
    emit::nested(cx, program, emit::Options::new().labels(labels), &mut text).ok()?;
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
        let Some(output) = &self.output else { return Ok(()) };
        let joined = output.clone() + &self.context;
        let rules = self.for_clingo.as_ref().unwrap_or(&joined);
        // If the pass wrote no `#show`, the lines that hide the labels change nothing.
        let hides_labels = |line: &&str| line.starts_with("#show") && !output.contains("#show");
        let [written, printed] = [&joined, rules]
            .map(|text| text.lines().filter(|line| !hides_labels(line)).collect::<BTreeSet<_>>());
        let title = match (written == printed, self.context.is_empty()) {
            (true, _) if rules.is_empty() => "The output is empty.",
            (true, true) => "The output:",
            (true, false) => "The output, with those rules:",
            (false, has_no_context) => {
                comment(" ", "The output:")?;
                comment("   ", output)?;
                if has_no_context { "For clingo:" } else { "For clingo, with those rules:" }
            }
        };
        comment(" ", title)?;
        f.write_str(rules)
    }
}

impl std::error::Error for Counterexample {}
