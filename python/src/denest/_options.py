"""What a command line of `denest-clingo` asks for.

Whether clingo runs single-shot must be settled before it starts, and depends on the files. Only clingo
can tell files from the values of its options, so it reads the command line once ahead, in silence.
"""

from __future__ import annotations

import contextlib
import os
import re
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import get_args

from clingo.application import Application, ApplicationOptions, clingo_main
from clingo.control import Control

from denest._library import Dialect, Pipeline


class WithOptions(Application):
    """An application that takes denest's options, and only notes its files."""

    def __init__(self) -> None:
        self.settings = {"dialect": "clingo", "pipeline": "whole"}
        self.files: list[str] | None = None

    def register_options(self, options: ApplicationOptions) -> None:
        for name, values in [("dialect", get_args(Dialect)), ("pipeline", get_args(Pipeline))]:
            text = f"Choose the {name}: {'|'.join(values)} [{self.settings[name]}]"
            options.add("Denest Options", f"denest-{name}", text, self._setter(name, values))

    def _setter(self, name: str, values: Sequence[str]) -> Callable[[str], bool]:
        def accept(value: str) -> bool:
            self.settings[name] = value
            return value in values

        return accept

    def main(self, control: Control, files: Sequence[str]) -> None:
        self.files = list(files) or ["-"]


def is_option(argument: str, name: str, shortest: int) -> bool:
    """clingo takes any start of a name that no other option has."""
    written = argument.partition("=")[0]
    return len(written) >= 2 + shortest and f"--{name}".startswith(written)


def read_ahead(arguments: Sequence[str]) -> WithOptions:
    """Its `files` are `None` if the arguments are wrong, or ask for help or for clasp."""
    ahead = WithOptions()
    if not re.search(r"(^| )--mode[= ]clasp", " ".join(arguments), re.IGNORECASE):
        with _silence():
            clingo_main(ahead, [each for each in arguments if not is_option(each, "fast-exit", 2)])
    return ahead


@contextlib.contextmanager
def _silence() -> Iterator[None]:
    kept = {number: os.dup(number) for number in (1, 2)}
    # clingo leaves its handlers behind, and they would swallow a signal.
    handlers = {number: signal.getsignal(number) for number in signal.valid_signals()}
    sys.stdout.flush()
    with open(os.devnull, "w") as nowhere:
        for number in kept:
            os.dup2(nowhere.fileno(), number)
    try:
        yield
    finally:
        for number, copy in kept.items():
            os.dup2(copy, number)
            os.close(copy)
        for number, handler in handlers.items():
            with contextlib.suppress(OSError, TypeError, ValueError):
                signal.signal(number, signal.SIG_DFL if handler is signal.default_int_handler else handler)
