//! The cases that a pass steers. Running a pass is cheap and judging it is not, so only what it changes is judged,
//! and most new cases are variations of those.

use std::collections::HashSet;

use fastrand::Rng;

use super::checker::Checker;
use super::error::VerifyError;
use super::report::{Report, Trial};
use super::strategy::{Shape, VALUES, Writer, varied};
use crate::ir::{Context, Form, Program, TermId};
use crate::passes::Admit;
use crate::pipeline::Pass;
use crate::semantics::values_of;
use crate::syntax::{ReadError, Source, read};

/// How many programs may be drawn for each that is to be judged.
const DRAWS: usize = 16;
/// What one case may cost: steps of the instantiator, atoms for brute force, and bytes.
const STEPS: usize = 12_000;
const EXACT_ATOMS: usize = 3;
const GROWTH: usize = 160;

#[derive(Clone, Debug, Default)]
pub(super) struct Steering {
    seeds: Vec<String>,
    pub(super) demanded: usize,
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
        self.steering.seeds.extend(programs.into_iter().map(Into::into));
        self
    }

    /// Makes [`Self::explore`] fail unless the pass changes at least this many of the programs that are judged.
    #[must_use]
    pub fn demanding(mut self, changed: usize) -> Self {
        self.steering.demanded = changed;
        self
    }

    pub(super) fn steer(
        &self,
        shape: Shape,
        cases: usize,
        rng: &mut Rng,
        report: &mut Report,
    ) -> Result<(), VerifyError> {
        let (seeds, takes_variables) = (&self.steering.seeds, self.pass.handles_variables());
        for seed in seeds {
            parsed(&mut Context::new(), seed)
                .map_err(|error| VerifyError::UnreadableSeed(error.to_string()))?;
        }
        if seeds.is_empty() && !takes_variables {
            return Ok(());
        }
        let longest = seeds.iter().map(String::len).max().unwrap_or(0).max(GROWTH) + GROWTH;
        let (mut kept, mut seen, mut judged) = (seeds.clone(), HashSet::new(), 0);
        for draw in 0..seeds.len() + DRAWS * cases {
            self.effort.budget.check()?;
            // Until the pass has changed a few, new programs are the better bet.
            let is_new = takes_variables && (rng.u8(..3) == 0 || rng.usize(..8) >= kept.len());
            let text = match seeds.get(draw) {
                Some(seed) => seed.clone(),
                None if judged >= cases => break,
                None if is_new => Writer::new(rng, shape.form).program(),
                None => {
                    let parents = if rng.bool() && !seeds.is_empty() { seeds } else { &kept };
                    let parent = &parents[rng.usize(..parents.len())];
                    varied(rng, parent)
                }
            };
            let mut cx = Context::new();
            if text.len() > longest || !seen.insert(text.clone()) {
                continue;
            }
            let Ok(program) = parsed(&mut cx, &text) else { continue };
            if program.form() > shape.form.min(self.pass.requires())
                || shape.rules.is_some_and(|most| program.len() > most)
                || !(takes_variables || program.is_ground())
                || !is_admitted(&mut cx, &program)
            {
                continue;
            }
            let trial = self.judge(&mut cx, &program, rng)?;
            report.count(trial, program.is_ground());
            judged += usize::from(matches!(trial, Trial::Changed | Trial::Unjudged));
            kept.extend((trial == Trial::Changed).then_some(text));
        }
        Ok(())
    }

    fn judge(
        &self,
        cx: &mut Context,
        program: &Program,
        rng: &mut Rng,
    ) -> Result<Trial, VerifyError> {
        self.try_pass(cx, program, |cx, is_changed| {
            if !is_changed {
                return Ok(Trial::Unchanged);
            }
            let mut checker = Self {
                domain: Some(domain(cx, program, rng)),
                effort: self.effort.clone(),
                ..Self::new(self.pass)
            };
            (checker.effort.exact_atoms, checker.effort.instantiator.steps) = (EXACT_ATOMS, STEPS);
            match checker.all(cx, program) {
                Err(VerifyError::Semantics(_)) => Ok(Trial::Unjudged),
                coverage => coverage.map(|_| Trial::Changed),
            }
        })
    }
}

fn parsed(cx: &mut Context, text: &str) -> Result<Program, ReadError> {
    Ok(read(cx, [Source::new("seed", text).dialect(crate::syntax::Dialect::Clingo)], None)?.program)
}

/// Whether `program` has a meaning. This picks the inputs, and judges no output.
fn is_admitted(cx: &mut Context, program: &Program) -> bool {
    let mut rules = program.iter().zip(program.parts());
    rules.all(|(rule, part)| matches!(Admit::unsafe_variable(cx, rule, part), Ok(None)))
        && (program.form() <= Form::HtLiteral || Admit.run(cx, program).is_ok())
}

/// Three values: of any kind, from `program`, or next to a number in it.
fn domain(cx: &mut Context, program: &Program, rng: &mut Rng) -> Vec<TermId> {
    let facts: String = VALUES.iter().map(|value| format!("v({value}). ")).collect();
    let atoms = parsed(cx, &facts).map(|facts| facts.atoms(cx)).unwrap_or_default();
    let symbols = atoms.into_iter().filter_map(|atom| cx.get(atom).as_symbol());
    let general: Vec<_> = symbols.flat_map(|symbol| symbol.arguments().to_vec()).collect();
    let (own, mut domain) = (values_of(cx, program), Vec::new());
    while domain.len() < 3.min(general.len()) {
        let values = if own.is_empty() || rng.bool() { &general } else { &own };
        let value = values[rng.usize(..values.len())];
        let neighbour =
            cx.get(value).as_number().map(|number| number.wrapping_add(rng.i32(-2..=2) / 2));
        let value = neighbour.and_then(|number| cx.number(number).ok()).unwrap_or(value);
        domain.extend((!domain.contains(&value)).then_some(value));
    }
    domain
}
