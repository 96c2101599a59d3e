//! Reading and translating programs that need a grounder.

use std::cell::Cell;
use std::io;

use denest::syntax::{Dialect, Source, read};
use denest::verify::strategy::Shape;
use denest::{Context, Disjunctive, Form, IrError, Pass, PassError, Pipeline, passes, translate};
use proptest::prelude::*;

use crate::round_trip::check_with_variables;
use crate::support::{assert_refused, clingo_answers, denest, for_all, for_programs, read_into};

const ALL_OF_CLINGO: &str = r#"#const n = 3.
#theory t { term { + : 1, binary, left }; &sum/0 : term, {<=}, term, any }.
p(1..n; -f(a), "s", (1,), #inf).
1 <= { q(X) : p(X); r } <= 2 :- not not p(1), 0 < |n|*2 < 9.
a; b(X) : p(X) :- #sum+{ X,Y : p(X), p(Y) } != 2, q(Z) : p(Z); &sum{ 1 + x } <= 3.
#count{ X : s(X) : p(X) } = 1.
#minimize{ X@1,a : q(X) }.
#external e(X) : p(X). [true]
#heuristic q(1). [1@2,sign]
#edge (1,2) : r.
#project q/1. #defined z/0. #show q/1. #show f(X) : q(X).
#program step(t).
c(t) :- c(t-1).
"#;

fn short(text: &str) -> String {
    let run = denest(&["translate", "--labels=short", "--no-show"], text);
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    run.stdout.trim_end().replace('\n', " ")
}

#[test]
fn each_construct_has_its_translation() {
    for (text, expected) in [
        ("h(X) :- n(X) & X < 3.", "h(X) :- n(X), X < 3."),
        ("h(X) :- n(X), X & 1 = 0.", "h(X) :- n(X), (X&1) = 0."),
        ("h(X) :- n(X), (X > 1 & X < 3).", "h(X) :- n(X), X > 1, X < 3."),
        ("h(X) :- n(X), X<-1.", "h(X) :- n(X), X < -1."),
        (
            "h(X) :- n(X), ((X,1) < (1,2) or |X| > 3).",
            "h(X) :- n(X), (X,1) < (1,2). h(X) :- n(X), |X| > 3.",
        ),
        ("or(1). forall. h :- or(1) or forall.", "or(1). forall. h :- or(1). h :- forall."),
        (
            ":- p(X), (q(X) or X < X), (r(X) or s(X)).",
            ":- p(X), aux_1(X), aux_2(X). aux_1(X) :- q(X). aux_1(X) :- p(X), X < X. aux_2(X) :- r(X). aux_2(X) :- s(X).",
        ),
        (
            ":- e(X,Y), e(Y,Z), (a(X) or b(X)).",
            ":- e(X,Y), e(Y,_), aux_1(X). aux_1(X) :- a(X). aux_1(X) :- b(X).",
        ),
        (
            ":- e(X,Y), (a(X) or X < Y), (b(Y) or not c(Y)).",
            ":- e(X,Y), aux_1(X,Y), aux_2(Y). aux_1(X,Y) :- e(X,Y), a(X). aux_1(X,Y) :- e(X,Y), X < Y. aux_2(Y) :- b(Y). aux_2(Y) :- e(_,Y), not c(Y).",
        ),
        ("(a -> b) & (c -> d).", "b :- a. d :- c."),
        (
            "{ q(V) : p(V) } :- (a and #count{ V : r(V) } > 1).",
            "{ q(V) : p(V) } :- a, #count{ V1 : r(V1) } > 1.",
        ),
        (
            "forall X (n(X) -> (a(X) <-> not b(X))).",
            ":- n(X), a(X), not not b(X). a(X) :- n(X), not b(X).",
        ),
        (
            "h :- ∀ X (n(X) -> a(X) or b(X)).",
            "h :- aux_1(X) : n(X). aux_1(X) :- a(X). aux_1(X) :- b(X).",
        ),
        (
            ":- #count{ P : w(P), (s(P) or t(P)) } < 2.",
            ":- #count{ P : w(P), s(P); P : w(P), t(P) } < 2.",
        ),
        (":~ a(X) or b(X). [1,X]", ":~ a(X). [1@0,X] :~ b(X). [1@0,X]"),
        (
            "#program step(t). h(t) :- not exists X (p(X,t), q(X)).",
            "#program step(t). h(t) :- not aux_1(t). aux_1(t) :- p(X,t), q(X). #program base.",
        ),
    ] {
        assert_eq!(short(text), expected);
    }
}

#[test]
#[ignore = "needs clingo 5.8"]
fn a_choice_captures_no_local_variable_of_an_aggregate() {
    for rule in [
        "{ q(V) : p(V) } :- (#count{ V : r(V) } > 1 or a).",
        "{ q(V) : (p(V) and V > 0) } :- 2 { r(V) }.",
        "#count{ V : q(V) : p(V) } :- (#sum{ V : r(V) } = 3 and not a).",
        "not not 2 { r(V) } -> { q(V) : p(V) }.",
    ] {
        for pipeline in ["compact", "paper", "distributive"] {
            let text = format!("p(1). r(1..2). {rule} #show q/1.");
            let run = denest(&["translate", "--pipeline", pipeline], &text);
            assert_eq!(clingo_answers(&run.stdout), ["{q(1)}", "{}"], "{pipeline}: {rule}");
        }
    }
}

#[test]
fn what_clingo_reads_goes_through_without_a_label() {
    let once = translate(ALL_OF_CLINGO).unwrap();
    assert!(!once.contains("aux_"));
    assert_eq!(translate(&once).unwrap(), once);
}

#[test]
fn refusals_have_a_place_a_cause_and_a_rule_that_is_accepted() {
    for (text, words) in [
        ("h(J) :- job(J), not (run(J,M), broken(M)).", ["1:28", "`exists M`"]),
        ("r(P) :- plan(P), (step(P,S) -> done(S)).", ["1:26", "`forall S`"]),
        ("h :- not (p(1..2), q).", ["1:11", "interval"]),
        ("h(X) :- n(X), not (p(X;2) | q).", ["1:20", "pool"]),
        ("exists Y (p(X,Y)) :- n(X).", ["1:1", "in a head"]),
        ("h(X) :- n(X), (forall Y (e(X,Y) -> h(Y)) -> a).", ["1:16", "`not not`"]),
        ("h(X) :- n(X), #count { Z : n(Z), (a(Z) -> h(Z)) } > 1.", ["1:35", "`not not`"]),
        ("h(X) :- n(X), (#count { Y : h(Y) } > X -> a).", ["1:16", "`not not`"]),
    ] {
        for pipeline in ["compact", "paper", "distributive"] {
            let run = denest(&["translate", "--pipeline", pipeline], text);
            assert_refused(&run, &words);
            let example = run.stderr.split_once("for example: `").unwrap().1;
            translate(example.trim_end().trim_end_matches('`')).unwrap();
        }
    }
    for (text, words) in [
        ("h(X) :- a(X) | b(Y).", ["1:3", "this disjunct does not bind `X`"]),
        ("h(X) :- p(X) or X < X.", ["1:17", "unsafe"]),
        ("h(X) :- n(X), X > 1 & X < 3.", ["`X > 1 and X < 3`", "`X > (1 & X) < 3`"]),
        ("h(X) :- n(X), n(Y), X = Y & mask.", ["`X = Y and mask`", "`X = (Y & mask)`"]),
    ] {
        assert_refused(&denest(&["translate"], text), &words);
    }
}

#[test]
fn likely_slips_get_a_warning() {
    for (text, count) in
        [("r :- (c -> f ; e).", 1), ("r :- (c -> (f ; e)).", 0), ("p(X) :- q(X). % c\rb.", 1)]
    {
        let source = Source::new("", text).dialect(Dialect::Clingo);
        assert_eq!(
            read(&mut Context::new(), [source], None).unwrap().warnings.len(),
            count,
            "{text}"
        );
    }
}

#[test]
fn terms_and_comments_are_read_as_in_clingo() {
    let run =
        denest(&["translate", "--dialect=clingo"], "p(-(1,2)). p(-()). q(1..1). #show a%* *%/0.");
    assert_eq!(run.stdout, "p(-(1,2)).\np(-()).\nq(1..1).\n#show (a/0).\n");
}

#[test]
fn a_file_is_included_once_and_only_through_a_loader() {
    let folder = tempfile::tempdir().unwrap();
    let [main, other] = ["main.lp", "other.lp"].map(|name| folder.path().join(name));
    std::fs::write(&main, "#include \"other.lp\". #include \"./other.lp\". a.").unwrap();
    std::fs::write(other, "#include \"main.lp\". p(X) :- q(X) or r(X).").unwrap();
    let mut load =
        |path: &str, from: &Source| -> io::Result<_> { Source::open(&from.find_include(path)?) };
    let mut cx = Context::new();
    let input = read(&mut cx, [Source::open(&main).unwrap()], Some(&mut load)).unwrap();
    assert_eq!(input.program.sorted_lines(&cx), ["a.", "p(X) :- q(X) | r(X)."]);
    assert!(read(&mut cx, [Source::open(&main).unwrap()], None).is_err());
}

#[test]
fn nothing_for_ground_programs_is_handed_a_variable() {
    let mut cx = Context::new();
    let program = read_into(&mut cx, "p(X) :- q(X).");
    assert!(matches!(Disjunctive::new(&cx, &program), Err(IrError::NeedsGrounding)));
    assert!(denest::semantics::equilibrium_models(&cx, &program).is_err());
    assert!(passes::Flatten.run(&mut cx, &program).is_err());
    let error = Pipeline::new("ground").then(passes::Nnf).unwrap().run(&mut cx, &program);
    assert!(matches!(error, Err(PassError::NeedsGroundProgram(_))));
}

#[test]
fn long_and_deep_rules_give_linear_output() {
    let long = |n: usize| {
        let links: String = (0..n).map(|i| format!(", (a{i}(X) or not b{i}(X))")).collect();
        format!("h(X) :- n(X){links}.")
    };
    let deep = |n: usize| {
        let levels: String =
            (0..n).map(|i| format!("(not p{i}(X) {} ", ["and", "or"][i % 2])).collect();
        format!("h(X) :- n(X), {levels}q(X){}.", ")".repeat(n))
    };
    for family in [&long as &dyn Fn(usize) -> String, &deep] {
        let [small, large] = [2_000, 20_000].map(|n| translate(&family(n)).unwrap().len());
        assert!(large < 11 * small, "{small} {large}");
    }
}

#[test]
fn a_choice_with_a_long_body_prints_in_linear_space() {
    let list = |name: &str, separator| {
        (0..3000).map(|i| format!("{name}{i}")).collect::<Vec<_>>().join(separator)
    };
    let text = format!("{{{}}} :- {}.", list("a", "; "), list("b", ", "));
    let printed = denest(&["translate", "--to=nested", "--passes="], &text).stdout;
    assert!((text.len()..2 * text.len()).contains(&printed.len()), "{}", printed.len());
}

#[test]
#[ignore = "needs clingo 5.8"]
fn files_translated_apart_join() {
    let first = "n(1..3). {a(X)} :- n(X). last(X) :- a(X), not exists Y (a(Y), Y > X).";
    let second = "a(Z) :- last(Z+1), n(Z), not exists W (b(W), W > Z). b(X) :- a(X), not exists Z (a(Z), Z > X), X > 2.";
    let joined = translate(first).unwrap() + &translate(second).unwrap();
    let flat = "n(1..3). {a(X)} :- n(X). last(X) :- a(X), Y <= X : a(Y). \
        a(Z) :- last(Z+1), n(Z), W <= Z : b(W). b(X) :- a(X), X > 2, Z <= X : a(Z).";
    assert!(clingo_answers(flat).len() > 2);
    assert_eq!(clingo_answers(&joined), clingo_answers(flat));
}

#[test]
fn printed_programs_read_back_equal() {
    for_programs(Shape::new(Form::Theory).varied().with_variables(), 1500, |cx, program| {
        let text = cx.display(program).to_string();
        assert_eq!(read_into(cx, &text).sorted_lines(cx), program.sorted_lines(cx));
    });
}

#[test]
fn damaged_programs_are_read_or_refused() {
    const TOKENS: [&str; 16] = [
        "",
        "(",
        ")",
        ";",
        ":",
        ",",
        "|",
        "&",
        " or ",
        "not ",
        "X",
        "..",
        "{",
        "}",
        " -> ",
        "exists X ",
    ];
    let lines: Vec<_> =
        ALL_OF_CLINGO.lines().chain([include_str!("../stored/0.2/source.lp")]).collect();
    let accepted = Cell::new(0);
    let edit = (
        prop::sample::select(lines),
        any::<prop::sample::Index>(),
        0..3_usize,
        prop::sample::select(&TOKENS[..]),
    );
    for_all(edit, 5000, |(line, place, removed, token)| {
        let (mut text, start) = (line.to_owned(), place.index(line.len()));
        text.replace_range(start..line.len().min(start + removed), token);
        accepted.set(accepted.get() + check_with_variables(&text));
    });
    assert!((1500..10_000).contains(&accepted.get()), "{accepted:?}");
}
