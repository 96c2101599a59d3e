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
    for file, words in [
        ("main.lp", "more.lp:2:1: info: operation undefined"),
        ("ground.lp", "ground.lp:3:1: info: atom does not occur"),
        ("unsafe.lp", "unsafe.lp:2:1: error: unsafe variables"),
    ]:
        errors = run(COMMAND, [file], folder=tmp_path).stderr
        assert words in errors and "Traceback" not in errors and "translation.lp" not in errors


def test_a_time_limit_ends_as_in_clingo():
    pigeons = "1 {in(P,1..13)} :- P = 1..14. :- in(P,H), in(Q,H), P < Q."
    assert result(run(COMMAND, ["--time-limit=1"], pigeons)) == (1, [], ["UNKNOWN"])


def test_the_manuals_blocks_run(tmp_path):
    docs = Path(__file__).parents[2] / "docs"
    pages = (docs / "tutorial.md").read_text() + (docs / "python.md").read_text()
    blocks = [block.split("\n", 1) for block in pages.split("```")[1::2]]
    for kind, text in blocks:
        if kind == "prolog":
            (tmp_path / text.split()[1]).write_text(text)
    scripts = [run([sys.executable, "-"], [], text, tmp_path) for kind, text in blocks if kind == "python"]
    lines = [line.split() for kind, text in blocks if kind == "shell" for line in text.splitlines()]
    commands = [run(COMMAND, line[1:], folder=tmp_path) for line in lines if line[0] == "denest-clingo"]
    assert [script.returncode for script in scripts] == [0]
    assert [command.returncode for command in commands] == [30, 30]
