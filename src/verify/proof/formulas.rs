//! A formula in first-order here-and-there.
//!
//! As in the [instantiator](crate::semantics::ground), a negation moves in to the leaves, where a term stands for some of
//! its values in a body, and for each in a head.

use super::encoder::{Case, Encoder, Inexpressible, Outcome, Range};
use super::smt::{self, Ht, Smt, truth};
use super::values::Value;
use crate::ir::{Expr, ExprId, Features, Predicate, Relation, Term, TermId};
use crate::semantics::{inside, outer_variables};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Position {
    Head,
    Body,
}

use Position::{Body, Head};

/// A predicate, and the values of its arguments.
pub(super) type Atom = (Predicate, Vec<Value>);

impl Encoder<'_> {
    pub(super) fn body(&mut self, conjuncts: &[ExprId]) -> Outcome<Ht> {
        self.junction(true, conjuncts, 0, Body)
    }

    pub(super) fn junction(
        &mut self,
        is_and: bool,
        exprs: &[ExprId],
        negations: u8,
        position: Position,
    ) -> Outcome<Ht> {
        let operands = exprs.iter().map(|&expr| self.formula(expr, negations, position));
        Ok(Ht::junction(is_and, operands.collect::<Outcome<Vec<_>>>()?))
    }

    pub(super) fn formula(
        &mut self,
        expr: ExprId,
        negations: u8,
        position: Position,
    ) -> Outcome<Ht> {
        let (negations, core) = self.cx.peel(self.cx.negate_times(negations, expr));
        let is_derived = position == Head && negations == 0;
        let inner = if is_derived { Head } else { Body };
        let formula = match self.cx.get(core) {
            Expr::True | Expr::False => Ht::rigid(truth(core == self.cx.top())).negated(negations),
            Expr::Atom(_) | Expr::Pattern(_) => {
                let atoms = self.atoms(core)?;
                let each = atoms
                    .iter()
                    .map(|atom| atom.closed(position == Head, self.holds(atom).negated(negations)));
                Ht::junction(position == Head, each.collect::<Vec<_>>())
            }
            // A head is true where its negation in the body is false.
            Expr::Comparison(first, links) => {
                let is_denied = (negations == 1) != (position == Head);
                Ht::rigid(self.comparison(first, links, is_denied)?)
                    .negated(u8::from(position == Head))
            }
            Expr::And(operands) => self.junction(negations != 1, operands, negations, position)?,
            Expr::Or(operands) => self.junction(negations == 1, operands, negations, position)?,
            Expr::Iff(left, right) => {
                let forth = self.universal(&[], &[left], right, inner)?;
                forth.and(self.universal(&[], &[right], left, inner)?).negated(negations)
            }
            Expr::Implies(premise, conclusion) => {
                self.universal(&[], &[premise], conclusion, inner)?.negated(negations)
            }
            Expr::Exists(..) if is_derived => return Err(Inexpressible("`exists` in a head")),
            Expr::Exists(variables, operand) => {
                self.some(variables, &[operand])?.negated(negations)
            }
            Expr::Forall(variables, operand) => match self.cx.get(operand) {
                Expr::Implies(premise, conclusion) => {
                    self.universal(variables, &[premise], conclusion, inner)?
                }
                _ => self.universal(variables, &[], operand, inner)?,
            }
            .negated(negations),
            Expr::Conditional(literal, condition) if is_derived => {
                self.conditional_disjunct(core, literal, condition)?
            }
            Expr::Conditional(literal, condition) => {
                self.conditional(literal, condition)?.negated(negations)
            }
            Expr::Aggregate { .. } => self.aggregate(core, negations, position)?,
            _ => return Err(Inexpressible("theory atoms")),
        };
        self.spend(formula.here.len() + formula.there.len())?;
        Ok(formula)
    }

    /// The atoms that `leaf` stands for.
    pub(super) fn atoms(&mut self, leaf: ExprId) -> Outcome<Vec<Case<Atom>>> {
        let mut atoms = Vec::new();
        for atom in self.cx.atoms_of(leaf) {
            let tuples = self.tuples(atom.arguments)?;
            atoms.extend(
                tuples.iter().map(|tuple| tuple.with((atom.predicate, tuple.value.clone()))),
            );
        }
        Ok(atoms)
    }

    pub(super) fn holds(&mut self, atom: &Case<Atom>) -> Ht {
        let arguments = self.vocabulary.spell_all(&atom.value.1);
        let applied = |name: &str| smt::apply(name, &arguments);
        self.meanings[&atom.value.0].map(applied).quantified(false, &atom.blanks)
    }

    fn some(&mut self, variables: &[TermId], condition: &[ExprId]) -> Outcome<Ht> {
        self.over(false, variables, Range::of(condition), |_, condition| Ok(condition))
    }

    fn universal(
        &mut self,
        variables: &[TermId],
        premise: &[ExprId],
        conclusion: ExprId,
        position: Position,
    ) -> Outcome<Ht> {
        self.over(true, variables, Range::of(premise), |this, premise| {
            Ok(premise.implies(&this.formula(conclusion, 0, position)?))
        })
    }

    fn conditional(&mut self, literal: ExprId, condition: &[ExprId]) -> Outcome<Ht> {
        let universal = self.unassigned(outer_variables(self.cx, condition.iter().copied()));
        self.over(true, &universal, Range::of(condition), |this, condition| {
            let own = this.unassigned(outer_variables(this.cx, [literal]));
            Ok(condition.implies(&this.some(&own, &[literal])?))
        })
    }

    /// The instances that agree on the variables of `literal` make one disjunct.
    fn conditional_disjunct(
        &mut self,
        whole: ExprId,
        literal: ExprId,
        condition: &[ExprId],
    ) -> Outcome<Ht> {
        let cx = self.cx;
        let has_branches = |&item: &ExprId| {
            let (negations, core) = cx.peel(item);
            let mut subterms = cx.get(core).terms().flat_map(|term| cx.subterms(term));
            !cx.is_literal(core)
                || subterms.any(|term| matches!(cx.get(term), Term::Pool(_)))
                || (negations == 1 && matches!(cx.get(core), Expr::Comparison(_, [_, _, ..])))
        };
        if condition.iter().any(has_branches) {
            return Err(Inexpressible(
                "a formula or a pool in the condition of a disjunctive head",
            ));
        }
        let of_literal = outer_variables(cx, [literal]);
        let (shared, own): (Vec<_>, Vec<_>) = self
            .unassigned(inside(cx, cx.get(whole)))
            .into_iter()
            .partition(|it| of_literal.contains(it));
        self.over(false, &shared, Range::of(&[]), |this, _| {
            let condition = this.some(&own, condition)?;
            Ok(condition.implies(&this.formula(literal, 0, Head)?).and(condition.negated(2)))
        })
    }

    /// Whether some values satisfy every link of a chain; or, if it `is_denied`, violate one.
    fn comparison(
        &mut self,
        first: TermId,
        links: &[(Relation, TermId)],
        is_denied: bool,
    ) -> Outcome<Smt> {
        let terms: Vec<_> = [first].into_iter().chain(links.iter().map(|link| link.1)).collect();
        let relations: Vec<_> = links.iter().map(|link| link.0).collect();
        if !is_denied {
            return self.chain(&terms, &relations);
        }
        // clingo treats a term without values differently in a chain, by where and when it finds that out.
        for &term in terms.iter().filter(|_| links.len() > 1) {
            if self.cx.term_features(term).has_any(Features::SEVERAL_VALUES)
                || self.cases(term)?.is_empty()
            {
                return Err(Inexpressible(
                    "an interval, a pool or an undefined term in a negated chain",
                ));
            }
        }
        let broken =
            terms.windows(2).zip(relations).map(|(pair, it)| self.chain(pair, &[it.negated()]));
        Ok(smt::or(broken.collect::<Outcome<Vec<_>>>()?))
    }

    fn chain(&mut self, terms: &[TermId], relations: &[Relation]) -> Outcome<Smt> {
        let tuples = if relations == [Relation::Equal] {
            self.tuples(terms)?
        } else {
            self.known_tuples(terms)?
        };
        Ok(smt::or(tuples.iter().map(|tuple| {
            let links = tuple.value.windows(2).zip(relations);
            let all =
                smt::and(links.map(|(pair, &it)| self.vocabulary.compare(&pair[0], it, &pair[1])));
            tuple.closed(false, Ht::rigid(smt::quantified(false, &tuple.blanks, all))).there
        })))
    }
}
