//! The turns of the searches and the proof. Most differences show at once, so the searches go first.

use std::time::Duration;

use super::conclusion::{Conclusion, Grounds, Obstacle, Tried};
use super::contexts::Contexts;
use super::entrant::unsearchable;
use super::interface::Interface;
use super::sameness::have_same_statements;
use super::search::Search;
use super::supply::Supply;
use super::{Comparison, Round};
use crate::ir::{Context, Directive, Program};
use crate::solve::{Budget, SolveError};
use crate::verify::proof::{Proof, Setting};
use crate::verify::{Side, VerifyError};

const fn round(
    instances: usize,
    values: usize,
    seconds: u64,
    milliseconds: u64,
    answer_sets: usize,
) -> Round {
    let (searching, patience) = (Duration::from_secs(seconds), Duration::from_millis(milliseconds));
    Round { instances, values, searching, patience, answer_sets }
}

const ROUNDS: [Round; 4] = [
    round(100, 3, 1, 400, 1 << 8),
    round(1000, usize::MAX, 3, 1500, 1 << 12),
    round(usize::MAX, usize::MAX, 10, 5000, 1 << 16),
    round(usize::MAX, usize::MAX, 600, 5000, 1 << 20),
];

pub(super) struct Contest<'a> {
    comparison: &'a Comparison,
    contexts: Option<Contexts>,
    search: Option<Search<'a>>,
    proof: Option<Proof>,
    obstacles: Vec<Obstacle>,
}

impl<'a> Contest<'a> {
    pub(super) fn hold(
        comparison: &'a Comparison,
        cx: &mut Context,
        programs: [&Program; 2],
        interface: &Interface,
        budget: &Budget,
    ) -> Result<Conclusion, VerifyError> {
        let has_one_output = interface.outputs[0] == interface.outputs[1];
        if has_one_output && have_same_statements(cx, programs)? {
            return Ok(Conclusion::Proved(Grounds::SameStatements));
        }
        let mut contest =
            Self { comparison, contexts: None, search: None, proof: None, obstacles: Vec::new() };
        match setting(comparison, interface).and_then(|setting| Proof::new(cx, programs, &setting))
        {
            Ok(proof) => contest.proof = comparison.z3.as_ref().map(|_| proof),
            Err(construct) => contest.obstacles.push(Obstacle::Inexpressible(construct)),
        }
        match contest
            .prepare_searches(cx, programs, interface, budget)
            .and_then(|()| contest.decide(cx, budget))
        {
            Ok(Some(conclusion)) => Ok(conclusion),
            Ok(None) | Err(VerifyError::Solve(SolveError::TimedOut)) => {
                Ok(Conclusion::Undecided(contest.effort(cx)))
            }
            Err(error) => Err(error),
        }
    }

    fn prepare_searches(
        &mut self,
        cx: &mut Context,
        programs: [&Program; 2],
        interface: &Interface,
        budget: &Budget,
    ) -> Result<(), VerifyError> {
        let (comparison, is_strong) = (self.comparison, self.comparison.is_strong);
        if comparison.most_instances == 0 {
            return Ok(());
        }
        if let Some(construct) = programs.into_iter().find_map(|program| unsearchable(cx, program))
        {
            self.obstacles.push(Obstacle::Unsearchable(construct));
            return Ok(());
        }
        self.contexts = is_strong.then(|| Contexts::new(cx, programs)).transpose()?;
        match Search::new(comparison, cx, programs, interface, budget) {
            Ok(search) => self.search = Some(search),
            Err(VerifyError::Solve(error @ SolveError::Unavailable { .. })) if is_strong => {
                self.obstacles.push(Obstacle::Clingo(error))
            }
            // The instantiator gives a meaning to some rules that have no translation.
            Err(VerifyError::Pass(_)) if is_strong => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }

    fn decide(
        &mut self,
        cx: &mut Context,
        budget: &Budget,
    ) -> Result<Option<Conclusion>, VerifyError> {
        for (number, round) in ROUNDS.iter().enumerate() {
            if let Some(conclusion) = self.search(cx, round, budget)? {
                return Ok(Some(conclusion));
            }
            if let Some(grounds) =
                if number + 1 < ROUNDS.len() { self.prove(cx, round, budget)? } else { None }
            {
                return Ok(Some(Conclusion::Proved(grounds)));
            }
        }
        Ok(None)
    }

    fn search(
        &mut self,
        cx: &mut Context,
        round: &Round,
        budget: &Budget,
    ) -> Result<Option<Conclusion>, VerifyError> {
        if let Some(contexts) = &mut self.contexts {
            self.comparison.report(|| "searching domains".to_owned());
            if let Some(witness) =
                contexts.advance(cx, round.values, &budget.within(round.searching / 2), budget)?
            {
                return Ok(Some(Conclusion::Different(witness)));
            }
        }
        let Some(search) = &mut self.search else { return Ok(None) };
        Ok(match search.advance(cx, round, budget) {
            Ok(Some(witness)) => Some(Conclusion::Different(witness)),
            // Facts are not all that strong equivalence may add.
            Ok(None) if search.is_exhausted() && !self.comparison.is_strong => {
                Some(Conclusion::Proved(Grounds::AllInstances(search.count())))
            }
            Ok(None) => None,
            Err(error) => return Err(error.into()),
        })
    }

    fn prove(
        &mut self,
        cx: &mut Context,
        round: &Round,
        budget: &Budget,
    ) -> Result<Option<Grounds>, VerifyError> {
        let (Some(proof), Some(z3)) = (&mut self.proof, &self.comparison.z3) else {
            return Ok(None);
        };
        if proof.is_complete() {
            return Ok(Some(Grounds::SameStatements));
        }
        self.comparison.report(|| "proving".to_owned());
        proof.wants_hints = self.contexts.is_some() || self.search.is_some();
        match proof.advance(z3, round.patience, budget) {
            Ok(()) if proof.is_complete() => return Ok(Some(Grounds::Z3)),
            Ok(()) => {}
            Err(error @ (SolveError::TimedOut | SolveError::Interrupted)) => {
                return Err(error.into());
            }
            Err(error) => {
                self.obstacles.push(Obstacle::Z3(error));
                self.proof = None;
                return Ok(None);
            }
        }
        let hints = std::mem::take(&mut proof.hints);
        if let Some(contexts) = &mut self.contexts {
            contexts.suggest(cx, &hints)?;
        }
        if let Some(Search { supply: Supply::Random(instances), .. }) = &mut self.search {
            instances.suggest(hints);
        }
        Ok(None)
    }

    fn effort(mut self, cx: &Context) -> Tried {
        if let Some(proof) = &self.proof {
            let unproved = |(side, rule)| {
                Obstacle::Unproved(Side::BOTH[side], format!("{:.200}", cx.display(rule)))
            };
            self.obstacles.extend(proof.first_open().map(unproved));
            self.obstacles.extend(proof.approximated.iter().copied().map(Obstacle::Approximated));
        }
        let (instances, skipped) =
            self.search.map_or((0, 0), |search| (search.agreed, search.skipped));
        let domain =
            self.contexts.iter().flat_map(Contexts::searched).map(|&it| cx.display(it).to_string());
        Tried { instances, skipped, domain: domain.collect(), obstacles: self.obstacles }
    }
}

fn setting(comparison: &Comparison, interface: &Interface) -> Result<Setting, &'static str> {
    const DIRECTIVES: [Directive; 4] =
        [Directive::Minimize, Directive::Edge, Directive::External, Directive::Show];
    if interface.outputs[0] != interface.outputs[1] {
        return Err("programs that show different predicates");
    }
    let is_hidden = |it: &&_| {
        !comparison.is_strong
            && !interface.inputs.contains(*it)
            && !interface.outputs[0].contains(*it)
    };
    Ok(Setting {
        inputs: (!comparison.is_strong).then(|| interface.inputs.iter().copied().collect()),
        hidden: interface.all.iter().filter(is_hidden).copied().collect(),
        parameters: interface.parameters.clone(),
        directives: &DIRECTIVES[..if interface.shows_terms { 4 } else { 3 }],
    })
}
