//! Programs with variables, judged by their instances.

use std::cell::RefCell;

use denest::semantics::{MAX_ATOMS, equilibrium_models, ground};
use denest::verify::strategy::Shape;
use denest::verify::{Checker, assert_pass};
use denest::{Context, Form, Pipeline, emit, passes};

use crate::chain::at_random;
use crate::support::{
    by_definition, cases, clingo_answers, clingo_answers_of_each, denest, for_programs, read_into,
    shown, union,
};

fn pipelines() -> [Pipeline; 4] {
    [passes::compact(), passes::paper(), passes::distributive(), passes::whole()]
}

#[test]
fn the_instances_have_the_expected_answer_sets() {
    for (text, expected) in [
        ("p(1..2). q(X+1) :- p(X), not p(X+1).", "{p(1), p(2), q(3)}"),
        ("#const n = 2. p(1;n). a :- forall X (p(X) -> X <= n).", "{a, p(1), p(2)}"),
        ("p(1). a :- exists X (p(X) & exists X (q(X))).", "{p(1)}"),
        ("p(1..2). 1 { q(X) : p(X) } 1.", "{p(1), p(2), q(1)} {p(1), p(2), q(2)}"),
        ("p(1..3). s(N) :- N = #sum { X : p(X), X > 1 }.", "{p(1), p(2), p(3), s(5)}"),
        ("forall Y (a). b :- exists Z (a).", "{a, b}"),
        ("p(0). q(1/X) :- p(X).", "{p(0)}"),
        ("q(c). a :- q(X), not X < X < X+1. b :- q(X), not X = X < X+1.", "{a, q(c)}"),
        ("a :- not 1 < 0 < 3..2. b :- not 2 < 1 < (1..2)+c.", "{b}"),
        ("q(c). a | X < X < X+1 :- q(X). b | X = X < X+1 :- q(X).", "{a, q(c)}"),
        (
            "q(c). a :- forall X (q(X) -> X+1 < 3). b :- forall X (q(X) and X+1 < 3 -> #false).",
            "{b, q(c)}",
        ),
        ("c(1). c(2) :- a. a : c(V).", "{a, c(1), c(2)}"),
        ("c(1). c(2) :- a. (a : (c(1) or c(2))).", ""),
        ("e(1,2). a :- not e(1,_). b :- not e(2,_).", "{b, e(1,2)}"),
    ] {
        let mut cx = Context::new();
        let program = read_into(&mut cx, text);
        let theory = ground(&mut cx, &program).unwrap();
        assert_eq!(by_definition(&cx, &theory).join(" "), expected, "{text}");
    }
}

#[test]
fn a_chain_with_an_undefined_term_means_the_same_in_both_rules_of_a_label() {
    let text = "q(c). {p(1..2)}. forall Y Z (q(Y) and p(Z) -> X < Z > Y+1) or a :- p(X).";
    for pipeline in pipelines() {
        let mut cx = Context::new();
        let program = read_into(&mut cx, text);
        let flat = pipeline.run(&mut cx, &program).unwrap();
        let theory = ground(&mut cx, &flat).unwrap();
        let mut sets = equilibrium_models(&cx, &theory).unwrap();
        sets.iter_mut().for_each(|set| set.retain(|&atom| cx.get(atom).as_symbol().is_some()));
        assert_eq!(
            shown(&cx, sets),
            ["{a, p(1), p(2), q(c)}", "{a, p(1), q(c)}", "{a, p(2), q(c)}", "{q(c)}"]
        );
    }
}

#[test]
fn each_pass_for_variables_keeps_its_promises() {
    assert_pass(&passes::Admit);
    assert_pass(&passes::Lift);
    assert_pass(&passes::Multiply);
}

#[test]
fn each_pipeline_is_strongly_faithful_over_a_small_domain() {
    for (seed, pipeline) in (1..).zip(pipelines()) {
        Checker::new(&pipeline).explore(Shape::new(Form::Theory), cases(), seed).unwrap();
    }
}

#[test]
#[ignore = "needs clingo 5.8"]
fn clingo_finds_in_a_translation_the_answer_sets_of_the_instances() {
    const FACTS: [&str; 5] = [
        "{p(1..2)}. {q(f(1..2))}. {q(c,(1,))}.",
        "p(1). {p(2)}. {q(1..2)}.",
        "{p(1..2)}. {a}.",
        "p(1..2). {e(1,2); e(2,2)}. {r(1)}.",
        "{p(1)}. {q(2)}. {r(1..2)}. {-p(2)}. {b}.",
    ];
    let jobs = RefCell::new(Vec::new());
    // A third of the programs have variables.
    for_programs(Shape::new(Form::Theory).with_variables(), 3 * cases(), |cx, program| {
        if program.is_ground() {
            return;
        }
        let number = jobs.borrow().len();
        // The facts take turns, but give way if brute force could not judge the instances.
        let (program, theory) = (number..number + FACTS.len())
            .find_map(|turn| {
                let program = union(program, &read_into(cx, FACTS[turn % FACTS.len()]));
                let theory = ground(cx, &program).unwrap();
                (theory.atoms(cx).len() <= MAX_ATOMS).then_some((program, theory))
            })
            .unwrap();
        let pipeline = pipelines()
            .into_iter()
            .nth(number % 7)
            .unwrap_or_else(|| at_random(number as u64, number % 7 == 6));
        let (flat, mut text) = (pipeline.run(cx, &program).unwrap(), Vec::new());
        emit::gringo(cx, &flat, emit::Options::new(), &mut text).unwrap();
        let expected = shown(cx, equilibrium_models(cx, &theory).unwrap());
        jobs.borrow_mut()
            .push((String::from_utf8(text).unwrap(), (cx.display(&program).to_string(), expected)));
    });
    let (texts, expected): (Vec<_>, Vec<_>) = jobs.into_inner().into_iter().unzip();
    assert!(expected.iter().filter(|(_, sets)| sets.len() > 1).count() > cases() as usize / 2);
    let found = clingo_answers_of_each(&texts);
    let wrong: Vec<_> =
        expected.iter().zip(&found).filter(|((_, expected), found)| expected != *found).collect();
    println!("{} programs", texts.len());
    let programs: Vec<_> = wrong.iter().map(|((program, _), _)| program).take(50).collect();
    assert!(wrong.is_empty(), "{} differ: {programs:#?}\nThe first: {:#?}", wrong.len(), wrong[0]);
}

fn equiv(flags: &[&str], first: &str, second: &str) -> (Option<i32>, String) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, second).unwrap();
    let run = denest(&[&["equiv", "-", file.path().to_str().unwrap()], flags].concat(), first);
    (run.status, run.stdout + &run.stderr)
}

#[test]
fn equiv_decides_programs_with_their_facts_and_proves_nothing_more_without_z3() {
    let (nested, flat) =
        ("n(1..3). h(X) :- n(X), (X < 2 or X > 2).", "n(1..3). h(X) :- n(X), X != 2.");
    assert_eq!(equiv(&[], nested, flat), (Some(0), "equivalent\n".to_owned()));
    assert_eq!(equiv(&[], nested, "n(1..3). h(1).").0, Some(1));
    let (status, text) = equiv(&["--strong", "--z3=/nowhere", "--python=/nowhere"], nested, flat);
    assert!(
        status == Some(3) && text.contains("up to 7 values") && !text.contains("equivalent"),
        "{text}"
    );
}

#[test]
#[ignore = "needs clingo 5.8"]
fn a_difference_over_a_domain_shows_in_clingo() {
    for (first, second) in [
        ("a(X) | b(X) :- n(X).", "a(X) :- n(X), not b(X). b(X) :- n(X), not a(X)."),
        ("h(X) :- n(X), X > 40.", "h(X) :- n(X), X > 41."),
        (
            "h :- n(X), n(Y), n(Z), X < Y, Y < Z.",
            "h :- n(X), n(Y), n(Z), X < Y, Y < Z, n(W), Z < W.",
        ),
        ("h(X) :- n(X).", "h(X) :- n(X), X + 0 = X."),
    ] {
        let (status, text) = equiv(&["--strong"], first, second);
        assert_eq!(status, Some(1), "{text}");
        let (_, context) = text.split_once("added to both:\n").unwrap();
        assert_ne!(
            clingo_answers(&[first, context].concat()),
            clingo_answers(&[second, context].concat())
        );
    }
}

#[test]
fn verify_checks_rules_with_variables() {
    let run = denest(
        &["verify", "--z3=/nowhere"],
        "n(1..3). {a(X)} :- n(X). h(X) :- n(X), not exists Y (a(Y), Y > X).",
    );
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    assert!(
        run.stdout.contains("\nfaithful: yes\nstrongly faithful: no fault in a sample"),
        "{}",
        run.stdout
    );
}
