//! `chain`: φ(U) ∧ t(U) < s becomes `below(s)`, where `below` is passed on from each value to the next. Over guessed atoms
//! that is linear, where the pairs are quadratic. It serves `<=`, `>` and `>=` alike.
//!
//! ```text
//! below(V) :- φ(U), next(t(U),V).
//! below(V) :- below(T), next(T,V).
//! ```
//!
//! `next` orders a *domain* of facts, which holds the [candidates](super::super::candidates) for t(U) and for s. Any domain
//! is sound, because a *stray* value outside it falls back on pairs. So `below(V)` holds just where V is in the domain and
//! ∃U (φ(U) ∧ t(U) < V), and is named as the label of that formula.
//!
//! Nothing else may use U, and no recursion may run through φ. The program must be whole, so that the domain is facts.
//!
//! ```
//! # use denest::{Context, emit, passes, syntax::{Source, read}};
//! # let mut cx = Context::new();
//! let before = "n(1..9). { p(X) } :- n(X). late(X) :- n(X), (p(Y) and Y < X).";
//! # let before = read(&mut cx, [Source::new("", before)], None)?.program;
//! let after = passes::registry().pipeline(["chain"])?.run(&mut cx, &before)?;
//! # let mut text = Vec::new();
//! # emit::nested(&cx, &after, emit::Options::new().labels(emit::Labels::Short), &mut text)?;
//! # let after = String::from_utf8(text)?;
//! assert!(after.contains("late(X) :- n(X), aux_1(X).\n"));
//! assert!(after.contains("aux_1(V) :- p(Y), aux_3(Y,V).\naux_1(V) :- aux_1(T), aux_3(T,V).\n"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use super::super::candidates::candidates;
use super::super::guards::Guards;
use super::super::helpers::{Case, Helper};
use super::extremes::{Extreme, extremes};
use super::*;
use crate::analysis::Fresh;

pub(crate) static REWRITE: Rewrite = Rewrite {
    needs_whole: true,
    ..Rewrite::new("chain", "chain", Action::Contract(offers)).of_comparisons()
};

fn offers<'a>(cx: &mut Context, analyses: &mut Analyses, at: &Examined<'a>) -> Offers<'a> {
    let mut offers = Vec::new();
    if analyses.derivations.are_known() {
        for extreme in extremes(cx, analyses, at)? {
            offers.extend(offer(cx, analyses, at, &extreme)?);
        }
    }
    Ok(offers)
}

fn offer<'a>(
    cx: &mut Context,
    analyses: &mut Analyses,
    at: &Examined<'a>,
    extreme: &Extreme,
) -> Outcome<Option<Offer<'a>>> {
    let (Extreme { term, bound, rest, .. }, shared) = (extreme, extreme.shared(cx)?);
    if !extreme.part.iter().any(|&it| analyses.cycles.is_guessed(cx, it)) {
        return Ok(None);
    }
    let of_bound: Variables = cx.variables_in([*bound]).collect();
    let (Some(part), Some(asked)) = (
        guarded(cx, analyses, &extreme.part, rest, &shared)?,
        guarded(cx, analyses, &[], rest, &of_bound)?,
    ) else {
        return Ok(None);
    };
    let cases = [candidates(cx, analyses, &part, *term)?, candidates(cx, analyses, rest, *bound)?];
    if cases.iter().any(Vec::is_empty) {
        return Ok(None);
    }
    let domain = analyses.helpers.union(cx, &cases.concat())?;
    let below = chain(cx, analyses, extreme, &part, &shared, &domain)?;
    let below = below.of(cx, &[&shared[..], &[*bound]].concat())?;
    let arguments = free_in_all(cx, asked.iter().copied())?.iter().collect::<Variables>();
    let stray = strays(cx, analyses, &asked, &arguments, *bound, &domain)?.of(cx, &arguments)?;
    let witness = cx.and(part.iter().copied());
    analyses.new_atoms.extend([(below, witness), (stray, cx.bottom())]);
    analyses.strays.insert(stray);
    let with = |items: &[ExprId], more| {
        at.conjunction.with_items(items.iter().copied().chain([more]).collect())
    };
    let cases = smallvec![with(rest, below), with(&at.conjunction.items, stray)];
    let steps = [part, smallvec![below], smallvec![extreme.comparison]];
    Ok(Some(Offer { helpers: steps.into(), ..Offer::of_all(cases, &[]) }))
}

/// `part` and the literals of `rest` that it takes to bind `wanted`, if literals do.
fn guarded(
    cx: &mut Context,
    analyses: &mut Analyses,
    part: &[ExprId],
    rest: &[ExprId],
    wanted: &[TermId],
) -> Outcome<Option<Items>> {
    let around = Surroundings::new().with(Status::Wanted, wanted.iter().copied());
    let own = analyses.safety.bindings(cx, part, &around)?;
    let missing: Variables = wanted.iter().copied().filter(|&it| !own.is_bound(it)).collect();
    let literals: Items =
        rest.iter().copied().filter(|&it| analyses.is_plain_literal(cx, it)).collect();
    let bindings = analyses.safety.bindings(cx, &literals, &around)?;
    let guards = Guards::new(cx, &literals, 0, &bindings)?;
    guards.usable.set(bindings.binders().len());
    let guard = guards.least(cx, &missing, wanted).binders;
    let all: Items = part
        .iter()
        .copied()
        .chain(guard.iter().map(|&at| bindings.binders()[at].formula()))
        .collect();
    let (body, variables) = (cx.and(all.iter().copied()), free_in_all(cx, all.iter().copied())?);
    let variables: Variables = variables.iter().chain(wanted.iter().copied()).collect();
    Ok(analyses.binds(cx, body, &variables)?.then_some(all))
}

/// The label of the `arguments` for which `body` holds and `term` is outside the `domain`. It is mostly empty, and so
/// gringo starts each join with it.
fn strays(
    cx: &mut Context,
    analyses: &mut Analyses,
    body: &[ExprId],
    arguments: &[TermId],
    term: TermId,
    domain: &Helper,
) -> Outcome<Helper> {
    let inside = domain.of(cx, &[term])?;
    let body = body.iter().copied().chain([cx.negate(inside)]).collect();
    analyses.helpers.union(cx, &[(arguments.into(), body)])
}

/// The label `below`, over the `shared` variables and a value.
fn chain(
    cx: &mut Context,
    analyses: &mut Analyses,
    extreme: &Extreme,
    part: &[ExprId],
    shared: &[TermId],
    domain: &Helper,
) -> Outcome<Helper> {
    let mut fresh = Fresh::beside(cx, part.iter().copied().chain([extreme.comparison]));
    let (from, to, term) = (fresh.variable(cx, "T")?, fresh.variable(cx, "V")?, extreme.term);
    let (at, part) = (|value| [shared, &[value]].concat(), |more: &[ExprId]| [part, more].concat());
    let (is_inside, is_beyond) = (domain.of(cx, &[to])?, compare(cx, term, extreme.relation, to)?);
    let meaning = cx.and(part(&[is_inside, is_beyond]));
    let below = Helper::named(cx, meaning, &at(to))?;
    let next = successors(cx, analyses, domain, term)?;
    let step = |cx: &mut Context, from| {
        next.of(cx, &if extreme.is_least() { [from, to] } else { [to, from] })
    };
    let start: Case = match extreme.is_strict() {
        true => (at(to).into(), part(&[step(cx, term)?]).into()),
        false => (at(term).into(), part(&[domain.of(cx, &[term])?]).into()),
    };
    let stray = strays(cx, analyses, &part(&[]), &at(term), term, domain)?.of(cx, &at(from))?;
    let cases = [
        start,
        (at(to).into(), smallvec![below.of(cx, &at(from))?, step(cx, from)?]),
        (at(to).into(), smallvec![stray, is_inside, compare(cx, from, extreme.relation, to)?]),
    ];
    analyses.helpers.define(cx, &below, &cases).map(|()| below)
}

/// The label of each value of `domain` and the next greater one. The values mostly have the `shape` of that term.
///
/// Finding the next value scans the domain. That is skipped where the last number in a value can just be counted up.
fn successors(
    cx: &mut Context,
    analyses: &mut Analyses,
    domain: &Helper,
    shape: TermId,
) -> Outcome<Helper> {
    let [last, value, next, other] = variables(cx, ["N", "T", "V", "W"])?;
    let one = cx.term(Term::Number(1))?;
    let mut pair = [last, cx.term(Term::Operation(Operator::Add, &[last, one]))?];
    if let Term::Tuple(parts @ [_, ..]) = cx.get(shape) {
        let others = (1..parts.len()).map(|at| cx.term(Term::Variable(&format!("X{at}"))));
        let others = others.collect::<Result<Variables, _>>()?;
        for term in &mut pair {
            *term = cx.term(Term::Tuple(&[&others[..], &[*term]].concat()))?;
        }
    }
    // clingo would warn of `N+1` for a symbol.
    let greatest = cx.term(Term::Number(i32::MAX))?;
    let is_number =
        smallvec![domain.of(cx, &pair[..1])?, compare(cx, last, Relation::Less, greatest)?];
    let is_number = analyses.helpers.union(cx, &[(smallvec![pair[0]], is_number)])?;
    let counted: Items = smallvec![is_number.of(cx, &pair[..1])?, domain.of(cx, &pair[1..])?];
    let is_followed = analyses.helpers.union(cx, &[(smallvec![pair[0]], counted.clone())])?;
    let (is_inside, is_followed) = (domain.of(cx, &[value])?, is_followed.of(cx, &[value])?);
    let before_gap = smallvec![is_inside, cx.negate(is_followed)];
    let before_gap = analyses.helpers.union(cx, &[(smallvec![value], before_gap)])?;
    let condition = &[domain.of(cx, &[other])?, compare(cx, value, Relation::Less, other)?];
    let element = cx.expr(Expr::Element { tuple: &[other], literal: None, condition })?;
    // If an atom bound the result too, gringo would work out the aggregate again for each of its values.
    let least = aggregate(cx, next, Relation::Equal, AggregateFunction::Min, &[element])?;
    let gap = smallvec![before_gap.of(cx, &[value])?, least];
    let gap = analyses.helpers.union(cx, &[(smallvec![value, next], gap)])?;
    let searched = smallvec![
        gap.of(cx, &[value, next])?,
        domain.of(cx, &[next])?,
        compare(cx, value, Relation::Less, next)?,
    ];
    analyses.helpers.union(cx, &[(pair[..].into(), counted), (smallvec![value, next], searched)])
}
