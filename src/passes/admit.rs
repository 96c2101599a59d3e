use hashbrown::HashSet;

use super::lifted::{
    Lifter, NESTED_PREMISE, Names, UNNAMED_WITNESS, derives_nothing, has_several_values,
    with_named_values,
};
use crate::{
    Context, Expr, ExprId, Features, Form, Guarantees, IrError, Memo, Pass, PassError, Program,
    Refusal, RuleId, TermId,
};

/// `admit`: changes nothing, and [refuses](Refusal) the rules that have no one meaning to translate.
///
/// | refused | because | write |
/// |---|---|---|
/// | an interval or a pool that `not (…)` reaches | "none" and "not all" are both expected | `exists` |
/// | `exists` in a head | it does not say which values to try | a conditional literal or a choice |
/// | `forall`, `->` or an aggregate in a premise | a label there is wrong under recursion | `not not` |
///
/// The conditions of a body's aggregates and of conditional literals are premises too. The last row
/// does not apply under `not`, in constraints or in directives, nor to `->` in a rule with no variables.
///
/// ```
/// # use denest::{Context, Pass, PassError, passes::Admit, syntax::{Source, read}};
/// # let mut cx = Context::new();
/// let before = "h :- not (p(1..3) | q).";
/// # let before = read(&mut cx, [Source::new("", before)], None)?.program;
/// let Err(PassError::Refused(refusal)) = Admit.run(&mut cx, &before) else { panic!() };
/// let instead = cx.display(refusal.instead.unwrap()).to_string();
/// assert_eq!(instead, "h :- not (exists V (V = 1..3 and p(V)) | q).");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Admit;

const SEVERAL_VALUES: [&str; 2] = [
    "under `not (…)`, an interval or a pool can mean \"none of these\" or \"not all of these\"",
    "say which with `exists`: `not exists X (X = 1..3, p(X))` or `exists X (X = 1..3, not p(X))`",
];

/// A smaller formula is searched again if it is shared.
const SMALL: u32 = 16;
/// A suggestion mends at most this many faults of one rule.
const MOST_MENDED: usize = 16;

impl Pass for Admit {
    fn name(&self) -> &str {
        "admit"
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

    fn handles_variables(&self) -> bool {
        true
    }

    fn is_needed(&self, _: &Context, program: &Program) -> bool {
        !program.is_ground() && program.form() == Form::Theory
    }

    fn run(&self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        program.rewrite(cx, |cx, rule, output| {
            let is_suspect = !rule.is_ground()
                && rule.form() == Form::Theory
                && rule.exprs().any(|expr| may_have_fault(cx.features(expr)));
            let Some(fault) = is_suspect.then(|| first_fault(cx, rule.id())).flatten() else {
                output.insert(rule.id());
                return Ok(());
            };
            let mut refusal = Refusal::new(rule.id(), fault.words[0], fault.words[1]);
            refusal.formula = Some(fault.formula);
            refusal.instead = mended(cx, rule.id(), output.current_part())?;
            Err(refusal.into())
        })
    }
}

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

struct Fault {
    words: [&'static str; 2],
    formula: ExprId,
    /// Which of the rule's head and body items holds it.
    item: usize,
}

fn may_have_fault(features: Features) -> bool {
    features.has_any(Features::SEVERAL_VALUES | Features::IMPLIES | Features::IFF | Features::SCOPE)
}

fn first_fault(cx: &Context, rule: RuleId) -> Option<Fault> {
    let rule = cx.get(rule);
    let is_constraint = || rule.head().iter().all(|&disjunct| derives_nothing(cx, disjunct));
    let has_variables = || !Names::beside(cx, rule.exprs()).are_none();
    let (mut pending, mut seen, mut is_exempt) = (Vec::new(), HashSet::new(), [None; 2]);
    for (item, root) in rule.exprs().enumerate() {
        let head = if rule.head().len() == 1 { Place::Head } else { Place::Disjunct };
        pending.push((root, if item < rule.head().len() { head } else { Place::Body }));
        while let Some((formula, place)) = pending.pop() {
            let (negations, core) = cx.peel(formula);
            if !may_have_fault(cx.features(formula)) {
                continue;
            }
            let view = cx.get(core);
            let is_arrow =
                matches!(view, Expr::Implies(..) | Expr::Iff(..) | Expr::Conditional(..));
            let words = match (view, place) {
                (
                    Expr::Pattern(_) | Expr::Comparison(..) | Expr::Aggregate { .. },
                    Place::Reached,
                ) if view.terms().any(|term| has_several_values(cx, term)) => Some(SEVERAL_VALUES),
                _ if negations > 0 => None,
                (Expr::Exists(..), Place::Head | Place::Disjunct) => Some(UNNAMED_WITNESS),
                (_, Place::Premise | Place::Condition)
                    if is_arrow || matches!(view, Expr::Forall(..) | Expr::Aggregate { .. }) =>
                {
                    let is_allowed = *is_exempt[0].get_or_insert_with(is_constraint)
                        || (is_arrow && !*is_exempt[1].get_or_insert_with(has_variables));
                    (!is_allowed).then_some(NESTED_PREMISE)
                }
                _ => None,
            };
            if let Some(words) = words {
                return Some(Fault { words, formula, item });
            }
            let is_new = |&(operand, place): &(ExprId, Place)| {
                cx.tree_size(operand) < SMALL || seen.insert((operand, place))
            };
            let first = pending.len();
            pending.extend(operands_in_their_places(cx, core, negations, place).filter(is_new));
            pending[first..].reverse();
        }
    }
    None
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

/// `rule` with all its faults mended, if that is accepted.
fn mended(
    cx: &mut Context,
    mut rule: RuleId,
    part: Option<TermId>,
) -> Result<Option<RuleId>, IrError> {
    let mut names = Names::beside(cx, cx.get(rule).exprs());
    for _ in 0..MOST_MENDED {
        let Some(Fault { words, formula, item }) = first_fault(cx, rule) else {
            return Ok(Lifter::accepts(cx, rule, part).then_some(rule));
        };
        let better = match words {
            SEVERAL_VALUES => with_exists(cx, formula, &mut names)?,
            UNNAMED_WITNESS => as_conditional_literal(cx, formula)?,
            _ => cx.negate_times(2, formula),
        };
        let mut items: Vec<_> = cx.get(rule).exprs().collect();
        let replace = |cx: &mut Context, expr, operands: &[ExprId]| {
            match (cx.get(expr), operands) {
                _ if expr == formula => better,
                // The reader marks `not (p(1..2))` so.
                (Expr::And(_), &[only, top]) if top == cx.top() => only,
                _ => cx.with_operands(expr, operands),
            }
        };
        items[item] = Memo::new().fold(cx, items[item], replace)?;
        let (head, body) = items.split_at(cx.get(rule).head().len());
        rule = cx.rule(head, body);
    }
    Ok(None)
}

/// `p(1..3)` as `exists V (V = 1..3 and p(V))`.
fn with_exists(cx: &mut Context, literal: ExprId, names: &mut Names) -> Result<ExprId, IrError> {
    let mut disjuncts = Vec::new();
    for each in with_named_values(cx, literal, |cx| names.new_variable(cx))? {
        let formula = cx.and(each.equations.into_iter().chain([each.literal]));
        disjuncts.push(cx.expr(Expr::Exists(&each.variables, formula))?);
    }
    Ok(cx.or(disjuncts))
}

/// `exists X (n(X) and p(X))` as `p(X) : n(X)`, with a `domain(X)` where no conjunct could give the values.
fn as_conditional_literal(cx: &mut Context, exists: ExprId) -> Result<ExprId, IrError> {
    let Expr::Exists(variables, formula) = cx.get(exists) else { return Ok(exists) };
    let (variables, mut condition) = (
        variables.to_vec(),
        if let Expr::And(conjuncts) = cx.get(formula) { conjuncts.to_vec() } else { vec![formula] },
    );
    let derived =
        condition.iter().rposition(|&conjunct| !derives_nothing(cx, conjunct)).unwrap_or(0);
    let derived = condition.remove(derived);
    for variable in variables {
        let holds = |&conjunct: &ExprId| matches!(cx.get(conjunct), Expr::Pattern(atom) if cx.get(atom).arguments().contains(&variable));
        if !condition.iter().any(holds) {
            condition.push(cx.predicate("domain", &[variable])?);
        }
    }
    cx.expr(Expr::Conditional(derived, &condition))
}
