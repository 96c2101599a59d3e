//! proptest strategies for expressions, rules and programs of each [`Form`](crate::Form).
//!
//! Ids need a context, so a strategy yields a [`Sample`], which builds itself in one. Samples have
//! shared subexpressions, constants and strong negation. They shrink, and print as text.
//!
//! ```
//! use denest::verify::strategy::Shape;
//! use denest::{Context, Form, passes};
//!
//! proptest::proptest!(|(sample in Shape::new(Form::Nested).programs())| {
//!     let mut cx = Context::new();
//!     let program = sample.build(&mut cx)?;
//!     let output = passes::paper().run(&mut cx, &program)?;
//!     proptest::prop_assert_eq!(output.form(), Form::Disjunctive);
//! });
//! ```

mod alphabet;
mod family;
mod generate;
mod language;
mod relatives;
mod sample;
mod shape;
mod shrinker;
mod similar;
mod texts;
mod tokens;
mod tree;
mod variables;
mod variation;

pub(in crate::verify) use family::{Family, Needs};
pub(in crate::verify) use generate::Generator;
pub use sample::Sample;
pub use shape::Shape;
pub(in crate::verify) use shrinker::Shrinker;
pub use texts::Texts;
pub(in crate::verify) use texts::{has_safe_plain_rules, is_admitted, parsed};
pub(in crate::verify) use tokens::VALUES;

use std::marker::PhantomData;

use proptest::prelude::any;
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use crate::ir::{ExprId, Program, RuleId};
use tree::Draft;

impl Shape {
    /// Ground expressions that may stand in the head of a rule of this form.
    pub fn exprs(self) -> impl Strategy<Value = Sample<ExprId>> + use<> {
        Samples { shape: self, draw: Generator::expr, builds: PhantomData }
    }

    /// Ground rules.
    pub fn rules(self) -> impl Strategy<Value = Sample<RuleId>> + use<> {
        Samples { shape: self, draw: Generator::one_rule, builds: PhantomData }
    }

    /// Programs. Most have an answer set, and many have several.
    pub fn programs(self) -> impl Strategy<Value = Sample<Program>> + use<> {
        Samples { shape: self, draw: Generator::program, builds: PhantomData }
    }
}

#[derive(Debug)]
struct Samples<T> {
    shape: Shape,
    draw: fn(Generator) -> Draft,
    builds: PhantomData<T>,
}

impl<T: std::fmt::Debug> Strategy for Samples<T> {
    type Tree = Shrinker<T>;
    type Value = Sample<T>;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let seed = any::<u64>().new_tree(runner)?.current();
        Ok(Shrinker::new((self.draw)(Generator::new(self.shape, seed))))
    }
}
