//! The turns that the search over domains takes in a comparison, and the witness that it gives.

use std::time::Duration;

use super::conclusion::Witness;
use crate::ir::{Context, Declaration, Directive, Expr, IrError, Program, TermId};
use crate::semantics::SemanticsError;
use crate::solve::{Budget, Search, SolveError};
use crate::verify::equivalence::domains::{DifferentInstances, Domains, compare_over};
use crate::verify::sets::union;
use crate::verify::shrink::shrink;
use crate::verify::{Difference, Side, Verdict, VerifyError, equivalence};

/// Shrinking compares all answer sets, which can take far longer than finding the witness.
const SHRINKING: Duration = Duration::from_secs(2);

pub(super) struct Contexts {
    programs: [Program; 2],
    domains: Domains,
    hints: Vec<Vec<TermId>>,
}

impl Contexts {
    pub(super) fn new(cx: &mut Context, programs: [&Program; 2]) -> Result<Self, IrError> {
        let programs = [rules_of(cx, programs[0])?, rules_of(cx, programs[1])?];
        Ok(Self { domains: Domains::new(cx, programs.each_ref())?, programs, hints: Vec::new() })
    }

    pub(super) fn searched(&self) -> &[TermId] {
        self.domains.searched()
    }

    pub(super) fn suggest(&mut self, cx: &mut Context, hints: &[Vec<i32>]) -> Result<(), IrError> {
        for hint in hints.iter().filter(|hint| !hint.is_empty()) {
            self.hints
                .push(hint.iter().map(|&number| cx.number(number)).collect::<Result<_, _>>()?);
        }
        Ok(())
    }

    /// Tries the hints, and then domains of up to `size` values, for as long as `share` lasts.
    pub(super) fn advance(
        &mut self,
        cx: &mut Context,
        size: usize,
        share: &Budget,
        budget: &Budget,
    ) -> Result<Option<Witness>, VerifyError> {
        let programs = self.programs.each_ref();
        while !self.hints.is_empty()
            || (!self.domains.is_exhausted() && self.domains.searched().len() < size)
        {
            let hint = self.hints.pop();
            let found = share.check().map_err(VerifyError::from).and_then(|()| match &hint {
                Some(hint) => compare_over(cx, programs, hint, share),
                None => self.domains.search_next(cx, programs, share),
            });
            match found
                .and_then(|found| found.map(|it| witness(cx, programs, it, budget)).transpose())
            {
                Ok(None) => {}
                Err(VerifyError::Semantics(
                    SemanticsError::TooManyInstances | SemanticsError::Uncovered(_),
                )) => {
                    if hint.is_none() {
                        self.domains.stop();
                    }
                }
                Err(VerifyError::Solve(SolveError::TimedOut)) => break,
                found => return found,
            }
        }
        Ok(None)
    }
}

/// `program` without the directives that change no answer set.
fn rules_of(cx: &mut Context, program: &Program) -> Result<Program, IrError> {
    program.rewrite(cx, |cx, rule, output| {
        match rule.head().first().map(|&head| (cx.get(head), cx.declaration(head))) {
            Some(
                (
                    Expr::Directive(
                        Directive::Minimize | Directive::Heuristic | Directive::Project,
                        _,
                    ),
                    _,
                )
                | (_, Some(Declaration::Project(_))),
            ) => {}
            _ => _ = output.insert(rule.id()),
        }
        Ok(())
    })
}

/// The rules that tell the instances of `programs` apart: confirmed, and cut down.
pub(super) fn witness(
    cx: &mut Context,
    programs: [&Program; 2],
    DifferentInstances { instances: [first, second], difference }: DifferentInstances,
    budget: &Budget,
) -> Result<Witness, VerifyError> {
    let Difference { context, answer_set, side, ht_model } = *difference;
    let with =
        |context: &Program| Ok::<_, IrError>([union(&first, context)?, union(&second, context)?]);

    let joined = with(&context)?;
    let alphabet = union(&joined[0], &joined[1])?
        .atoms(cx)
        .into_iter()
        .chain(answer_set.iter().copied())
        .collect();
    for (program, own) in joined.iter().zip(Side::BOTH) {
        let found = Search::new(cx, program, budget).next_matching(cx, &alphabet, &answer_set)?;
        if (found.as_ref() == Some(&answer_set)) != (own == side) {
            let reason =
                "a witness against strong equivalence was not confirmed; this is a bug in denest";
            return Err(SolveError::failed("the built-in solver", reason).into());
        }
    }
    let shrinking = budget.within(SHRINKING);
    let (context, (answer_set, side)) = shrink(&context, (answer_set, side), |fewer| {
        shrinking.check().ok()?;
        let [first, second] = with(fewer).ok()?;
        let Verdict::Different(found) = equivalence(cx, &first, &second, &shrinking).ok()? else {
            return None;
        };
        Some((found.answer_set, found.side))
    });
    let witness =
        Witness::new(cx.display(&context).to_string(), cx.sorted_names(&answer_set), side);
    let ht_model = ht_model.filter(|_| programs.iter().all(|program| program.is_ground()));
    Ok(Witness { ht_model, ..witness })
}
