use super::formulas::free_in_all;
use super::heads::both_arrows;
use super::nested::{Draft, chain_pass, rewrite_nested};
use super::values::Values;
use super::{Items, Variables};
use crate::descent::{Descend, Descent};
use crate::{
    Context, Expr, ExprId, Features, Guarantees, IrError, Limit, PassError, Program, TermId,
};

/// σ1 with arrows and quantifiers, `inward`: in bodies and conditions, `¬` comes to stand only on leaves and on `∃`.
///
/// To the table of [`Nnf`](crate::passes::Nnf) it adds
///
/// | φ | ν(φ) |
/// |---|---|
/// | A ↔ B | ν((A → B) ∧ (B → A)) |
/// | ∀Y (φ ∧ ψ) | ν(∀Y φ) ∧ ν(∀Y ψ) |
/// | ¬(A → B) | ν(¬¬A) ∧ C(B) |
/// | ¬¬(A → B) | C(A) ∨ ν(¬¬B) |
/// | ¬∀Y (A → B) | ¬¬∃Y (ν(A) ∧ C(B)) |
/// | ¬¬∀Y (A → B) | ¬∃Y (ν(A) ∧ C(B)) |
///
/// C(φ) is the complement of φ. It is ν(¬φ), but a literal l whose terms may have no value becomes l → ⊥, since l
/// and ¬l can both be false.
///
/// ```
/// # use denest::{Context, Pass, passes::Inward, syntax::{Source, read}};
/// # let mut cx = Context::new();
/// let before = ":- not forall X (n(X) -> a(X) or 6/X > 1).";
/// # let before = read(&mut cx, [Source::new("", before)], None)?.program;
/// let after = Inward.run(&mut cx, &before)?;
/// # let after = cx.display(&after).to_string();
/// assert_eq!(after, ":- not not exists X (n(X) and (not a(X) and (6/X > 1 -> #false))).\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Inward;

chain_pass!(Inward, "inward", Guarantees::PSM | Guarantees::STRONGLY_EQUIVALENT);

impl Inward {
    fn translate(self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        let mut normaliser = Normaliser::new(Values::of(cx, program));
        rewrite_nested(cx, program, |cx, rule, _, output| {
            let mut draft = Draft::of(rule);
            map_bodies(cx, &mut draft, |cx, formula, _| normaliser.normal_form(cx, formula))?;
            output.insert(draft.build(cx));
            Ok(())
        })
    }
}

/// Replaces each conjunct of the body, and of each condition in the head, by its `image`, which learns whether it is in the head.
pub(crate) fn map_bodies(
    cx: &mut Context,
    draft: &mut Draft,
    mut image: impl FnMut(&mut Context, ExprId, bool) -> Result<ExprId, IrError>,
) -> Result<(), IrError> {
    for item in &mut draft.body {
        *item = image(cx, *item, false)?;
    }
    for item in &mut draft.head {
        *item = map_conditions(cx, *item, |cx, conjunct| image(cx, conjunct, true))?;
    }
    Ok(())
}

/// Replaces each conjunct in the conditions of an aggregate, a theory atom or a conditional literal by its `image`.
pub(crate) fn map_conditions<E>(
    cx: &mut Context,
    item: ExprId,
    mut image: impl FnMut(&mut Context, ExprId) -> Result<ExprId, E>,
) -> Result<ExprId, E> {
    let mut over_condition = |cx: &mut Context, element: ExprId| {
        let mut operands: Items = cx.get(element).operands().collect();
        let literals = usize::from(!matches!(cx.get(element), Expr::Element { literal: None, .. }));
        for conjunct in &mut operands[literals..] {
            *conjunct = image(cx, *conjunct)?;
        }
        Ok(cx.with_operands(element, &operands))
    };
    match cx.get(item) {
        Expr::Conditional(..) => over_condition(cx, item),
        Expr::Aggregate { elements, .. } | Expr::TheoryAtom { elements, .. } => {
            let elements =
                Items::from_slice(elements).into_iter().map(|element| over_condition(cx, element));
            let elements = elements.collect::<Result<Items, E>>()?;
            Ok(cx.with_operands(item, &elements))
        }
        _ => Ok(item),
    }
}

/// Nested universal quantifiers become one while that has no more variables.
const MOST_MERGED: usize = 16;

pub(crate) struct Normaliser {
    pub(crate) values: Values,
    known: Descent<(ExprId, bool), ExprId>,
}

impl Normaliser {
    pub(crate) fn new(values: Values) -> Self {
        Self { values, known: Descent::default() }
    }

    /// ν(φ).
    pub(crate) fn normal_form(
        &mut self,
        cx: &mut Context,
        formula: ExprId,
    ) -> Result<ExprId, IrError> {
        let (negations, core) = cx.peel(formula);
        if cx.is_literal(core)
            || !cx
                .features(formula)
                .has_any(Features::OUTER_NEGATION | Features::IFF | Features::SCOPE)
        {
            return Ok(cx.negate_times(negations, core));
        }
        self.value(cx, (cx.negate_times(negations, core), false))
    }

    /// C(φ).
    pub(crate) fn complement(
        &mut self,
        cx: &mut Context,
        formula: ExprId,
    ) -> Result<ExprId, IrError> {
        match cx.get(cx.peel(formula).1) {
            Expr::And(_) | Expr::Or(_) => self.value(cx, (formula, true)),
            Expr::Implies(..) | Expr::Iff(..) | Expr::Exists(..) | Expr::Forall(..) => {
                self.normal_form(cx, cx.negate(formula))
            }
            _ if self.values.is_total(cx, formula) => self.normal_form(cx, cx.negate(formula)),
            _ => self.normal_form(cx, formula).map(|leaf| cx.implies(leaf, cx.bottom())),
        }
    }

    /// ν(∀`variables` `inner`) under `negations`, as the operands of a `∧`, or under one `¬` of a `∨`.
    fn universal(
        &mut self,
        cx: &mut Context,
        negations: u8,
        variables: &[TermId],
        inner: ExprId,
    ) -> Result<Items, IrError> {
        let (mut pending, mut parts) =
            (vec![(Variables::from_slice(variables), Items::new(), inner)], Items::new());
        while let Some((mut variables, mut premises, conclusion)) = pending.pop() {
            let view = cx.get(conclusion);
            let (terms, mut operands): (Variables, Items) =
                (view.terms().collect(), view.operands().collect());
            let is_nested = matches!(view, Expr::Forall(..) | Expr::And(_) | Expr::Iff(..));
            let known = free_in_all(cx, premises.iter().copied().filter(|_| is_nested))?;
            // Premises are copied only if they lack a variable, which a conjunct may bind.
            let is_split =
                premises.is_empty() || variables.iter().any(|&variable| !known.contains(variable));
            match cx.get(conclusion) {
                Expr::Implies(premise, rest) => {
                    premises.push(self.normal_form(cx, premise)?);
                    pending.push((variables, premises, rest));
                }
                Expr::Forall(_, rest)
                    if variables.len() < MOST_MERGED
                        && !terms.iter().any(|&it| known.contains(it)) =>
                {
                    variables.extend(terms);
                    pending.push((variables, premises, rest));
                }
                view @ (Expr::And(_) | Expr::Iff(..))
                    if is_split && cx.tree_size(conclusion) < u32::MAX =>
                {
                    if let Expr::Iff(left, right) = view {
                        operands = [cx.implies(left, right), cx.implies(right, left)]
                            .into_iter()
                            .collect();
                    }
                    pending.extend(
                        operands
                            .into_iter()
                            .rev()
                            .map(|part| (variables.clone(), premises.clone(), part)),
                    );
                }
                _ if negations == 0 => {
                    let (premise, conclusion) =
                        (cx.and(premises), self.normal_form(cx, conclusion)?);
                    let implication = cx.implies(premise, conclusion);
                    parts.push(cx.expr(Expr::Forall(&variables, implication))?);
                }
                _ => {
                    // Only truth counts under `¬∃`, so the premises stay positive, and go on binding.
                    premises.push(self.complement(cx, conclusion)?);
                    let witness = junction(cx, true, premises);
                    let exists = cx.expr(Expr::Exists(&variables, witness))?;
                    parts.push(cx.negate_times(negations + 1, exists));
                }
            }
            cx.limits().check(Limit::Ids, parts.len())?;
        }
        Ok(parts)
    }
}

/// The conjunction or the disjunction of `operands`, without the constant that changes nothing.
pub(crate) fn junction(
    cx: &mut Context,
    is_and: bool,
    operands: impl IntoIterator<Item = ExprId>,
) -> ExprId {
    let operands: Items =
        operands.into_iter().filter(|&it| cx.truth_value(it) != Some(is_and)).collect();
    if is_and { cx.and(operands) } else { cx.or(operands) }
}

impl Descend for Normaliser {
    /// A formula, and whether its complement is asked for.
    type Key = (ExprId, bool);
    type Value = ExprId;
    type Error = IrError;

    fn table(&mut self) -> &mut Descent<Self::Key, ExprId> {
        &mut self.known
    }

    fn placeholder(key: &Self::Key) -> ExprId {
        key.0
    }

    fn compute(
        &mut self,
        cx: &mut Context,
        &(formula, is_complement): &Self::Key,
    ) -> Result<ExprId, IrError> {
        cx.check_limits()?;
        let (negations, core) = cx.peel(formula);
        let mut operands: Items = cx.get(core).operands().collect();
        match cx.get(core) {
            view @ (Expr::And(_) | Expr::Or(_)) => {
                let is_and = matches!(view, Expr::And(_)) ^ (negations == 1) ^ is_complement;
                for operand in &mut operands {
                    let signed = cx.negate_times(negations, *operand);
                    *operand = if is_complement {
                        self.complement(cx, signed)?
                    } else {
                        self.normal_form(cx, signed)?
                    };
                }
                Ok(junction(cx, is_and, operands))
            }
            Expr::Iff(left, right) => {
                let both = both_arrows(cx, left, right);
                self.normal_form(cx, cx.negate_times(negations, both))
            }
            Expr::Implies(premise, conclusion) if negations == 1 => {
                let both = [
                    self.normal_form(cx, cx.negate_times(2, premise))?,
                    self.complement(cx, conclusion)?,
                ];
                Ok(junction(cx, true, both))
            }
            Expr::Implies(premise, conclusion) if negations == 2 => {
                let either = [
                    self.complement(cx, premise)?,
                    self.normal_form(cx, cx.negate_times(2, conclusion))?,
                ];
                Ok(junction(cx, false, either))
            }
            Expr::Forall(variables, inner) => {
                let variables = Variables::from_slice(variables);
                let parts = self.universal(cx, negations, &variables, inner)?;
                Ok(junction(cx, negations != 1, parts))
            }
            Expr::Aggregate { .. } | Expr::TheoryAtom { .. } | Expr::Conditional(..) => {
                let rebuilt =
                    map_conditions(cx, core, |cx, conjunct| self.normal_form(cx, conjunct))?;
                Ok(cx.negate_times(negations, rebuilt))
            }
            _ => {
                for operand in &mut operands {
                    *operand = self.normal_form(cx, *operand)?;
                }
                let rebuilt = cx.with_operands(core, &operands);
                Ok(cx.negate_times(negations, rebuilt))
            }
        }
    }
}
