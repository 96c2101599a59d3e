"""Compares two programs on one instance after another, for `referee.rs`.

A request and a reply are each a line `WORD... COUNT`, and then COUNT lines.
"""

from __future__ import annotations

import os
import queue
import sys
import threading
from collections.abc import Iterator, Sequence
from typing import BinaryIO

import clingo
from clingo import Control, Symbol

Costs = tuple[tuple[int, int], ...]
Answer = tuple[frozenset[Symbol], Costs]
Message = tuple[str, list[str]]


class Refused(Exception):
    """clingo does not take a program."""


class Program:
    """A text, and what is compared of its answer sets."""

    def __init__(self, has_costs: bool, lines: list[str]) -> None:
        # Shown terms are the arguments of this predicate, so that they can be assumed.
        self.wrapper = lines[0]
        names = [*lines[1].split(), f"{self.wrapper}/1"]
        self.signatures = [
            (name.lstrip("-"), int(arity), not name.startswith("-"))
            for name, arity in (each.split("/") for each in names)
        ]
        shows = [f"#show {name}. #project {name}." for name in names]
        self.text = "\n".join([*lines[2:], *shows])
        # Answer sets that look alike may differ in their costs.
        self.options = (
            ["--opt-mode=enum"]
            if has_costs
            else ["--opt-mode=ignore", "--project=project"]
        )


class Ground:
    """A program with one instance."""

    def __init__(self, program: Program, facts: Sequence[str], seed: int = 0) -> None:
        self.program = program
        errors: list[str] = []
        options = ["0", "--eq=0", "-Wnone", "--sign-def=rnd", f"--seed={seed}"]
        self.control = Control(
            [*options, *program.options], logger=lambda _, text: errors.append(text)
        )
        try:
            self.control.add("base", [], "\n".join([program.text, *facts]))
            self.control.ground([("base", [])])
        except Exception as error:
            raise Refused("".join(errors) or str(error)) from error
        self.literals: dict[Symbol, list[int]] | None = None

    def shown(self, atom: Symbol) -> Symbol:
        return atom.arguments[0] if atom.name == self.program.wrapper else atom

    def ways(self) -> dict[Symbol, list[int]]:
        """The literals that show each symbol."""
        if self.literals is None:
            self.literals = {}
            for signature in self.program.signatures:
                for atom in self.control.symbolic_atoms.by_signature(*signature):
                    ways = self.literals.setdefault(self.shown(atom.symbol), [])
                    # The grounder may leave an atom that it found to be false.
                    ways.extend([atom.literal] if atom.literal else [])
        return self.literals

    def answers(self, limit: int, assumptions: Sequence[int] = ()) -> list[Answer]:
        found: list[Answer] = []
        with self.control.solve(assumptions=assumptions, yield_=True) as models:
            for model in models:
                costs = tuple(it for it in zip(model.priority, model.cost) if it[1])
                atoms = frozenset(map(self.shown, model.symbols(shown=True)))
                found.append((atoms, costs))
                if len(found) >= limit:
                    break
        return found

    def without_others(self, atoms: frozenset[Symbol]) -> Iterator[int]:
        for symbol, literals in self.ways().items():
            if symbol not in atoms:
                yield from (-literal for literal in literals)

    def like(self, atoms: frozenset[Symbol], limit: int) -> list[Answer]:
        """Answer sets among which are all that show just `atoms`."""
        ways = [self.ways().get(atom, []) for atom in atoms]
        if not all(ways):
            return []
        certain = [literals[0] for literals in ways if len(literals) == 1]
        return self.answers(limit, [*self.without_others(atoms), *certain])


def compare(sides: list[Ground], limit: int) -> Message:
    found = [side.answers(limit) for side in sides]
    is_complete = all(len(answers) < limit for answers in found)
    for number in (0, 1):
        known = set(found[1 - number])
        for answer in dict.fromkeys(found[number]):
            if answer in known:
                continue
            # Each difference is confirmed by a search for that very answer set.
            alike = sides[1 - number].like(answer[0], limit)
            if answer not in alike and len(alike) < limit:
                costs = " ".join(f"{cost}@{level}" for level, cost in answer[1])
                return f"only {number} {costs}", texts(answer[0])
    return ("same" if is_complete else "alike"), []


def texts(atoms: frozenset[Symbol]) -> list[str]:
    return [str(atom) for atom in sorted(atoms)]


def listed(answers: list[Answer]) -> Message:
    return "sets", [" ".join(f"{it}." for it in texts(atoms)) for atoms, _ in answers]


class Referee:
    """The programs that were sent, the last of which may generate instances."""

    def __init__(self) -> None:
        self.programs: list[Program] = []
        self.generator: Ground | None = None

    def reply(self, words: list[str], lines: list[str]) -> Message:
        verb, numbers = words[0], [int(word) for word in words[1:]]
        if verb == "program":
            self.programs.append(Program(bool(numbers[0]), lines))
            return "ready", [clingo.__version__]
        if verb == "compare":
            limit, seed = numbers
            return compare([Ground(it, lines, seed) for it in self.programs], limit)
        if self.generator is None:
            self.generator = Ground(self.programs[-1], [])
        if verb == "list":
            return listed(self.generator.answers(numbers[0]))
        if verb == "sample":
            return listed(Ground(self.programs[-1], [], numbers[0]).answers(1))
        atoms = frozenset(clingo.parse_term(line[:-1]) for line in lines)
        exact = [it for it in self.generator.like(atoms, 1) if it[0] == atoms]
        within = list(self.generator.without_others(atoms))
        return listed(exact or self.generator.answers(1, within))


def read(source: BinaryIO, requests: queue.Queue[Message]) -> None:
    """Ends the process with its input, even while clingo grounds."""
    for header in source:
        words, _, count = header.decode().rpartition(" ")
        requests.put(
            (words, [source.readline().decode()[:-1] for _ in range(int(count))])
        )
    os._exit(0)


def serve() -> None:
    from clingo.script import enable_python

    enable_python()
    # What scripts print must not pass for a reply.
    out = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    requests: queue.Queue[Message] = queue.Queue()
    source = os.fdopen(os.dup(sys.stdin.fileno()), "rb")
    threading.Thread(target=read, args=(source, requests), daemon=True).start()
    referee = Referee()
    while True:
        request, lines = requests.get()
        try:
            words, lines = referee.reply(request.split(), lines)
        except Refused as error:
            words, lines = "refused", str(error).strip().split("\n")
        out.write(
            "".join(f"{it}\n" for it in [f"{words} {len(lines)}", *lines]).encode()
        )
        out.flush()


serve()
