//! Terms: values, variables and operations.

use smallvec::SmallVec;

use crate::ir::arena::{Features, Functor, TermEntry};
use crate::ir::storage::{NameId, Shortcut, Span};
use crate::ir::{Context, IrError, Limit, Operator, TermId};

/// A term. [`Context::term`] takes one and [`Context::get`] gives it back.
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
    /// `-(t, …)`.
    NegatedTuple(&'a [TermId]),
    /// A variable, such as `X`.
    Variable(&'a str),
    /// `_`: a new variable at each occurrence.
    Anonymous,
    /// Arithmetic or an interval, over one operand or two.
    Operation(Operator, &'a [TermId]),
    /// `(s; t; …)`, with two or more alternatives. `f(a; b)` is the pool of `f(a)` and `f(b)`.
    Pool(&'a [TermId]),
    /// `@f(t, …)`, which a script evaluates.
    Call(&'a str, &'a [TermId]),
    /// A term inside a theory atom, as the list of its tokens.
    Theory(&'a [TermId]),
    /// An operator, a bracket or a comma among those tokens.
    TheorySymbol(&'a str),
}

impl<'a> Term<'a> {
    /// The constant `name`: a function with no arguments.
    pub const fn constant(name: &'a str) -> Self {
        Self::Function(name, &[])
    }

    /// The terms directly inside this one: arguments, operands, alternatives or tokens.
    pub const fn arguments(self) -> &'a [TermId] {
        match self {
            Self::Function(_, arguments)
            | Self::NegatedFunction(_, arguments)
            | Self::Tuple(arguments)
            | Self::NegatedTuple(arguments)
            | Self::Operation(_, arguments)
            | Self::Pool(arguments)
            | Self::Call(_, arguments)
            | Self::Theory(arguments) => arguments,
            _ => &[],
        }
    }

    /// The integer, if this is one.
    pub const fn as_number(self) -> Option<i32> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    /// The text, if this is a string.
    pub const fn as_string(self) -> Option<&'a str> {
        if let Self::String(text) = self { Some(text) } else { None }
    }

    /// The name, if this is a constant.
    pub const fn as_constant(self) -> Option<&'a str> {
        if let Self::Function(name, []) = self { Some(name) } else { None }
    }

    /// The name and the arguments, if this is a function or a constant.
    pub const fn as_function(self) -> Option<(&'a str, &'a [TermId])> {
        if let Self::Function(name, arguments) = self { Some((name, arguments)) } else { None }
    }

    /// The name, if this is a variable.
    pub const fn as_variable(self) -> Option<&'a str> {
        if let Self::Variable(name) = self { Some(name) } else { None }
    }

    pub(in crate::ir) fn over(self, arguments: &'a [TermId]) -> Self {
        match self {
            Self::Function(name, _) => Self::Function(name, arguments),
            Self::NegatedFunction(name, _) => Self::NegatedFunction(name, arguments),
            Self::Tuple(_) => Self::Tuple(arguments),
            Self::NegatedTuple(_) => Self::NegatedTuple(arguments),
            Self::Operation(operator, _) => Self::Operation(operator, arguments),
            Self::Pool(_) => Self::Pool(arguments),
            Self::Call(name, _) => Self::Call(name, arguments),
            Self::Theory(_) => Self::Theory(arguments),
            leaf => leaf,
        }
    }
}

impl From<i32> for Term<'_> {
    fn from(number: i32) -> Self {
        Self::Number(number)
    }
}

/// Whether `name` is a word whose first letter passes `starts`.
fn is_word(name: &str, starts: fn(&u8) -> bool) -> bool {
    name.bytes().find(|byte| !matches!(byte, b'_' | b'\'')).is_some_and(|first| starts(&first))
        && name.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_' || b == b'\'')
}

/// Whether `byte` can be part of an operator in a theory atom.
pub(crate) fn is_theory_operator(byte: u8) -> bool {
    b"/!<=>+-*\\?&@|:;~^.".contains(&byte)
}

fn is_theory_symbol(text: &str) -> bool {
    matches!(text, "(" | ")" | "[" | "]" | "{" | "}" | "," | "not")
        || (text.bytes().all(is_theory_operator) && !matches!(text, "" | "." | ";" | ":" | ":-"))
}

impl Context {
    /// Builds a term, for use as an argument of another.
    ///
    /// # Errors
    ///
    /// If a name is no identifier, a string holds NUL or a carriage return, an operation or a pool has
    /// the wrong number of terms, or a [`Limit`] is passed.
    #[inline]
    pub fn term(&mut self, term: Term<'_>) -> Result<TermId, IrError> {
        let Term::Variable(name) = term else { return self.any_term(term) };
        let &[letter @ b'A'..=b'Z'] = name.as_bytes() else { return self.any_term(term) };
        let letter = usize::from(letter - b'A');
        let variable = self.terms.by_letter[letter].map_or_else(|| self.any_term(term), Ok)?;
        Ok(*self.terms.by_letter[letter].insert(variable))
    }

    fn any_term(&mut self, term: Term<'_>) -> Result<TermId, IrError> {
        let functor = match term {
            Term::Number(number) => Functor::Number(number),
            Term::String(text) => Functor::String(self.string(text)?),
            Term::Function(name, _) | Term::NegatedFunction(name, _) => Functor::Function {
                name: self.identifier(name)?,
                negated: matches!(term, Term::NegatedFunction(..)),
            },
            Term::Tuple(_) => Functor::Tuple { negated: false },
            Term::NegatedTuple(_) => Functor::Tuple { negated: true },
            Term::Variable(name) if is_word(name, u8::is_ascii_uppercase) => {
                Functor::Variable(self.string(name)?)
            }
            Term::Variable(name) => return Err(IrError::InvalidVariable(name.to_owned())),
            Term::Anonymous => Functor::Anonymous,
            Term::Operation(operator, operands) if operands.len() == operator.arity() => {
                Functor::Operation(operator)
            }
            Term::Pool([_, _, ..]) => Functor::Pool,
            Term::Operation(..) | Term::Pool(_) => {
                return Err(IrError::Malformed(
                    "an operation or a pool has the wrong number of terms",
                ));
            }
            Term::Call(name, _) => Functor::Call(self.identifier(name)?),
            Term::Theory(_) => Functor::Theory,
            Term::TheorySymbol(text) if is_theory_symbol(text) => {
                Functor::TheorySymbol(self.string(text)?)
            }
            Term::TheorySymbol(_) => {
                return Err(IrError::Malformed(
                    "a theory symbol is an operator, a bracket or a comma",
                ));
            }
            Term::Infimum => Functor::Infimum,
            Term::Supremum => Functor::Supremum,
        };
        self.intern_term(functor, term.arguments())
    }

    /// As [`Self::term`], and quicker.
    #[inline]
    pub(crate) fn number(&mut self, number: i32) -> Result<TermId, IrError> {
        self.intern_term(Functor::Number(number), &[])
    }

    /// `term` with `arguments` in the place of its own [`Term::arguments`].
    ///
    /// # Errors
    ///
    /// If their number differs, or a [`Limit`] is passed.
    pub fn with_arguments(
        &mut self,
        term: TermId,
        arguments: &[TermId],
    ) -> Result<TermId, IrError> {
        match self.arguments_of(term) {
            old if old == arguments => Ok(term),
            old if old.len() == arguments.len() => self.intern_term(self.functor(term), arguments),
            _ => Err(IrError::Malformed("the term has another number of arguments")),
        }
    }

    /// Whether `term` stands for itself: it has no variable, operation, pool or call in it.
    #[inline]
    pub fn is_value(&self, term: TermId) -> bool {
        self.term_features(term) == Features::NONE
    }

    /// What occurs in `term`.
    #[inline]
    pub fn term_features(&self, term: TermId) -> Features {
        self.entry(&self.terms.entries, term).features
    }

    /// The arguments of `term`, if it is like `p(X,Y)`. Most atoms are, and need no closer look.
    #[inline]
    pub(in crate::ir) fn simple_arguments(&self, term: TermId) -> Option<&[TermId]> {
        let entry = self.entry(&self.terms.entries, term);
        entry.is_simple.then(|| &self.terms.arguments[entry.arguments.range()])
    }

    #[inline]
    pub(in crate::ir) fn functor(&self, term: TermId) -> Functor {
        self.entry(&self.terms.entries, term).functor
    }

    #[inline]
    pub(in crate::ir) fn arguments_of(&self, term: TermId) -> &[TermId] {
        &self.terms.arguments[self.entry(&self.terms.entries, term).arguments.range()]
    }

    /// The alternatives of a pool, or else the term itself.
    pub fn alternatives<'a>(&'a self, term: &'a TermId) -> &'a [TermId] {
        if self.functor(*term) == Functor::Pool {
            self.arguments_of(*term)
        } else {
            std::slice::from_ref(term)
        }
    }

    /// Whether all alternatives of `term` apply one name.
    pub(in crate::ir) fn has_one_functor(&self, term: TermId) -> bool {
        let alternatives = self.alternatives(&term);
        let first = self.functor(alternatives[0]);
        matches!(first, Functor::Function { .. } | Functor::Call(_))
            && alternatives[1..].iter().all(|&other| self.functor(other) == first)
    }

    /// Whether `term` is spelled like an atom.
    #[inline]
    pub(crate) fn is_atom_shaped(&self, term: TermId) -> bool {
        let is_function = |term| matches!(self.functor(term), Functor::Function { .. });
        is_function(term)
            || (is_function(self.alternatives(&term)[0]) && self.has_one_functor(term))
    }

    /// `-term`, where that needs no arithmetic: for a function, a tuple, or a number whose negation fits.
    pub(crate) fn negated_term(&mut self, term: TermId) -> Result<Option<TermId>, IrError> {
        let functor = match self.entry(&self.terms.entries, term).functor {
            Functor::Number(number) if number != i32::MIN => Functor::Number(-number),
            Functor::Function { name, negated } => Functor::Function { name, negated: !negated },
            Functor::Tuple { negated } => Functor::Tuple { negated: !negated },
            _ => return Ok(None),
        };
        let arguments = SmallVec::<[TermId; 8]>::from_slice(self.get(term).arguments());
        self.intern_term(functor, &arguments).map(Some)
    }

    pub(in crate::ir) fn identifier(&mut self, name: &str) -> Result<NameId, IrError> {
        if !is_word(name, u8::is_ascii_lowercase) || name == "not" {
            return Err(IrError::InvalidName(name.to_owned()));
        }
        self.limits().check(Limit::InputSize, name.len())?;
        Ok(self.names.intern(name))
    }

    fn string(&mut self, text: &str) -> Result<NameId, IrError> {
        if let Some(unwritable) = text.bytes().find(|byte| matches!(byte, b'\0' | b'\r')) {
            return Err(IrError::InvalidCharacter(unwritable.into()));
        }
        self.limits().check(Limit::InputSize, text.len())?;
        Ok(self.names.intern(text))
    }

    #[inline]
    pub(in crate::ir) fn intern_term(
        &mut self,
        functor: Functor,
        arguments: &[TermId],
    ) -> Result<TermId, IrError> {
        let (is_number, key) = match (functor, arguments) {
            (Functor::Number(number), _) => (true, number as usize),
            // One text can be a string, and either a constant or a variable.
            (Functor::String(name), _) => (false, 2 * name.index()),
            (Functor::Function { name, negated: false } | Functor::Variable(name), []) => {
                (false, 2 * name.index() + 1)
            }
            _ => (false, Shortcut::KEYS),
        };
        if key >= Shortcut::KEYS {
            return self.intern_by_hash(functor, arguments);
        }
        if let Some(known) =
            if is_number { &self.terms.by_number } else { &self.terms.by_name }.get(key)
        {
            return Ok(known);
        }
        let term = self.add_term(functor, arguments)?;
        if is_number { &mut self.terms.by_number } else { &mut self.terms.by_name }
            .insert(key, term);
        Ok(term)
    }

    fn intern_by_hash(
        &mut self,
        functor: Functor,
        arguments: &[TermId],
    ) -> Result<TermId, IrError> {
        let terms = &self.terms;
        let hash = terms.index.hash((functor, arguments));
        let known = terms.index.find(hash, |position| {
            let entry = &terms.entries[position];
            entry.functor == functor && terms.arguments[entry.arguments.range()] == *arguments
        });
        if let Some(position) = known {
            return Ok(self.base.term(position));
        }

        let term = self.add_term(functor, arguments)?;
        self.terms.index.insert(hash, self.terms.len() - 1);
        Ok(term)
    }

    fn add_term(&mut self, functor: Functor, arguments: &[TermId]) -> Result<TermId, IrError> {
        const MOST_SIMPLE_ARGUMENTS: usize = 16;
        let (depth, bytes, features) = self.measure(functor, arguments)?;
        let is_new_variable = |(at, &argument): (usize, &TermId)| {
            matches!(self.functor(argument), Functor::Variable(_))
                && !arguments[..at].contains(&argument)
        };
        let is_simple = matches!(functor, Functor::Function { negated: false, .. })
            && (1..=MOST_SIMPLE_ARGUMENTS).contains(&arguments.len())
            && arguments.iter().enumerate().all(is_new_variable);
        self.check_limits()?;

        let position = self.terms.len();
        let arguments = Span::push(&mut self.terms.arguments, arguments);
        self.terms.entries.push(TermEntry {
            functor,
            arguments,
            depth,
            bytes,
            features,
            is_simple,
        });
        Ok(self.base.term(position))
    }

    /// The depth and the least length of a term, within the limits, and its features.
    #[inline]
    fn measure(
        &self,
        functor: Functor,
        arguments: &[TermId],
    ) -> Result<(u32, u32, Features), IrError> {
        let (mut depth, mut features) = (0, functor.features());
        let mut bytes = functor.name().map_or(1, |name| self.names.get(name).len());
        for &argument in arguments {
            let entry = self.entry(&self.terms.entries, argument);
            depth = depth.max(entry.depth + 1);
            bytes = bytes.saturating_add(entry.bytes as usize + 1);
            features = features | entry.features;
        }
        self.limits().check(Limit::TermDepth, depth as usize)?;
        self.limits().check(Limit::InputSize, bytes)?;
        Ok((depth, bytes as u32, features))
    }

    #[inline(always)]
    pub(in crate::ir) fn view_term(&self, term: TermId) -> Term<'_> {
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
            Functor::Tuple { negated: false } => Term::Tuple(arguments),
            Functor::Tuple { negated: true } => Term::NegatedTuple(arguments),
            Functor::Variable(name) => Term::Variable(self.names.get(name)),
            Functor::Anonymous => Term::Anonymous,
            Functor::Operation(operator) => Term::Operation(operator, arguments),
            Functor::Pool => Term::Pool(arguments),
            Functor::Call(name) => Term::Call(self.names.get(name), arguments),
            Functor::Theory => Term::Theory(arguments),
            Functor::TheorySymbol(text) => Term::TheorySymbol(self.names.get(text)),
            Functor::Infimum => Term::Infimum,
            Functor::Supremum => Term::Supremum,
        }
    }
}
