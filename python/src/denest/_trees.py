"""A translation as clingo's syntax trees, which can do two things that text cannot.

gringo never shows a predicate whose name starts with `#`, so labels with such names need no `#show`
to hide them. And each node says where it stands, so messages can name the user's file and line.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from clingo.ast import AST, ASTType, Location, Position, ProgramBuilder, parse_string
from clingo.control import Control
from clingo.core import Logger

from denest._native import Translation, is_label

SIGNATURES = (ASTType.Defined, ASTType.ProjectSignature, ASTType.ShowSignature)


def _nodes(root: AST, opens_atoms: bool) -> Iterator[AST]:
    pending = [root]
    while pending:
        node = pending.pop()
        yield node
        if opens_atoms or node.ast_type != ASTType.SymbolicAtom:
            for key in node.child_keys:
                child = getattr(node, key)
                pending.extend([child] if isinstance(child, AST) else child or ())


def hide_labels(statement: AST) -> AST:
    for node in _nodes(statement, opens_atoms=False):
        kind = node.ast_type
        named = [node.symbol] if kind == ASTType.SymbolicAtom else [node] if kind in SIGNATURES else []
        if named and named[0].ast_type == ASTType.Pool:
            named = list(named[0].arguments)
        for each in named:
            if each.ast_type in (ASTType.Function, *SIGNATURES) and is_label(each.name):
                each.name = f"#{each.name}"
    return statement


def parse(
    translated: Translation,
    text: str,
    callback: Callable[[AST], None],
    control: Control | None = None,
    logger: Logger | None = None,
    message_limit: int = 20,
) -> None:
    """Gives `callback` each statement of `text`, whose lines are numbered as those of `translated`."""
    lines = text.split("\n")

    def relocate(statement: AST) -> None:
        line = statement.location.begin.line
        origin = translated.origin(line)
        # The first `#program base.` is clingo's own.
        if origin is not None and statement.ast_type != ASTType.Program:
            place = Location(Position(*origin), Position(*origin))
            for node in _nodes(statement, opens_atoms=True):
                if hasattr(node, "location"):
                    node.location = place
        callback(hide_labels(statement) if "aux_" in lines[line - 1] else statement)

    parse_string(text, relocate, control, logger, message_limit)


def add(control: Control, translated: Translation) -> None:
    quiet, other = translated.quiet_and_other()
    control.add("base", [], quiet)
    with ProgramBuilder(control) as builder:
        parse(translated, other, builder.add)
