//! Which variables are global, and which are not taken.

use hashbrown::{HashMap, HashSet};

use super::Variables;
use crate::small_map::SmallSet;
use crate::{Context, Expr, ExprId, Features, IrError, Memo, Recursion, Term, TermId};

/// The variables of `formulas` that stand outside all quantifiers for them, elements and conditional literals.
///
/// For the head and the body of a rule, these are its global variables.
///
/// ```
/// use denest::syntax::{Source, read};
///
/// let mut cx = denest::Context::new();
/// let text = "h(X) :- n(X,N), #count{ Y : e(X,Y) } > N, exists Z (e(Z,X)).";
/// let rule = read(&mut cx, [Source::new("", text)], None)?.program.rules()[0];
/// let formulas: Vec<_> = cx.get(rule).exprs().collect();
/// let global = denest::analysis::global_variables(&mut cx, &formulas)?;
/// assert!(global.iter().map(|&it| cx.get(it).as_variable().unwrap()).eq(["X", "N"]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the context passes a [`Limit`](crate::Limit).
pub fn global_variables(cx: &mut Context, formulas: &[ExprId]) -> Result<Vec<TermId>, IrError> {
    // Lists for each subformula could take quadratic space, so only quantifiers get one.
    let (mut found, mut seen, mut outer) =
        (SmallSet::default(), SmallSet::default(), Outer::default());
    let mut pending: Vec<_> = formulas.iter().rev().copied().collect();
    while let Some(formula) = pending.pop() {
        match cx.get(formula) {
            _ if cx.is_ground(formula) || !seen.insert(formula) => {}
            Expr::Element { .. } | Expr::Conditional(..) => {}
            Expr::Exists(..) | Expr::Forall(..) => found.extend(outer.of(cx, formula)?),
            view => {
                found.extend(named_variables(cx, view));
                pending.extend(view.operands().rev());
            }
        }
    }
    Ok(found.iter().collect())
}

fn named_variables<'a>(cx: &'a Context, view: Expr<'a>) -> impl Iterator<Item = TermId> {
    cx.variables_in(view.terms()).filter(|&variable| cx.get(variable) != Term::Anonymous)
}

/// [`global_variables`] of single formulas, remembered.
#[derive(Debug, Default)]
pub(super) struct Outer(Memo<Variables>);

impl Outer {
    pub(super) fn of(&mut self, cx: &mut Context, formula: ExprId) -> Result<Variables, IrError> {
        if cx.features(formula).has_any(Features::CONDITION) {
            self.0.evaluate(cx, formula, &mut OutsideConditions)
        } else {
            cx.free_variables(formula).map(Variables::from_slice)
        }
    }
}

struct OutsideConditions;

impl Recursion for OutsideConditions {
    type Value = Variables;

    fn base_case(&mut self, cx: &Context, expr: ExprId) -> Option<Variables> {
        matches!(cx.get(expr), Expr::Element { .. } | Expr::Conditional(..)).then(Variables::new)
    }

    fn combine(
        &mut self,
        cx: &mut Context,
        expr: ExprId,
        values: &[Variables],
    ) -> Result<Variables, IrError> {
        let mut all: SmallSet<_> = named_variables(cx, cx.get(expr)).collect();
        let is_quantifier = matches!(cx.get(expr), Expr::Exists(..) | Expr::Forall(..));
        let bound = if is_quantifier { all.entries().len() } else { 0 };
        all.extend(values.iter().flatten().copied());
        Ok(all.iter().skip(bound).collect())
    }
}

/// Hands out variables that some formulas do not have, whether free, quantified or local.
///
/// ```
/// use denest::{Term, analysis::Fresh};
///
/// let mut cx = denest::Context::new();
/// let x = cx.term(Term::Variable("X"))?;
/// let atom = cx.predicate("p", &[x])?;
/// let new = Fresh::beside(&cx, [atom]).variable(&mut cx, "X")?;
/// assert_eq!(cx.get(new), Term::Variable("X1"));
/// # Ok::<(), denest::IrError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Fresh {
    taken: HashSet<TermId>,
    /// For each new variable, the one whose name it is made from.
    stems: HashMap<TermId, TermId>,
    last_suffix: HashMap<TermId, usize>,
}

impl Fresh {
    /// Takes the variables of `formulas` as used.
    pub fn beside(cx: &Context, formulas: impl IntoIterator<Item = ExprId>) -> Self {
        let (mut fresh, mut seen) = (Self::default(), HashSet::new());
        let mut pending: Vec<_> = formulas.into_iter().collect();
        while let Some(formula) = pending.pop() {
            if !cx.is_ground(formula) && (cx.is_literal(formula) || seen.insert(formula)) {
                fresh.taken.extend(cx.variables_in(cx.get(formula).terms()));
                pending.extend(cx.get(formula).operands());
            }
        }
        fresh
    }

    /// A variable that is not used yet: `name`, or else `name` with a number.
    ///
    /// # Errors
    ///
    /// If `name` is no variable, or the context passes a [`Limit`](crate::Limit).
    pub fn variable(&mut self, cx: &mut Context, name: &str) -> Result<TermId, IrError> {
        let stem = cx.term(Term::Variable(name))?;
        self.like(cx, stem)
    }

    /// As [`Self::variable`], with the name of the variable `stem`.
    ///
    /// # Errors
    ///
    /// If the context passes a [`Limit`](crate::Limit).
    pub fn like(&mut self, cx: &mut Context, stem: TermId) -> Result<TermId, IrError> {
        let mut variable = stem;
        while !self.taken.insert(variable) {
            let suffix = self.last_suffix.entry(stem).or_default();
            *suffix += 1;
            let name = format!("{}{suffix}", cx.get(stem).as_variable().unwrap_or("V"));
            variable = cx.term(Term::Variable(&name))?;
        }
        self.stems.insert(variable, self.stem(stem));
        Ok(variable)
    }

    /// The variable that `variable` was named after, or else itself.
    pub fn stem(&self, variable: TermId) -> TermId {
        self.stems.get(&variable).copied().unwrap_or(variable)
    }
}
