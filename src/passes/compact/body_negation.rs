use crate::passes::literals::Sides;
use crate::{Context, Form, Guarantees, IdMap, Pass, PassError, Program};

/// `body-negation`: does the work of σ3 and σ4 without adding a disjunction.
///
/// | each rule | becomes |
/// |---|---|
/// | φ ∨ ¬ψ ← χ | φ ← χ ∧ ¬¬ψ |
/// | ⊥ ← χ ∧ ¬¬p | ⊥ ← χ ∧ p |
/// | φ ← χ ∧ ¬¬p | φ ← χ ∧ ¬L, with L ← ¬p, where L is the label of ¬p |
///
/// Constants are evaluated as in [`DoubleNegation`](crate::passes::DoubleNegation).
///
/// ```
/// # use denest::{Context, Pass, parse, emit, passes::BodyNegation};
/// # let mut cx = Context::new();
/// let before = parse(&mut cx, "a | not a. not b :- a.")?;
/// let after = BodyNegation.run(&mut cx, &before)?;
/// # let mut text = Vec::new();
/// # emit::nested(&cx, &after, emit::Options::new().labels(emit::Labels::Short), &mut text)?;
/// # let after = String::from_utf8(text)?;
/// assert_eq!(after, "aux_1 :- not a.\na :- not aux_1.\n:- a, b.\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct BodyNegation;

impl Pass for BodyNegation {
    fn name(&self) -> &str {
        "body-negation"
    }

    fn requires(&self) -> Form {
        Form::HtLiteral
    }

    fn produces(&self, _: Form) -> Form {
        Form::Disjunctive
    }

    fn guarantees(&self) -> Guarantees {
        Guarantees::PSM
    }

    fn run(&self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        program.check(cx, self.requires())?;
        let (mut sides, mut replacements) = (Sides::default(), IdMap::new());
        program.rewrite(cx, |cx, rule, output| {
            if rule.form() == Form::Disjunctive {
                output.insert(rule.id());
                return Ok(());
            }
            if !sides.load(cx, rule, |negations| negations > 0, |_| false) {
                return Ok(());
            }
            for literal in &mut sides.body {
                *literal = match cx.peel(*literal) {
                    (2, p) if sides.head.is_empty() => p,
                    (2, p) => *replacements.get_or_insert_with(p, || {
                        let not_p = cx.negate(p);
                        let label = cx.label(not_p);
                        output.insert(cx.rule(&[label.into()], &[not_p]));
                        cx.negate(label)
                    }),
                    _ => *literal,
                };
            }
            output.insert(cx.rule(&sides.head, &sides.body));
            Ok(())
        })
    }
}
