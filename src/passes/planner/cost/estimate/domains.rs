//! The values of variables and terms.

use super::table::{Column, Range, default_rows, open_arguments};
use super::worlds::Figure;
use super::{Estimate, Mask};
use crate::passes::variables::Items;
use crate::{Context, Expr, ExprId, Features, Operator, Relation, Term, TermId};

/// Terms are followed this deep.
const DEEPEST: usize = 8;

/// All that a variable may stand for: the widest of the columns that it is matched with.
#[derive(Clone, Copy, Debug)]
pub(super) struct Domain {
    pub(super) column: Column,
    /// The second greatest skew among those columns. Hubs matter only where two of them meet.
    second_skew: f32,
}

impl Domain {
    /// What a count of values is divided by, in the worlds with hubs.
    #[inline]
    fn crowding(&self) -> Figure {
        Figure::varying(1.0, self.second_skew, self.second_skew)
    }
}

impl Estimate {
    /// Gives a domain to each variable of the rule and of `formulas` that has none.
    pub(super) fn learn(&mut self, cx: &Context, formulas: impl IntoIterator<Item = ExprId>) {
        let (mut pending, mut equations) =
            (smallvec::SmallVec::<[ExprId; 16]>::from_iter(formulas), Vec::new());
        self.find_settings(cx);
        pending.extend(self.unread.drain(..).rev());
        let known = self.domains.entries().len();
        while let Some(formula) = pending.pop() {
            match cx.get(formula) {
                Expr::Pattern(_) if self.aliases.contains_key(&formula) => {}
                Expr::Pattern(_) => self.learn_from_atom(cx, formula, known),
                Expr::Comparison(left, &[(Relation::Equal, right)]) => {
                    equations.extend([(left, right), (right, left)])
                }
                Expr::Not(operand) if cx.is_literal(operand) => {}
                view => pending.extend(view.operands().rev()),
            }
        }
        for &(target, source) in equations.iter().rev().chain(&equations) {
            if cx.get(target).as_variable().is_some()
                && cx.variables_in([source]).all(|it| self.domains.contains(it))
            {
                let column = self.column(cx, source);
                self.domains.get_or_insert_with(target, || Domain { column, second_skew: 1.0 });
            }
        }
    }

    /// A unary predicate without a table is a setting if it occurs once and no other atom has its variable, which is then only a bound.
    fn find_settings(&mut self, cx: &Context) {
        let (mut pending, mut atoms) = (Items::from_slice(&self.unread), Items::new());
        while let Some(formula) = pending.pop() {
            match cx.get(formula) {
                Expr::Pattern(_) | Expr::Directive(..) => atoms.push(formula),
                view => pending.extend(view.operands()),
            }
        }
        for atom in atoms.iter().flat_map(|&it| cx.atoms_of(it)) {
            let &[variable] = atom.arguments else { continue };
            let has_it =
                |&&other: &&ExprId| cx.variables_in(cx.get(other).terms()).any(|it| it == variable);
            if cx.get(variable).as_variable().is_some()
                && !self.sizes.tables.contains_key(&atom.predicate)
                && atoms.iter().filter(has_it).nth(1).is_none()
                && atoms
                    .iter()
                    .filter(|&&it| cx.atoms_of(it).any(|it| it.predicate == atom.predicate))
                    .nth(1)
                    .is_none()
            {
                self.settings.insert(atom.predicate);
                let column = Column { distinct: Figure::ONE, ..Column::UNKNOWN };
                self.domains.get_or_insert_with(variable, || Domain { column, second_skew: 1.0 });
            }
        }
    }

    fn learn_from_atom(&mut self, cx: &Context, leaf: ExprId, known: usize) {
        for atom in cx.atoms_of(leaf) {
            let Some(table) = self.sizes.tables.get(&atom.predicate) else {
                if self.unknown.insert(atom.predicate) {
                    self.input = self.input
                        + default_rows(
                            open_arguments(cx, atom.arguments),
                            self.unknown.entries().len() - 1,
                            false,
                        )
                        .0;
                }
                for variable in
                    cx.variables_in(atom.arguments.iter().copied()).filter(|_| !self.sizes.is_whole)
                {
                    self.domains.get_or_insert_with(variable, || Domain {
                        column: Column::UNKNOWN,
                        second_skew: 1.0,
                    });
                }
                continue;
            };
            self.input = self.input.max(table.rows);
            for (&argument, &column) in atom.arguments.iter().zip(&table.columns) {
                let count = cx.variables_in([argument]).count();
                let column = match (count, cx.get(argument)) {
                    (_, Term::Variable(_))
                    | (1, Term::Operation(Operator::Add | Operator::Subtract, _)) => column,
                    (_, Term::Operation(..) | Term::Anonymous) => continue,
                    (1, _) => Column { range: None, ..column },
                    _ => Column { distinct: column.distinct.map(f32::sqrt), ..Column::ONE },
                };
                for variable in cx.variables_in([argument]) {
                    let position = self.domains.position(variable);
                    let domain = self
                        .domains
                        .get_or_insert_with(variable, || Domain { column, second_skew: 1.0 });
                    if position.is_some_and(|position| position >= known) {
                        let own = &mut domain.column;
                        domain.second_skew = domain.second_skew.max(own.skew.min(column.skew));
                        (own.distinct, own.skew) =
                            (own.distinct.max(column.distinct), own.skew.max(column.skew));
                        own.range = own
                            .range
                            .zip(column.range)
                            .map(|(a, b)| (a.0.min(b.0), a.1.max(b.1)))
                            .or(own.range)
                            .or(column.range);
                    }
                }
            }
        }
    }

    /// Gives `variable` the values of `term` as its domain.
    pub(super) fn learn_like(&mut self, cx: &Context, variable: TermId, term: TermId) {
        self.learn(cx, []);
        if cx.variables_in([term]).all(|it| self.domains.contains(it)) {
            let computed = || Domain { column: self.column(cx, term), second_skew: 1.0 };
            let domain = self.domains.get(term).copied().unwrap_or_else(computed);
            self.domains.get_or_insert_with(variable, || domain);
        }
    }

    #[inline]
    pub(super) fn mask(&mut self, variables: impl IntoIterator<Item = TermId>) -> Mask {
        variables.into_iter().fold(0, |mask, variable| {
            let position = self.domains.position(variable).unwrap_or_else(|| {
                self.domains.get_or_insert_with(variable, || Domain {
                    column: Column::UNKNOWN,
                    second_skew: 1.0,
                });
                self.domains.entries().len() - 1
            });
            mask | 1 << (position % Mask::BITS as usize)
        })
    }

    /// The number of assignments to the variables of `mask`.
    #[inline]
    pub(super) fn assignments(&self, mut mask: Mask) -> Figure {
        let mut count = Figure::ONE;
        while mask != 0 {
            let domain = &self.domains.entries()[mask.trailing_zeros() as usize].1;
            count = count * domain.column.distinct;
            if domain.second_skew > 1.0 {
                count = count / domain.crowding();
            }
            mask &= mask - 1;
        }
        count
    }

    /// The values that an atom's `argument` is compared with, where its predicate has `column`.
    pub(super) fn spread(&self, cx: &Context, argument: TermId, column: &Column) -> Figure {
        let spread = self.column(cx, argument).distinct.max(column.distinct);
        match self.domains.get(argument) {
            Some(domain) if domain.second_skew > 1.0 => spread / domain.crowding(),
            _ => spread,
        }
    }

    /// The values of `term` over all assignments.
    pub(super) fn column(&self, cx: &Context, term: TermId) -> Column {
        self.column_within(cx, term, DEEPEST)
    }

    fn column_within(&self, cx: &Context, term: TermId, depth: usize) -> Column {
        let view = cx.get(self.sizes.constants.get(&term).copied().unwrap_or(term));
        let Some(depth) = depth.checked_sub(1) else { return Column::UNKNOWN };
        let operands =
            || view.arguments().iter().map(|&operand| self.column_within(cx, operand, depth));
        let product =
            || operands().fold(Figure::ONE, |all, it| (all * it.distinct).min(Figure::all(1e12)));
        match view {
            Term::Variable(_) => {
                self.domains.get(term).map_or(Column::UNKNOWN, |domain| domain.column)
            }
            Term::Number(number) => {
                Column { range: Some((number as f32, number as f32)), ..Column::ONE }
            }
            Term::Pool(_) => Column {
                distinct: operands().fold(Figure::ZERO, |all, it| all + it.distinct),
                ..Column::ONE
            },
            Term::Operation(operator, _) => {
                let (mut ranges, mut product) =
                    (operands().map(|it| it.range.unwrap_or((100.0, 100.0))), Figure::ONE);
                let first = ranges.next().unwrap_or_default();
                let range = match (operator, view.arguments()) {
                    (Operator::Multiply, [one, same]) if one == same => {
                        range_of(Operator::Power, first, (2.0, 2.0))
                    }
                    _ => range_of(operator, first, ranges.next().unwrap_or(first)),
                };
                let width = Figure::all((range.1 - range.0 + 1.0).clamp(1.0, 1e12));
                for variable in
                    cx.variables_in([term]).collect::<crate::small_map::SmallSet<_>>().iter()
                {
                    product = product * self.column_within(cx, variable, 1).distinct;
                }
                let has_several = cx.term_features(term).has_any(Features::SEVERAL_VALUES);
                let distinct = match (has_several, cx.variables_in([term]).count(), operator) {
                    (true, ..) => width,
                    // A shifted variable has as many values as before, in every world.
                    (_, 1, Operator::Add | Operator::Subtract | Operator::Minus) => product,
                    _ => width.min(product),
                };
                Column { distinct, range: Some(range), skew: 1.0 }
            }
            _ => Column { distinct: product(), ..Column::ONE },
        }
    }

    /// How many values `term` has for one assignment.
    pub(super) fn multiplicity(&self, cx: &Context, term: TermId) -> f32 {
        self.multiplicity_within(cx, term, DEEPEST)
    }

    fn multiplicity_within(&self, cx: &Context, term: TermId, depth: usize) -> f32 {
        let each = || {
            cx.get(term).arguments().iter().map(|&it| self.multiplicity_within(cx, it, depth - 1))
        };
        let middle =
            |end| self.column(cx, end).range.map_or(100.0, |(low, high)| (low + high) / 2.0);
        match cx.get(term) {
            _ if depth == 0 || !cx.term_features(term).has_any(Features::SEVERAL_VALUES) => 1.0,
            Term::Operation(Operator::Interval, &[low, high]) => {
                (middle(high) - middle(low) + 1.0).clamp(1.0, 1e9)
            }
            Term::Pool(_) => each().sum(),
            _ => each().product::<f32>().min(1e12),
        }
    }
}

fn range_of(operator: Operator, (a, b): Range, (c, d): Range) -> Range {
    let divisor = ((c + d) / 2.0).max(1.0);
    let (low, high) = match operator {
        Operator::Add => (a + c, b + d),
        Operator::Subtract => (a - d, b - c),
        Operator::Multiply => ((a * c).min(a * d), (b * d).max(a * c)),
        Operator::Divide => ((a / divisor).floor(), (b / divisor).floor()),
        Operator::Modulo => (0.0, d - 1.0),
        Operator::Minus | Operator::Complement => (-b, -a),
        Operator::Absolute => (0.0, b.max(-a)),
        Operator::Power if (c, d) == (2.0, 2.0) => (0.0, (a * a).max(b * b)),
        Operator::Interval => (a, d),
        _ => (a.min(c), b.max(d)),
    };
    (low.clamp(-2e9, 2e9), high.clamp(-2e9, 2e9))
}
