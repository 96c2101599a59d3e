"""Nested formulas and quantifiers in clingo programs."""

from denest._errors import Diagnostic, Error
from denest._library import add, load, translate

__all__ = ["Diagnostic", "Error", "add", "load", "translate"]
