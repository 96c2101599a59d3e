//! The statements of a program as rules to instantiate.
//!
//! For a check, a directive becomes a rule that derives an *observation*: an atom that records its effect.
//!
//! | statement | observation |
//! |---|---|
//! | `#show t : B.` | `__show(t)` |
//! | `:~ B. [w@p,t]` | `__cost(p,s)`, where s is the sum at priority p, unless that is 0 |
//! | `#external a : B. [v]` | `__external(a,v)`; and `a` holds if v is `true`, or may hold if it is `free` |
//! | `#heuristic`, `#edge`, `#project` | `__heuristic(…)`, `__edge(…)`, `__project(…)` |
//!
//! A rule in a part gets `__ground(part)` in its body, so any choice of parts can be ground.
//!
//! Only the truth of B matters there, so its instances stand under `not not`.

use std::collections::{BTreeMap, BTreeSet};

use super::junction::junction;
use super::values::{Constants, Evaluator, Outcome};
use crate::ir::{
    AggregateFunction, Context, Declaration, Directive, Expr, ExprId, Features, IrError, Program,
    RuleId, Term, TermId,
};
use crate::semantics::SemanticsError::Uncovered;

/// The evaluation recurses, within these bounds.
const LARGEST_RULE: usize = 400;
const LARGEST_TERM: usize = 200;
/// A part is ground with each of these for its parameters.
const STEPS: [i32; 2] = [1, 2];

const GROUND: &str = "__ground";
const SHOW: &str = "__show";
const WEIGHT: &str = "__weight";
const COST: &str = "__cost";
const EXTERNAL: &str = "__external";
const HEURISTIC: &str = "__heuristic";
const EDGE: &str = "__edge";
const PROJECT: &str = "__project";

pub(super) fn is_observation(name: &str) -> bool {
    [SHOW, WEIGHT, COST, EXTERNAL, HEURISTIC, EDGE, PROJECT].contains(&name)
}

/// What a user sees where `atom` holds in an answer set of `theory`: a shown atom or term, a cost, or what decides whether
/// the answer set is printed.
#[cfg(feature = "solver")]
pub(crate) fn seen_as(cx: &Context, theory: &Program, atom: crate::AtomId) -> Option<String> {
    let symbol = cx.get(atom).as_symbol()?;
    match (symbol.predicate(), symbol.arguments()) {
        (SHOW, &[term]) => Some(cx.display(term).to_string()),
        (COST | EXTERNAL | EDGE | GROUND, _) => Some(symbol.as_str().to_owned()),
        (name, _) if is_observation(name) || crate::Label::is_name(name) => None,
        _ => theory.shows(cx, atom).then(|| symbol.as_str().to_owned()),
    }
}

#[derive(Clone, Copy)]
pub(super) struct Statement {
    pub(super) rule: RuleId,
    pub(super) is_directive: bool,
}

pub(super) fn statements(
    cx: &mut Context,
    program: &Program,
    observes: bool,
) -> Outcome<(Vec<Statement>, Constants)> {
    program.check_context(cx)?;
    let mut statements = Vec::new();
    for (rule, part) in program.iter().zip(program.parts()) {
        if part.is_some() && !observes {
            return Err(Uncovered("`#program` parts"));
        }
        let head = cx.get(rule).head().first().copied();
        match head.map(|head| (cx.get(head), cx.declaration(head))) {
            Some((Expr::Directive(Directive::ShowSignature, _), _)) => continue,
            Some((Expr::Directive(Directive::Show, _), _)) if !observes => continue,
            Some((_, Some(Declaration::Defined(_)))) => continue,
            Some((_, Some(Declaration::Const { value, .. }))) => {
                check_size(cx, [value])?;
                continue;
            }
            Some((_, Some(Declaration::Project(atom)))) if observes => {
                let signature = cx.signature_of(atom).map(|it| it.to_string()).unwrap_or_default();
                let signature = cx.term(Term::String(&signature))?;
                let head = observation(cx, PROJECT, &[signature])?;
                statements.push(Statement { rule: cx.rule(&[head], &[]), is_directive: true });
                continue;
            }
            Some((Expr::Directive(Directive::Declaration | Directive::Script, _), _)) => {
                return Err(Uncovered("scripts, theories, `#project` or `#include <…>`"));
            }
            Some((Expr::Directive(..), _)) if !observes => {
                return Err(Uncovered(
                    "optimisation, `#external`, `#edge`, `#heuristic` or `#project`",
                ));
            }
            _ => {}
        }
        if cx.get(rule).exprs().any(|expr| cx.tree_size(expr) as usize > LARGEST_RULE) {
            return Err(Uncovered("formulas or terms of several hundred nodes"));
        }
        let exprs = cx.subexpressions(cx.get(rule).exprs());
        check_size(cx, exprs.into_iter().flat_map(|expr| cx.get(expr).terms()))?;
        for rule in in_steps(cx, rule, part)? {
            add_observed(cx, program, rule, &mut statements)?;
        }
    }
    Ok((statements, constants_of(cx, program)))
}

pub(crate) fn constants_of(cx: &Context, program: &Program) -> Constants {
    let mut constants = Constants::new();
    for declaration in program.declarations(cx) {
        if let Declaration::Const { name, value, overrides } = declaration
            && (overrides == Some(true) || !constants.contains_key(&name))
        {
            constants.insert(name, value);
        }
    }
    constants
}

fn check_size(cx: &Context, terms: impl IntoIterator<Item = TermId>) -> Outcome {
    match terms.into_iter().any(|term| cx.subterms(term).nth(LARGEST_TERM).is_some()) {
        true => Err(Uncovered("formulas or terms of several hundred nodes")),
        false => Ok(()),
    }
}

/// `__ground(part)`, with `step` for each parameter.
fn step_of(cx: &mut Context, part: TermId, step: i32) -> Result<TermId, IrError> {
    let arguments = vec![cx.number(step)?; cx.get(part).arguments().len()];
    let part = cx.with_arguments(part, &arguments)?;
    cx.term(Term::Function(GROUND, &[part]))
}

/// The atoms that say which parts of `programs` are ground.
pub(super) fn steps_of(cx: &mut Context, programs: &[&Program]) -> Result<Vec<TermId>, IrError> {
    programs.iter().try_for_each(|program| program.check_context(cx))?;
    let parts: BTreeSet<_> =
        programs.iter().flat_map(|program| program.parts().flatten()).collect();
    let steps = parts.into_iter().flat_map(|part| STEPS.map(|step| (part, step)));
    steps.map(|(part, step)| step_of(cx, part, step)).collect()
}

fn in_steps(cx: &mut Context, rule: RuleId, part: Option<TermId>) -> Result<Vec<RuleId>, IrError> {
    let Some(part) = part else { return Ok(vec![rule]) };
    let (parameters, mut alone) = (cx.get(part).arguments().to_vec(), Program::new(cx));
    alone.insert(rule);
    let at_step = |step| {
        let (guard, step) = (step_of(cx, part, step)?, cx.number(step)?);
        let value = |cx: &mut Context, term| {
            let positive = cx.negated_term(term)?.filter(|it| parameters.contains(it));
            Ok::<_, IrError>(match positive {
                Some(_) => cx.negated_term(step)?.unwrap_or(term),
                None if parameters.contains(&term) => step,
                None => term,
            })
        };
        let (rule, guard) =
            (alone.map_terms(cx, value)?.rules()[0], cx.expr(Expr::Pattern(guard))?);
        let (head, body) = (cx.get(rule).head().to_vec(), [&[guard], cx.get(rule).body()].concat());
        Ok(cx.rule(&head, &body))
    };
    STEPS.into_iter().map(at_step).collect()
}

fn observation(cx: &mut Context, name: &str, terms: &[TermId]) -> Result<ExprId, IrError> {
    let atom = cx.term(Term::Function(name, terms))?;
    cx.expr(Expr::Pattern(atom))
}

fn add_observed(
    cx: &mut Context,
    program: &Program,
    rule: RuleId,
    statements: &mut Vec<Statement>,
) -> Outcome {
    let Some(Expr::Directive(kind, terms)) = cx.get(rule).head().first().map(|&head| cx.get(head))
    else {
        statements.push(Statement { rule, is_directive: false });
        return Ok(());
    };
    let (mut terms, mut body, mut heads) =
        (terms.to_vec(), cx.get(rule).body().to_vec(), Vec::new());
    let name = match kind {
        Directive::Show => SHOW,
        Directive::Minimize => WEIGHT,
        Directive::Edge => EDGE,
        Directive::Heuristic | Directive::Project => {
            let atom = cx.expr(Expr::Pattern(terms[0]))?;
            if cx.features(atom).has_any(Features::SEVERAL_VALUES) {
                return Err(Uncovered("a pool or an interval in `#heuristic` or `#project`"));
            }
            body.push(atom);
            if kind == Directive::Heuristic { HEURISTIC } else { PROJECT }
        }
        Directive::External => {
            if terms.len() == 1 {
                terms.push(cx.term(Term::constant("false"))?);
            }
            heads.extend(external(cx, program, terms[0], terms[1])?);
            EXTERNAL
        }
        Directive::ShowSignature | Directive::Script | Directive::Declaration => return Ok(()),
    };
    heads.push(observation(cx, name, &terms)?);
    let rules = heads.into_iter().map(|head| cx.rule(&[head], &body));
    statements.extend(rules.map(|rule| Statement { rule, is_directive: true }));
    Ok(())
}

/// The head that gives `atom` its `value`.
fn external(
    cx: &mut Context,
    program: &Program,
    atom: TermId,
    value: TermId,
) -> Outcome<Option<ExprId>> {
    let first = cx.alternatives(&atom)[0];
    let heads = program.iter().flat_map(|rule| cx.get(rule).head().iter().copied());
    let heads = heads.filter(|&head| !matches!(cx.get(head), Expr::Directive(..)));
    let has_it =
        |expr| cx.atoms_of(expr).any(|view| cx.signature(view.predicate) == cx.signature_of(first));
    // Whether it stays external then depends on what the grounder can simplify.
    if cx.subexpressions(heads).into_iter().any(has_it) {
        return Err(Uncovered("an `#external` whose predicate is in a head"));
    }
    let has_other_value = |rule: RuleId| match cx.get(rule).head().first().map(|&head| cx.get(head))
    {
        Some(Expr::Directive(Directive::External, terms)) => {
            cx.signature_of(cx.alternatives(&terms[0])[0]) == cx.signature_of(first)
                && terms.get(1).map_or(Term::constant("false"), |&it| cx.get(it)) != cx.get(value)
        }
        _ => false,
    };
    if program.iter().any(has_other_value) {
        return Err(Uncovered("`#external`s that give one predicate different values"));
    }
    let atom = cx.expr(Expr::Pattern(atom))?;
    match cx.get(value) {
        Term::Function("true", []) => Ok(Some(atom)),
        Term::Function("false" | "release", []) => Ok(None),
        Term::Function("free", []) => {
            let elements =
                &[cx.expr(Expr::Element { tuple: &[], literal: Some(atom), condition: &[] })?];
            let function = AggregateFunction::Braces;
            Ok(Some(cx.expr(Expr::Aggregate { left: None, function, elements, right: None })?))
        }
        _ => Err(Uncovered("an `#external` whose value is computed")),
    }
}

/// The instances of directives. Those of weak constraints wait until all are known, since only their sums count.
#[derive(Default)]
pub(super) struct Observations {
    rules: Vec<RuleId>,
    /// For each tuple, the bodies that make it count.
    weights: BTreeMap<Vec<TermId>, Vec<ExprId>>,
}

impl Observations {
    pub(super) fn add(&mut self, cx: &mut Context, instance: RuleId) {
        let (head, body) = (cx.get(instance).head().to_vec(), cx.get(instance).body().to_vec());
        let body: Vec<_> = body.into_iter().map(|formula| cx.negate_times(2, formula)).collect();
        let atoms = cx.subexpressions(head.iter().copied()).into_iter().filter_map(ExprId::as_atom);
        let symbols = atoms.filter_map(|atom| cx.get(atom).as_symbol());
        let tuples: Vec<_> = symbols
            .filter(|it| it.predicate() == WEIGHT)
            .map(|it| it.arguments().to_vec())
            .collect();
        if tuples.is_empty() {
            self.rules.push(cx.rule(&head, &body));
        }
        for tuple in tuples {
            self.weights.entry(tuple).or_default().push(cx.and(body.iter().copied()));
        }
    }

    pub(super) fn into_rules(mut self, evaluator: &mut Evaluator<'_>) -> Outcome<Vec<RuleId>> {
        // For each priority, when each sum comes about.
        let mut levels = BTreeMap::<i32, BTreeMap<i32, ExprId>>::new();
        for (tuple, bodies) in self.weights {
            let cx = &mut *evaluator.cx;
            let [Some(weight), Some(priority)] = [0, 1].map(|at| cx.get(tuple[at]).as_number())
            else {
                continue;
            };
            let (counts, mut ways) = (junction(cx, false, bodies), BTreeMap::<_, Vec<_>>::new());
            let sums = levels.entry(priority).or_insert_with(|| [(0, cx.top())].into());
            for (&sum, &when) in &*sums {
                ways.entry(sum.wrapping_add(weight)).or_default().push(junction(
                    cx,
                    true,
                    vec![when, counts],
                ));
                if counts != cx.top() {
                    let other = cx.negate(counts);
                    ways.entry(sum).or_default().push(junction(cx, true, vec![when, other]));
                }
            }
            *sums = ways.into_iter().map(|(sum, ways)| (sum, junction(cx, false, ways))).collect();
            evaluator.spend(8 * sums.len())?;
        }
        let cx = &mut *evaluator.cx;
        for (priority, sums) in levels {
            for (sum, when) in sums.into_iter().filter(|entry| entry.0 != 0) {
                let terms = [cx.number(priority)?, cx.number(sum)?];
                let head = observation(cx, COST, &terms)?;
                self.rules.push(cx.rule(&[head], &[when]));
            }
        }
        Ok(self.rules)
    }
}
