"""The command `denest-clingo`."""

from __future__ import annotations

import io
import re
import sys
import tempfile
import traceback
from collections.abc import Sequence
from pathlib import Path

from clingo.application import clingo_main
from clingo.ast import ProgramBuilder, parse_files
from clingo.control import Control
from clingo.core import MessageCode
from clingo.script import enable_python

from denest._errors import Error, translation
from denest._incremental import solve_incrementally
from denest._native import VERSION, Translation
from denest._options import WithOptions, is_option, read_ahead
from denest._trees import hide_labels

MAY_DEFINE_MAIN = re.compile(r"\bmain\b|import\s*\*")


class DenestClingo(WithOptions):
    """clingo, with every input translated first."""

    program_name = "denest-clingo"
    version = VERSION

    def __init__(self, translated: Translation | Error | None, prints_text: bool) -> None:
        super().__init__()
        self._translated, self._prints_text = translated, prints_text
        self._path = ""

    def logger(self, code: MessageCode, message: str) -> None:
        if not isinstance(self._translated, Error):
            print(self._located(message), file=sys.stderr)

    def _located(self, message: str) -> str:
        if not isinstance(self._translated, Translation):
            return message
        return self._translated.rewrite(self._path, message.replace("#aux_", "aux_"))

    def main(self, control: Control, files: Sequence[str]) -> None:
        try:
            if not isinstance(self._translated, Translation):
                print(self._translated, file=sys.stderr)
                # Fail as clingo does on any text that it cannot read.
                control.add("base", [], "(")
            else:
                self._load(control, self._translated)
                self._solve(control, self._translated)
        except Exception:
            # clingo must see the failure to end as it does, but its module would print a traceback.
            sys.stderr.flush()
            sys.stderr = io.StringIO()
            raise

    def _load(self, control: Control, translated: Translation) -> None:
        for warning in translated.warnings:
            print(f"warning: {warning}\n", file=sys.stderr)
        enable_python()
        # A ground program as text can be read again only if its labels keep their names.
        plain, labelled = (translated.text(), "") if self._prints_text else translated.plain_and_labelled()
        # A file has a name of its own, so no message about what a script adds is taken for one about it.
        with tempfile.TemporaryDirectory() as folder:
            self._path = str(Path(folder, "translation.lp"))
            Path(self._path).write_bytes(plain.encode())
            control.load(self._path)
            Path(self._path).write_bytes(labelled.encode())
            with ProgramBuilder(control) as builder:
                parse_files([self._path], lambda statement: builder.add(hide_labels(statement)))

    def _solve(self, control: Control, translated: Translation) -> None:
        script_main = getattr(sys.modules["__main__"], "main", None)
        if callable(script_main):
            try:
                script_main(control)
            except Exception:
                print(self._located(traceback.format_exc()), file=sys.stderr)
                raise
        elif translated.is_incremental:
            solve_incrementally(control)
        else:
            # With the assumption, clasp cannot tell that a first answer set is also the last.
            control.enable_enumeration_assumption = False
            control.ground([("base", [])])
            control.solve()


def _is_multi_shot(translated: Translation) -> bool:
    return translated.is_incremental or any(map(MAY_DEFINE_MAIN.search, translated.scripts))


def run_denest_clingo() -> int:
    """The entry point. Scripts run in `__main__`, so it must not be called `main`."""
    arguments = sys.argv[1:]
    ahead = read_ahead(arguments)
    translated: Translation | Error | None = None
    try:
        if ahead.files is not None:
            # clingo reads the last file first.
            dialect, pipeline = ahead.settings["dialect"], ahead.settings["pipeline"]
            translated = translation(None, ahead.files[::-1], dialect, pipeline, for_control=True)
    except Error as error:
        translated = error
    is_given = any(is_option(each, "single-shot", 3) for each in arguments)
    if isinstance(translated, Translation) and not _is_multi_shot(translated) and not is_given:
        arguments.insert(0, "--single-shot")
    prints_text = re.search(r"(^| )(--te(xt?)?|(--output[= ]|-o ?)text)( |$)", " ".join(arguments))
    return clingo_main(DenestClingo(translated, bool(prints_text)), arguments)
