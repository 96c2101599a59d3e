//! When a formula can be labelled, and the rules that define its label.

use hashbrown::HashSet;
use smallvec::{SmallVec, smallvec};

use super::binder::{Binder, Binders, Grade, without_variables};
use super::bindings::Bindings;
use super::guard::{Covered, Guard, guard};
use super::job::{Items, Job, Outcome, Task};
use super::terms::{Variables, free};
use crate::{Context, Expr, ExprId, IrError, Recursion, TermId};

/// Within these bounds a nested disjunction may use the variables that are bound around it.
const DEEPEST_HELPED: usize = 3;
const LARGEST_HELPED: u32 = 64;
const MOST_ROUNDS: usize = 4;

/// The operands of nested `∧`, or of nested `∨`, through any `∃`. A shared one comes once.
fn operands(
    cx: &Context,
    roots: &[ExprId],
    of_and: bool,
    mut opens: impl FnMut(ExprId) -> bool,
) -> Items {
    // Mostly there is nothing to open, or one level.
    let flat = match *roots {
        [root] if !cx.is_literal(root) => match cx.get(root) {
            Expr::And(inner) if of_and => inner,
            Expr::Or(inner) if !of_and => inner,
            Expr::And(_) | Expr::Or(_) => return Items::from_slice(roots),
            _ => roots,
        },
        _ => roots,
    };
    let stays = |item| {
        cx.is_literal(item)
            || matches!((cx.get(item), of_and), (Expr::And(_), false) | (Expr::Or(_), true))
    };
    if flat.len() <= 4
        && (0..flat.len()).all(|at| stays(flat[at]) && !flat[..at].contains(&flat[at]))
    {
        return Items::from_slice(flat);
    }
    let (mut found, mut pending, mut seen) =
        (Items::new(), roots.iter().rev().copied().collect::<Items>(), None);
    while let Some(expr) = pending.pop() {
        let is_small = found.len() + pending.len() < 16 && cx.tree_size(expr) <= LARGEST_HELPED;
        if if is_small {
            found.contains(&expr)
        } else {
            !seen.get_or_insert_with(HashSet::new).insert(expr)
        } {
            continue;
        }
        match (!cx.is_literal(expr)).then(|| cx.get(expr)) {
            Some(view @ (Expr::And(inner) | Expr::Or(inner)))
                if of_and == matches!(view, Expr::And(_)) =>
            {
                inner.iter().rev().for_each(|&operand| pending.push(operand));
            }
            Some(Expr::Exists(_, inner)) if opens(expr) => pending.push(inner),
            _ => found.push(expr),
        }
    }
    found
}

/// The conjuncts of `roots`. `opens` says whether an `∃` falls away, or stays as one of them.
pub(super) fn conjuncts(
    cx: &Context,
    roots: &[ExprId],
    opens: impl FnMut(ExprId) -> bool,
) -> Items {
    operands(cx, roots, true, opens)
}

/// The disjuncts of `formula`, which is its own only one if it is no disjunction.
pub(super) fn disjuncts(cx: &Context, formula: ExprId) -> Items {
    operands(cx, &[formula], false, |_| true)
}

/// Whether `formula` binds variables in ways that depend on a disjunct.
pub(super) fn is_branching(cx: &Context, formula: ExprId) -> bool {
    !cx.is_literal(formula) && matches!(cx.get(formula), Expr::Or(_) | Expr::Exists(..))
}

impl Job<'_> {
    /// Those of `wanted` that each disjunct of `formula` binds, once the variables of `around` are bound.
    pub(super) fn bound_by(
        &mut self,
        formula: ExprId,
        wanted: &[TermId],
        around: &Bindings,
    ) -> Outcome<Variables> {
        self.bound_within(formula, wanted, around, DEEPEST_HELPED)
    }

    fn bound_within(
        &mut self,
        formula: ExprId,
        wanted: &[TermId],
        around: &Bindings,
        depth: usize,
    ) -> Outcome<Variables> {
        let mut bound: Variables = wanted.into();
        for disjunct in disjuncts(self.cx, formula) {
            if self.is_plainly_safe(&conjuncts(self.cx, &[disjunct], |_| true), &bound)? {
                continue;
            }
            self.with_bindings(|job, inner| {
                let given = free(job.cx, disjunct)?
                    .into_iter()
                    .filter(|&variable| around.is_bound(variable));
                inner.assume(&mut job.memory.binders, given);
                let is_done = |inner: &Bindings| {
                    bound
                        .iter()
                        .all(|&variable| around.is_bound(variable) || inner.is_bound(variable))
                };
                job.bind_conjunction(disjunct, inner, depth, is_done)?;
                bound.retain(|variable| around.is_bound(*variable) || inner.is_bound(*variable));
                Outcome::Ok(())
            })?;
        }
        Ok(bound)
    }

    fn bind_conjunction(
        &mut self,
        formula: ExprId,
        inner: &mut Bindings,
        depth: usize,
        is_done: impl Fn(&Bindings) -> bool,
    ) -> Outcome {
        let mut nested = conjuncts(self.cx, &[formula], |_| true);
        for &leaf in &nested {
            if !is_branching(self.cx, leaf) {
                inner.add_leaf(self.cx, &mut self.memory.binders, leaf)?;
            }
        }
        nested.retain(|conjunct| is_branching(self.cx, *conjunct));
        for _ in 0..MOST_ROUNDS {
            let before = inner.bound.len();
            if is_done(inner) {
                break;
            }
            for &disjunction in &nested {
                let bound = if depth > 0 && self.cx.tree_size(disjunction) <= LARGEST_HELPED {
                    let wanted = free(self.cx, disjunction)?;
                    self.bound_within(disjunction, &wanted, inner, depth - 1)?
                } else {
                    self.memory.gives.evaluate(
                        self.cx,
                        disjunction,
                        &mut Unhelped(&mut self.memory.binders),
                    )?
                };
                inner.assume(&mut self.memory.binders, bound);
            }
            inner.add_bounds(self.cx, &mut self.memory.binders)?;
            if inner.bound.len() == before {
                break;
            }
        }
        Ok(())
    }

    /// A quick proof that the atoms among `literals` bind `wanted` and all else, as they mostly do.
    pub(super) fn is_plainly_safe(
        &mut self,
        literals: &[ExprId],
        wanted: &[TermId],
    ) -> Outcome<bool> {
        const MOST_BOUND: usize = 32;
        let (mut bound, mut count) = ([None; MOST_BOUND], 0);
        // To forget a variable only fails the proof.
        let mut bind = |variables: &[TermId]| {
            for &variable in variables {
                bound[count % MOST_BOUND] = Some(variable);
                count += 1;
            }
        };
        let mut tests = Items::new();
        for &literal in literals {
            match self.cx.simple_variables(literal) {
                Some(variables) if self.cx.peel(literal).0 == 0 => bind(variables),
                _ if !self.cx.is_literal(literal) => return Ok(false),
                Some(_) => tests.push(literal),
                None if self.cx.is_ground(literal) => {}
                None => {
                    for binder in self.memory.binders.leaf(self.cx, literal)?.binders.clone() {
                        let Binder { needs, gives, .. } = &self.memory.binders[binder];
                        bind(if needs.is_empty() { gives } else { &[] });
                    }
                    tests.push(literal);
                }
            }
        }
        let bound = &bound[..count.min(MOST_BOUND)];
        let are_bound = |variables: &[TermId]| {
            variables.iter().all(|&variable| bound.contains(&Some(variable)))
        };
        for &test in &tests {
            let needs = match self.cx.simple_variables(test) {
                Some(variables) => variables,
                None => &self.memory.binders.leaf(self.cx, test)?.needs,
            };
            if !are_bound(needs) {
                return Ok(false);
            }
        }
        Ok(are_bound(wanted))
    }

    /// Whether one atom of `disjunct` holds all of `arguments`, or holds what its equations work them
    /// out from. Then the label has no more instances than that atom, and needs no guard.
    pub(super) fn needs_no_guard(
        &mut self,
        disjunct: ExprId,
        arguments: &[TermId],
    ) -> Outcome<bool> {
        let holds_all = |cx: &Context, leaf: ExprId| {
            let own = cx.simple_variables(leaf)?;
            let own = if cx.peel(leaf).0 == 0 { own } else { &[] };
            Some(arguments.iter().all(|argument| own.contains(argument)))
        };
        if let Some(answer) = holds_all(self.cx, disjunct) {
            return Ok(answer);
        }
        if self.cx.is_literal(disjunct)
            && self.memory.binders.leaf(self.cx, disjunct)?.binders.is_empty()
        {
            return Ok(arguments.is_empty());
        }
        let leaves = conjuncts(self.cx, &[disjunct], |_| true);
        let by_simple_atoms = leaves
            .iter()
            .try_fold(arguments.is_empty(), |any, &leaf| Some(any | holds_all(self.cx, leaf)?));
        if let Some(answer) = by_simple_atoms {
            return Ok(answer);
        }
        let (mut atoms, mut equations) = (SmallVec::<[_; 4]>::new(), SmallVec::<[_; 4]>::new());
        for leaf in leaves {
            if !self.cx.is_literal(leaf) || self.cx.is_ground(leaf) {
                continue;
            }
            for binder in self.memory.binders.leaf(self.cx, leaf)?.binders.clone() {
                match self.memory.binders[binder].grade {
                    Grade::Atom => atoms.push(Some(binder)),
                    Grade::Equation => equations.push(binder),
                    _ => {}
                }
            }
        }
        let binders = &self.memory.binders;
        Ok(atoms.into_iter().take(LARGEST_HELPED as usize).chain([None]).any(|atom| {
            let mut covered = Covered::default();
            for binder in atom.iter().chain(std::iter::repeat_n(&equations, MOST_ROUNDS).flatten())
            {
                if binders[*binder].needs.iter().all(|&needed| covered.contains(needed)) {
                    binders[*binder].gives.iter().for_each(|&given| covered.insert(given));
                }
            }
            arguments.iter().all(|&argument| covered.contains(argument))
        }))
    }

    /// How many of `disjuncts` need a guard.
    pub(super) fn guards_needed(
        &mut self,
        disjuncts: &[ExprId],
        arguments: &[TermId],
    ) -> Outcome<usize> {
        let mut count = 0;
        for &disjunct in disjuncts {
            count += usize::from(!self.needs_no_guard(disjunct, arguments)?);
        }
        Ok(count)
    }

    pub(super) fn guard(&mut self, around: &Bindings, variables: &[TermId]) -> Outcome<Guard> {
        Ok(guard(self.cx, &mut self.memory.binders, around, variables)?)
    }

    /// With `e(X,_)` for `e(X,Y)`, clingo makes one instance for each X, and not one for each pair.
    fn projected_guard(&mut self, around: &Bindings, arguments: &[TermId]) -> Outcome<Guard> {
        let mut guard = self.guard(around, arguments)?;
        if let [atom] = &mut guard[..]
            && arguments.len() <= LARGEST_HELPED as usize
        {
            let mut others = free(self.cx, *atom)?;
            others.retain(|variable| !arguments.contains(variable));
            if !others.is_empty() {
                *atom = without_variables(self.cx, *atom, others)?.unwrap_or(*atom);
            }
        }
        Ok(guard)
    }

    /// A label that is equivalent to the disjunction wherever the conjunction `around` it holds.
    pub(super) fn label(
        &mut self,
        disjuncts: &[ExprId],
        arguments: &[TermId],
        around: &Bindings,
        is_classical: bool,
    ) -> Outcome<ExprId> {
        let (mut bodies, mut guard) = (Items::from_slice(disjuncts), None);
        for body in &mut bodies {
            if !self.needs_no_guard(*body, arguments)? {
                if guard.is_none() {
                    guard = Some(self.projected_guard(around, arguments)?);
                }
                *body = self.cx.and(guard.iter().flatten().copied().chain([*body]));
            }
        }
        self.define(&bodies, arguments, is_classical)
    }

    /// The label L of the disjunction of `bodies`. It asks for `L ← body`, for each.
    pub(super) fn define(
        &mut self,
        bodies: &[ExprId],
        arguments: &[TermId],
        is_classical: bool,
    ) -> Outcome<ExprId> {
        let formula = self.cx.or(bodies.iter().copied());
        let label = self.cx.label_over(formula, arguments, self.memory.part)?;
        let asked = self.memory.defined.get_or_insert_with(label, || [false; 2]);
        if !std::mem::replace(&mut asked[usize::from(is_classical)], true) {
            let rules = bodies.iter().map(|&body| Task {
                head: smallvec![label],
                body: smallvec![body],
                is_classical,
            });
            self.memory.agenda.extend(rules);
        }
        Ok(label)
    }

    /// L, with `L ← body` and `head ← L`.
    pub(super) fn define_both_ways(
        &mut self,
        body: ExprId,
        head: ExprId,
        arguments: &[TermId],
    ) -> Outcome<ExprId> {
        let label = self.define(&[body], arguments, false)?;
        if self.memory.reversed.insert(label) {
            let task = Task { head: smallvec![head], body: smallvec![label], is_classical: false };
            self.memory.agenda.push_back(task);
        }
        Ok(label)
    }
}

/// Maps a formula to the free variables that it binds, whatever stands around it.
struct Unhelped<'a>(&'a mut Binders);

impl Recursion for Unhelped<'_> {
    type Value = Variables;

    fn needs(&mut self, cx: &Context, expr: ExprId, needed: &mut Vec<ExprId>) {
        if let view @ (Expr::And(_) | Expr::Or(_) | Expr::Exists(..)) = cx.get(expr) {
            needed.extend(view.operands());
        }
    }

    fn combine(
        &mut self,
        cx: &mut Context,
        expr: ExprId,
        operands: &[Variables],
    ) -> Result<Variables, IrError> {
        let (mut bindings, mut bound) = (Bindings::default(), free(cx, expr)?);
        if let Expr::Or(_) = cx.get(expr) {
            for operand in operands {
                bound.retain(|variable| operand.binary_search(variable).is_ok());
            }
        } else {
            let leaves =
                if operands.is_empty() { vec![expr] } else { cx.get(expr).operands().collect() };
            for leaf in leaves {
                if !is_branching(cx, leaf) && !matches!(cx.get(leaf), Expr::And(_)) {
                    bindings.add_leaf(cx, self.0, leaf)?;
                }
            }
            bindings.assume(self.0, operands.iter().flatten().copied());
            bound.retain(|variable| bindings.is_bound(*variable));
        }
        bound.sort_unstable();
        Ok(bound)
    }
}
