//! The share of the assignments for which a formula may hold.

use smallvec::SmallVec;

use super::table::{Column, default_guessed, default_rows, open_arguments};
use super::worlds::Figure;
use super::{Estimate, Mask};
use crate::analysis::{conjuncts, is_comparison};
use crate::passes::planner::search::SMALL;
use crate::passes::variables::Items;
use crate::passes::variables::formulas::Denial;
use crate::{Context, Expr, ExprId, IrError, Operator, Predicate, Relation, Term, TermId};

/// The density of a test that nothing more is known of.
pub(super) const EVEN: f32 = 0.5;
/// No test of facts is taken to fail more often, since people write tests that can pass.
const LEAST_PASSED: f32 = 0.1;

/// One conjunct, as a join sees it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Factor {
    /// The variables that it shares with the rest.
    pub(super) variables: Mask,
    /// It can be placed once all variables of either set are bound. It then binds the others.
    pub(super) needs: [Mask; 2],
    /// It can also bind any one of these, once all the others are bound.
    pub(super) solves: Mask,
    pub(super) density: Figure,
    /// The chance that it leaves a literal in the ground rule.
    pub(super) guessed: Figure,
    pub(super) is_atom: bool,
    /// Whether it is positive, and reads what the rule itself derives.
    pub(super) is_recursive: bool,
}

impl Factor {
    pub(super) fn test(variables: Mask, density: Figure, guessed: Figure) -> Self {
        Self {
            variables,
            needs: [variables; 2],
            solves: 0,
            density,
            guessed,
            is_atom: false,
            is_recursive: false,
        }
    }

    /// The test that fails where this one is a fact.
    fn negated(self) -> Self {
        let holds = self.density.min(Figure::ONE);
        let passes = (Figure::ONE - holds).max(Figure::all(LEAST_PASSED));
        Self::test(
            self.variables,
            self.guessed + (Figure::ONE - self.guessed) * passes,
            self.guessed * holds,
        )
    }
}

/// Positions in the pool of a model.
pub(super) type Factors = SmallVec<[usize; 12]>;

impl Estimate {
    /// The conjuncts `items`, of whose variables the rest of the rule has `kept`.
    pub(super) fn factors(
        &mut self,
        cx: &mut Context,
        items: &[ExprId],
        kept: Mask,
    ) -> Result<Factors, IrError> {
        let (mut masks, mut seen, mut shared) = (SmallVec::<[Mask; 12]>::new(), 0, kept);
        for &item in items {
            let mask = self.mask(cx.free_variables(item)?.iter().copied());
            (seen, shared) = (seen | mask, shared | (seen & mask));
            masks.push(mask);
        }
        let mut factors = Factors::new();
        for (position, (&item, &mask)) in items.iter().zip(&masks).enumerate() {
            let is_alike = |&at: &usize| masks[at] == mask && is_comparison(cx, items[at]);
            let alike: SmallVec<[usize; 4]> = match is_alike(&position) {
                true => (0..items.len()).filter(is_alike).collect(),
                false => SmallVec::new(),
            };
            if alike.len() < 2 {
                let shared = if cx.is_literal(item) { mask } else { mask & shared };
                factors.push(self.factor(cx, item, shared)?);
            } else if alike[0] == position {
                let all: Items = alike.iter().map(|&at| items[at]).collect();
                let together = self.comparisons(cx, &all, mask);
                factors.push(self.pool.len());
                self.pool.push(together);
            }
        }
        Ok(factors)
    }

    /// `formula`, with all its variables but `shared` projected away.
    pub(super) fn factor(
        &mut self,
        cx: &mut Context,
        formula: ExprId,
        shared: Mask,
    ) -> Result<usize, IrError> {
        if let Some(&known) = self.factors.get(&(formula, shared)) {
            return Ok(known);
        }
        let mut factor = self.estimate(cx, formula, shared)?;
        if factor.is_atom && !self.recursive.entries().is_empty() {
            let meaning = self.aliases.get(&formula).copied().unwrap_or(formula);
            factor.is_recursive = self.reads(cx, meaning).1;
        }
        self.pool.push(factor);
        self.factors.insert((formula, shared), self.pool.len() - 1);
        Ok(self.pool.len() - 1)
    }

    fn estimate(
        &mut self,
        cx: &mut Context,
        formula: ExprId,
        shared: Mask,
    ) -> Result<Factor, IrError> {
        let table = |density, guessed| Factor {
            variables: shared,
            needs: [0; 2],
            solves: 0,
            density,
            guessed,
            is_atom: true,
            is_recursive: false,
        };
        if let Some(&original) = self.aliases.get(&formula) {
            return self
                .conjunction(cx, original, shared)
                .map(|(density, guessed)| table(density, guessed));
        }
        let (negations, core) = cx.peel(formula);
        if let Some(denial) = Denial::of(cx, formula) {
            let (density, guessed) = self.conjunction(cx, denial.denied, shared)?;
            let witness = Factor::test(shared, density, guessed);
            return Ok(if denial.negations == 1 { witness.negated() } else { witness });
        }
        let positive = match cx.get(core) {
            Expr::Atom(_) | Expr::Pattern(_) => self.atom(cx, core, shared),
            Expr::Comparison(..) => return Ok(self.comparisons(cx, &[formula], shared)),
            Expr::True => Factor::test(0, Figure::ONE, Figure::ZERO),
            Expr::False => Factor::test(0, Figure::ZERO, Figure::ZERO),
            Expr::And(_) => self
                .conjunction(cx, core, shared)
                .map(|(density, guessed)| table(density, guessed))?,
            Expr::Exists(_, operand) => self
                .conjunction(cx, operand, shared)
                .map(|(density, guessed)| table(density, guessed))?,
            Expr::Or(disjuncts) => {
                let (mut fails, mut guessed) = (Figure::ONE, Figure::ZERO);
                let mut sum = Figure::ZERO;
                for disjunct in Items::from_slice(disjuncts) {
                    let own = self.conjunction(cx, disjunct, shared)?;
                    (sum, guessed) = (sum + own.0 * fails, guessed.max(own.1));
                    fails = fails * (Figure::ONE - own.0.min(Figure::ONE));
                }
                table(sum, guessed)
            }
            _ => self.condition(cx, core, shared),
        };
        Ok(match negations {
            0 => positive,
            1 => positive.negated(),
            _ => Factor::test(shared, positive.density.min(Figure::ONE), positive.guessed),
        })
    }

    /// The density of `formula` over `shared`, and the chance that it is no fact.
    fn conjunction(
        &mut self,
        cx: &mut Context,
        formula: ExprId,
        shared: Mask,
    ) -> Result<(Figure, Figure), IrError> {
        let items: Items = conjuncts(cx, &[formula]).collect();
        let factors = self.factors(cx, &items, shared)?;
        let guessed =
            factors.iter().fold(Figure::ZERO, |most, &it| most.max(self.pool[it].guessed));
        Ok((self.projection(&factors, shared), guessed))
    }

    /// The density of a join over `kept`. The other variables go one by one, each with the factors that have it.
    pub(super) fn projection(&self, factors: &[usize], kept: Mask) -> Figure {
        let mut parts: SmallVec<[(Mask, Figure); 8]> =
            factors.iter().map(|&it| (self.pool[it].variables, self.pool[it].density)).collect();
        let mut dropped = parts.iter().fold(0, |all, part| all | part.0) & !kept;
        while dropped != 0 {
            let neighbours = |bit: Mask| {
                parts.iter().filter(|part| part.0 & bit != 0).fold(0, |all, part| all | part.0)
            };
            let bits = (0..Mask::BITS - dropped.leading_zeros())
                .map(|at| 1 << at)
                .filter(|bit| dropped & bit != 0);
            let bit = bits.min_by_key(|&bit| neighbours(bit).count_ones()).unwrap_or(dropped);
            let (mask, mut matches) = (neighbours(bit) & !bit, self.assignments(bit));
            parts.retain(|part| {
                matches = if part.0 & bit == 0 { matches } else { matches * part.1 };
                part.0 & bit == 0
            });
            parts.push((mask, matches.chance()));
            dropped &= !bit;
        }
        parts.iter().fold(Figure::ONE, |all, part| all * part.1)
    }

    fn atom(&mut self, cx: &Context, leaf: ExprId, variables: Mask) -> Factor {
        let (mut density, mut guessed, mut needs) = (Figure::ZERO, Figure::ZERO, 0);
        for atom in cx.atoms_of(leaf) {
            if self.settings.contains(atom.predicate) {
                density = density + Figure::ONE;
                continue;
            }
            let known = self.sizes.tables.get(&atom.predicate);
            let (mut rows, own) = known.map_or_else(
                || {
                    self.unknown.insert(atom.predicate);
                    let number = self.unknown.position(atom.predicate).unwrap_or_default();
                    default_rows(open_arguments(cx, atom.arguments), number, self.sizes.is_whole)
                },
                |table| (table.rows, table.guessed),
            );
            let mut is_projected = false;
            for (position, &argument) in atom.arguments.iter().enumerate() {
                let column = known.map_or(&Column::UNKNOWN, |table| &table.columns[position]);
                match cx.get(argument) {
                    _ if known.is_none() && cx.variables_in([argument]).next().is_none() => {}
                    Term::Anonymous => is_projected = true,
                    Term::Variable(_) => rows = rows / self.spread(cx, argument, column),
                    _ => {
                        rows = rows * self.multiplicity(cx, argument)
                            / self.spread(cx, argument, column)
                    }
                }
            }
            (density, guessed) =
                (density + if is_projected { rows.chance() } else { rows }, guessed.max(own));
            for &argument in atom.arguments.iter().filter(|&&it| !is_matched(cx, it)) {
                needs |= self.named(cx, argument);
            }
        }
        Factor {
            variables,
            needs: [needs; 2],
            solves: 0,
            density,
            guessed,
            is_atom: true,
            is_recursive: false,
        }
    }

    fn guessed(&self, predicate: Predicate) -> Figure {
        match self.sizes.tables.get(&predicate) {
            Some(table) => table.guessed,
            None => default_guessed(self.sizes.is_whole || self.settings.contains(predicate)),
        }
    }

    /// The chance that an atom of `formula` is guessed, and whether one outside `not` is recursive.
    pub(super) fn reads(&self, cx: &Context, formula: ExprId) -> (Figure, bool) {
        let (mut guessed, mut is_recursive) = (Figure::ZERO, false);
        let mut pending: SmallVec<[_; 16]> = smallvec::smallvec![(formula, true)];
        // A plan shares its guards, and so its tree may be huge. Its outermost atoms tell enough.
        for next in 0..2 * SMALL as usize {
            let Some(&(inner, is_positive)) = pending.get(next) else { break };
            match cx.get(inner) {
                _ if self.aliases.contains_key(&inner) => {
                    pending.push((self.aliases[&inner], is_positive))
                }
                Expr::Atom(_) | Expr::Pattern(_) => {
                    guessed = cx
                        .atoms_of(inner)
                        .fold(guessed, |most, it| most.max(self.guessed(it.predicate)));
                    is_recursive |= is_positive
                        && cx.atoms_of(inner).any(|it| self.recursive.contains(it.predicate));
                }
                Expr::Not(operand) => pending.push((operand, false)),
                view => pending.extend(view.operands().map(|it| (it, is_positive))),
            }
        }
        (guessed, is_recursive)
    }

    /// An aggregate, a theory atom or a `∀`.
    fn condition(&mut self, cx: &Context, formula: ExprId, variables: Mask) -> Factor {
        let guessed = self.reads(cx, formula).0;
        let (mut factor, mut passes) =
            (Factor::test(variables, Figure::ONE, guessed), Figure::all(EVEN));
        if let Expr::Aggregate { left, right, .. } = cx.get(formula) {
            for (_, term) in left
                .into_iter()
                .chain(right)
                .filter(|it| it.0 == Relation::Equal && !cx.is_value(it.1))
            {
                factor.needs[1] = variables & !self.named(cx, term);
                passes = Figure::ONE / self.column(cx, term).distinct;
            }
        }
        Factor { density: guessed + (Figure::ONE - guessed) * passes, ..factor }
    }

    pub(super) fn named(&mut self, cx: &Context, term: TermId) -> Mask {
        self.mask(cx.variables_in([term]).filter(|&it| cx.get(it) != Term::Anonymous))
    }
}

/// Whether gringo can bind the variables of `term` by matching it, roughly.
pub(super) fn is_matched(cx: &Context, term: TermId) -> bool {
    cx.subterms(term).all(|inner| match cx.get(inner) {
        Term::Operation(
            Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Minus,
            _,
        ) => cx.variables_in([inner]).count() <= 1,
        Term::Operation(..) | Term::Call(..) => cx.variables_in([inner]).next().is_none(),
        _ => true,
    })
}
