"""What `#include <incmode>.` asks for. clingo leaves it to an application that has its own `main`."""

from __future__ import annotations

import itertools

from clingo.control import Control
from clingo.symbol import Function, Number, SymbolType


def solve_incrementally(control: Control) -> None:
    least, most, goal = _number(control, "imin"), _number(control, "imax"), _goal(control)
    control.add("check", ["t"], "#external query(t).")
    for step in itertools.count() if most is None else range(most):
        time = [Number(step)]
        if step > 0:
            control.release_external(Function("query", [Number(step - 1)]))
        control.ground([("check", time), ("step", time) if step > 0 else ("base", [])])
        control.assign_external(Function("query", time), True)
        outcome = {True: "SAT", False: "UNSAT", None: "UNKNOWN"}[control.solve().satisfiable]
        if outcome == goal and step + 1 >= (least or 0):
            return


def _number(control: Control, name: str) -> int | None:
    value = control.get_const(name)
    return value.number if value is not None and value.type == SymbolType.Number else None


def _goal(control: Control) -> str:
    value = control.get_const("istop")
    if value is not None and value.type == SymbolType.String:
        return value.string
    if value is not None and value.type == SymbolType.Function and not value.arguments:
        return value.name
    return "SAT"
