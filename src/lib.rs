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
//! # Where to start
//!
//! Most users need no more than these twenty items.
//!
//! | to | use |
//! |---|---|
//! | translate a whole program, text to text | [`translate`] |
//! | [embed](guide::embedding) denest beside a clingo `Control` | [`Translation::builder`], [`is_label`] |
//! | read a program, and look into it | [`Context`], [`syntax::read`], [`Program`], [`Rule`], [`Expr`], [`Term`] |
//! | choose or compose a translation | [`passes::compact`], [`passes::whole`], [`Pipeline`] |
//! | write the result for clingo | [`emit::gringo`] |
//! | [write a pass](guide::writing_a_pass) | [`FnPass`], [`Guarantees`], [`Program::rewrite`], [`Program::map_atoms`] |
//! | test it | `verify::assert_pass`, `verify::Checker` |
//! | [compare two encodings](guide::comparing) | `verify::Comparison` |
//!
//! Beyond those, [`analysis`] answers questions about rules with variables, [`emit`] has more formats, `solve` finds answer
//! sets, and [`semantics`] evaluates the paper's definitions.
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
    AggregateFunction, ArgumentCounts, Atom, AtomId, AtomSet, AtomView, Context, Declaration,
    Directive, Disjunctive, Expr, ExprId, FactCounts, Features, Form, Id, IdMap, IrError, Label,
    Limit, Limits, Memo, Operator, Predicate, Program, Recursion, Relation, Rule, RuleId,
    Signature, Size, Symbol, Term, TermId,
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
