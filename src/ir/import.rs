//! Copying a program from one context into another.

use super::arena::AtomKind;
use super::{AtomId, Context, Expr, ExprId, Form, IdMap, IrError, Program, Term, TermId};

impl Context {
    /// Copies `program`, which belongs to `source`, into this context.
    ///
    /// Labels keep their names. As when they are read from text, their formulas are not copied.
    ///
    /// # Errors
    ///
    /// If `program` does not belong to `source`, or this context passes a [`Limit`](crate::Limit).
    pub fn import(&mut self, source: &Self, program: &Program) -> Result<Program, IrError> {
        program.check(source, Form::Theory)?;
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
            };
            exprs.insert(expr, copy);
            self.check_limits()?;
        }

        let mut copy = Program::new(self);
        for rule in program.iter().map(|rule| source.get(rule)) {
            let [head, body]: [Vec<ExprId>; 2] =
                [rule.head(), rule.body()].map(|side| copies(&exprs, side.iter().copied()));
            copy.insert(self.rule(&head, &body));
            self.check_limits()?;
        }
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
        let entry = source.entry(&source.atoms.entries, atom);
        let AtomKind::Symbol { term: root, .. } = entry.kind else {
            return Ok(self.label_named(entry.digest));
        };
        let mut pending = vec![root];
        loop {
            let term = pending[pending.len() - 1];
            let (view, waiting) = (source.get(term), pending.len());
            pending.extend(view.arguments().iter().filter(|&&argument| !terms.contains(argument)));
            if pending.len() > waiting {
                continue;
            }
            let arguments = copies(terms, view.arguments().iter().copied());
            let copy = self.term(match view {
                Term::Function(name, _) => Term::Function(name, &arguments),
                Term::NegatedFunction(name, _) => Term::NegatedFunction(name, &arguments),
                Term::Tuple(_) => Term::Tuple(&arguments),
                leaf => leaf,
            })?;
            terms.insert(term, copy);
            pending.pop();
            if pending.is_empty() {
                return self.atom_of_term(copy);
            }
        }
    }
}

fn copies<I: super::Id>(table: &IdMap<I, I>, originals: impl Iterator<Item = I>) -> Vec<I> {
    originals.map(|original| table[original]).collect()
}
