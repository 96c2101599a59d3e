//! Which atoms answer sets show. A new program shows all but labels.
//!
//! A program that needs a grounder also has its `#show p/n` statements among its rules, for their places.
//! When a pass changes those, the set follows.

use std::collections::BTreeSet;

use crate::ir::atoms::signature::SignatureKey;
use crate::ir::{AtomId, Context, Directive, Expr, ExprId, IrError, Predicate, Program, Signature};

#[derive(Clone, Debug, Default)]
pub(in crate::ir) struct Shown {
    /// `None` shows every symbol.
    pub(in crate::ir) signatures: Option<BTreeSet<SignatureKey>>,
    /// Whether `None` was asked for, so that a pipeline must not put the old signatures back.
    is_all_on_purpose: bool,
}

impl Program {
    /// `#show signature.`: from now on, only the signatures given here are shown.
    ///
    /// # Errors
    ///
    /// If the predicate is no identifier or is a label's name, or the program is foreign.
    pub fn show(&mut self, cx: &mut Context, signature: Signature<'_>) -> Result<(), IrError> {
        if self.context != cx.identity {
            return Err(IrError::ForeignProgram);
        }
        let key = cx.intern_signature(signature)?;
        self.shown.signatures.get_or_insert_default().insert(key);
        Ok(())
    }

    /// `#show.`: shows nothing but the signatures given to [`Self::show`].
    pub fn hide_by_default(&mut self) {
        self.shown.signatures.get_or_insert_default();
    }

    /// Forgets the signatures to show. A pass that drops the last `#show p/n` statement must call it.
    pub fn show_all(&mut self) {
        self.shown = Shown { signatures: None, is_all_on_purpose: true };
    }

    /// The signatures to show, or `None` if every symbol is shown.
    pub fn shown<'a>(&self, cx: &'a Context) -> Option<Vec<Signature<'a>>> {
        if self.context != cx.identity {
            crate::ir::storage::foreign_id();
        }
        let keys = self.shown.signatures.as_ref()?;
        let mut signatures: Vec<_> = keys.iter().map(|&key| cx.view_signature(key)).collect();
        signatures.sort_unstable();
        Some(signatures)
    }

    /// Whether answer sets show `atom`. Labels are never shown.
    pub fn shows(&self, cx: &Context, atom: AtomId) -> bool {
        cx.get(atom).as_symbol().is_some_and(|symbol| {
            (self.shown.signatures.as_ref()).is_none_or(|it| it.contains(&symbol.signature_key()))
        })
    }

    /// Whether answer sets show the atoms of `predicate`. `#show term : body.` plays no part in that.
    ///
    /// ```
    /// let mut cx = denest::Context::new();
    /// let program = denest::parse(&mut cx, "a :- b. #show a/0.")?;
    /// let is_shown = |predicate| program.shows_predicate(&cx, predicate);
    /// assert!(program.predicates(&cx).into_iter().map(is_shown).eq([true, false]));
    /// # Ok::<(), denest::syntax::ParseError>(())
    /// ```
    pub fn shows_predicate(&self, cx: &Context, predicate: Predicate) -> bool {
        let is_named = |shown: &BTreeSet<_>| predicate.key().is_some_and(|it| shown.contains(&it));
        !cx.is_label(predicate) && self.shown.signatures.as_ref().is_none_or(is_named)
    }

    #[cfg(feature = "solver")]
    pub(crate) fn show_signature_of(&mut self, cx: &Context, atom: AtomId) {
        let key = cx.get(atom).as_symbol().map(|symbol| symbol.signature_key());
        self.shown.signatures.get_or_insert_default().extend(key);
    }

    /// Shows what the statement with this `head` names.
    pub(crate) fn show_stated(&mut self, cx: &Context, head: ExprId) {
        self.shown.signatures.get_or_insert_default().extend(stated_by(cx, head).flatten());
    }

    pub(crate) fn has_show_statements(&self) -> bool {
        self.shown.signatures.is_some() || self.shown.is_all_on_purpose
    }

    /// Takes on the `#show` statements of a program of the same context.
    pub(crate) fn show_as(&mut self, other: &Self) {
        if let Some(shown) = &other.shown.signatures {
            self.shown.signatures.get_or_insert_default().extend(shown);
        }
    }

    /// Shows what the statements among the rules name, and no longer what only those of `input` did.
    pub(crate) fn follow_show_statements(&mut self, cx: &Context, input: &Self) {
        let stated = |program: &Self| -> Vec<_> {
            let heads = program.rules_with_variables().flat_map(|rule| cx.get(rule).head().first());
            heads.filter_map(|&head| stated_by(cx, head)).collect()
        };
        // Most programs have no such statement, and are then not searched.
        let now = if cx.open.declarations.is_empty() { Vec::new() } else { stated(self) };
        if !now.is_empty() {
            let shown = self.shown.signatures.get_or_insert_default();
            stated(input).iter().flatten().for_each(|old| _ = shown.remove(old));
            shown.extend(now.into_iter().flatten());
        }
    }
}

/// The signature of `#show p/n.`, or `Some(None)` for `#show.`
fn stated_by(cx: &Context, head: ExprId) -> Option<Option<SignatureKey>> {
    match cx.get(head) {
        Expr::Directive(Directive::ShowSignature, &[name, arity]) => {
            Some(cx.signature_key_of_terms(name, arity))
        }
        Expr::Directive(Directive::ShowSignature, _) => Some(None),
        _ => None,
    }
}
