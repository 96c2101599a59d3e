use crate::{
    Context, Expr, ExprId, Form, Guarantees, IrError, Memo, Pass, PassError, Program, Recursion,
};

/// `implication`: removes `→` and `↔`, which leaves a nested program.
///
/// | where it stands | F → G becomes |
/// |---|---|
/// | alone in a head, or as a conjunct there | a rule for G, with F added to the body |
/// | under `¬`, or in a constraint | ¬F ∨ G, since only classical truth counts there |
/// | elsewhere in a body, outside premises | its label L, with `L ← G`, `L ← ¬F` and `L ∨ F ∨ ¬G ←` |
/// | anywhere else | the same, and `G ← L ∧ F` |
///
/// The four rules say `L ↔ (F → G)` (Cabalar, Pearce and Valverde, *Reducing Propositional Theories
/// in Equilibrium Logic to Logic Programs*, 2005). `F ↔ G` is treated as its two implications.
///
/// ```
/// # use denest::{Context, Pass, parse, emit, passes::Implication};
/// # let mut cx = Context::new();
/// let before = parse(&mut cx, "c :- (a -> b).")?;
/// let after = Implication.run(&mut cx, &before)?;
/// # let mut text = Vec::new();
/// # emit::nested(&cx, &after, emit::Options::new().labels(emit::Labels::Short), &mut text)?;
/// # let after = String::from_utf8(text)?;
/// assert_eq!(after, "aux_1 :- b.\naux_1 :- not a.\naux_1 | a | not b.\nc :- aux_1.\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Implication;

/// How many premises of one chain move to a body. Any more would be quadratic for a shared chain.
const MOST_PREMISES_MOVED: usize = 8;
/// How many rules one head is split into. A shared conjunction can stand for exponentially many.
const MOST_RULES: usize = 1 << 16;
/// A longer body is shared among those rules, and not copied for each.
const LONGEST_COPIED_BODY: usize = 8;

impl Pass for Implication {
    fn name(&self) -> &str {
        "implication"
    }

    fn requires(&self) -> Form {
        Form::Theory
    }

    fn produces(&self, _: Form) -> Form {
        Form::Nested
    }

    fn guarantees(&self) -> Guarantees {
        Guarantees::PSM
    }

    fn is_needed(&self, _: &Context, program: &Program) -> bool {
        program.form() > Form::Nested
    }

    fn run(&self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        program.check(cx, self.requires())?;
        let (mut both_ways, mut one_way, mut classical) = (Memo::new(), Memo::new(), Memo::new());
        program.rewrite(cx, |cx, rule, output| {
            if rule.form() <= Form::Nested {
                output.insert(rule.id());
                return Ok(());
            }
            for (mut head, mut body) in move_premises(cx, rule.head(), rule.body()) {
                let head_len = head.len();
                for (position, expr) in head.iter_mut().chain(&mut body).enumerate() {
                    *expr = if head_len == 0 {
                        classical.evaluate(cx, *expr, &mut Classical)?
                    } else if position < head_len {
                        both_ways.evaluate(
                            cx,
                            *expr,
                            &mut Labelled { classical: &mut classical, premises: None, output },
                        )?
                    } else {
                        let premises = Some(&mut both_ways);
                        one_way.evaluate(
                            cx,
                            *expr,
                            &mut Labelled { classical: &mut classical, premises, output },
                        )?
                    };
                }
                output.insert(cx.rule(&head, &body));
            }
            Ok(())
        })
    }
}

/// The heads and bodies that stand for a rule once the implications at the top of its head are opened.
fn move_premises(
    cx: &mut Context,
    head: &[ExprId],
    body: &[ExprId],
) -> Vec<(Vec<ExprId>, Vec<ExprId>)> {
    let &[conclusion] = head else {
        return vec![(head.to_vec(), body.to_vec())];
    };
    let (mut rules, mut pending) = (Vec::new(), vec![(conclusion, body.to_vec(), 0)]);
    while let Some((conclusion, mut body, moved)) = pending.pop() {
        let may_open = moved < MOST_PREMISES_MOVED && rules.len() + pending.len() < MOST_RULES;
        let implied = |from, to| (to, [&body[..], &[from]].concat(), moved + 1);
        match cx.get(conclusion) {
            Expr::Implies(f, g) if may_open => pending.push(implied(f, g)),
            Expr::Iff(f, g) if may_open => pending.extend([implied(g, f), implied(f, g)]),
            Expr::And(conjuncts) if may_open && cx.form(conclusion) == Form::Theory => {
                let conjuncts = conjuncts.to_vec();
                if body.len() > LONGEST_COPIED_BODY {
                    body = vec![cx.and(body)];
                }
                pending.extend(
                    conjuncts.into_iter().rev().map(|conjunct| (conjunct, body.clone(), moved)),
                );
            }
            _ => rules.push((vec![conclusion], body)),
        }
    }
    rules
}

/// Replaces each implication by its label, whose rules it adds to `output`.
struct Labelled<'a> {
    classical: &'a mut Memo<ExprId>,
    /// It is there in a body, where only the labels inside premises need `G ← L ∧ F`.
    premises: Option<&'a mut Memo<ExprId>>,
    output: &'a mut Program,
}

impl Labelled<'_> {
    /// The label of `formula`, an implication whose operands have become `f` and `g`.
    fn define(&mut self, cx: &mut Context, formula: ExprId, f: ExprId, g: ExprId) -> ExprId {
        let label = cx.label(formula).into();
        let (not_f, not_g) = (cx.negate(f), cx.negate(g));
        if self.premises.is_none() {
            self.output.insert(cx.rule(&[g], &[label, f]));
        }
        self.output.extend([
            cx.rule(&[label], &[g]),
            cx.rule(&[label], &[not_f]),
            cx.rule(&[label, f, not_g], &[]),
        ]);
        label
    }
}

impl Recursion for Labelled<'_> {
    type Value = ExprId;

    fn base_case(&mut self, cx: &Context, expr: ExprId) -> Option<ExprId> {
        Classical.base_case(cx, expr)
    }

    fn needs(&mut self, cx: &Context, expr: ExprId, needed: &mut Vec<ExprId>) {
        match cx.get(expr) {
            Expr::Not(_) => {}
            Expr::Iff(..) if self.premises.is_some() => {}
            Expr::Implies(_, conclusion) if self.premises.is_some() => needed.push(conclusion),
            other => needed.extend(other.operands()),
        }
    }

    fn combine(
        &mut self,
        cx: &mut Context,
        expr: ExprId,
        operands: &[ExprId],
    ) -> Result<ExprId, IrError> {
        let mut sides = smallvec::SmallVec::<[ExprId; 2]>::new();
        if let (view @ (Expr::Implies(..) | Expr::Iff(..)), Some(premises)) =
            (cx.get(expr), &mut self.premises)
        {
            sides.extend(view.operands().take(2 - operands.len()));
            for side in &mut sides {
                let mut labelled =
                    Labelled { classical: self.classical, premises: None, output: self.output };
                *side = premises.evaluate(cx, *side, &mut labelled)?;
            }
            sides.extend_from_slice(operands);
        }
        Ok(match (cx.get(expr), if sides.is_empty() { operands } else { &sides }) {
            (Expr::Not(_), _) => self.classical.evaluate(cx, expr, &mut Classical)?,
            (Expr::Implies(..), &[f, g]) => self.define(cx, expr, f, g),
            (Expr::Iff(left, right), &[f, g]) => {
                let (forth, back) = (cx.implies(left, right), cx.implies(right, left));
                let both = [self.define(cx, forth, f, g), self.define(cx, back, g, f)];
                cx.and(both)
            }
            _ => cx.with_operands(expr, operands),
        })
    }
}

/// Maps an expression to a nested one with the same classical models.
struct Classical;

impl Recursion for Classical {
    type Value = ExprId;

    fn base_case(&mut self, cx: &Context, expr: ExprId) -> Option<ExprId> {
        (cx.form(expr) <= Form::Nested).then_some(expr)
    }

    fn combine(
        &mut self,
        cx: &mut Context,
        expr: ExprId,
        operands: &[ExprId],
    ) -> Result<ExprId, IrError> {
        let material = |cx: &mut Context, f, g| cx.or([cx.negate(f), g]);
        Ok(match (cx.get(expr), operands) {
            (Expr::Implies(..), &[f, g]) => material(cx, f, g),
            (Expr::Iff(..), &[f, g]) => {
                let both = [material(cx, f, g), material(cx, g, f)];
                cx.and(both)
            }
            _ => cx.with_operands(expr, operands),
        })
    }
}
