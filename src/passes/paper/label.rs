use crate::{
    Context, Expr, ExprId, Form, Guarantees, IrError, Memo, Pass, PassError, Program, Recursion,
};

/// σ2, `label`: gives every subformula φ a label `L_φ`, and defines it in both directions.
///
/// σ2(Π) = { `L_H(r) ← L_B(r)` | r ∈ Π } ∪ γ(Π), where γ(Π) holds
///
/// | for each | the rules |
/// |---|---|
/// | HT-literal l | `L_l ← l` and `l ← L_l` |
/// | φ = φ₁ ∧ … ∧ φₙ | `L_φ ← L_φ₁ ∧ … ∧ L_φₙ` and each `L_φᵢ ← L_φ` |
/// | φ = φ₁ ∨ … ∨ φₙ | `L_φ₁ ∨ … ∨ L_φₙ ← L_φ` and each `L_φ ← L_φᵢ` |
///
/// ```
/// # use denest::{Context, Pass, parse, emit, passes::Labelling};
/// # let mut cx = Context::new();
/// let before = parse(&mut cx, "a :- not b.")?;
/// let after = Labelling.run(&mut cx, &before)?;
/// # let mut text = Vec::new();
/// # emit::nested(&cx, &after, emit::Options::new().labels(emit::Labels::Short), &mut text)?;
/// # let after = String::from_utf8(text)?;
/// assert_eq!(after, "aux_1 :- a.\na :- aux_1.\naux_2 :- not b.\nnot b :- aux_2.\naux_1 :- aux_2.\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Labelling;

impl Pass for Labelling {
    fn name(&self) -> &str {
        "label"
    }

    fn requires(&self) -> Form {
        Form::HtNnf
    }

    fn produces(&self, _: Form) -> Form {
        Form::HtLiteral
    }

    fn guarantees(&self) -> Guarantees {
        Guarantees::PSM
    }

    fn run(&self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        program.check(cx, self.requires())?;
        let mut labels = Memo::new();
        program.rewrite(cx, |cx, rule, output| {
            let head = cx.or(rule.head().iter().copied());
            let body = cx.and(rule.body().iter().copied());
            let head = labels.evaluate(cx, head, &mut Gamma { output })?;
            let body = labels.evaluate(cx, body, &mut Gamma { output })?;
            output.insert(cx.rule(&[head], &[body]));
            Ok(())
        })
    }
}

/// Maps φ to `L_φ`, and adds the paper's γ to `output` on the way.
struct Gamma<'a> {
    output: &'a mut Program,
}

impl Recursion for Gamma<'_> {
    type Value = ExprId;

    fn needs(&mut self, cx: &Context, expr: ExprId, needed: &mut Vec<ExprId>) {
        if let Expr::And(operands) | Expr::Or(operands) = cx.get(expr) {
            needed.extend(operands);
        }
    }

    fn combine(
        &mut self,
        cx: &mut Context,
        formula: ExprId,
        parts: &[ExprId],
    ) -> Result<ExprId, IrError> {
        let label = cx.label(formula).into();
        match cx.get(formula) {
            Expr::And(_) => {
                self.output.insert(cx.rule(&[label], parts));
                self.output.extend(parts.iter().map(|&part| cx.rule(&[part], &[label])));
            }
            Expr::Or(_) => {
                self.output.insert(cx.rule(parts, &[label]));
                self.output.extend(parts.iter().map(|&part| cx.rule(&[label], &[part])));
            }
            _ht_literal => {
                self.output.insert(cx.rule(&[label], &[formula]));
                self.output.insert(cx.rule(&[formula], &[label]));
            }
        }
        Ok(label)
    }
}
