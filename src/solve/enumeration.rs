//! Going through all answer sets at a steady cost for each.
//!
//! A clause for every answer set found would slow every later search. So the search space is split into
//! cubes, each with a search of its own that blocks only the answer sets within it.

use super::search::Search;
use super::{Budget, SolveError};
use crate::ir::{AtomId, AtomSet, Context, IdMap, Program};

const MOST_BLOCKED: usize = 512;

#[derive(Default)]
struct Cube {
    values: Vec<(AtomId, bool)>,
    found: Vec<AtomSet>,
}

pub(super) struct Enumeration<'a> {
    cx: &'a Context,
    program: &'a Program,
    budget: Budget,
    /// The last is the current one.
    cubes: Vec<Cube>,
    search: Option<Search>,
}

impl<'a> Enumeration<'a> {
    pub(super) fn new(cx: &'a Context, program: &'a Program, budget: &Budget) -> Self {
        Self { cx, program, budget: budget.clone(), cubes: vec![Cube::default()], search: None }
    }

    pub(super) fn next(&mut self) -> Result<Option<AtomSet>, SolveError> {
        while let Some(mut cube) = self.cubes.pop() {
            let search = self.search.take();
            if cube.found.len() >= MOST_BLOCKED {
                self.cubes.extend(cube.halves());
                continue;
            }
            let mut search = search.unwrap_or_else(|| self.search_in(&cube));
            if let Some(atoms) = search.next(self.cx)? {
                cube.found.push(atoms.clone());
                self.cubes.push(cube);
                self.search = Some(search);
                return Ok(Some(atoms));
            }
        }
        Ok(None)
    }

    fn search_in(&self, cube: &Cube) -> Search {
        let mut search = Search::new(self.cx, self.program, &self.budget);
        cube.values.iter().for_each(|&(atom, value)| search.fix(atom, value));
        cube.found.iter().for_each(|atoms| search.block(atoms));
        search
    }
}

impl Cube {
    /// Splits on the atom that divides the answer sets most evenly.
    fn halves(self) -> Vec<Self> {
        let mut counts = IdMap::<AtomId, usize>::new();
        self.found.iter().flatten().for_each(|&atom| *counts.get_or_insert_with(atom, || 0) += 1);
        let imbalance = |atom: &&AtomId| (2 * counts[**atom]).abs_diff(self.found.len());
        let Some(&atom) = self.found.iter().flatten().min_by_key(imbalance) else {
            return Vec::new();
        };
        let (with, without) = self.found.into_iter().partition(|atoms| atoms.contains(&atom));
        let half =
            |(found, value)| Self { values: [&self.values[..], &[(atom, value)]].concat(), found };
        [(with, true), (without, false)].map(half).into()
    }
}
