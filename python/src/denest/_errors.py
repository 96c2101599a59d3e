"""The native translation, with its failures as `Error`."""

from __future__ import annotations

from collections.abc import Sequence
from os import PathLike
from typing import NamedTuple

from denest import _native


class Diagnostic(NamedTuple):
    """One thing that is wrong. Lines and columns count from 1."""

    file: str
    line: int
    column: int
    message: str


class Error(RuntimeError):
    """A program that is not translated. `str` gives the whole message, with places and help."""

    def __init__(self, message: str, diagnostics: Sequence[Diagnostic] = ()) -> None:
        super().__init__(message)
        self.message = message
        self.diagnostics = list(diagnostics)


def translation(
    text: str | None,
    paths: Sequence[str | PathLike[str]],
    dialect: str,
    pipeline: str,
    *,
    for_control: bool,
    part: tuple[str, Sequence[str]] | None = None,
) -> _native.Translation:
    try:
        return _native.translate(text, paths, dialect, pipeline, for_control, part)
    except _native.Failure as failure:
        message, places = failure.args
        raise Error(message, [Diagnostic(*place) for place in places]) from None
