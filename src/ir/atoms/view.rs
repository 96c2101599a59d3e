//! One view of every atom, whether it has variables or not.

use hashbrown::HashSet;

use super::signature::SignatureKey;
use crate::ir::arena::Functor;
use crate::ir::{Atom, AtomId, Context, Expr, ExprId, IdMap, Label, Program, Signature, TermId};

/// A predicate with its sign and arity, as a key that borrows nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Predicate(Key);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Key {
    Named(SignatureKey),
    Label(AtomId),
}

impl Predicate {
    pub(in crate::ir) const fn named(key: SignatureKey) -> Self {
        Self(Key::Named(key))
    }

    pub(in crate::ir) const fn key(self) -> Option<SignatureKey> {
        if let Key::Named(key) = self.0 { Some(key) } else { None }
    }
}

/// An atom as [`Context::atoms_of`] reads it: `p(n)` and `p(X)` alike.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct AtomView<'a> {
    /// What it applies. [`Context::signature`] spells that.
    pub predicate: Predicate,
    /// What it applies that to.
    pub arguments: &'a [TermId],
}

impl Context {
    /// The atoms that `leaf` names under any number of `not`: one, or one for each alternative of a pool.
    ///
    /// `#external`, `#heuristic` and `#project` name one too. Anything else names none.
    ///
    /// ```
    /// use denest::syntax::{Source, read};
    ///
    /// let mut cx = denest::Context::new();
    /// let program = read(&mut cx, [Source::new("", ":- p(n), not -p(X;X,Y).")], None)?.program;
    /// let atoms = cx.get(program.rules()[0]).exprs().flat_map(|leaf| cx.atoms_of(leaf));
    /// let names: Vec<_> = atoms.map(|atom| cx.signature(atom.predicate).unwrap().to_string()).collect();
    /// assert_eq!(names, ["p/1", "-p/1", "-p/2"]);
    /// # Ok::<(), denest::syntax::ReadError>(())
    /// ```
    #[inline]
    pub fn atoms_of(&self, leaf: ExprId) -> impl Iterator<Item = AtomView<'_>> {
        let view = self.get(self.peel(leaf).1);
        let (only, pool) = match view {
            Expr::Atom(atom) => (Some(self.view_of_atom(atom)), &[][..]),
            Expr::Pattern(term) => self.views_of_term(term),
            Expr::Directive(directive, terms) if directive.has_atom() => {
                self.views_of_term(terms[0])
            }
            _ => (None, &[][..]),
        };
        only.into_iter().chain(pool.iter().filter_map(|&term| self.views_of_term(term).0))
    }

    /// The name, arity and sign of `predicate`. A [label](crate::Label) without arguments has none.
    pub fn signature(&self, predicate: Predicate) -> Option<Signature<'_>> {
        predicate.key().map(|key| self.view_signature(key))
    }

    /// Whether `predicate` is that of a [label](crate::Label), with or without arguments.
    pub fn is_label(&self, predicate: Predicate) -> bool {
        self.signature(predicate).is_none_or(|signature| Label::is_name(signature.predicate()))
    }

    #[inline]
    fn view_of_atom(&self, atom: AtomId) -> AtomView<'_> {
        let (key, arguments) = match self.get(atom) {
            Atom::Symbol(symbol) => (Key::Named(symbol.signature_key()), symbol.arguments()),
            Atom::Label(_) => (Key::Label(atom), &[][..]),
        };
        AtomView { predicate: Predicate(key), arguments }
    }

    /// The atom that is spelled like `term`, or else the alternatives of that pool.
    #[inline]
    fn views_of_term(&self, term: TermId) -> (Option<AtomView<'_>>, &[TermId]) {
        let arguments = self.arguments_of(term);
        let Functor::Function { name, negated } = self.functor(term) else {
            return (None, arguments);
        };
        let key = SignatureKey { name, arity: arguments.len() as u32, negated };
        (Some(AtomView { predicate: Predicate(Key::Named(key)), arguments }), &[])
    }
}

impl Program {
    /// The predicates of all atoms in the rules, in the order of their first occurrence.
    pub fn predicates(&self, cx: &Context) -> Vec<Predicate> {
        let (mut found, mut known) = (Vec::new(), HashSet::new());
        let (mut pending, mut seen) = (Vec::new(), IdMap::new());
        for root in self.iter().flat_map(|rule| cx.get(rule).exprs()) {
            pending.push(root);
            while let Some(core) = pending.pop().map(|expr| cx.peel(expr).1) {
                if seen.insert(core, ()).is_some() {
                    continue;
                }
                for AtomView { predicate, .. } in cx.atoms_of(core) {
                    // An instance is long runs of one predicate.
                    if found.last() != Some(&predicate) && known.insert(predicate) {
                        found.push(predicate);
                    }
                }
                if !cx.is_literal(core) {
                    pending.extend(cx.get(core).operands().rev());
                }
            }
        }
        found
    }

    /// The signatures of the [predicates](Self::predicates), in the same order.
    pub fn signatures<'a>(&self, cx: &'a Context) -> Vec<Signature<'a>> {
        self.predicates(cx).into_iter().filter_map(|predicate| cx.signature(predicate)).collect()
    }
}
