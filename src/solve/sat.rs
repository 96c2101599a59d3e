//! Gates and clauses over batsat.

use std::cell::Cell;

pub(super) use batsat::Lit;
use batsat::{Callbacks, SolverInterface, SolverOpts, lbool};
use smallvec::SmallVec;

use super::{Budget, SolveError};

pub(super) type Lits = SmallVec<[Lit; 8]>;

/// batsat asks at every decision, and the clock is slower than that.
const POLL_EVERY: u32 = 256;

/// batsat scans a clause from its start for a new watch, which is quadratic in a long one.
const LONGEST_CLAUSE: usize = 64;

struct Watchdog {
    budget: Budget,
    calls: Cell<u32>,
}

impl Callbacks for Watchdog {
    fn stop(&self) -> bool {
        // The count stays put once the budget is spent, so that every later call stops too.
        let must_stop = self.calls.get().is_multiple_of(POLL_EVERY) && self.budget.check().is_err();
        self.calls.set(self.calls.get().wrapping_add(u32::from(!must_stop)));
        must_stop
    }
}

pub(super) struct Sat {
    solver: batsat::Solver<Watchdog>,
    clause: Vec<Lit>,
    /// A literal that is always true.
    pub(super) top: Lit,
}

impl Sat {
    pub(super) fn new(budget: &Budget) -> Self {
        let watchdog = Watchdog { budget: budget.clone(), calls: Cell::new(0) };
        let mut solver = batsat::Solver::new(SolverOpts::default(), watchdog);
        let top = Lit::new(solver.new_var_default(), true);
        let mut sat = Self { solver, clause: Vec::new(), top };
        sat.add([top]);
        sat
    }

    pub(super) fn variable(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    pub(super) fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.clause.clear();
        self.clause.extend(clause);
        while self.clause.len() > LONGEST_CLAUSE {
            let long = std::mem::take(&mut self.clause);
            self.clause =
                long.chunks(LONGEST_CLAUSE - 1).map(|part| self.standing_for(part)).collect();
        }
        // A conflict is remembered, and makes every later search fail.
        self.solver.add_clause_reuse(&mut self.clause);
    }

    /// A new literal that implies the clause `part`.
    fn standing_for(&mut self, part: &[Lit]) -> Lit {
        let literal = self.variable();
        self.solver.add_clause_reuse(&mut [part, &[!literal]].concat());
        literal
    }

    /// A literal that is equivalent to the conjunction of `inputs`.
    pub(super) fn and(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        let inputs: Lits = inputs.into_iter().filter(|&input| input != self.top).collect();
        match inputs[..] {
            [] => self.top,
            [only] => only,
            _ if inputs.contains(&!self.top) => !self.top,
            _ => {
                let gate = self.variable();
                inputs.iter().for_each(|&input| self.add([!gate, input]));
                self.add(inputs.iter().map(|&input| !input).chain([gate]));
                gate
            }
        }
    }

    pub(super) fn or(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        !self.and(inputs.into_iter().map(|input| !input))
    }

    /// Assumptions that make one of `conjunctions` true. What they all share is assumed outright.
    pub(super) fn one_of(&mut self, mut conjunctions: Vec<Lits>) -> Lits {
        let Some(mut shared) = conjunctions.first().cloned() else { return [!self.top][..].into() };
        if conjunctions.len() > 1 {
            for conjunction in &mut conjunctions {
                conjunction.sort_unstable();
                shared.retain(|literal| conjunction.binary_search(literal).is_ok());
            }
            shared.sort_unstable();
            let is_own = |literal: &Lit| shared.binary_search(literal).is_err();
            let rests: Lits = (conjunctions.into_iter())
                .map(|conjunction| self.and(conjunction.into_iter().filter(is_own)))
                .collect();
            shared.push(self.or(rests));
        }
        shared
    }

    pub(super) fn iff(&mut self, left: Lit, right: Lit) -> Lit {
        let both = [self.or([!left, right]), self.or([left, !right])];
        self.and(both)
    }

    /// Whether the clauses have a model in which `assumptions` hold.
    pub(super) fn solve(&mut self, assumptions: &[Lit]) -> Result<bool, SolveError> {
        loop {
            self.solver.cb().budget.check()?;
            let result = self.solver.solve_limited(assumptions);
            if result != lbool::UNDEF {
                return Ok(result == lbool::TRUE);
            }
        }
    }

    /// The value of `literal` in the last model.
    pub(super) fn value(&self, literal: Lit) -> bool {
        self.solver.value_lit(literal) == lbool::TRUE
    }
}
