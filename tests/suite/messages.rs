//! What the command says of unsafe plain rules, of slips from other languages, and of several searches.

use denest::passes::Admit;
use denest::syntax::{Dialect, Source, read};
use denest::verify::strategy::Texts;
use denest::{Context, Form};

use crate::support::{assert_refused, denest, run};

#[test]
fn an_unsafe_plain_rule_is_a_warning_for_translate_and_stops_solve() {
    let text = "place(HOME).\nlikes(X,John) :- person(X).\ndark(R) :- not lit(R).";
    let words = [
        ":1:7",
        "write `home` or `\"HOME\"`",
        "write `john`",
        ":3:6",
        "bind `R` by a positive atom",
    ];
    let translated = denest(&["translate"], text);
    assert_eq!((translated.status, translated.stdout.trim_end()), (Some(0), text));
    assert!(words.iter().all(|word| translated.stderr.contains(word)), "{}", translated.stderr);
    assert_refused(&denest(&["solve", "--solver-path=/nowhere"], text), &words);
}

#[test]
#[ignore = "needs clingo 5.8"]
fn a_plain_rule_is_called_unsafe_only_where_clingo_refuses_it() {
    const SCRIPT: &str = "
import clingo, json, sys
def is_refused(text):
    control = clingo.Control(['-Wnone'], logger=lambda *_: None)
    try:
        control.add('base', [], text)
        control.ground([])
    except RuntimeError:
        return True
    return False
json.dump([is_refused(text) for text in json.load(sys.stdin)], sys.stdout)
";
    let mut rng = fastrand::Rng::with_seed(0);
    let (mut texts, mut are_unsafe, mut have_cause) = (Vec::new(), Vec::new(), Vec::new());
    for mut text in Texts::new(Form::HtLiteral, 3).take(10 * crate::support::cases() as usize) {
        // Another variable in one place makes about half of them unsafe.
        let places: Vec<_> = text.match_indices(['X', 'Y', 'V']).map(|it| it.0).collect();
        let Some(&at) = rng.choice(&places) else { continue };
        text.replace_range(at..=at, ["X", "Y", "V", "_"][rng.usize(..4)]);
        let mut cx = Context::new();
        if let Ok(input) = read(&mut cx, [Source::new("", &text).dialect(Dialect::Clingo)], None)
            && input.program.form() <= Form::HtLiteral
        {
            are_unsafe.push(!Admit::unsafe_plain_rules(&mut cx, &input.program, 1).is_empty());
            have_cause.push(Admit::check_plain_rules(&mut cx, &input.program).is_err());
            texts.push(
                denest::Translation::builder().dialect(Dialect::Clingo).translate(&text).unwrap(),
            );
        }
    }
    let verdicts = run(
        std::process::Command::new("python3").args(["-c", SCRIPT]),
        serde_json::to_vec(&texts).unwrap(),
    );
    let are_refused: Vec<bool> = serde_json::from_str(&verdicts.stdout).unwrap();
    let with = |wanted| -> Vec<_> {
        (0..texts.len())
            .filter(|&at| (are_unsafe[at], are_refused[at]) == wanted)
            .map(|at| &texts[at])
            .collect()
    };
    assert!(with((true, false)).is_empty(), "{:#?}", with((true, false)));
    // Many of these rules have a term without a value, and are left to clingo. What it refuses must still get its cause.
    let unexplained = (0..texts.len()).filter(|&at| are_refused[at] && !have_cause[at]).count();
    let (warned, left) = (with((true, true)).len(), with((false, true)).len());
    println!(
        "{warned} warned of, {left} left to clingo, {unexplained} unexplained, of {}",
        texts.len()
    );
    assert!(warned > texts.len() / 8 && unexplained < (warned + left) / 20);
}

#[test]
#[ignore = "needs clingo 5.8"]
fn an_unsafe_rule_that_was_left_to_clingo_gets_its_cause_all_the_same() {
    let text = "q(1). p(Y) :- q(X), 0 < X < 3.";
    assert_eq!(denest(&["translate"], text).stderr, "");
    for command in ["solve", "profile"] {
        assert_refused(&denest(&[command], text), &["the variable `Y` is unsafe", ":1:9"]);
    }
}

#[test]
fn slips_from_other_languages_get_their_fix() {
    for (text, words) in [
        ("a.\n  # --- rules\nb.", ["does not start a comment", "`%`"]),
        ("#TODO more rules\nb.", ["does not start a comment", "`%`"]),
        ("#shwo p/1.", ["expected", "`#shwo`"]),
        ("h :- n(N), N > 1 && N < 3.", ["`&&`", "write `and`"]),
        ("h :- n(N), p(N) AND N < 3.", ["`AND`", "write `and`"]),
        ("h :- n(N), N < 1 OR N > 3.", ["`OR`", "write `or`"]),
        ("h :- n(X), X \\= 1.", ["`\\=`", "`!=`"]),
        ("h :- n(X), X =\\= 1.", ["`=\\=`", "`!=`"]),
        ("h :- n(X), X =< 1.", ["`=<`", "`<=`"]),
        ("h :- forall X. (n(X) -> a(X)).", ["a quantifier takes no `.`", "forall Y ("]),
        ("{ a; &sum{ x } = 1 }.", ["theory atom", "plain atom"]),
        (":- (r(Y) and { q(X,Y) } > 1) or (c(X) and { q(X,Y) } > 1).", ["unsafe", "rename it"]),
    ] {
        assert_refused(&denest(&["translate"], text), &words);
    }
}

#[test]
fn solve_warns_of_a_ground_atom_that_no_rule_derives() {
    let run = denest(&["solve", "-n0"], "p(1). {q}. (q -> r). a :- (p(2) or p(1)), not p(2), r.");
    assert_eq!(run.stderr.matches("warning").count(), 1, "{}", run.stderr);
    assert!(run.stderr.contains("no rule derives `p(2)`") && run.status == Some(0), "{run:?}");
}

#[test]
#[ignore = "needs clingo 5.8"]
fn each_search_of_a_script_has_its_own_costs() {
    let text = |more| {
        format!(
            "#script (python)\ndef main(c):\n    c.ground([('base', [])]); c.solve()\n    c.ground([('more', [])]); c.solve()\n#end.\n\
            1 {{ a; b; c }} 1. :~ a. [1] :~ b. [2] :~ c. [3] #program more. {more}"
        )
    };
    let solved =
        |flags: &[&str], more| denest(&[&["solve", "-n0"], flags].concat(), text(more)).stdout;
    assert_eq!(solved(&[], ":- a."), "{a}\ncosts: 1 (optimal)\n{b}\ncosts: 2 (optimal)\n");
    assert_eq!(solved(&[], ":- c."), "{a}\n{a}\ncosts: 1 (optimal)\n");
    assert!(
        solved(&["--json"], ":- a.").contains("\"costs_of_each\": [[1], [2]], \"optimal\": true")
    );
}

#[cfg(unix)]
#[test]
fn python_may_be_called_python_and_end_its_lines_in_crlf() {
    use std::os::unix::fs::PermissionsExt;

    let folder = tempfile::tempdir().unwrap();
    let said = "-:1:6-7: info: one\\r\\n  b\\r\\n\\r\\n-:2:1-2: info: two\\r\\n";
    let script = format!(
        "#!/bin/sh\nprintf -- '{said}' >&2\nprintf 'Answer: 1\\r\\nx\\r\\nSATISFIABLE\\r\\n'\nexit 30\n"
    );
    std::fs::write(folder.path().join("real"), script).unwrap();
    // A file that this process has had open for writing may be busy, so the one that runs is a copy.
    let python = folder.path().join("python");
    std::process::Command::new("cp").arg(folder.path().join("real")).arg(&python).status().unwrap();
    std::fs::set_permissions(&python, PermissionsExt::from_mode(0o755)).unwrap();
    let mut command = std::process::Command::new(crate::support::DENEST);
    let run = run(
        command.args(["solve", "-n0"]).env("PATH", folder.path()),
        "a(X) :- b(X).\nc(X) :- d(X).",
    );
    assert_eq!(
        (run.stdout.as_str(), run.stderr.matches("warning").count()),
        ("{x}\n", 2),
        "{run:?}"
    );
    assert!(!run.stderr.contains('\r'));
}
