//! The possible atoms, and the values that each variable of a rule must be tried with.
//!
//! A safe variable gets its value from an atom, an equation, two bounds or an aggregate. Its range is
//! the domain and all that any of these could give it, so no instance that matters is missed.

use std::collections::{BTreeMap, BTreeSet};

use super::scopes::variables_of;
use super::values::{Assignment, Evaluator, Outcome, have_one_functor};
use crate::ir::{
    AggregateFunction, Atom, Context, Expr, ExprId, IrError, Operator, Relation, RuleId, Term,
    TermId,
};

pub(super) type Ranges = BTreeMap<TermId, BTreeSet<TermId>>;

/// Bounds that lie further apart are tried only for a variable that has no other source of values.
const NARROW: i64 = 16;

/// Atoms as terms, by their sign, name and arity.
#[derive(Clone, Default)]
pub(super) struct Possible {
    by_signature: Vec<Vec<TermId>>,
    all: BTreeSet<TermId>,
}

/// The term that is spelled like `expr`, if that is an atom.
pub(super) fn term_of(cx: &mut Context, expr: ExprId) -> Result<Option<TermId>, IrError> {
    let (name, arguments, is_negated) = match cx.get(expr) {
        Expr::Pattern(atom) => return Ok(Some(atom)),
        Expr::Atom(atom) => match cx.get(atom) {
            Atom::Symbol(symbol) => {
                (symbol.predicate().to_owned(), symbol.arguments().to_vec(), symbol.is_negated())
            }
            Atom::Label(label) => (label.to_string(), Vec::new(), false),
        },
        _ => return Ok(None),
    };
    cx.term(if is_negated { Term::NegatedFunction } else { Term::Function }(&name, &arguments))
        .map(Some)
}

pub(super) fn predicate_of(cx: &mut Context, expr: ExprId) -> Option<String> {
    let atom = term_of(cx, expr).ok()??;
    Some(cx.signature_of(cx.alternatives(&atom)[0])?.predicate().to_owned())
}

/// The atoms of `rule` as terms, but for the literals of its head.
pub(super) fn read_by(cx: &mut Context, rule: RuleId) -> Result<Vec<TermId>, IrError> {
    let rule = cx.get(rule);
    let head = rule.head().iter().copied().filter(|&head| !cx.is_literal(head));
    let mut atoms = Vec::new();
    for expr in cx.subexpressions(head.chain(rule.body().iter().copied())) {
        if let Some(atom) = term_of(cx, expr)? {
            atoms.extend(cx.alternatives(&atom));
        }
    }
    Ok(atoms)
}

impl Possible {
    pub(super) fn len(&self) -> usize {
        self.all.len()
    }

    pub(super) fn contains(&self, atom: TermId) -> bool {
        self.all.contains(&atom)
    }

    /// Those with the signature of `atom`.
    pub(super) fn like(&self, cx: &Context, atom: TermId) -> &[TermId] {
        self.position(cx, atom).map_or(&[], |at| &self.by_signature[at])
    }

    fn position(&self, cx: &Context, atom: TermId) -> Option<usize> {
        let signature = cx.signature_of(atom);
        self.by_signature.iter().position(|atoms| cx.signature_of(atoms[0]) == signature)
    }

    pub(super) fn insert_if(&mut self, cx: &Context, atom: TermId, wanted: impl Fn(&str) -> bool) {
        if cx.signature_of(atom).is_some_and(|signature| wanted(signature.predicate()))
            && self.all.insert(atom)
        {
            match self.position(cx, atom) {
                Some(at) => self.by_signature[at].push(atom),
                None => self.by_signature.push(vec![atom]),
            }
        }
    }

    /// Adds the atoms that `rules` name when each variable, and `_`, ranges over `domain`.
    pub(super) fn add_named(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        rules: &[RuleId],
        domain: &[TermId],
        wanted: impl Fn(&str) -> bool,
    ) -> Outcome {
        for expr in evaluator
            .cx
            .subexpressions(rules.iter().flat_map(|&rule| evaluator.cx.get(rule).exprs()))
        {
            let Some(atom) = term_of(evaluator.cx, expr)? else { continue };
            let variables = variables_of(evaluator.cx, [atom]);
            for values in evaluator.product(&vec![domain.to_vec(); variables.len()])? {
                for named in
                    evaluator.atoms(atom, &variables.iter().copied().zip(values).collect())?
                {
                    without_anonymous(evaluator, named, domain)?
                        .into_iter()
                        .for_each(|atom| self.insert_if(evaluator.cx, atom, &wanted));
                }
            }
        }
        Ok(())
    }
}

fn without_anonymous(
    evaluator: &mut Evaluator<'_>,
    term: TermId,
    domain: &[TermId],
) -> Outcome<Vec<TermId>> {
    let arguments = match evaluator.cx.get(term) {
        _ if evaluator.cx.is_value(term) => return Ok(vec![term]),
        Term::Anonymous => return Ok(domain.to_vec()),
        view => view.arguments().to_vec(),
    };
    let lists = arguments
        .into_iter()
        .map(|argument| without_anonymous(evaluator, argument, domain))
        .collect::<Outcome<Vec<_>>>()?;
    evaluator
        .product(&lists)?
        .into_iter()
        .map(|arguments| Ok(evaluator.cx.with_arguments(term, &arguments)?))
        .collect()
}

pub(super) fn ranges(
    evaluator: &mut Evaluator<'_>,
    rule: RuleId,
    domain: &[TermId],
    possible: &Possible,
) -> Outcome<Ranges> {
    let exprs = evaluator.cx.subexpressions(evaluator.cx.get(rule).exprs());
    let variables =
        variables_of(evaluator.cx, exprs.iter().flat_map(|&expr| evaluator.cx.get(expr).terms()));
    let mut search = Search {
        evaluator,
        possible,
        ranges: variables.iter().map(|&variable| (variable, BTreeSet::new())).collect(),
    };
    for &expr in &exprs {
        if let Expr::Pattern(atom) = search.evaluator.cx.get(expr) {
            for alternative in search.evaluator.cx.alternatives(&atom).to_vec() {
                possible
                    .like(search.evaluator.cx, alternative)
                    .iter()
                    .try_for_each(|&value| search.offer(alternative, value))?;
            }
        }
    }
    let matched = search.matched(rule, &exprs);
    search.offer_between_bounds(&exprs)?;
    // A value passes through each equation at most once.
    let sources = exprs.iter().map(|&expr| search.equated(expr).len()).sum::<usize>();
    for _ in 0..sources.min(variables.len()) {
        exprs.iter().try_for_each(|&expr| search.offer_equated(expr))?;
        search.ranges.extend(matched.clone());
    }
    // The universe is never empty: `forall X (a)` says `a`.
    let any_value = search.evaluator.cx.term(Term::Number(0))?;
    for range in search.ranges.values_mut() {
        range.extend(domain);
        range.extend(range.is_empty().then_some(any_value));
    }
    Ok(search.ranges)
}

struct Search<'e, 'c> {
    evaluator: &'e mut Evaluator<'c>,
    possible: &'e Possible,
    ranges: Ranges,
}

impl Search<'_, '_> {
    /// The ranges of the variables that are arguments of an atom which the body of `rule` needs. No equation can add a
    /// value that matters to these, and equations that solve each other would add very many.
    fn matched(&self, rule: RuleId, exprs: &[ExprId]) -> Ranges {
        let cx = &*self.evaluator.cx;
        let is_quantified = |variable| {
            let binds = |&it: &ExprId| matches!(cx.get(it), Expr::Exists(all, _) | Expr::Forall(all, _) if all.contains(&variable));
            exprs.iter().any(binds)
        };
        let atoms = cx.get(rule).body().iter().filter_map(|&item| match cx.get(item) {
            Expr::Pattern(atom) => cx.get(atom).as_function(),
            _ => None,
        });
        let arguments = atoms.flat_map(|atom| atom.1).copied().filter(|&it| !is_quantified(it));
        arguments.filter_map(|it| Some((it, self.ranges.get(&it)?.clone()))).collect()
    }

    /// Adds the values that would make `pattern` equal to `value`.
    fn offer(&mut self, pattern: TermId, value: TermId) -> Outcome {
        self.evaluator.spend(1)?;
        let cx = &*self.evaluator.cx;
        match cx.get(pattern) {
            _ if cx.is_value(pattern) => {}
            Term::Variable(_) if cx.is_value(value) => {
                _ = self.ranges.entry(pattern).or_default().insert(value)
            }
            Term::Pool(alternatives) => {
                Vec::from(alternatives).into_iter().try_for_each(|each| self.offer(each, value))?
            }
            Term::Operation(Operator::Minus, &[operand]) => {
                self.evaluator
                    .cx
                    .negated_term(value)?
                    .into_iter()
                    .try_for_each(|value| self.offer(operand, value))?;
            }
            Term::Operation(..) => self.offer_to_linear(pattern, value)?,
            view if have_one_functor(view, cx.get(value)) => {
                let pairs: Vec<_> = view
                    .arguments()
                    .iter()
                    .copied()
                    .zip(cx.get(value).arguments().iter().copied())
                    .collect();
                pairs.into_iter().try_for_each(|(pattern, value)| self.offer(pattern, value))?;
            }
            _ => {}
        }
        Ok(())
    }

    /// Takes `pattern` for `a·X + b`. If it is none, a needless value does no harm.
    fn offer_to_linear(&mut self, pattern: TermId, value: TermId) -> Outcome {
        let (&[variable], Some(value)) = (
            &variables_of(self.evaluator.cx, [pattern])[..],
            self.evaluator.cx.get(value).as_number(),
        ) else {
            return Ok(());
        };
        let mut at = |x| {
            let assignment = vec![(variable, self.evaluator.cx.number(x)?)];
            let values = self.evaluator.values(pattern, &assignment)?;
            Outcome::Ok(
                values
                    .into_iter()
                    .filter_map(|value| self.evaluator.cx.get(value).as_number())
                    .collect::<Vec<_>>(),
            )
        };
        for (b, sum) in at(0)?.into_iter().zip(at(1)?) {
            if let Some(x) = value.wrapping_sub(b).checked_div(sum.wrapping_sub(b)) {
                let x = self.evaluator.cx.number(x)?;
                self.offer(variable, x)?;
            }
        }
        Ok(())
    }

    /// All tuples that `terms` can be, within the ranges so far.
    fn tuples(&mut self, terms: &[TermId]) -> Outcome<BTreeSet<Vec<TermId>>> {
        let variables = variables_of(self.evaluator.cx, terms.iter().copied());
        let lists: Vec<_> = variables
            .iter()
            .map(|variable| self.ranges[variable].iter().copied().collect())
            .collect();
        let mut tuples = BTreeSet::new();
        for values in self.evaluator.product(&lists)? {
            let assignment: Assignment = variables.iter().copied().zip(values).collect();
            tuples.extend(self.evaluator.tuples(terms, &assignment)?);
        }
        Ok(tuples)
    }

    /// Each term of `expr` that may be matched, and the term whose value it gets, or `None` for an aggregate's.
    fn equated(&self, expr: ExprId) -> Vec<(TermId, Option<TermId>)> {
        match self.evaluator.cx.get(expr) {
            view @ Expr::Comparison(_, links) => {
                let equations = view
                    .terms()
                    .zip(links)
                    .filter(|(_, link)| matches!(link.0, Relation::Equal | Relation::NotEqual));
                equations
                    .flat_map(|(left, &(_, right))| [(left, Some(right)), (right, Some(left))])
                    .collect()
            }
            Expr::Aggregate { left, right, .. } => left
                .into_iter()
                .chain(right)
                .filter(|bound| bound.0 == Relation::Equal)
                .map(|bound| (bound.1, None))
                .collect(),
            _ => Vec::new(),
        }
    }

    fn offer_equated(&mut self, expr: ExprId) -> Outcome {
        for (pattern, source) in self.equated(expr) {
            let values = match source {
                _ if self.evaluator.cx.is_value(pattern) => continue,
                Some(source) => self.tuples(&[source])?.into_iter().flatten().collect(),
                None => self.results(expr)?,
            };
            values.into_iter().try_for_each(|value| self.offer(pattern, value))?;
        }
        Ok(())
    }

    /// What an aggregate could come to, and more.
    fn results(&mut self, aggregate: ExprId) -> Outcome<Vec<TermId>> {
        let Expr::Aggregate { function, elements, .. } = self.evaluator.cx.get(aggregate) else {
            return Ok(Vec::new());
        };
        let (mut tuples, mut matched) = (Vec::new(), 0);
        for element in Vec::from(elements) {
            let Expr::Element { tuple, literal, .. } = self.evaluator.cx.get(element) else {
                continue;
            };
            let own =
                literal.map(|literal| self.evaluator.cx.get(self.evaluator.cx.peel(literal).1));
            let terms: Vec<_> =
                tuple.iter().copied().chain(own.into_iter().flat_map(Expr::terms)).collect();
            tuples.extend(self.tuples(&terms)?);
            // An atom with `_` stands for every atom that it fits.
            let cx = &*self.evaluator.cx;
            let atoms = terms
                .iter()
                .filter(|&&term| cx.subterms(term).any(|it| cx.get(it) == Term::Anonymous));
            let alternatives = atoms.flat_map(|atom| cx.alternatives(atom));
            matched += alternatives.map(|&atom| self.possible.like(cx, atom).len()).sum::<usize>();
        }
        let weights = tuples.iter().filter_map(|tuple| tuple.first().copied());
        let sum = |sign: i32| {
            weights
                .clone()
                .filter_map(|weight| self.evaluator.cx.get(weight).as_number())
                .filter(|weight| weight.signum() == sign)
                .fold(0, i32::saturating_add)
        };
        match function {
            AggregateFunction::Min | AggregateFunction::Max => Ok(weights
                .chain([
                    self.evaluator.cx.term(Term::Infimum)?,
                    self.evaluator.cx.term(Term::Supremum)?,
                ])
                .collect()),
            AggregateFunction::Sum | AggregateFunction::SumPlus => {
                self.evaluator.integers(sum(-1), sum(1))
            }
            _ => self.evaluator.integers(0, (tuples.len() + matched) as i32),
        }
    }

    fn offer_between_bounds(&mut self, exprs: &[ExprId]) -> Outcome {
        let comparisons = exprs
            .iter()
            .map(|&expr| self.evaluator.cx.get(expr))
            .filter(|view| matches!(view, Expr::Comparison(..)));
        let (fixed, open): (Vec<_>, Vec<_>) = comparisons
            .flat_map(Expr::terms)
            .partition(|&side| variables_of(self.evaluator.cx, [side]).is_empty());
        // Bounds need no number: clingo solves `X = -X` and `X = 2*X-1`.
        let near_zero = self.evaluator.integers(-4, 4)?;
        let repeats = |&&expr: &&ExprId| {
            let cx = &*self.evaluator.cx;
            let sides: Vec<_> = cx.get(expr).terms().collect();
            matches!(cx.get(expr), Expr::Comparison(..))
                && cx.variables_in(sides.iter().copied()).count() > variables_of(cx, sides).len()
        };
        let terms =
            exprs.iter().filter(repeats).flat_map(|&expr| self.evaluator.cx.get(expr).terms());
        let balanced = variables_of(self.evaluator.cx, terms);
        let values = fixed
            .into_iter()
            .map(|side| self.evaluator.values(side, &Vec::new()))
            .collect::<Outcome<Vec<_>>>()?
            .concat();
        let numbers: BTreeSet<_> = values
            .into_iter()
            .filter_map(|value| self.evaluator.cx.get(value).as_number())
            .collect();
        let (&low, &high) = numbers.first().zip(numbers.last()).unwrap_or((&1, &0));
        let has_source = |variable: &TermId| !self.ranges[variable].is_empty();
        let is_tried = |&side: &TermId| {
            i64::from(high) - i64::from(low) <= NARROW
                || !variables_of(self.evaluator.cx, [side]).iter().all(has_source)
        };
        for side in open.into_iter().filter(is_tried).collect::<Vec<_>>() {
            self.evaluator
                .integers(low, high)?
                .into_iter()
                .try_for_each(|value| self.offer(side, value))?;
        }
        for variable in balanced {
            near_zero.iter().try_for_each(|&value| self.offer(variable, value))?;
        }
        Ok(())
    }
}
