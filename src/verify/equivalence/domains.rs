//! Looking for a difference between programs with variables.

use indexmap::IndexSet;

use super::ground::{Difference, Verdict, strong_equivalence};
use crate::ir::{Context, IrError, Program, Term, TermId};
use crate::semantics::{Instantiator, SemanticsError, values_of};
use crate::solve::{Budget, SolveError};
use crate::verify::error::VerifyError;

const MOST_FRESH_VALUES: usize = 5;

/// What [`search_domains`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
#[non_exhaustive]
pub enum DomainSearch {
    /// The programs are not strongly equivalent. The context and the answer set are ground.
    Different(Box<Difference>),
    /// They agree wherever all variables take these values. That proves nothing about larger domains.
    AgreeOver(Vec<TermId>),
}

/// Looks for rules that tell two safe programs apart, among their instances over ever larger domains.
///
/// The domains grow to hold the values in the rules, the neighbours of those that are numbers, a constant
/// and five further numbers. This gives no "yes"; a [`Comparison`](crate::verify::Comparison) can.
///
/// ```
/// use denest::syntax::{Source, read};
/// use denest::verify::{DomainSearch, search_domains};
///
/// let mut cx = denest::Context::new();
/// let first = read(&mut cx, [Source::new("", "h(X) :- e(X,Y).")], None)?.program;
/// let second = read(&mut cx, [Source::new("", "h(X) :- e(X,X).")], None)?.program;
/// let found = search_domains(&mut cx, &first, &second, &Default::default())?;
/// assert!(matches!(found, DomainSearch::Different(_)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// As [`ground`](crate::semantics::ground); or if the budget is spent before any domain is searched.
pub fn search_domains(
    cx: &mut Context,
    first: &Program,
    second: &Program,
    budget: &Budget,
) -> Result<DomainSearch, VerifyError> {
    let values = candidates(cx, [first, second])?;
    let (mut size, mut searched) = (1, 0);
    while searched < values.len() {
        let verdict = Instantiator::PLAIN
            .together(cx, [first, second], &values[..size])
            .map_err(VerifyError::from)
            .and_then(|[first, second]| strong_equivalence(cx, &first, &second, budget));
        match verdict {
            Ok(Verdict::Different(difference)) => return Ok(DomainSearch::Different(difference)),
            Ok(Verdict::Equivalent) => searched = size,
            Err(
                VerifyError::Semantics(SemanticsError::TooManyInstances)
                | VerifyError::Solve(SolveError::TimedOut),
            ) if searched > 0 => break,
            Err(error) => return Err(error),
        }
        size = values.len().min(next_size(size));
    }
    Ok(DomainSearch::AgreeOver(values[..searched].to_vec()))
}

pub(in crate::verify) fn next_size(size: usize) -> usize {
    size + size.div_ceil(4).max(1)
}

/// Values, those first that are most likely to matter.
pub(in crate::verify) fn candidates(
    cx: &mut Context,
    programs: [&Program; 2],
) -> Result<Vec<TermId>, IrError> {
    let mut values = IndexSet::from([cx.term(Term::Number(1))?, cx.term(Term::Number(2))?]);
    for program in programs {
        program.check_context(cx)?;
        values.extend(values_of(cx, program));
    }
    let numbers: Vec<_> = values.iter().filter_map(|&value| cx.get(value).as_number()).collect();
    let neighbours =
        numbers.iter().flat_map(|number| [number.checked_add(1), number.checked_sub(1)]);
    let terms = neighbours.flatten().map(Term::Number).chain([Term::constant("c")]);
    for term in terms.chain((1..).take(MOST_FRESH_VALUES).map(Term::Number)) {
        values.insert(cx.term(term)?);
    }
    Ok(values.into_iter().collect())
}

/// The numbers 1 and 2, and the first other value in the rules of `program`.
pub(in crate::verify) fn small_domain(
    cx: &mut Context,
    program: &Program,
) -> Result<Vec<TermId>, IrError> {
    let mut domain = vec![cx.term(Term::Number(1))?, cx.term(Term::Number(2))?];
    domain.extend(values_of(cx, program).into_iter().find(|value| !domain.contains(value)));
    Ok(domain)
}
