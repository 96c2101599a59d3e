//! The meaning of a program with variables: the ground theory of its instances.
//!
//! The instances are infinitely many, so a finite set of atoms is taken as *possible*, and all others as
//! false. On interpretations within that set, the theory and the program then agree exactly.

mod aggregate;
mod branches;
mod formula;
mod junction;
mod ranges;
#[cfg(feature = "solver")]
mod safety;
mod scopes;
mod statements;
mod values;

#[cfg(feature = "solver")]
pub(crate) use {
    safety::unsafe_variable,
    scopes::{inside, outer_variables},
    statements::{constants_of, seen_as},
    values::calculate,
};

use super::SemanticsError;
#[cfg(feature = "solver")]
use crate::ir::Expr;
use crate::ir::{Context, Label, Program, TermId};
use formula::Instances;
use ranges::{Possible, ranges};
use statements::{Observations, Statement, is_observation, statements, steps_of};
use values::Evaluator;

const MOST_ROUNDS: usize = 1000;

/// The ground theory with the same answer sets as `program`, which must be safe.
///
/// It covers formulas, quantifiers, comparisons, arithmetic, intervals, pools, conditional literals,
/// choices, aggregates and `#const`. It is plain, and slow.
///
/// ```
/// use denest::semantics::{equilibrium_models, ground};
/// use denest::syntax::{Source, read};
///
/// let mut cx = denest::Context::new();
/// let text = "n(1..2). top(X) :- n(X), not exists Y (n(Y), Y > X).";
/// let program = read(&mut cx, [Source::new("", text)], None)?.program;
/// let theory = ground(&mut cx, &program)?;
/// let models = equilibrium_models(&cx, &theory)?;
/// assert_eq!(cx.display(&models[0]).to_string(), "{n(1), n(2), top(2)}");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the program is foreign, has something else, or has too many instances.
pub fn ground(cx: &mut Context, program: &Program) -> Result<Program, SemanticsError> {
    Instantiator::PLAIN.ground(cx, [program]).map(|[theory]| theory)
}

/// The instances of `program` over the values of `domain`.
///
/// The possible atoms are those that the program names when its variables range over `domain`, and the
/// labels that follow from them. A label with arguments becomes a plain [label](Context::label).
///
/// # Errors
///
/// As [`ground`].
pub fn instantiate(
    cx: &mut Context,
    program: &Program,
    domain: &[TermId],
) -> Result<Program, SemanticsError> {
    Instantiator::PLAIN.together(cx, [program], domain).map(|[theory]| theory)
}

/// As [`ground`], with atoms that record what the directives do, and which parts are ground.
///
/// The [guide](crate::guide::writing_a_pass#what-is-checked) lists these atoms.
///
/// # Errors
///
/// As [`ground`].
pub fn ground_with_directives(
    cx: &mut Context,
    program: &Program,
) -> Result<Program, SemanticsError> {
    Instantiator::OBSERVING.ground(cx, [program]).map(|[theory]| theory)
}

/// How programs are instantiated.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Instantiator {
    /// Whether parts are ground in steps, and directives become [observations](statements).
    observes: bool,
    /// The most steps of evaluation for one program.
    pub(crate) steps: usize,
}

impl Instantiator {
    pub(crate) const PLAIN: Self = Self { observes: false, steps: 3_000_000 };
    pub(crate) const OBSERVING: Self = Self { observes: true, ..Self::PLAIN };

    /// As [`ground`]. A part that one of the programs has may be ground in all.
    pub(crate) fn ground<const N: usize>(
        self,
        cx: &mut Context,
        programs: [&Program; N],
    ) -> Result<[Program; N], SemanticsError> {
        let (mut theories, steps) =
            (programs.map(Program::without_rules), steps_of(cx, &programs)?);
        for (program, theory) in programs.into_iter().zip(&mut theories) {
            if program.is_ground() && self.observes {
                *theory = program.clone();
                continue;
            }
            let (statements, constants) = statements(cx, program, self.observes)?;
            let mut evaluator = Evaluator::new(cx, constants, self.steps)?;
            let mut possible = Possible::default();
            steps.iter().for_each(|&step| possible.insert_if(evaluator.cx, step, |_| true));
            grow(&mut evaluator, &statements, &[], &mut possible, |_| true)?;
            *theory = write(&mut evaluator, program, &statements, &[], &possible)?;
        }
        for step in steps {
            let step = cx.atom_of_term(step)?.into();
            let choice = cx.rule(&[step, cx.negate(step)], &[]);
            theories.iter_mut().for_each(|theory| _ = theory.insert(choice));
        }
        Ok(theories)
    }

    /// As [`instantiate`], with the same possible atoms for all. A label is free only if the first has it.
    pub(crate) fn together<const N: usize>(
        self,
        cx: &mut Context,
        programs: [&Program; N],
        domain: &[TermId],
    ) -> Result<[Program; N], SemanticsError> {
        let is_observed = |name: &str| self.observes && is_observation(name);
        let (mut named, mut prepared) = (Possible::default(), Vec::new());
        for (position, program) in programs.into_iter().enumerate() {
            let (statements, constants) = statements(cx, program, self.observes)?;
            let rules: Vec<_> = statements.iter().map(|statement| statement.rule).collect();
            let mut evaluator = Evaluator::new(cx, constants.clone(), self.steps)?;
            named.add_named(&mut evaluator, &rules, domain, |name| {
                !is_observed(name) && (position == 0 || !Label::is_name(name))
            })?;
            prepared.push((statements, constants));
        }
        let mut theories = programs.map(Program::without_rules);
        for (theory, (statements, constants)) in theories.iter_mut().zip(prepared) {
            let (mut evaluator, mut possible) =
                (Evaluator::new(cx, constants, self.steps)?, named.clone());
            let is_derived = |name: &str| Label::is_name(name) || is_observed(name);
            grow(&mut evaluator, &statements, domain, &mut possible, is_derived)?;
            *theory = write(&mut evaluator, theory, &statements, domain, &possible)?;
        }
        Ok(theories)
    }
}

/// The values that stand in rules with variables, in the order of the text.
#[cfg(feature = "solver")]
pub(crate) fn values_of(cx: &Context, program: &Program) -> Vec<TermId> {
    let roots =
        program.iter().filter(|rule| !rule.is_ground()).flat_map(|rule| cx.get(rule).exprs());
    let mut values = indexmap::IndexSet::<_, hashbrown::DefaultHashBuilder>::default();
    for view in cx.subexpressions(roots).into_iter().map(|expr| cx.get(expr)) {
        match view {
            Expr::Directive(..) => {}
            Expr::Atom(atom) => values
                .extend(cx.get(atom).as_symbol().into_iter().flat_map(|symbol| symbol.arguments())),
            _ => values.extend(
                view.terms().flat_map(|term| cx.subterms(term)).filter(|&term| cx.is_value(term)),
            ),
        }
    }
    values.into_iter().collect()
}

/// Makes possible what the rules may derive, of the predicates that are `wanted`.
fn grow(
    evaluator: &mut Evaluator<'_>,
    statements: &[Statement],
    domain: &[TermId],
    possible: &mut Possible,
    wanted: impl Fn(&str) -> bool,
) -> Result<(), SemanticsError> {
    let cx = &mut *evaluator.cx;
    let mut deriving = Vec::new();
    for &Statement { rule, .. } in statements {
        let heads = cx.subexpressions(cx.get(rule).head().iter().copied());
        if heads
            .into_iter()
            .any(|expr| ranges::predicate_of(cx, expr).is_some_and(|name| wanted(&name)))
        {
            deriving.push((rule, ranges::read_by(cx, rule)?, None));
        }
    }
    for _ in 0..MOST_ROUNDS {
        let before = possible.len();
        for (rule, read, known) in &mut deriving {
            // A rule derives more only once it has more to read.
            let count =
                read.iter().map(|&atom| possible.like(evaluator.cx, atom).len()).sum::<usize>();
            if known.replace(count) == Some(count) {
                continue;
            }
            let ranges = ranges(evaluator, *rule, domain, possible)?;
            for atom in Instances::new(evaluator, possible, &ranges).derivable(*rule)? {
                possible.insert_if(evaluator.cx, atom, &wanted);
            }
        }
        if possible.len() == before {
            return Ok(());
        }
    }
    Err(SemanticsError::TooManyInstances)
}

fn write(
    evaluator: &mut Evaluator<'_>,
    program: &Program,
    statements: &[Statement],
    domain: &[TermId],
    possible: &Possible,
) -> Result<Program, SemanticsError> {
    let (mut theory, mut observations) = (program.without_rules(), Observations::default());
    for &Statement { rule, is_directive } in statements {
        let ranges = ranges(evaluator, rule, domain, possible)?;
        for instance in Instances::new(evaluator, possible, &ranges).of(rule)? {
            match is_directive {
                true => observations.add(evaluator.cx, instance),
                false => _ = theory.insert(instance),
            }
        }
    }
    theory.extend(observations.into_rules(evaluator)?);
    Ok(theory)
}
