//! What nearly every rewrite needs.

pub(super) use smallvec::{SmallVec, smallvec};

pub(super) use super::{Action, Offer, Offers, Rewrite, Simpler, has_effects};
pub(super) use crate::analysis::{conjuncts, disjuncts, is_comparison};
pub(super) use crate::passes::planner::analyses::Analyses;
pub(super) use crate::passes::planner::conjunction::{Conjunction, Conjunctions, Examined, Role};
pub(super) use crate::passes::planner::cost::Prospect;
pub(super) use crate::passes::variables::formulas::{
    Denial, free, free_in_all, outer_variables, renamed,
};
pub(super) use crate::passes::variables::nested::Outcome;
pub(super) use crate::passes::variables::{Items, Variables};
pub(super) use crate::small_map::SmallMap;
pub(super) use crate::{Context, Expr, ExprId, Features, Relation, Term, TermId};
