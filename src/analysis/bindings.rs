//! The variables that a conjunction binds, and by what.

use smallvec::SmallVec;

use super::{Status, Surroundings, Variables};
use crate::small_map::SmallMap;
use crate::{Context, ExprId, IrError, TermId};

/// What gives values to some variables of a conjunction.
#[derive(Clone, Debug)]
pub struct Binder {
    pub(super) position: Option<usize>,
    pub(super) formula: ExprId,
    pub(super) needs: Variables,
    pub(super) gives: Variables,
}

impl Binder {
    /// Which conjunct it is from. A pair of bounds, as in `0 < X, X < 5`, is from none.
    pub fn position(&self) -> Option<usize> {
        self.position
    }

    /// A formula that follows from the conjunction, and is safe once [`Self::needs`] are bound.
    pub fn formula(&self) -> ExprId {
        self.formula
    }

    /// The variables that earlier binders must give.
    pub fn needs(&self) -> &[TermId] {
        &self.needs
    }

    /// The variables that it binds. Some may be bound already.
    pub fn gives(&self) -> &[TermId] {
        &self.gives
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Use {
    /// The conjuncts that have it, and one more if the surroundings use it.
    pub(super) count: u32,
    pub(super) is_visible: bool,
    pub(super) is_bound: bool,
}

/// What [`Safety::bindings`](super::Safety::bindings) found out about a conjunction.
#[derive(Clone, Debug, Default)]
pub struct Bindings {
    pub(super) binders: Vec<Binder>,
    pub(super) uses: SmallMap<TermId, Use>,
    pub(super) stuck: SmallVec<[usize; 4]>,
    pub(super) unbound: Option<TermId>,
}

impl Bindings {
    /// Whether the conjunction is safe as it stands, and binds what is wanted.
    pub fn is_complete(&self) -> bool {
        self.stuck.is_empty() && self.unbound.is_none()
    }

    /// Whether the conjunction or its surroundings bind `variable`.
    #[inline]
    pub fn is_bound(&self, variable: TermId) -> bool {
        self.uses.get(variable).is_some_and(|found| found.is_bound)
    }

    /// Whether `variable` is in scope here, and so not local to an element.
    #[inline]
    pub fn is_visible(&self, variable: TermId) -> bool {
        self.uses.get(variable).is_some_and(|found| found.is_visible)
    }

    /// The binders in an order that works: atoms first, and a `∨` or an `∃` as soon as it is safe.
    pub fn binders(&self) -> &[Binder] {
        &self.binders
    }

    /// The positions of the conjuncts that are not safe, or that do not bind in each disjunct what they share.
    pub fn stuck(&self) -> &[usize] {
        &self.stuck
    }

    /// A variable that is wanted or needed, and not bound. It may be `_`.
    pub fn unbound(&self) -> Option<TermId> {
        self.unbound
    }

    /// The variables that `conjunct` shares with the others, or with the surroundings.
    ///
    /// # Errors
    ///
    /// If the context passes a [`Limit`](crate::Limit).
    pub fn shared_by<'a>(
        &'a self,
        cx: &'a mut Context,
        conjunct: ExprId,
    ) -> Result<impl Iterator<Item = TermId>, IrError> {
        let is_shared = |&variable: &TermId| {
            self.uses.get(variable).is_some_and(|it| it.is_visible && it.count > 1)
        };
        Ok(cx.free_variables(conjunct)?.iter().copied().filter(is_shared))
    }

    /// What `conjunct` finds around it, as far as the bindings have come.
    ///
    /// # Errors
    ///
    /// If the context passes a [`Limit`](crate::Limit).
    pub fn around(&self, cx: &mut Context, conjunct: ExprId) -> Result<Surroundings, IrError> {
        let mut around = Surroundings::new();
        for &variable in cx.free_variables(conjunct)? {
            match self.uses.get(variable) {
                Some(Use { is_bound: true, .. }) => around.raise(variable, Status::Bound),
                Some(Use { is_visible: true, count: 2.., .. }) => {
                    around.raise(variable, Status::Wanted)
                }
                Some(Use { is_visible: true, .. }) => around.raise(variable, Status::Visible),
                _ => {}
            }
        }
        Ok(around)
    }
}
