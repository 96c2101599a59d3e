use crate::{
    Context, Expr, ExprId, Form, Guarantees, IdMap, IrError, Memo, Pass, PassError, Program,
    Recursion, Rule, RuleId,
};

/// `simplify`: removes constants, repeated operands and tautologies, and keeps the HT-models.
///
/// | | becomes |
/// |---|---|
/// | φ ∧ ⊤, φ ∨ ⊥, φ ∧ φ, φ ∨ φ, ⊤ → φ | φ |
/// | φ ∧ ⊥, φ ∧ ¬φ, ¬⊤ | ⊥ |
/// | φ ∨ ⊤, ¬φ ∨ ¬¬φ, ¬⊥, φ → φ, φ → ⊤, ⊥ → φ | ⊤ |
/// | ¬¬¬φ, φ → ⊥ | ¬φ |
/// | a rule with the head ⊤, the body ⊥, or one expression on both sides | nothing |
///
/// `p ∨ ¬p` stays: it is no tautology in here-and-there.
///
/// ```
/// # use denest::{Context, Pass, parse, passes::Simplify};
/// # let mut cx = Context::new();
/// let before = parse(&mut cx, "a | not a | a :- (b | #false), not (c & not c). d :- d, e.")?;
/// let after = parse(&mut cx, "a | not a :- b.")?;
/// assert_eq!(Simplify.run(&mut cx, &before)?, after);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Simplify;

impl Pass for Simplify {
    fn name(&self) -> &str {
        "simplify"
    }

    fn requires(&self) -> Form {
        Form::Theory
    }

    fn produces(&self, input: Form) -> Form {
        input
    }

    fn guarantees(&self) -> Guarantees {
        Guarantees::PSM | Guarantees::STRONGLY_EQUIVALENT
    }

    fn run(&self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        program.check(cx, self.requires())?;
        let (mut memo, mut simplifier) = (Memo::new(), Simplifier::default());
        let mut leaves = Leaves::default();
        let (mut head, mut body, mut exprs) =
            (Junction::default(), Junction::default(), Vec::new());
        program.rewrite(cx, |cx, rule, output| {
            if leaves.are_plain(cx, rule) {
                output.insert(rule.id());
                return Ok(());
            }
            exprs.clear();
            for expr in rule.exprs() {
                exprs.push(memo.evaluate(cx, expr, &mut simplifier)?);
            }
            let (disjuncts, conjuncts) = exprs.split_at(rule.head().len());
            let always_holds = head.load(cx, Connective::Or, disjuncts) == Outcome::Constant
                || body.load(cx, Connective::And, conjuncts) == Outcome::Constant
                || head.operands.iter().any(|&disjunct| body.contains(disjunct));
            if !always_holds {
                output.insert(cx.rule(&head.operands, &body.operands));
            }
            Ok(())
        })
    }
}

/// A quick proof that a rule has nothing to simplify, as most have not.
#[derive(Default)]
struct Leaves {
    last_seen_in: IdMap<ExprId, RuleId>,
}

impl Leaves {
    /// This recurses, and without a memo, so it looks at small trees only.
    const LARGEST_TREE: u32 = 128;

    /// Whether the leaves of `rule` are distinct atoms, and nothing stands under `¬¬¬`.
    fn are_plain(&mut self, cx: &Context, rule: Rule<'_>) -> bool {
        rule.exprs()
            .all(|expr| cx.tree_size(expr) <= Self::LARGEST_TREE && self.visit(cx, rule, expr))
    }

    fn visit(&mut self, cx: &Context, rule: Rule<'_>, expr: ExprId) -> bool {
        let (negations, core) = cx.peel(expr);
        cx.tree_size(expr) == cx.tree_size(core) + u32::from(negations)
            && match cx.get(core) {
                Expr::Atom(_) => self.last_seen_in.insert(core, rule.id()) != Some(rule.id()),
                Expr::And(operands) | Expr::Or(operands) => {
                    operands.iter().all(|&operand| self.visit(cx, rule, operand))
                }
                _ => false,
            }
    }
}

#[derive(Default)]
struct Simplifier {
    junction: Junction,
}

impl Recursion for Simplifier {
    type Value = ExprId;

    fn base_case(&mut self, cx: &Context, expr: ExprId) -> Option<ExprId> {
        let (negations, core) = cx.peel(expr);
        core.as_atom().map(|_| negated(cx, negations, core))
    }

    fn needs(&mut self, cx: &Context, expr: ExprId, needed: &mut Vec<ExprId>) {
        match cx.peel(expr) {
            (0, _) => cx.get(expr).operands().for_each(|operand| needed.push(operand)),
            (_, core) => needed.push(core),
        }
    }

    fn combine(
        &mut self,
        cx: &mut Context,
        expr: ExprId,
        operands: &[ExprId],
    ) -> Result<ExprId, IrError> {
        let (top, bottom) = (cx.top(), cx.bottom());
        let (connective, constant) = match (cx.get(expr), operands) {
            (Expr::And(_), _) => (Connective::And, bottom),
            (Expr::Or(_), _) => (Connective::Or, top),
            (Expr::Not(_), &[core]) => return Ok(negated(cx, cx.peel(expr).0, core)),
            (Expr::Implies(..), &[f, g]) if f == bottom || g == top => return Ok(top),
            (Expr::Implies(..) | Expr::Iff(..), &[f, g]) if f == g => return Ok(top),
            (Expr::Implies(..) | Expr::Iff(..), &[f, g]) if f == top => return Ok(g),
            (Expr::Implies(..) | Expr::Iff(..), &[f, g]) if g == bottom => {
                return Ok(negated(cx, 1, f));
            }
            _ => return Ok(cx.with_operands(expr, operands)),
        };
        Ok(match self.junction.load(cx, connective, operands) {
            Outcome::Constant => constant,
            Outcome::Operands => cx.with_operands(expr, &self.junction.operands),
        })
    }
}

/// `expr`, which is simplified, under `negations` more.
#[inline]
fn negated(cx: &Context, negations: u8, expr: ExprId) -> ExprId {
    let expr = cx.negate_times(negations, expr);
    cx.truth_value(expr).map_or(expr, |value| if value { cx.top() } else { cx.bottom() })
}

#[derive(Clone, Copy, PartialEq)]
enum Connective {
    And,
    Or,
}

#[derive(PartialEq)]
enum Outcome {
    /// The conjunction is `⊥`, or the disjunction `⊤`.
    Constant,
    Operands,
}

/// The distinct operands of a conjunction or a disjunction.
#[derive(Default)]
struct Junction {
    operands: Vec<ExprId>,
    /// Where each operand past the first [`SCANNED`] stood in the last list that held it.
    positions: IdMap<ExprId, usize>,
}

/// Searching this many operands is quicker than a table.
const SCANNED: usize = 16;

impl Junction {
    #[inline]
    fn contains(&self, expr: ExprId) -> bool {
        let (scanned, rest) = self.operands.split_at(self.operands.len().min(SCANNED));
        scanned.contains(&expr)
            || (!rest.is_empty()
                && self.positions.get(expr).and_then(|&at| self.operands.get(at)) == Some(&expr))
    }

    fn load(&mut self, cx: &Context, connective: Connective, operands: &[ExprId]) -> Outcome {
        let (neutral, absorbing) = match connective {
            Connective::And => (cx.top(), cx.bottom()),
            Connective::Or => (cx.bottom(), cx.top()),
        };
        self.operands.clear();
        for &operand in operands {
            if operand == absorbing {
                return Outcome::Constant;
            }
            if operand != neutral && !self.contains(operand) {
                if self.operands.len() >= SCANNED {
                    self.positions.insert(operand, self.operands.len());
                }
                self.operands.push(operand);
            }
        }
        // The excluded middle holds only of negations.
        let clashes = |&operand: &ExprId| {
            self.contains(cx.negate(operand))
                && (connective == Connective::And || cx.peel(operand).0 > 0)
        };
        if self.operands.iter().any(clashes) { Outcome::Constant } else { Outcome::Operands }
    }
}
