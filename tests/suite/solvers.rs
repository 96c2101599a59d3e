use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use denest::solve::{Budget, Builtin, Clingo, SolveError, Solver};
use denest::verify::strategy::Shape;
use denest::{Disjunctive, Form};

use crate::scale::workloads::{hamilton, pigeons};
use crate::support::{by_definition, compacted, for_programs, solved_by};

/// The suite that every solver must pass.
mod suite {
    use super::*;

    pub(super) fn finds_known_answer_sets(solver: &dyn Solver) {
        for (text, expected) in [
            ("", &["{}"][..]),
            (":- .", &[]),
            ("a | b. a :- b. b :- a.", &["{a, b}"]),
            ("a :- b. b :- a. {c}. a :- c.", &["{a, b, c}", "{}"]),
            ("{a; -a}.", &["{-a}", "{a}", "{}"]),
            ("a | b. c. #show c/0.", &["{c}", "{c}"]),
            (r#"p("a b", "\" ), \\"). q("é")."#, &[r#"{p("a b","\" ), \\"), q("é")}"#]),
            // With its default options, clasp 3.4 loses, gains and repeats an answer set of these three.
            (
                ":- not a. m :- not p. a :- not m, n. y :- not x. a :- not y, n. n :- not p. x | b.",
                &["{a, m, n, x}"],
            ),
            (
                "x :- not c. a :- l, not x. l :- c, a. l :- not c. y :- not a. c :- not y.",
                &["{l, x, y}"],
            ),
            (
                "a :- x, p. x | p | y. z :- c. z :- not x. b | z :- a, p. b | z :- -a, p. c. b | -a :- w, a. w :- b. w :- -a.",
                &["{c, p, z}", "{c, x, z}", "{c, y, z}"],
            ),
        ] {
            let (cx, program) = compacted(text);
            assert_eq!(solved_by(solver, &cx, &program), expected, "{text}");
        }
    }

    pub(super) fn agrees_with_the_definition(solver: &dyn Solver) {
        for_programs(
            Shape::new(Form::Disjunctive).max_atoms(7).max_rules(12),
            100,
            |cx, program| {
                assert_eq!(solved_by(solver, cx, program), by_definition(cx, program));
            },
        );
    }

    pub(super) fn is_lazy_and_knows_when_it_is_complete(solver: &dyn Solver) {
        let astronomical: String = (0..100).map(|i| format!("{{p({i})}}. ")).collect();
        for (text, budget, count, is_complete) in [
            (&*astronomical, Budget::new(), 5, false),
            ("{a; b}.", Budget::new().at_most(3), 3, false),
            ("{a; b}.", Budget::new().at_most(9), 4, true),
        ] {
            let (cx, program) = compacted(text);
            let mut search =
                solver.solve(Disjunctive::new(&cx, &program).unwrap(), &budget).unwrap();
            assert_eq!(search.by_ref().take(5).map(Result::unwrap).count(), count);
            assert_eq!(search.is_complete(), is_complete);
        }
    }

    pub(super) fn stops_with_an_error_when_its_budget_is_spent(solver: &dyn Solver) {
        let (cx, program) = compacted(&pigeons(14, 0).nested);
        let outcome = |budget| {
            let mut search =
                solver.solve(Disjunctive::new(&cx, &program).unwrap(), &budget).unwrap();
            let error = search.next().unwrap().unwrap_err();
            assert!(search.next().is_none() && !search.is_complete());
            error
        };
        assert!(matches!(
            outcome(Budget::new().time_limit(Duration::from_millis(300))),
            SolveError::TimedOut
        ));
        assert!(matches!(
            outcome(Budget::new().interrupt(Arc::new(AtomicBool::new(true)))),
            SolveError::Interrupted
        ));
    }

    pub(super) fn takes_input_and_output_larger_than_a_pipe(solver: &dyn Solver) {
        let (cx, program) =
            compacted(&(0..50_000).map(|i| format!("fact({i}). ")).collect::<String>());
        let search =
            solver.solve(Disjunctive::new(&cx, &program).unwrap(), &Budget::new()).unwrap();
        assert_eq!(search.map(|atoms| atoms.unwrap().len()).collect::<Vec<_>>(), [50_000]);
    }

    pub(super) fn finds_a_hamiltonian_cycle(solver: &dyn Solver) {
        let (cx, program) = compacted(&(hamilton(40, 1).nested + "#show in/2."));
        let mut search =
            solver.solve(Disjunctive::new(&cx, &program).unwrap(), &Budget::new()).unwrap();
        let arcs: Vec<_> = (search.next().unwrap().unwrap().into_iter())
            .map(|atom| cx.get(atom).as_symbol().unwrap().arguments())
            .collect();
        let next = |node: &_| arcs.iter().find(|arc| arc[0] == *node).map(|arc| arc[1]);
        let tour: std::collections::BTreeSet<_> =
            std::iter::successors(Some(arcs[0][0]), next).take(99).collect();
        assert_eq!((arcs.len(), tour.len()), (40, 40));
    }
}

#[test]
fn thousands_of_answer_sets_come_once_each() {
    let atoms: Vec<_> = (0..12).map(|i| format!("p({i})")).collect();
    let (cx, program) = compacted(&format!("{{{}}}. :- p(0), p(1).", atoms.join("; ")));
    let mut found = solved_by(&Builtin, &cx, &program);
    assert_eq!(found.len(), 3072);
    found.dedup();
    assert_eq!(found.len(), 3072);
}

#[test]
fn a_long_clause_keeps_each_of_its_literals() {
    let atoms: Vec<_> = (0..200).map(|i| format!("p({i})")).collect();
    let (cx, program) = compacted(&(atoms.join(" | ") + "."));
    assert_eq!(solved_by(&Builtin, &cx, &program).len(), 200);
}

macro_rules! for_each_solver {
    ($($test:ident),*) => {
        mod builtin {
            $(#[test]
            fn $test() {
                super::suite::$test(&super::Builtin);
            })*
        }
        mod clingo {
            $(#[test]
            #[ignore = "needs clingo 5.8"]
            fn $test() {
                super::suite::$test(&super::Clingo::new());
            })*
        }
    };
}

for_each_solver!(
    finds_known_answer_sets,
    agrees_with_the_definition,
    is_lazy_and_knows_when_it_is_complete,
    stops_with_an_error_when_its_budget_is_spent,
    takes_input_and_output_larger_than_a_pipe,
    finds_a_hamiltonian_cycle
);

/// Solvers that misbehave, played by `tests/stand-in`.
#[cfg(unix)]
mod stand_ins {
    use crate::support::{Run, assert_refused, denest};

    const STAND_IN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stand-in");

    fn solve_with(solver: &str, script: &str, program: &str, more: &[&str]) -> Run {
        let script = format!("--run={script}");
        let arguments = [
            "solve",
            "-n0",
            "--json",
            "--solver",
            solver,
            "--solver-path",
            STAND_IN,
            "--solver-arg",
            &script,
        ];
        denest(&[&arguments, more].concat(), program)
    }

    fn solve(solver: &str, script: &str) -> Run {
        solve_with(solver, script, "a | b.", &[])
    }

    #[test]
    fn a_missing_solver_is_named() {
        for solver in ["clingo", "dlv"] {
            assert_refused(
                &denest(&["solve", "--solver", solver, "--solver-path", "/no/such"], "a."),
                &["cannot start `/no/such`"],
            );
        }
    }

    #[test]
    fn a_failure_is_never_no_answer_set() {
        for (solver, script, words) in [
            ("clingo", "echo out of memory >&2; exit 33", "out of memory"),
            ("clingo", "kill -SEGV $$", "signal"),
            ("clingo", "exit 0", "without a complete result"),
            ("clingo", "exit 20", "without a complete result"),
            ("clingo", "echo UNKNOWN; echo 'Models : 0+'", "without a complete result"),
            ("clingo", "echo SATISFIABLE; echo 'Models : 2'; exit 30", "without a complete result"),
            ("clingo", "echo 'Answer: 1'; printf a", "cut short"),
            ("clingo", "echo 'Answer: 1'; echo zebra", "unknown atom `zebra`"),
            ("dlv", "echo 'line 1: syntax error.' >&2", "syntax error"),
            ("dlv", "exit 1", "without a complete result"),
            ("dlv", "echo usage: DLV", "cannot be read"),
        ] {
            assert_refused(&solve(solver, script), &[words]);
        }
    }

    #[test]
    fn answers_before_a_crash_are_an_incomplete_result() {
        for (solver, script) in [
            ("clingo", "echo 'Answer: 1'; echo a; exit 65"),
            ("clingo", "echo 'Answer: 1'; echo a; echo SATISFIABLE; echo 'Models : 1+'; exit 11"),
            ("dlv", "echo '{a}'; kill -KILL $$"),
        ] {
            let run = solve(solver, script);
            assert_eq!(
                (run.status, &*run.stdout),
                (Some(3), "{\"answer_sets\": [[\"a\"]], \"complete\": false}\n")
            );
        }
    }

    #[test]
    fn arguments_that_change_the_meaning_are_refused() {
        let for_clingo = "--enum-mode=brave --enum=cautious -ebrave -e --supp-models --supp --no-ufs --out-ifs=x \
            --out-at=x%0 --quiet -q --project=show --pre -n1 --mod=1 other.lp --lemma-in=x --config=./file";
        let for_dlv = "-n=1 -nofacts -filter=a -pfilter=a -det -brave -OM- other.dl";
        for (solver, arguments) in [("clingo", for_clingo), ("dlv", for_dlv)] {
            for argument in arguments.split_whitespace() {
                let run = solve_with(solver, "true", "a.", &["--solver-arg", argument]);
                assert_refused(&run, &[&format!("`{argument}` is refused")]);
            }
        }
    }

    #[test]
    fn a_count_that_dlv_would_cut_is_not_passed() {
        let script = r#"--run=case "$*" in *-n=[0-9]*) ;; *) echo '{a}';; esac"#;
        let arguments = [
            "solve",
            "-n4294967297",
            "--solver=dlv",
            "--solver-path",
            STAND_IN,
            "--solver-arg",
            script,
        ];
        assert_eq!(denest(&arguments, "a.").stdout, "{a}\n");
    }

    #[test]
    fn an_optimisation_that_is_cut_short_says_so() {
        let script = "printf 'Answer: 1\\np(1) p(2)\\nOptimization: 3\\nAnswer: 2\\np(2)\\nOptimization: 2\\n'; exit 1";
        let run = solve_with("clingo", script, "1 {p(1..2)}. :~ p(X). [X]", &[]);
        let expected = "{\"answer_sets\": [[\"p(2)\"]], \"costs\": [2], \"optimal\": false, \"complete\": false}\n";
        assert_eq!((run.status, &*run.stdout), (Some(3), expected));
        assert_refused(&solve_with("clingo", "kill -SEGV $$", "p(1..2).", &[]), &["signal"]);
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn an_ignored_signal_stays_ignored() {
        let solver = "--run=kill -INT $PPID; sleep 0.2; echo UNSATISFIABLE; exit 20";
        let shell =
            r#"trap '' INT; exec "$0" solve --solver=clingo --solver-path "$1" --solver-arg "$2""#;
        let mut command = std::process::Command::new("sh");
        let run = crate::support::run(
            command.args(["-c", shell, crate::support::DENEST, STAND_IN, solver]),
            "a.",
        );
        assert_eq!((run.status, &*run.stdout), (Some(0), "no answer set\n"));
    }

    #[test]
    fn an_old_clingo_gets_a_warning() {
        for (banner, warns) in [
            ("clingo version 5.4.1", true),
            ("clasp version 3.3.5", true),
            ("clingo version 5.10.0", false),
        ] {
            let run = solve("clingo", &format!("echo {banner}; echo UNSATISFIABLE; exit 20"));
            assert_eq!(
                (run.status, run.stderr.contains("older than clingo 5.8")),
                (Some(0), warns)
            );
        }
    }

    #[test]
    fn dlv_output_is_read_as_its_manual_prints_it() {
        let script = r#"test "$1 $3" = '-silent --' && grep -q ' v ' && printf '%s\n' '{}' '{-a, p(1,"x, }"), aux_f649479dadd16d4f2d040e5c62091323, hidden}'"#;
        let run =
            solve_with("dlv", script, r#"-a | p(1,"x, }") | hidden. #show -a/0. #show p/2."#, &[]);
        assert_eq!(
            run.stdout,
            "{\"answer_sets\": [[], [\"-a\", \"p(1,\\\"x, }\\\")\"]], \"complete\": true}\n"
        );
        assert_eq!(solve("dlv", "true").stdout, "{\"answer_sets\": [], \"complete\": true}\n");
    }

    #[test]
    fn a_solver_that_writes_before_it_reads_does_not_deadlock() {
        let facts: String = (0..50_000).map(|i| format!("p({i}). ")).collect();
        let script = "yes noise | head -n 100000; yes noise | head -n 100000 >&2; cat >/dev/null; echo UNSATISFIABLE; exit 20";
        assert_eq!(solve_with("clingo", script, &facts, &[]).status, Some(0));
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn no_process_outlives_a_time_limit_or_a_signal() {
        // Under `nohup` a child would inherit "ignore". From a handler it gets the default.
        signal_hook::flag::register(signal_hook::consts::SIGHUP, Default::default()).unwrap();
        for (ending, more, status) in [
            ("", &["--time-limit", "2"][..], Some(3)),
            ("kill -TERM $PPID;", &[], None),
            ("kill -HUP $PPID;", &[], None),
        ] {
            let file = tempfile::NamedTempFile::new().unwrap();
            let script =
                format!("sleep 600 & echo $$ $! >{}; {ending} wait", file.path().display());
            let run = solve_with("clingo", &script, "a.", more);
            assert_eq!(
                (run.status, &*run.stdout),
                (status, "{\"answer_sets\": [], \"complete\": false}\n")
            );

            let pids = std::fs::read_to_string(&file).unwrap();
            assert_eq!(pids.split_whitespace().count(), 2);
            let is_alive = |pid| {
                std::fs::read_to_string(format!("/proc/{pid}/stat"))
                    .is_ok_and(|stat| !stat.contains(") Z "))
            };
            let all_end = (0..500).any(|_| {
                std::thread::sleep(std::time::Duration::from_millis(10));
                !pids.split_whitespace().any(is_alive)
            });
            assert!(all_end, "{pids}");
        }
    }
}

#[test]
#[ignore = "needs clingo 5.8"]
fn pythons_clingo_runs_incmode_and_a_scripts_main() {
    let solve = |text| {
        crate::support::denest(&["solve", "-n0", "--json", "--solver-path=python3"], text).stdout
    };
    let counter = "#include <incmode>. c(0). #program step(t). c(t) :- c(t-1) or c(t-2).
        #program check(t). :- query(t), t < 2. #show c/1.";
    assert_eq!(
        solve(counter),
        "{\"answer_sets\": [[\"c(0)\", \"c(1)\", \"c(2)\"]], \"complete\": true}\n"
    );
    let script = "#script (python)
def main(control):
    for part in ['one', 'two', 'end']:
        control.ground([(part, [])])
        control.solve()
#end. #program one. a. #program two. b. #program end. :- a.";
    assert_eq!(solve(script), "{\"answer_sets\": [[\"a\"], [\"a\", \"b\"]], \"complete\": true}\n");
}

#[test]
#[cfg(unix)]
#[ignore = "needs clingo 5.8"]
fn a_recent_clingo_in_python_goes_before_an_old_one_on_the_path() {
    use crate::support::{DENEST, run};
    use std::process::Command;

    for (version, expected) in [("5.4.1", "{p(1)}\n"), ("5.8.0", "{mine}\n")] {
        let folder = tempfile::tempdir().unwrap();
        let script = format!(
            "#!/bin/sh\nprintf 'clingo version {version}\\nAnswer: 1\\nmine\\nSATISFIABLE\\n'; exit 30"
        );
        run(
            Command::new("sh").args(["-c", "cat > clingo; chmod +x clingo"]).current_dir(&folder),
            script,
        );
        let path = format!("{}:{}", folder.path().display(), std::env::var("PATH").unwrap());
        let found = run(Command::new(DENEST).args(["solve", "-n0"]).env("PATH", path), "p(1..1).");
        assert_eq!((found.stdout.as_str(), found.stderr.as_str()), (expected, ""));
    }
}
