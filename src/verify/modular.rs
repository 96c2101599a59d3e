//! Comparing the translation of a program with the translations of its parts.

use super::error::VerifyError;
use super::fault::{Fault, Finding};
use super::property::Coverage;
use crate::ir::{Context, Program};
use crate::pipeline::{Pass, run_validated};
use crate::solve::Budget;

const MOST_PARTS: usize = 256;

pub(super) fn decide(
    cx: &mut Context,
    pass: &dyn Pass,
    input: &Program,
    output: &Program,
    budget: &Budget,
) -> Result<Finding, VerifyError> {
    // A program for a grounder is translated as such, so each of its parts must be one.
    let needs_grounding = input.iter().find(|rule| !rule.is_ground());
    let lengths = [2, MOST_PARTS].map(|parts| input.len().div_ceil(parts).max(1));
    for length in lengths {
        let mut joined = Program::new(cx);
        // The empty program is a part of every program.
        for rules in input.rules().chunks(length).chain([&[][..]]) {
            budget.check()?;
            let mut part = input.without_rules();
            part.extend(rules.iter().copied().chain(needs_grounding));
            // A fresh context stands for another process: ids mean nothing there.
            let mut apart = Context::with_limits(cx.limits());
            let part = apart.import(cx, &part)?;
            let translated = run_validated(pass, &mut apart, &part)?;
            joined.extend(&cx.import(&apart, &translated)?);
        }
        let only_in = |one: &Program, other: &Program| {
            one.iter()
                .find(|&rule| !other.contains(rule))
                .map(|rule| format!("{:.1000}", cx.display(rule)))
        };
        let fault = (only_in(&joined, output).map(Fault::OnlyApart))
            .or_else(|| only_in(output, &joined).map(Fault::OnlyTogether));
        if let Some(fault) = fault {
            return Ok(Finding::of(fault));
        }
    }
    Ok(Finding::Holds(if input.len() <= MOST_PARTS { Coverage::Exact } else { Coverage::Sampled }))
}
