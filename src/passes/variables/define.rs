use hashbrown::HashSet;
use smallvec::smallvec;

use super::formulas::{Denial, derives_no_atom, free, opposite_bounds, outer_variables, projected};
use super::inward::map_conditions;
use super::nested::{Draft, Outcome, chain_pass, rewrite_nested};
use super::values::Values;
use super::{Items, Variables};
use crate::analysis::{Monotonicity, Safety, Status, Surroundings, disjuncts, is_branching};
use crate::descent::{Descend, Descent};
use crate::small_map::SmallSet;
use crate::{
    Context, Expr, ExprId, Features, Guarantees, IrError, PassError, Predicate, Program, TermId,
};

/// σ2 with variables, `define`: names each subformula of a body that is left, innermost first.
///
/// | φ, with the free variables X | becomes | with |
/// |---|---|---|
/// | ∃Y φ₁ ∨ … ∨ ∃Y φₙ, for n ≥ 1 | L(X) | each L(X) ← φᵢ |
/// | ¬∃Y ψ, or ψ → ⊥ | ¬L(X) | the same, for ∃Y ψ |
/// | in a condition or a conclusion, anything else but a literal | L(X) | L(X) ← φ |
///
/// In a rule that derives an atom, it also writes `not #count{…} > 2` as `#count{…} <= 2`, and likewise wherever the
/// result is antimonotone. That is still a negation, but one that gringo evaluates in a recursion.
///
/// It makes no choice, and leaves a formula whose rules would be unsafe: [`Plan`](crate::passes::Plan) sees to it that
/// there is none. It also leaves `∃Y p(X,Y)`, which [`Lower`](super::Lower) spells with `_`, and anything positive in a
/// premise or in an aggregate that is not [convex](Monotonicity), where a label would lose answer sets under recursion.
///
/// ```
/// # use denest::{Context, Pass, emit, passes::Define, syntax::{Source, read}};
/// # let mut cx = Context::new();
/// let before = "h(X) :- n(X), (a(X) or (n(X) and not b(X))).";
/// # let before = read(&mut cx, [Source::new("", before)], None)?.program;
/// let after = Define.run(&mut cx, &before)?;
/// # let mut text = Vec::new();
/// # emit::nested(&cx, &after, emit::Options::new().labels(emit::Labels::Short), &mut text)?;
/// # let after = String::from_utf8(text)?;
/// assert_eq!(after, "h(X) :- n(X), aux_1(X).\naux_1(X) :- a(X).\naux_1(X) :- n(X), not b(X).\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Define;

chain_pass!(Define, "define", Guarantees::PSM);

impl Define {
    fn translate(self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        let mut namer = Namer::new(cx, Values::of(cx, program), false);
        rewrite_nested(cx, program, |cx, rule, _, output| {
            let drafts = namer.name_all(cx, Draft::of(rule), output.current_part())?;
            output.extend(drafts.iter().map(|draft| draft.build(cx)));
            Ok(())
        })
    }
}

/// Where a formula stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Body,
    /// A conclusion, or a condition in which a label is sound.
    Literal,
    Premise,
    /// The condition of a disjunct of a head. A `∨` there means two disjuncts, and so cannot be named.
    Disjunct,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Subformula {
    formula: ExprId,
    /// Its variables that are in scope around it.
    arguments: Variables,
    place: Place,
    is_classical: bool,
}

pub(crate) struct Namer {
    values: Values,
    /// Whether the planner has made sure that no recursion runs through what it left in a premise.
    trusts_premises: bool,
    part: Option<TermId>,
    safety: Safety,
    known: Descent<Subformula, ExprId>,
    defined: HashSet<Predicate>,
    rules: Vec<Draft>,
}

impl Namer {
    pub(crate) fn new(cx: &Context, values: Values, trusts_premises: bool) -> Self {
        let (known, defined, rules) = Default::default();
        Self {
            values,
            trusts_premises,
            part: None,
            safety: Safety::new(cx, None),
            known,
            defined,
            rules,
        }
    }

    /// The rule over labels, and the rules of those that are new.
    pub(crate) fn name_all(
        &mut self,
        cx: &mut Context,
        mut draft: Draft,
        part: Option<TermId>,
    ) -> Outcome<Vec<Draft>> {
        if std::mem::replace(&mut self.part, part) != part {
            (self.safety, self.known) = (Safety::new(cx, part), Descent::default());
        }
        let scope = match draft.has(cx, Features::CONDITION) {
            true => outer_variables(cx, &draft.items().collect::<Items>())?,
            false => SmallSet::default(),
        };
        let is_classical = derives_no_atom(cx, &draft.head);
        draft.body = self.list(cx, &draft.body, &scope, Place::Body, is_classical)?;
        for item in &mut draft.head {
            let place = if let Expr::Conditional(..) = cx.get(*item) {
                Place::Disjunct
            } else {
                Place::Literal
            };
            *item = self.conditions(cx, *item, &scope, place, false)?;
        }
        Ok([draft].into_iter().chain(self.rules.drain(..)).collect())
    }

    fn list(
        &mut self,
        cx: &mut Context,
        items: &[ExprId],
        scope: &SmallSet<TermId>,
        place: Place,
        is_classical: bool,
    ) -> Result<Items, IrError> {
        let top = cx.top();
        items
            .iter()
            .filter(|&&item| item != top)
            .map(|&item| self.name(cx, item, scope, place, is_classical))
            .collect()
    }

    fn name(
        &mut self,
        cx: &mut Context,
        formula: ExprId,
        scope: &SmallSet<TermId>,
        place: Place,
        is_classical: bool,
    ) -> Result<ExprId, IrError> {
        if cx.is_literal(formula) {
            return Ok(formula);
        }
        let mut arguments = free(cx, formula)?;
        if cx.features(formula).has_any(Features::CONDITION) {
            arguments.retain(|variable| scope.contains(*variable));
        }
        let is_sound = self.trusts_premises || (is_classical && place == Place::Premise);
        let place = if is_sound && place != Place::Body { Place::Literal } else { place };
        self.value(cx, Subformula { formula, arguments, place, is_classical })
    }

    /// `item` with labels in the conditions of its elements.
    fn conditions(
        &mut self,
        cx: &mut Context,
        item: ExprId,
        scope: &SmallSet<TermId>,
        place: Place,
        is_classical: bool,
    ) -> Result<ExprId, IrError> {
        let (elements, is_theory): (Items, _) = match cx.get(item) {
            Expr::Conditional(..) => (smallvec![item], false),
            Expr::Aggregate { elements, .. } => (elements.into(), false),
            Expr::TheoryAtom { elements, .. } => (elements.into(), true),
            _ => return Ok(item),
        };
        // Each element has a scope of its own. The list has one entry for each conjunct, in the order of the walk.
        let mut scopes = Vec::new();
        for element in elements {
            let mut inner = outer_variables(cx, &cx.get(element).operands().collect::<Items>())?;
            inner.extend(cx.variables_in(cx.get(element).terms()));
            inner.extend(free(cx, element)?.into_iter().filter(|&it| scope.contains(it)));
            let count = match cx.get(element) {
                Expr::Element { condition, .. } | Expr::Conditional(_, condition) => {
                    condition.len()
                }
                _ => 0,
            };
            scopes.extend(std::iter::repeat_n(std::rc::Rc::new(inner), count));
        }
        let mut scopes = scopes.into_iter();
        map_conditions(cx, item, |cx, conjunct| {
            self.name(
                cx,
                conjunct,
                &scopes.next().unwrap_or_default(),
                place,
                is_classical || is_theory,
            )
        })
    }

    /// `formula` with labels inside it, but none for itself. A `∧`, `∨` or `∃` stays as it is.
    fn inside(
        &mut self,
        cx: &mut Context,
        formula: ExprId,
        arguments: &[TermId],
        is_classical: bool,
    ) -> Result<ExprId, IrError> {
        let (negations, core) = cx.peel(formula);
        let mut scope: SmallSet<_> = arguments.iter().copied().collect();
        let (variables, inner) = match cx.get(formula) {
            Expr::Forall(variables, inner) => (Variables::from_slice(variables), inner),
            _ => (Variables::new(), formula),
        };
        scope.extend(variables.iter().copied());
        if let Expr::Implies(premise, conclusion) = cx.get(inner) {
            let is_denied = is_classical || conclusion == cx.bottom();
            let premise = self.list(cx, &listed(cx, premise), &scope, Place::Premise, is_denied)?;
            let (premise, conclusion) =
                (cx.and(premise), self.name(cx, conclusion, &scope, Place::Literal, is_classical)?);
            let implication = cx.implies(premise, conclusion);
            return cx.expr(Expr::Forall(&variables, implication));
        }
        if matches!(cx.get(core), Expr::Conditional(..)) {
            return Ok(formula);
        }
        let is_convex = Monotonicity::of(cx, core) != Monotonicity::Unknown;
        let place = if is_convex { Place::Literal } else { Place::Premise };
        let named = self.conditions(cx, core, &scope, place, is_classical || negations > 0)?;
        match (negations, Monotonicity::of(cx, named), cx.get(named).terms().count()) {
            (1, Monotonicity::Monotone, 1) if !is_classical => opposite_bounds(cx, named),
            (2, Monotonicity::Antimonotone, _) if !is_classical => Ok(named),
            _ => Ok(cx.negate_times(negations, named)),
        }
    }

    /// The label of `formula`, unless one of its rules would be unsafe.
    fn label(
        &mut self,
        cx: &mut Context,
        formula: ExprId,
        arguments: &[TermId],
        is_classical: bool,
    ) -> Result<Option<ExprId>, IrError> {
        let (mut scope, mut bodies): (SmallSet<_>, _) =
            (arguments.iter().copied().collect(), Vec::new());
        let (given, first_rule) = (scope.entries().len(), self.rules.len());
        let (mut pending, mut seen): (Items, _) = (smallvec![formula], SmallSet::default());
        while let Some(disjunct) = pending.pop() {
            match cx.get(disjunct) {
                _ if !cx.is_literal(disjunct) && !seen.insert(disjunct) => {}
                Expr::Or(_) => {
                    pending.extend(disjuncts(cx, &[disjunct]).collect::<Items>().into_iter().rev())
                }
                Expr::Exists(variables, _)
                    if variables
                        .iter()
                        .any(|&it| scope.position(it).is_some_and(|at| at < given)) =>
                {
                    return Ok(None);
                }
                Expr::Exists(_, inner) => pending.push(inner),
                _ => bodies.push(listed(cx, disjunct)),
            }
        }
        for body in &mut bodies {
            if body.iter().any(|&item| cx.features(item).has_any(Features::CONDITION)) {
                scope =
                    arguments.iter().copied().chain(outer_variables(cx, body)?.iter()).collect();
            }
            *body = self.list(cx, body, &scope, Place::Body, is_classical)?;
        }
        for body in &bodies {
            if self.known.is_provisional() || !self.is_safe(cx, body, arguments)? {
                return Ok(None);
            }
        }
        let conjunctions: Items = bodies.iter().map(|body| cx.and(body.iter().copied())).collect();
        let whole = cx.or(conjunctions);
        let label = cx.label_over(whole, arguments, self.part)?;
        if cx.atoms_of(label).all(|atom| self.defined.insert(atom.predicate)) {
            let rules = bodies.into_iter().map(|body| Draft { head: smallvec![label], body });
            // A deep nest would make it quadratic to put each rule before those that it uses.
            let position = first_rule.max(self.rules.len().saturating_sub(64));
            self.rules.splice(position..position, rules);
        }
        Ok(Some(label))
    }

    fn is_safe(
        &mut self,
        cx: &mut Context,
        body: &[ExprId],
        arguments: &[TermId],
    ) -> Result<bool, IrError> {
        // Most bodies are atoms that have every argument, and tests of those.
        let is_atom = |item: ExprId| cx.peel(item).0 == 0 && cx.simple_variables(item).is_some();
        let (atoms, tests): (Items, Items) = body.iter().copied().partition(|&item| is_atom(item));
        let is_bound = |cx: &Context, it: &TermId| {
            atoms.iter().any(|&atom| cx.simple_variables(atom).is_some_and(|own| own.contains(it)))
        };
        let mut is_guarded = body.len() <= 8 && arguments.iter().all(|it| is_bound(cx, it));
        for item in tests {
            is_guarded = is_guarded
                && cx.is_literal(item)
                && !cx.features(item).has_any(Features::ANONYMOUS)
                && cx.free_variables(item)?.iter().all(|it| arguments.contains(it));
        }
        if is_guarded {
            return Ok(true);
        }
        let wanted = Surroundings::new().with(Status::Wanted, arguments.iter().copied());
        let bindings = self.safety.likely_bindings(cx, body, &wanted)?;
        // A condition that is safe only by a name among its bounds is for clingo to judge.
        Ok(bindings.unbound().is_none()
            && bindings
                .stuck()
                .iter()
                .all(|&at| !is_branching(cx, body[at]) && has_flat_conditions(cx, body[at])))
    }
}

/// Whether no `∨` is left in the conditions of `item`.
fn has_flat_conditions(cx: &Context, item: ExprId) -> bool {
    cx.subexpressions([item]).into_iter().all(|expr| !matches!(cx.get(expr), Expr::Or(_)))
}

/// The conjuncts of `formula`. One that is a `∧` itself stays whole, and gets a label.
fn listed(cx: &Context, formula: ExprId) -> Items {
    if let Expr::And(conjuncts) = cx.get(formula) {
        Items::from_slice(conjuncts)
    } else {
        smallvec![formula]
    }
}

impl Descend for Namer {
    type Key = Subformula;
    type Value = ExprId;
    type Error = IrError;

    fn table(&mut self) -> &mut Descent<Subformula, ExprId> {
        &mut self.known
    }

    fn placeholder(key: &Subformula) -> ExprId {
        key.formula
    }

    fn compute(&mut self, cx: &mut Context, key: &Subformula) -> Result<ExprId, IrError> {
        cx.check_limits()?;
        let &Subformula { formula, ref arguments, place, is_classical } = key;
        if let Some(denial) = Denial::of(cx, formula) {
            let is_spelled = match projected(cx, &denial.variables, denial.denied)? {
                Some(atom) if self.values.is_total(cx, atom) => return Ok(formula),
                _ => {
                    matches!(cx.get(formula), Expr::Forall(..))
                        || (denial.variables.is_empty() && cx.is_literal(denial.denied))
                }
            };
            let witness = denial.witness(cx)?;
            if (place != Place::Body || !is_spelled)
                && let Some(label) = self.label(cx, witness, arguments, true)?
            {
                return Ok(cx.negate_times(denial.negations, label));
            }
        }
        let is_fixed = cx.peel(formula).0 > 0;
        let gets_label = match (cx.get(formula), place) {
            (Expr::Exists(variables, inner), Place::Body | Place::Literal) => {
                let variables = Variables::from_slice(variables);
                if !cx.is_literal(inner)
                    && let &[only, top] = &listed(cx, inner)[..]
                    && top == cx.top()
                {
                    let scope = arguments.iter().chain(&variables).copied().collect();
                    let only = self.name(cx, only, &scope, Place::Body, is_classical)?;
                    if projected(cx, &variables, only)?.is_some() {
                        return cx.expr(Expr::Exists(&variables, only));
                    }
                }
                projected(cx, &variables, inner)?.is_none()
            }
            (_, Place::Body) => is_branching(cx, formula),
            (_, Place::Literal) => true,
            (Expr::Implies(..), Place::Disjunct) => true,
            _ => is_fixed && !matches!(cx.get(cx.peel(formula).1), Expr::And(_) | Expr::Or(_)),
        };
        match gets_label
            .then(|| self.label(cx, formula, arguments, is_classical))
            .transpose()?
            .flatten()
        {
            Some(label) => Ok(label),
            None if place == Place::Body => self.inside(cx, formula, arguments, is_classical),
            None => Ok(formula),
        }
    }
}
