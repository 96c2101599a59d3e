//! What the instantiator and the checks make of large aggregates, constants, directives and parts.

use denest::verify::Checker;
use denest::{Context, FnPass, Guarantees, PassError};

use crate::support::{denest, read_into};

/// The counterexample, if there is one, to a pass that turns `before` into `after`.
fn fault(before: &'static str, after: &'static str) -> Option<String> {
    let mut cx = Context::new();
    let program = read_into(&mut cx, before);
    let replace = move |cx: &mut Context, input: &denest::Program| {
        let is_whole = *input == read_into(cx, before);
        Ok::<_, PassError>(if is_whole { read_into(cx, after) } else { input.clone() })
    };
    let pass = FnPass::new("replace", replace)
        .handling_variables()
        .guaranteeing(Guarantees::STRONGLY_FAITHFUL);
    let error = Checker::new(&pass).all(&mut cx, &program).err()?;
    Some(error.counterexample().unwrap_or_else(|| panic!("{before}: {error}")).to_string())
}

#[test]
fn directives_and_parts_are_judged_by_their_effect() {
    for (before, right, wrong) in [
        (
            "{p(1..2)}. #show f(X) : p(X).",
            "{p(1..2)}. #show f(X) : p(X), not not p(X).",
            "{p(1..2)}.",
        ),
        (
            "{p(1..2)}. :~ p(X). [2,X]",
            "{p(1..2)}. :~ p(X). [1,X,a] :~ p(X). [1,X,b]",
            "{p(1..2)}. :~ p(X). [2]",
        ),
        ("#external x. h :- x.", "#external x. [false] h :- x.", "#external x. [free] h :- x."),
        ("#const k = 1+1. p(k).", "p(1+1).", "p(k+0)."),
        ("#program step(t). p(t).", "#program step(u). p(u).", "#program step(t). p(1)."),
        (
            "{e(1,2)}. #edge (X,Y) : e(X,Y).",
            "{e(1,2)}. #edge (U,V) : e(U,V).",
            "{e(1,2)}. #edge (X,X) : e(X,Y).",
        ),
    ] {
        assert_eq!(fault(before, right), None);
        assert!(fault(before, wrong).is_some(), "{wrong}");
    }
}

#[test]
fn a_counterexample_shows_what_the_pass_wrote() {
    for after in ["h(X) :- not n(X).", "h(X) :- n(X), X > 1."] {
        let found = fault("h(X) :- n(X).", after).unwrap();
        assert!(found.lines().any(|line| line == after), "{found}");
    }
}

#[test]
fn large_aggregates_and_anonymous_variables_are_judged() {
    for (text, plain) in [
        ("p(1..2). c(N) :- N = {p(_)}.", "p(1..2). c(2)."),
        ("p(1..40). c(N) :- N = #count{ X : p(X) }.", "p(1..40). c(40)."),
        (
            "p(1..12). {p(13)}. c(N) :- N = #sum{ -X : p(X) }.",
            "p(1..12). {p(13)}. c(-91) :- p(13). c(-78) :- not p(13).",
        ),
        (
            "p(1..12). {p(0)}. c(N,M) :- N = #min{ X : p(X) }, M = #max{ X : p(X) }.",
            "p(1..12). {p(0)}. c(0,12) :- p(0). c(1,12) :- not p(0).",
        ),
        ("p(1..11). p(12) :- #count{ X : p(X) } != 11.", "p(1..11)."),
        ("#const a = b*2. #const b = 1+1. #const z = 1/0. p(a;-a). q(z).", "p(4;-4)."),
    ] {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, plain).unwrap();
        let run = denest(&["equiv", "-", file.path().to_str().unwrap()], text);
        assert_eq!(run.stdout, "equivalent\n", "{text}: {}", run.stderr);
    }
}
