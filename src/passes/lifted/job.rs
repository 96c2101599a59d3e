//! The state of one rule's translation.

use std::collections::VecDeque;

use hashbrown::HashSet;
use smallvec::SmallVec;

use super::binder::Binders;
use super::bindings::Bindings;
use super::inward::Inward;
use super::scope::Names;
use super::terms::Variables;
use crate::{Context, ExprId, IdMap, IrError, Limit, Memo, Program, RuleId, TermId};

pub(in super::super) const NESTED_PREMISE: [&str; 2] = [
    "a `forall`, `->` or aggregate cannot stand in a premise or in this condition: under recursion it would lose answer sets",
    "write `not not` before it, which is the same unless it depends on the head",
];
pub(in super::super) const UNNAMED_WITNESS: [&str; 2] = [
    "`exists` cannot stand in a head: it does not say which values to try",
    "write a conditional literal, `p(X) : n(X)`, or a choice, `1 { p(X) : n(X) }`",
];

#[derive(Clone, Copy, PartialEq)]
pub(in super::super) enum Strategy {
    Label,
    Distribute,
}

/// Why a rule was given up.
pub(super) enum Stop {
    Ir(IrError),
    Unsafe(TermId),
    TooLarge,
    /// The cause and the help, and the formula at fault.
    Refused([&'static str; 2], ExprId),
}

impl From<IrError> for Stop {
    fn from(error: IrError) -> Self {
        Self::Ir(error)
    }
}

pub(super) type Outcome<T = ()> = Result<T, Stop>;

pub(super) type Items = SmallVec<[ExprId; 8]>;

/// A rule in normal form that is still to be written.
pub(super) struct Task {
    pub(super) head: SmallVec<[ExprId; 2]>,
    pub(super) body: Items,
    /// Whether only its classical truth counts, since nothing depends on the head but through `¬`.
    pub(super) is_classical: bool,
}

/// What is kept from rule to rule within one part of a program.
#[derive(Default)]
pub(super) struct Memory {
    pub(super) part: Option<TermId>,
    pub(super) inward: Inward,
    pub(super) binders: Binders,
    /// What each formula binds with no help.
    pub(super) gives: Memo<Variables>,
    /// The labels for which `L ← φ` has been asked for: for any use, and for a classical one.
    pub(super) defined: IdMap<ExprId, [bool; 2]>,
    /// The labels for which `φ ← L` has been asked for.
    pub(super) reversed: HashSet<ExprId>,
    pub(super) agenda: VecDeque<Task>,
    /// Spare bindings, kept for their memory.
    #[expect(clippy::vec_box, reason = "they are large, and moved often")]
    pub(super) spare: Vec<Box<Bindings>>,
}

/// How much has been copied where no label would do.
#[derive(Clone, Copy, Default)]
pub(super) struct Spent {
    pub(super) rules: usize,
    pub(super) literals: usize,
}

pub(super) struct Job<'a> {
    pub(super) cx: &'a mut Context,
    pub(super) output: &'a mut Program,
    pub(super) memory: &'a mut Memory,
    pub(super) spent: &'a mut Spent,
    pub(super) strategy: Strategy,
    pub(super) rule: RuleId,
    pub(super) names: Option<Names>,
    /// Whether `↔` has left one quantifier in two places, so that its variables are no longer apart.
    pub(super) has_copies: bool,
}

impl Job<'_> {
    pub(super) fn new_variable(
        cx: &mut Context,
        names: &mut Option<Names>,
        rule: RuleId,
    ) -> Result<TermId, IrError> {
        names.get_or_insert_with(|| Names::beside(cx, cx.get(rule).exprs())).new_variable(cx)
    }

    /// Counts `copies` of a rule with this many `literals`.
    pub(super) fn spend(&mut self, copies: usize, literals: usize) -> Outcome {
        self.spent.rules += copies;
        self.spent.literals = self.spent.literals.saturating_add(copies.saturating_mul(literals));
        if self.spent.literals > self.cx.limits().get(Limit::DistributedLiterals) {
            Err(Stop::TooLarge)
        } else {
            Ok(())
        }
    }

    /// Runs `work` with empty bindings.
    pub(super) fn with_bindings<T>(
        &mut self,
        work: impl FnOnce(&mut Self, &mut Bindings) -> T,
    ) -> T {
        let mut bindings = self.memory.spare.pop().unwrap_or_default();
        let result = work(self, &mut bindings);
        bindings.clear();
        self.memory.spare.push(bindings);
        result
    }
}
