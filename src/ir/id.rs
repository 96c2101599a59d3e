//! Reading an id back.

use super::storage::Bits;
use super::{Atom, AtomId, Context, Expr, ExprId, Rule, RuleId, Term, TermId};

/// A handle that [`Context::get`] reads and [`IdMap`](crate::IdMap) takes as a key.
///
/// Within one context, equal structure means equal id. The order of ids is the same on every run;
/// the numbers that `Debug` prints are not.
pub trait Id: Copy + Eq + Bits {
    /// What [`Context::get`] returns for this kind of id.
    type View<'a>;

    #[doc(hidden)]
    fn view(self, cx: &Context) -> Self::View<'_>;
}

macro_rules! views {
    ($($id:ident: $view:ident by $read:ident,)*) => {$(
        impl Id for $id {
            type View<'a> = $view<'a>;

            #[inline(always)]
            fn view(self, cx: &Context) -> $view<'_> {
                cx.$read(self)
            }
        }
    )*};
}

views! {
    AtomId: Atom by view_atom,
    ExprId: Expr by view_expr,
    RuleId: Rule by view_rule,
    TermId: Term by view_term,
}

impl Context {
    /// Reads an atom, an expression, a rule or a term.
    #[inline(always)]
    pub fn get<I: Id>(&self, id: I) -> I::View<'_> {
        id.view(self)
    }
}
