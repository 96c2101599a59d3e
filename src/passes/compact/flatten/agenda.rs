//! The rules about formulas that are still to be written.

use crate::{ExprId, IdMap};

/// A rule about a formula φ that is written once, however often it is asked for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Task {
    /// `L_φ ← φ`.
    LabelIfFormula,
    /// `φ ← L_φ`, for a conjunction or disjunction φ.
    FormulaIfLabel,
    /// `φ ←`, for a conjunction φ.
    Fact,
}

#[derive(Default)]
pub(super) struct Agenda {
    pending: Vec<(Task, ExprId)>,
    was_requested: IdMap<ExprId, [bool; 3]>,
}

impl Agenda {
    pub(super) fn request(&mut self, task: Task, formula: ExprId) {
        let was_requested =
            &mut self.was_requested.get_or_insert_with(formula, Default::default)[task as usize];
        if !std::mem::replace(was_requested, true) {
            self.pending.push((task, formula));
        }
    }

    pub(super) fn next(&mut self) -> Option<(Task, ExprId)> {
        self.pending.pop()
    }
}

/// Values that are lent out and given back, only so that their memory is used again.
#[derive(Default)]
pub(super) struct Spares<T>(Vec<T>);

impl<T: Default> Spares<T> {
    pub(super) fn take(&mut self) -> T {
        self.0.pop().unwrap_or_default()
    }

    pub(super) fn give_back(&mut self, value: T) {
        self.0.push(value);
    }
}
