"""The manual's pages, with nothing on PATH but this environment and the system's own tools."""

import os
import subprocess
import sys
from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"
BIN = Path(sys.executable).parent


def blocks(page, folder):
    found = [block.split("\n", 1) for block in (DOCS / page).read_text().split("```")[1::2]]
    for kind, text in found:
        if kind == "prolog":
            (folder / text.split()[1]).write_text(text)
    return found


def shell(command, folder, path=f"{BIN}:{os.defpath}"):
    script = f"exec 2>&1; {command}"
    return subprocess.run(
        ["sh", "-c", script], stdout=subprocess.PIPE, text=True, cwd=folder, env={"PATH": path}
    )


def test_the_tutorial_runs_from_start_to_end(tmp_path):
    commands = 0
    for kind, text in blocks("tutorial.md", tmp_path):
        for step in f"\n{text}".split("\n$ ")[1:] if kind == "console" else []:
            command, _, expected = step.partition("\n")
            assert shell(command, tmp_path).stdout.strip() == expected.strip(), command
            commands += 1
        if kind == "shell":
            assert shell(text, tmp_path).returncode == 30
    assert commands >= 6


def test_the_command_finds_clingo_and_z3_in_an_environment_that_is_not_activated(tmp_path):
    blocks("tutorial.md", tmp_path)
    finished = shell(f"{BIN / 'denest'} equiv flat.lp nested.lp --instances", tmp_path, os.defpath)
    assert finished.returncode == 0 and "Proved by z3" in finished.stdout


def test_the_page_on_python_runs(tmp_path):
    statuses = []
    for kind, text in blocks("python.md", tmp_path):
        if kind == "python":
            statuses.append(subprocess.run([sys.executable, "-c", text], cwd=tmp_path).returncode)
        if kind == "shell":
            statuses.append(shell(text, tmp_path).returncode)
    assert statuses == [30, 0, 0]
