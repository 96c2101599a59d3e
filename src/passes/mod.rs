//! The built-in passes and the three named pipelines.
//!
//! | pipeline | passes |
//! |---|---|
//! | [`compact`] | [`Simplify`], [`Flatten`], [`BodyNegation`] |
//! | [`paper`] | σ1 [`Nnf`], σ2 [`Labelling`], σ3 [`DoubleNegation`], σ4 [`HeadNegation`] |
//! | [`distributive`] | σ1 [`Nnf`], [`Distribute`], σ3 [`DoubleNegation`], σ4 [`HeadNegation`] |
//!
//! Each starts with [`Admit`] and [`Lift`] (in `distributive`, [`Multiply`]), which run only on a program
//! that needs grounding, and then [`Implication`], which runs only on one that has `→` or `↔`.
//!
//! These passes use nothing but the public API, so any of them can serve as a model for your own.

mod admit;
mod body_negation;
mod count;
mod distribute;
mod double_negation;
mod flatten;
mod head_negation;
mod implication;
mod label;
mod lift;
mod lifted;
mod literals;
mod nnf;
mod simplify;

pub use admit::Admit;
pub use body_negation::BodyNegation;
pub use distribute::Distribute;
pub use double_negation::DoubleNegation;
pub use flatten::Flatten;
pub use head_negation::HeadNegation;
pub use implication::Implication;
pub use label::Labelling;
pub use lift::{Lift, Multiply};
pub use nnf::Nnf;
pub use simplify::Simplify;

use crate::{Form, Pass, Pipeline, Registry};

/// The default translation: few labels and few rules.
///
/// It is linear, strongly faithful and modular.
pub fn compact() -> Pipeline {
    named("compact", &Lift, Form::HtNnf, [&Implication, &Simplify, &Flatten, &BodyNegation])
}

/// The paper's σ = σ4 ∘ σ3 ∘ σ2 ∘ σ1, as published. It is linear, strongly faithful and modular.
pub fn paper() -> Pipeline {
    named(
        "paper",
        &Lift,
        Form::Disjunctive,
        [&Implication, &Nnf, &Labelling, &DoubleNegation, &HeadNegation],
    )
}

/// σ with the distributive laws in place of σ2. It is strongly faithful, modular and exponential.
pub fn distributive() -> Pipeline {
    named(
        "distributive",
        &Multiply,
        Form::HtNnf,
        [&Implication, &Nnf, &Distribute, &DoubleNegation, &HeadNegation],
    )
}

/// A registry of the built-in passes, to which you can add your own.
pub fn registry() -> Registry {
    const BUILT_IN: [&dyn Pass; 12] = [
        &Implication,
        &Nnf,
        &Labelling,
        &Distribute,
        &DoubleNegation,
        &HeadNegation,
        &Simplify,
        &Flatten,
        &BodyNegation,
        &Admit,
        &Lift,
        &Multiply,
    ];
    let mut registry = Registry::new();
    for pass in BUILT_IN {
        registry.register(pass).expect("the built-in passes have distinct names");
    }
    registry
}

/// Beside rules with variables, `ground` gets the ground rules whose form is at least `narrowest`.
fn named<const N: usize>(
    name: &str,
    lift: &'static dyn Pass,
    narrowest: Form,
    ground: [&'static dyn Pass; N],
) -> Pipeline {
    let lifted = Pipeline::new(name).then(Admit).and_then(|pipeline| pipeline.then(lift));
    let then = |pipeline: Pipeline, pass| pipeline.then_on_ground_rules(pass, narrowest);
    lifted
        .and_then(|lifted| ground.into_iter().try_fold(lifted, then))
        .expect("the built-in pipelines are in order")
}
