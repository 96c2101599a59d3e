//! What nearly every file of the planner needs.

pub(super) use smallvec::{SmallVec, smallvec};

pub(super) use super::analyses::Analyses;
pub(super) use super::conjunction::{Conjunction, Conjunctions, Examined, Place, Role};
pub(super) use crate::analysis::{Binder, Bindings, Monotonicity, Safety, Status, Surroundings};
pub(super) use crate::analysis::{conjuncts, disjuncts, is_branching, is_comparison};
pub(super) use crate::passes::variables::cycles::{Cycle, Cycles};
pub(super) use crate::passes::variables::formulas::*;
pub(super) use crate::passes::variables::nested::{Draft, Outcome, Stop};
pub(super) use crate::passes::variables::{Items, Variables};
pub(super) use crate::small_map::{SmallMap, SmallSet};
pub(super) use crate::{AggregateFunction, Context, Directive, Expr, ExprId, Features, IrError};
pub(super) use crate::{Operator, Program, Relation, Rule, Term, TermId};
