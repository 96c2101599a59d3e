//! Constants, strings and functions, in clingo's order.

use crate::ir::Term;

/// The outermost part of a value that is no integer. The fields are in the order in which clingo compares them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Functor {
    pub(super) kind: Kind,
    is_negated: bool,
    pub(super) arity: usize,
    name: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Infimum,
    Constant,
    String,
    Function,
    Supremum,
}

impl Functor {
    pub(super) fn of(term: Term<'_>) -> Option<Self> {
        let arity = term.arguments().len();
        let applied = if arity == 0 { Kind::Constant } else { Kind::Function };
        let (kind, is_negated, name) = match term {
            Term::Infimum => (Kind::Infimum, false, ""),
            Term::Supremum => (Kind::Supremum, false, ""),
            Term::String(text) => (Kind::String, false, text),
            Term::Function(name, _) => (applied, false, name),
            Term::NegatedFunction(name, _) => (applied, true, name),
            Term::Tuple(_) => (applied, false, ""),
            Term::NegatedTuple(_) => (applied, true, ""),
            _ => return None,
        };
        Some(Self { kind, is_negated, arity, name: name.to_owned() })
    }

    pub(super) fn negated(&self) -> Option<Self> {
        matches!(self.kind, Kind::Constant | Kind::Function)
            .then(|| Self { is_negated: !self.is_negated, ..self.clone() })
    }
}
