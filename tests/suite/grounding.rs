//! `denest solve` on programs that clingo grounds.

use std::fs;
use std::process::Command;

use crate::support::{DENEST, assert_refused, denest, run};

fn solve(flags: &[&str], text: &str) -> String {
    let run = denest(&[&["solve", "-n0"], flags].concat(), text);
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    let mut lines: Vec<_> = run.stdout.lines().collect();
    lines.sort_by_key(|line| (line.starts_with("costs"), *line));
    lines.join(" ")
}

#[test]
#[ignore = "needs clingo 5.8"]
fn answers_are_those_of_clingo() {
    for (flags, text, expected) in [
        (&[][..], "n(1..2). top(X) :- n(X), not exists Y (n(Y), Y > X).", "{n(1), n(2), top(2)}"),
        (&[], "p(1..2). :- p(X).", "no answer set"),
        // A label that is defined in one direction would lose this answer set.
        (&[], "a. b :- #count { 1 : (a -> b); 2 : b } != 1.", "{a, b}"),
        (&[], "_a(1..1) | _b.", "{_a(1)} {_b}"),
        (&[], "{p(1..1)}. #show.", "{} {}"),
        (&[], "p(1..1). #show. #show (X,\"a b\") : p(X). #show -3.", "{(1,\"a b\"), -3}"),
        (&["-c", "n=2"], "#const n = 1. p(1..n).", "{p(1), p(2)}"),
        (&["-c", "n=f(2)"], "p(n).", "{p(f(2))}"),
        (
            &[],
            "1 {a; b; c}. :~ a. [2] :~ b. [1,b] :~ c. [1,c] :~ a & b. [1@2]",
            "{b} {c} costs: 0, 1 (optimal)",
        ),
        (&[], "a. :~ a. [2]", "{a} costs: 2 (optimal)"),
        (&[], "{p(1..1)}. :~ q. [2]", "{p(1)} {}"),
        (
            &["--json"],
            "1 {p(1..3)}. #maximize {X : p(X)}.",
            r#"{"answer_sets": [["p(1)", "p(2)", "p(3)"]], "costs": [-6], "optimal": true, "complete": true}"#,
        ),
        (&["--solver-arg=-t2", "--solver-arg=--conf", "--solver-arg=many"], "p(1..1).", "{p(1)}"),
        (&[], "#script (python)\ndef f(x): return x\n#end.\np(@f(1)).", "{p(1)}"),
        // With its default options, clingo 5.8.3 adds an unfounded set to the first, and repeats one of the second.
        (&["-cx=1"], "a :- l, not not c. l :- a, c. c :- not not a. l :- not c.", "{l}"),
        (
            &["-cn=1"],
            "a :- x, p. x | p | y. z :- c. z :- not x. b | z :- a, p. b | z :- -a, p. c. b | -a :- w, a. w :- b. w :- -a.",
            "{c, p, z} {c, x, z} {c, y, z}",
        ),
    ] {
        assert_eq!(solve(flags, text), expected, "{text}");
    }
    assert_eq!(
        denest(&["solve"], "1 {p(1..3)}. :~ p(X). [X]").stdout,
        "{p(1)}\ncosts: 1 (optimal)\n"
    );
}

#[test]
#[ignore = "needs clingo 5.8"]
fn messages_name_the_users_text_and_nothing_of_theirs_is_imported() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("clingo.py", "open('imported', 'w')"),
        ("runpy.py", "open('imported', 'w')"),
        ("main.lp", "n(0).\n#include \"more.lp\".\n"),
        ("more.lp", "\n\nh(X) :- n(X), not (n(6/X) & n(X)).\n"),
        ("unsafe.lp", "a(1..2).\nb(X) :- a(X) or a(X+1).\nc(X) :- not a(X).\n"),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let solve = |file| {
        run(
            Command::new(DENEST).current_dir(&folder).args([
                "solve",
                "--solver-path=python3",
                file,
            ]),
            "",
        )
    };
    let remarked = solve("main.lp");
    assert!(
        remarked.status == Some(0)
            && remarked.stderr.contains("more.lp:3:1: info: operation undefined"),
        "{}",
        remarked.stderr
    );
    assert!(!remarked.stderr.contains("aux_") && !remarked.stderr.contains("#project"));
    assert_refused(&solve("unsafe.lp"), &["unsafe.lp:3:", "unsafe"]);
    assert!(!folder.path().join("imported").exists());
}

#[test]
#[ignore = "needs clingo 5.8"]
fn a_time_limit_gives_the_best_answer_so_far() {
    let pigeons = "{in(P,1..13)} 1 :- P = 1..14. :- in(P,H), in(Q,H), P < Q. :~ P = 1..14, not in(P,_). [1,P]";
    let run = denest(&["solve", "--time-limit=3"], pigeons);
    assert!(run.status == Some(3) && run.stdout.ends_with("(not proven optimal)\n"), "{run:?}");
}

#[test]
#[ignore = "needs clingo 5.8"]
fn the_manuals_options_for_clingo_lose_and_gain_nothing() {
    for (text, count) in
        [("_a | _b.", 2), ("a :- l, not not c. l :- a, c. c :- not not a. l :- not c.", 1)]
    {
        let flat = denest(&["translate"], text).stdout;
        let output =
            run(Command::new("python3").args(["-m", "clingo", "0", "--eq=0"]), flat).stdout;
        assert_eq!(output.matches("Answer:").count(), count, "{output}");
    }
}

#[test]
fn without_clingo_the_message_says_how_to_get_it() {
    let run = run(Command::new(DENEST).env("PATH", "").arg("solve"), "p(1..2).");
    assert_refused(&run, &["pip install clingo"]);
}

#[test]
fn what_takes_only_ground_programs_names_the_command_that_works() {
    for arguments in [
        ["solve", "--solver=builtin"],
        ["solve", "--solver=dlv"],
        ["translate", "--to=aspif"],
        ["translate", "--to=dlv"],
    ] {
        assert_refused(&denest(&arguments, "p(1..2)."), &["needs grounding", "denest solve"]);
    }
}
