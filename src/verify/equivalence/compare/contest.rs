//! The turns of the searches and the proof. Most differences show at once, so the searches go first.

use std::time::Duration;

use super::assumptions::Assumptions;
use super::bounded::{Bounded, Finding};
use super::conclusion::{Conclusion, Grounds, Obstacle, Tried, Witness};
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

/// The seconds that the decision of all instances gets in each round, if that would settle the question.
const DECIDING: [u64; 4] = [2, 8, 20, 600];

pub(super) struct Contest<'a> {
    comparison: &'a Comparison,
    interface: &'a Interface,
    assumptions: Option<&'a Assumptions>,
    contexts: Option<Contexts>,
    search: Option<Search<'a>>,
    bounded: Bounded,
    /// What holds if the question is not empty.
    grounds: Option<Grounds>,
    /// A proof that any rules may be added, which often succeeds where inlining the helpers only makes it hard.
    strong_proof: Option<Proof>,
    proof: Option<Proof>,
    /// While there is one, only a difference is a verdict.
    gaps: Vec<Obstacle>,
    obstacles: Vec<Obstacle>,
}

impl<'a> Contest<'a> {
    pub(super) fn hold(
        comparison: &'a Comparison,
        cx: &mut Context,
        programs: [&Program; 2],
        (interface, gaps): (&'a Interface, Vec<Obstacle>),
        assumptions: Option<&'a Assumptions>,
        budget: &Budget,
    ) -> Result<Conclusion, VerifyError> {
        let (contexts, search, bounded, grounds, strong_proof, proof, obstacles) =
            Default::default();
        let mut contest = Self {
            comparison,
            interface,
            assumptions,
            contexts,
            search,
            bounded,
            grounds,
            strong_proof,
            proof,
            gaps,
            obstacles,
        };
        let setting = setting(comparison, interface);
        if let Ok(setting) = &setting
            && have_same_statements(cx, programs, &setting.hidden)?
        {
            contest.grounds = Some(Grounds::SameStatements);
        } else if contest.gaps.is_empty()
            && let Err(construct) = setting.and_then(|it| contest.prepare_proofs(cx, programs, it))
        {
            contest.obstacles.push(Obstacle::Inexpressible(construct));
        }
        let needs_instances = assumptions.is_some() || comparison.generator.is_some();
        let found = match contest.grounds.is_none() || needs_instances {
            true => contest
                .prepare_searches(cx, programs, budget)
                .and_then(|()| contest.decide(cx, budget)),
            false => Ok(None),
        };
        match found {
            Ok(Some(witness)) => Ok(Conclusion::Different(witness)),
            Ok(None) | Err(VerifyError::Solve(SolveError::TimedOut)) => Ok(contest.conclusion(cx)),
            Err(error) => Err(error),
        }
    }

    fn prepare_proofs(
        &mut self,
        cx: &mut Context,
        programs: [&Program; 2],
        setting: Setting,
    ) -> Result<(), &'static str> {
        // Constraints that both programs have are premises of every goal.
        let mut programs = programs.map(Program::clone);
        for program in &mut programs {
            program.extend(self.assumptions.iter().flat_map(|it| it.axioms.iter()));
        }
        let (programs, has_z3) = (programs.each_ref(), self.comparison.z3.is_some());
        if has_z3 && !setting.hidden.is_empty() {
            let (parameters, directives) = (setting.parameters.clone(), setting.directives);
            let strong =
                Setting { inputs: None, hidden: Default::default(), parameters, directives };
            self.strong_proof = Proof::new(cx, programs, &strong).ok();
        }
        Proof::new(cx, programs, &setting).map(|proof| self.proof = has_z3.then_some(proof))
    }

    fn prepare_searches(
        &mut self,
        cx: &mut Context,
        programs: [&Program; 2],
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
        // Until the instances have been looked at, nothing may be concluded from them.
        let grounds = self.grounds.take();
        match Search::new(comparison, cx, programs, self.interface, self.assumptions, budget) {
            Ok(mut search) => {
                if let Some(generator) = &comparison.generator {
                    self.gaps.extend(search.supply.gaps(cx, generator, self.interface, budget)?);
                }
                self.search = Some(search);
            }
            Err(VerifyError::Solve(error @ SolveError::Unavailable { .. })) if is_strong => {
                self.obstacles.push(Obstacle::Clingo(error))
            }
            // The instantiator gives a meaning to some rules that have no translation.
            Err(VerifyError::Pass(_)) if is_strong => {}
            Err(error) => return Err(error),
        }
        if !self.gaps.is_empty() {
            (self.strong_proof, self.proof) = (None, None);
        }
        self.grounds = grounds;
        Ok(())
    }

    /// Takes turns until there is a difference, or there are `grounds` and an instance that they speak of.
    fn decide(
        &mut self,
        cx: &mut Context,
        budget: &Budget,
    ) -> Result<Option<Witness>, VerifyError> {
        for (number, round) in ROUNDS.iter().enumerate() {
            if self.grounds.is_some() && self.has_instance() {
                break;
            }
            if let Some(witness) = self.search(cx, round, budget)? {
                return Ok(Some(witness));
            }
            let is_last = number + 1 == ROUNDS.len();
            if self.grounds.is_none() && !is_last {
                self.grounds = self.prove(cx, round, budget)?;
            }
            // Two hard attempts at once would leave neither enough time.
            self.strong_proof.take_if(|_| number > 0);
            let Some(search) = self
                .search
                .as_mut()
                .filter(|_| self.grounds.is_none() && !self.comparison.is_strong)
            else {
                continue;
            };
            let share = match search.supply {
                Supply::Generated(_) => Duration::from_secs(DECIDING[number]),
                Supply::Random(..) if is_last => continue,
                Supply::Random(..) => round.searching / 2,
            };
            match self.bounded.advance(
                cx,
                search,
                (self.interface, self.assumptions),
                [&budget.within(share), budget],
            )? {
                Some(Finding::Different(witness)) => return Ok(Some(*witness)),
                Some(Finding::Same) => self.grounds = Some(Grounds::NoLoneAnswerSet),
                None => {}
            }
        }
        Ok(None)
    }

    /// Whether the assumptions, if there are any, are known to leave something to compare.
    fn has_instance(&self) -> bool {
        let is_met = |search: &Search| search.has_drawn_facts || self.interface.inputs.is_empty();
        self.assumptions.is_none() || self.search.as_ref().is_some_and(is_met)
    }

    fn search(
        &mut self,
        cx: &mut Context,
        round: &Round,
        budget: &Budget,
    ) -> Result<Option<Witness>, VerifyError> {
        if let Some(contexts) = &mut self.contexts {
            self.comparison.report(|| "searching domains".to_owned());
            if let Some(witness) =
                contexts.advance(cx, round.values, &budget.within(round.searching / 2), budget)?
            {
                return Ok(Some(witness));
            }
        }
        let Some(search) = &mut self.search else { return Ok(None) };
        let witness = search.advance(cx, round, budget)?;
        // Facts are not all that strong equivalence may add.
        if search.is_exhausted() && !self.comparison.is_strong {
            self.grounds.get_or_insert(Grounds::AllInstances(search.count()));
        }
        Ok(witness)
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
            return Ok(Some(Grounds::SameDefinitions));
        }
        self.comparison.report(|| "proving".to_owned());
        // If z3 fails here, it will fail again below.
        if let Some(strong) = &mut self.strong_proof
            && strong.advance(z3, round.patience, budget).is_ok()
            && strong.is_complete()
        {
            return Ok(Some(Grounds::Z3));
        }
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
        if let Some(Search { supply: Supply::Random(instances, _), .. }) = &mut self.search {
            instances.suggest(hints);
        }
        Ok(None)
    }

    fn conclusion(mut self, cx: &Context) -> Conclusion {
        self.gaps.extend((!self.has_instance()).then_some(Obstacle::UnmetAssumptions));
        if let Some(grounds) = self.grounds.filter(|_| self.gaps.is_empty()) {
            return Conclusion::Proved(grounds);
        }
        let agreed_up_to = self.bounded.agreed_up_to.filter(|_| self.gaps.is_empty());
        self.obstacles.splice(..0, self.gaps);
        self.obstacles.extend(self.bounded.obstacle.map(Obstacle::Unbounded));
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
        let (domain, obstacles) = (domain.collect(), self.obstacles);
        Conclusion::Undecided(Tried { instances, skipped, domain, agreed_up_to, obstacles })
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
