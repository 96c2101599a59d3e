"""Translating text, and putting it into a `clingo.Control`."""

from __future__ import annotations

import warnings
from os import PathLike
from typing import TYPE_CHECKING, Literal

from denest._errors import translation

if TYPE_CHECKING:
    from clingo.control import Control

    from denest._native import Translation

Dialect = Literal["clingo", "strict", "nlp"]
Pipeline = Literal["compact", "whole", "paper", "distributive"]


def translate(text: str, *, dialect: Dialect = "clingo", pipeline: Pipeline = "compact") -> str:
    """Returns the program as text that clingo reads. It touches no file."""
    return _text_of(translation(text, [], dialect, pipeline, for_control=False))


def add(control: Control, text: str, *, dialect: Dialect = "clingo", pipeline: Pipeline = "compact") -> None:
    """Adds the program to `control`, as `control.add(text)` would."""
    control.add("base", [], _text_of(translation(text, [], dialect, pipeline, for_control=True)))


def load(
    control: Control, *paths: str | PathLike[str], dialect: Dialect = "clingo", pipeline: Pipeline = "compact"
) -> None:
    """Adds the files to `control`, as one program. The path `-` is standard input."""
    control.add("base", [], _text_of(translation(None, paths, dialect, pipeline, for_control=True)))


def _text_of(translated: Translation) -> str:
    for warning in translated.warnings:
        warnings.warn(warning, stacklevel=3)
    return translated.text
