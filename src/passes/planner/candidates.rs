//! The values that a term may take, as far as facts tell. They come from the rules that guess its atoms.
//!
//! The result is a guess too: it may miss values, and facts that are added later may bring more. So nothing may rely on it
//! but for speed.

use hashbrown::HashMap;

use super::guards::Guards;
use super::helpers::{Case, Helper};
use super::prelude::*;
use crate::Predicate;
use crate::analysis::Fresh;

/// How many bodies are looked at for one term.
const MOST_BODIES: u32 = 48;

/// For each predicate, the arguments and the condition of each place that derives it.
#[derive(Default)]
pub(super) struct Derivations(HashMap<Predicate, Vec<Case>>);

impl Derivations {
    /// None are known of a program with parts, where a rule may be grounded later or not at all.
    pub(super) fn of(cx: &Context, program: &Program) -> Self {
        let mut all = Self::default();
        let has_parts = program.parts().any(|part| part.is_some());
        for rule in program.iter().map(|it| cx.get(it)).filter(|it| !it.is_ground() && !has_parts) {
            if size(cx, rule.exprs()) > super::search::SMALL {
                continue;
            }
            let elements = rule.head().iter().flat_map(|&item| match cx.get(item) {
                Expr::Aggregate { elements, .. } => Items::from_slice(elements),
                _ => smallvec![item],
            });
            for element in elements {
                let mut condition: Items = cx.get(element).operands().collect();
                let leaf = match cx.get(element) {
                    Expr::Element { .. } | Expr::Conditional(..) if !condition.is_empty() => {
                        condition.remove(0)
                    }
                    Expr::Atom(_) | Expr::Pattern(_) => element,
                    _ => continue,
                };
                condition.extend_from_slice(rule.body());
                for atom in cx.atoms_of(leaf).filter(|_| cx.peel(leaf).0 == 0) {
                    all.0
                        .entry(atom.predicate)
                        .or_default()
                        .push((atom.arguments.into(), condition.clone()));
                }
            }
        }
        all
    }

    pub(super) fn are_known(&self) -> bool {
        !self.0.is_empty()
    }
}

/// Rules over facts that give the candidates for `term` where `items` hold. There are none if they cannot be told.
pub(super) fn candidates(
    cx: &mut Context,
    analyses: &mut Analyses,
    items: &[ExprId],
    term: TermId,
) -> Outcome<Vec<Case>> {
    let mut search = Relaxation { analyses, under_way: Vec::new(), bodies_left: MOST_BODIES };
    Ok(search.cases(cx, (smallvec![term], items.into()))?.unwrap_or_default())
}

/// Weakens bodies until they read only facts.
struct Relaxation<'a> {
    analyses: &'a mut Analyses,
    /// The guessed predicates, and the positions of their arguments, that are being traced.
    under_way: Vec<(Predicate, SmallVec<[usize; 4]>)>,
    bodies_left: u32,
}

/// What stands for one binder.
enum Relaxed {
    By(Items),
    /// It only passes on values that come from elsewhere.
    Circular,
    Unknown,
}

impl Relaxation<'_> {
    /// Cases over facts that give `terms` all the values that `body` may.
    fn cases(&mut self, cx: &mut Context, (terms, body): Case) -> Outcome<Option<Vec<Case>>> {
        let Some(left) = self.bodies_left.checked_sub(1) else { return Ok(None) };
        self.bodies_left = left;
        let items: Items = conjuncts(cx, &body).collect();
        let wanted: Variables = cx.variables_in(terms.iter().copied()).collect();
        let around = Surroundings::new().with(Status::Wanted, wanted.iter().copied());
        let bindings = self.analyses.safety.bindings(cx, &items, &around)?;
        let (binders, guards) = (bindings.binders(), Guards::new(cx, &items, 0, &bindings)?);
        guards.usable.set(binders.len());
        let is_guessed = |at: usize| self.analyses.cycles.is_guessed(cx, binders[at].formula());
        let chosen = guards.avoiding(cx, &wanted, &wanted, &is_guessed).binders;
        let mut needed: SmallSet<_> = wanted.iter().copied().collect();
        needed.extend(chosen.iter().flat_map(|&at| binders[at].needs()).copied());
        let mut relaxed = Items::new();
        for binder in chosen.iter().map(|&at| &binders[at]) {
            if let Some(position) = binder.position().filter(|&it| is_branching(cx, items[it])) {
                return self.branches(cx, &terms, &items, position);
            }
            match self.binder(cx, binder.formula(), &needed, &items)? {
                Relaxed::By(literals) => relaxed.extend(literals),
                // Arithmetic in a recursion makes new values, and only grounding tells how many.
                Relaxed::Circular => {
                    let computes =
                        terms.iter().any(|&it| cx.term_features(it).has_any(Features::EVALUATION))
                            || chosen.iter().any(|&at| {
                                cx.features(binders[at].formula()).has_any(Features::EVALUATION)
                            });
                    return Ok((!computes).then(Vec::new));
                }
                Relaxed::Unknown => return Ok(None),
            }
        }
        let (all, tuple) = (cx.and(relaxed.iter().copied()), cx.term(Term::Tuple(&terms))?);
        let has_calls =
            cx.term_features(tuple).has_any(Features::CALL) || has_effects(cx, &relaxed);
        let is_safe = !has_calls && self.analyses.binds(cx, all, &wanted)?;
        Ok(is_safe.then(|| vec![(terms, relaxed)]))
    }

    /// The cases of `items`, with the `∨` at `position` distributed or the `∃` opened.
    fn branches(
        &mut self,
        cx: &mut Context,
        terms: &Variables,
        items: &Items,
        position: usize,
    ) -> Outcome<Option<Vec<Case>>> {
        let (mut fresh, mut taken) =
            (Fresh::beside(cx, items.clone()), free_in_all(cx, items.clone())?);
        let (mut items, mut all) = (items.clone(), Vec::new());
        items[position] =
            opened(cx, items[position], &mut taken, |cx, stem, _| fresh.like(cx, stem))?;
        for branch in distributed(cx, &items, position) {
            let Some(cases) = self.cases(cx, (terms.clone(), branch))? else { return Ok(None) };
            all.extend(cases);
        }
        Ok(Some(all))
    }

    fn binder(
        &mut self,
        cx: &mut Context,
        binder: ExprId,
        needed: &SmallSet<TermId>,
        items: &[ExprId],
    ) -> Outcome<Relaxed> {
        if let Some((value, function, elements)) = assignment(cx, binder) {
            return self.totals(cx, value, function, &elements, items);
        }
        if !cx.is_literal(binder) {
            return Ok(Relaxed::Unknown);
        }
        if !self.analyses.cycles.is_guessed(cx, binder) {
            return Ok(Relaxed::By(smallvec![binder]));
        }
        let atoms: Vec<_> = cx.atoms_of(binder).collect();
        let [atom] = atoms[..] else { return Ok(Relaxed::Unknown) };
        let is_needed =
            |&at: &usize| cx.variables_in([atom.arguments[at]]).any(|it| needed.contains(it));
        let positions: SmallVec<[usize; 4]> = (0..atom.arguments.len()).filter(is_needed).collect();
        let at_positions =
            |arguments: &[TermId]| positions.iter().map(|&at| arguments[at]).collect::<Variables>();
        let (arguments, key) = (at_positions(atom.arguments), (atom.predicate, positions.clone()));
        if self.under_way.contains(&key) {
            return Ok(Relaxed::Circular);
        }
        let derivations = self.analyses.derivations.0.get(&atom.predicate).into_iter().flatten();
        let derivations: Vec<Case> = derivations.take(MOST_BODIES as usize + 1).cloned().collect();
        self.under_way.push(key);
        let mut all = Vec::new();
        for (head, body) in derivations {
            let Some(cases) = self.cases(cx, (at_positions(&head), body))? else {
                return Ok(Relaxed::Unknown);
            };
            all.extend(cases);
        }
        self.under_way.pop();
        if all.is_empty() {
            return Ok(Relaxed::Circular);
        }
        let helper = self.analyses.helpers.union(cx, &all)?;
        Ok(Relaxed::By(smallvec![helper.of(cx, &arguments)?]))
    }

    /// The integers from 0 to the greatest total of `value = function{ elements }`.
    ///
    /// With N tuples and K different weights, the aggregate itself grounds to about N(N + K²/2) literals at least. A longer
    /// range could cost more than the pairs that it saves, and is left empty.
    fn totals(
        &mut self,
        cx: &mut Context,
        value: TermId,
        function: AggregateFunction,
        elements: &[ExprId],
        items: &[ExprId],
    ) -> Outcome<Relaxed> {
        use AggregateFunction::{Count, Sum, SumPlus};
        let mut cases = Vec::new();
        for &element in elements.iter().filter(|_| matches!(function, Count | Sum | SumPlus)) {
            let mut tuple: Variables = cx.get(element).terms().collect();
            tuple
                .insert_many(0, (function == Count).then(|| cx.term(Term::Number(1))).transpose()?);
            let Some(&weight) = tuple.first() else { continue };
            let outer = items.iter().copied().filter(|&it| cx.is_literal(it));
            let condition = cx.get(element).operands().chain(outer).collect();
            let terms = smallvec![weight, cx.term(Term::Function("t", &tuple))?];
            let Some(more) = self.cases(cx, (terms, condition))? else {
                return Ok(Relaxed::Unknown);
            };
            cases.extend(more);
        }
        if cases.is_empty() {
            return Ok(Relaxed::Unknown);
        }
        let tuples = self.analyses.helpers.union(cx, &cases)?;
        let [weight, tuple, total, count, kinds] = variables(cx, ["W", "T", "H", "N", "K"])?;
        let (zero, greatest) = (cx.term(Term::Number(0))?, cx.term(Term::Number(i32::MAX))?);
        let one = cx.term(Term::Number(1))?;
        let mut operation = |operator, a, b| cx.term(Term::Operation(operator, &[a, b]));
        let square = operation(Operator::Multiply, kinds, kinds)?;
        let values = operation(Operator::Add, count, square)?;
        let most = operation(Operator::Multiply, count, values)?;
        let lower = operation(Operator::Subtract, count, one)?;
        let range = operation(Operator::Interval, zero, total)?;
        // clingo would warn of a weight that is negative or no integer.
        let condition = &[
            tuples.of(cx, &[weight, tuple])?,
            cx.expr(Expr::Comparison(zero, &[(Relation::Less, weight)]))?,
            cx.expr(Expr::Comparison(weight, &[(Relation::LessEqual, greatest)]))?,
        ];
        let mut body = Items::new();
        for (result, function, tuple) in [
            (total, Sum, &[weight, tuple][..]),
            (count, Count, &[tuple]),
            (kinds, Count, &[weight]),
        ] {
            let element = cx.expr(Expr::Element { tuple, literal: None, condition })?;
            body.push(aggregate(cx, result, Relation::Equal, function, &[element])?);
        }
        body.push(cx.expr(Expr::Comparison(total, &[(Relation::LessEqual, most)]))?);
        // It counts down, since ASP-Core-2 has no intervals.
        let top = self.analyses.helpers.union(cx, &[(smallvec![total], body)])?.of(cx, &[total])?;
        let is_below = cx.expr(Expr::Comparison(count, &[(Relation::Equal, range)]))?;
        let meaning = cx.and([top, is_below]);
        let helper = Helper::named(cx, meaning, &[count])?;
        let step = smallvec![
            helper.of(cx, &[count])?,
            cx.expr(Expr::Comparison(zero, &[(Relation::Less, count)]))?
        ];
        let cases = [(smallvec![total], smallvec![top]), (smallvec![lower], step)];
        self.analyses.helpers.define(cx, &helper, &cases)?;
        Ok(Relaxed::By(smallvec![helper.of(cx, &[value])?]))
    }
}
