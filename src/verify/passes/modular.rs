//! Comparing the translation of a program with the translations of its parts.

use std::collections::BTreeSet;

use super::fault::{Fault, Finding};
use super::property::Coverage;
use crate::ir::{Context, Directive, Expr, ExprId, IrError, Program, RuleId, Term};
use crate::pipeline::{Pass, run_validated};
use crate::solve::Budget;
use crate::verify::error::VerifyError;

const MOST_PARTS: usize = 256;

pub(in crate::verify) fn decide(
    cx: &mut Context,
    pass: &dyn Pass,
    input: &Program,
    output: &Program,
    budget: &Budget,
) -> Result<Finding, VerifyError> {
    // A program for a grounder is translated as such, so each of its parts must be one.
    let needs_grounding = input.sections().find(|(rule, _)| !rule.is_ground());
    // These change how other rules are translated, so they go with every part.
    let is_global = |&(rule, _): &(RuleId, _)| {
        let head = cx.get(rule).head().first().map(|&head| cx.get(head));
        matches!(head, Some(Expr::Directive(Directive::Declaration | Directive::External, _)))
    };
    let in_a_part = input.sections().find(|(_, section)| section.part.is_some());
    let common: Vec<_> =
        input.sections().filter(is_global).chain(needs_grounding).chain(in_a_part).collect();
    let all: Vec<_> = input.sections().collect();
    let lengths = [2, MOST_PARTS].map(|parts| input.len().div_ceil(parts).max(1));
    for length in lengths {
        let mut joined = Program::new(cx);
        // The empty program is a part of every program.
        for rules in all.chunks(length).chain([&[][..]]) {
            budget.check()?;
            let mut part = input.without_rules();
            part.extend_sections(rules.iter().chain(&common).copied());
            // A fresh context stands for another process: ids mean nothing there.
            let mut apart = Context::with_limits(cx.limits());
            let part = apart.import(cx, &part)?;
            let translated = run_validated(pass, &mut apart, &part)?;
            joined.extend(&cx.import(&apart, &translated)?);
        }
        let fault = match only_in(cx, &joined, output)? {
            Some(rule) => Some(Fault::OnlyApart(rule)),
            None => only_in(cx, output, &joined)?.map(Fault::OnlyTogether),
        };
        if let Some(fault) = fault {
            return Ok(Finding::of(fault));
        }
    }
    Ok(Finding::Holds(if input.len() <= MOST_PARTS { Coverage::Exact } else { Coverage::Sampled }))
}

/// The text of a rule of `one` that `other` lacks, under any names for its variables.
fn only_in(cx: &mut Context, one: &Program, other: &Program) -> Result<Option<String>, IrError> {
    let with_variables = other.iter().filter(|rule| !rule.is_ground());
    let known =
        with_variables.map(|rule| without_names(cx, rule)).collect::<Result<BTreeSet<_>, _>>()?;
    for rule in one.iter().filter(|&rule| !other.contains(rule)) {
        if rule.is_ground() || !known.contains(&without_names(cx, rule)?) {
            return Ok(Some(format!("{:.1000}", cx.display(rule))));
        }
    }
    Ok(None)
}

/// The label of `rule` as a formula, which numbers its variables.
fn without_names(cx: &mut Context, rule: RuleId) -> Result<ExprId, IrError> {
    let (head, body) = (cx.get(rule).head().to_vec(), cx.get(rule).body().to_vec());
    let as_formula = |cx: &mut Context, head| {
        let Expr::Directive(kind, terms) = cx.get(head) else { return Ok(head) };
        let terms = terms.to_vec();
        let atom = cx.term(Term::Function(&format!("__{kind:?}").to_lowercase(), &terms))?;
        cx.expr(Expr::Pattern(atom))
    };
    let head = head.into_iter().map(|head| as_formula(cx, head)).collect::<Result<Vec<_>, _>>()?;
    let (head, body) = (cx.or(head), cx.and(body));
    let formula = cx.implies(body, head);
    cx.label_over(formula, &[], None)
}
