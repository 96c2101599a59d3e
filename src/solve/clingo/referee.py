"""Compares two programs on one instance after another, for `referee.rs`.

A request and a reply are each a line `WORD... COUNT`, and then COUNT lines.
"""

from __future__ import annotations

import os
import queue
import sys
import threading
from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import BinaryIO

import clingo
from clingo import Control, Symbol
from denest_difference import Recording, Side, Undecidable, deny, either, guess

Costs = tuple[tuple[int, int], ...]
Answer = tuple[frozenset[Symbol], Costs]
Message = tuple[str, list[str]]


# How many answer sets that look alike are listed to confirm a difference.
CONFIRMING = 1 << 16
# The search for a near answer set stops after this many conflicts.
CONFLICTS = 20_000
# How many facts of one predicate may be offered to make an instance well-formed.
MOST_OFFERED = 2000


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

    def __init__(
        self,
        program: Program,
        facts: Sequence[str],
        seed: int = 0,
        options: Sequence[str] | None = None,
        recording: Recording | None = None,
    ) -> None:
        self.program = program
        errors: list[str] = []
        if options is None:
            options = ["--eq=0", "--sign-def=rnd", f"--seed={seed}", *program.options]
        self.control = Control(
            ["0", "-Wnone", *options], logger=lambda _, text: errors.append(text)
        )
        if recording:
            self.control.register_observer(recording, replace=True)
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


def confirmed(other: Ground, number: int, answer: Answer, limit: int) -> Message | None:
    """The ruling that only the program `number` has `answer`, if a search of the `other` for just that bears it out."""
    alike = other.like(answer[0], limit)
    if answer in alike or len(alike) >= limit:
        return None
    return f"only {number} {spelled(answer[1])}", texts(answer[0])


def spelled(costs: Costs) -> str:
    return " ".join(f"{cost}@{level}" for level, cost in costs)


def compare(sides: list[Ground], limit: int) -> Message:
    found = [side.answers(limit) for side in sides]
    is_complete = all(len(answers) < limit for answers in found)
    for number in (0, 1):
        known = set(found[1 - number])
        for answer in dict.fromkeys(found[number]):
            if answer not in known and (
                ruling := confirmed(sides[1 - number], number, answer, limit)
            ):
                return ruling
    return ("same" if is_complete else "alike"), []


def nearest(program: Program, facts: list[str], atoms: frozenset[Symbol]) -> Message:
    """An answer set that differs from `atoms` in few symbols, if there is any."""
    options = ["--eq=0", "--opt-strategy=bb,hier", f"--solve-limit={CONFLICTS}"]
    ground, top = Ground(program, facts, options=options), 2**31 - 1
    ways = ground.ways()
    with ground.control.backend() as backend:
        shown = {symbol: either(backend, it) for symbol, it in ways.items()}
        wrong = [(-it if symbol in atoms else it, 1) for symbol, it in shown.items()]
        backend.add_minimize(top, wrong)
    answers = ground.answers(CONFIRMING)
    if not answers:
        return "none", []
    found, costs = answers[-1]
    costs = tuple(it for it in costs if it[0] != top)
    return f"near {spelled(costs)}", texts(found)


class Decision:
    """Compares two programs on all the instances that a third generates, with the facts of these as choices."""

    def __init__(self, programs: list[Program], constants: list[str]) -> None:
        self.programs, self.generator = programs[:2], programs[-1]
        self.constants = constants
        self.given = f"{self.generator.wrapper}_given"
        instances = Ground(self.generator, [])
        possible = instances.control.symbolic_atoms
        signatures = self.generator.signatures
        inputs = [atom for it in signatures for atom in possible.by_signature(*it)]
        self.choices = [it.symbol for it in inputs if it.literal and not it.is_fact]
        lines = [*constants, *(f"{it.symbol}." for it in inputs if it.is_fact)]
        for number, symbol in enumerate(self.choices):
            given = f"{self.given}({number})"
            lines.append(f"{{ {given} }}. {symbol} :- {given}.")
        self.is_empty = not instances.answers(1)
        self.recordings = [Recording(), Recording()]
        self.grounds = [
            Ground(program, lines, options=[], recording=recording)
            for program, recording in zip(self.programs, self.recordings)
        ]
        for ground, recording in zip(self.grounds, self.recordings):
            # The grounder holds the costs back until it is asked to solve.
            ground.control.enable_cleanup = False
            ground.control.solve()
            if recording.obstacle:
                raise Undecidable(recording.obstacle)

    def ruling(self) -> Message:
        if self.is_empty:
            return "empty", []
        for number in 0, 1:
            # It is enough, and quicker, if the helpers that both have agree too.
            try:
                ruling = self.lacking(number, sees_helpers=True)
            except Undecidable:
                ruling = self.lacking(number, sees_helpers=False)
            if ruling:
                return ruling
        return "same", []

    def side(self, number: int, instances: Ground, sees_helpers: bool) -> Side:
        atoms = self.grounds[number].control.symbolic_atoms
        given = {
            it.literal: instances.ways()[self.choices[it.symbol.arguments[0].number]][0]
            for it in atoms.by_signature(self.given, 1)
        }
        visible = dict(self.grounds[number].ways())
        others = self.grounds[1 - number].control.symbolic_atoms.signatures
        shown = [it for program in self.programs for it in program.signatures]
        for signature in atoms.signatures if sees_helpers else []:
            if signature in others and signature not in shown:
                for atom in filter(
                    lambda it: it.literal, atoms.by_signature(*signature)
                ):
                    key = clingo.Function(self.given, [atom.symbol])
                    visible[key] = [atom.literal]
        return Side(self.recordings[number], given, visible)

    def lacking(self, number: int, sees_helpers: bool) -> Message | None:
        """An instance and an answer set that only the program `number` has, if there is one."""
        instances = Ground(self.generator, [], options=["--eq=0", "--opt-mode=ignore"])
        first, second = (
            self.side(it, instances, sees_helpers) for it in (number, 1 - number)
        )
        with instances.control.backend() as backend:
            guessed = guess(backend, first)
            shown = {
                symbol: [guessed(it) for it in atoms]
                for symbol, atoms in self.grounds[number].ways().items()
            }
            deny(backend, first, guessed, second)
        with instances.control.solve(yield_=True) as models:
            model = next(iter(models), None)
            if model is None:
                return None
            facts = [f"{it}." for it in sorted(model.symbols(shown=True))]
            atoms = frozenset(it for it in shown if any(map(model.is_true, shown[it])))
            sums = (
                (level, sum(w for it, w in terms if model.is_true(guessed(it))))
                for level, terms in sorted(first.recording.costs.items(), reverse=True)
            )
            answer = atoms, tuple(it for it in sums if it[1])
        own, other = (
            Ground(self.programs[it], [*self.constants, *facts])
            for it in (number, 1 - number)
        )
        ruling = confirmed(other, number, answer, CONFIRMING)
        if not ruling or confirmed(own, number, answer, CONFIRMING):
            raise Undecidable("hidden atoms that do not follow from the others")
        return ruling[0], [" ".join(facts), *ruling[1]]


def well_formed(assumptions: Program, lines: list[str], may_add: bool) -> Message:
    """An instance that meets `assumptions`, with many of the facts among `lines` and few others.

    The first line has more values, as a tuple, for the facts that are added.
    """
    constants = [it for it in lines[1:] if it.startswith("#")]
    facts = [clingo.parse_term(it[:-1]) for it in lines[1:] if it not in constants]
    values = [value for fact in facts for value in fact.arguments]
    values = list(dict.fromkeys([*values, *clingo.parse_term(lines[0]).arguments]))
    offers = dict.fromkeys(facts, "2,true")
    for name, arity, is_positive in assumptions.signatures[:-1] if may_add else []:
        for arguments in islice(product(values, repeat=arity), MOST_OFFERED):
            offers.setdefault(clingo.Function(name, arguments, is_positive), "1,false")
    choices = [f"{{ {it} }}. #heuristic {it}. [{how}]" for it, how in offers.items()]
    options = ["--eq=0", "--opt-mode=ignore", "--heuristic=Domain"]
    return listed(Ground(assumptions, constants + choices, options=options).answers(1))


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
        if verb == "decide":
            try:
                return Decision(self.programs, lines).ruling()
            except Undecidable as construct:
                return "undecidable", [str(construct)]
        if verb == "nearest":
            number, count = numbers
            atoms = frozenset(map(clingo.parse_term, lines[:count]))
            return nearest(self.programs[number], lines[count:], atoms)
        if verb == "mend":
            return well_formed(self.programs[-1], lines, bool(numbers[0]))
        if verb == "reach":
            options = ["--eq=0", "--opt-mode=ignore", "--enum-mode=brave"]
            ground = Ground(self.programs[-1], [], options=options)
            return listed(ground.answers(sys.maxsize)[-1:])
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
        # The solver raises a RuntimeError if a weight overflows.
        except (Refused, RuntimeError) as error:
            words, lines = "refused", str(error).strip().split("\n")
        out.write(
            "".join(f"{it}\n" for it in [f"{words} {len(lines)}", *lines]).encode()
        )
        out.flush()


serve()
