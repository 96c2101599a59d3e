//! `∧` and `∨` without constants.

use crate::ir::{Context, ExprId};

/// The conjunction or the disjunction of `operands`, with constants worked out.
pub(super) fn junction(cx: &mut Context, is_and: bool, mut operands: Vec<ExprId>) -> ExprId {
    let (neutral, absorbing) =
        if is_and { (cx.top(), cx.bottom()) } else { (cx.bottom(), cx.top()) };
    operands.retain(|&operand| operand != neutral);
    match is_and {
        _ if operands.contains(&absorbing) => absorbing,
        true => cx.and(operands),
        false => cx.or(operands),
    }
}
