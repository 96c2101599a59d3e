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
/// # #![allow(deprecated)]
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
#[deprecated(
    since = "0.4.0",
    note = "use `Comparison::strong`, which runs this search and can also prove"
)]
pub fn search_domains(
    cx: &mut Context,
    first: &Program,
    second: &Program,
    budget: &Budget,
) -> Result<DomainSearch, VerifyError> {
    let mut domains = Domains::new(cx, [first, second])?;
    while !domains.is_exhausted() {
        match domains.search_next(cx, [first, second], budget) {
            Ok(Some(found)) => return Ok(DomainSearch::Different(found.difference)),
            Ok(None) => {}
            Err(
                VerifyError::Semantics(SemanticsError::TooManyInstances)
                | VerifyError::Solve(SolveError::TimedOut),
            ) if !domains.searched().is_empty() => break,
            Err(error) => return Err(error),
        }
    }
    Ok(DomainSearch::AgreeOver(domains.searched().to_vec()))
}

/// Ever larger domains for two programs.
pub(super) struct Domains {
    values: Vec<TermId>,
    /// How many of the values the programs are known to agree over.
    searched: usize,
}

/// The instances of two programs over a domain, and how they differ.
pub(super) struct DifferentInstances {
    pub(super) instances: [Program; 2],
    pub(super) difference: Box<Difference>,
}

impl Domains {
    pub(super) fn new(cx: &mut Context, programs: [&Program; 2]) -> Result<Self, IrError> {
        Ok(Self { values: candidates(cx, programs)?, searched: 0 })
    }

    /// The largest domain over which the programs are known to agree.
    pub(super) fn searched(&self) -> &[TermId] {
        &self.values[..self.searched]
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.searched == self.values.len()
    }

    /// Gives up the larger domains.
    pub(super) fn stop(&mut self) {
        self.values.truncate(self.searched);
    }

    /// Compares the programs over a domain that is about a quarter larger than the last.
    pub(super) fn search_next(
        &mut self,
        cx: &mut Context,
        programs: [&Program; 2],
        budget: &Budget,
    ) -> Result<Option<DifferentInstances>, VerifyError> {
        let size = self.values.len().min(self.searched + self.searched.div_ceil(4).max(1));
        let found = compare_over(cx, programs, &self.values[..size], budget)?;
        self.searched = if found.is_none() { size } else { self.searched };
        Ok(found)
    }
}

/// Whether the instances of `programs` over `domain` are strongly equivalent.
pub(super) fn compare_over(
    cx: &mut Context,
    programs: [&Program; 2],
    domain: &[TermId],
    budget: &Budget,
) -> Result<Option<DifferentInstances>, VerifyError> {
    let instances = match programs.iter().all(|program| program.is_ground()) {
        true => programs.map(Program::clone),
        false => Instantiator::PLAIN.together(cx, programs, domain)?,
    };
    Ok(match strong_equivalence(cx, &instances[0], &instances[1], budget)? {
        Verdict::Different(difference) => Some(DifferentInstances { instances, difference }),
        Verdict::Equivalent => None,
    })
}

/// Values, those first that are most likely to matter.
fn candidates(cx: &mut Context, programs: [&Program; 2]) -> Result<Vec<TermId>, IrError> {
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
