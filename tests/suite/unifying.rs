//! Matching and unification, against all assignments over a few values.

use denest::analysis::{Unification, matching, rename_apart};
use denest::syntax::{parse_rule, parse_term};
use denest::{Context, IrError, Program, TermId};

use crate::support::read_into;

fn applied(cx: &mut Context, term: TermId, pairs: &[(TermId, TermId)]) -> TermId {
    let image = |term| pairs.iter().find(|pair| pair.0 == term).map(|pair| pair.1);
    cx.replace_subterms(term, |_, term| Ok::<_, IrError>(image(term))).unwrap()
}

#[test]
fn a_unifier_exists_where_an_assignment_does_and_is_most_general() {
    let mut cx = Context::new();
    let unification = Unification::within(&cx, &Program::new(&cx));
    let mut term = |text: &str| parse_term(&mut cx, text).unwrap();
    let (x, y) = (term("X"), term("Y"));
    let values = ["1", "a", "f(1)", "f(a)", "f(f(1))", "f(f(a))"].map(&mut term);
    let arguments = ["X", "Y", "1", "a", "f(X)", "f(Y)"];
    let atoms = arguments.map(|one| arguments.map(|other| term(&format!("p({one},{other})"))));
    let (atoms, mut unified) = (atoms.concat(), 0);
    for (&left, &right) in
        atoms.iter().flat_map(|left| atoms.iter().map(move |right| (left, right)))
    {
        let unifier = unification.unify(&mut cx, left, right).unwrap();
        let mut common = Vec::new();
        for assignment in values.map(|one| values.map(|other| [(x, one), (y, other)])).concat() {
            let [one, other] = [left, right].map(|it| applied(&mut cx, it, &assignment));
            common.extend((one == other).then_some(one));
        }
        assert_eq!(unifier.is_some(), !common.is_empty());
        let Some(unifier) = unifier else { continue };
        let general = applied(&mut cx, left, &unifier.pairs);
        assert_eq!(
            (general, unifier.equations.len()),
            (applied(&mut cx, right, &unifier.pairs), 0)
        );
        for instance in common {
            let pairs = matching(&cx, general, instance).unwrap();
            assert_eq!(applied(&mut cx, general, &pairs), instance);
        }
        unified += 1;
    }
    assert!((300..1000).contains(&unified), "{unified}");
}

#[test]
fn what_only_a_grounder_can_settle_stays_an_equation() {
    let mut cx = Context::new();
    let program = read_into(&mut cx, "#const k = 1. #program step(t). a.");
    let unification = Unification::within(&cx, &program);
    for (left, right, expected) in [
        ("p(X,X)", "p(1..2,Y)", "Y = 1..2"),
        ("p(k)", "p(1)", "k = 1"),
        ("p(-t)", "p(2)", "-t = 2"),
        ("p(_)", "p(1/X)", "_ = 1/X"),
        ("p(X)", "p(f(_))", "X = f(_)"),
        ("p(X)", "p(X*1)", "X = X*1"),
    ] {
        let [left, right] = [left, right].map(|it| parse_term(&mut cx, it).unwrap());
        let equations = unification.unify(&mut cx, left, right).unwrap().unwrap().equations;
        assert!(
            equations.iter().map(|&it| cx.display(it).to_string()).eq([expected]),
            "{expected}"
        );
    }
}

#[test]
fn a_unifier_that_is_exponential_as_a_tree_ends_at_a_limit() {
    let mut cx = Context::new();
    let list = |item: fn(usize) -> String| (1..60).map(item).collect::<Vec<_>>().join(",");
    let [left, right] = [list(|n| format!("X{n}")), list(|n| format!("f(X{0},X{0})", n - 1))]
        .map(|it| parse_term(&mut cx, &format!("p({it})")).unwrap());
    let unifier = Unification::within(&cx, &Program::new(&cx)).unify(&mut cx, left, right);
    assert!(matches!(unifier, Err(IrError::LimitExceeded { .. })));
}

#[test]
fn renaming_apart_takes_in_local_and_quantified_variables() {
    let mut cx = Context::new();
    let [rule, other] =
        ["h(X) :- p(X,X1,_), exists Y (q(Y)), { r(Z) } > 0.", ":- s(X,_), { s(Y,Z) } > 0."]
            .map(|it| parse_rule(&mut cx, it).unwrap());
    let renamed = rename_apart(&mut cx, rule, other).unwrap();
    let expected = "h(X2) :- p(X2,X1,_), exists Y1 (q(Y1)), { r(Z1) } > 0.";
    assert_eq!(cx.display(renamed).to_string(), expected);
}
