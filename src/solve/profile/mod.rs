//! What each of the user's statements costs to ground.
//!
//! `stages` prepares the program, `clingo/measure` grounds it, and this file turns the figures into a report.

mod projections;
mod stages;

use indexmap::IndexMap;

use super::clingo::{Measured, Spent};
use super::{Budget, Clingo, SolveError};
use crate::emit::{self, EmitError};
use crate::ir::{Context, Directive, Expr, Features, IrError, Program, RuleId, Term};
use crate::syntax::Sources;
use stages::{Stage, stages};

/// A rule that has taken this share of the time of its recursion is what holds that up.
const DOMINANT: f64 = 0.8;

/// The result of [`Clingo::profile`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Profile {
    /// The statements, costliest first. If the grounding did not end, the first is the one that was being grounded.
    /// Plain facts and declarations are left out.
    pub rules: Vec<RuleCost>,
    /// Why the grounding did not end: the budget, or a failure of clingo such as a lack of memory.
    pub stopped_by: Option<SolveError>,
    /// Whether it was stopped after the facts were loaded, so that the first of the rules is to blame.
    pub has_culprit: bool,
    /// The parts other than `base`, such as `step(t)`. Like clingo by default, a profile does not ground them.
    pub skipped_parts: Vec<String>,
}

/// What one statement cost, with all the rules that it was translated into.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RuleCost {
    /// The statement, as it was read.
    pub rule: RuleId,
    /// The name of its source.
    pub file: String,
    /// The line where it starts, from 1.
    pub line: usize,
    /// The time on the clock, rounded to milliseconds. It includes that of measuring.
    pub seconds: f64,
    /// What reaches the solver: each ground rule that is no fact counts 1, and 1 for each of its literals.
    pub size: u64,
    /// The facts that it derived.
    pub facts: u64,
}

/// Why there is no [`Profile`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ProfileError {
    /// The program has this construct, which a profile cannot follow.
    #[error("cannot profile a program with {0}")]
    Declined(&'static str),
    /// clingo is missing, or refused the program.
    #[error(transparent)]
    Solve(#[from] SolveError),
}

impl From<IrError> for ProfileError {
    fn from(error: IrError) -> Self {
        Self::Solve(EmitError::from(error).into())
    }
}

impl Clingo {
    /// Grounds `translation`, and tells what each statement of `sources` costs. Nothing is solved.
    ///
    /// Read the sources with a [`TranslationBuilder`](crate::TranslationBuilder), so that ground rules keep their places
    /// too. It needs Python's module `clingo`, and a [`path`](Self::path) must be that of Python. `on_progress` gets the file
    /// and the line that clingo is working on.
    ///
    /// # Errors
    ///
    /// If the program has `#include <incmode>.` or a script's `main`, or clingo is missing or refuses it.
    pub fn profile(
        &self,
        cx: &mut Context,
        translation: &Program,
        sources: &Sources,
        budget: &Budget,
        mut on_progress: impl FnMut(&str, usize),
    ) -> Result<Profile, ProfileError> {
        translation.check_context(cx)?;
        let Accounts { mut program, rules, costs, skipped_parts } =
            Accounts::open(cx, translation, sources)?;
        let mut accounts = costs.len();
        let stages = stages(cx, &rules, &mut accounts)?;
        for (number, stage) in stages.iter().enumerate() {
            stage.add_to(cx, &mut program, number)?;
        }
        let firsts: Vec<_> = stages.iter().map(|stage| stage.first_account().to_string()).collect();
        let mut text = (firsts.join(" ") + "\n").into_bytes();
        emit::gringo(cx, &program, emit::Options::new().show(false), &mut text)
            .and_then(|()| emit::skimmed_facts(sources, &mut text))
            .map_err(SolveError::from)?;

        let report = |account| {
            costs.get(account).into_iter().for_each(|it: &RuleCost| on_progress(&it.file, it.line))
        };
        let mut measured = self.measure(text, accounts, budget, report)?;
        let culprit = measured.stopped_by.as_ref().and_then(|_| culprit(cx, &stages, &measured));
        stages.iter().for_each(|stage| share_remainder(cx, stage, &mut measured.accounts));
        let mut rules: Vec<_> = costs.into_iter().zip(measured.accounts).enumerate().collect();
        for (_, (cost, Spent { seconds, size, facts })) in &mut rules {
            (cost.seconds, cost.size, cost.facts) = ((*seconds * 1e3).round() / 1e3, *size, *facts);
        }
        rules.sort_by_key(|(account, (cost, _))| {
            std::cmp::Reverse((
                Some(*account) == culprit,
                (cost.seconds * 1e3).round() as u64,
                cost.size,
                cost.facts,
            ))
        });
        let rules = rules.into_iter().map(|(_, (cost, _))| cost).collect();
        Ok(Profile {
            rules,
            stopped_by: measured.stopped_by,
            has_culprit: culprit.is_some(),
            skipped_parts,
        })
    }
}

/// The rules of a translation, by the statements that they are charged to.
struct Accounts {
    /// What is charged to none, and is loaded first: facts and declarations.
    program: Program,
    rules: Vec<(RuleId, usize)>,
    costs: Vec<RuleCost>,
    skipped_parts: Vec<String>,
}

impl Accounts {
    fn open(cx: &Context, translation: &Program, sources: &Sources) -> Result<Self, ProfileError> {
        let (places, names, read) = (
            sources.origins(),
            Vec::from_iter(sources.names()),
            Vec::from_iter(sources.statements()),
        );
        let (mut program, mut rules) = (Program::new(cx), Vec::new());
        let (mut costs, mut parts) = (IndexMap::new(), indexmap::IndexSet::new());
        program.is_for_grounder = true;
        for (id, section) in translation.sections() {
            let rule = cx.get(id);
            let head = rule.head().first().map(|&head| cx.get(head));
            let is_declaration = matches!(head, Some(Expr::Directive(kind, _)) if !kind.has_body());
            if let Some(construct) = head.and_then(|head| controlling_construct(cx, head)) {
                return Err(ProfileError::Declined(construct));
            }
            if let Some(part) = section.part.filter(|_| !is_declaration) {
                parts.insert(part);
                continue;
            }
            let is_fact =
                matches!((rule.head(), rule.body()), ([fact], []) if fact.as_atom().is_some());
            match section.origin.map(|it| it as usize).filter(|&it| it < read.len()) {
                _ if is_fact || is_declaration => _ = program.insert(id),
                Some(number) => {
                    // The elements of `#minimize` are rules with one place.
                    let account = costs.entry(places[number]);
                    rules.push((id, account.index()));
                    let [source, line, _] = places[number].map(|it| it as usize);
                    let file = names[source].to_owned();
                    account.or_insert(RuleCost {
                        rule: read[number],
                        file,
                        line,
                        seconds: 0.0,
                        size: 0,
                        facts: 0,
                    });
                }
                None => {
                    return Err(ProfileError::Declined("a rule that has no place in its sources"));
                }
            }
        }
        let skipped_parts = parts.into_iter().map(|part| cx.display(part).to_string()).collect();
        Ok(Self { program, rules, costs: costs.into_values().collect(), skipped_parts })
    }
}

fn controlling_construct(cx: &Context, head: Expr<'_>) -> Option<&'static str> {
    let Expr::Directive(kind, &[text]) = head else { return None };
    let text = cx.get(text).as_string()?;
    let words: Vec<_> = text
        .split(|it: char| !it.is_alphanumeric() && it != '_')
        .filter(|it| !it.is_empty())
        .collect();
    match kind {
        Directive::Declaration if text == "#include <incmode>." => Some("`#include <incmode>.`"),
        Directive::Script
            if words.windows(2).any(|it| matches!(it, ["def" | "function", "main"])) =>
        {
            Some("a script's `main`")
        }
        _ => None,
    }
}

/// The account to blame for a grounding that did not end.
///
/// gringo goes round the rules of a recursion, so the last is no worse than the others. A recursion that no one rule holds up
/// goes on only because a rule builds new terms.
fn culprit(cx: &Context, stages: &[Stage], measured: &Measured) -> Option<usize> {
    let (last, seconds) = (measured.last?, |account: usize| measured.accounts[account].seconds);
    let recursion: Vec<_> = match stages.iter().find(|stage| stage.remainder == Some(last)) {
        Some(stage) => stage.rules().collect(),
        None => {
            let components = stages.iter().flat_map(|stage| &stage.components);
            components
                .filter(|rules| rules.iter().any(|it| it.1 == last))
                .flatten()
                .copied()
                .collect()
        }
    };
    let accounts: indexmap::IndexSet<_> = recursion.iter().map(|it| it.1).collect();
    let total: f64 = accounts.iter().map(|&it| seconds(it)).sum();
    let rank = |&(rule, account): &(RuleId, usize)| {
        let Spent { size, facts, .. } = measured.accounts[account];
        let is_growing = size + facts > 0 && builds_terms(cx, rule);
        (seconds(account) > DOMINANT * total, is_growing, (seconds(account) * 1e6) as u64)
    };
    recursion.iter().max_by_key(|it| rank(it)).map(|it| it.1)
}

fn builds_terms(cx: &Context, rule: RuleId) -> bool {
    let is_compound = |term| {
        cx.get(term) != Term::Anonymous
            && !cx.is_value(term)
            && !cx.get(term).arguments().is_empty()
    };
    let rule = cx.get(rule);
    let mut heads =
        cx.subexpressions(rule.head().iter().copied()).into_iter().flat_map(|it| cx.atoms_of(it));
    heads.any(|atom| atom.arguments.iter().copied().any(is_compound))
        || rule.body().iter().any(|&it| cx.features(it).has_any(Features::EVALUATION))
}

/// Moves what gringo wrote at the end of a recursion to the rules that it may come from, in equal shares.
fn share_remainder(cx: &Context, stage: &Stage, accounts: &mut [Spent]) {
    let Some(Spent { seconds, size, facts }) = stage.remainder.map(|it| accounts[it]) else {
        return;
    };
    let mut late = stage.late_accounts(cx);
    late.extend(late.is_empty().then_some(stage.first_account()));
    let count = late.len() as u64;
    for (number, account) in (0..).zip(late) {
        let spent = &mut accounts[account];
        spent.seconds += seconds / count as f64;
        (spent.size, spent.facts) =
            (spent.size + (size + number) / count, spent.facts + (facts + number) / count);
    }
}
