//! Atoms: the user's ground symbols, and labels.

use std::collections::BTreeSet;
use std::fmt;

use smallvec::SmallVec;

use super::signature::{Signature, SignatureKey};
use crate::ir::arena::{AtomEntry, AtomKind, Atoms, Digest, Functor, TermEntry};
use crate::ir::storage::{NameId, Span};
use crate::ir::{AtomId, Context, IrError, Label, Limit, Term, TermId};

/// A set of atoms: an interpretation, or an answer set.
pub type AtomSet = BTreeSet<AtomId>;

/// An atom, as [`Context::get`] reads it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Atom<'a> {
    /// An atom of the user's alphabet, such as `-edge(1,b)`.
    Symbol(Symbol<'a>),
    /// An atom that a translation introduced. Answer sets hide it.
    Label(Label),
}

impl<'a> Atom<'a> {
    /// The symbol, unless this is a label.
    pub fn as_symbol(self) -> Option<Symbol<'a>> {
        match self {
            Self::Symbol(symbol) => Some(symbol),
            Self::Label(_) => None,
        }
    }

    /// The label, if this is one.
    pub fn as_label(self) -> Option<Label> {
        match self {
            Self::Label(label) => Some(label),
            Self::Symbol(_) => None,
        }
    }
}

impl fmt::Display for Atom<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Symbol(symbol) => symbol.fmt(f),
            Self::Label(label) => label.fmt(f),
        }
    }
}

/// A ground atom with its structure: sign, predicate and arguments.
///
/// ```
/// use denest::{Context, Term};
///
/// let mut cx = Context::new();
/// let atom = cx.atom("colour", [Term::Number(7), Term::constant("red")])?;
/// let symbol = cx.get(atom).as_symbol().unwrap();
/// assert_eq!((symbol.predicate(), symbol.as_str()), ("colour", "colour(7,red)"));
/// assert_eq!(cx.get(symbol.arguments()[0]), Term::Number(7));
/// # Ok::<(), denest::IrError>(())
/// ```
#[derive(Clone, Copy)]
pub struct Symbol<'a> {
    cx: &'a Context,
    text: Span,
    predicate: NameId,
    arguments: Span,
}

impl<'a> Symbol<'a> {
    /// The name of the predicate, without a sign.
    pub fn predicate(self) -> &'a str {
        self.signature().predicate()
    }

    /// The arguments.
    pub fn arguments(self) -> &'a [TermId] {
        &self.cx.terms.arguments[self.arguments.range()]
    }

    /// Whether the atom is strongly negated, as `-p` is.
    pub fn is_negated(self) -> bool {
        self.as_bytes().starts_with(b"-")
    }

    /// The sign, predicate and arity together.
    pub fn signature(self) -> Signature<'a> {
        self.cx.view_signature(self.signature_key())
    }

    /// The atom as clingo prints it.
    pub fn as_str(self) -> &'a str {
        &self.cx.atoms.text[self.text.range()]
    }

    pub(in crate::ir) fn functor(self) -> Functor {
        Functor::Function { name: self.predicate, negated: self.is_negated() }
    }

    #[inline]
    pub(crate) fn signature_key(self) -> SignatureKey {
        SignatureKey {
            name: self.predicate,
            arity: self.arguments.range().len() as u32,
            negated: self.is_negated(),
        }
    }

    #[inline]
    pub(crate) fn as_bytes(self) -> &'a [u8] {
        &self.cx.atoms.text.as_bytes()[self.text.range()]
    }
}

impl fmt::Display for Symbol<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Symbol<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Symbol").field(&self.as_str()).finish()
    }
}

impl Context {
    /// Builds an atom with no arguments. The hashed name of a label gives that label.
    ///
    /// # Errors
    ///
    /// As [`Self::term`].
    pub fn proposition(&mut self, name: &str) -> Result<AtomId, IrError> {
        self.atom(name, [0; 0])
    }

    /// Builds the atom `predicate(arguments)`. Arguments are [`Term`]s or integers.
    ///
    /// # Errors
    ///
    /// As [`Self::term`], and [`IrError::NeedsGrounding`] for an argument that is no value:
    /// [`Self::predicate`] takes those.
    pub fn atom<'a>(
        &mut self,
        predicate: &str,
        arguments: impl IntoIterator<Item = impl Into<Term<'a>>>,
    ) -> Result<AtomId, IrError> {
        let arguments = (arguments.into_iter())
            .map(|argument| self.term(argument.into()))
            .collect::<Result<SmallVec<[TermId; 8]>, _>>()?;
        let term = self.term(Term::Function(predicate, &arguments))?;
        self.atom_of_term(term)
    }

    /// Builds `-p` from `p`, and `p` from `-p`. No answer set holds both.
    ///
    /// # Errors
    ///
    /// [`IrError::ReservedName`] for a label.
    pub fn strong_negation(&mut self, atom: AtomId) -> Result<AtomId, IrError> {
        let symbol = self
            .get(atom)
            .as_symbol()
            .ok_or_else(|| IrError::ReservedName(self.get(atom).to_string()))?;
        let functor = Functor::Function { name: symbol.predicate, negated: !symbol.is_negated() };
        let arguments = SmallVec::<[TermId; 8]>::from_slice(symbol.arguments());
        let term = self.intern_term(functor, &arguments)?;
        self.atom_of_term(term)
    }

    /// The symbol whose [`Symbol::as_str`] is exactly `text`, if it has been built.
    #[inline(always)]
    pub fn find_atom(&self, text: &str) -> Option<AtomId> {
        self.atoms.find_symbol(text.as_bytes()).map(|position| self.base.atom(position))
    }

    /// Makes [`Self::find_atom`] quicker for `text`, if it follows soon.
    #[inline(always)]
    pub(crate) fn prepare_to_find(&self, text: &[u8]) {
        self.atoms.symbols_by_text.prepare(text);
    }

    /// For `-p`, the atom `p`, if it has been built.
    pub(crate) fn opposite_of_negated(&self, atom: AtomId) -> Option<AtomId> {
        self.find_atom(self.get(atom).as_symbol()?.as_str().strip_prefix('-')?)
    }

    /// The atom that is spelled like the function `term`.
    pub(crate) fn atom_of_term(&mut self, term: TermId) -> Result<AtomId, IrError> {
        if !self.is_value(term) {
            return Err(IrError::NeedsGrounding);
        }
        if let Term::Function(name, []) | Term::NegatedFunction(name, []) = self.get(term)
            && let Some(digest) = Digest::from_name(name)
        {
            return match self.get(term) {
                Term::Function(..) => Ok(self.label_named(digest)),
                _ => Err(IrError::ReservedName(name.to_owned())),
            };
        }

        // Spelling straight into the pool saves a copy; a known atom's text is cut off again.
        let mut pool = std::mem::take(&mut self.atoms.text);
        let start = pool.len();
        self.spell_term(term, &mut pool);
        self.atoms.text = pool;
        let known = self.atoms.find_symbol(&self.atoms.text.as_bytes()[start..]);
        let within_limits = self.check_limits();
        if known.is_some() || within_limits.is_err() {
            self.atoms.text.truncate(start);
        }
        within_limits?;
        let TermEntry { functor, arguments, .. } = *self.entry(&self.terms.entries, term);
        match (known, functor) {
            (Some(position), _) => Ok(self.base.atom(position)),
            (None, Functor::Function { name, .. }) => Ok(self.add_symbol(start, name, arguments)),
            _ => unreachable!("a symbol is built from a function term"),
        }
    }

    /// Builds an atom that is known to be new, from its one spelling and its parts. The arguments, one
    /// or more, must have none of their own.
    #[inline]
    pub(crate) fn new_flat_atom(
        &mut self,
        spelling: &str,
        predicate: &str,
        arguments: &[TermId],
    ) -> Result<AtomId, IrError> {
        self.limits().check(Limit::TermDepth, 1)?;
        self.check_limits()?;
        // An instance is long runs of one predicate.
        let predicate = match self.atoms.entries.last().map(|last| last.kind) {
            Some(AtomKind::Symbol { predicate: last, .. }) if self.names.get(last) == predicate => {
                last
            }
            _ => self.identifier(predicate)?,
        };
        let (start, arguments) =
            (self.atoms.text.len(), Span::push(&mut self.terms.arguments, arguments));
        self.atoms.text.push_str(spelling);
        Ok(self.add_symbol(start, predicate, arguments))
    }

    /// Adds the symbol whose text ends the pool, from `start` on.
    #[inline]
    fn add_symbol(&mut self, start: usize, predicate: NameId, arguments: Span) -> AtomId {
        let Atoms { entries, text, symbols_by_text } = &mut self.atoms;
        symbols_by_text.insert(&text.as_bytes()[start..], entries.len());
        let kind = AtomKind::Symbol { text: Span::new(start, text.len()), predicate, arguments };
        entries.push(AtomEntry { digest: Digest::of_symbol(&text[start..]), kind });
        self.base.atom(entries.len() - 1)
    }

    #[inline]
    pub(in crate::ir) fn view_atom(&self, atom: AtomId) -> Atom<'_> {
        let entry = self.entry(&self.atoms.entries, atom);
        match entry.kind {
            AtomKind::Symbol { text, predicate, arguments } => {
                Atom::Symbol(Symbol { cx: self, text, predicate, arguments })
            }
            AtomKind::Label { formula, is_complement } => {
                Atom::Label(Label { name: entry.digest, formula, is_complement })
            }
        }
    }
}
