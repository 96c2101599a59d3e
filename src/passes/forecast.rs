//! The size of a distributed program, worked out beforehand.

use crate::{Context, Expr, ExprId, Limit, Memo, PassError, RuleId};

#[derive(Clone, Copy)]
pub(super) enum NormalForm {
    Head,
    Body,
}

/// What an expression contributes to the lists of literals that one side of a rule expands to.
pub(super) enum Role<'a> {
    Literal,
    /// It falls away, and leaves its operand.
    Quantifier,
    /// Each list takes something from every operand: `∨` in a head, `∧` in a body.
    All(&'a [ExprId]),
    /// Each list takes from one operand: `∧` in a head, `∨` in a body.
    One(&'a [ExprId]),
}

impl NormalForm {
    pub(super) fn role(self, expr: Expr<'_>) -> Role<'_> {
        match (self, expr) {
            (Self::Head, Expr::Or(all)) | (Self::Body, Expr::And(all)) => Role::All(all),
            (Self::Head, Expr::And(one)) | (Self::Body, Expr::Or(one)) => Role::One(one),
            (Self::Head, Expr::Forall(..)) | (Self::Body, Expr::Exists(..)) => Role::Quantifier,
            _ => Role::Literal,
        }
    }
}

/// The size of an expansion, in floating point because it can be astronomical.
#[derive(Clone, Copy)]
struct Count {
    lists: f64,
    literals: f64,
}

impl Count {
    const NO_LIST: Self = Self { lists: 0.0, literals: 0.0 };
    const EMPTY_LIST: Self = Self { lists: 1.0, literals: 0.0 };
    const LITERAL: Self = Self { lists: 1.0, literals: 1.0 };

    fn plus(self, other: Self) -> Self {
        Self { lists: self.lists + other.lists, literals: self.literals + other.literals }
    }

    fn times(self, other: Self) -> Self {
        // Infinity times zero would be NaN.
        let repeat = |literals: f64, lists| if literals == 0.0 { 0.0 } else { literals * lists };
        let literals = repeat(self.literals, other.lists) + repeat(other.literals, self.lists);
        Self { lists: self.lists * other.lists, literals }
    }
}

/// Adds up what distributing rules would write.
pub(super) struct Forecast {
    sides: [(NormalForm, Memo<Count>); 2],
    total: Count,
}

impl Forecast {
    pub(super) fn new() -> Self {
        Self {
            sides: [(NormalForm::Head, Memo::new()), (NormalForm::Body, Memo::new())],
            total: Count::NO_LIST,
        }
    }

    /// Adds the head and the body of the rule at `position`, and refuses past the limit.
    pub(super) fn add(
        &mut self,
        cx: &mut Context,
        rule: RuleId,
        position: usize,
        sides: [&[ExprId]; 2],
    ) -> Result<(), PassError> {
        let mut product = Count::EMPTY_LIST;
        for ((side, counts), exprs) in self.sides.iter_mut().zip(sides) {
            for &expr in exprs {
                product = product.times(counts.fold(cx, expr, |cx, expr, operands| {
                    let operands = operands.iter().copied();
                    match side.role(cx.get(expr)) {
                        Role::Literal => Count::LITERAL,
                        Role::All(_) | Role::Quantifier => {
                            operands.fold(Count::EMPTY_LIST, Count::times)
                        }
                        Role::One(_) => operands.fold(Count::NO_LIST, Count::plus),
                    }
                })?);
            }
        }
        self.total = self.total.plus(product);
        let (Count { lists: rules, literals }, limit) =
            (self.total, cx.limits().get(Limit::DistributedLiterals));
        if literals > limit as f64 {
            Err(PassError::TooLarge { rule, position, rules, literals, limit })
        } else {
            Ok(())
        }
    }
}
