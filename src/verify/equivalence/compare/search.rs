//! Looking for facts that tell two programs apart, with clingo.

use std::collections::BTreeSet;
use std::time::Duration;

use hashbrown::HashSet;

use super::assumptions::Assumptions;
use super::conclusion::{Nearest, Witness};
use super::entrant::entrant;
use super::instances::Instance;
use super::interface::{Interface, names};
use super::supply::Supply;
use super::{Comparison, Round};
use crate::ir::{Context, Program};
use crate::solve::{Budget, Entrant, Referee, Ruling, SolveError, refused};
use crate::verify::shrink::shrink_list;
use crate::verify::{Side, VerifyError};

/// Of a random instance, so many answer sets are looked up in the other program.
const ANSWER_SETS: usize = 24;
/// For each step that makes a witness easier to read.
const PATIENCE: Duration = Duration::from_secs(2);

pub(super) struct Search<'a> {
    pub(super) comparison: &'a Comparison,
    pub(super) entrants: [Entrant; 2],
    /// It is gone after an instance that took too long.
    referee: Option<Referee>,
    pub(super) supply: Supply,
    /// The `#show` lines that make clingo print just what is compared.
    shows: String,
    tried: HashSet<Instance>,
    drawn: usize,
    pub(super) agreed: usize,
    pub(super) skipped: usize,
    /// Whether an instance with a fact has been drawn.
    pub(super) has_drawn_facts: bool,
}

/// The number of a program, and the atoms and the costs of an answer set that only it has.
type Lone = (usize, Vec<String>, Vec<(i64, i32)>);

impl<'a> Search<'a> {
    pub(super) fn new(
        comparison: &'a Comparison,
        cx: &mut Context,
        programs: [&Program; 2],
        interface: &Interface,
        assumptions: Option<&Assumptions>,
        budget: &Budget,
    ) -> Result<Self, VerifyError> {
        let mut side = |side: usize| {
            entrant(cx, programs[side], &interface.outputs[side], interface.shows_terms)
        };
        let (entrants, python) = ([side(0)?, side(1)?], comparison.python.as_deref());
        let referee = Some(Referee::start(python, &entrants, budget)?);
        let supply = Supply::new(comparison, cx, programs, interface, assumptions, budget)?;
        let shows = match names(cx, &interface.all_outputs()) {
            _ if interface.is_shown => String::new(),
            none if none.is_empty() => "#show.\n".to_owned(),
            outputs => outputs.iter().map(|name| format!("#show {name}.\n")).collect(),
        };
        let mut search = Self {
            comparison,
            entrants,
            referee,
            supply,
            shows,
            tried: HashSet::new(),
            drawn: 0,
            agreed: 0,
            skipped: 0,
            has_drawn_facts: false,
        };
        // What clingo refuses without any fact is a fault of the programs. Any other failure only skips an instance.
        let constants = match &search.supply {
            Supply::Generated(generator) => generator.constants.clone(),
            Supply::Random(..) => Vec::new(),
        };
        match search.compare(&constants, 1, PATIENCE / 4, budget)? {
            Some(Ruling::Refused(message)) => Err(refused(&message).into()),
            _ => Ok(search),
        }
    }

    /// Whether every instance there is has been compared in full.
    pub(super) fn is_exhausted(&mut self) -> bool {
        self.supply.listed().is_some_and(|listed| listed.is_empty())
    }

    /// Draws instances until `round` has had its number or its time.
    pub(super) fn advance(
        &mut self,
        cx: &Context,
        round: &Round,
        budget: &Budget,
    ) -> Result<Option<Witness>, SolveError> {
        let listed = self.supply.listed().map(|listed| listed.len());
        let until = round.instances.min(self.comparison.most_instances);
        let (limit, share) =
            (listed.map_or(ANSWER_SETS, |_| round.answer_sets), budget.within(round.searching));
        for _ in 0..listed.map_or(until.saturating_sub(self.drawn), |listed| listed.min(until)) {
            if share.check().is_err() {
                break;
            }
            self.drawn += 1;
            let Some(instance) = self.supply.next(cx, budget)? else { continue };
            self.has_drawn_facts |= instance.iter().any(|it| !it.starts_with('#'));
            let is_new = self.tried.insert(instance.clone());
            if !is_new && listed.is_none() {
                continue;
            }
            self.comparison.report(|| format!("searching: {} instances", self.agreed));
            let patience = if listed.is_some() { round.searching } else { round.patience };
            let ruling = self.compare(&instance, limit, patience, budget)?;
            let is_settled = matches!(ruling, Some(Ruling::Same));
            match ruling {
                Some(Ruling::Only(side, atoms, costs)) => {
                    return Ok(Some(self.shrunk(
                        instance,
                        (side, atoms, costs),
                        limit,
                        patience,
                        budget,
                    )));
                }
                Some(Ruling::Same | Ruling::Alike) => self.agreed += usize::from(is_new),
                Some(Ruling::Refused(_)) | None => self.skipped += usize::from(is_new),
            }
            if let Some(listed) = self.supply.listed().filter(|_| !is_settled) {
                listed.push_back(instance);
            }
        }
        budget.check().map(|()| None)
    }

    pub(super) fn count(&self) -> usize {
        self.tried.len()
    }

    /// There is no ruling if `patience` runs out: grounding may never end.
    fn compare(
        &mut self,
        instance: &[String],
        limit: usize,
        patience: Duration,
        budget: &Budget,
    ) -> Result<Option<Ruling>, SolveError> {
        let start = || Referee::start(self.comparison.python.as_deref(), &self.entrants, budget);
        let mut referee = self.referee.take().map_or_else(start, Ok)?;
        match referee.compare(instance, limit, self.drawn, &budget.within(patience)) {
            Err(SolveError::TimedOut) => budget.check().map(|()| None),
            Err(SolveError::Failed { .. }) if !instance.is_empty() => Ok(None),
            ruling => {
                self.referee = Some(referee);
                ruling.map(Some)
            }
        }
    }

    /// The witness of a difference that was found in another way.
    pub(super) fn explained(&mut self, instance: Instance, lone: Lone, budget: &Budget) -> Witness {
        self.shrunk(instance, lone, ANSWER_SETS * ANSWER_SETS, PATIENCE, budget)
    }

    /// Whatever stops the shrinking, the smallest witness so far stands.
    fn shrunk(
        &mut self,
        instance: Instance,
        lone: Lone,
        limit: usize,
        patience: Duration,
        budget: &Budget,
    ) -> Witness {
        self.comparison.report(|| "shrinking".to_owned());
        let smaller = |fewer: Instance| {
            budget.check().ok()?;
            let fewer = self.supply.within(&fewer, budget).ok()??;
            match self.compare(&fewer, limit, patience, budget).ok()?? {
                Ruling::Only(side, atoms, costs) => Some((fewer, (side, atoms, costs))),
                _ => None,
            }
        };
        let (instance, (side, answer_set, costs)) = shrink_list(instance, lone, smaller);
        let nearest = self.nearest(1 - side, &instance, &answer_set, &budget.within(PATIENCE));
        let sorted: BTreeSet<_> = instance.iter().collect();
        let text =
            sorted.into_iter().flat_map(|line| [line, "\n"]).collect::<String>() + &self.shows;
        Witness { costs, nearest, ..Witness::new(text, answer_set, Side::BOTH[side]) }
    }

    fn nearest(
        &mut self,
        side: usize,
        instance: &[String],
        atoms: &[String],
        budget: &Budget,
    ) -> Option<Nearest> {
        let start = || Referee::start(self.comparison.python.as_deref(), &self.entrants, budget);
        let mut referee = self.referee.take().map_or_else(start, Ok).ok()?;
        let (found, costs) = referee.nearest(side, instance, atoms, budget).ok()??;
        let without = |these: &[String], those: &[String]| {
            let those: HashSet<_> = those.iter().collect();
            these.iter().filter(|it| !those.contains(it)).cloned().collect()
        };
        Some(Nearest { lacks: without(atoms, &found), adds: without(&found, atoms), costs })
    }
}
