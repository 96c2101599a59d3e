//! What must be proved of each statement, and from what.

use super::smt::{self, Ht, Smt};
use super::theory::{Theories, Theory};
use crate::ir::RuleId;

/// A choice of premises. They come from the other program unless noted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Attempt {
    /// The rules that only it has. Fewer premises are quicker, and mostly enough.
    Differing,
    All,
    /// The rule holds in each answer set of the other program.
    InAnswerSets,
    /// The rule holds in each model of the other program below an answer set of its own.
    BelowAnswerSets,
    /// No premises, for a directive.
    Alone,
    /// The rules of both, for a directive: their answer sets are the same.
    InCommonAnswerSets,
}

use Attempt::{All, Alone, BelowAnswerSets, Differing, InAnswerSets, InCommonAnswerSets};

pub(super) const ATTEMPTS: [Attempt; 6] =
    [Differing, All, InAnswerSets, BelowAnswerSets, Alone, InCommonAnswerSets];

pub(super) struct Goal {
    pub(super) side: usize,
    pub(super) statement: RuleId,
    claim: Ht,
    /// One attempt of each list must succeed.
    needed: Vec<Vec<Attempt>>,
}

/// The statements that only one program has. The programs are `supported` if no rules are added to them.
pub(super) fn all(theories: &Theories, supported: bool) -> Vec<Goal> {
    let mut goals = Vec::new();
    for side in [0, 1] {
        let (own, other) = (&theories.sides[side], &theories.sides[1 - side]);
        let has_common_rules = other.rules.keys().any(|rule| own.rules.contains_key(rule));
        let plain = if has_common_rules { &[Differing, All][..] } else { &[All] };
        let needed = match supported {
            true => vec![[plain, &[InAnswerSets]].concat(), [plain, &[BelowAnswerSets]].concat()],
            false => vec![plain.to_vec()],
        };
        for (claim, &statement) in own.rules.iter().filter(|it| !other.rules.contains_key(it.0)) {
            goals.push(Goal { side, statement, claim: claim.clone(), needed: needed.clone() });
        }
        for (key, effects) in &own.effects {
            let others = other.effects.get(key).cloned().unwrap_or_default();
            let terms: Vec<_> = (0..key.1).map(|number| format!("?v{number}")).collect();
            for (effect, &statement) in effects.iter().filter(|it| !others.contains_key(it.0)) {
                let matched = smt::or(others.keys().map(|other| smt::apply(other, &terms)));
                let claim = smt::quantified(
                    true,
                    &terms,
                    smt::implies(&smt::apply(effect, &terms), &matched),
                );
                goals.push(Goal {
                    side,
                    statement,
                    claim: Ht::rigid(claim),
                    needed: vec![vec![Alone, InCommonAnswerSets]],
                });
            }
        }
    }
    goals
}

impl Goal {
    pub(super) fn needs(&self, attempt: Attempt) -> bool {
        !self.is_hopeless() && self.needed.iter().any(|attempts| attempts.contains(&attempt))
    }

    pub(super) fn succeed(&mut self, attempt: Attempt) {
        self.needed.retain(|attempts| !attempts.contains(&attempt));
    }

    pub(super) fn give_up(&mut self, attempt: Attempt) {
        self.needed.iter_mut().for_each(|attempts| attempts.retain(|&other| other != attempt));
    }

    pub(super) fn is_proved(&self) -> bool {
        self.needed.is_empty()
    }

    pub(super) fn is_hopeless(&self) -> bool {
        self.needed.iter().any(Vec::is_empty)
    }

    /// A script that is unsatisfiable if `attempt` succeeds, and the constructs that it approximates.
    ///
    /// ⟨T, T⟩ is a model whenever ⟨H, T⟩ is, so a rule that always holds here also holds there.
    pub(super) fn script(&self, theories: &Theories, attempt: Attempt) -> (Smt, Vec<&'static str>) {
        let (own, other) = (&theories.sides[self.side], &theories.sides[1 - self.side]);
        let rules = other
            .rules
            .keys()
            .filter(|&rule| attempt != Differing || !own.rules.contains_key(rule));
        let in_both_worlds = rules.flat_map(|rule| [&rule.here, &rule.there]);
        let (claim, premises): (_, indexmap::IndexSet<_>) = match attempt {
            Differing | All => (&self.claim.here, in_both_worlds.collect()),
            InAnswerSets => (&self.claim.there, of_answer_sets(other).collect()),
            BelowAnswerSets => {
                (&self.claim.here, in_both_worlds.chain(of_answer_sets(own)).collect())
            }
            Alone => (&self.claim.there, Default::default()),
            InCommonAnswerSets => {
                (&self.claim.there, of_answer_sets(own).chain(of_answer_sets(other)).collect())
            }
        };
        let denial = smt::not(claim);
        let assertions = premises.into_iter().chain(&theories.consistency).chain([&denial]);
        theories
            .vocabulary
            .script(&assertions.map(|it| format!("(assert {it})\n")).collect::<String>())
    }
}

fn of_answer_sets(theory: &Theory) -> impl Iterator<Item = &Smt> {
    theory.rules.keys().map(|rule| &rule.there).chain(&theory.support)
}
