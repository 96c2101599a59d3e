//! The built-in passes and the named pipelines.
//!
//! | pipeline | passes |
//! |---|---|
//! | [`compact`] | [`Simplify`], [`Flatten`], [`BodyNegation`] |
//! | [`paper`] | σ1 [`Nnf`], σ2 [`Labelling`], σ3 [`DoubleNegation`], σ4 [`HeadNegation`] |
//! | [`distributive`] | σ1 [`Nnf`], [`Distribute`], σ3 [`DoubleNegation`], σ4 [`HeadNegation`] |
//!
//! Each starts with the chain for rules with variables, which runs only on a program that needs grounding:
//! [`Admit`], [`Scope`], [`Heads`], [`HeadLabels`], [`Inward`], [`Classical`], [`Plan`], [`Define`], [`Lower`]. Then comes
//! [`Implication`], which runs only on a program that has `→` or `↔`.
//!
//! The [`registry`] also has each [rewrite of the planner](crate::guide::translations#planning) as a pass.
//!
//! [`whole`] is `compact` for a program to which only facts will be added. Only [`optimise`] rewrites plain rules,
//! as do the passes [`SplitJoins`] and [`CountPairs`].
//!
//! These passes use nothing but the public API, so any of them can serve as a model for your own.

mod compact;
mod forecast;
mod literals;
mod paper;
mod planner;
mod variables;

pub use compact::{BodyNegation, Flatten, Simplify};
pub use paper::{Distribute, DoubleNegation, HeadNegation, Implication, Labelling, Nnf};
pub use planner::{CountPairs, Plan, PlanAll, PlanWhole, SplitJoins};
pub use variables::{
    Admit, Classical, Define, HeadLabels, Heads, Inward, Lift, Lower, Multiply, Scope,
};

use planner::{MultiplyBodies, REWRITES};
use variables::{AdmitWhole, Chain, LIFT, MULTIPLY, MultiplyHeads, Positive};

use crate::{Form, Pass, Pipeline, Registry};

/// The default translation: few labels and few rules.
///
/// It is linear, strongly faithful and modular.
pub fn compact() -> Pipeline {
    named("compact", &Admit, LIFT, Form::HtNnf, COMPACT)
}

const COMPACT: [&dyn Pass; 4] = [&Implication, &Simplify, &Flatten, &BodyNegation];

/// As [`compact`], for when the program is all there is, instance included. It plans by the sizes of the program's
/// predicates, and takes `forall`, `->` and aggregates in premises wherever no recursion runs through them.
///
/// A stratified program [grounds to facts](crate::guide::translations#recursion).
///
/// It is linear, faithful and [equivalent on instances](crate::Guarantees::EQUIVALENT_ON_INSTANCES). It is not modular.
pub fn whole() -> Pipeline {
    const CHAIN: &Chain =
        &[&Scope, &Heads, &HeadLabels, &Inward, &Classical, &Positive, &PlanWhole::new(), &Lower];
    named("whole", &AdmitWhole, CHAIN, Form::HtNnf, COMPACT)
}

/// As [`whole`], and it rewrites plain rules too wherever it expects a clear gain.
///
/// It is linear, faithful and [equivalent on instances](crate::Guarantees::EQUIVALENT_ON_INSTANCES). It is not modular.
pub fn optimise() -> Pipeline {
    const CHAIN: &Chain =
        &[&Scope, &Heads, &HeadLabels, &Inward, &Classical, &Positive, &PlanAll::new(), &Lower];
    named("optimise", &AdmitWhole, CHAIN, Form::HtNnf, COMPACT)
}

/// The paper's σ = σ4 ∘ σ3 ∘ σ2 ∘ σ1, as published. It is linear, strongly faithful and modular.
pub fn paper() -> Pipeline {
    named(
        "paper",
        &Admit,
        LIFT,
        Form::Disjunctive,
        [&Implication, &Nnf, &Labelling, &DoubleNegation, &HeadNegation],
    )
}

/// σ with the distributive laws in place of σ2. It is strongly faithful, modular and exponential.
pub fn distributive() -> Pipeline {
    named(
        "distributive",
        &Admit,
        MULTIPLY,
        Form::HtNnf,
        [&Implication, &Nnf, &Distribute, &DoubleNegation, &HeadNegation],
    )
}

/// The five pipelines above, for a choice by [name](Pass::name).
pub fn pipelines() -> impl Iterator<Item = Pipeline> {
    [compact, whole, optimise, paper, distributive].into_iter().map(|pipeline| pipeline())
}

/// A registry of the built-in passes, to which you can add your own.
pub fn registry() -> Registry {
    const GROUND: &[&dyn Pass] = &[
        &Implication,
        &Nnf,
        &Labelling,
        &Distribute,
        &DoubleNegation,
        &HeadNegation,
        &Simplify,
        &Flatten,
        &BodyNegation,
    ];
    const WITH_VARIABLES: &[&dyn Pass] = &[
        &Admit,
        &Scope,
        &Heads,
        &HeadLabels,
        &Inward,
        &Classical,
        &Plan::new(),
        &Define,
        &Lower,
        &Lift,
        &MultiplyHeads,
        &MultiplyBodies,
        &Multiply,
        &AdmitWhole,
        &PlanWhole::new(),
        &PlanAll::new(),
        &SplitJoins,
        &CountPairs,
        &Positive,
    ];
    let mut registry = Registry::new();
    let mut later =
        WITH_VARIABLES.iter().copied().chain(REWRITES.iter().map(|&it| it as &dyn Pass));
    (GROUND.iter().try_for_each(|&pass| registry.register(pass)))
        .and_then(|()| later.try_for_each(|pass| registry.register_replaceable(pass)))
        .expect("the built-in passes have distinct names");
    registry
}

/// Beside rules with variables, `ground` gets the ground rules whose form is at least `narrowest`.
fn named<const N: usize>(
    name: &str,
    admit: &'static dyn Pass,
    chain: &Chain,
    narrowest: Form,
    ground: [&'static dyn Pass; N],
) -> Pipeline {
    let lifted = [admit].iter().chain(chain).copied().try_fold(Pipeline::new(name), Pipeline::then);
    let then = |pipeline: Pipeline, pass| pipeline.then_on_ground_rules(pass, narrowest);
    lifted
        .and_then(|lifted| ground.into_iter().try_fold(lifted, then))
        .expect("the built-in pipelines are in order")
}
