"""Translating text, and putting it into a `clingo.Control`.

clingo is imported only when it is needed, which keeps the command `denest` quick to start.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable, Sequence
from os import PathLike
from typing import TYPE_CHECKING, Literal, overload

from denest._errors import translation

if TYPE_CHECKING:
    from clingo.ast import AST
    from clingo.control import Control
    from clingo.core import Logger

    from denest._native import Translation

Dialect = Literal["clingo", "strict", "nlp"]
Pipeline = Literal["compact", "whole", "optimise", "paper", "distributive"]


def translate(text: str, *, dialect: Dialect = "clingo", pipeline: Pipeline = "compact") -> str:
    """Returns the program as text that clingo reads. It touches no file.

    The text is meant for `base`. Do not pass it to `control.add("step", ["t"], …)`: its labels would
    lack `t`, and mix up the steps. `add` takes a part.
    """
    return _warned(translation(text, [], dialect, pipeline, for_control=False)).text()


@overload
def add(control: Control, text: str, *, dialect: Dialect = ..., pipeline: Pipeline = ...) -> None: ...


@overload
def add(control: Control, *, program: str, dialect: Dialect = ..., pipeline: Pipeline = ...) -> None: ...


@overload
def add(
    control: Control,
    name: str,
    parameters: Sequence[str],
    *,
    program: str,
    dialect: Dialect = ...,
    pipeline: Pipeline = ...,
) -> None: ...


@overload
def add(
    control: Control,
    name: str,
    parameters: Sequence[str],
    text: str,
    *,
    dialect: Dialect = ...,
    pipeline: Pipeline = ...,
) -> None: ...


def add(  # type: ignore[misc]
    control: Control,
    name: str | None = None,
    parameters: Sequence[str] | None = None,
    text: str | None = None,
    *,
    program: str | None = None,
    dialect: Dialect = "clingo",
    pipeline: Pipeline = "compact",
) -> None:
    """Adds the program to `control`, as `control.add` would with the same arguments."""
    from denest import _trees

    if program is not None and text is not None:
        raise TypeError("`program` and `text` are two names for one argument")
    text = program if text is None else text
    if parameters is None and (name is None) != (text is None):
        name, parameters, text = "base", [], name or text or ""
    elif name is None or parameters is None or text is None:
        raise TypeError("add takes a text, or a name, parameters and a text")
    part = (name, list(parameters))
    _trees.add(control, _warned(translation(text, [], dialect, pipeline, for_control=True, part=part)))


def load(
    control: Control, *paths: str | PathLike[str], dialect: Dialect = "clingo", pipeline: Pipeline = "compact"
) -> None:
    """Adds the files to `control`, as one program. The path `-` is standard input."""
    from denest import _trees

    _trees.add(control, _warned(translation(None, paths, dialect, pipeline, for_control=True)))


def parse_string(
    program: str,
    callback: Callable[[AST], None],
    control: Control | None = None,
    logger: Logger | None = None,
    message_limit: int = 20,
    *,
    dialect: Dialect = "clingo",
    pipeline: Pipeline = "compact",
) -> None:
    """As `clingo.ast.parse_string`: gives `callback` each statement of the translation."""
    from denest import _trees

    translated = _warned(translation(program, [], dialect, pipeline, for_control=True))
    _trees.parse(translated, translated.statements(), callback, control, logger, message_limit)


def parse_files(
    files: Sequence[str | PathLike[str]],
    callback: Callable[[AST], None],
    control: Control | None = None,
    logger: Logger | None = None,
    message_limit: int = 20,
    *,
    dialect: Dialect = "clingo",
    pipeline: Pipeline = "compact",
) -> None:
    """As `clingo.ast.parse_files`, which reads the last file first, and standard input if there is none."""
    from denest import _trees

    translated = _warned(translation(None, list(files)[::-1] or ["-"], dialect, pipeline, for_control=True))
    _trees.parse(translated, translated.statements(), callback, control, logger, message_limit)


def _warned(translated: Translation) -> Translation:
    for warning in translated.warnings:
        warnings.warn(warning, stacklevel=3)
    return translated
