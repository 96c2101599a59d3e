//! The owner of all arenas.

use std::fmt;
use std::hash::{BuildHasher, RandomState};

use super::arena::{Atoms, LabelTable, Nodes, Open, Rules, Terms};
use super::storage::{Base, Bits, Names, foreign_id};
use super::{IrError, Limit, Limits, RuleId};

/// Owns atoms, expressions and rules, and stores each once: equal structure means equal id.
///
/// Methods named for a thing build it, and [`get`](Self::get) reads any id back.
///
/// ```
/// use denest::{Context, Expr};
///
/// let mut cx = Context::new();
/// let (p, q) = (cx.proposition("p")?, cx.atom("q", [1, 2])?);
/// let not_q = cx.not(q);
/// let both = cx.and([p.into(), not_q]);
/// assert_eq!(both, cx.and([p.into(), not_q]));
/// assert_eq!(cx.get(both), Expr::And(&[p.into(), not_q]));
/// assert_eq!(cx.display(both).to_string(), "p & not q(1,2)");
/// # Ok::<(), denest::IrError>(())
/// ```
///
/// # Panics
///
/// A [`Program`](crate::Program) of another context is refused with [`IrError::ForeignProgram`].
/// A bare id of another context makes the method that reads it panic, like an index out of range.
/// Each context numbers its ids from a random offset, so this check misses with a probability of
/// about `n` in 2²⁸ for a context of `n` ids.
///
/// The builders of expressions and rules do not fail: passes and the reader enforce [`Limit::Ids`].
/// Building 2²⁸ of them by hand panics.
pub struct Context {
    pub(super) identity: u64,
    pub(super) base: Base,
    limits: Limits,
    pub(super) names: Names,
    pub(super) terms: Terms,
    pub(super) atoms: Atoms,
    pub(super) labels: LabelTable,
    pub(super) nodes: Nodes,
    pub(super) open: Open,
    pub(super) rules: Rules,
    /// It is there once notes have been asked for.
    notes: Option<Vec<(RuleId, String)>>,
}

impl Context {
    /// An empty context with the default [`Limits`].
    pub fn new() -> Self {
        Self::with_limits(Limits::new())
    }

    /// An empty context with the given limits.
    pub fn with_limits(limits: Limits) -> Self {
        let identity = RandomState::new().hash_one(());
        Self {
            identity,
            base: Base::new(identity),
            limits,
            names: Names::default(),
            terms: Terms::default(),
            atoms: Atoms::default(),
            labels: LabelTable::default(),
            nodes: Nodes::new(),
            open: Open::default(),
            rules: Rules::new(),
            notes: None,
        }
    }

    /// The limits in force.
    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// From now on, keeps what passes [note](Self::note). [`Options::explain`](crate::emit::Options::explain) prints that.
    pub fn keep_notes(&mut self) {
        self.notes.get_or_insert_default();
    }

    /// Whether [notes](Self::note) are kept.
    pub fn keeps_notes(&self) -> bool {
        self.notes.is_some()
    }

    /// Lets a pass say in a line what it did with `rule`. `text` is called only if notes are [kept](Self::keep_notes).
    #[inline]
    pub fn note(&mut self, rule: RuleId, text: impl FnOnce() -> String) {
        self.notes.iter_mut().zip([text]).for_each(|(notes, text)| notes.push((rule, text())));
    }

    /// How many terms, atoms, formulas and rules there are.
    #[inline]
    pub(crate) fn size(&self) -> usize {
        self.terms.len() + self.atoms.len() + self.nodes.len() + self.rules.len()
    }

    pub(crate) fn notes(&self) -> &[(RuleId, String)] {
        self.notes.as_deref().unwrap_or_default()
    }

    /// Lets a loop that builds many things stop in time.
    ///
    /// # Errors
    ///
    /// [`IrError::LimitExceeded`] once the context holds more than [`Limit::Ids`] allows.
    #[inline]
    pub fn check_limits(&self) -> Result<(), IrError> {
        // Long lists and names cost memory but no ids, so they count by their length.
        const LIST_ITEMS_PER_ID: usize = 16;
        let items = (self.nodes.pooled() + self.rules.pooled())
            .max(self.terms.pooled() + self.open.pooled())
            .max(self.atoms.bytes().max(self.names.bytes()));
        self.limits.check(Limit::Ids, self.size().max(items / LIST_ITEMS_PER_ID))
    }

    /// Makes room for about what a text of `bytes` and its translation hold.
    ///
    /// Room costs nothing until it is used, while growing a mid-sized arena copies it to fresh pages.
    /// Large arenas grow without a copy.
    pub(crate) fn reserve_for_text(&mut self, bytes: usize) {
        const LARGE: usize = 4 << 20;
        let items = bytes.min(LARGE) / 8;
        self.terms.reserve(items / 4);
        self.atoms.entries.reserve(items / 2);
        self.nodes.reserve(items);
        self.rules.reserve(items);
    }

    /// The entry of `arena` that `id` names.
    #[inline]
    pub(super) fn entry<'a, T>(&self, arena: &'a [T], id: impl Bits) -> &'a T {
        arena.get(self.base.index(id)).unwrap_or_else(|| foreign_id())
    }
}

impl Default for Context {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context")
            .field("atoms", &self.atoms.len())
            .field("connectives", &self.nodes.len())
            .field("rules", &self.rules.len())
            .finish_non_exhaustive()
    }
}
