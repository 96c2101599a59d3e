//! The one spelling of a term. For a value it is clingo's.

use std::fmt::Write;

use smallvec::{SmallVec, smallvec};

use crate::ir::arena::Functor;
use crate::ir::{Context, Operator, Term, TermId};

enum Piece {
    /// A term, and the loosest precedence that needs no parentheses there.
    Term(TermId, u8),
    Text(&'static str),
}

/// What is still to be written, last first.
struct Pending(SmallVec<[Piece; 16]>);

impl Pending {
    fn text(&mut self, text: &'static str) {
        self.0.push(Piece::Text(text));
    }

    fn list(&mut self, terms: &[TermId], separator: &'static str) {
        for (position, &term) in terms.iter().enumerate().rev() {
            self.0.push(Piece::Term(term, 0));
            if position > 0 {
                self.text(separator);
            }
        }
    }
}

impl Context {
    /// Appends the spelling of `root`, which names it in labels and in output.
    pub(crate) fn spell_term(&self, root: TermId, out: &mut String) {
        self.spell_term_with(
            root,
            out,
            #[inline(always)]
            |variable, out| self.spell_name(variable, out),
        );
    }

    #[inline(always)]
    fn spell_name(&self, term: TermId, out: &mut String) {
        if let Functor::Variable(name) | Functor::Function { name, .. } = self.functor(term) {
            match self.names.letter(name) {
                Some(letter) => out.push(letter),
                None => out.push_str(self.names.get(name)),
            }
        }
    }

    /// As [`Self::spell_term`], where `variable` writes each variable.
    #[inline]
    pub(in crate::ir) fn spell_term_with(
        &self,
        root: TermId,
        out: &mut String,
        mut variable: impl FnMut(TermId, &mut String),
    ) {
        let Some([first, rest @ ..]) = self.simple_arguments(root) else {
            return self.spell_any_term(root, out, &mut variable);
        };
        self.spell_name(root, out);
        out.push('(');
        variable(*first, out);
        for &argument in rest {
            out.push(',');
            variable(argument, out);
        }
        out.push(')');
    }

    fn spell_any_term(
        &self,
        root: TermId,
        out: &mut String,
        variable: &mut dyn FnMut(TermId, &mut String),
    ) {
        if let Functor::Variable(_) = self.functor(root) {
            return variable(root, out);
        }
        let mut pending = Pending(smallvec![Piece::Term(root, 0)]);
        while let Some(piece) = pending.0.pop() {
            match piece {
                Piece::Text(text) => out.push_str(text),
                Piece::Term(term, loosest) => match self.get(term) {
                    Term::Variable(_) => variable(term, out),
                    view => self.spell_start(term, view, loosest, &mut pending, out),
                },
            }
        }
    }

    fn spell_start(
        &self,
        term: TermId,
        view: Term<'_>,
        loosest: u8,
        pending: &mut Pending,
        out: &mut String,
    ) {
        match view {
            Term::Number(number) => return write!(out, "{number}").unwrap_or_default(),
            Term::String(text) => return quote(text, out),
            Term::Variable(text) | Term::TheorySymbol(text) => return out.push_str(text),
            Term::Anonymous => return out.push('_'),
            Term::Infimum => return out.push_str("#inf"),
            Term::Supremum => return out.push_str("#sup"),
            Term::Operation(operator, operands) => {
                return spell_operation(operator, operands, loosest, pending, out);
            }
            Term::Theory(tokens) => return pending.list(tokens, " "),
            Term::Pool(alternatives) => return self.spell_pool(term, alternatives, pending, out),
            Term::Function(name, _) => out.push_str(name),
            Term::NegatedFunction(name, _) => out.extend(["-", name]),
            Term::Call(name, _) => out.extend(["@", name]),
            Term::NegatedTuple(_) => out.push('-'),
            Term::Tuple(_) => {}
        }
        let (arguments, is_tuple) =
            (view.arguments(), matches!(view, Term::Tuple(_) | Term::NegatedTuple(_)));
        if is_tuple || !arguments.is_empty() {
            out.push('(');
            pending.text(if is_tuple && arguments.len() == 1 { ",)" } else { ")" });
            pending.list(arguments, ",");
        }
    }

    /// A pool of one function is written `f(a;b)`, since an atom has no other spelling.
    fn spell_pool(
        &self,
        pool: TermId,
        alternatives: &[TermId],
        pending: &mut Pending,
        out: &mut String,
    ) {
        pending.text(")");
        match self.get(alternatives[0]) {
            _ if !self.has_one_functor(pool) => {
                out.push('(');
                return pending.list(alternatives, ";");
            }
            Term::Function(name, _) => out.extend([name, "("]),
            Term::NegatedFunction(name, _) => out.extend(["-", name, "("]),
            Term::Call(name, _) => out.extend(["@", name, "("]),
            _ => unreachable!("only these have a name"),
        }
        for (position, &alternative) in alternatives.iter().enumerate().rev() {
            pending.list(self.arguments_of(alternative), ",");
            pending.text(if position > 0 { ";" } else { "" });
        }
    }
}

fn spell_operation(
    operator: Operator,
    operands: &[TermId],
    loosest: u8,
    pending: &mut Pending,
    out: &mut String,
) {
    let precedence = operator.precedence();
    match *operands {
        [operand] if operator == Operator::Absolute => {
            out.push('|');
            pending.0.extend([Piece::Text("|"), Piece::Term(operand, 0)]);
        }
        [left, right] => {
            // In parentheses, `&` cannot be taken for "and".
            if precedence < loosest || operator == Operator::And {
                out.push('(');
                pending.text(")");
            }
            let groups_right = u8::from(operator == Operator::Power);
            pending.0.extend([
                Piece::Term(right, precedence + 1 - groups_right),
                Piece::Text(operator.symbol()),
                Piece::Term(left, precedence + groups_right),
            ]);
        }
        _ => {
            out.push_str(operator.symbol());
            pending.0.push(Piece::Term(operands[0], precedence));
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
