//! Proofs that two programs agree, found by z3.
//!
//! Two theories are strongly equivalent if each rule of one follows from the other in here-and-there. Where only facts
//! are added, less is needed: an answer set T of one program is one of the other if T is a model of the other, and if
//! each smaller model of the other is one of the first. Both may assume that the first supports T.

mod aggregates;
mod definitions;
mod derivation;
mod encoder;
mod faults;
mod formulas;
mod functor;
mod goals;
mod smt;
mod terms;
mod theory;
mod totals;
mod values;
mod vocabulary;

use std::time::Duration;

use hashbrown::HashSet;
use indexmap::IndexSet;

use crate::ir::{Context, Directive, Form, Predicate, Program, RuleId, TermId};
use crate::passes::{Admit, registry};
use crate::solve::{Budget, Satisfiability, SolveError, Z3};
use encoder::Inexpressible;
use goals::Goal;
use theory::Theories;

/// What two programs must agree on, and under which additions.
pub(super) struct Setting {
    /// The predicates whose facts may be added. Without them, any rules may be that mention no hidden predicate.
    pub(super) inputs: Option<HashSet<Predicate>>,
    pub(super) hidden: HashSet<Predicate>,
    /// The names that a `#const` may be added for.
    pub(super) parameters: Vec<TermId>,
    /// The directives that must have the same instances.
    pub(super) directives: &'static [Directive],
}

/// A proof that is under way.
pub(super) struct Proof {
    theories: Theories,
    open: Vec<Goal>,
    /// Whether a few more goals are tried once one has failed, for their hints alone.
    pub(super) wants_hints: bool,
    /// The integers in the models that z3 found against a goal.
    pub(super) hints: Vec<Vec<i32>>,
    /// The constructs that z3 knew only in part, in the attempts that failed.
    pub(super) approximated: IndexSet<&'static str>,
}

impl Proof {
    /// The goals for `programs`, or the construct that cannot be expressed.
    pub(super) fn new(
        cx: &mut Context,
        programs: [&Program; 2],
        setting: &Setting,
    ) -> Result<Self, &'static str> {
        if !programs.into_iter().all(|program| is_safe(cx, program)) {
            return Err("a rule that is unsafe, or that `translate` refuses");
        }
        let theories =
            theory::encode(cx, programs, setting).map_err(|Inexpressible(construct)| construct)?;
        let open = goals::all(&theories, setting.inputs.is_some());
        Ok(Self {
            theories,
            open,
            wants_hints: false,
            hints: Vec::new(),
            approximated: IndexSet::new(),
        })
    }

    pub(super) fn is_complete(&self) -> bool {
        self.open.is_empty()
    }

    /// A statement that is not proved yet, and the number of its program.
    pub(super) fn first_open(&self) -> Option<(usize, RuleId)> {
        let goal = self.open.iter().find(|goal| goal.is_hopeless()).or(self.open.first())?;
        Some((goal.side, goal.statement))
    }

    /// Gives z3 `patience` for each attempt, and stops at the first goal that needs more.
    pub(super) fn advance(
        &mut self,
        z3: &Z3,
        patience: Duration,
        budget: &Budget,
    ) -> Result<(), SolveError> {
        let most_failed = if self.wants_hints { 3 } else { 1 };
        let (mut failed, is_lost) = (0, self.open.iter().any(Goal::is_hopeless));
        while !is_lost
            && failed < most_failed
            && let Some(goal) = self.open.get_mut(failed)
        {
            for attempt in goals::ATTEMPTS {
                if !goal.needs(attempt) {
                    continue;
                }
                let (script, approximated) = goal.script(&self.theories, attempt);
                match z3.check(script, patience, budget)? {
                    Satisfiability::Unsatisfiable => goal.succeed(attempt),
                    Satisfiability::OutOfTime => self.approximated.extend(approximated),
                    Satisfiability::Possible(integers) => {
                        goal.give_up(attempt);
                        self.hints.push(integers);
                        self.approximated.extend(approximated);
                    }
                }
            }
            match goal.is_proved() {
                true => _ = self.open.remove(failed),
                false if goal.is_hopeless() => failed += 1,
                false => break,
            }
        }
        Ok(())
    }
}

/// The encoding has more values than clingo, which only an unsafe rule could notice.
fn is_safe(cx: &mut Context, program: &Program) -> bool {
    let mut plain =
        program.iter().filter(|rule| !rule.is_ground() && rule.form() <= Form::HtLiteral);
    plain.all(|rule| matches!(Admit::unsafe_variable(cx, rule, None), Ok(None)))
        && (program.form() <= Form::HtLiteral
            || registry().get("admit-whole").is_some_and(|admit| admit.run(cx, program).is_ok()))
}
