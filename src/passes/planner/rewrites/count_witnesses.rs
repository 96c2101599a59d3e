//! `count-witnesses`: ¬¬∃Y φ becomes `not not 1 <= #count{ 1 : φ }`, which needs no label. It always holds.
#![doc = example!("count-witnesses",
    "h(X) :- n(X), not not exists Y (e(X,Y) and a(Y)).",
    "h(X) :- n(X), not not 1 <= #count{ 1 : exists Y (e(X,Y) and a(Y)) }.")]

use super::*;

pub(crate) static REWRITE: Rewrite =
    Rewrite::new("count-witnesses", "count of witnesses", Action::Respell(respell));

fn respell(cx: &mut Context, item: ExprId) -> Outcome<Option<ExprId>> {
    let Some(denial @ Denial { negations: 2, .. }) = Denial::of(cx, item) else { return Ok(None) };
    let (one, witness) = (cx.term(Term::Number(1))?, denial.witness(cx)?);
    at_least(cx, 1, one, &[smallvec![witness]]).map(|count| Some(cx.negate_times(2, count)))
}
