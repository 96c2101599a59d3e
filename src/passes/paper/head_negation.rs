use crate::{Context, Form, Guarantees, IdMap, Pass, PassError, Program};

/// σ4, `head-negation`: replaces each `¬p` in a head by a new atom `p̄`.
///
/// σ4(Π) = Π̄ ∪ { `⊥ ← p ∧ p̄`, `p̄ ← ¬p` | ¬p occurs in a head of Π }
///
/// ```
/// # use denest::{Context, Pass, parse, emit, passes::HeadNegation};
/// # let mut cx = Context::new();
/// let before = parse(&mut cx, "a | not a.")?;
/// let after = HeadNegation.run(&mut cx, &before)?;
/// # let mut text = Vec::new();
/// # emit::nested(&cx, &after, emit::Options::new().labels(emit::Labels::Short), &mut text)?;
/// # let after = String::from_utf8(text)?;
/// assert_eq!(after, ":- a, aux_1.\naux_1 :- not a.\na | aux_1.\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct HeadNegation;

impl Pass for HeadNegation {
    fn name(&self) -> &str {
        "head-negation"
    }

    fn requires(&self) -> Form {
        Form::GeneralisedDisjunctive
    }

    fn produces(&self, _: Form) -> Form {
        Form::Disjunctive
    }

    fn guarantees(&self) -> Guarantees {
        Guarantees::PSM
    }

    fn run(&self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        program.check(cx, self.requires())?;
        let (mut bars, mut head) = (IdMap::new(), Vec::new());
        program.rewrite(cx, |cx, rule, output| {
            if rule.form() == Form::Disjunctive {
                output.insert(rule.id());
                return Ok(());
            }
            head.clear();
            for &literal in rule.head() {
                let (negations, p) = cx.peel(literal);
                head.push(match p.as_atom().filter(|_| negations == 1) {
                    None => literal,
                    Some(atom) => *bars.get_or_insert_with(atom, || {
                        let p_bar = cx.complement(atom).into();
                        output.insert(cx.rule(&[], &[p, p_bar]));
                        output.insert(cx.rule(&[p_bar], &[literal]));
                        p_bar
                    }),
                });
            }
            output.insert(cx.rule(&head, rule.body()));
            Ok(())
        })
    }
}
