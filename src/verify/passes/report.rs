//! How much a random check has tested.

use crate::pipeline::{Guarantees, Pass};

/// With fewer changed programs, a check says little.
const FEW: usize = 20;

/// What became of one program.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::verify) enum Trial {
    Unchanged,
    Changed,
    Declined,
    Unjudged,
}

/// The counts of a [random check](crate::verify::Checker::explore) that found no fault.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The programs that the pass was given.
    pub tried: usize,
    /// Those that it changed, and that were judged.
    pub changed: usize,
    /// Those of the changed ones that need a grounder.
    pub changed_with_variables: usize,
    /// Those that it refused.
    pub declined: usize,
    /// Those that it changed, but that are too large to judge or have a construct that the judge lacks.
    pub unjudged: usize,
    handles_variables: bool,
    promises_answer_sets: bool,
}

impl Report {
    pub(in crate::verify) fn new(pass: &dyn Pass) -> Self {
        let promises = [Guarantees::FAITHFUL, Guarantees::EQUIVALENT_ON_INSTANCES];
        Self {
            handles_variables: pass.handles_variables(),
            promises_answer_sets: promises.into_iter().any(|it| pass.guarantees().contains(it)),
            ..Self::default()
        }
    }

    pub(in crate::verify) fn count(&mut self, trial: Trial, is_ground: bool) {
        self.tried += 1;
        self.changed += usize::from(trial == Trial::Changed);
        self.changed_with_variables += usize::from(trial == Trial::Changed && !is_ground);
        self.declined += usize::from(trial == Trial::Declined);
        self.unjudged += usize::from(trial == Trial::Unjudged);
    }

    /// The reasons to distrust the check. Each reads on from the name of the pass.
    pub fn warnings(&self) -> Vec<String> {
        let Self { tried, changed, changed_with_variables: with_variables, unjudged, .. } = *self;
        let advice = "give `Checker::seeds` some that it changes";
        let mut warnings = Vec::new();
        if !self.promises_answer_sets {
            warnings
                .push("declares no guarantee about answer sets, so none was checked".to_owned());
        }
        if changed < FEW {
            warnings.push(format!("changed only {changed} of {tried} programs; {advice}"));
        } else if self.handles_variables && with_variables < FEW {
            warnings
                .push(format!("changed only {with_variables} programs with variables; {advice}"));
        }
        if unjudged > with_variables {
            warnings.push(format!("changed {unjudged} programs that could not be judged"));
        }
        warnings
    }
}
