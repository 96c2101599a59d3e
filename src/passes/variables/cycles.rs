//! Whether a formula may depend on the head of its rule. Where it does not, only its truth counts.

use hashbrown::{HashMap, HashSet};
use indexmap::IndexSet;

use super::formulas::{derives_no_atom, is_external};
use crate::analysis::Dependencies;
use crate::{Context, Directive, Expr, ExprId, IrError, Memo, Predicate, Program, Recursion, Rule};

/// The cycles that the head of a rule may be on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Cycle {
    None,
    /// The head is an `#external`. Any atom may depend on it, but no cycle through it is positive.
    Negative,
    /// Other rules may be added, so any atom may be on one.
    Any,
    /// Those of the [`Heads`] with this number.
    Known(usize),
}

/// Where the predicates that a rule derives lie in the dependency graph. Both lists are sorted.
#[derive(PartialEq, Eq, Hash)]
struct Heads {
    positive_cycles: Vec<usize>,
    components: Vec<usize>,
}

/// The dependencies of a whole program.
struct Graph {
    dependencies: Dependencies,
    /// The number of the strongly connected component of each predicate that depends on itself.
    components: HashMap<Predicate, usize>,
    /// The predicates that the solver has a say in. The grounder decides all others.
    guessed: HashSet<Predicate>,
}

/// Which atoms a question is about.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Through {
    PositiveEdges,
    AllEdges,
    AllEdgesOrGuesses,
}

/// What is known of the recursion of a program.
#[derive(Default)]
pub(crate) struct Cycles {
    graph: Option<Graph>,
    heads: IndexSet<Heads>,
    answers: HashMap<(Cycle, Through), Memo<bool>>,
}

impl Graph {
    fn of(cx: &Context, program: &Program) -> Self {
        let (dependencies, mut components) = (Dependencies::of(cx, program), HashMap::new());
        let is_guess = |rule: &Rule<'_>| !matches!(*rule.head(), [atom] if cx.is_literal(atom));
        let guesses = program.iter().map(|rule| cx.get(rule)).filter(is_guess);
        let mut guessed: HashSet<_> =
            guesses.flat_map(|rule| Dependencies::derived_by(cx, rule)).collect();
        for (number, members) in dependencies.components().into_iter().enumerate() {
            if members.len() > 1 || dependencies.uses(members[0]).any(|used| used.0 == members[0]) {
                components.extend(members.iter().map(|&member| (member, number)));
            }
            let is_open = |(used, is_positive): (Predicate, bool)| {
                guessed.contains(&used) || (!is_positive && components.get(&used) == Some(&number))
            };
            if members.iter().any(|it| guessed.contains(it) || dependencies.uses(*it).any(is_open))
            {
                guessed.extend(members);
            }
        }
        Self { dependencies, components, guessed }
    }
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
        Self { graph: (!has_script).then(|| Graph::of(cx, program)), ..Self::default() }
    }

    pub(crate) fn of_rule(&mut self, cx: &Context, rule: Rule<'_>) -> Cycle {
        if derives_no_atom(cx, rule.head()) {
            return if is_external(cx, rule.head()) { Cycle::Negative } else { Cycle::None };
        }
        let Some(graph) = &self.graph else { return Cycle::Any };
        let derived = Dependencies::derived_by(cx, rule);
        let sorted = |number: &dyn Fn(Predicate) -> Option<usize>| {
            let mut numbers: Vec<_> = derived.iter().copied().filter_map(number).collect();
            numbers.sort_unstable();
            numbers
        };
        let heads = Heads {
            positive_cycles: sorted(&|predicate| graph.dependencies.cycle(predicate)),
            components: sorted(&|predicate| graph.components.get(&predicate).copied()),
        };
        match heads.components.is_empty() {
            true => Cycle::None,
            false => Cycle::Known(self.heads.insert_full(heads).0),
        }
    }

    /// Whether the head may depend positively on itself.
    pub(crate) fn may_be_positive(&self, cycle: Cycle) -> bool {
        match cycle {
            Cycle::None | Cycle::Negative => false,
            Cycle::Any => true,
            Cycle::Known(number) => !self.heads[number].positive_cycles.is_empty(),
        }
    }

    /// Whether an atom of `formula` that is outside `not` may be on a positive cycle with the head.
    pub(crate) fn run_through(
        &mut self,
        cx: &mut Context,
        cycle: Cycle,
        formula: ExprId,
    ) -> Result<bool, IrError> {
        Ok(self.may_be_positive(cycle) && self.ask(cx, cycle, Through::PositiveEdges, formula)?)
    }

    /// Whether any atom of `formula` may depend on the head in any way.
    ///
    /// A rewrite that moves an atom out from under `not` must ask this. Rewrites of other rules may turn the other
    /// edges of the cycle positive too.
    pub(crate) fn may_depend_on_head(
        &mut self,
        cx: &mut Context,
        cycle: Cycle,
        formula: ExprId,
    ) -> Result<bool, IrError> {
        Ok(cycle != Cycle::None && self.ask(cx, cycle, Through::AllEdges, formula)?)
    }

    /// Whether the grounder has decided every atom of `formula` before it turns to the head.
    pub(crate) fn is_decided(
        &mut self,
        cx: &mut Context,
        cycle: Cycle,
        formula: ExprId,
    ) -> Result<bool, IrError> {
        Ok(!self.ask(cx, cycle, Through::AllEdgesOrGuesses, formula)?)
    }

    /// Whether the solver may have a say in an atom of `formula`.
    pub(crate) fn is_guessed(&self, cx: &Context, formula: ExprId) -> bool {
        let leaves = cx.subexpressions([formula]);
        let mut atoms = leaves.into_iter().flat_map(|it| cx.atoms_of(it));
        atoms
            .any(|it| self.graph.as_ref().is_none_or(|graph| graph.guessed.contains(&it.predicate)))
    }

    fn ask(
        &mut self,
        cx: &mut Context,
        cycle: Cycle,
        through: Through,
        formula: ExprId,
    ) -> Result<bool, IrError> {
        let known = match cycle {
            Cycle::Known(number) => self.graph.as_ref().map(|graph| (graph, &self.heads[number])),
            _ => None,
        };
        let answers = self.answers.entry((cycle, through)).or_default();
        answers.evaluate(cx, formula, &mut OnCycle { known, through })
    }
}

struct OnCycle<'a> {
    known: Option<(&'a Graph, &'a Heads)>,
    through: Through,
}

impl OnCycle<'_> {
    fn has(&self, predicate: Predicate) -> bool {
        let Some((graph, heads)) = self.known else { return true };
        let (own, all) = match self.through {
            Through::PositiveEdges => (graph.dependencies.cycle(predicate), &heads.positive_cycles),
            Through::AllEdgesOrGuesses if graph.guessed.contains(&predicate) => return true,
            _ => (graph.components.get(&predicate).copied(), &heads.components),
        };
        own.is_some_and(|own| all.binary_search(&own).is_ok())
    }
}

impl Recursion for OnCycle<'_> {
    type Value = bool;

    fn base_case(&mut self, cx: &Context, expr: ExprId) -> Option<bool> {
        if self.through == Through::PositiveEdges && cx.peel(expr).0 > 0 {
            return Some(false);
        }
        cx.is_literal(expr).then(|| cx.atoms_of(expr).any(|atom| self.has(atom.predicate)))
    }

    fn combine(&mut self, _: &mut Context, _: ExprId, operands: &[bool]) -> Result<bool, IrError> {
        Ok(operands.contains(&true))
    }
}
