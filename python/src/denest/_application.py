"""The command `denest-clingo`."""

from __future__ import annotations

import sys
import tempfile
from collections.abc import Callable, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import get_args

from clingo.application import Application, ApplicationOptions, clingo_main
from clingo.control import Control
from clingo.core import MessageCode
from clingo.script import enable_python

from denest._errors import translation
from denest._incremental import solve_incrementally
from denest._library import Dialect, Pipeline
from denest._native import Translation

EXIT_ERROR = 65
STOPPED = "stopped by signal"


class DenestClingo(Application):
    """clingo, with every input translated first."""

    program_name = "denest-clingo"

    def __init__(self) -> None:
        self.version = version("denest")
        self.has_failed = False
        self._settings = {"dialect": "clingo", "pipeline": "whole"}
        self._translation: Translation | None = None
        self._path = ""

    def register_options(self, options: ApplicationOptions) -> None:
        for name, values in [("dialect", get_args(Dialect)), ("pipeline", get_args(Pipeline))]:
            text = f"Choose the {name}: {'|'.join(values)} [{self._settings[name]}]"
            options.add("Denest Options", f"denest-{name}", text, self._setter(name, values))

    def _setter(self, name: str, values: Sequence[str]) -> Callable[[str], bool]:
        def accept(value: str) -> bool:
            self._settings[name] = value
            return value in values

        return accept

    def logger(self, code: MessageCode, message: str) -> None:
        print(self._located(message), file=sys.stderr)

    def _located(self, message: str) -> str:
        return self._translation.rewrite(self._path, message) if self._translation else message

    def main(self, control: Control, files: Sequence[str]) -> None:
        # An exception that left this method would be printed as a traceback.
        try:
            self._solve(control, self._load(control, files or ["-"]))
        except RuntimeError as error:
            if STOPPED not in str(error):
                self.has_failed = True
                print(f"*** ERROR: ({self.program_name}): {self._located(str(error))}", file=sys.stderr)

    def _load(self, control: Control, files: Sequence[str]) -> Translation:
        self._translation = translation(None, files, for_control=True, **self._settings)
        for warning in self._translation.warnings:
            print(f"warning: {warning}\n", file=sys.stderr)
        enable_python()
        # A file has a name of its own, so no message about what a script adds is taken for one about it.
        with tempfile.TemporaryDirectory() as folder:
            self._path = str(Path(folder, "translation.lp"))
            Path(self._path).write_bytes(self._translation.text.encode())
            control.load(self._path)
        return self._translation

    def _solve(self, control: Control, translated: Translation) -> None:
        script_main = getattr(sys.modules["__main__"], "main", None)
        if callable(script_main):
            script_main(control)
        elif translated.is_incremental:
            solve_incrementally(control)
        else:
            # With the assumption, clasp cannot tell that a first answer set is also the last.
            control.enable_enumeration_assumption = False
            control.ground([("base", [])])
            control.solve()


def run_denest_clingo() -> int:
    """The entry point. Scripts run in `__main__`, so it must not be called `main`."""
    application = DenestClingo()
    status = clingo_main(application, sys.argv[1:])
    return EXIT_ERROR if application.has_failed else status
