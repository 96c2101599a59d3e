//! Ground terms, and their spelling as clingo prints them.

use std::fmt::Write;

use smallvec::{SmallVec, smallvec};

use super::arena::{Functor, TermEntry};
use super::storage::{NameId, Span};
use super::{Context, IrError, Limit, TermId};

/// A ground term. [`Context::term`] takes one and [`Context::get`] gives it back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Term<'a> {
    /// An integer.
    Number(i32),
    /// A string, without quotes or escapes.
    String(&'a str),
    /// `f(t, …)`, or the constant `f` if there are no arguments.
    Function(&'a str, &'a [TermId]),
    /// `-f(t, …)` or `-f`.
    NegatedFunction(&'a str, &'a [TermId]),
    /// `(t, …)`, of any length.
    Tuple(&'a [TermId]),
    /// `#inf`.
    Infimum,
    /// `#sup`.
    Supremum,
}

impl<'a> Term<'a> {
    /// The constant `name`: a function with no arguments.
    pub const fn constant(name: &'a str) -> Self {
        Self::Function(name, &[])
    }

    /// The arguments of a function or tuple. Other terms have none.
    pub const fn arguments(self) -> &'a [TermId] {
        match self {
            Self::Function(_, arguments)
            | Self::NegatedFunction(_, arguments)
            | Self::Tuple(arguments) => arguments,
            Self::Number(_) | Self::String(_) | Self::Infimum | Self::Supremum => &[],
        }
    }
}

impl From<i32> for Term<'_> {
    fn from(number: i32) -> Self {
        Self::Number(number)
    }
}

fn is_identifier(name: &str) -> bool {
    name.trim_start_matches(['_', '\'']).starts_with(|c: char| c.is_ascii_lowercase())
        && name.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_' || b == b'\'')
        && name != "not"
}

impl Context {
    /// Builds a term, for use as an argument of another.
    ///
    /// # Errors
    ///
    /// If a name is no identifier, a string holds NUL or a carriage return, or a [`Limit`] is passed.
    pub fn term(&mut self, term: Term<'_>) -> Result<TermId, IrError> {
        let functor = match term {
            Term::Number(number) => Functor::Number(number),
            Term::String(text) => Functor::String(self.string(text)?),
            Term::Function(name, _) | Term::NegatedFunction(name, _) => Functor::Function {
                name: self.identifier(name)?,
                negated: matches!(term, Term::NegatedFunction(..)),
            },
            Term::Tuple(_) => Functor::Tuple,
            Term::Infimum => Functor::Infimum,
            Term::Supremum => Functor::Supremum,
        };
        self.intern_term(functor, term.arguments())
    }

    /// `-term`, where that is a term: for a function, or a number whose negation fits.
    pub(crate) fn negated_term(&mut self, term: TermId) -> Result<Option<TermId>, IrError> {
        let functor = match self.entry(&self.terms.entries, term).functor {
            Functor::Number(number) if number != i32::MIN => Functor::Number(-number),
            Functor::Function { name, negated } => Functor::Function { name, negated: !negated },
            _ => return Ok(None),
        };
        let arguments = SmallVec::<[TermId; 8]>::from_slice(self.get(term).arguments());
        self.intern_term(functor, &arguments).map(Some)
    }

    pub(super) fn identifier(&mut self, name: &str) -> Result<NameId, IrError> {
        if !is_identifier(name) {
            return Err(IrError::InvalidName(name.to_owned()));
        }
        self.limits().check(Limit::InputSize, name.len())?;
        Ok(self.names.intern(name))
    }

    fn string(&mut self, text: &str) -> Result<NameId, IrError> {
        if let Some(unwritable) = text.chars().find(|c| matches!(c, '\0' | '\r')) {
            return Err(IrError::InvalidCharacter(unwritable));
        }
        self.limits().check(Limit::InputSize, text.len())?;
        Ok(self.names.intern(text))
    }

    fn intern_term(&mut self, functor: Functor, arguments: &[TermId]) -> Result<TermId, IrError> {
        let terms = &self.terms;
        let hash = terms.index.hash((functor, arguments));
        let known = terms.index.find(hash, |position| {
            let entry = &terms.entries[position];
            entry.functor == functor && terms.arguments[entry.arguments.range()] == *arguments
        });
        if let Some(position) = known {
            return Ok(self.base.term(position));
        }

        let mut depth = 0;
        let mut bytes = match functor {
            Functor::String(name) | Functor::Function { name, .. } => self.names.get(name).len(),
            _ => 1,
        };
        for &argument in arguments {
            let entry = self.entry(&terms.entries, argument);
            depth = depth.max(entry.depth + 1);
            bytes = bytes.saturating_add(entry.bytes as usize + 1);
        }
        self.limits().check(Limit::TermDepth, depth as usize)?;
        self.limits().check(Limit::InputSize, bytes)?;
        self.check_limits()?;

        let position = self.terms.len();
        let arguments = Span::push(&mut self.terms.arguments, arguments);
        self.terms.entries.push(TermEntry { functor, arguments, depth, bytes: bytes as u32 });
        self.terms.index.insert(hash, position);
        Ok(self.base.term(position))
    }

    pub(super) fn view_term(&self, term: TermId) -> Term<'_> {
        let entry = self.entry(&self.terms.entries, term);
        let arguments = &self.terms.arguments[entry.arguments.range()];
        match entry.functor {
            Functor::Number(number) => Term::Number(number),
            Functor::String(text) => Term::String(self.names.get(text)),
            Functor::Function { name, negated: false } => {
                Term::Function(self.names.get(name), arguments)
            }
            Functor::Function { name, negated: true } => {
                Term::NegatedFunction(self.names.get(name), arguments)
            }
            Functor::Tuple => Term::Tuple(arguments),
            Functor::Infimum => Term::Infimum,
            Functor::Supremum => Term::Supremum,
        }
    }

    /// Appends the one spelling of `root` that names it in labels and in output.
    pub(crate) fn spell_term(&self, root: TermId, out: &mut String) {
        enum Piece {
            Term(TermId),
            Text(&'static str),
        }
        let mut pending: SmallVec<[Piece; 16]> = smallvec![Piece::Term(root)];
        while let Some(piece) = pending.pop() {
            let term = match piece {
                Piece::Term(term) => self.get(term),
                Piece::Text(text) => {
                    out.push_str(text);
                    continue;
                }
            };
            match term {
                Term::Number(number) => _ = write!(out, "{number}"),
                Term::String(text) => quote(text, out),
                Term::Function(name, _) => out.push_str(name),
                Term::NegatedFunction(name, _) => out.extend(["-", name]),
                Term::Tuple([]) => out.push_str("()"),
                Term::Tuple(_) => {}
                Term::Infimum => out.push_str("#inf"),
                Term::Supremum => out.push_str("#sup"),
            }
            if let [first, rest @ ..] = term.arguments() {
                out.push('(');
                pending.push(Piece::Text(if let Term::Tuple([_]) = term { ",)" } else { ")" }));
                for &argument in rest.iter().rev() {
                    pending.extend([Piece::Term(argument), Piece::Text(",")]);
                }
                pending.push(Piece::Term(*first));
            }
        }
    }
}

fn quote(text: &str, out: &mut String) {
    out.push('"');
    for character in text.chars() {
        match character {
            '"' => out.push_str("\\\""),
            '\\' => out.push_str("\\\\"),
            '\n' => out.push_str("\\n"),
            other => out.push(other),
        }
    }
    out.push('"');
}
