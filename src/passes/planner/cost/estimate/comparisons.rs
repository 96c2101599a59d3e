//! The share of the assignments that pass some comparisons.

use smallvec::SmallVec;

use super::density::{EVEN, Factor, is_matched};
use super::worlds::Figure;
use super::{Estimate, Mask};
use crate::{Context, Expr, ExprId, Operator, Relation, Term, TermId};

impl Estimate {
    /// Comparisons that all have the same `variables`, and so are not independent.
    ///
    /// Of the equations only the first narrows, since the others mostly restate it. Two bounds may make a window.
    pub(super) fn comparisons(&mut self, cx: &Context, all: &[ExprId], variables: Mask) -> Factor {
        let mut factor = Factor::test(variables, Figure::ONE, Figure::ZERO);
        let (mut equation, mut orders) = (None, SmallVec::<[[TermId; 2]; 2]>::new());
        for &literal in all {
            let (negations, core) = cx.peel(literal);
            let Expr::Comparison(mut left, links) = cx.get(core) else { continue };
            for &(relation, right) in links {
                let sides = [std::mem::replace(&mut left, right), right];
                match if negations == 1 { relation.negated() } else { relation } {
                    Relation::Equal => {
                        let first = *equation.get_or_insert(sides);
                        self.add_equation(cx, &mut factor, sides, first);
                    }
                    Relation::NotEqual => {
                        let differ = Figure::ONE - self.agreement(cx, sides);
                        factor.density = factor.density * differ.max(Figure::all(EVEN));
                    }
                    Relation::Less | Relation::LessEqual => orders.push(sides),
                    Relation::Greater | Relation::GreaterEqual => orders.push([sides[1], sides[0]]),
                }
            }
        }
        let share = match orders[..] {
            [one, other] => self.window(cx, [one, other]),
            _ => orders.iter().map(|&sides| self.order(cx, sides)).product(),
        };
        Factor { density: factor.density * share, ..factor }
    }

    /// Adds the equation of `sides` to `factor`, whose `first` equation it may be.
    fn add_equation(
        &mut self,
        cx: &Context,
        factor: &mut Factor,
        sides: [TermId; 2],
        first: [TermId; 2],
    ) {
        let needs = [sides, [sides[1], sides[0]]].map(|[target, source]| {
            if is_matched(cx, target) { self.named(cx, source) } else { factor.variables }
        });
        if sides == first {
            (factor.density, factor.needs) = (factor.density * self.agreement(cx, sides), needs);
        } else if cx.is_value(sides[1]) && cx.is_value(first[1]) && sides[0] == first[0] {
            factor.density = Figure::ZERO;
        }
        let given = needs.map(|needs| factor.variables & !needs);
        factor.solves |= given.into_iter().filter(|it| it.is_power_of_two()).sum::<Mask>();
    }

    /// The chance that two terms are equal.
    fn agreement(&self, cx: &Context, [left, right]: [TermId; 2]) -> Figure {
        // The values of `X-U` that people ask for are the common ones, which are as likely as one value of X.
        let values = |term| match cx.get(term) {
            Term::Operation(Operator::Add | Operator::Subtract, &[one, other]) => {
                self.column(cx, one).distinct.max(self.column(cx, other).distinct)
            }
            _ => self.column(cx, term).distinct,
        };
        let values = values(left).max(values(right));
        let tries = self.multiplicity(cx, left) * self.multiplicity(cx, right);
        (Figure::all(tries) / values).min(Figure::ONE)
    }

    /// The chance that `lesser` is below `greater`. Ranges tell it only of a distance, which people compare with a
    /// bound that is small beside it.
    fn order(&self, cx: &Context, [lesser, greater]: [TermId; 2]) -> f32 {
        let is_distance = cx.variables_in([lesser]).nth(1).is_some();
        match (self.column(cx, lesser).range, self.column(cx, greater).range) {
            _ if cx.get(lesser).as_number() == Some(i32::MAX) => 0.0,
            (Some((low, high)), Some((least, most))) if is_distance && low == 0.0 => {
                ((least + most + 1.0) / (high + 1.0)).clamp(0.0, EVEN)
            }
            _ => EVEN,
        }
    }

    /// The chance that two orders hold. If some variables change sides between them, they leave those a window.
    fn window(&self, cx: &Context, [one, other]: [[TermId; 2]; 2]) -> f32 {
        let has = |term, variable| cx.variables_in([term]).any(|it| it == variable);
        let moving =
            |side: usize| cx.variables_in([one[side]]).find(|&it| has(other[1 - side], it));
        // Twice the middle of its range.
        let middle = |term| self.column(cx, term).range.map(|(low, high)| low + high);
        let slack =
            |[lesser, greater]: [TermId; 2]| Some((middle(greater)? - middle(lesser)?) / 2.0);
        let share = || {
            let (low, high) = self.column(cx, moving(0).or(moving(1))?).range?;
            let width = slack(one)? + slack(other)?;
            (width > 0.0).then(|| ((width + 1.0) / (high - low + 1.0)).min(EVEN))
        };
        share().unwrap_or(EVEN * EVEN)
    }
}
