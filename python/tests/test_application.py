import subprocess
import sys
from pathlib import Path

import pytest

COMMAND = [str(Path(sys.executable).with_name("denest-clingo"))]
# With no `main` of its own, an application is clingo itself.
CLINGO = [
    sys.executable,
    "-c",
    "import sys, clingo.application as a, clingo.script as s\n"
    "class Plain(a.Application): pass\n"
    "Plain.__abstractmethods__ = frozenset()\n"
    "s.enable_python(); sys.exit(a.clingo_main(Plain()))",
]
COUNTER = "#include <incmode>. c(0). #program step(t). c(t) :- c(t-1). #program check(t). :- query(t), t < 2."
PIGEONS = "1 {in(P,1..13)} :- P = 1..14. :- in(P,H), in(Q,H), P < Q."
SCRIPT = """#script (python)
from clingo import Number
def twice(x): return Number(2 * x.number)
def main(control):
    for t in (1, 2):
        control.ground([("step", [Number(t)])])
        control.solve()
#end.
#program step(t). {p(@twice(t))}."""


def run(command, arguments, text="", folder=None):
    return subprocess.run([*command, *arguments], input=text, capture_output=True, text=True, cwd=folder)


def result(finished):
    lines = finished.stdout.splitlines()
    answers = [sorted(lines[at + 1].split()) for at, line in enumerate(lines) if line.startswith("Answer:")]
    verdicts = [line for line in lines if line.endswith(("SATISFIABLE", "FOUND", "UNKNOWN"))]
    return finished.returncode, sorted(answers), verdicts


@pytest.mark.parametrize(
    "text, arguments, status",
    [
        ("{a; b}. :- a, b.", ["0"], 30),
        ("{p(1..5)}.", [], 10),
        ("a :- not a.", [], 20),
        ("a; b. c :- a; b.", ["0"], 30),
        ("1 {p(1..3)} 2. #minimize {X : p(X)}.", ["--opt-mode=optN", "-q1"], 30),
        ("#const n = 1. p(1..n). #show q(X) : p(X).", ["-c", "n=3"], 30),
        ("a. #program other. b.", [], 30),
        ("a | b. c.", ["0", "--enum-mode=cautious", "-q1"], 30),
        ("#external e. [true] a :- e. s(N) :- N = #sum {1 : a; 2 : e}.", ["0"], 30),
        (COUNTER, [], 10),
        (COUNTER, ["-c", "imax=2"], 20),
        (COUNTER, ["-c", "imin=5"], 10),
        (SCRIPT, ["0"], 30),
        ("p(X) :- q.", [], 65),
        ("p(", [], 65),
    ],
)
def test_plain_programs_run_as_in_clingo(text, arguments, status):
    found = result(run(COMMAND, arguments, text))
    assert found == result(run(CLINGO, arguments, text))
    assert found[0] == status


def test_the_readmes_program_is_solved():
    example = Path(__file__).parents[2] / "examples" / "access.lp"
    assert result(run(COMMAND, [str(example), "0"]))[:2] == (30, [["allow(ann,plan)", "allow(bo,plan)"]])


def test_messages_name_the_users_file_and_line(tmp_path):
    (tmp_path / "main.lp").write_text('n(0).\n#include "more.lp".\n')
    (tmp_path / "more.lp").write_text("\nh(6/X) :- n(X) or n(X+1).\n")
    (tmp_path / "ground.lp").write_text("a.\n\nb :- a & missing.\n")
    (tmp_path / "unsafe.lp").write_text("a.\np(X) :- a.\n")
    (tmp_path / "nested.lp").write_text("a.\np(X) :- a or q(X).\n")
    (tmp_path / "script.lp").write_text(
        "#script (python)\ndef main(control): raise RuntimeError('mine')\n#end."
    )
    assert "RuntimeError: mine" in run(COMMAND, ["script.lp"], folder=tmp_path).stderr
    for file, words in [
        ("nested.lp", "nested.lp:2:3: the variable `X` is unsafe"),
        ("missing.lp", "cannot read missing.lp"),
        ("main.lp", "more.lp:2:1: info: operation undefined"),
        ("ground.lp", "ground.lp:3:1: info: atom does not occur"),
        ("unsafe.lp", "unsafe.lp:2:1: error: unsafe variables"),
    ]:
        errors = run(COMMAND, [file], folder=tmp_path).stderr
        assert words in errors and "Traceback" not in errors and "translation.lp" not in errors


def test_a_time_limit_ends_as_in_clingo():
    assert result(run(COMMAND, ["--time-limit=1"], PIGEONS)) == (1, [], ["UNKNOWN"])


LABELLED = "{a; b; c; d}. h :- (a or b), (c or d), not (a and (c or not d))."


@pytest.mark.parametrize(
    "text, arguments, status",
    [
        ("p(X) :- q.", ["--fast-exit"], 65),
        ("p(", ["--fast-exit"], 65),
        ("a.", ["--fast-exit"], 30),
        ("a.", ["--single-shot"], 30),
        ("#const n = 1. #const n = 1. p(n).", [], 65),
        (f"#include <incmode>. {PIGEONS}", ["--time-limit=1"], 65),
        ("#script (python)\ndef main(control): 1 / 0\n#end.", [], 65),
        ("a.", ["--no-such-option"], 1),
    ],
)
def test_failures_end_as_in_clingo(text, arguments, status):
    assert [run(command, arguments, text).returncode for command in (COMMAND, CLINGO)] == [status, status]


@pytest.mark.parametrize("text", ["{a}. b :- a.", COUNTER, SCRIPT])
def test_the_ground_program_is_clingos(text):
    arguments = ["--mode=gringo", "--output=intermediate", "-c", "imax=2"]
    assert run(COMMAND, arguments, text).stdout == run(CLINGO, arguments, text).stdout


def test_labels_keep_it_single_shot_and_do_not_undo_what_is_shown():
    assert run(COMMAND, ["--mode=gringo"], LABELLED).stdout.startswith("asp 1 0 0\n")
    assert result(run(COMMAND, ["0", "--show-preds=h/0", "--project"], LABELLED))[1] == [[], ["h"]]
    ground = run(COMMAND, ["--text"], LABELLED).stdout
    assert result(run(CLINGO, ["0"], ground)) == result(run(COMMAND, ["0"], LABELLED))


def test_a_script_sees_its_own_atoms_and_no_others():
    script = """#script (python)
def main(control):
    control.add("mine.")
    control.ground([("base", [])])
    print(sorted(name for name, _, _ in control.symbolic_atoms.signatures))
    control.solve()
#end."""
    finished = run(COMMAND, [], f"{script} {LABELLED}")
    assert "['a', 'b', 'c', 'd', 'h', 'mine']" in finished.stdout and "mine" in result(finished)[1][0]


def test_files_are_read_in_clingos_order(tmp_path):
    for name in "ab":
        (tmp_path / name).write_text(f"#script (python)\nprint('read {name}')\n#end.")
    orders = [run(command, ["a", "b", "-V0"], folder=tmp_path).stdout for command in (COMMAND, CLINGO)]
    assert orders[0] == orders[1] and "read b\nread a" in orders[0]


def test_recoding_a_string_is_reported(tmp_path):
    (tmp_path / "string.lp").write_bytes(b'p("caf\xe9").')
    (tmp_path / "comment.lp").write_bytes(b"p. % caf\xe9")
    assert "string.lp is not UTF-8" in run(COMMAND, ["string.lp"], folder=tmp_path).stderr
    assert run(COMMAND, ["comment.lp"], folder=tmp_path).stderr == ""


def test_the_module_runs_either_command():
    module = [sys.executable, "-m", "denest"]
    assert result(run(module, ["0"], SCRIPT)) == result(run(CLINGO, ["0"], SCRIPT))
    assert run(module, ["solve"], "a and b.").stdout == "{a, b}\n"


def test_solve_takes_denest_clingo_for_a_recent_clingo():
    finished = run(
        [COMMAND[0].removesuffix("-clingo")], ["solve", "-n0", "--solver-path", *COMMAND], "p(1..1)."
    )
    assert (finished.stdout, finished.stderr) == ("{p(1)}\n", "")
