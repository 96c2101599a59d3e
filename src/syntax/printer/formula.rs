//! Formulas as text, with an explicit stack.

use std::fmt::{self, Write};

use crate::ir::{AggregateFunction, Context, Expr, ExprId, TermId};

const LONGEST_HELD: usize = 1 << 10;

/// Where an expression stands, which decides whether it needs parentheses.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Slot {
    /// With nothing around it.
    Whole,
    /// Between `,`, or after `not`.
    Item,
    /// Beside a binary connective.
    Operand,
}

enum Piece {
    Expr(ExprId, Slot),
    Term(TermId),
    Text(&'static str),
}

/// Writes formulas. `alias` may give any subexpression a name to print in its place.
pub(super) struct Formulas<'a, A> {
    pub(super) cx: &'a Context,
    out: &'a mut dyn Write,
    alias: A,
    pending: Vec<Piece>,
    /// What `out` is still to get. A call through it costs more than most pieces do.
    line: String,
}

impl<'a, A: FnMut(ExprId) -> Option<String>> Formulas<'a, A> {
    pub(super) fn new(cx: &'a Context, out: &'a mut dyn Write, alias: A) -> Self {
        Self { cx, out, alias, pending: Vec::new(), line: String::new() }
    }

    #[inline]
    pub(super) fn text(&mut self, text: &str) -> fmt::Result {
        self.line.push_str(text);
        self.flush_if_long()
    }

    pub(super) fn write(&mut self, text: fmt::Arguments<'_>) -> fmt::Result {
        self.line.write_fmt(text)?;
        self.flush_if_long()
    }

    pub(super) fn term(&mut self, term: TermId) -> fmt::Result {
        self.cx.spell_term(term, &mut self.line);
        self.flush_if_long()
    }

    #[inline]
    fn flush_if_long(&mut self) -> fmt::Result {
        if self.line.len() < LONGEST_HELD { Ok(()) } else { self.flush() }
    }

    /// Hands on the text so far.
    #[inline(never)]
    pub(super) fn flush(&mut self) -> fmt::Result {
        self.out.write_str(&self.line)?;
        self.line.clear();
        Ok(())
    }

    #[inline]
    pub(super) fn expr(&mut self, root: ExprId, slot: Slot) -> fmt::Result {
        self.aliased(root, slot)?;
        if self.pending.is_empty() { Ok(()) } else { self.write_pending() }
    }

    fn write_pending(&mut self) -> fmt::Result {
        while let Some(piece) = self.pending.pop() {
            match piece {
                Piece::Text(text) => self.text(text)?,
                Piece::Term(term) => self.term(term)?,
                Piece::Expr(expr, slot) => self.aliased(expr, slot)?,
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn aliased(&mut self, expr: ExprId, slot: Slot) -> fmt::Result {
        match ((self.alias)(expr), self.cx.get(expr)) {
            (Some(name), _) => self.text(&name),
            (None, Expr::Pattern(term)) => self.term(term),
            (None, view) => self.open(expr, view, slot),
        }
    }

    /// Writes the start of `expr`, and leaves the rest pending.
    fn open(&mut self, expr: ExprId, view: Expr<'_>, slot: Slot) -> fmt::Result {
        let start = self.pending.len();
        let needs_parentheses = match view {
            Expr::True => return self.text("#true"),
            Expr::False => return self.text("#false"),
            Expr::Atom(atom) => {
                let atom = self.cx.get(atom);
                return match atom.as_symbol().map(|symbol| symbol.as_str()) {
                    // The parentheses keep these two atoms in the `nlp` dialect as well.
                    Some(word @ ("true" | "false")) => self.write(format_args!("{word}()")),
                    Some(text) => self.text(text),
                    None => self.write(format_args!("{atom}")),
                };
            }
            Expr::Not(operand) => {
                self.pending.push(Piece::Expr(
                    operand,
                    if slot == Slot::Whole { Slot::Item } else { slot },
                ));
                return self.text("not ");
            }
            // What follows a `}` could be taken for a bound.
            Expr::Aggregate { .. } | Expr::TheoryAtom { .. } => slot == Slot::Operand,
            Expr::Comparison(..)
            | Expr::Exists(..)
            | Expr::Forall(..)
            | Expr::Element { .. }
            | Expr::Directive(..) => false,
            _ => slot != Slot::Whole,
        };
        self.push_pieces(expr, view);
        if needs_parentheses {
            self.push_text(")");
        }
        self.pending[start..].reverse();
        self.text(if needs_parentheses { "(" } else { "" })
    }

    /// Pushes the pieces of `expr` in the order of the text.
    fn push_pieces(&mut self, expr: ExprId, view: Expr<'_>) {
        match view {
            // Beside a comparison, `&` could be taken for the operation on bits.
            Expr::And(_) => {
                self.push_operands(view, if self.cx.is_ground(expr) { " & " } else { " and " })
            }
            Expr::Or(_) => self.push_operands(view, " | "),
            Expr::Implies(..) => self.push_operands(view, " -> "),
            Expr::Iff(..) => self.push_operands(view, " <-> "),
            Expr::Comparison(first, links) => {
                self.pending.push(Piece::Term(first));
                links.iter().for_each(|&(relation, term)| self.push_link(relation.symbol(), term));
            }
            Expr::Aggregate { left, function, elements, right } => {
                if let Some((relation, term)) = left {
                    self.pending.extend([
                        Piece::Term(term),
                        Piece::Text(" "),
                        Piece::Text(relation.symbol()),
                        Piece::Text(" "),
                    ]);
                }
                self.push_text(function.keyword());
                self.push_elements(elements, function == AggregateFunction::Braces);
                right.inspect(|&(relation, term)| self.push_link(relation.symbol(), term));
            }
            Expr::TheoryAtom { name, elements, guard } => {
                self.pending.extend([Piece::Text("&"), Piece::Term(name)]);
                self.push_elements(elements, false);
                self.pending.extend(
                    guard.into_iter().flat_map(|guard| [Piece::Text(" "), Piece::Term(guard)]),
                );
            }
            Expr::Element { tuple, literal, condition } => {
                self.push_element(tuple, literal, condition, tuple.is_empty())
            }
            Expr::Conditional(literal, condition) => {
                self.pending.push(Piece::Expr(literal, Slot::Item));
                self.push_condition(condition);
            }
            Expr::Exists(variables, formula) | Expr::Forall(variables, formula) => {
                self.push_text(if let Expr::Exists(..) = view { "exists " } else { "forall " });
                self.push_terms(variables, " ");
                self.pending.extend([
                    Piece::Text(" ("),
                    Piece::Expr(formula, Slot::Whole),
                    Piece::Text(")"),
                ]);
            }
            // A directive has no text of its own outside a head.
            _ => {
                self.push_text("#directive ");
                self.push_terms(&view.terms().collect::<Vec<_>>(), ",");
            }
        }
    }

    fn push_text(&mut self, text: &'static str) {
        self.pending.push(Piece::Text(text));
    }

    fn push_link(&mut self, relation: &'static str, term: TermId) {
        self.pending.extend([
            Piece::Text(" "),
            Piece::Text(relation),
            Piece::Text(" "),
            Piece::Term(term),
        ]);
    }

    fn push_operands(&mut self, view: Expr<'_>, operator: &'static str) {
        self.pending.extend(
            view.operands()
                .flat_map(|operand| [Piece::Expr(operand, Slot::Operand), Piece::Text(operator)]),
        );
        self.pending.pop();
    }

    fn push_terms(&mut self, terms: &[TermId], separator: &'static str) {
        let pieces = terms.iter().flat_map(|&term| [Piece::Text(separator), Piece::Term(term)]);
        self.pending.extend(pieces.skip(1));
    }

    fn push_elements(&mut self, elements: &[ExprId], are_literals: bool) {
        self.push_text("{");
        for (position, &element) in elements.iter().enumerate() {
            self.push_text(if position == 0 { " " } else { "; " });
            match self.cx.get(element) {
                Expr::Element { tuple, literal, condition } => {
                    self.push_element(tuple, literal, condition, are_literals)
                }
                _ => self.pending.push(Piece::Expr(element, Slot::Item)),
            }
        }
        self.push_text(" }");
    }

    fn push_element(
        &mut self,
        tuple: &[TermId],
        literal: Option<ExprId>,
        condition: &[ExprId],
        starts_with_literal: bool,
    ) {
        self.push_terms(tuple, ",");
        if let Some(literal) = literal {
            self.push_text(if starts_with_literal { "" } else { " : " });
            self.pending.push(Piece::Expr(literal, Slot::Item));
        }
        let is_whole = if literal.is_some() { starts_with_literal } else { !tuple.is_empty() };
        if !is_whole || !condition.is_empty() {
            self.push_condition(condition);
        }
    }

    fn push_condition(&mut self, condition: &[ExprId]) {
        self.push_text(" : ");
        let pieces =
            condition.iter().flat_map(|&item| [Piece::Text(", "), Piece::Expr(item, Slot::Item)]);
        self.pending.extend(pieces.skip(1));
    }
}
