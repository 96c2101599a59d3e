//! `denest profile`, against one plain call of clingo's grounder.

use std::process::Command;

use serde_json::Value;

use crate::support::{assert_refused, denest, run};

/// The exit status, and the line and the size of each rule.
fn profiled(flags: &[&str], text: &str) -> (i32, Vec<(u64, u64)>) {
    let run = denest(&[&["profile", "--json"], flags].concat(), text);
    let report: Value = serde_json::from_str(&run.stdout).unwrap_or_else(|_| panic!("{run:?}"));
    assert_eq!(report["complete"], run.status == Some(0));
    let rule = |it: &Value| (it["line"].as_u64().unwrap(), it["size"].as_u64().unwrap());
    (run.status.unwrap(), report["rules"].as_array().unwrap().iter().map(rule).collect())
}

fn size_in_one_call(text: &str) -> u64 {
    const SCRIPT: &str = "
import clingo, sys
class Sizer:
    size = 0
    def rule(self, choice, head, body):
        self.size += (1 + len(head) + len(body)) * (choice or len(body) > 0 or len(head) != 1)
    def weight_rule(self, choice, head, bound, body):
        self.size += 1 + len(head) + len(body)
control, sizer = clingo.Control(['-Wnone']), Sizer()
control.register_observer(sizer, True)
control.add(sys.stdin.read())
control.ground([('base', [])])
print(sizer.size)
";
    let flat = denest(&["translate", "--pipeline=whole"], text).stdout;
    run(Command::new("python3").args(["-c", SCRIPT]), flat).stdout.trim().parse().unwrap()
}

const GRAPH: &str = "n(1..30). { e(X,Y) } :- n(X), n(Y), X != Y.
r(X) :- e(1,X).
r(Y) :- r(X), e(X,Y).
s(X) :- r(X), not e(X,_).
1 { c(X,1..3) } 1 :- n(X).
:- n(X), not r(X), not e(_,X).
";

#[test]
#[ignore = "needs clingo 5.8"]
fn a_planted_rule_comes_first_and_the_sizes_add_up() {
    for planted in [
        ":- e(A,B), e(C,D), A+B = C+D+40, A*C > B*D.",
        "r(D) :- r(A), e(A,B), e(B,C), e(C,D), A < 8.",
        "r(D) :- s(A), e(A,B), e(B,C), not e(C,D), n(D), A < 8.",
        "t(A) :- n(A), exists B C D (e(A,B) and e(B,C) and e(C,D) and (A+B < C*D or c(D,1))), A < 8.",
        ":~ e(A,B), e(B,C), e(C,D), A < 5. [1,A,B,C,D]",
        "{ u(A,B,C,D) : e(A,B), e(C,D), A < 5 } 3.",
        "big(A,B,C,D) :- n(A), n(B), n(C), n(D), A < 8.",
    ] {
        let text = format!("{GRAPH}{planted}\n:- s(1), s(2).");
        let (status, rules) = profiled(&[], &text);
        assert_eq!((status, rules[0].0, rules.len()), (0, 7, 9), "{planted}");
        let (total, expected) = (rules.iter().map(|it| it.1).sum::<u64>(), size_in_one_call(&text));
        assert!(total.abs_diff(expected) <= expected / 50, "{planted}: {total} {expected}");
    }
}

#[test]
#[ignore = "needs clingo 5.8"]
fn the_rules_of_a_recursion_are_told_apart() {
    let (_, mut rules) = profiled(
        &[],
        "{ e(1..9,1..9) }. { r(1) }.\ns(X) :- r(X).\nr(Y) :- s(X), e(X,Y).\n1 { r(X); x(X) } 1 :- s(X).",
    );
    rules.sort_unstable();
    assert_eq!(rules[2..4], [(2, 9 * 3), (3, 81 * 4)]);
    assert!(rules[4].1 > 9 * 8, "{rules:?}");
}

#[test]
#[ignore = "needs clingo 5.8"]
fn a_grounding_that_never_ends_names_its_rule_and_leaves_no_child() {
    for planted in [
        "r(X+1) :- r(X).",
        "r(f(X)) :- w(X).\nw(X) :- r(X), not s(X).",
        ":- n(A), n(B), n(C), n(D), n(E), n(F), n(G), A*B*C*D*E*F*G < 0.",
    ] {
        let script = "#script (python)\nimport os\nopen(os.environ['PID_FILE'], 'w').write(str(os.getpid()))\n#end.";
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut command = Command::new(crate::support::DENEST);
        let command = command.args(["profile", "--time-limit=3"]).env("PID_FILE", file.path());
        let run = run(command, format!("{GRAPH}{planted}\n{script}"));
        assert_eq!(run.status, Some(3), "{run:?}");
        assert!(run.stdout.lines().nth(1).unwrap().contains("<stdin>:7 "), "{}", run.stdout);
        assert!(run.stderr.contains("stopped while grounding <stdin>:7"), "{}", run.stderr);
        let child = std::fs::read_to_string(file.path()).unwrap();
        assert!(!child.is_empty() && !std::path::Path::new("/proc").join(child).exists());
    }
}

#[test]
#[ignore = "needs clingo 5.8"]
fn constants_scripts_theories_and_parts_work_as_in_clingo() {
    let text = "#script (python)\ndef twice(x):\n    print('done')\n    return [x, x]\n#end.
        #const n = 1. { p(@twice(1..n); @unknown()) }.
        #theory t { c { }; &a/0 : c, body }. q(X) :- p(X), &a{ X }.
        #program step(t). r(t).";
    let (status, mut rules) = profiled(&["-c", "n=3"], text);
    rules.sort_unstable();
    assert!(status == 0 && matches!(rules[..], [(6, 1..), (7, 12..)]), "{rules:?}");
    assert!(denest(&["profile"], text).stderr.contains("and not `step(t)`"));
    let pairs = "may(1..20,1..60). { on(X,Y) } :- may(X,Y).\n:- on(X,Y), on(X,Z), Y < Z.";
    assert!(
        denest(&["profile"], pairs)
            .stderr
            .contains("optimise` would rewrite the rule at <stdin>:2")
    );
    assert_refused(&denest(&["profile"], "&a{ 1 }."), &["no definition found"]);
}

#[test]
fn what_cannot_be_profiled_is_declined_by_name() {
    for (text, word) in [
        ("#include <incmode>.", "`#include <incmode>.`"),
        ("#script (python)\ndef main(control): pass\n#end.", "a script's `main`"),
        ("p(X).", "unsafe"),
        ("p(1..2).", "`--python`"),
    ] {
        assert_refused(&denest(&["profile", "--python=/nowhere"], text), &[word]);
    }
}
