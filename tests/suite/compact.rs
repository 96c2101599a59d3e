//! What `compact` promises beyond its declared guarantees.

use denest::verify::Checker;
use denest::verify::strategy::Shape;
use denest::{Context, Expr, Form, Pass, Program, passes};

use crate::support::{by_definition, for_pairs, for_programs, parsed, solved, union};

fn has_disjunctive_head(cx: &Context, program: &Program) -> bool {
    program.iter().map(|rule| cx.get(rule).head()).any(|head| {
        let inside = cx.subexpressions(head.iter().copied());
        head.len() > 1 || inside.into_iter().any(|expr| matches!(cx.get(expr), Expr::Or(_)))
    })
}

#[test]
fn heads_without_disjunction_gain_none() {
    let tested = std::cell::Cell::new(0);
    for_programs(Shape::new(Form::Nested).max_rules(1).max_depth(4), 1000, |cx, program| {
        if !has_disjunctive_head(cx, program) {
            let output = passes::compact().run(cx, program).unwrap();
            assert!(!has_disjunctive_head(cx, &output));
            tested.set(tested.get() + 1);
        }
    });
    assert!(tested.get() > 100);
}

#[test]
fn a_disjunctive_program_gains_no_label_and_no_rule() {
    for_programs(Shape::new(Form::Disjunctive), 300, |cx, program| {
        let size = passes::compact().run(cx, program).unwrap().size(cx);
        assert!(size.labels == 0 && size.rules <= program.len());
    });
}

#[test]
fn outputs_of_any_two_pipelines_can_be_joined() {
    let pipelines = [passes::compact(), passes::paper(), passes::distributive()];
    for_pairs(Shape::new(Form::Theory).max_atoms(3), 60, |cx, first, second| {
        // The second part repeats the first, so that the outputs share labels.
        let both = union(first, second);
        for (one, other) in
            pipelines.iter().flat_map(|one| pipelines.iter().map(move |other| (one, other)))
        {
            let joined = union(&one.run(cx, first).unwrap(), &other.run(cx, &both).unwrap());
            assert_eq!(
                solved(cx, &joined),
                by_definition(cx, &both),
                "{} and {}",
                one.name(),
                other.name()
            );
        }
    });
}

#[test]
fn formulas_too_large_to_copy_are_translated_faithfully() {
    let flatten_alone = passes::registry().pipeline(["flatten", "body-negation"]).unwrap();
    Checker::new(&flatten_alone)
        .explore(Shape::new(Form::Nested).max_depth(7).max_rules(2), 60, 5)
        .unwrap();

    let wide = |separator| ["a", "not b", "c"].repeat(30).join(separator);
    for formula in [wide(" & "), wide(" | ")] {
        for rule in [
            "(@).",
            "(@) :- d.",
            "d | (@).",
            "not (@) :- d.",
            "d :- (@).",
            "d :- not (@).",
            "d :- not not (@).",
        ] {
            let (mut cx, program) = parsed(&rule.replace('@', &formula));
            Checker::new(&flatten_alone).all(&mut cx, &program).unwrap();
        }
    }
}

#[test]
fn small_cases_come_out_as_one_would_write_them() {
    for (before, after) in [
        ("a :- b | (c & d).", "a :- b. a :- c, d."),
        ("a & b :- c.", "a :- c. b :- c."),
        ("r | (p & q).", "r | p. r | q."),
        (":- not (a | b).", ":- not a, not b."),
        ("not a | not b :- c.", ":- c, a, b."),
        ("a -> b -> c.", "c :- a, b."),
        ("a <-> b.", "b :- a. a :- b."),
        (":- (a -> b).", ":- not a. :- b."),
    ] {
        let (mut cx, program) = parsed(before);
        let output = passes::compact().run(&mut cx, &program).unwrap();
        assert_eq!(output, denest::parse(&mut cx, after).unwrap(), "{}", cx.display(&output));
    }
}

#[test]
fn simplify_handles_long_lists() {
    let atoms: Vec<_> = (0..100).map(|i| format!("p({i})")).collect();
    let list = atoms.join(", ");
    let (mut cx, program) = parsed(&format!(
        "a :- {list}, {list}. p(99) :- {list}. b :- {list}, not p(98). c :- p(99)."
    ));
    let expected = denest::parse(&mut cx, &format!("a :- {list}. c :- p(99).")).unwrap();
    assert_eq!(passes::Simplify.run(&mut cx, &program).unwrap(), expected);
}
