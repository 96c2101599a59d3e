use hashbrown::HashSet;
use smallvec::smallvec;

use super::arrow_labels::ArrowLabels;
use super::formulas::{Names, free, free_in_all, outer_variables};
use super::heads::{
    any_conclusion, both_arrows, cheap_conjunction, derives_nothing, is_compound, is_short, open,
    split,
};
use super::inward::Normaliser;
use super::nested::{Copies, Draft, Outcome, Stop, chain_pass, rewrite_nested};
use super::scope::rename_apart;
use super::values::Values;
use super::{Items, Variables};
use crate::analysis::{Safety, Status, Surroundings, conjuncts, is_comparison};
use crate::passes::forecast::Forecast;
use crate::{
    Context, Expr, ExprId, Features, Guarantees, IrError, Memo, PassError, Program, Recursion,
    TermId,
};

/// `head-labels`: σ2 for what [`Heads`](super::Heads) has left, whose labels must hold in both directions.
///
/// | each rule | becomes |
/// |---|---|
/// | φ ∧ ψ ← χ, with a long χ | φ ← M and ψ ← M, with M ← χ |
/// | φ ∨ ψ ← χ, with a `∧`, `→` or `∀` for ψ | φ ∨ L ← χ, with L ← χ ∧ ψ and ψ ← L |
/// | φ ← χ ∧ A(F → G), for an aggregate A without variables | φ ← χ ∧ M, with L ← (F → G), M ← A(L) and M ← ¬¬A(L) ∧ L ∧ ((F → G) → M) |
///
/// L is guarded by the whole body, so an atom is derived only under the conditions of the user's rule. In the last
/// row, G ← L ∧ F would do, but clingo would take it to define G. The last rule for M does its work instead.
///
/// The new rules need planning like any other, which is why this step comes before [`Plan`](crate::passes::Plan).
///
/// ```
/// # use denest::{Context, Pass, emit, passes::HeadLabels, syntax::{Source, read}};
/// # let mut cx = Context::new();
/// let before = "a(X) or (b(X) -> c(X)) :- n(X).";
/// # let before = read(&mut cx, [Source::new("", before)], None)?.program;
/// let after = HeadLabels.run(&mut cx, &before)?;
/// # let mut text = Vec::new();
/// # emit::nested(&cx, &after, emit::Options::new().labels(emit::Labels::Short), &mut text)?;
/// # let after = String::from_utf8(text)?;
/// assert_eq!(after, "\
/// a(X) | aux_1(X) :- n(X).
/// aux_1(X) :- n(X), (b(X) -> c(X)).
/// c(X) :- aux_1(X), b(X).
/// ");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct HeadLabels;

/// As [`HeadLabels`], but it splits every `∧`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MultiplyHeads;

chain_pass!(HeadLabels, "head-labels", Guarantees::PSM);
chain_pass!(MultiplyHeads, "multiply-heads", Guarantees::MODULAR | Guarantees::STRONGLY_FAITHFUL);

impl HeadLabels {
    fn translate(self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        label_heads(cx, program, None)
    }
}

impl MultiplyHeads {
    fn translate(self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        label_heads(cx, program, Some(Forecast::new()))
    }
}

fn label_heads(
    cx: &mut Context,
    program: &Program,
    mut forecast: Option<Forecast>,
) -> Result<Program, PassError> {
    let mut labeller = Labeller::new(Values::of(cx, program), forecast.is_some());
    rewrite_nested(cx, program, |cx, rule, position, output| {
        if let Some(forecast) = &mut forecast {
            forecast.add(cx, rule.id(), position, [rule.head(), &[]])?;
        }
        let mut names = Names::beside(rule.exprs());
        for draft in labeller.flat_heads(cx, Draft::of(rule), output.current_part(), &mut names)? {
            output.insert(draft.build(cx));
        }
        Ok(())
    })
}

pub(super) const NO_DISJUNCT: [&str; 2] = [
    "a choice, an aggregate or a theory atom cannot be part of a disjunction in a head, nor can a conditional literal after `->` there",
    "derive a new atom in its place, and write a rule from that atom to it",
];

/// A body of this many literals serves as its own guard.
const LONGEST_GUARD: usize = 3;

pub(super) struct Labeller {
    values: Values,
    splits_all: bool,
    copies: Copies,
    part: Option<TermId>,
    pending: Vec<Draft>,
}

impl Labeller {
    pub(super) fn new(values: Values, splits_all: bool) -> Self {
        Self { values, splits_all, copies: Copies::default(), part: None, pending: Vec::new() }
    }

    /// The rules that stand for `draft`, each with a head that clingo reads but for its conditions.
    pub(super) fn flat_heads(
        &mut self,
        cx: &mut Context,
        mut draft: Draft,
        part: Option<TermId>,
        names: &mut Names,
    ) -> Outcome<Vec<Draft>> {
        if draft.has(cx, Features::CONDITION) && draft.head.iter().any(|&it| cx.tree_size(it) > 1) {
            rename_apart(cx, &mut draft, names)?;
        }
        let (mut flat, mut seen) = (Vec::new(), HashSet::new());
        (self.part, self.pending) = (part, vec![draft]);
        while let Some(mut draft) = self.pending.pop() {
            cx.check_limits()?;
            open(cx, &mut draft, names)?;
            let is_nested = draft
                .head
                .iter()
                .any(|&it| is_compound(cx, it) || nested_conclusion(cx, it).is_some());
            if is_nested && !seen.insert(draft.build(cx)) {
                continue;
            }
            if !is_nested || self.label_head(cx, &mut draft, names)? {
                self.label_arrows_in_aggregates(cx, &mut draft)?;
                flat.push(draft);
            }
        }
        Ok(flat)
    }

    /// Returns whether `draft` is done. Otherwise rules that stand for it are pending.
    fn label_head(
        &mut self,
        cx: &mut Context,
        draft: &mut Draft,
        names: &mut Names,
    ) -> Outcome<bool> {
        let conjunction = |cx: &Context, head: &[ExprId]| {
            head.iter().position(|&it| matches!(cx.get(it), Expr::And(_)))
        };
        let cheap = cheap_conjunction(cx, &draft.head);
        let must_split = self.splits_all && conjunction(cx, &draft.head).is_some();
        let is_shared =
            !must_split && self.share_body(cx, draft, cheap.map_or(LONGEST_GUARD, |it| it.1))?;
        let mut unlabelled = conjunction(cx, &draft.head).filter(|_| cheap.is_some() || !is_shared);
        let first = self.pending.len();
        for position in 0..if unlabelled.is_none() { draft.head.len() } else { 0 } {
            let disjunct = draft.head[position];
            let label = match nested_conclusion(cx, disjunct) {
                Some((formula, condition)) => {
                    let guard = [&draft.body[..], &condition].concat();
                    let label = self.two_way_label(cx, formula, &guard, names)?;
                    label.map(|label| cx.expr(Expr::Conditional(label, &condition))).transpose()?
                }
                None if is_compound(cx, disjunct) => {
                    self.two_way_label(cx, disjunct, &draft.body, names)?
                }
                None => continue,
            };
            match (label, cx.get(disjunct)) {
                (Some(label), _) => draft.head[position] = label,
                (None, Expr::And(_)) => unlabelled = Some(position),
                (None, _) => return Err(Stop::Refused(NO_DISJUNCT, disjunct)),
            }
        }
        self.pending[first..].reverse();
        let Some(position) = unlabelled else { return Ok(true) };
        if cheap.is_none() || !is_shared {
            let copies = cx.get(draft.head[position]).operands().count() - 1;
            self.copies.add(cx, copies, draft.head.len() + draft.body.len())?;
        }
        split(cx, draft, position, &mut self.pending);
        Ok(false)
    }

    /// Makes the body at most `longest` literals, by a label if need be. Returns whether it can then guard the head.
    fn share_body(&mut self, cx: &mut Context, draft: &mut Draft, longest: usize) -> Outcome<bool> {
        draft.body = conjuncts(cx, &draft.body).collect();
        let (body, in_body) =
            (cx.and(draft.body.iter().copied()), outer_variables(cx, &draft.body)?);
        let mut arguments: Variables =
            free_in_all(cx, draft.head.iter().copied())?.iter().collect();
        arguments.retain(|variable| in_body.contains(*variable));
        // What moves from the head to the body may be what makes the rule safe.
        if any_conclusion(cx, &draft.head, |it| {
            matches!(it, Expr::Implies(..) | Expr::Comparison(..) | Expr::Not(_))
        }) {
            let mut wanted = Surroundings::new().with(Status::Wanted, arguments.iter().copied());
            if draft.head.len() > 1 {
                wanted = wanted.with(Status::Wanted, outer_variables(cx, &draft.head)?.iter());
            }
            let normal = Normaliser::new(self.values.clone()).normal_form(cx, body)?;
            if !Safety::new(cx, self.part).is_safe(cx, normal, &wanted)? {
                return Ok(false);
            }
        }
        if is_short(cx, &draft.body, longest) {
            return Ok(true);
        }
        if derives_nothing(cx, &draft.head) {
            return Ok(false);
        }
        let label = cx.label_over(body, &arguments, self.part)?;
        let mut short: Items = smallvec![label];
        // A condition in the head may take its bounds from them.
        let has_conditions = draft.head.iter().any(|&it| cx.features(it).has_any(Features::SCOPE));
        for &item in draft.body.iter().filter(|_| has_conditions) {
            if is_comparison(cx, item) && free(cx, item)?.iter().all(|it| arguments.contains(it)) {
                short.push(item);
            }
        }
        self.pending.push(Draft {
            head: smallvec![label],
            body: std::mem::replace(&mut draft.body, short),
        });
        Ok(true)
    }

    /// L, with `L ← guard ∧ φ` and `φ ← L`, unless a body cannot say φ.
    fn two_way_label(
        &mut self,
        cx: &mut Context,
        formula: ExprId,
        guard: &[ExprId],
        names: &mut Names,
    ) -> Outcome<Option<ExprId>> {
        let Some(as_body) = Memo::new().evaluate(cx, formula, &mut AsBody(&self.values, names))?
        else {
            return Ok(None);
        };
        let body: Items = guard.iter().copied().chain([as_body]).collect();
        let (outer, mut arguments) = (outer_variables(cx, &body)?, free(cx, formula)?);
        arguments.retain(|variable| outer.contains(*variable));
        let whole = cx.and(body.iter().copied());
        let label = cx.label_over(whole, &arguments, self.part)?;
        self.pending.push(Draft { head: smallvec![label], body });
        self.pending.push(Draft { head: smallvec![formula], body: smallvec![label] });
        Ok(Some(label))
    }

    fn label_arrows_in_aggregates(&mut self, cx: &mut Context, draft: &mut Draft) -> Outcome {
        if !draft.has(cx, Features::CONDITION) || derives_nothing(cx, &draft.head) {
            return Ok(());
        }
        let (mut memo, mut rules) = (Memo::new(), Vec::new());
        let mut labels = ArrowLabels { part: self.part, rules: &mut rules };
        for item in &mut draft.body {
            *item = memo.evaluate(cx, *item, &mut labels)?;
        }
        for item in draft
            .head
            .iter_mut()
            .filter(|it| cx.features(**it).has_any(Features::CONDITION))
            .collect::<Vec<_>>()
        {
            let operands: Items = cx.get(*item).operands().collect();
            let operands =
                operands.into_iter().map(|operand| memo.evaluate(cx, operand, &mut labels));
            let operands = operands.collect::<Result<Items, _>>()?;
            *item = cx.with_operands(*item, &operands);
        }
        self.pending.extend(rules.into_iter().rev());
        Ok(())
    }
}

/// The parts of `φ : condition`, if φ is no literal.
fn nested_conclusion(cx: &Context, disjunct: ExprId) -> Option<(ExprId, Items)> {
    match cx.get(disjunct) {
        Expr::Conditional(formula, condition) if !cx.is_literal(formula) => {
            Some((formula, condition.into()))
        }
        _ => None,
    }
}

/// Maps a formula of a head to one that says the same in a body. In a head a term stands for each of its values,
/// and in a body for some.
struct AsBody<'a>(&'a Values, &'a mut Names);

impl Recursion for AsBody<'_> {
    type Value = Option<ExprId>;

    fn base_case(&mut self, cx: &Context, expr: ExprId) -> Option<Option<ExprId>> {
        let is_same = match cx.is_literal(expr) {
            true => self.0.is_total(cx, expr),
            false => {
                self.0.are_total(cx, expr)
                    && (cx.peel(expr).0 > 0 || !cx.features(expr).has_any(Features::SCOPE))
            }
        };
        is_same.then_some(Some(expr))
    }

    fn needs(&mut self, cx: &Context, expr: ExprId, needed: &mut Vec<ExprId>) {
        match cx.get(expr) {
            Expr::Implies(_, conclusion) => needed.push(conclusion),
            view @ (Expr::And(_) | Expr::Or(_) | Expr::Forall(..) | Expr::Iff(..)) => {
                needed.extend(view.operands())
            }
            _ => {}
        }
    }

    fn combine(
        &mut self,
        cx: &mut Context,
        expr: ExprId,
        values: &[Option<ExprId>],
    ) -> Result<Option<ExprId>, IrError> {
        let Some(operands) = values.iter().copied().collect::<Option<Items>>() else {
            return Ok(None);
        };
        Ok(Some(match cx.get(expr) {
            // These hold in a head where their negation fails in a body.
            Expr::Not(_) | Expr::Comparison(..) => cx.implies(cx.negate(expr), cx.bottom()),
            Expr::Atom(_) | Expr::Pattern(_) => {
                let mut conjuncts = Items::new();
                for named in self.0.named(cx, expr, self.1)? {
                    let premise = cx.and(named.equations);
                    let each = if named.variables.is_empty() {
                        named.literal
                    } else {
                        cx.implies(premise, named.literal)
                    };
                    conjuncts.push(cx.expr(Expr::Forall(&named.variables, each))?);
                }
                cx.and(conjuncts)
            }
            Expr::Implies(premise, _) => cx.implies(premise, operands[0]),
            Expr::Iff(left, right) if operands[..] == [left, right] => both_arrows(cx, left, right),
            Expr::Iff(left, right) => {
                let both = [cx.implies(left, operands[1]), cx.implies(right, operands[0])];
                cx.and(both)
            }
            _ if operands.is_empty() => return Ok(None),
            _ => cx.with_operands(expr, &operands),
        }))
    }
}
