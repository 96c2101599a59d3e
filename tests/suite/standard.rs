//! `--to asp-core-2`.

use std::cell::RefCell;

use denest::verify::strategy::{Shape, Texts};
use denest::{Form, emit, passes};

use crate::support::{
    assert_refused, clingo_answers_of_each, denest, for_programs, read_as_clingo, read_into, union,
};

const TO_STANDARD: [&str; 3] = ["translate", "--to=asp-core-2", "--labels=short"];

#[test]
fn what_the_standard_can_say_is_written() {
    for (text, expected) in [
        ("a | b. #show a/0.", "a | b.\n"),
        (":- .", ":- not aux_1.\n"),
        ("h(X) :- n(X), not X < 2, 0 < X < 9.", "h(X) :- n(X), X >= 2, 0 < X, X < 9.\n"),
        (":- #sum{ X+1,a : p(X); 2 } > 3.", ":- #sum{ V,a : p(X), V = X+1; 2 : 0 = 0 } > 3.\n"),
        (
            ":- #count{ : a; 0 : b } = 2, #max{} > 1.",
            ":- #count{ 0 : a; 0,0 : b } = 2, #max{ 0 : 0 != 0 } > 1.\n",
        ),
        (
            ":- 1 != #count{ X : p(X) } != 3.",
            ":- 1 != #count{ X : p(X) }, #count{ X : p(X) } != 3.\n",
        ),
        ("{ -p(X) : n(X) }.", "aux_1(X) :- n(X), not -p(X).\n-p(X) :- n(X), not aux_1(X).\n"),
        (":~ . [1@0]", ":~ 0 = 0. [1@0]\n"),
        ("1 { p(X) : n(X) } 2.", "1 <= { p(X) : n(X) } <= 2.\n"),
        ("#minimize { X@2,a : p(X) }.", ":~ p(X). [X@2,a]\n"),
        ("h :- forall X (n(X) -> p(X)).", "aux_1 :- n(X), not p(X).\nh :- not aux_1.\n"),
        (
            "h(X) :- n(X), not not p(X).",
            "aux_1(X) :- n(X), not p(X).\nh(X) :- n(X), not aux_1(X).\n",
        ),
    ] {
        assert_eq!(denest(&TO_STANDARD, text).stdout, expected);
    }
}

#[test]
fn the_rest_is_refused_by_name() {
    for (text, words) in [
        ("p(1..2).", "intervals"),
        ("p((1,2)).", "tuples"),
        ("p(X;2) :- q(X).", "pools"),
        ("p(X**2) :- q(X).", "arithmetic"),
        (r#"p("a\"b")."#, "quotes"),
        ("1 { -p; q } 1.", "strong negation"),
        ("h :- not 1 != #count{ X : p(X) } != 3.", "two bounds"),
        ("#const n = 1.", "`#const`"),
        ("#external a.", "`#external`"),
        ("#program step(t). a(t).", "parts"),
        ("a(X) : b(X).", "conditional literals"),
        ("p(X) :- n(X), #count { Y : p(Y) } > 0.", "recursion through an aggregate"),
        ("w(X) :- n(X), forall Y (e(X,Y) -> w(Y)).", "recursion through `forall`"),
    ] {
        assert_refused(&denest(&TO_STANDARD, text), &["ASP-Core-2", words]);
    }
}

#[test]
#[ignore = "needs clingo 5.8"]
fn the_standard_text_has_the_answer_sets_of_clingos_text() {
    let texts = RefCell::new(Vec::new());
    for_programs(Shape::new(Form::Theory).with_variables(), 2700, |cx, program| {
        if program.is_ground() {
            return;
        }
        let program = union(program, &read_into(cx, "{p(1); p(2); q(1); r(2); e(1,2); a}."));
        let flat = passes::compact().run(cx, &program).unwrap();
        let (mut standard, mut usual) = (Vec::new(), Vec::new());
        if emit::asp_core_2(cx, &flat, emit::Options::new(), &mut standard).is_ok() {
            emit::gringo(cx, &flat, emit::Options::new().show(false), &mut usual).unwrap();
            let shown = "#show p/1. #show -p/1. #show q/1. #show q/2. #show r/1. #show e/2. #show a/0. #show b/0.";
            texts
                .borrow_mut()
                .extend([standard, usual].map(|text| String::from_utf8(text).unwrap() + shown));
        }
    });
    let texts = texts.into_inner();
    assert!(texts.len() > 2 * 400, "{}", texts.len());
    for (answers, text) in clingo_answers_of_each(&texts).chunks(2).zip(texts.chunks(2)) {
        assert!(answers[0] == answers[1] && answers[0] != ["refused"], "{text:#?}");
        assert!(!text[0].contains("not not") && !text[0].contains("#false"), "{}", text[0]);
    }
}

#[test]
#[ignore = "needs clingo 5.8"]
fn aggregates_and_choices_keep_their_meaning_in_the_standard() {
    const FACTS: &str = "{ p(1); p(2); q(1); e(1,2); a }.";
    let is_finite = |text: &str| {
        let mut cx = denest::Context::new();
        let program = read_as_clingo(&mut cx, text);
        denest::semantics::ground(&mut cx, &program).is_ok_and(|it| it.atoms(&cx).len() < 12)
    };
    let mut texts = Vec::new();
    for text in Texts::new(Form::HtLiteral, 3).take(4 * crate::support::cases() as usize) {
        // One statement is far likelier to be within the standard than a whole program.
        for line in text.lines().filter(|line| line.contains('{') && line.ends_with('.')) {
            let mut cx = denest::Context::new();
            let (program, mut standard) = (read_as_clingo(&mut cx, line), Vec::new());
            if emit::asp_core_2(&mut cx, &program, emit::Options::new(), &mut standard).is_ok()
                && is_finite(&format!("{line} {FACTS}"))
            {
                let shown: String =
                    program.signatures(&cx).iter().map(|it| format!("#show {it}. ")).collect();
                let standard = String::from_utf8(standard).unwrap();
                texts.extend(
                    [&standard, line].map(|text| format!("{text}\n{FACTS} #show. {shown}")),
                );
            }
        }
    }
    assert!(texts.len() > 2 * 50, "{}", texts.len());
    for (answers, text) in clingo_answers_of_each(&texts).chunks(2).zip(texts.chunks(2)) {
        assert!(answers[0] == answers[1] || answers[1] == ["refused"], "{text:#?}");
    }
}
