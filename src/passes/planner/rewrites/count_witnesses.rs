//! `count-witnesses`: ¬¬∃Y φ becomes `not not 1 <= #count{ 1 : φ }`, which needs no label. It always holds.
//!
//! ```
//! let before = "h(X) :- n(X), not not exists Y (e(X,Y) and a(Y)).";
//! let after = "h(X) :- n(X), not not 1 <= #count{ 1 : exists Y (e(X,Y) and a(Y)) }.";
//! # let mut cx = denest::Context::new();
//! # let before = denest::syntax::read(&mut cx, [denest::syntax::Source::new("", before)], None)?.program;
//! # let found = denest::passes::registry().pipeline(["count-witnesses"])?.run(&mut cx, &before)?;
//! # assert_eq!(cx.display(&found).to_string().lines().collect::<Vec<_>>().join(" "), after);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use super::at_least;
use super::prelude::*;

pub(crate) static REWRITE: Rewrite = Rewrite {
    name: "count-witnesses",
    summary: "count of witnesses",
    action: Action::Respell(respell),
};

fn respell(cx: &mut Context, item: ExprId) -> Outcome<Option<ExprId>> {
    let Some(denial @ Denial { negations: 2, .. }) = Denial::of(cx, item) else { return Ok(None) };
    let (one, witness) = (cx.term(Term::Number(1))?, denial.witness(cx)?);
    at_least(cx, one, one, &[smallvec![witness]]).map(|count| Some(cx.negate_times(2, count)))
}
