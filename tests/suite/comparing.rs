//! `denest equiv --instances` and `--strong`, as a user meets them.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use crate::support::{DENEST, Run, assert_refused, clingo_answers, run};

pub(crate) struct Folder(tempfile::TempDir);

impl Folder {
    pub(crate) fn with(first: &str, second: &str) -> Self {
        Self(tempfile::tempdir().unwrap()).and("a.lp", first).and("b.lp", second)
    }

    pub(crate) fn and(self, name: &str, text: &str) -> Self {
        fs::write(self.0.path().join(name), text).unwrap();
        self
    }

    /// Adds `./tool`. A shell writes it, since a file that this process has open for writing cannot be run.
    fn tool(self, script: &str) -> Self {
        let path = self.0.path().join("tool");
        run(
            Command::new("sh").args(["-c", "cat > \"$0\""]).arg(&path),
            format!("#!/bin/sh\n{script}\n"),
        );
        fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
        self
    }

    pub(crate) fn equiv(&self, flags: &str) -> Run {
        let mut command = Command::new(DENEST);
        command.current_dir(&self.0).args([
            "equiv",
            "a.lp",
            "b.lp",
            "--dialect=clingo",
            "--witness=witness.lp",
        ]);
        run(command.args(flags.split_whitespace()), "")
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// The witness of a difference, once clingo has confirmed it.
    #[track_caller]
    pub(crate) fn witness(&self, flags: &str) -> String {
        let run = self.equiv(flags);
        assert_eq!(run.status, Some(1), "{run:?}");
        let witness = self.read("witness.lp");
        assert!(run.stdout.ends_with(&witness), "{run:?}");
        let [first, second] =
            ["a.lp", "b.lp"].map(|name| clingo_answers(&(self.read(name) + "\n" + &witness)));
        assert_ne!(first, second);
        witness
    }
}

#[track_caller]
pub(crate) fn assert_says(run: &Run, status: i32, words: &[&str]) {
    let text = format!("{}{}", run.stdout, run.stderr);
    assert!(run.status == Some(status) && words.iter().all(|word| text.contains(word)), "{run:?}");
}

const SAME: [&str; 2] = ["h(X) :- n(X), X > 2.", "h(X) :- n(X), X >= 3."];

#[test]
fn a_check_without_the_instance_warns() {
    let run = Folder::with("h(X) :- n(X).", "h(X) :- n(X), not m(X).").equiv("");
    assert_eq!(run.stdout, "equivalent\n");
    assert_says(&run, 0, &["nothing defines m/1, n/1", "--instances"]);
    let run = crate::support::denest(&["verify", "--z3", "/nowhere"], "h(X) :- n(X) or m(X).");
    assert_says(
        &run,
        0,
        &[
            "\nfaithful: no fault, but",
            "nothing defines m/1, n/1",
            "--instances",
            "pip install z3-solver",
        ],
    );
}

#[test]
fn a_file_is_equivalent_to_itself_and_one_without_variables_is_decided() {
    let alone = "--strong --z3 /nowhere --python /nowhere";
    let text = "#program step(t). &diff{ X-Y } <= @f(t) :- e(X,Y).";
    assert_says(&Folder::with(text, &text.replace('X', "Z")).equiv(alone), 0, &["same statements"]);
    let folder =
        Folder::with("1 { p(1..2) } 1.", "{ p(1); p(2) }. :- p(1), p(2). :- not p(1), not p(2).");
    assert_eq!(folder.equiv(alone).stdout, "strongly equivalent\n");
    let folder =
        Folder::with("h :- 2 { p(1..3) }. q(1..5) :- r.", "h :- 3 { p(1..3) }. q(1..5) :- r.");
    assert_says(&folder.equiv(alone), 1, &["not strongly equivalent"]);
    assert_eq!(folder.read("witness.lp").lines().count(), 2);
}

#[test]
fn a_z3_that_is_missing_fails_or_hangs_gives_no_verdict() {
    for (script, message) in [
        ("kill -SEGV $$", "SIGSEGV"),
        ("echo unsat; exit 1", "no proof"),
        ("echo '(error \"unknown sort\")'; echo unsat", "unknown sort"),
        ("printf unsat", "cut short"),
        ("sleep 100", "z3 did not derive"),
    ] {
        let folder = Folder::with(SAME[0], SAME[1]).tool(script);
        assert_says(
            &folder.equiv("--strong --z3 ./tool --python /nowhere --time-limit 3"),
            3,
            &["undecided", message],
        );
    }
    let run = Folder::with(SAME[0], SAME[1]).equiv("--strong --z3 /nowhere --python /nowhere");
    assert_says(&run, 3, &["domains of up to", "pip install z3-solver", "no facts were tried"]);
}

#[test]
fn a_clingo_that_is_missing_fails_or_hangs_gives_no_verdict() {
    let with = |script| Folder::with(SAME[0], SAME[1]).tool(script);
    assert_refused(&with("").equiv("--instances --python /nowhere"), &["cannot start", "--python"]);
    for (script, message) in [
        ("echo \"No module named 'clingo'\" >&2; exit 1", "pip install"),
        ("kill -SEGV $$", "SIGSEGV"),
        ("echo nonsense", "cannot be read"),
        ("echo 'ready 1'; echo 5.4.1", "5.4.1"),
    ] {
        assert_refused(&with(script).equiv("--instances --python ./tool"), &[message]);
    }
    let folder = with("sleep 100 & echo $! > child; wait");
    assert_says(
        &folder.equiv("--instances --python ./tool --time-limit 1"),
        3,
        &["undecided", "0 instances"],
    );
    if cfg!(target_os = "linux") {
        let state = fs::read_to_string(format!("/proc/{}/stat", folder.read("child").trim()))
            .unwrap_or_default();
        assert!(!state.contains("(sleep) S"), "{state}");
    }
}

#[test]
fn flags_that_make_no_sense_are_refused() {
    let folder = Folder::with(SAME[0], SAME[1]);
    assert_refused(&folder.equiv("--instances --inputs n/2"), &["n/2"]);
    assert_refused(&folder.equiv("--instances --outputs h"), &["edge/2"]);
    assert_refused(&folder.equiv("--instances --strong"), &["--strong"]);
    assert_refused(&folder.equiv("--inputs n/1"), &["--instances"]);
}

#[test]
#[ignore = "needs clingo 5.8 and z3"]
fn a_witness_is_small_and_shows_in_clingo() {
    for (first, second, expected) in [
        ("h(X) :- n(X), X > 40.", "h(X) :- n(X), X > 41.", "n(41).\n#show h/1.\n"),
        ("h(X) :- n(X), 3*X > 100. #show h/1.", "h(X) :- n(X), 3*X > 103. #show h/1.", "n(34).\n"),
        (
            "h :- is(on(\"a b\",7)), not -g.",
            "h :- is(on(\"a b\",7)), -g, not -g.",
            "is(on(\"a b\",7)).\n#show h/0.\n",
        ),
        ("{ a(1..30) }. :- a(7), a(9), p.", "{ a(1..30) }.", "p.\n#show a/1.\n"),
        (
            "t(1..n). h :- t(2).",
            "t(1..n). h :- t(2), n > 2.",
            "#const n = 2.\n#show h/0.\n#show t/1.\n",
        ),
    ] {
        let folder = Folder::with(first, second);
        if first.contains("1..30") {
            assert_says(&folder.equiv("--instances"), 1, &[expected]);
        } else {
            assert_eq!(folder.witness("--instances"), expected);
        }
    }
}

#[test]
#[ignore = "needs clingo 5.8 and z3"]
fn costs_terms_and_scripts_are_compared() {
    let folder =
        Folder::with("{ a(X) } :- n(X). :~ a(X). [1@2,X]", "{ a(X) } :- n(X). :~ a(X). [1@2]");
    assert_says(&folder.equiv("--instances"), 1, &["at the cost 2@2 is an answer set of a.lp"]);
    let folder = Folder::with("{ a(1..2) }. #show a/1.", "{ b(1..2) }. #show. #show a(X) : b(X).");
    assert_says(&folder.equiv("--instances"), 0, &["one instance"]);
    let script = |step| {
        format!(
            "#script (python)\nimport clingo\nprint('same 0')\ndef f(x): return clingo.Number(x.number + {step})\n#end.\nh(@f(X)) :- n(X)."
        )
    };
    assert_says(
        &Folder::with(&script("1"), &script("2")).equiv("--instances"),
        1,
        &["not equivalent"],
    );
}

#[test]
#[ignore = "needs clingo 5.8 and z3"]
fn flags_choose_the_inputs_and_the_outputs() {
    let folder = Folder::with("k(X) :- n(X). h(X) :- k(X).", "k(X) :- n(X), X > 0. h(X) :- n(X).");
    assert_says(&folder.equiv("--instances"), 1, &["inputs: n/1\noutputs: h/1 k/1\n"]);
    assert_says(&folder.equiv("--instances --outputs h/1"), 0, &["outputs: h/1\n", "overflows"]);
    assert!(folder.witness("--instances --outputs h/1 --inputs k/1,n/1").starts_with("k("));
}

#[test]
#[ignore = "needs clingo 5.8 and z3"]
fn a_program_can_give_the_instances() {
    let (first, second) = ("h(X) :- e(X,_).", "h(X) :- e(_,X).");
    let with = |instances| Folder::with(first, second).and("from.lp", instances);
    let flags = "--instances-from from.lp";
    assert_says(&with("{ e(1..3,1..3) }. e(X,Y) :- e(Y,X).").equiv(flags), 0, &["64 instances"]);
    assert_says(&with("{ e(1,1); e(2,2) }. :~ e(X,X). [X]").equiv(flags), 0, &["4 instances"]);
    assert_refused(&with(":- not e(1,1).").equiv(flags), &["no answer set"]);
    // Too many to list, and each has an arc from every node.
    let witness = with("1 { e(X,1..5) } :- X = 1..5.").witness(flags);
    assert_eq!(
        witness.lines().map(|line| &line[..3]).collect::<Vec<_>>(),
        ["e(1", "e(2", "e(3", "e(4", "e(5", "#sh"]
    );
}

#[test]
#[ignore = "needs clingo 5.8 and z3"]
fn what_cannot_be_decided_is_named() {
    for (first, second, words) in [
        ("h(X&1) :- n(X), X >= 0.", "h(X\\2) :- n(X), X >= 0.", "`&` on bits"),
        ("#script (python)\ndef main(control): pass\n#end. h.", "h.", "`main`"),
        (
            "q(X) : n(X) :- q(X), n(X).",
            "q(X) : n(X) :- q(X), n(X), X = X.",
            "recursive disjunctive head",
        ),
        (
            "{ h(V) : n(V) } :- m(V) : n(V).",
            "{ h(V) : n(V) } :- n(_), m(V) : n(V).",
            "takes for one",
        ),
        ("#program s(t). h(t).", "#program s(t). h(t+0).", "`#program` parts"),
        ("h(X+1) :- h(X). h(0) :- n(_).", "h(X+1) :- h(X), X >= 0. h(0) :- n(_).", "took too long"),
    ] {
        assert_says(
            &Folder::with(first, second).equiv("--instances --time-limit 4"),
            3,
            &["undecided", words],
        );
    }
    let unsafe_rule = Folder::with("h(X) :- not n(X).", "h(X) :- n(X).").equiv("--instances");
    assert_refused(&unsafe_rule, &["unsafe"]);
}
