//! Feedback-guided test generation.
//!
//! Running a pass is cheap and judging it is not. So a program is judged only if the pass changes it, and sooner if
//! the change is of a [new kind](super::novelty). Most programs are variations of those that were judged.

use std::collections::HashSet;

use fastrand::Rng;

use super::novelty::{Change, Novelty};
use super::strategy::{Shape, Texts, VALUES, has_safe_plain_rules, is_admitted, parsed};
use crate::ir::{Context, Expr, Program, TermId};
use crate::semantics::{unsafe_variable, values_of};
use crate::verify::error::VerifyError;
use crate::verify::passes::checker::Checker;
use crate::verify::passes::property::Property;
use crate::verify::passes::report::{Report, Trial};
use crate::verify::passes::trial::THOROUGH;

/// How many programs may be drawn for each case that was asked for.
pub(super) const DRAWS: usize = 20;
/// How much work may be done for each. Work is counted in the ids that a context gains, since time is not the same
/// on every run.
pub(super) const WORK: usize = 120;
/// Reading so many ids costs as much as one that a pass or the judge builds.
pub(super) const READ_PER_BUILT: usize = 6;
/// The work of a trial that no id shows.
const WORK_OF_A_TRIAL: usize = 20;
/// What one case may cost: steps of the instantiator for a few rules, atoms for brute force, and bytes beyond the
/// longest seed.
const STEPS: usize = 3_000;
const FEW_RULES: usize = 8;
const EXACT_ATOMS: usize = 3;
const LENGTH: usize = 280;
/// A pass that is only equivalent on instances steers one in so many of its cases here.
const SHARE_OF_AN_OPTIMISER: usize = 3;
/// For so many cases, one program has a loop through a premise.
const CASES_PER_LOOP: usize = 8;
/// How many of the changes in a new program are also tried alone.
const PIECES: usize = 2;

#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Seed,
    Drawn,
    Isolated,
    Varied,
}

#[derive(Default)]
pub(super) struct State {
    pub(super) rng: Rng,
    /// The programs to vary.
    pub(super) kept: Vec<String>,
    /// Pieces that changed, each in a rule of its own. They come next.
    isolated: Vec<String>,
    pub(super) novelty: Novelty,
    pub(super) work: usize,
    pub(super) work_on_known: usize,
    /// Whether the pass decides for itself which programs it takes.
    is_vetting: bool,
}

impl State {
    /// Whether a program that the pass took is judged. A pass that vets its input answers for all that it lets through.
    fn covers(&self, cx: &mut Context, program: &Program) -> bool {
        is_admitted(cx, program)
            || (self.is_vetting
                && has_safe_plain_rules(cx, program)
                && unsafe_variable(cx, program).is_none())
    }
}

impl Checker<'_> {
    /// Adds programs of your own, in clingo's dialect, for [`Self::explore`] to check and to vary.
    ///
    /// Give some if the pass looks for names or shapes that random programs will not have.
    ///
    /// ```
    /// use denest::verify::{Checker, strategy::Shape};
    ///
    /// let checker = Checker::new(&denest::passes::Inward).seeds([":- n(X), not (a(X) or X < 2)."]);
    /// let report = checker.demanding(10).explore(Shape::new(denest::Form::Theory), 50, 0)?;
    /// assert!(report.changed_with_variables >= 10);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn seeds(mut self, programs: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.seeds.extend(programs.into_iter().map(Into::into));
        self
    }

    /// Makes [`Self::explore`] fail unless the pass changes at least this many of the programs that are judged.
    #[must_use]
    pub fn demanding(mut self, changed: usize) -> Self {
        self.demanded = changed;
        self
    }

    pub(in crate::verify) fn steer(
        &self,
        shape: Shape,
        cases: usize,
        seed: u64,
        report: &mut Report,
    ) -> Result<(), VerifyError> {
        let (seeds, takes_variables) = (&self.seeds, self.pass.handles_variables());
        for seed in seeds {
            parsed(&mut Context::new(), seed)
                .map_err(|error| VerifyError::UnreadableSeed(error.to_string()))?;
        }
        let longest = seeds.iter().map(String::len).max().unwrap_or(0) + LENGTH;
        let (mut texts, mut seen) = (Texts::new(shape.form, seed), HashSet::new());
        let (kept, is_vetting) = (seeds.clone(), takes_variables && self.is_vetting());
        let mut state = State { rng: Rng::with_seed(!seed), kept, is_vetting, ..State::default() };
        // An optimiser of whole programs has more to fear from families, so those get most of its time.
        let is_optimiser = self.declared().contains(&Property::EquivalentOnInstances);
        let steered = if is_optimiser { cases / SHARE_OF_AN_OPTIMISER } else { cases };
        let draws = if seeds.is_empty() && !takes_variables { 0 } else { DRAWS * steered };
        for draw in 0..seeds.len() + draws {
            self.effort.budget.check()?;
            let State { rng, kept, isolated, work, .. } = &mut state;
            // Until the pass has changed a few, new programs are the better bet.
            let is_new = takes_variables && (rng.u8(..4) > 0 || rng.usize(..4) >= kept.len());
            let (origin, text) = match (seeds.get(draw), isolated.pop()) {
                (Some(seed), _) => (Origin::Seed, seed.clone()),
                _ if *work >= WORK * steered => break,
                (_, Some(text)) => (Origin::Isolated, text),
                _ if is_new && rng.u8(..3) == 0 => (Origin::Drawn, texts.crowded_rule()),
                _ if is_new => (Origin::Drawn, texts.any()),
                _ => {
                    let parents = if rng.bool() && !seeds.is_empty() { seeds } else { &*kept };
                    // Of two, the shorter is the less likely to hide a fault.
                    let [one, other] = [(); 2].map(|()| &parents[rng.usize(..parents.len())]);
                    (
                        Origin::Varied,
                        texts.any_variation(if one.len() < other.len() { one } else { other }),
                    )
                }
            };
            if text.len() > longest || !seen.insert(text.clone()) {
                continue;
            }
            let mut cx = Context::new();
            let Some(program) = parsed(&mut cx, &text).ok().filter(|it| self.takes(shape, it))
            else {
                continue;
            };
            let read = cx.size();
            if let Some(trial) = self.put(&mut cx, &program, (origin, text), &mut state)? {
                report.count(trial, program.is_ground());
            }
            state.work += read / READ_PER_BUILT + cx.size() - read;
        }
        // These are few, and each is judged in full.
        for _ in 0..if takes_variables { cases / CASES_PER_LOOP } else { 0 } {
            self.effort.budget.check()?;
            let (mut cx, text) = (Context::new(), Texts::loop_through_a_premise(&mut state.rng));
            if let Some(program) = parsed(&mut cx, &text).ok().filter(|it| self.takes(shape, it))
                && let Some(trial) =
                    self.put(&mut cx, &program, (Origin::Seed, text), &mut state)?
            {
                report.count(trial, false);
            }
        }
        self.grow(shape, cases, &mut state, report)
    }

    /// Gives `program` to the pass. There is no trial if it is unsafe, or its change is not worth judging.
    fn put(
        &self,
        cx: &mut Context,
        program: &Program,
        (origin, text): (Origin, String),
        state: &mut State,
    ) -> Result<Option<Trial>, VerifyError> {
        let output = match self.change(cx, program)? {
            Ok(output) => output,
            Err(trial) => return Ok(trial),
        };
        let changes = Change::all(cx, program, &output);
        let new: Vec<_> = changes.iter().filter(|it| state.novelty.is_new(it.kind)).collect();
        if origin == Origin::Drawn && !new.is_empty() {
            let pieces = state.rng.choose_multiple(&new, PIECES);
            state.isolated.extend(pieces.into_iter().map(|change| change.isolated(cx)));
        }
        let is_novel = !new.is_empty() || origin == Origin::Seed;
        let trial = self.weigh(cx, [program, &output], is_novel, origin == Origin::Seed, state)?;
        if trial == Some(Trial::Changed) && is_novel {
            changes.iter().for_each(|it| state.novelty.note(it.kind));
            state.kept.push(text);
        }
        Ok(trial)
    }

    /// What the pass makes of `program`, if that is another program. Else the trial that this counts as, if it is safe.
    pub(super) fn change(
        &self,
        cx: &mut Context,
        program: &Program,
    ) -> Result<Result<Program, Option<Trial>>, VerifyError> {
        Ok(match self.output(cx, program) {
            Ok(None) => Err(is_admitted(cx, program).then_some(Trial::Declined)),
            Ok(Some(output)) if output == *program => Err(Some(Trial::Unchanged)),
            Ok(Some(output)) => Ok(output),
            Err(error) if is_admitted(cx, program) => return Err(error),
            Err(_) => Err(None),
        })
    }

    /// Judges a change if it is worth that, and counts the work.
    pub(super) fn weigh(
        &self,
        cx: &mut Context,
        [program, output]: [&Program; 2],
        is_novel: bool,
        is_thorough: bool,
        state: &mut State,
    ) -> Result<Option<Trial>, VerifyError> {
        // Changes of known kinds get a third of the work.
        if !(is_novel || 3 * state.work_on_known < state.work) || !state.covers(cx, program) {
            return Ok(None);
        }
        let (before, domain) = (cx.size(), domain(cx, program, &mut state.rng));
        let is_thorough = is_thorough || state.rng.usize(..THOROUGH) == 0;
        let trial = self.judge(cx, program, output, domain, is_thorough, state)?;
        state.work += WORK_OF_A_TRIAL;
        if trial != Trial::Changed || !is_novel {
            state.work_on_known += WORK_OF_A_TRIAL + cx.size() - before;
        }
        Ok(Some(trial))
    }

    /// Whether the pass declines an unsafe rule, and takes a safe one like it.
    fn is_vetting(&self) -> bool {
        let takes = |text| {
            let mut cx = Context::new();
            parsed(&mut cx, text)
                .ok()
                .and_then(|it| self.output(&mut cx, &it).ok())
                .map(|it| it.is_some())
        };
        (takes("h(X) :- a(X) or b."), takes("h(X) :- a(X) or b(X).")) == (Some(false), Some(true))
    }

    pub(super) fn takes(&self, shape: Shape, program: &Program) -> bool {
        program.form() <= shape.form.min(self.pass.requires())
            && shape.rules.is_none_or(|most| program.len() <= most)
            && (self.pass.handles_variables() || program.is_ground())
    }

    fn judge(
        &self,
        cx: &mut Context,
        program: &Program,
        output: &Program,
        domain: Vec<TermId>,
        is_thorough: bool,
        state: &State,
    ) -> Result<Trial, VerifyError> {
        let mut checker =
            Self { domain: Some(domain), effort: self.effort.clone(), ..Self::new(self.pass) };
        let steps = STEPS * program.len().div_ceil(FEW_RULES).max(1);
        (checker.effort.exact_atoms, checker.effort.instantiator.steps) = (EXACT_ATOMS, steps);
        let (mut error, mut program) = match checker.trial(cx, program, output, is_thorough) {
            Err(error @ VerifyError::Refuted(_)) => (error, program.clone()),
            outcome => return outcome,
        };
        checker.effort = checker.effort.with_all_instances();
        let fails = |cx: &mut Context, smaller: Program| {
            let output =
                state.covers(cx, &smaller).then(|| checker.output(cx, &smaller))?.ok()??;
            let error = checker.trial(cx, &smaller, &output, is_thorough).err()?;
            error.counterexample().is_some().then_some((error, smaller))
        };
        while let Some(smaller) = smaller(cx, &program).into_iter().find_map(|it| fails(cx, it)) {
            (error, program) = smaller;
        }
        Err(error)
    }
}

/// `program` without one rule, or without one item of a body.
fn smaller(cx: &mut Context, program: &Program) -> Vec<Program> {
    let mut programs = Vec::new();
    for (at, (rule, section)) in program.sections().enumerate() {
        let (head, body) = (cx.get(rule).head().to_vec(), cx.get(rule).body().to_vec());
        let shorter =
            (0..body.len()).map(|at| cx.rule(&head, &[&body[..at], &body[at + 1..]].concat()));
        for replacement in [None].into_iter().chain(shorter.map(|rule| Some((rule, section)))) {
            let (before, after) = (program.sections().take(at), program.sections().skip(at + 1));
            let mut smaller = program.without_rules();
            smaller.extend_sections(before.chain(replacement).chain(after));
            programs.push(smaller);
        }
    }
    programs
}

/// As many values as can be afforded: of any kind, from `program`, or next to a number in it.
fn domain(cx: &mut Context, program: &Program, rng: &mut Rng) -> Vec<TermId> {
    let variables = program.iter().map(|rule| {
        let exprs = cx.subexpressions(cx.get(rule).exprs());
        let terms = exprs.into_iter().flat_map(|expr| cx.get(expr).terms());
        cx.variables_in(terms).collect::<HashSet<_>>().len()
    });
    let has_aggregates = program
        .subexpressions(cx)
        .into_iter()
        .any(|it| matches!(cx.get(it), Expr::Aggregate { .. }));
    let size = match (variables.max(), has_aggregates) {
        (Some(0 | 1), false) => 10,
        (Some(0 | 1), true) | (Some(2), false) => 4,
        (Some(2), true) | (Some(3), false) => 3,
        _ => 2,
    };
    let (own, mut domain) = (values_of(cx, program), Vec::new());
    for _ in 0..size {
        let value = if own.is_empty() || rng.u8(..3) > 0 {
            let fact = parsed(cx, &format!("v({}).", VALUES[rng.usize(..VALUES.len())]));
            let atoms = fact.map(|fact| fact.atoms(cx)).unwrap_or_default();
            atoms.first().and_then(|&atom| Some(cx.get(atom).as_symbol()?.arguments()[0]))
        } else {
            let value = own[rng.usize(..own.len())];
            let neighbour =
                cx.get(value).as_number().map(|it| it.wrapping_add(rng.i32(-2..=2) / 2));
            neighbour.map_or(Some(value), |number| cx.number(number).ok())
        };
        domain.extend(value.filter(|value| !domain.contains(value)));
    }
    domain
}
