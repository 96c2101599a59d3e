//! The rewrites. Each knows where it applies, what it gives, and why that keeps the meaning. None knows a cost.
//!
//! Each is strongly equivalent under the side conditions that its file states, unless it needs a whole program. Each
//! runs alone as a pass. To add one,
//! write a file and list it in [`ALL`].

/// The example of a rewrite, as a test of the documentation: its name, a rule, and what it makes of that.
macro_rules! example {
    ($name:literal, $before:literal, $after:literal) => {
        concat!(
            "\n```\nlet (before, after) = (\"", $before, "\", \"", $after, "\");\n",
            "let (mut cx, source) = (denest::Context::new(), denest::syntax::Source::new(\"\", before));\n",
            "let before = denest::syntax::read(&mut cx, [source], None).unwrap().program;\n",
            "let pass = denest::passes::registry().pipeline([\"", $name, "\"]).unwrap();\n",
            "let found = pass.run(&mut cx, &before).unwrap();\n",
            "assert_eq!(cx.display(&found).to_string().trim_end().replace('\\n', \" \"), after);\n```",
        )
    };
}

mod chain;
mod comparisons;
mod count_as_bounds;
mod count_witnesses;
mod curry_premise;
mod deny_counterexample;
pub(super) mod distribute_or;
mod drop_contradiction;
mod extremes;
mod inline_negation;
mod least_as_min;
mod linear;
mod move_to_conclusion;
mod move_to_premise;
mod negate_literal;
pub(super) mod open_exists;
mod or_as_count;
mod pairs_as_count;
mod range_of_distance;
mod range_of_window;
mod solve_argument;
mod solve_equation;
mod split_absolute;
mod split_arrow;
mod split_conclusion;
mod split_join;
mod substitute_equation;
mod substitute_value;
mod twins;

use super::cost::{MOST_REWRITES, Price};
use super::prelude::*;
use super::search::SMALL;
use comparisons::{both_ways, compare, link};

/// Every rewrite, in the order in which they are tried.
pub(crate) static ALL: &[&Rewrite] = &[
    &split_arrow::REWRITE,
    &move_to_premise::REWRITE,
    &substitute_equation::REWRITE,
    &drop_contradiction::REWRITE,
    &substitute_value::REWRITE,
    &negate_literal::REWRITE,
    &distribute_or::REWRITE,
    &open_exists::REWRITE,
    &deny_counterexample::REWRITE,
    &split_absolute::REWRITE,
    &split_join::REWRITE,
    &pairs_as_count::REWRITE,
    &count_as_bounds::REWRITE,
    &solve_equation::REWRITE,
    &solve_argument::REWRITE,
    &range_of_distance::REWRITE,
    &range_of_window::REWRITE,
    &least_as_min::REWRITE,
    &chain::REWRITE,
    &move_to_conclusion::REWRITE,
    &inline_negation::REWRITE,
    &count_witnesses::REWRITE,
    &split_conclusion::REWRITE,
    &curry_premise::REWRITE,
    &or_as_count::REWRITE,
];

const _: () = assert!(ALL.len() <= MOST_REWRITES);

/// The rewrites that a planner uses.
#[derive(Clone, Copy)]
pub(super) struct Strategy {
    pub(super) rewrites: &'static [&'static Rewrite],
    pub(super) distributes: Distributes,
    /// Whether it plans the conditions inside a rule too.
    pub(super) enters_conditions: bool,
}

/// Where a planner distributes and opens although a label would do. Only the first leaves anything to search.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Distributes {
    WhereItPays,
    /// In conditions, and around them.
    InConditions,
    Everywhere,
}

impl Strategy {
    pub(super) const fn of(rewrites: &'static [&'static Rewrite]) -> Self {
        Self { rewrites, distributes: Distributes::WhereItPays, enters_conditions: true }
    }

    /// The rewrites that may apply to a conjunction of `items`.
    pub(super) fn rewrites_for(
        &self,
        cx: &Context,
        items: &[ExprId],
    ) -> impl Iterator<Item = &'static Rewrite> + use<> {
        let has_comparison = items.iter().any(|&it| is_comparison(cx, it));
        self.rewrites.iter().copied().filter(move |it| has_comparison || !it.needs_comparison)
    }

    pub(super) fn searches(&self) -> bool {
        self.distributes == Distributes::WhereItPays
    }
}

pub(super) static PLAN: Strategy = Strategy::of(ALL);
pub(super) static MULTIPLY: Strategy =
    Strategy { distributes: Distributes::Everywhere, ..Strategy::of(ALL) };
pub(super) static SPLIT_JOINS: Strategy =
    Strategy { enters_conditions: false, ..Strategy::of(&[&split_join::REWRITE]) };
pub(super) static COUNT_PAIRS: Strategy =
    Strategy { enters_conditions: false, ..Strategy::of(&[&pairs_as_count::REWRITE]) };

pub(crate) struct Rewrite {
    /// Its name as a pass.
    pub(super) name: &'static str,
    /// What `--explain` calls one use of it.
    pub(super) summary: &'static str,
    pub(super) action: Action,
    /// Whether it is sound only in a program to which nothing but facts will be added.
    pub(super) needs_whole: bool,
    /// Whether it applies only where a conjunct is a comparison. Most conjunctions have none, and skip it.
    needs_comparison: bool,
}

/// What a rewrite does, and so when it is used.
#[derive(Clone, Copy)]
pub(super) enum Action {
    /// It never loses, so it is used wherever it applies. It must not apply to its own result for ever.
    Simplify(Simplifier),
    /// It is used in place of a distribution that would be too large.
    Shrink(Simplifier),
    /// It offers larger conjunctions, which may pay only after another rewrite.
    Expand(Offerer),
    /// As `Expand`, but a contraction would wrap the result again. So it is not tried after one.
    Unwrap(Offerer),
    /// It offers smaller conjunctions, which must pay at once.
    Contract(Offerer),
    /// As `Contract`, but it may pay only once the formulas inside the result are planned too.
    Restate(Offerer),
    /// It offers a formula in place of one conjunct, whatever stands beside that.
    Respell(fn(&mut Context, ExprId) -> Outcome<Option<ExprId>>),
}

type Simplifier = for<'a> fn(&mut Context, &mut Analyses, &Conjunction<'a>) -> Simpler<'a>;
type Offerer = for<'a> fn(&mut Context, &mut Analyses, &Examined<'a>) -> Offers<'a>;
type Simpler<'a> = Outcome<Option<Conjunctions<'a>>>;
type Offers<'a> = Outcome<Vec<Offer<'a>>>;

/// Conjunctions that may take the place of one. The search drops them if one is unsafe.
pub(super) struct Offer<'a> {
    pub(super) conjunctions: Conjunctions<'a>,
    /// The atoms by whose number the offer wins or loses badly.
    pub(super) depends_on: Items,
    /// Bodies that ground like the rules of the helpers that it uses.
    pub(super) helpers: Vec<Items>,
}

impl<'a> Offer<'a> {
    fn of(conjunction: Conjunction<'a>, depends_on: &[ExprId]) -> Self {
        Self::of_all([conjunction].into(), depends_on)
    }

    fn of_all(conjunctions: Conjunctions<'a>, depends_on: &[ExprId]) -> Self {
        Self { conjunctions, depends_on: depends_on.into(), helpers: Vec::new() }
    }
}

impl Rewrite {
    const fn new(name: &'static str, summary: &'static str, action: Action) -> Self {
        Self { name, summary, action, needs_whole: false, needs_comparison: false }
    }

    const fn of_comparisons(self) -> Self {
        Self { needs_comparison: true, ..self }
    }

    /// Its position in [`ALL`].
    pub(super) fn number(&self) -> usize {
        ALL.iter().position(|&other| std::ptr::eq(self, other)).unwrap_or_default()
    }

    /// A price that records one use of it.
    pub(super) fn price(&self) -> Price {
        let mut price = Price::default();
        price.rewrites[self.number()] = 1;
        price
    }
}

/// `bound <= #count{ term : condition; … }`.
fn at_least(cx: &mut Context, bound: i32, term: TermId, conditions: &[Items]) -> Outcome<ExprId> {
    let bound = cx.term(Term::Number(bound))?;
    let element =
        |condition: &Items| cx.expr(Expr::Element { tuple: &[term], literal: None, condition });
    let elements = &conditions.iter().map(element).collect::<Result<Items, _>>()?;
    Ok(aggregate(cx, bound, Relation::LessEqual, AggregateFunction::Count, elements)?)
}
