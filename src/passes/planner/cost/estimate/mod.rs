//! What a rule will cost gringo and the solver, estimated in the style of System R.
//!
//! Each variable ranges over a *domain*, and each formula has a *density*: the share of the assignments for which it
//! may hold. A join then has as many rows as the product of its domains and its densities. Every figure is kept for
//! several *worlds* at once, so that a plan can be hedged against what is not known.
//!
//! | file | estimates |
//! |---|---|
//! | `worlds` | nothing: it holds a figure for each world, and compares plans by regret |
//! | `table`, `sizes` | the rows and columns of each predicate, by default or from a whole program |
//! | `domains` | the values of variables and terms |
//! | `comparisons`, `density` | formulas |
//! | `joins` | the work and the output of gringo's joins |
//! | `uses` | how many places share a label |

mod comparisons;
mod density;
mod domains;
mod joins;
mod sizes;
mod table;
mod uses;
mod worlds;

use hashbrown::HashMap;

pub(crate) use joins::Cost;

use super::{CostModel, Price, Query, Scores};
use crate::passes::variables::formulas::size;
use crate::small_map::{SmallMap, SmallSet};
use crate::{Context, ExprId, IrError, Predicate, Program, RuleId, TermId};
use density::Factor;
use domains::Domain;
use sizes::Sizes;
use uses::Uses;
use worlds::Figure;

/// What a label adds to a score. The estimate is too rough to pay for one with a small gain.
const LABEL: f32 = 0.04;
/// gringo shares a projection such as `p(X,_)` among all rules, and the solver learns more from it than from the atoms
/// behind it. So each use pays only a part.
const PROJECTION_USERS: f32 = 4.0;
/// A plain rule is rewritten if that should be this many times faster, and slower in no world.
const CLEAR_GAIN: f32 = 2.0;
/// More disjunctions than this, or more nodes in them, are distributed only as a last resort.
const MOST_DISTRIBUTED: usize = 3;
const LARGEST_DISTRIBUTED: u32 = 24;

/// A set of the variables of one [`Estimate`], as bits.
type Mask = u64;

/// The estimate for the formulas of one small rule, in which a name stands for one variable.
#[derive(Default)]
pub(crate) struct Estimate {
    sizes: Sizes,
    uses: Uses,
    domains: SmallMap<TermId, Domain>,
    /// The predicates without a table. Each is tiny in the world that its position gives.
    unknown: SmallSet<Predicate>,
    /// Those of them that look like `size(S)`, and are taken to have one fact.
    settings: SmallSet<Predicate>,
    /// The predicates of the rule that are on a positive cycle with its head.
    recursive: SmallSet<Predicate>,
    /// By formula, and by the variables that it shares.
    factors: HashMap<(ExprId, Mask), usize>,
    /// What `factors` points to.
    pool: Vec<Factor>,
    /// Atoms that stand for a formula.
    aliases: HashMap<ExprId, ExprId>,
    /// The rows of the predicates that the rule reads.
    input: Figure,
    /// Formulas whose variables have no domains yet.
    unread: Vec<ExprId>,
}

impl Estimate {
    /// For the rules `planned` of a program to which only facts will be added. The default knows one rule at a time.
    pub(crate) fn of_whole(
        cx: &mut Context,
        program: &Program,
        planned: &[RuleId],
    ) -> Result<Self, IrError> {
        Ok(Self { uses: Uses::count(cx, planned)?, ..Self::with(Sizes::of(cx, program, planned)?) })
    }

    fn with(sizes: Sizes) -> Self {
        Self { sizes, ..Self::default() }
    }

    /// Forgets the formulas of the last search.
    fn clear(&mut self) {
        self.unread.clear();
        (self.domains, self.unknown, self.settings, self.input) = Default::default();
        self.factors.clear();
        self.pool.clear();
        self.aliases.clear();
    }
}

impl CostModel for Estimate {
    /// No gain in cost makes up for a test that gringo cannot evaluate, since that may be what ends a recursion.
    fn scores(&mut self, prices: &[Price]) -> Scores {
        let fewest = prices.iter().map(|price| price.unevaluated).min().unwrap_or_default();
        let regrets = self.regrets(prices.iter().map(|price| price.cost.total));
        let score = |(price, regret): (&Price, f32)| match price.unevaluated > fewest {
            true => f32::MAX,
            false => regret + LABEL * f32::from(price.labels),
        };
        prices.iter().zip(regrets).map(score).collect()
    }

    fn is_clear_gain(&mut self, as_written: Price, new: Price) -> bool {
        let (before, after) = (as_written.cost.total, new.cost.total);
        let floor = self.floor();
        let gain = (before + floor) / (after + floor);
        new.unevaluated <= as_written.unevaluated
            && gain.expected() >= CLEAR_GAIN
            && gain.least() >= 1.0
    }

    fn start_rule(&mut self, cx: &mut Context, rule: RuleId) -> Result<(), IrError> {
        if !self.sizes.is_whole {
            self.uses = Uses::count(cx, &[rule])?;
        }
        self.recursive = self.sizes.recursive_in(cx, rule);
        Ok(())
    }

    /// The formulas are read only once a cost is asked for.
    fn start_search(&mut self, _: &Context, formulas: &[ExprId]) {
        self.clear();
        self.unread.extend(formulas);
    }

    fn cost(&mut self, cx: &mut Context, query: Query<'_>) -> Result<Cost, IrError> {
        self.cost_of(cx, query)
    }

    fn share(&self, cx: &mut Context, formula: ExprId, cost: Cost) -> Result<Cost, IrError> {
        Ok(cost.shared_by(self.uses.of(cx, formula)?))
    }

    fn share_of_projection(&self, cost: Cost) -> Cost {
        Cost { total: cost.total / PROJECTION_USERS, ..cost }
    }

    fn wants_long_shots(&self) -> bool {
        false
    }

    fn knows_sizes(&self, cx: &Context, atoms: &[ExprId]) -> bool {
        let mut atoms = atoms.iter().flat_map(|&it| cx.atoms_of(it));
        atoms.all(|atom| self.sizes.tables.contains_key(&atom.predicate))
    }

    fn is_too_large_to_distribute(&self, cx: &Context, disjunctions: &[ExprId]) -> bool {
        disjunctions.len() > MOST_DISTRIBUTED
            || size(cx, disjunctions.iter().copied()) > LARGEST_DISTRIBUTED
    }

    fn add_variable(&mut self, cx: &Context, variable: TermId, term: TermId) {
        self.learn_like(cx, variable, term);
    }

    fn add_atom(&mut self, atom: ExprId, formula: ExprId) {
        self.aliases.insert(atom, formula);
    }
}
