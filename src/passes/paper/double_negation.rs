use crate::passes::literals::Sides;
use crate::{Context, Form, Guarantees, Pass, PassError, Program};

/// σ3, `double-negation`: moves each `¬¬p` to the other side of its rule, as `¬p`.
///
/// | each rule | becomes |
/// |---|---|
/// | φ ∨ ¬¬p ← ψ | φ ← ψ ∧ ¬p |
/// | φ ← ψ ∧ ¬¬q | φ ∨ ¬q ← ψ |
///
/// The paper speaks only of atoms. This pass also evaluates the constants, and drops a rule with `⊤`
/// in its head or `⊥` in its body.
///
/// ```
/// # use denest::{Context, Pass, parse, passes::DoubleNegation};
/// # let mut cx = Context::new();
/// let before = parse(&mut cx, "a | not not b :- not not c, not #false.")?;
/// let after = parse(&mut cx, "a | not c :- not b.")?;
/// assert_eq!(DoubleNegation.run(&mut cx, &before)?, after);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct DoubleNegation;

impl Pass for DoubleNegation {
    fn name(&self) -> &str {
        "double-negation"
    }

    fn requires(&self) -> Form {
        Form::HtLiteral
    }

    fn produces(&self, _: Form) -> Form {
        Form::GeneralisedDisjunctive
    }

    fn guarantees(&self) -> Guarantees {
        Guarantees::PSM | Guarantees::STRONGLY_EQUIVALENT
    }

    fn run(&self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        program.check(cx, self.requires())?;
        let is_double = |negations| negations == 2;
        let mut sides = Sides::default();
        program.rewrite(cx, |cx, rule, output| {
            if rule.form() <= Form::GeneralisedDisjunctive {
                output.insert(rule.id());
            } else if sides.load(cx, rule, is_double, is_double) {
                output.insert(cx.rule(&sides.head, &sides.body));
            }
            Ok(())
        })
    }
}
