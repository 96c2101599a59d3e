//! The planner: small rewrites, a cost model and a search, kept apart as in a query optimiser.
//!
//! | part | knows | does not know |
//! |---|---|---|
//! | `rewrites` | where each applies, what it gives, and why that keeps the meaning | costs |
//! | `cost` | what gringo and the solver make of a plain rule | any rewrite |
//! | `search` | how to try alternatives within a budget, and keep the cheapest safe one | what a rewrite does |
//!
//! The other files walk a rule. For each conjunction in it, `normalise` takes the steps that there is no choice about,
//! `search` tries the rewrites, and `conjuncts` turns to what is inside: `labels` for a `∨` or an `∃`, with the guards
//! that `guarding` picks among `guards`, and `conditions` for the rest. A rewrite that needs rules of its own gets them
//! from `helpers`, and a domain of facts from `candidates`.

mod analyses;
mod candidates;
mod conditions;
mod conjunction;
mod conjuncts;
mod cost;
mod guarding;
mod guards;
mod helpers;
mod labels;
mod normalise;
mod passes;
mod prelude;
mod rewrites;
mod search;
mod state;

pub(super) use passes::MultiplyBodies;
pub use passes::{CountPairs, Plan, PlanAll, PlanWhole, SplitJoins};
pub(super) use rewrites::ALL as REWRITES;
