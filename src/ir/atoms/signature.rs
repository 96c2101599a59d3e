//! Predicate signatures, as `#show` names them.

use std::fmt;

use crate::ir::arena::Functor;
use crate::ir::storage::NameId;
use crate::ir::{Context, IrError, Label, Term, TermId};

/// A predicate with its sign and arity: `p/1` or `-p/1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Signature<'a> {
    predicate: &'a str,
    arity: u32,
    negated: bool,
}

impl<'a> Signature<'a> {
    /// `predicate/arity`.
    pub const fn new(predicate: &'a str, arity: u32) -> Self {
        Self { predicate, arity, negated: false }
    }

    /// `-predicate/arity`.
    pub const fn negated(predicate: &'a str, arity: u32) -> Self {
        Self { predicate, arity, negated: true }
    }

    /// The name of the predicate, without a sign.
    pub const fn predicate(self) -> &'a str {
        self.predicate
    }

    /// The number of arguments.
    pub const fn arity(self) -> u32 {
        self.arity
    }

    /// Whether the signature is that of strongly negated atoms.
    pub const fn is_negated(self) -> bool {
        self.negated
    }
}

impl fmt::Display for Signature<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}/{}", if self.negated { "-" } else { "" }, self.predicate, self.arity)
    }
}

/// A [`Signature`] that borrows nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SignatureKey {
    pub(in crate::ir) name: NameId,
    pub(in crate::ir) arity: u32,
    pub(in crate::ir) negated: bool,
}

impl Context {
    pub(in crate::ir) fn intern_signature(
        &mut self,
        Signature { predicate, arity, negated }: Signature<'_>,
    ) -> Result<SignatureKey, IrError> {
        if arity == 0 && Label::is_name(predicate) {
            return Err(IrError::ReservedName(predicate.to_owned()));
        }
        self.check_limits()?;
        Ok(SignatureKey { name: self.identifier(predicate)?, arity, negated })
    }

    /// The signature of the atom that is spelled like `term`, if that is a function.
    pub fn signature_of(&self, term: TermId) -> Option<Signature<'_>> {
        let view = self.get(term);
        let (Term::Function(predicate, arguments) | Term::NegatedFunction(predicate, arguments)) =
            view
        else {
            return None;
        };
        Some(Signature {
            predicate,
            arity: arguments.len() as u32,
            negated: view.as_function().is_none(),
        })
    }

    /// The signature that the terms of [`Directive::ShowSignature`](crate::ir::Directive) stand for.
    pub(crate) fn signature_of_terms(&self, name: TermId, arity: TermId) -> Option<Signature<'_>> {
        self.signature_key_of_terms(name, arity).map(|key| self.view_signature(key))
    }

    pub(in crate::ir) fn signature_key_of_terms(
        &self,
        name: TermId,
        arity: TermId,
    ) -> Option<SignatureKey> {
        let arity = u32::try_from(self.get(arity).as_number()?).ok()?;
        match (self.functor(name), self.arguments_of(name)) {
            (Functor::Function { name, negated }, []) => {
                Some(SignatureKey { name, arity, negated })
            }
            _ => None,
        }
    }

    pub(crate) fn view_signature(&self, key: SignatureKey) -> Signature<'_> {
        Signature { predicate: self.names.get(key.name), arity: key.arity, negated: key.negated }
    }
}
