//! What a plan costs. A cost model knows plain rules, and no rewrite.
//!
//! | model | prefers |
//! |---|---|
//! | [`Estimate`] | what gringo and the solver should handle fastest |
//! | [`Random`] | whatever its seed says, so that tests reach every rewrite |
//! | [`MostRewritten`] | the plan with the most rewrites, so that one rewrite can run alone |
//!
//! No model can change an answer set: it only chooses among plans that are all sound.

mod estimate;
mod price;

use smallvec::SmallVec;
use xxhash_rust::xxh3::xxh3_64;

pub(super) use estimate::{Cost, Estimate};
pub(super) use price::{MOST_REWRITES, Planned, Price, Priced};

use crate::passes::variables::formulas::size;
use crate::{Context, ExprId, IrError, RuleId, TermId};

/// One number for each plan. The lowest is the best.
pub(super) type Scores = SmallVec<[f32; 8]>;

/// A conjunction to be grounded.
#[derive(Clone, Copy)]
pub(super) struct Query<'a> {
    pub(super) purpose: Purpose,
    pub(super) items: &'a [ExprId],
    /// Its variables that are used outside it.
    pub(super) used_outside: &'a [TermId],
    /// For a condition, the literals of the rule around it.
    pub(super) outer: &'a [ExprId],
    /// The items with the guards of their labels, if they have any.
    pub(super) guarded: &'a [ExprId],
}

impl<'a> Query<'a> {
    /// The plain body of a rule for a label over `arguments`.
    pub(super) fn definition(items: &'a [ExprId], arguments: &'a [TermId]) -> Self {
        Self {
            purpose: Purpose::Definition,
            items,
            used_outside: arguments,
            outer: &[],
            guarded: &[],
        }
    }
}

/// What a conjunction is grounded for.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    /// The body of a rule with this many disjuncts. A choice reaches the solver even if its body is a fact.
    Rule {
        disjuncts: usize,
        is_choice: bool,
    },
    Definition,
    /// A conditional literal with this conclusion.
    Premise(ExprId),
    /// An element of this aggregate, or else a conditional disjunct.
    Element(Option<ExprId>),
}

/// Only [`Self::scores`] is required. The rest serves a model that looks at the formulas.
pub(super) trait CostModel {
    /// Compares plans for the same formula.
    fn scores(&mut self, prices: &[Price]) -> Scores;

    /// Whether a `new` plan is so much better than a rule `as_written` that the user's own text should give way to it.
    fn is_clear_gain(&mut self, as_written: Price, new: Price) -> bool {
        let scores = self.scores(&[as_written, new]);
        scores[1] < scores[0]
    }

    /// Turns to another rule.
    fn start_rule(&mut self, _: &mut Context, _rule: RuleId) -> Result<(), IrError> {
        Ok(())
    }

    /// Turns to a search within these formulas of the rule.
    fn start_search(&mut self, _: &Context, _formulas: &[ExprId]) {}

    fn cost(&mut self, _: &mut Context, _: Query<'_>) -> Result<Cost, IrError> {
        Ok(Cost::default())
    }

    /// What one occurrence of `formula` pays of the `cost` of a label that serves them all.
    fn share(&self, _: &mut Context, _formula: ExprId, cost: Cost) -> Result<Cost, IrError> {
        Ok(cost)
    }

    /// What one join pays of the `cost` of a projection such as `p(X,_)`.
    fn share_of_projection(&self, cost: Cost) -> Cost {
        cost
    }

    /// Whether it wants to price alternatives that rarely pay. Pricing takes much of the planner's time.
    fn wants_long_shots(&self) -> bool {
        true
    }

    /// Whether it can price an alternative that wins or loses by the sizes of these atoms' predicates.
    fn knows_sizes(&self, _: &Context, _atoms: &[ExprId]) -> bool {
        true
    }

    /// Whether a conjunction with these `disjunctions` should be shrunk, where a rewrite can do that.
    fn is_too_large_to_distribute(&self, _: &Context, _disjunctions: &[ExprId]) -> bool {
        true
    }

    /// Learns that a new `variable` ranges over the values of `term`.
    fn add_variable(&mut self, _: &Context, _variable: TermId, _term: TermId) {}

    /// Learns that a new `atom` stands for `formula`, which has the same free variables.
    fn add_atom(&mut self, _atom: ExprId, _formula: ExprId) {}
}

/// Scores plans at random. The same formulas get the same scores, wherever they stand.
pub(super) struct Random {
    seed: u64,
    state: u64,
}

impl Random {
    pub(super) fn new(seed: u64) -> Self {
        Self { seed, state: seed }
    }
}

impl CostModel for Random {
    fn scores(&mut self, prices: &[Price]) -> Scores {
        let next = |_| {
            self.state = xxh3_64(&self.state.to_le_bytes());
            1.0 + (self.state >> 54) as f32 / 256.0
        };
        prices.iter().map(next).collect()
    }

    fn start_search(&mut self, cx: &Context, formulas: &[ExprId]) {
        self.state = self.seed ^ u64::from(size(cx, formulas.iter().copied())) << 32;
    }

    fn is_too_large_to_distribute(&self, cx: &Context, disjunctions: &[ExprId]) -> bool {
        size(cx, disjunctions.iter().copied()) > self.seed as u32 % 8
    }
}

/// Scores a plan by how many rewrites it has used.
pub(super) struct MostRewritten;

impl CostModel for MostRewritten {
    fn scores(&mut self, prices: &[Price]) -> Scores {
        prices
            .iter()
            .map(|price| 1.0 / (1.0 + price.rewrites.iter().copied().map(f32::from).sum::<f32>()))
            .collect()
    }
}
