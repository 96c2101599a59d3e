//! Growing programs from what a pass changed.
//!
//! A pass that looks across rules goes wrong where it overlooks one. So a program that the pass changed gets a rule more
//! that refers to the change. If the pass still changes it, and the rules are [related](super::novelty::relations) in a way
//! that is new, the program is judged and grows further.

use std::collections::HashSet;

use super::feedback::{DRAWS, READ_PER_BUILT, State, WORK};
use super::novelty::{Novelty, relations};
use super::strategy::{Family, Needs, Shape, parsed};
use crate::ir::Context;
use crate::pipeline::Guarantees;
use crate::verify::error::VerifyError;
use crate::verify::passes::checker::Checker;
use crate::verify::passes::report::{Report, Trial};

/// A pass that is modular and strongly faithful looks at one rule at a time, and the judge adds the others. Families can
/// only show that its claim is false, so it gets one in so many of them, and the check of modularity on each.
const SHARE_OF_A_LOCAL_PASS: usize = 4;
/// How many statements a family may have beyond those of the longest seed.
const STATEMENTS: usize = 12;
/// How many of the programs that were kept before are grown too.
const ADOPTED: usize = 8;

impl Checker<'_> {
    pub(super) fn grow(
        &self,
        shape: Shape,
        cases: usize,
        state: &mut State,
        report: &mut Report,
    ) -> Result<(), VerifyError> {
        let declares = |guarantees| self.pass.guarantees().contains(guarantees);
        let is_local = declares(Guarantees::MODULAR | Guarantees::STRONGLY_FAITHFUL);
        let needs = Needs {
            form: shape.form,
            has_variables: self.pass.handles_variables(),
            is_open: declares(Guarantees::EQUIVALENT_ON_INSTANCES),
        };
        // Families know no bounds on atoms, depth or width.
        if !needs.has_variables && (is_local || shape != Shape::new(shape.form)) {
            return Ok(());
        }
        let cases = if is_local { cases / SHARE_OF_A_LOCAL_PASS } else { cases };
        let most =
            STATEMENTS + self.seeds.iter().map(|it| it.matches('.').count()).max().unwrap_or(0);
        let adopted = state.kept.iter().take(self.seeds.len() + ADOPTED);
        let mut adopted: Vec<_> = adopted.map(|text| Family::adopting(text, needs)).collect();
        let (mut kept, mut seen) = (Vec::<Family>::new(), HashSet::new());
        (state.work, state.work_on_known, state.novelty) = (0, 0, Novelty::of_relations());
        for _ in 0..DRAWS * cases {
            self.effort.budget.check()?;
            let (rng, is_adopted) = (&mut state.rng, !adopted.is_empty());
            let mut family = match adopted.pop() {
                _ if state.work >= WORK * cases => break,
                Some(family) => family,
                // Until the pass has changed a few, new families are the better bet.
                None if rng.u8(..3) == 0 || rng.usize(..4) >= kept.len() => Family::new(rng, needs),
                None => {
                    // Large families are many and hide faults, so a random bound on the size favours the small.
                    let size = kept[rng.usize(..kept.len())].len();
                    let size = rng.usize(..=size);
                    let small = kept.iter().filter(|it| it.len() <= size).collect::<Vec<_>>();
                    match rng.choice(small) {
                        Some(parent) => parent.grown(rng),
                        None => Family::new(rng, needs),
                    }
                }
            };
            let (mut cx, text) = (Context::new(), family.text());
            let read = seen.insert(text.clone()).then(|| parsed(&mut cx, &text).ok()).flatten();
            let Some(program) = read.filter(|it| it.len() <= most && self.takes(shape, it)) else {
                continue;
            };
            let read = cx.size();
            match self.change(&mut cx, &program)? {
                Ok(output) => {
                    let relations = relations(&cx, &program, &output);
                    let is_novel =
                        is_adopted || relations.iter().any(|&it| state.novelty.is_new(it));
                    let trial =
                        self.weigh(&mut cx, [&program, &output], is_novel, is_local, state)?;
                    if trial == Some(Trial::Changed) && is_novel {
                        relations.into_iter().for_each(|it| state.novelty.note(it));
                        family.focus_on_change(&cx, &program, &output);
                        kept.push(family);
                    }
                    trial.into_iter().for_each(|it| report.count(it, program.is_ground()));
                }
                Err(trial) => {
                    trial.into_iter().for_each(|it| report.count(it, program.is_ground()))
                }
            }
            state.work += read / READ_PER_BUILT + cx.size() - read;
        }
        Ok(())
    }
}
