use crate::{
    Context, Expr, ExprId, Form, Guarantees, IrError, Memo, Pass, PassError, Program, Recursion,
};

/// σ1, `nnf`: pushes negation inwards until it stands only on atoms and constants.
///
/// σ1(Π) = { ν(H(r)) ← ν(B(r)) | r ∈ Π }, where
///
/// | φ | ν(φ) |
/// |---|---|
/// | an HT-literal | φ |
/// | ¬¬¬φ | ν(¬φ) |
/// | φ ∘ ψ, for ∘ ∈ {∧, ∨} | ν(φ) ∘ ν(ψ) |
/// | ¬(φ ∧ ψ) | ν(¬φ) ∨ ν(¬ψ) |
/// | ¬(φ ∨ ψ) | ν(¬φ) ∧ ν(¬ψ) |
/// | ¬¬(φ ∘ ψ) | ν(¬¬φ) ∘ ν(¬¬ψ) |
///
/// The paper leaves the last case open. `¬¬p` never becomes `p`.
///
/// ```
/// # use denest::{Context, Pass, parse, passes::Nnf};
/// # let mut cx = Context::new();
/// let before = parse(&mut cx, "a :- not (b & not (c | not d)).")?;
/// let after = parse(&mut cx, "a :- not b | (not not c | not d).")?;
/// assert_eq!(Nnf.run(&mut cx, &before)?, after);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Nnf;

impl Pass for Nnf {
    fn name(&self) -> &str {
        "nnf"
    }

    fn requires(&self) -> Form {
        Form::Nested
    }

    fn produces(&self, _: Form) -> Form {
        Form::HtNnf
    }

    fn guarantees(&self) -> Guarantees {
        Guarantees::PSM | Guarantees::STRONGLY_EQUIVALENT
    }

    fn run(&self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        program.check(cx, self.requires())?;
        let mut memo = Memo::new();
        Ok(program.map_exprs(cx, |cx, expr| memo.evaluate(cx, expr, &mut Nu))?)
    }
}

/// The paper's ν. [`Context::peel`] and [`Context::negate_times`] apply its rule for `¬¬¬`.
struct Nu;

impl Recursion for Nu {
    type Value = ExprId;

    fn base_case(&mut self, cx: &Context, expr: ExprId) -> Option<ExprId> {
        (cx.form(expr) <= Form::HtNnf).then_some(expr)
    }

    fn needs(&mut self, cx: &Context, expr: ExprId, needed: &mut Vec<ExprId>) {
        let (negations, core) = cx.peel(expr);
        let negated = |operand| cx.negate_times(negations, operand);
        if negated(core) == expr {
            needed.extend(cx.get(core).operands().map(negated));
        } else {
            needed.push(negated(core));
        }
    }

    fn combine(
        &mut self,
        cx: &mut Context,
        expr: ExprId,
        values: &[ExprId],
    ) -> Result<ExprId, IrError> {
        if let &[shortened] = values {
            return Ok(shortened);
        }
        let (negations, core) = cx.peel(expr);
        let operands = values.iter().copied();
        Ok(match (negations, cx.get(core)) {
            (1, Expr::And(_)) => cx.or(operands),
            (1, Expr::Or(_)) => cx.and(operands),
            _ => cx.with_operands(core, values),
        })
    }
}
