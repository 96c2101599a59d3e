//! Passes that look across rules and change hidden predicates. Each passes as written, and fails with a slip.

#[path = "../../examples/inline.rs"]
#[allow(dead_code, reason = "its `main` tests the pass as it is written")]
mod example;

use denest::analysis::inputs;
use denest::verify::strategy::Shape;
use denest::verify::{Checker, Counterexample, Coverage, Fault, Property, VerifyError};
use denest::{
    Context, Directive, Expr, ExprId, FnPass, Form, Guarantees, Pass, PassError, Predicate,
    Program, Rule, Term, passes,
};

use crate::support::read_into;

type Optimised = Result<Program, PassError>;

fn optimiser(run: impl Fn(&mut Context, &Program) -> Optimised + Send + Sync) -> impl Pass {
    let pass = FnPass::new("optimiser", run).handling_variables();
    pass.guaranteeing(Guarantees::EQUIVALENT_ON_INSTANCES)
}

fn explored(pass: &dyn Pass) -> Result<(), VerifyError> {
    Checker::new(pass).demanding(30).explore(Shape::new(Form::Theory), 500, 0).map(drop)
}

#[track_caller]
fn caught(pass: &dyn Pass) -> Counterexample {
    explored(pass).unwrap_err().counterexample().unwrap().clone()
}

fn predicates_of(cx: &Context, items: &[ExprId]) -> Vec<Predicate> {
    let atoms = cx.subexpressions(items.iter().copied()).into_iter().flat_map(|it| cx.atoms_of(it));
    atoms.map(|atom| atom.predicate).collect()
}

/// The predicate of an atom without `not`, and with no pool of others.
fn predicate_of(cx: &Context, item: ExprId) -> Option<Predicate> {
    let is_atom = cx.is_literal(item) && cx.peel(item).0 == 0;
    match predicates_of(cx, &[item])[..] {
        [only] if is_atom => Some(only),
        _ => None,
    }
}

fn defined_by(cx: &Context, rule: Rule<'_>) -> Option<Predicate> {
    if let [head] = *rule.head() { predicate_of(cx, head) } else { None }
}

/// The hidden predicates that are no inputs, and whose name no other predicate has.
fn helpers(cx: &Context, program: &Program) -> Vec<Predicate> {
    let (inputs, signatures) = (inputs(cx, program), program.signatures(cx));
    let count = |name| signatures.iter().filter(|it| it.predicate() == name).count();
    let mut helpers = program.predicates(cx);
    helpers.retain(|it| !program.shows_predicate(cx, *it) && !inputs.contains(it));
    helpers.retain(|&it| cx.signature(it).is_some_and(|it| count(it.predicate()) == 1));
    helpers
}

/// Drops the rules of each helper that no statement uses. It does not look into those that it `overlooks`.
fn drop_dead(overlooks: Option<Directive>) -> impl Pass {
    optimiser(move |cx, program| {
        let mut dead = helpers(cx, program);
        for rule in program.iter().map(|rule| cx.get(rule)) {
            let head = if defined_by(cx, rule).is_some() { &[] } else { rule.head() };
            let is_overlooked = |&it: &ExprId| matches!(cx.get(it), Expr::Directive(kind, _) if Some(kind) == overlooks);
            if !head.iter().any(is_overlooked) {
                let used = predicates_of(cx, &[head, rule.body()].concat());
                dead.retain(|it| !used.contains(it));
            }
        }
        program.rewrite(cx, |cx, rule, output| {
            output.extend(
                defined_by(cx, rule).is_none_or(|it| !dead.contains(&it)).then_some(rule.id()),
            );
            Ok(())
        })
    })
}

#[test]
fn dropping_dead_predicates_must_mind_weak_constraints() {
    explored(&drop_dead(None)).unwrap();
    assert!(caught(&drop_dead(Some(Directive::Minimize))).program().contains(":~"));
}

/// Drops the last argument of a helper, if its rules have a variable there and its uses have `_`.
fn drop_argument(looks_into_aggregates: bool) -> impl Pass {
    optimiser(move |cx, program| {
        let mut narrowed = helpers(cx, program);
        for rule in program.iter().map(|rule| cx.get(rule)) {
            for (at, item) in rule.exprs().enumerate() {
                let last = cx.atoms_of(item).next().and_then(|it| it.arguments.last());
                let is_unused = match (last.map(|&it| cx.get(it)), at < rule.head().len()) {
                    (Some(Term::Variable(_)), true) => defined_by(cx, rule).is_some(),
                    (Some(Term::Anonymous), false) => predicate_of(cx, item).is_some(),
                    _ => !looks_into_aggregates && matches!(cx.get(item), Expr::Aggregate { .. }),
                };
                let used = predicates_of(cx, &[item]);
                narrowed.retain(|it| is_unused || !used.contains(it));
            }
        }
        let names: Vec<_> =
            narrowed.iter().filter_map(|&it| cx.signature(it)).map(|it| it.to_string()).collect();
        program.map_atoms(cx, |cx, atom| {
            let is_narrowed =
                cx.signature_of(atom).is_some_and(|it| names.contains(&it.to_string()));
            match cx.get(atom).arguments().to_vec().split_last() {
                Some((_, others)) if is_narrowed => Ok(cx.applied_to(atom, others)?),
                _ => Ok(atom),
            }
        })
    })
}

#[test]
fn dropping_an_unused_argument_must_mind_aggregates() {
    explored(&drop_argument(true)).unwrap();
    assert!(caught(&drop_argument(false)).program().contains('{'));
}

#[test]
fn inlining_must_keep_the_equations_of_its_unifier() {
    let slipping = optimiser(|cx, program| {
        let inlined = example::inline(cx, program)?;
        let written = program.subexpressions(cx);
        inlined.rewrite(cx, |cx, rule, output| {
            let is_new_equation = |it: &ExprId| {
                matches!(cx.get(*it), Expr::Comparison(_, [(denest::Relation::Equal, _)]))
                    && !written.contains(it)
            };
            let body: Vec<_> =
                rule.body().iter().copied().filter(|it| !is_new_equation(it)).collect();
            output.insert(cx.rule(rule.head(), &body));
            Ok(())
        })
    });
    caught(&slipping);
}

/// Whether `from` and `to` are equivalent on instances.
fn checked(from: &str, to: &'static str) -> Result<Coverage, VerifyError> {
    let mut cx = Context::new();
    let (program, replacement) = (read_into(&mut cx, from), read_into(&mut cx, to));
    let whole = program.clone();
    let replace = move |_: &mut Context, given: &Program| {
        Ok(if *given == whole { &replacement } else { given }.clone())
    };
    let pass = FnPass::new("replace", replace).handling_variables().producing(Form::Theory);
    Checker::new(&pass).check(&mut cx, &program, Property::EquivalentOnInstances)
}

#[test]
fn only_what_is_shown_and_what_it_costs_is_compared() {
    let same = [
        ("h :- p. r :- h. #show r/0.", "r :- p. #show r/0.", Coverage::Exact),
        ("{h}. r :- p. #show r/0.", "r :- p. #show r/0.", Coverage::Exact),
        ("r(X) :- p(X). #show r/1.", "#show. #show r(X) : p(X).", Coverage::Sampled),
        (
            "{r}. :~ r, p(X). [1,X]",
            "{r}. :~ r, p(X). [2,X,a] :~ r, p(X). [-1,X,b]",
            Coverage::Sampled,
        ),
    ];
    for (from, to, coverage) in same {
        assert_eq!(checked(from, to).unwrap(), coverage, "{from}");
    }
    let different = [
        ("h :- p. r :- h.", "r :- p.", "p.\n"),
        ("-h :- p. h. #show r/0.", "#show r/0.", "p.\n"),
        ("r :- p(X), p(Y), X < Y.", "r :- p(X), p(Y), X <= Y.", "p("),
        ("{r}. :~ r, p(X). [1,X]", "{r}. :~ r, p(X). [1]", "p("),
        ("e(Y,X) :- e(X,Y). #show e/2.", "#show e/2.", "e("),
    ];
    for (from, to, facts) in different {
        let error = checked(from, to).unwrap_err();
        let found = error.counterexample().unwrap();
        assert!(
            matches!(found.fault(), Fault::Lost(_) | Fault::Gained(_))
                && found.context().starts_with(facts),
            "{found}"
        );
    }
}

#[test]
fn whole_and_optimise_declare_it() {
    for pipeline in [passes::whole(), passes::optimise()] {
        let checker = Checker::new(&pipeline).demanding(30);
        assert!(checker.declared().contains(&Property::EquivalentOnInstances));
        checker.explore(Shape::new(Form::Theory), 100, 1).unwrap();
    }
}

#[test]
fn an_encoding_without_its_instance_is_never_checked_exactly() {
    let pass = FnPass::new("same", |_, program| Ok(program.clone())).handling_variables();
    let pass = pass.guaranteeing(Guarantees::FAITHFUL);
    for (facts, coverage) in [("", Coverage::Sampled), ("p(1).", Coverage::Exact)] {
        let mut cx = Context::new();
        let program = read_into(&mut cx, &format!("h(X) :- p(X). {facts}"));
        assert_eq!(Checker::new(&pass).all(&mut cx, &program).unwrap(), coverage);
    }
}

#[test]
fn a_counterexample_has_what_the_pass_wrote() {
    let error = checked("a :- b.", "a :- not (b & c).").unwrap_err();
    let found = error.counterexample().unwrap();
    assert_eq!(found.output(), Some("a :- not (b & c).\n"));
    let end = "% The output:\n%   a :- not (b & c).\n% For clingo:\na :- not b.\na :- not c.\n";
    assert!(found.to_string().contains(end), "{found}");
}

#[test]
fn a_nested_ground_rule_may_gain_variables_in_a_pass_that_keeps_the_form() {
    let mut cx = Context::new();
    let program = read_into(&mut cx, "h :- p(X). r :- h, not (a & b). #show r/0.");
    let output = denest::Pipeline::new("inline")
        .then(optimiser(example::inline))
        .unwrap()
        .run(&mut cx, &program);
    assert_eq!(cx.display(&output.unwrap()).to_string(), "r :- not (a & b), p(X).\n#show r/0.\n");
}
