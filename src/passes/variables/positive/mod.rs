//! `positive`: the form of a test over facts that gringo evaluates inside a recursion.

mod aggregates;

use hashbrown::HashMap;

use super::cycles::{Cycle, Cycles};
use super::formulas::{
    Denial, Names, distributed, free, free_in_all, has_effects, opened, outer_variables, size,
};
use super::inward::{Normaliser, junction};
use super::nested::{Draft, chain_pass, rewrite_nested};
use super::values::Values;
use super::{Items, Variables};
use crate::analysis::{Safety, Status, Surroundings, conjuncts, is_branching};
use crate::small_map::SmallSet;
use crate::{Context, Expr, ExprId, Features, Guarantees, IrError, PassError, Program, TermId};

/// A conjunction is distributed into about this many at most, which keeps the output linear.
const MOST_CONDITIONS: usize = 32;
/// What lies deeper in a rule, or comes after this many subformulas, stays as it is. That bounds the stack and the work.
const DEEPEST: usize = 40;
const MOST_FORMULAS: usize = 4096;

/// `positive`: in a recursive rule, writes each test over facts in a form that gringo evaluates.
///
/// There gringo evaluates no negated aggregate, and no label that stands under `not` or in a premise if a recursive atom
/// guards it. A stratified program would not ground to facts, and a recursion that only the test stops would never end.
///
/// | φ | becomes |
/// |---|---|
/// | ¬¬∃Y ψ | ∃Y ψ |
/// | ¬¬A or ¬A, for an aggregate A | A, or A with the opposite bounds |
/// | ∀Y (A ∧ T → B), and so ¬∃Y (A ∧ T) | ∀Y (A → C(T) ∨ B) |
/// | a count with an upper bound, and T in a condition | a count of the tuples that are in, and one of those that are out |
///
/// T is a *tied* test: it needs a label, and no atom beside it binds its variables. C is the complement that
/// [`Inward`](super::Inward) defines. These laws are classical, so the grounder must decide all atoms of ψ, A and T
/// before the head. The pass therefore needs the whole program, to which only facts may be added.
///
/// ```
/// # use denest::{Context, passes, syntax::{Source, read}};
/// # let mut cx = Context::new();
/// let before = "r(X+1) :- r(X), not exists K (d(K) and not exists Z (e(K,Z) and Z > X)).";
/// # let before = read(&mut cx, [Source::new("", before)], None)?.program;
/// let after = passes::registry().pipeline(["positive"])?.run(&mut cx, &before)?;
/// # let after = cx.display(&after).to_string();
/// assert_eq!(after, "r(X+1) :- r(X), forall K (d(K) -> exists Z (e(K,Z) and Z > X)).\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub(crate) struct Positive;

chain_pass!(
    Positive,
    "positive",
    Guarantees::POLYNOMIAL | Guarantees::FAITHFUL | Guarantees::EQUIVALENT_ON_INSTANCES
);

impl Positive {
    fn translate(self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        let mut cycles = Cycles::of_whole(cx, program);
        let mut normaliser = Normaliser::new(Values::of(cx, program));
        rewrite_nested(cx, program, |cx, rule, _, output| {
            let (mut draft, cycle) = (Draft::of(rule), cycles.of_rule(cx, rule));
            if cycle != Cycle::Any && cycles.may_be_positive(cycle) {
                let global = outer_variables(cx, &draft.items().collect::<Items>())?;
                let (safety, names) =
                    (Safety::new(cx, output.current_part()), Names::beside(draft.items()));
                let (cycles, normaliser, known) = (&mut cycles, &mut normaliser, HashMap::new());
                let mut tests = Tests { cycles, cycle, normaliser, safety, names, known, depth: 0 };
                for item in &mut draft.body {
                    *item = tests.positive(cx, *item, &global)?;
                }
            }
            output.insert(draft.build(cx));
            Ok(())
        })
    }
}

/// The variables that are in scope around a formula.
type Scope = SmallSet<TermId>;

/// The tests of one recursive rule.
struct Tests<'a> {
    cycles: &'a mut Cycles,
    cycle: Cycle,
    normaliser: &'a mut Normaliser,
    safety: Safety,
    names: Names,
    known: HashMap<(ExprId, Variables), ExprId>,
    depth: usize,
}

/// A conjunction in a premise or a condition.
struct Condition {
    untied: Items,
    /// The tied tests. `untied` binds all their variables.
    tied: Items,
}

impl Tests<'_> {
    fn positive(
        &mut self,
        cx: &mut Context,
        formula: ExprId,
        scope: &Scope,
    ) -> Result<ExprId, IrError> {
        let is_in_reach = self.depth < DEEPEST && self.known.len() < MOST_FORMULAS;
        if !is_in_reach || !cx.features(formula).has_any(Features::SCOPE | Features::IMPLIES) {
            return Ok(formula);
        }
        let given = free(cx, formula)?.into_iter().filter(|&it| scope.contains(it)).collect();
        let key: (_, Variables) = (formula, given);
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        self.depth += 1;
        let rewritten = self.rewritten(cx, formula, &key.1)?;
        self.depth -= 1;
        self.known.insert(key, rewritten);
        Ok(rewritten)
    }

    fn is_decided(&mut self, cx: &mut Context, formula: ExprId) -> Result<bool, IrError> {
        Ok(!has_effects(cx, &[formula]) && self.cycles.is_decided(cx, self.cycle, formula)?)
    }

    /// ∀Y (`premise` → `conclusion`), where Y are the variables of the premise that are not `given`.
    fn implication(
        &mut self,
        cx: &mut Context,
        premise: ExprId,
        conclusion: ExprId,
        given: &Scope,
    ) -> Result<ExprId, IrError> {
        let mut parts = Items::new();
        for Condition { untied, tied } in self.conditions(cx, &[premise], given, 0)? {
            let mut scope = given.clone();
            scope.extend(outer_variables(cx, &untied)?.iter());
            let mut either = Items::new();
            for test in tied {
                either.push(self.complement(cx, test)?);
            }
            let either = junction(cx, false, either.into_iter().chain([conclusion]));
            let (premise, conclusion) = (cx.and(untied), self.positive(cx, either, &scope)?);
            let local: Variables = scope.iter().skip(given.entries().len()).collect();
            let implication = cx.implies(premise, conclusion);
            parts.push(cx.expr(Expr::Forall(&local, implication))?);
        }
        Ok(cx.and(parts))
    }

    /// Conditions whose disjunction is the conjunction of `items`. A tied `∃` is opened. A tied `∨` is distributed if it
    /// binds a variable, or if it has only literals and all tied tests have at most `largest` nodes.
    fn conditions(
        &mut self,
        cx: &mut Context,
        items: &[ExprId],
        given: &Scope,
        largest: u32,
    ) -> Result<Vec<Condition>, IrError> {
        let (mut pending, mut done) = (vec![conjuncts(cx, items).collect::<Items>()], Vec::new());
        while let Some(mut items) = pending.pop() {
            cx.check_limits()?;
            let tied = self.tied(cx, &items, given)?;
            let around = Surroundings::new()
                .with(Status::Wanted, outer_variables(cx, &tied)?.iter())
                .with(Status::Bound, given.iter());
            let untied: Items = items.iter().copied().filter(|it| !tied.contains(it)).collect();
            let (bindings, is_small) = (
                self.safety.bindings(cx, &untied, &around)?,
                size(cx, tied.iter().copied()) <= largest,
            );
            let (mut condition, mut to_open) = (Condition { untied, tied: Items::new() }, None);
            let may_open = pending.len() + done.len() < MOST_CONDITIONS;
            for test in tied {
                let is_test = outer_variables(cx, &[test])?.iter().all(|it| bindings.is_bound(it));
                let is_flat = || {
                    cx.subexpressions([test])
                        .into_iter()
                        .all(|it| cx.is_literal(it) || is_branching(cx, it))
                };
                match cx.get(test) {
                    Expr::Exists(..) => to_open = to_open.or(Some(test)),
                    Expr::Or(_) if may_open && (!is_test || (is_small && is_flat())) => {
                        to_open = to_open.or(Some(test))
                    }
                    _ if is_test => condition.tied.push(test),
                    _ => condition.untied.push(test),
                }
            }
            let Some(position) = items.iter().position(|&it| Some(it) == to_open) else {
                done.push(condition);
                continue;
            };
            if let Expr::Exists(variables, _) = cx.get(items[position]) {
                // In an element no quantifier keeps the variables apart from the rule's, so all get new names.
                let mut taken: Scope = variables.iter().copied().collect();
                items[position] = opened(cx, items[position], &mut taken, |cx, stem, _| {
                    self.names.like(cx, stem)
                })?;
            }
            pending.extend(distributed(cx, &items, position).into_iter().rev());
        }
        Ok(done)
    }

    /// Those of the conjuncts `items` that the grounder decides, and whose label would need a guard from outside.
    fn tied(
        &mut self,
        cx: &mut Context,
        items: &[ExprId],
        given: &Scope,
    ) -> Result<Items, IrError> {
        let (bound, mut visible) = (self.bound_by_atoms(cx, items)?, outer_variables(cx, items)?);
        visible.extend(given.iter());
        let mut tied = Items::new();
        for &item in items {
            let mut shared = free(cx, item)?;
            shared.retain(|it| visible.contains(*it));
            if cx.is_literal(item)
                || shared.iter().all(|&it| bound.contains(it))
                || !self.is_decided(cx, item)?
            {
                continue;
            }
            let wanted = Surroundings::new().with(Status::Wanted, shared);
            if !is_branching(cx, item) || !self.safety.is_safe(cx, item, &wanted)? {
                tied.push(item);
            }
        }
        Ok(tied)
    }

    fn bound_by_atoms(&mut self, cx: &mut Context, items: &[ExprId]) -> Result<Scope, IrError> {
        let atoms: Items =
            items.iter().copied().filter(|&it| matches!(cx.get(it), Expr::Pattern(_))).collect();
        let bindings = self.safety.bindings(cx, &atoms, &Surroundings::new())?;
        Ok(free_in_all(cx, atoms)?.iter().filter(|&it| bindings.is_bound(it)).collect())
    }
}

impl Tests<'_> {
    /// The positive form of `formula`, whose variables `given` are in scope around it.
    fn rewritten(
        &mut self,
        cx: &mut Context,
        formula: ExprId,
        given: &[TermId],
    ) -> Result<ExprId, IrError> {
        let ((negations, core), mut scope) =
            (cx.peel(formula), given.iter().copied().collect::<Scope>());
        let denial = Denial::of(cx, formula);
        if (negations > 0 || denial.is_some()) && !self.is_decided(cx, formula)? {
            return Ok(formula);
        }
        let inner = if let Expr::Forall(_, inner) = cx.get(formula) { inner } else { formula };
        let (premise, conclusion) = match (denial, cx.get(core), cx.get(inner)) {
            (Some(Denial { negations: 2, .. }), ..) => return self.positive(cx, core, &scope),
            (Some(Denial { denied, .. }), ..) => (denied, cx.bottom()),
            (_, Expr::Aggregate { .. }, _) => return self.aggregate(cx, formula, &scope),
            (.., Expr::Implies(premise, conclusion)) => (premise, conclusion),
            _ if is_branching(cx, formula) => {
                scope.extend(cx.get(formula).terms());
                let mut operands: Items = cx.get(formula).operands().collect();
                for operand in &mut operands {
                    *operand = self.positive(cx, *operand, &scope)?;
                }
                return Ok(cx.with_operands(formula, &operands));
            }
            _ => return Ok(formula),
        };
        let items: Items = conjuncts(cx, &[premise]).collect();
        match conclusion == cx.bottom() && self.tied(cx, &items, &scope)?.is_empty() {
            true => Ok(formula),
            false => self.implication(cx, premise, conclusion, &scope),
        }
    }
}
