//! Whether a formula may depend positively on the head of its rule. Where it does not, only its truth counts.

use hashbrown::HashMap;
use indexmap::IndexSet;

use super::formulas::derives_no_atom;
use crate::analysis::Dependencies;
use crate::{Context, Directive, Expr, ExprId, IrError, Memo, Program, Recursion, Rule};

/// The positive cycles that the head of a rule may be on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Cycle {
    None,
    /// Other rules may be added, so any atom may be on one.
    Any,
    /// The set of components with this number.
    Known(usize),
}

/// What is known of the recursion of a program.
#[derive(Default)]
pub(crate) struct Cycles {
    graph: Option<Dependencies>,
    sets: IndexSet<Vec<usize>>,
    answers: HashMap<Cycle, Memo<bool>>,
}

impl Cycles {
    /// For a program to which only facts may be added. A script may add rules, so then nothing is known.
    pub(crate) fn of_whole(cx: &Context, program: &Program) -> Self {
        let mut heads = program
            .iter()
            .map(|rule| cx.get(rule))
            .filter(|rule| !rule.is_ground())
            .flat_map(Rule::head);
        let has_script =
            heads.any(|&head| matches!(cx.get(head), Expr::Directive(Directive::Script, _)));
        Self { graph: (!has_script).then(|| Dependencies::of(cx, program)), ..Self::default() }
    }

    pub(crate) fn of_rule(&mut self, cx: &Context, rule: Rule<'_>) -> Cycle {
        if derives_no_atom(cx, rule.head()) {
            return Cycle::None;
        }
        let Some(graph) = &self.graph else { return Cycle::Any };
        let derived = Dependencies::derived_by(cx, rule);
        let mut set: Vec<_> =
            derived.into_iter().filter_map(|predicate| graph.cycle(predicate)).collect();
        set.sort_unstable();
        if set.is_empty() { Cycle::None } else { Cycle::Known(self.sets.insert_full(set).0) }
    }

    /// Whether an atom of `formula` that is outside `not` may be on `cycle`.
    pub(crate) fn run_through(
        &mut self,
        cx: &mut Context,
        cycle: Cycle,
        formula: ExprId,
    ) -> Result<bool, IrError> {
        let known = match cycle {
            Cycle::None => return Ok(false),
            Cycle::Any => None,
            Cycle::Known(set) => self.graph.as_ref().map(|graph| (graph, &self.sets[set][..])),
        };
        self.answers.entry(cycle).or_default().evaluate(cx, formula, &mut OnCycle(known))
    }
}

struct OnCycle<'a>(Option<(&'a Dependencies, &'a [usize])>);

impl Recursion for OnCycle<'_> {
    type Value = bool;

    fn base_case(&mut self, cx: &Context, expr: ExprId) -> Option<bool> {
        let is_on = |predicate| {
            self.0.is_none_or(|(graph, set)| {
                graph.cycle(predicate).is_some_and(|it| set.binary_search(&it).is_ok())
            })
        };
        match cx.peel(expr).0 {
            0 => cx.is_literal(expr).then(|| cx.atoms_of(expr).any(|atom| is_on(atom.predicate))),
            _ => Some(false),
        }
    }

    fn combine(&mut self, _: &mut Context, _: ExprId, operands: &[bool]) -> Result<bool, IrError> {
        Ok(operands.contains(&true))
    }
}
