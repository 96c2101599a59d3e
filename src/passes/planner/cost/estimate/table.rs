//! The size of one predicate.

use smallvec::SmallVec;

use super::worlds::{FIRST_TINY, Figure, WORLDS};
use crate::{ArgumentCounts, Context, FactCounts, TermId};

/// The values of an argument that nothing is known of, and how many of them go with the other arguments.
pub(super) const VALUES: Figure = Figure::varying(100.0, 60.0, 1000.0);
const FAN_OUT: Figure = Figure::varying(20.0, 50.0, 3.0);
/// The share of the values that a predicate has, and of its usual rows where it is tiny.
const FILLED: f32 = 0.8;
const TINY: f32 = 0.03;
/// The chance that the atoms of such a predicate are left to the solver.
const GUESSED: Figure = Figure::all(0.75);

/// The least and the greatest of some integers.
pub(super) type Range = (f32, f32);

/// The values of an argument, or of a term.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Column {
    pub(super) distinct: Figure,
    /// It is there if they are integers.
    pub(super) range: Option<Range>,
    /// How many times more rows a join of the column with itself has than with evenly spread values.
    pub(super) skew: f32,
}

impl Column {
    pub(super) const UNKNOWN: Self =
        Self { distinct: VALUES, range: Some((1.0, 100.0)), skew: 1.0 };
    pub(super) const ONE: Self = Self { distinct: Figure::ONE, range: None, skew: 1.0 };

    /// An argument of `rows` facts, of which so many pairs have the same value there.
    pub(super) fn of_facts(
        rows: f32,
        values: usize,
        equal_pairs: u64,
        range: Option<Range>,
    ) -> Self {
        // Chance alone gives each value a few more rows or a few less, and that is no skew.
        let skew = (2.0 * equal_pairs as f32 / rows * values as f32 / rows).max(1.0);
        Self { distinct: Figure::all(values as f32), range, skew }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Table {
    pub(super) rows: Figure,
    pub(super) columns: SmallVec<[Column; 3]>,
    /// The chance that its atoms are no facts.
    pub(super) guessed: Figure,
}

impl Table {
    pub(super) fn of_counts(counts: &FactCounts) -> Self {
        let rows = counts.facts as f32;
        let column = |it: &ArgumentCounts| {
            let range = it.range.map(|(least, greatest)| (least as f32, greatest as f32));
            Column::of_facts(rows, it.values.clamp(1, counts.facts), it.equal_pairs, range)
        };
        let columns = counts.arguments.iter().map(column).collect();
        Self { rows: Figure::all(rows), columns, guessed: Figure::ZERO }
    }
}

/// People name the constants that matter, so `p(X,red)` is taken to be as large as `p(X)`.
pub(super) fn open_arguments(cx: &Context, arguments: &[TermId]) -> usize {
    arguments
        .iter()
        .filter(|&&it| !cx.is_value(it) && cx.variables_in([it]).next().is_some())
        .count()
}

/// The rows of the unknown predicate with this `number`, and the chance that they are no facts.
#[inline]
pub(super) fn default_rows(arity: usize, number: usize, is_input: bool) -> (Figure, Figure) {
    let mut rows = (1..arity.min(8)).fold(VALUES * FILLED, |rows, _| rows * FAN_OUT);
    rows.0[FIRST_TINY + number % (WORLDS - FIRST_TINY)] *= TINY;
    (if arity == 0 { Figure::all(FILLED) } else { rows }, default_guessed(is_input))
}

#[inline]
pub(super) fn default_guessed(is_input: bool) -> Figure {
    let mut guessed = if is_input { Figure::ZERO } else { GUESSED };
    guessed.0[FIRST_TINY - 1] = 0.0;
    guessed
}
