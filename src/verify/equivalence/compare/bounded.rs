//! Deciding all instances of a bounded domain at once. Both programs are grounded with the inputs as choices, and the solver
//! is asked for an answer set of one that the other lacks.

use super::assumptions::Assumptions;
use super::conclusion::Witness;
use super::interface::Interface;
use super::search::Search;
use super::supply::{Supply, all_facts, definition};
use crate::ir::Context;
use crate::solve::{Budget, Decided, Entrant, Referee, SolveError};

const LARGEST_DOMAIN: usize = 6;
/// A domain is not tried if it has more facts to choose from, or more values for the parameters.
const MOST_FACTS: usize = 2000;
const MOST_SETTINGS: usize = 36;

#[derive(Default)]
pub(super) struct Bounded {
    /// The numbers from 1 to this have been tried.
    size: usize,
    /// That size, if any instance over it meets the assumptions. The programs agree on all of those.
    pub(super) agreed_up_to: Option<usize>,
    /// The construct that ended the attempt.
    pub(super) obstacle: Option<String>,
}

pub(super) enum Finding {
    /// The instances are given, and the programs agree on all of them.
    Same,
    Different(Box<Witness>),
}

impl Bounded {
    /// Goes on for as long as `share` of `budget` lasts.
    pub(super) fn advance(
        &mut self,
        cx: &Context,
        search: &mut Search,
        (interface, assumptions): (&Interface, Option<&Assumptions>),
        [share, budget]: [&Budget; 2],
    ) -> Result<Option<Finding>, SolveError> {
        while self.obstacle.is_none() {
            let (is_all, questions) = match &search.supply {
                Supply::Generated(it) => (true, vec![(it.entrant.clone(), it.constants.clone())]),
                Supply::Random(..) => {
                    (false, over_numbers(cx, interface, assumptions, self.size + 1))
                }
            };
            if questions.is_empty() {
                break;
            }
            search.comparison.report(|| match is_all {
                true => "deciding all instances".to_owned(),
                false => format!("deciding all instances over 1..{}", self.size + 1),
            });
            let start =
                || Referee::start(search.comparison.python.as_deref(), &search.entrants, share);
            let (mut referee, mut has_instance) = (None, false);
            for (generator, constants) in questions {
                let mut decide = || {
                    let referee = match &mut referee {
                        Some(referee) => referee,
                        None => referee.insert(start()?),
                    };
                    referee.decide(&generator, &constants, share)
                };
                match decide() {
                    Ok(Decided::Empty) => {}
                    Ok(Decided::Same) => has_instance = true,
                    Ok(Decided::Only(facts, side, atoms, costs)) => {
                        let witness = search.explained(
                            [constants, facts].concat(),
                            (side, atoms, costs),
                            budget,
                        );
                        return Ok(Some(Finding::Different(Box::new(witness))));
                    }
                    Ok(Decided::Undecidable(construct)) => self.obstacle = Some(construct),
                    Err(SolveError::Failed { .. }) => {
                        self.obstacle = Some("instances on which clingo fails".to_owned())
                    }
                    Err(SolveError::TimedOut) => return budget.check().map(|()| None),
                    Err(error) => return Err(error),
                }
                if self.obstacle.is_some() {
                    return Ok(None);
                }
            }
            if is_all {
                return Ok(has_instance.then_some(Finding::Same));
            }
            self.size += 1;
            self.agreed_up_to = has_instance.then_some(self.size).or(self.agreed_up_to);
        }
        Ok(None)
    }
}

/// A generator and constants for each way to give the parameters values from 1 to `size`. There are none if that is too much.
fn over_numbers(
    cx: &Context,
    interface: &Interface,
    assumptions: Option<&Assumptions>,
    size: usize,
) -> Vec<(Entrant, Vec<String>)> {
    let arities = interface.inputs.iter().filter_map(|&it| cx.signature(it)).map(|it| it.arity());
    let facts = arities.fold(0, |all: usize, arity| all.saturating_add(size.saturating_pow(arity)));
    let settings = size.saturating_pow(interface.parameters.len() as u32);
    if size > LARGEST_DOMAIN || facts > MOST_FACTS || settings > MOST_SETTINGS {
        return Vec::new();
    }
    let mut generator = all_facts(cx, &interface.inputs, size);
    generator.text.extend(assumptions.map(|it| it.entrant.text.as_str()));
    let question = |number: usize| {
        let value =
            |(position, &name)| definition(cx, name, 1 + number / size.pow(position) % size);
        let constants: Vec<_> = (0..).zip(&interface.parameters).map(value).collect();
        (
            Entrant { text: generator.text.clone() + &constants.concat(), ..generator.clone() },
            constants,
        )
    };
    (0..settings).map(question).collect()
}
