//! Looking for rules that tell two programs apart, among their instances over a domain.

use std::time::Duration;

use super::conclusion::Witness;
use crate::ir::{Context, Declaration, Directive, Expr, IrError, Program, TermId};
use crate::semantics::{Instantiator, SemanticsError};
use crate::solve::{Budget, Search, SolveError};
use crate::verify::equivalence::domains::{candidates, next_size};
use crate::verify::sets::union;
use crate::verify::shrink::shrink;
use crate::verify::{Difference, Side, Verdict, VerifyError, equivalence, strong_equivalence};

/// Shrinking compares all answer sets, which can take far longer than finding the witness.
const SHRINKING: Duration = Duration::from_secs(2);

pub(super) struct Contexts {
    programs: [Program; 2],
    values: Vec<TermId>,
    /// How many of the values the programs are known to agree over.
    searched: usize,
    hints: Vec<Vec<TermId>>,
}

impl Contexts {
    pub(super) fn new(cx: &mut Context, programs: [&Program; 2]) -> Result<Self, IrError> {
        let programs = [rules_of(cx, programs[0])?, rules_of(cx, programs[1])?];
        let values = candidates(cx, programs.each_ref())?;
        Ok(Self { programs, values, searched: 0, hints: Vec::new() })
    }

    pub(super) fn searched(&self) -> &[TermId] {
        &self.values[..self.searched]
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
        while self.searched < size.min(self.values.len()) || !self.hints.is_empty() {
            let next = next_size(self.searched).min(self.values.len());
            let (domain, searched) = match self.hints.pop() {
                Some(hint) => (hint, self.searched),
                None => (self.values[..next].to_vec(), next),
            };
            match share
                .check()
                .map_err(VerifyError::from)
                .and_then(|()| over(cx, self.programs.each_ref(), &domain, share, budget))
            {
                Ok(None) => self.searched = searched,
                Err(VerifyError::Semantics(
                    SemanticsError::TooManyInstances | SemanticsError::Uncovered(_),
                )) if searched == self.searched => {}
                Err(VerifyError::Semantics(
                    SemanticsError::TooManyInstances | SemanticsError::Uncovered(_),
                )) => self.values.truncate(self.searched),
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

/// Rules that tell the instances over `domain` apart. `share` bounds the search, and `budget` what follows it.
pub(super) fn over(
    cx: &mut Context,
    programs: [&Program; 2],
    domain: &[TermId],
    share: &Budget,
    budget: &Budget,
) -> Result<Option<Witness>, VerifyError> {
    let (is_ground, instances) = (programs.iter().all(|program| program.is_ground()), &mut None);
    let [first, second] = match is_ground {
        true => programs,
        false => instances.insert(Instantiator::PLAIN.together(cx, programs, domain)?).each_ref(),
    };
    let Verdict::Different(difference) = strong_equivalence(cx, first, second, share)? else {
        return Ok(None);
    };
    let Difference { context, answer_set, side, ht_model } = *difference;
    let with =
        |context: &Program| Ok::<_, IrError>([union(first, context)?, union(second, context)?]);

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
    Ok(Some(Witness {
        text: cx.display(&context).to_string(),
        answer_set: cx.sorted_names(&answer_set),
        costs: Vec::new(),
        side,
        ht_model: ht_model.filter(|_| is_ground),
    }))
}
