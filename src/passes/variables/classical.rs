use super::Items;
use super::formulas::{Denial, derives_no_atom};
use super::inward::{Normaliser, junction, map_bodies, map_conditions};
use super::nested::{Draft, chain_pass, rewrite_nested};
use super::values::Values;
use crate::descent::{Descend, Descent};
use crate::{Context, Directive, Expr, ExprId, Features, Guarantees, IrError, PassError, Program};

/// `classical`: uses the laws of classical logic where only truth counts. That is in constraints, in directives, in
/// the conditions of theory atoms, and under `¬`.
///
/// | φ | becomes |
/// |---|---|
/// | ¬¬ψ | ψ |
/// | A → B | C(A) ∨ B |
/// | ∀Y (A → B) | ¬∃Y (A ∧ C(B)) |
///
/// C is the complement that [`Inward`](super::Inward) defines.
///
/// ```
/// # use denest::{Context, Pass, passes::Classical, syntax::{Source, read}};
/// # let mut cx = Context::new();
/// let before = ":- n(X), not not a(X), forall Y (e(X,Y) -> a(Y)).";
/// # let before = read(&mut cx, [Source::new("", before)], None)?.program;
/// let after = Classical.run(&mut cx, &before)?;
/// # let after = cx.display(&after).to_string();
/// assert_eq!(after, ":- n(X), a(X), not exists Y (e(X,Y) and not a(Y)).\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Classical;

chain_pass!(Classical, "classical", Guarantees::PSM | Guarantees::STRONGLY_EQUIVALENT);

impl Classical {
    fn translate(self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        let mut laws = Laws {
            normaliser: Normaliser::new(Values::of(cx, program)),
            known: Descent::default(),
        };
        rewrite_nested(cx, program, |cx, rule, _, output| {
            let (in_head, in_body) = match rule.head().first().map(|&head| cx.get(head)) {
                Some(Expr::Directive(Directive::External, _)) => {
                    (Logic::Declaring, Logic::Declaring)
                }
                Some(Expr::TheoryAtom { .. }) if rule.head().len() == 1 => {
                    (Logic::Classical, Logic::HereAndThere)
                }
                _ if derives_no_atom(cx, rule.head()) => (Logic::Classical, Logic::Classical),
                _ => (Logic::HereAndThere, Logic::HereAndThere),
            };
            let mut draft = Draft::of(rule);
            map_bodies(cx, &mut draft, |cx, formula, is_head| {
                laws.apply(cx, formula, if is_head { in_head } else { in_body })
            })?;
            output.insert(draft.build(cx));
            Ok(())
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Logic {
    HereAndThere,
    Classical,
    /// The condition of an `#external`. There `¬¬p` stays, since it lets p depend on what is declared.
    Declaring,
}

struct Laws {
    normaliser: Normaliser,
    known: Descent<(ExprId, Logic), ExprId>,
}

impl Laws {
    fn apply(
        &mut self,
        cx: &mut Context,
        formula: ExprId,
        logic: Logic,
    ) -> Result<ExprId, IrError> {
        let (negations, core) = cx.peel(formula);
        if cx.is_literal(core) {
            return Ok(if negations == 2 && logic == Logic::Classical { core } else { formula });
        }
        if logic == Logic::HereAndThere
            && !cx.features(formula).has_any(Features::SCOPE | Features::IMPLIES)
        {
            return Ok(formula);
        }
        self.value(cx, (formula, logic))
    }

    fn complement(
        &mut self,
        cx: &mut Context,
        formula: ExprId,
        logic: Logic,
    ) -> Result<ExprId, IrError> {
        let complement = self.normaliser.complement(cx, formula)?;
        self.apply(cx, complement, logic)
    }
}

impl Descend for Laws {
    type Key = (ExprId, Logic);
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
        &(formula, logic): &Self::Key,
    ) -> Result<ExprId, IrError> {
        cx.check_limits()?;
        let ((negations, core), is_classical) = (cx.peel(formula), logic != Logic::HereAndThere);
        let is_theory = matches!(cx.get(core), Expr::TheoryAtom { .. });
        let is_denied = negations > 0 || is_theory || Denial::of(cx, formula).is_some();
        let inside = if is_denied && !is_classical { Logic::Classical } else { logic };
        // The complement of a leaf without a value is an arrow itself.
        let is_arrow = match cx.get(formula) {
            Expr::Implies(premise, _) if is_classical => {
                self.normaliser.complement(cx, premise)? != formula
            }
            _ => false,
        };
        let rebuilt = match cx.get(core) {
            // What `inward` has not been through stays as it is.
            Expr::And(_) | Expr::Or(_) | Expr::Implies(..) | Expr::Forall(..) if negations > 0 => {
                return Ok(formula);
            }
            Expr::Iff(..) | Expr::Conditional(..) => return Ok(formula),
            Expr::Implies(premise, conclusion) if is_arrow => {
                let either =
                    [self.complement(cx, premise, logic)?, self.apply(cx, conclusion, logic)?];
                junction(cx, false, either)
            }
            Expr::Forall(variables, inner) => {
                let variables = variables.to_vec();
                let Expr::Implies(premise, conclusion) = cx.get(inner) else { return Ok(formula) };
                let premise = self.apply(cx, premise, inside)?;
                if is_classical {
                    let both = [premise, self.complement(cx, conclusion, logic)?];
                    let witness = junction(cx, true, both);
                    return cx
                        .expr(Expr::Exists(&variables, witness))
                        .map(|exists| cx.negate(exists));
                }
                let conclusion = self.apply(cx, conclusion, logic)?;
                let implication = cx.implies(premise, conclusion);
                cx.with_operands(core, &[implication])
            }
            Expr::Aggregate { .. } | Expr::TheoryAtom { .. } => {
                map_conditions(cx, core, |cx, it| self.apply(cx, it, inside))?
            }
            view => {
                let mut operands: Items = view.operands().collect();
                for operand in &mut operands {
                    *operand = self.apply(cx, *operand, inside)?;
                }
                cx.with_operands(core, &operands)
            }
        };
        let is_dropped = negations == 2 && logic == Logic::Classical && !is_theory;
        Ok(cx.negate_times(if is_dropped { 0 } else { negations }, rebuilt))
    }
}
