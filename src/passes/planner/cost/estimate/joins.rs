//! The work and the output of gringo's joins.

use std::ops::Add;

use super::density::Factors;
use super::worlds::Figure;
use super::{Estimate, Mask};
use crate::passes::planner::cost::{Purpose, Query};
use crate::passes::variables::formulas::assignment;
use crate::{AggregateFunction, Context, ExprId, IrError};

// In microseconds, as measured on gringo 5.8.
const PROBE: f32 = 0.1;
const INSTANCE: f32 = 0.5;
const NEW_ATOM: f32 = 0.5;
const ELEMENT: f32 = 1.0;
const INPUT: f32 = 1.5;
const STATEMENT: f32 = 10.0;
/// For each ground rule and each of its literals: writing it, and what the solver then does with it.
const OUTPUT: f32 = 1.2;
/// For each atom of a label that is no fact, and so is one more variable to propagate and to branch on.
const SOLVER_ATOM: f32 = 3.0;
/// The share of a rule's expected cost that counts in every world.
const UNNOTICED: f32 = 0.2;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cost {
    pub(crate) total: Figure,
    /// The rules and literals that reach the solver, in world 0.
    pub(crate) size: f32,
}

impl Cost {
    fn new(work: Figure, size: Figure) -> Self {
        Self { total: work + size * OUTPUT, size: size.expected() }
    }

    /// What one of `users` pays.
    pub(super) fn shared_by(self, users: f32) -> Self {
        Self { total: self.total / users, size: self.size / users }
    }
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { total: self.total + other.total, size: self.size + other.size }
    }
}

struct Join {
    probes: Figure,
    instances: Figure,
    /// The literals that are left in an instance.
    width: Figure,
}

impl Estimate {
    /// For each of `costs`, how many times the best one's it is, in the mean over the worlds.
    ///
    /// So a plan that is very bad in one world loses to one that is a little worse in all. A loss does not show if it
    /// is small beside making the atoms that the rule reads, or beside what the rule is expected to cost.
    pub(super) fn regrets(
        &self,
        costs: impl Iterator<Item = Figure> + Clone,
    ) -> impl Iterator<Item = f32> {
        let costs = costs.map(|cost| cost.min(Figure::all(1e30)));
        let best = costs.clone().fold(Figure::all(f32::MAX), Figure::min);
        let floor = self.floor() + best.expected() * UNNOTICED;
        costs.map(move |cost| ((cost + floor) / (best + floor)).mean())
    }

    /// What it costs to make the atoms that the rule reads.
    pub(super) fn floor(&self) -> Figure {
        self.input * INPUT + 1.0
    }

    pub(super) fn cost_of(&mut self, cx: &mut Context, query: Query<'_>) -> Result<Cost, IrError> {
        let Query { purpose, items, used_outside: kept, outer, guarded } = query;
        self.learn(cx, []);
        let (mut kept, mut bound, mut rows) = (self.mask(kept.iter().copied()), 0, Figure::ONE);
        if let Purpose::Premise(conclusion) = purpose {
            kept |= self.mask(cx.free_variables(conclusion)?.iter().copied());
        }
        let aggregate = if let Purpose::Element(aggregate) = purpose { aggregate } else { None };
        let assigned = aggregate.and_then(|it| assignment(cx, it));
        // gringo grounds a condition once for each value of the global variables in it, and in the bounds.
        if assigned.is_none() {
            kept |=
                self.mask(cx.variables_in(aggregate.into_iter().flat_map(|it| cx.get(it).terms())));
        }
        if !outer.is_empty() {
            let own = items.iter().try_fold(kept, |all, &it| {
                Ok::<_, IrError>(all | self.mask(cx.free_variables(it)?.iter().copied()))
            })?;
            let around = self.factors(cx, outer, own)?;
            bound = around.iter().fold(0, |all, &it| all | self.pool[it].variables) & own;
            rows = self.assignments(bound) * self.projection(&around, bound);
        }
        let factors = self.factors(cx, items, kept | bound)?;
        let Join { probes, instances, width } =
            self.join(factors.clone(), bound, rows, kept | bound);
        // A test over facts is left to the solver if its guard is guessed.
        let undecided = |items: &[ExprId]| {
            let labels = items.iter().filter(|&&it| !cx.is_literal(it) && !guarded.is_empty());
            labels.fold(Figure::ZERO, |all, &it| all + self.reads(cx, it).0)
        };
        let width = width + (undecided(guarded) - undecided(items)).max(Figure::ZERO);
        let (work, is_guessed) = (probes * PROBE + STATEMENT, width.min(Figure::ONE));
        // A condition of several literals gets an atom and a rule of its own.
        let clause = is_guessed * 3.0 + (width - 1.0).max(Figure::ZERO) * 3.0;
        Ok(match purpose {
            Purpose::Rule { disjuncts, is_choice } => {
                let written = if is_choice { Figure::ONE } else { is_guessed };
                Cost::new(
                    work + instances * INSTANCE,
                    instances * (written * (1 + disjuncts) as f32 + width),
                )
            }
            Purpose::Definition => {
                let atoms =
                    (self.assignments(kept) * self.projection(&factors, kept)).min(instances);
                Cost::new(
                    work + instances * INSTANCE + atoms * (is_guessed * SOLVER_ATOM + NEW_ATOM),
                    instances * (is_guessed * 2.0 + width),
                )
            }
            Purpose::Premise(conclusion) => {
                let all = self.mask(cx.free_variables(conclusion)?.iter().copied());
                let conclusion = self.factor(cx, conclusion, all)?;
                let (fails, guessed) = (
                    Figure::ONE - self.pool[conclusion].density.min(Figure::ONE),
                    self.pool[conclusion].guessed,
                );
                let each = guessed * (is_guessed * 6.0 + clause + 1.0) + fails * clause;
                let whole = is_guessed.max(guessed) * rows.min(instances) * 3.0;
                Cost::new(work + (instances + rows) * ELEMENT, instances * each + whole)
            }
            Purpose::Element(_) => {
                let tuples = (self.assignments(kept | bound)
                    * self.projection(&factors, kept | bound))
                .min(instances);
                let repeats =
                    ((instances / (tuples + 1e-9) - 1.0) * 2.0).min(Figure::ONE).max(Figure::ZERO);
                let own_rule =
                    repeats.max((width - 1.0).min(Figure::ONE)) * (is_guessed * 2.0 + width);
                // Each value that the solver may give to an aggregate has rules of its own.
                let each = (tuples / (rows + 1e-9)).max(Figure::ONE);
                let values = match assigned {
                    None => Figure::ONE,
                    Some((_, AggregateFunction::Min | AggregateFunction::Max, _)) => each,
                    Some(_) => each * 2.0,
                };
                let size =
                    is_guessed * values * (tuples + rows.min(tuples) * 4.0) + instances * own_rule;
                Cost::new(work + (instances + rows) * ELEMENT, size)
            }
        })
    }

    /// Follows gringo's greedy order: tests and equations as soon as they can be placed, and else what has the fewest matches.
    fn join(&self, mut factors: Factors, mut bound: Mask, start: Figure, mut needed: Mask) -> Join {
        let (mut steps, mut width) =
            (smallvec::SmallVec::<[(Mask, Mask, Figure); 8]>::new(), Figure::ZERO);
        let (mut has_started, mut rounds) = (false, 0_u16);
        // Where gringo cannot match a new atom, it scans the values of what the atom computes from.
        let recursive = factors
            .iter()
            .map(|&it| &self.pool[it])
            .filter(|it| it.is_recursive && it.needs[0] != 0);
        let rescans = recursive.fold(Figure::ZERO, |all, it| {
            all + self.assignments(it.variables)
                * it.density
                * self.assignments(it.needs[0]).map(f32::sqrt)
        });
        while !factors.is_empty() {
            let rank = |&factor: &usize| {
                let factor = &self.pool[factor];
                let new = factor.variables & !bound;
                let is_solved = new.is_power_of_two() && new & factor.solves != 0;
                match is_solved || factor.needs.iter().any(|needs| needs & !bound == 0) {
                    _ if new == 0 => -1.0,
                    // In a recursion, gringo starts with the atoms that are new.
                    true if factor.is_recursive && factor.is_atom && !has_started => -0.25,
                    false => f32::MAX,
                    true if !factor.is_atom => -0.5,
                    true => {
                        let matches = self.expected_assignments(new) * factor.density.expected();
                        if factor.is_atom && bound != 0 && new == factor.variables {
                            matches * 1e7
                        } else {
                            matches
                        }
                    }
                }
            };
            let ranked = factors.iter().map(rank).enumerate();
            let next =
                ranked.min_by(|one, other| one.1.total_cmp(&other.1)).map_or(0, |best| best.0);
            let factor = &self.pool[factors.remove(next)];
            let new = factor.variables & !bound;
            steps.push((new, factor.variables, self.assignments(new) * factor.density));
            (bound, width) = (bound | new, width + factor.guessed);
            (has_started, rounds) =
                (has_started || factor.is_atom, rounds + u16::from(factor.is_recursive));
            if factor.guessed.expected() > 0.0 || factor.is_recursive {
                needed |= factor.variables;
            }
        }
        // gringo jumps back over facts that bind nothing of use, so they give one match at most.
        let mut is_live = smallvec::SmallVec::<[bool; 8]>::new();
        for &(new, variables, _) in steps.iter().rev() {
            is_live.push(new & needed != 0);
            needed |= if new & needed != 0 { variables } else { 0 };
        }
        let (mut rows, mut spare, mut probes) = (start, Figure::ONE, Figure::ZERO);
        for (&(_, variables, matches), is_live) in steps.iter().zip(is_live.into_iter().rev()) {
            if is_live || variables & !needed == 0 {
                probes = probes + rows * spare.min(Figure::ONE) * (matches + 1.0);
                rows = (rows * matches).min(Figure::all(1e24));
            } else {
                probes = probes + rows * spare.min(Figure::all(1e6)) * (matches + 1.0) * 0.5;
                spare = (spare * matches).min(Figure::all(1e24));
            }
        }
        // Each recursive atom comes first in a join of its own.
        let probes = probes * f32::from(rounds.max(1)) + rescans;
        Join { probes, instances: rows * spare.min(Figure::ONE), width }
    }

    #[inline]
    fn expected_assignments(&self, mut mask: Mask) -> f32 {
        let mut count = 1.0;
        while mask != 0 {
            count *=
                self.domains.entries()[mask.trailing_zeros() as usize].1.column.distinct.expected();
            mask &= mask - 1;
        }
        count
    }
}
