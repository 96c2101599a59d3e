//! What a pass changed: the innermost formulas and the terms that the input has and the output lacks.
//!
//! The *kind* of each is its top symbol with those of its operands, so `-3/2` and `-5/2` are of one kind, and `4/2`
//! of another.

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::{Discriminant, discriminant};

use crate::analysis::global_variables;
use crate::ir::{Context, Expr, ExprId, Program, RuleId, Signature, Term, TermId};

/// One case of a kind may hide a fault, for instance for want of the right values.
const CASES_OF_A_KIND: usize = 2;
/// A fault across rules also needs the rest of the program to let it show.
const CASES_OF_A_RELATION: usize = 6;

/// One thing that changed, in a rule.
pub(in crate::verify) struct Change {
    pub(super) kind: u64,
    rule: RuleId,
    piece: Piece,
}

enum Piece {
    Term(TermId),
    Formula { formula: ExprId, is_head: bool },
    Rule,
}

impl Change {
    pub(in crate::verify) fn all(cx: &Context, input: &Program, output: &Program) -> Vec<Self> {
        let terms_of = |expr: ExprId| cx.get(expr).terms().flat_map(|term| cx.subterms(term));
        let added = output.iter().filter(|&rule| !input.contains(rule));
        let exprs: HashSet<_> =
            cx.subexpressions(added.flat_map(|rule| cx.get(rule).exprs())).into_iter().collect();
        let terms: HashSet<_> = exprs.iter().copied().flat_map(terms_of).collect();
        let mut changes = Vec::new();
        for rule in input.iter().filter(|&rule| !output.contains(rule)) {
            let (before, view) = (changes.len(), cx.get(rule));
            for (is_head, roots) in [(true, view.head()), (false, view.body())] {
                let gone = cx
                    .subexpressions(roots.iter().copied())
                    .into_iter()
                    .filter(|it| !exprs.contains(it));
                for formula in gone {
                    let view = cx.get(formula);
                    for term in terms_of(formula).filter(|term| !terms.contains(term)) {
                        changes.push(Self {
                            kind: kind_of_term(cx, term),
                            rule,
                            piece: Piece::Term(term),
                        });
                    }
                    let is_connective = matches!(view, Expr::And(_) | Expr::Or(_));
                    if !is_connective || view.operands().all(|it| exprs.contains(&it)) {
                        let operands: Vec<_> =
                            view.operands().map(|it| top_of_expr(cx, it)).collect();
                        let terms: Vec<_> =
                            view.terms().map(|term| top_of_term(cx, term)).collect();
                        let kind = hashed((is_head, top_of_expr(cx, formula), operands, terms));
                        changes.push(Self {
                            kind,
                            rule,
                            piece: Piece::Formula { formula, is_head },
                        });
                    }
                }
            }
            if changes.len() == before {
                let kind =
                    hashed(view.exprs().map(|expr| top_of_expr(cx, expr)).collect::<Vec<_>>());
                changes.push(Self { kind, rule, piece: Piece::Rule });
            }
        }
        changes
    }

    /// The piece in the plainest rule that shows what it does, where nothing else can hide a fault.
    pub(in crate::verify) fn isolated(&self, cx: &mut Context) -> String {
        let (text, variables): (_, Vec<_>) = match self.piece {
            Piece::Term(term) => (cx.display(term).to_string(), cx.variables_in([term]).collect()),
            Piece::Formula { formula, .. } => {
                let around: Vec<_> = cx.get(self.rule).exprs().chain([formula]).collect();
                let global = global_variables(cx, &around).unwrap_or_default();
                let terms =
                    cx.subexpressions([formula]).into_iter().flat_map(|it| cx.get(it).terms());
                (
                    cx.display(formula).to_string(),
                    cx.variables_in(terms).filter(|it| global.contains(it)).collect(),
                )
            }
            Piece::Rule => return cx.display(self.rule).to_string(),
        };
        let mut names: Vec<_> =
            variables.into_iter().filter_map(|it| cx.get(it).as_variable()).collect();
        names.sort_unstable();
        names.dedup();
        let binders = names.iter().map(|name| format!("d({name})"));
        let (head, test) = match self.piece {
            Piece::Formula { is_head: true, .. } => (text, None),
            Piece::Formula { .. } if names.is_empty() => ("h".to_owned(), Some(text)),
            Piece::Formula { .. } => (format!("h({})", names.join(",")), Some(text)),
            _ => (format!("h({})", [&names[..], &[&text]].concat().join(",")), None),
        };
        format!("{head} :- {}.", binders.chain(test).collect::<Vec<_>>().join(", "))
    }
}

/// The kinds of relation between a rule that changed and the statements of `input`, itself too: where both have a predicate
/// of one name, and how much of them is the same.
pub(super) fn relations(cx: &Context, input: &Program, output: &Program) -> Vec<u64> {
    let rules: Vec<_> =
        input.iter().zip(input.parts()).map(|it| (cx.get(it.0), it.1, places(cx, it.0))).collect();
    let mut kinds = Vec::new();
    for (rule, part, own) in rules.iter().filter(|it| !output.contains(it.0.id())) {
        for (other, other_part, others) in &rules {
            let is_within = |one: &[ExprId], all: &[ExprId]| one.iter().all(|it| all.contains(it));
            let likeness = (
                part == other_part,
                rule.head() == other.head(),
                is_within(rule.body(), other.body()),
                is_within(other.body(), rule.body()),
            );
            for (one, namesake) in own.iter().flat_map(|one| others.iter().map(move |it| (one, it)))
            {
                let (first, second) = (one.signature, namesake.signature);
                if first.predicate() == second.predicate() {
                    let sameness = (
                        first.arity() == second.arity(),
                        first.is_negated() == second.is_negated(),
                    );
                    let sides = (one.is_head, namesake.is_head, rule == other);
                    // Each aspect counts by itself, or nearly all programs would be of a new kind.
                    kinds.extend([
                        hashed((sides, namesake.statement)),
                        hashed((sides, namesake.item)),
                        hashed((sides, namesake.odd_argument, one.odd_argument)),
                        hashed((sides, sameness)),
                        hashed((sides, likeness)),
                    ]);
                }
            }
        }
    }
    kinds.sort_unstable();
    kinds.dedup();
    kinds
}

/// Where a rule has a predicate.
struct Place<'a> {
    signature: Signature<'a>,
    is_head: bool,
    /// The kinds of the rule, and of the item of its head or body.
    statement: u64,
    item: u64,
    /// The kind of the first argument that is not a new variable.
    odd_argument: Option<Discriminant<Term<'a>>>,
}

fn places(cx: &Context, rule: RuleId) -> Vec<Place<'_>> {
    let (rule, mut places) = (cx.get(rule), Vec::new());
    let head = rule.head().first().map(|&it| top_of_expr(cx, it));
    let statement = hashed((rule.head().len(), head, rule.body().is_empty()));
    for (at, root) in rule.exprs().enumerate() {
        let (is_head, item) = (at < rule.head().len(), top_of_expr(cx, root));
        for atom in cx.subexpressions([cx.peel(root).1]).into_iter().flat_map(|it| cx.atoms_of(it))
        {
            let mut arguments = atom.arguments.iter().enumerate();
            let odd = arguments.find(|&(at, it)| {
                cx.get(*it).as_variable().is_none() || atom.arguments[..at].contains(it)
            });
            let odd_argument = odd.map(|it| discriminant(&cx.get(*it.1)));
            let place = |signature| Place { signature, is_head, statement, item, odd_argument };
            places.extend(cx.signature(atom.predicate).map(place));
        }
    }
    places
}

/// How often each kind of change was judged.
pub(in crate::verify) struct Novelty {
    /// How many cases of a kind count as new.
    cases: usize,
    judged: HashMap<u64, usize>,
}

impl Default for Novelty {
    fn default() -> Self {
        Self { cases: CASES_OF_A_KIND, judged: HashMap::new() }
    }
}

impl Novelty {
    pub(super) fn of_relations() -> Self {
        Self { cases: CASES_OF_A_RELATION, ..Self::default() }
    }

    pub(in crate::verify) fn is_new(&self, kind: u64) -> bool {
        self.judged.get(&kind).is_none_or(|&count| count < self.cases)
    }

    pub(in crate::verify) fn note(&mut self, kind: u64) {
        *self.judged.entry(kind).or_default() += 1;
    }
}

fn hashed(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

fn kind_of_term(cx: &Context, term: TermId) -> u64 {
    let arguments = cx.get(term).arguments().iter().map(|&argument| top_of_term(cx, argument));
    hashed((top_of_term(cx, term), arguments.collect::<Vec<_>>()))
}

fn top_of_term(cx: &Context, term: TermId) -> u64 {
    match cx.get(term) {
        Term::Number(number) => hashed(number.clamp(-2, 2)),
        Term::Operation(operator, _) => hashed((true, operator)),
        view => hashed(discriminant(&view)),
    }
}

fn top_of_expr(cx: &Context, expr: ExprId) -> u64 {
    let (negations, core) = cx.peel(expr);
    match cx.get(core) {
        Expr::Comparison(_, links) => {
            hashed((negations, links.len(), links.first().map(|link| link.0)))
        }
        Expr::Aggregate { left, function, right, .. } => {
            hashed((negations, left.map(|it| it.0), function, right.map(|it| it.0)))
        }
        Expr::Directive(directive, _) => hashed(directive),
        view => hashed((negations, discriminant(&view))),
    }
}
