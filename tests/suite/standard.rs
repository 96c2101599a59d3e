//! `--to asp-core-2`.

use std::cell::RefCell;

use denest::verify::strategy::Shape;
use denest::{Form, emit, passes};

use crate::support::{
    assert_refused, clingo_answers_of_each, denest, for_programs, read_into, union,
};

const TO_STANDARD: [&str; 3] = ["translate", "--to=asp-core-2", "--labels=short"];

#[test]
fn what_the_standard_can_say_is_written() {
    for (text, expected) in [
        ("a | b. #show a/0.", "a | b.\n"),
        (":- .", ":- not aux_1.\n"),
        ("h(X) :- n(X), not X < 2, 0 < X < 9.", "h(X) :- n(X), X >= 2, 0 < X, X < 9.\n"),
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
