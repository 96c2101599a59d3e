use super::Items;
use super::formulas::{Names, free_in_all, opened};
use super::nested::{Draft, Outcome, chain_pass, rewrite_nested};
use crate::analysis::conjuncts;
use crate::small_map::SmallSet;
use crate::{Context, Expr, ExprId, Guarantees, PassError, Program};

/// `heads`: moves to the body what derives nothing, and splits a `∧`.
///
/// | each rule | becomes |
/// |---|---|
/// | ∀Y (A → B) ← χ | B ← χ ∧ A |
/// | φ ∨ ¬ψ ← χ | φ ← χ ∧ ¬¬ψ, and likewise for a comparison |
/// | φ ∨ (ψ₁ ∧ ψ₂) ← χ | φ ∨ ψ₁ ← χ and φ ∨ ψ₂ ← χ, unless labels would make that shorter |
///
/// ```
/// # use denest::{Context, Pass, passes::Heads, syntax::{Source, read}};
/// # let mut cx = Context::new();
/// let before = "forall Y (e(X,Y) -> a(Y) and (b(Y) or X < Y)) :- n(X).";
/// # let before = read(&mut cx, [Source::new("", before)], None)?.program;
/// let after = Heads.run(&mut cx, &before)?;
/// # let after = cx.display(&after).to_string();
/// assert_eq!(after, "a(Y) :- n(X), e(X,Y).\nb(Y) :- n(X), e(X,Y), not X < Y.\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Heads;

chain_pass!(Heads, "heads", Guarantees::PSM | Guarantees::STRONGLY_EQUIVALENT);

impl Heads {
    fn translate(self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        rewrite_nested(cx, program, |cx, rule, _, output| {
            let (mut pending, mut names) = (vec![Draft::of(rule)], Names::beside(rule.exprs()));
            while let Some(mut draft) = pending.pop() {
                open(cx, &mut draft, &mut names)?;
                match cheap_conjunction(cx, &draft.head) {
                    // What is shared within a head would be split once for each way to reach it.
                    Some((position, longest))
                        if is_short(cx, &draft.body, longest) && is_tree(cx, &draft) =>
                    {
                        split(cx, &draft, position, &mut pending);
                    }
                    _ => _ = output.insert(draft.build(cx)),
                }
            }
            Ok(())
        })
    }
}

fn is_tree(cx: &Context, draft: &Draft) -> bool {
    draft.head.iter().all(|&disjunct| cx.tree_size(disjunct) < 1 << 20)
}

/// Whether a disjunct of a head is one that clingo has no way to say.
pub(super) fn is_compound(cx: &Context, disjunct: ExprId) -> bool {
    !cx.is_literal(disjunct)
        && matches!(cx.get(disjunct), Expr::And(_) | Expr::Implies(..) | Expr::Forall(..))
}

pub(super) fn is_short(cx: &Context, body: &[ExprId], longest: usize) -> bool {
    body.len() <= longest && body.iter().all(|&item| cx.is_literal(item))
}

/// The position of a `∧` that takes no more literals to split than to label, and the longest body for which
/// copies take no more than a label for it.
pub(super) fn cheap_conjunction(cx: &Context, head: &[ExprId]) -> Option<(usize, usize)> {
    let mut compounds = (0..head.len()).filter(|&at| is_compound(cx, head[at]));
    let position = compounds.next().filter(|_| compounds.next().is_none())?;
    let Expr::And(parts) = cx.get(head[position]) else { return None };
    let parts = parts.len();
    ((head.len() - 1) * (parts - 1) <= 2 * parts).then(|| (position, (parts + 4) / (parts - 1)))
}

/// Puts on `pending` a rule for each conjunct of the disjunct at `position`, the first on top.
pub(super) fn split(cx: &Context, draft: &Draft, position: usize, pending: &mut Vec<Draft>) {
    let first = pending.len();
    for part in conjuncts(cx, &draft.head[position..=position]) {
        let mut copy = draft.clone();
        copy.head[position] = part;
        pending.push(copy);
    }
    pending[first..].reverse();
}

/// Applies the first two rows of the table for as long as they apply.
pub(super) fn open(cx: &mut Context, draft: &mut Draft, names: &mut Names) -> Outcome {
    if draft
        .head
        .iter()
        .all(|&disjunct| matches!(cx.get(disjunct), Expr::Atom(_) | Expr::Pattern(_)))
    {
        return Ok(());
    }
    let (mut pending, mut seen, mut taken): (Items, _, _) =
        (draft.head.drain(..).rev().collect(), SmallSet::default(), None);
    while let Some(disjunct) = pending.pop() {
        let is_alone = pending.is_empty() && draft.head.is_empty();
        match cx.get(disjunct) {
            Expr::Or(_) if !seen.insert(disjunct) => {}
            Expr::Or(operands) => pending.extend(operands.iter().rev().copied()),
            Expr::Forall(..) if is_alone => {
                let mut known =
                    taken.map_or_else(|| free_in_all(cx, draft.items().chain([disjunct])), Ok)?;
                pending.push(opened(cx, disjunct, &mut known, |cx, stem, _| names.like(cx, stem))?);
                (taken, seen) = (Some(known), SmallSet::default());
            }
            Expr::Implies(premise, conclusion) if is_alone => {
                draft.body.extend(conjuncts(cx, &[premise]));
                pending.push(conclusion);
                seen = SmallSet::default();
            }
            Expr::Iff(left, right) => draft.head.push(both_arrows(cx, left, right)),
            Expr::False => {}
            Expr::Not(_) | Expr::True | Expr::Comparison(..) => {
                draft.body.push(cx.negate(disjunct))
            }
            _ => draft.head.push(disjunct),
        }
        // What stood beside an arrow may all have moved to the body.
        if let ([], &[only]) = (&pending[..], &draft.head[..])
            && matches!(cx.get(only), Expr::Implies(..) | Expr::Forall(..))
        {
            pending.extend(draft.head.pop());
        }
    }
    Ok(())
}

pub(super) fn both_arrows(cx: &mut Context, left: ExprId, right: ExprId) -> ExprId {
    let both = [cx.implies(left, right), cx.implies(right, left)];
    cx.and(both)
}

/// Whether `test` holds of something in `head` that is outside `¬`, premises and conditions.
pub(super) fn any_conclusion(
    cx: &Context,
    head: &[ExprId],
    test: impl Fn(Expr<'_>) -> bool,
) -> bool {
    let (mut pending, mut seen) = (Items::from_slice(head), SmallSet::default());
    while let Some(expr) = pending.pop() {
        match cx.get(expr) {
            view if test(view) => return true,
            Expr::Not(_) | Expr::Pattern(_) => {}
            _ if !seen.insert(expr) => {}
            Expr::Implies(_, derived)
            | Expr::Conditional(derived, _)
            | Expr::Element { literal: Some(derived), .. } => {
                pending.push(derived);
            }
            view => pending.extend(view.operands()),
        }
    }
    false
}

/// Whether `head` makes its rule a constraint.
pub(super) fn derives_nothing(cx: &Context, head: &[ExprId]) -> bool {
    !any_conclusion(cx, head, |view| {
        matches!(
            view,
            Expr::Atom(_) | Expr::Pattern(_) | Expr::Aggregate { .. } | Expr::TheoryAtom { .. }
        )
    })
}
