"""Nested formulas and quantifiers in clingo programs."""

from denest._errors import Diagnostic, Error
from denest._library import add, load, parse_files, parse_string, translate
from denest._native import VERSION

__version__ = VERSION
__all__ = ["Diagnostic", "Error", "__version__", "add", "load", "parse_files", "parse_string", "translate"]
