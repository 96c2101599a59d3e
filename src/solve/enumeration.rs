//! Going through all answer sets at a steady cost for each.
//!
//! A clause for every answer set found would slow every later search. So the search space is split into
//! cubes, and only the answer sets of the current cube are blocked.

use super::SolveError;
use super::sat::Lit;
use super::search::Search;
use crate::ir::{AtomId, AtomSet, Context, IdMap};

const MOST_BLOCKED: usize = 128;

#[derive(Default)]
struct Cube {
    assumptions: Vec<Lit>,
    found: Vec<AtomSet>,
}

pub(super) struct Enumeration {
    search: Search,
    /// The last is the current one.
    cubes: Vec<Cube>,
    /// The literal that switches on the blocking clauses of the current cube.
    switch: Option<Lit>,
}

impl Enumeration {
    pub(super) fn new(search: Search) -> Self {
        Self { search, cubes: vec![Cube::default()], switch: None }
    }

    pub(super) fn next(&mut self, cx: &Context) -> Result<Option<AtomSet>, SolveError> {
        while let Some(mut cube) = self.cubes.pop() {
            if cube.found.len() < MOST_BLOCKED {
                if let Some(atoms) = self.next_in(cx, &cube)? {
                    cube.found.push(atoms.clone());
                    self.cubes.push(cube);
                    return Ok(Some(atoms));
                }
            } else {
                self.split(cube);
            }
            self.switch.take().into_iter().for_each(|switch| self.search.retire(switch));
        }
        Ok(None)
    }

    fn next_in(&mut self, cx: &Context, cube: &Cube) -> Result<Option<AtomSet>, SolveError> {
        let blocked = if self.switch.is_some() { cube.found.len() - 1 } else { 0 };
        if self.switch.is_none() && !cube.found.is_empty() {
            self.switch = Some(self.search.switch());
        }
        cube.found[blocked..].iter().for_each(|atoms| self.search.block(atoms, self.switch));
        let assumptions: Vec<_> =
            self.switch.into_iter().chain(cube.assumptions.iter().copied()).collect();
        self.search.find(cx, &assumptions)
    }

    /// Splits on the atom that divides the answer sets most evenly.
    fn split(&mut self, Cube { assumptions, found }: Cube) {
        let mut counts = IdMap::<AtomId, usize>::new();
        found.iter().flatten().for_each(|&atom| *counts.get_or_insert_with(atom, || 0) += 1);
        let imbalance = |atom: &&AtomId| (2 * counts[**atom]).abs_diff(found.len());
        let Some(&atom) = found.iter().flatten().min_by_key(imbalance) else { return };
        let (with, without) = found.into_iter().partition(|atoms| atoms.contains(&atom));
        for (found, value) in [(with, true), (without, false)] {
            let assumptions = [&assumptions[..], &[self.search.literal(atom, value)]].concat();
            self.cubes.push(Cube { assumptions, found });
        }
    }
}
