//! The nestings that have no one meaning, or no translation.

use hashbrown::HashSet;

use crate::passes::variables::cycles::{Cycle, Cycles};
use crate::passes::variables::head_labels::NO_DISJUNCT;
use crate::passes::variables::heads::derives_nothing;
use crate::passes::variables::nested::Draft;
use crate::{AggregateFunction, Context, Expr, ExprId, Features, IrError, RuleId};

pub(super) const SEVERAL_VALUES: [&str; 2] = [
    "under `not (…)`, an interval or a pool can mean \"none of these\" or \"not all of these\"",
    "say which with `exists`: `not exists X (X = 1..3, p(X))` or `exists X (X = 1..3, not p(X))`",
];
pub(super) const NESTED_PREMISE: [&str; 2] = [
    "a `forall`, `->` or aggregate cannot stand in a premise or in this condition: under recursion it would lose answer sets",
    "write `not not` before it, which is the same unless it depends on the head; the pipeline `whole` takes it as it is, if it does not",
];
pub(super) const UNNAMED_WITNESS: [&str; 2] = [
    "`exists` cannot stand in a head: it does not say which values to try",
    "to require one, write `not not exists`; to derive one, write `p(X) : n(X)` or `1 { p(X) : n(X) }`",
];
const MISPLACED: [&str; 2] = [
    "this cannot stand here: its elements or its kind do not fit the place",
    "in a body an element is `tuple : condition`, and in a head it is `tuple : literal : condition`",
];
const NO_RULE: [&str; 2] = [
    "this statement takes no body, and a directive must be a whole head",
    "give it a rule of its own",
];

/// A smaller formula is searched again if it is shared.
const SMALL: u32 = 16;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Head,
    /// Beside a `∨` in a head, where a premise cannot move to the body.
    Disjunct,
    Body,
    Premise,
    /// The condition of a body's aggregate, or of a head's conditional literal.
    Condition,
    /// Where only classical truth counts.
    Classical,
    /// There, with a `¬` on its way in to the leaves.
    Reached,
}

pub(super) struct Fault {
    pub(super) words: [&'static str; 2],
    pub(super) formula: ExprId,
    /// Which of the rule's head and body items holds it.
    pub(super) item: usize,
}

fn may_have_fault(features: Features) -> bool {
    features.has_any(Features::SEVERAL_VALUES | Features::IMPLIES | Features::IFF | Features::SCOPE)
}

/// The first fault of `rule` as it was written. A premise is none if `cycles` knows that no recursion runs through it.
pub(super) fn first_fault(
    cx: &mut Context,
    rule: RuleId,
    cycles: &mut Cycles,
    allows_several: bool,
) -> Result<Option<Fault>, IrError> {
    let draft = Draft::of(cx.get(rule));
    let (mut pending, mut seen, mut facts) = (Vec::new(), HashSet::new(), None);
    for (item, root) in draft.items().enumerate() {
        let head = if draft.head.len() == 1 { Place::Head } else { Place::Disjunct };
        pending.extend(
            may_have_fault(cx.features(root))
                .then_some((root, if item < draft.head.len() { head } else { Place::Body })),
        );
        while let Some((formula, place)) = pending.pop() {
            let (negations, core) = cx.peel(formula);
            let view = cx.get(core);
            let is_arrow =
                matches!(view, Expr::Implies(..) | Expr::Iff(..) | Expr::Conditional(..));
            let has_several =
                view.terms().any(|term| cx.term_features(term).has_any(Features::SEVERAL_VALUES));
            let words = match (view, place) {
                (
                    Expr::Pattern(_) | Expr::Comparison(..) | Expr::Aggregate { .. },
                    Place::Reached,
                ) if has_several && !allows_several => Some(SEVERAL_VALUES),
                _ if !elements_fit(
                    cx,
                    view,
                    negations == 0 && matches!(place, Place::Head | Place::Disjunct),
                ) =>
                {
                    Some(MISPLACED)
                }
                _ if negations > 0 => None,
                (Expr::Exists(..), Place::Head | Place::Disjunct) => Some(UNNAMED_WITNESS),
                (_, Place::Premise | Place::Condition)
                    if is_arrow || matches!(view, Expr::Forall(..) | Expr::Aggregate { .. }) =>
                {
                    let (cycle, has_variables) = *facts.get_or_insert_with(|| {
                        let cycle = if derives_nothing(cx, &draft.head) {
                            Cycle::None
                        } else {
                            cycles.of_rule(cx, cx.get(rule))
                        };
                        let terms = cx
                            .subexpressions(draft.items())
                            .into_iter()
                            .flat_map(|it| cx.get(it).terms());
                        (cycle, cx.variables_in(terms).next().is_some())
                    });
                    let is_allowed = (is_arrow && !has_variables)
                        || (cycle != Cycle::Any && !cycles.run_through(cx, cycle, core)?);
                    (!is_allowed).then_some(NESTED_PREMISE)
                }
                _ => None,
            };
            if let Some(words) = words {
                return Ok(Some(Fault { words, formula, item }));
            }
            let is_new = |&(operand, place): &(ExprId, Place)| {
                may_have_fault(cx.features(operand))
                    && (cx.tree_size(operand) < SMALL || seen.insert((operand, place)))
            };
            let first = pending.len();
            pending.extend(operands_in_their_places(cx, core, negations, place).filter(is_new));
            pending[first..].reverse();
        }
    }
    Ok(None)
}

/// Whether each element has a tuple and a literal just where its place calls for them.
fn elements_fit(cx: &Context, view: Expr<'_>, is_head: bool) -> bool {
    let (function, elements) = match view {
        Expr::Aggregate { function, elements, .. } => (Some(function), elements),
        Expr::TheoryAtom { elements, .. } => (None, elements),
        _ => return true,
    };
    elements.iter().all(|&element| {
        let Expr::Element { tuple, literal, condition } = cx.get(element) else { return false };
        match (function, literal) {
            (Some(AggregateFunction::Braces), _) => {
                tuple.is_empty() && literal.is_some_and(|it| cx.is_literal(it))
            }
            (Some(_), None) if is_head => matches!(*condition, [only] if cx.is_literal(only)),
            (Some(_), Some(literal)) if is_head => cx.is_literal(literal),
            _ => literal.is_none(),
        }
    })
}

/// What clingo would not read of a head that has no `∧` or `→` left.
pub(super) fn misfit(cx: &Context, draft: &Draft) -> Option<([&'static str; 2], ExprId)> {
    draft.head.iter().find_map(|&disjunct| match cx.get(disjunct) {
        Expr::Directive(directive, _) => {
            let takes_no_body = matches!(
                directive,
                crate::Directive::ShowSignature
                    | crate::Directive::Script
                    | crate::Directive::Declaration
            );
            (draft.head.len() > 1 || (takes_no_body && !draft.body.is_empty()))
                .then_some((NO_RULE, disjunct))
        }
        Expr::Aggregate { .. } | Expr::TheoryAtom { .. } if draft.head.len() > 1 => {
            Some((NO_DISJUNCT, disjunct))
        }
        Expr::Element { .. } => Some((MISPLACED, disjunct)),
        _ => None,
    })
}

fn operands_in_their_places(
    cx: &Context,
    core: ExprId,
    negations: u8,
    place: Place,
) -> impl Iterator<Item = (ExprId, Place)> {
    use Place::{Body, Classical, Condition, Disjunct, Head, Premise, Reached};
    let place = if negations > 0 { Reached } else { place };
    let premise = match place {
        Head => Body,
        Classical | Reached => place,
        _ => Premise,
    };
    let unreached = |place| if place == Reached { Classical } else { place };
    let mut view = cx.get(core);
    // The places of the first operand and of the others. Each side of `↔` has both.
    let (first, rest) = match view {
        Expr::Or(_) if place == Head => (Disjunct, Disjunct),
        Expr::Implies(..) | Expr::Iff(..) => (premise, place),
        Expr::Forall(_, inner)
            if place == Reached && matches!(cx.get(inner), Expr::Implies(..)) =>
        {
            view = cx.get(inner);
            (Classical, Reached)
        }
        Expr::Exists(..) => (unreached(place), place),
        Expr::Conditional(..) if matches!(place, Head | Disjunct) => (Disjunct, Condition),
        Expr::Conditional(..) => (place, unreached(premise)),
        Expr::TheoryAtom { .. } => (Classical, Classical),
        Expr::Aggregate { .. } => match place {
            Head | Disjunct => (Body, Body),
            Classical | Reached => (Classical, Classical),
            _ => (Condition, Condition),
        },
        _ => (place, place),
    };
    let places =
        |one, others| view.operands().zip([one].into_iter().chain(std::iter::repeat(others)));
    places(first, rest).chain(places(rest, first).filter(move |_| matches!(view, Expr::Iff(..))))
}
