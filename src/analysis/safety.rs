//! Whether a formula binds its variables, without multiplying it out.

use std::sync::Arc;

use smallvec::SmallVec;

use super::closure::Closure;
use super::leaf::Leaf;
use super::variables::Outer;
use super::{Bindings, Formulas, Status, Surroundings, Variables, conjuncts, is_comparison};
use crate::descent::{Descend, Descent};
use crate::{Context, Expr, ExprId, Features, IdMap, IrError, TermId};

/// A smaller formula is quicker to examine again than to remember.
const SMALL: u32 = 12;

/// Says what the formulas of a body bind, by clingo's rules. Their `not` must stand on leaves and on `∃`.
///
/// It takes each `∨` as a whole, so it is quick and errs on the side of "no". Where a `∨` is
/// [stuck](Bindings::stuck), its disjuncts may still each be safe in its place.
///
/// ```
/// use denest::analysis::{Safety, Surroundings};
/// use denest::syntax::{Source, read};
///
/// let mut cx = denest::Context::new();
/// let text = ":- (a(X) or b(X)), Y = X+1, not c(Y,Z).";
/// let rule = read(&mut cx, [Source::new("", text)], None)?.program.rules()[0];
/// let body = cx.get(rule).body().to_vec();
/// let bindings = Safety::new(&cx, None).bindings(&mut cx, &body, &Surroundings::new())?;
/// assert_eq!(bindings.unbound().map(|it| cx.display(it).to_string()).as_deref(), Some("Z"));
/// assert_eq!(bindings.stuck(), [2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Safety {
    pub(super) parameters: Vec<TermId>,
    leaves: IdMap<ExprId, Arc<Leaf>>,
    pub(super) outer: Outer,
    verdicts: Descent<Question, bool>,
}

/// A formula, and the status of its free variables.
type Question = (ExprId, SmallVec<[(TermId, Status); 2]>);

impl Safety {
    /// For rules in `part` of a program. `None` is `base`.
    pub fn new(cx: &Context, part: Option<TermId>) -> Self {
        let parameters = part.map(|part| cx.get(part).arguments().to_vec()).unwrap_or_default();
        Self {
            parameters,
            leaves: IdMap::new(),
            outer: Outer::default(),
            verdicts: Descent::default(),
        }
    }

    /// What `conjuncts` bind for certain. A pair of bounds, as in `0 < X < 5`, counts if they are numerals.
    ///
    /// # Errors
    ///
    /// If the context passes a [`Limit`](crate::Limit).
    pub fn bindings(
        &mut self,
        cx: &mut Context,
        conjuncts: &[ExprId],
        around: &Surroundings,
    ) -> Result<Bindings, IrError> {
        Closure::new(self, cx, conjuncts, around)?.finish(cx, around, false)
    }

    /// As [`Self::bindings`], if each name among the bounds stands for an integer, as `n` in `0 < X < n` mostly does.
    ///
    /// # Errors
    ///
    /// If the context passes a [`Limit`](crate::Limit).
    pub fn likely_bindings(
        &mut self,
        cx: &mut Context,
        conjuncts: &[ExprId],
        around: &Surroundings,
    ) -> Result<Bindings, IrError> {
        Closure::new(self, cx, conjuncts, around)?.finish(cx, around, true)
    }

    /// Whether each disjunct of `formula` is safe, and binds for certain what is wanted.
    ///
    /// # Errors
    ///
    /// If the context passes a [`Limit`](crate::Limit).
    pub fn is_safe(
        &mut self,
        cx: &mut Context,
        formula: ExprId,
        around: &Surroundings,
    ) -> Result<bool, IrError> {
        if let Some(verdict) = over_variables_alone(cx, formula, around) {
            return Ok(verdict);
        }
        if cx.is_literal(formula)
            && around.wanted().next().is_none()
            && !cx.features(formula).has_any(Features::ANONYMOUS)
        {
            let is_bound = |&variable: &TermId| around.status(variable) == Some(Status::Bound);
            if cx.free_variables(formula)?.iter().all(is_bound) {
                return Ok(true);
            }
        }
        if let (Expr::Or(disjuncts), true) = (cx.get(formula), cx.tree_size(formula) <= SMALL) {
            return self.are_safe(cx, &Formulas::from_slice(disjuncts), around);
        }
        let known =
            cx.free_variables(formula)?.iter().filter_map(|&it| Some((it, around.status(it)?)));
        let question: Question = (formula, known.collect());
        if question.1.iter().filter(|it| it.1 == Status::Wanted).count() < around.wanted().count() {
            return Ok(false);
        }
        if cx.tree_size(formula) <= SMALL {
            self.compute(cx, &question)
        } else {
            self.value(cx, question)
        }
    }

    /// The conditions inside `item`, which is no `∧`, `∨` or `∃`, each with the variables that it must bind.
    ///
    /// `item` is safe if its own variables are bound, and then each of these is.
    ///
    /// # Errors
    ///
    /// If the context passes a [`Limit`](crate::Limit).
    pub fn conditions(
        cx: &mut Context,
        item: ExprId,
        is_head: bool,
    ) -> Result<Vec<(ExprId, Vec<TermId>)>, IrError> {
        // `⊤ → φ` binds nothing, and needs what φ has.
        let tested = |cx: &mut Context, premise: &[ExprId], conclusion| {
            let test = cx.implies(cx.top(), conclusion);
            cx.and(premise.iter().copied().chain([test]))
        };
        let core = cx.peel(item).1;
        let operands: Formulas = cx.get(core).operands().collect();
        let formula = match cx.get(core) {
            _ if cx.is_literal(core) => return Ok(Vec::new()),
            Expr::Aggregate { .. } | Expr::TheoryAtom { .. } => {
                return operands.into_iter().map(|it| element_condition(cx, it, is_head)).collect();
            }
            Expr::Conditional(..) if is_head => {
                return Ok(vec![element_condition(cx, core, true)?]);
            }
            Expr::Conditional(..) => tested(cx, &operands[1..], operands[0]),
            Expr::Forall(variables, inner) => {
                let variables = Variables::from_slice(variables);
                let instance = match cx.get(inner) {
                    Expr::Implies(premise, conclusion) => tested(cx, &[premise], conclusion),
                    _ => tested(cx, &[], inner),
                };
                cx.expr(Expr::Exists(&variables, instance))?
            }
            Expr::Implies(..) | Expr::Iff(..) | Expr::Directive(..) => {
                return Ok(operands.into_iter().map(|operand| (operand, Vec::new())).collect());
            }
            _ => core,
        };
        Ok(vec![(formula, Vec::new())])
    }

    fn are_safe(
        &mut self,
        cx: &mut Context,
        disjuncts: &[ExprId],
        around: &Surroundings,
    ) -> Result<bool, IrError> {
        for &disjunct in disjuncts {
            if !self.is_safe(cx, disjunct, around)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn leaf(&mut self, cx: &mut Context, item: ExprId) -> Result<Arc<Leaf>, IrError> {
        if let Some(known) = self.leaves.get(item) {
            return Ok(Arc::clone(known));
        }
        let leaf = Arc::new(Leaf::of(cx, item, &self.parameters)?);
        self.leaves.insert(item, Arc::clone(&leaf));
        Ok(leaf)
    }
}

/// Whether `formula` is safe, if it is a short conjunction of literals like `p(X,Y)`. Most formulas are.
fn over_variables_alone(cx: &Context, formula: ExprId, around: &Surroundings) -> Option<bool> {
    let (mut given, mut needed) =
        (SmallVec::<[&[TermId]; 4]>::new(), SmallVec::<[&[TermId]; 4]>::new());
    let literals = match cx.get(formula) {
        Expr::And(literals) if cx.tree_size(formula) <= SMALL => literals,
        _ => std::slice::from_ref(&formula),
    };
    for &literal in literals {
        let list = if cx.peel(literal).0 == 0 { &mut given } else { &mut needed };
        list.push(cx.simple_variables(literal)?);
    }
    let is_given = |variable: TermId| given.iter().any(|own| own.contains(&variable));
    let is_bound = |&it: &TermId| around.status(it) == Some(Status::Bound) || is_given(it);
    Some(around.wanted().all(is_given) && needed.iter().all(|own| own.iter().all(is_bound)))
}

/// In a body the literal of an element is matched like any other. In a head it must be bound.
fn element_condition(
    cx: &mut Context,
    element: ExprId,
    is_head: bool,
) -> Result<(ExprId, Vec<TermId>), IrError> {
    let view = cx.get(element);
    let (mut wanted, mut condition): (Vec<_>, Formulas) =
        (cx.variables_in(view.terms()).collect(), view.operands().collect());
    if is_head && !matches!(view, Expr::Element { literal: None, .. }) {
        let derived = condition.remove(0);
        wanted.extend(cx.variables_in(cx.get(cx.peel(derived).1).terms()));
        wanted.extend_from_slice(cx.free_variables(derived)?);
    }
    Ok((cx.and(condition), wanted))
}

impl Descend for Safety {
    type Key = Question;
    type Value = bool;
    type Error = IrError;

    fn table(&mut self) -> &mut Descent<Question, bool> {
        &mut self.verdicts
    }

    fn placeholder(_: &Question) -> bool {
        true
    }

    fn compute(&mut self, cx: &mut Context, (formula, known): &Question) -> Result<bool, IrError> {
        let mut around = Surroundings::new();
        known.iter().for_each(|&(variable, status)| around.raise(variable, status));
        match cx.get(*formula) {
            Expr::Exists(variables, inner) => {
                let around = around.with(Status::Visible, variables.iter().copied());
                self.is_safe(cx, inner, &around)
            }
            Expr::Or(disjuncts) => self.are_safe(cx, &Formulas::from_slice(disjuncts), &around),
            _ => {
                let items: Formulas = conjuncts(cx, &[*formula]).collect();
                let bindings = self.bindings(cx, &items, &around)?;
                // Nothing else can bind a variable of its own, so there a name has to be an integer.
                Ok(bindings.is_complete()
                    || (items.iter().any(|&item| is_comparison(cx, item))
                        && around.wanted().all(|variable| bindings.is_bound(variable))
                        && self.likely_bindings(cx, &items, &around)?.is_complete()))
            }
        }
    }
}
