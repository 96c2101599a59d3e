use super::{CheckSafety, MultiplyHeads};
use crate::passes::planner::{MultiplyBodies, Plan};
use crate::passes::{Classical, Define, HeadLabels, Heads, Inward, Lower, Scope};
use crate::{Context, Form, Guarantees, Pass, PassError, Pipeline, Program};

/// The steps for rules with variables that come after `admit`.
pub(crate) type Chain = [&'static dyn Pass];

pub(crate) const LIFT: &Chain =
    &[&Scope, &Heads, &HeadLabels, &Inward, &Classical, &Plan::new(), &Define, &Lower];
pub(crate) const MULTIPLY: &Chain =
    &[&Scope, &Heads, &MultiplyHeads, &Inward, &Classical, &MultiplyBodies, &Define, &Lower];

/// `lift`: the whole chain for rules with variables, as one pass. It leaves what clingo reads.
///
/// It [refuses](crate::Refusal) an unsafe rule, and then runs [`Scope`], [`Heads`], [`HeadLabels`], [`Inward`], [`Classical`],
/// [`Plan`], [`Define`] and [`Lower`]. Ground rules are left to the other passes, unless the program is
/// [multi-shot](Program::is_multi_shot) or [computes a constant](Program::computed_constants), or they are small and have
/// an arrow.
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
/// h(X) :- n(X), aux_1(X), aux_2(X).
/// aux_1(X) :- a(X).
/// aux_1(X) :- n(X), X < 3.
/// aux_2(X) :- b(X).
/// aux_2(X) :- n(X), not c(X).
/// ");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Lift;

/// `multiply`: as [`Lift`], but it distributes wherever it can, and labels only the rest.
///
/// It refuses with [`PassError::TooLarge`] as [`Distribute`](crate::passes::Distribute) does.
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
    ($pass:ty, $name:literal, $chain:expr, $guarantees:expr) => {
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
                run_chain(cx, program, $chain)
            }
        }
    };
}

lifting_pass!(Lift, "lift", LIFT, Guarantees::PSM);
lifting_pass!(Multiply, "multiply", MULTIPLY, Guarantees::MODULAR | Guarantees::STRONGLY_FAITHFUL);

fn run_chain(cx: &mut Context, program: &Program, chain: &Chain) -> Result<Program, PassError> {
    let checked = Pipeline::new("chain").then(CheckSafety);
    let pipeline =
        checked.and_then(|checked| chain.iter().copied().try_fold(checked, Pipeline::then));
    pipeline.map_err(PassError::other)?.run(cx, program)
}
