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
//! | `density` | formulas |
//! | `cost` | the work and the output of gringo's joins |
//!
//! No figure here can make a translation wrong. The planner only chooses by them among sound rewrites.

mod cost;
mod density;
mod domains;
mod sizes;
mod table;
mod worlds;

use hashbrown::HashMap;

pub(crate) use cost::{Cost, Purpose};
pub(crate) use sizes::Sizes;

use crate::small_map::{SmallMap, SmallSet};
use crate::{Context, ExprId, Predicate, TermId};
use density::Factor;
use domains::Domain;
use worlds::Figure;

/// A set of the variables of one [`Model`], as bits.
type Mask = u64;

/// The estimate for the formulas of one small rule, in which a name stands for one variable.
pub(crate) struct Model {
    sizes: Sizes,
    domains: SmallMap<TermId, Domain>,
    /// The predicates without a table. Each is tiny in the world that its position gives.
    unknown: SmallSet<Predicate>,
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

impl Model {
    pub(crate) fn new(sizes: Sizes) -> Self {
        let (domains, unknown, factors, pool, aliases, input, unread) = Default::default();
        Self { sizes, domains, unknown, factors, pool, aliases, input, unread }
    }

    /// Forgets the rule.
    fn clear(&mut self) {
        self.unread.clear();
        (self.domains, self.unknown, self.input) = Default::default();
        self.factors.clear();
        self.pool.clear();
        self.aliases.clear();
    }

    /// Turns to the rule with these `formulas`. It is looked at only once a cost is asked for.
    pub(crate) fn start(&mut self, formulas: impl IntoIterator<Item = ExprId>) {
        self.clear();
        self.unread.extend(formulas);
    }

    /// Whether the predicate of `literal` has a table.
    pub(crate) fn is_counted(&self, cx: &Context, literal: ExprId) -> bool {
        cx.atoms_of(literal).all(|atom| self.sizes.tables.contains_key(&atom.predicate))
    }

    /// Estimates `atom` as `formula`, which has the same free variables.
    pub(crate) fn alias(&mut self, atom: ExprId, formula: ExprId) {
        self.aliases.insert(atom, formula);
    }
}
