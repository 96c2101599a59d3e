use super::count::Forecast;
use super::lifted::{Lifter, Strategy};
use crate::{Context, Form, Guarantees, Pass, PassError, Program, Rule};

/// `lift`: the paper's labels, lifted to rules with variables. It leaves what clingo reads.
///
/// A label takes as arguments the variables that its formula shares with the rest of the rule. Where
/// the formula cannot bind them, its rules get a *guard*: positive literals from the same body.
///
/// | first | |
/// |---|---|
/// | quantified and local variables | are renamed apart |
/// | `¬` | moves in to the leaves; `¬∀Y (A → B)` is `¬¬∃Y (A ∧ ¬B)` |
///
/// | then, in a body | becomes |
/// |---|---|
/// | φ ∨ ψ | a rule for each, if the rest is short or nothing else binds them; else L, with `L ← guard ∧ φ` and `L ← guard ∧ ψ` |
/// | ∃Y φ | φ |
/// | ¬∃Y φ | ¬L, with `L ← φ`; or `⊥ : φ`, where L would need a guard |
/// | ∀Y (A → B) | `B : A`, with a label for B and one of these for each disjunct of A |
///
/// | and in a head | becomes |
/// |---|---|
/// | φ ∧ ψ | a rule for each |
/// | ∀Y (A → B) | B, with A added to the body |
/// | ¬φ, a comparison | its negation, in the body |
/// | any of the first two beside a `∨` | L, with `L ← body ∧ φ` and `φ ← L` |
///
/// An unsafe rule is [refused](crate::Refusal). Ground rules are left to the other passes, unless the
/// program is [multi-shot](Program::is_multi_shot), or they are small and have an arrow.
///
/// ```
/// # use denest::{Context, Pass, emit, passes::Lift, syntax::{Source, read}};
/// # let mut cx = Context::new();
/// let before = "h(X) :- n(X), (a(X) | X < 3), (b(X) | not c(X)).";
/// # let before = read(&mut cx, [Source::new("", before)], None)?.program;
/// let after = Lift.run(&mut cx, &before)?;
/// # let mut text = Vec::new();
/// # emit::nested(&cx, &after, emit::Options::new().labels(emit::Labels::Short), &mut text)?;
/// # let after = String::from_utf8(text)?;
/// assert_eq!(after, "\
/// h(X) :- n(X), a(X), aux_1(X).
/// h(X) :- n(X), X < 3, aux_1(X).
/// aux_1(X) :- b(X).
/// aux_1(X) :- n(X), not c(X).
/// ");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Lift;

/// `multiply`: as [`Lift`], but it distributes wherever it can, and labels only the rest.
///
/// It refuses with [`PassError::TooLarge`] as [`Distribute`](super::Distribute) does.
///
/// ```
/// # use denest::{Context, Pass, passes::Multiply, syntax::{Source, read}};
/// # let mut cx = Context::new();
/// let before = "g(X) & h(X) :- a(X) | b(X).";
/// # let before = read(&mut cx, [Source::new("", before)], None)?.program;
/// let after = Multiply.run(&mut cx, &before)?;
/// # let after = cx.display(&after).to_string();
/// assert_eq!(after, "g(X) :- a(X).\ng(X) :- b(X).\nh(X) :- a(X).\nh(X) :- b(X).\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Multiply;

macro_rules! lifting_pass {
    ($pass:ty, $name:literal, $strategy:expr, $guarantees:expr) => {
        impl Pass for $pass {
            fn name(&self) -> &str {
                $name
            }

            fn requires(&self) -> Form {
                Form::Theory
            }

            fn produces(&self, input: Form) -> Form {
                input
            }

            fn guarantees(&self) -> Guarantees {
                $guarantees
            }

            fn handles_variables(&self) -> bool {
                true
            }

            fn is_needed(&self, _: &Context, program: &Program) -> bool {
                !program.is_ground() && program.form() > Form::HtLiteral
            }

            fn run(&self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
                lift(cx, program, $strategy)
            }
        }
    };
}

lifting_pass!(Lift, "lift", Strategy::Label, Guarantees::PSM);
lifting_pass!(
    Multiply,
    "multiply",
    Strategy::Distribute,
    Guarantees::MODULAR | Guarantees::STRONGLY_FAITHFUL
);

/// A ground arrow reads best as a conditional literal. Only labels keep a large nest of them linear.
const LARGEST_LIFTED_THEORY: u32 = 24;

fn lift(cx: &mut Context, program: &Program, strategy: Strategy) -> Result<Program, PassError> {
    let mut is_multi_shot = None;
    let mut is_taken = |cx: &Context, rule: Rule<'_>| {
        let size = || rule.exprs().fold(0, |size, expr| cx.tree_size(expr).saturating_add(size));
        rule.form() > Form::HtLiteral
            && !program.is_ground()
            && (!rule.is_ground()
                || *is_multi_shot.get_or_insert_with(|| program.is_multi_shot(cx))
                || (rule.form() == Form::Theory && size() <= LARGEST_LIFTED_THEORY))
    };
    let (mut lifter, mut forecast, mut position) = (Lifter::new(strategy), Forecast::new(), 0);
    program.rewrite(cx, |cx, rule, output| {
        if is_taken(cx, rule) {
            let forecast = (strategy == Strategy::Distribute).then_some(&mut forecast);
            lifter.translate(cx, rule.id(), position, forecast, output)?;
        } else {
            output.insert(rule.id());
        }
        position += 1;
        Ok(())
    })
}
