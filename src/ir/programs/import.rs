//! Copying a program from one context into another.

use crate::ir::{Atom, AtomId, Context, Expr, ExprId, IdMap, IrError, Program, Term, TermId};

impl Context {
    /// Copies `program`, which belongs to `source`, into this context.
    ///
    /// Labels keep their names. As when they are read from text, their formulas are not copied.
    ///
    /// # Errors
    ///
    /// If `program` does not belong to `source`, or this context passes a [`Limit`](crate::Limit).
    pub fn import(&mut self, source: &Self, program: &Program) -> Result<Program, IrError> {
        program.check_context(source)?;
        let (mut terms, mut exprs) = (IdMap::new(), IdMap::new());
        for expr in program.subexpressions(source) {
            let operands = copies(&exprs, source.get(expr).operands());
            let copy = match source.get(expr) {
                Expr::True => self.top(),
                Expr::False => self.bottom(),
                Expr::Atom(atom) => self.import_atom(source, atom, &mut terms)?.into(),
                Expr::Not(_) => self.not(operands[0]),
                Expr::And(_) => self.and(operands),
                Expr::Or(_) => self.or(operands),
                Expr::Implies(..) => self.implies(operands[0], operands[1]),
                Expr::Iff(..) => self.iff(operands[0], operands[1]),
                open => {
                    if let Some(declaration) = source.declaration(expr) {
                        let copy = declaration
                            .try_map(|term| self.import_term(source, term, &mut terms))?;
                        self.declare(copy)?;
                    }
                    open.terms().try_for_each(|term| {
                        self.import_term(source, term, &mut terms).map(drop)
                    })?;
                    self.copy_open(source.open_parts(expr), &operands, |term| terms[term])?
                }
            };
            exprs.insert(expr, copy);
            self.check_limits()?;
        }

        let mut copy = Program::new(self);
        copy.is_for_grounder = program.is_for_grounder;
        for (rule, part) in program.iter().map(|rule| source.get(rule)).zip(program.parts()) {
            copy.enter(part.map(|part| self.import_term(source, part, &mut terms)).transpose()?);
            let [head, body]: [Vec<ExprId>; 2] =
                [rule.head(), rule.body()].map(|side| copies(&exprs, side.iter().copied()));
            copy.insert(self.rule(&head, &body));
            self.check_limits()?;
        }
        copy.enter(None);
        if let Some(signatures) = program.shown(source) {
            copy.hide_by_default();
            signatures.into_iter().try_for_each(|signature| copy.show(self, signature))?;
        }
        Ok(copy)
    }

    fn import_atom(
        &mut self,
        source: &Self,
        atom: AtomId,
        terms: &mut IdMap<TermId, TermId>,
    ) -> Result<AtomId, IrError> {
        let symbol = match source.get(atom) {
            Atom::Symbol(symbol) => symbol,
            Atom::Label(label) => return Ok(self.label_named(label.name)),
        };
        let arguments =
            symbol.arguments().iter().map(|&argument| self.import_term(source, argument, terms));
        let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
        let signed = if symbol.is_negated() { Term::NegatedFunction } else { Term::Function };
        let term = self.term(signed(symbol.predicate(), &arguments))?;
        self.atom_of_term(term)
    }

    fn import_term(
        &mut self,
        source: &Self,
        root: TermId,
        terms: &mut IdMap<TermId, TermId>,
    ) -> Result<TermId, IrError> {
        let mut pending = vec![root];
        loop {
            let term = pending[pending.len() - 1];
            let (view, waiting) = (source.get(term), pending.len());
            pending.extend(view.arguments().iter().filter(|&&argument| !terms.contains(argument)));
            if pending.len() > waiting {
                continue;
            }
            let arguments = copies(terms, view.arguments().iter().copied());
            let copy = self.term(view.over(&arguments))?;
            terms.insert(term, copy);
            pending.pop();
            if pending.is_empty() {
                return Ok(copy);
            }
        }
    }
}

fn copies<I: crate::ir::Id>(table: &IdMap<I, I>, originals: impl Iterator<Item = I>) -> Vec<I> {
    originals.map(|original| table[original]).collect()
}
