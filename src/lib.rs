//! Compiles logic programs with nested expressions into plain disjunctive programs for answer set
//! solvers.
//!
//! ```
#![doc = include_str!("../examples/translate.rs")]
//! ```
//!
//! The translation is that of Pearce, Sarsakov, Schaub, Tompits and Woltran, [*A Polynomial
//! Translation of Logic Programs with Nested Expressions into Disjunctive Logic
//! Programs*](https://arxiv.org/abs/cs/0207071) (2002). It is linear, strongly faithful and modular.
//!
//! | to | start at |
//! |---|---|
//! | build or read a program | [`Context`], [`Program`], [`syntax::read`], [`parse`] |
//! | translate it | [`translate`], [`passes`], [`Pipeline`] |
//! | write it out, or hand it to a backend | [`emit`] |
//! | find its answer sets | `solve` |
//! | write a pass and test it | [`Pass`], `verify`, [`guide::writing_a_pass`] |
//! | ask what is global, bound or recursive | [`analysis`] |
//! | evaluate the paper's definitions | [`semantics`] |
//!
//! # Features
//!
//! | feature | adds |
//! |---|---|
//! | `solver` | the modules `solve` and `verify` |
//! | `proptest` | `solver`, and random testing in `verify` |
//! | `cli` (default) | `solver`, and the `denest` command |
//!
//! With `default-features = false` you get the reader, the passes, the writers and the semantics.
#![deny(missing_docs)]

pub mod analysis;
mod descent;
pub mod emit;
mod graph;
mod ir;
pub mod passes;
mod pipeline;
pub mod semantics;
mod small_map;
#[cfg(feature = "solver")]
pub mod solve;
pub mod syntax;
mod translation;
#[cfg(feature = "solver")]
pub mod verify;

pub use ir::{
    AggregateFunction, Atom, AtomId, AtomSet, AtomView, Context, Declaration, Directive,
    Disjunctive, Expr, ExprId, Features, Form, Id, IdMap, IrError, Label, Limit, Limits, Memo,
    Operator, Predicate, Program, Recursion, Relation, Rule, RuleId, Signature, Size, Symbol, Term,
    TermId,
};
pub use pipeline::{
    FnPass, Guarantees, Pass, PassError, Pipeline, PipelineError, Refusal, Registry, Stage,
};
pub use syntax::parse;
pub use translation::{TranslateError, Translation, TranslationBuilder, is_label, translate};

/// The manual.
#[cfg(any(doc, doctest))]
pub mod guide {
    #[doc = include_str!("../docs/language.md")]
    pub mod language {}
    #[doc = include_str!("../docs/translations.md")]
    pub mod translations {}
    #[doc = include_str!("../docs/comparing.md")]
    pub mod comparing {}
    #[doc = include_str!("../docs/embedding.md")]
    pub mod embedding {}
    #[doc = include_str!("../docs/writing-a-pass.md")]
    pub mod writing_a_pass {}
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
