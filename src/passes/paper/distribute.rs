use crate::passes::forecast::{Forecast, NormalForm, Role};
use crate::{Context, ExprId, Form, Guarantees, Pass, PassError, Program};

/// `distribute`: the exponential alternative to σ2, which needs no labels.
///
/// It brings each head into conjunctive and each body into disjunctive normal form, and writes one
/// rule for each clause of the head and each term of the body. It first works out the size, and
/// refuses with [`PassError::TooLarge`] past [`Limit::DistributedLiterals`](crate::Limit::DistributedLiterals).
///
/// ```
/// # use denest::{Context, Pass, parse, passes::Distribute};
/// # let mut cx = Context::new();
/// let before = parse(&mut cx, "a | (b & c) :- d | e.")?;
/// let after = parse(&mut cx, "a | b :- d. a | b :- e. a | c :- d. a | c :- e.")?;
/// assert_eq!(Distribute.run(&mut cx, &before)?, after);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Distribute;

impl Pass for Distribute {
    fn name(&self) -> &str {
        "distribute"
    }

    fn requires(&self) -> Form {
        Form::HtNnf
    }

    fn produces(&self, _: Form) -> Form {
        Form::HtLiteral
    }

    fn guarantees(&self) -> Guarantees {
        Guarantees::MODULAR | Guarantees::STRONGLY_EQUIVALENT
    }

    fn run(&self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        program.check(cx, self.requires())?;
        check_size(cx, program)?;
        let (mut heads, mut bodies) =
            (Expansion::new(NormalForm::Head), Expansion::new(NormalForm::Body));
        program.rewrite(cx, |cx, rule, output| {
            heads.for_each(cx, rule.head(), |cx, head| {
                bodies.for_each(cx, rule.body(), |cx, body| {
                    output.insert(cx.rule(head, body));
                    Ok(cx.check_limits()?)
                })
            })
        })
    }
}

fn check_size(cx: &mut Context, program: &Program) -> Result<(), PassError> {
    let (mut forecast, mut positions) = (Forecast::new(), 0..);
    let count_rule = program.rewrite(cx, |cx, rule, _| {
        forecast.add(
            cx,
            rule.id(),
            positions.next().unwrap_or_default(),
            [rule.head(), rule.body()],
        )
    });
    count_rule.map(drop)
}

/// Enumerates the lists of one side by backtracking, in time linear in what it yields.
struct Expansion {
    side: NormalForm,
    literals: Vec<ExprId>,
    /// Linked lists of expressions still to expand. Choices share their tails.
    goals: Vec<(ExprId, Option<usize>)>,
    choices: Vec<Choice>,
}

/// An expression with the role [`Role::One`], and the state in which to try its next operand.
struct Choice {
    expr: ExprId,
    next_operand: usize,
    rest: Option<usize>,
    literals: usize,
    goals: usize,
}

impl Expansion {
    fn new(side: NormalForm) -> Self {
        Self { side, literals: Vec::new(), goals: Vec::new(), choices: Vec::new() }
    }

    fn for_each(
        &mut self,
        cx: &mut Context,
        exprs: &[ExprId],
        mut visit: impl FnMut(&mut Context, &[ExprId]) -> Result<(), PassError>,
    ) -> Result<(), PassError> {
        self.literals.clear();
        self.goals.clear();
        let mut todo = self.prepend(exprs, None);
        loop {
            while let Some((expr, rest)) = todo.map(|goal| self.goals[goal]) {
                todo = match self.side.role(cx.get(expr)) {
                    Role::Literal | Role::Quantifier => {
                        self.literals.push(expr);
                        rest
                    }
                    Role::All(operands) => self.prepend(operands, rest),
                    Role::One(operands) => {
                        let (literals, goals) = (self.literals.len(), self.goals.len());
                        self.choices.push(Choice { expr, next_operand: 1, rest, literals, goals });
                        self.prepend(&operands[..1], rest)
                    }
                };
            }
            visit(cx, &self.literals)?;
            todo = self.backtrack(cx);
            if todo.is_none() {
                return Ok(());
            }
        }
    }

    fn prepend(&mut self, exprs: &[ExprId], rest: Option<usize>) -> Option<usize> {
        exprs.iter().rfold(rest, |rest, &expr| {
            self.goals.push((expr, rest));
            Some(self.goals.len() - 1)
        })
    }

    /// The goals for the next operand of the latest choice that has one.
    fn backtrack(&mut self, cx: &Context) -> Option<usize> {
        loop {
            let choice = self.choices.last_mut()?;
            if let Some(operand) = cx.get(choice.expr).operands().nth(choice.next_operand) {
                choice.next_operand += 1;
                self.literals.truncate(choice.literals);
                self.goals.truncate(choice.goals);
                let rest = choice.rest;
                return self.prepend(&[operand], rest);
            }
            self.choices.pop();
        }
    }
}
