"""Asks the solver for an answer set of one ground program that another lacks, as lpeq does.

The first program guesses an answer set. The atoms that both can see then fix a candidate for the second, whose hidden
atoms must follow from them. A copy of the second's rules derives the least model of its reduct, and the two must differ.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from clingo import Backend, Observer, Symbol, TruthValue

Weighted = list[tuple[int, int]]
Renaming = Callable[[int], int]


class Undecidable(Exception):
    """The method does not apply. The message names the construct."""


class Rule(NamedTuple):
    is_choice: bool
    head: list[int]
    # The weights of the true literals of the body must add up to this.
    bound: int
    body: Weighted


class Recording(Observer):
    """A ground program, as the grounder passes it on."""

    def __init__(self) -> None:
        self.rules: list[Rule] = []
        self.costs: dict[int, Weighted] = defaultdict(list)
        self.obstacle: str | None = None

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        self.weight_rule(choice, head, len(body), [(it, 1) for it in body])

    def weight_rule(
        self,
        choice: bool,
        head: Sequence[int],
        lower_bound: int,
        body: Sequence[tuple[int, int]],
    ) -> None:
        if any(weight < 0 for _, weight in body):
            self.obstacle = "negative weights"
        self.rules.append(Rule(choice, list(head), lower_bound, list(body)))

    def minimize(self, priority: int, literals: Sequence[tuple[int, int]]) -> None:
        self.costs[priority].extend(literals)

    def external(self, atom: int, value: TruthValue) -> None:
        if value in (TruthValue.True_, TruthValue.Free):
            self.obstacle = "an `#external` that is not false"

    def acyc_edge(self, node_u: int, node_v: int, condition: Sequence[int]) -> None:
        self.obstacle = "`#edge`"


class Side(NamedTuple):
    """A ground program in a question."""

    recording: Recording
    # For each atom that stands for a fact of the instance, that fact's literal in the question.
    given: Mapping[int, int]
    # The atoms that the other side can see. A symbol holds if one of its atoms does.
    visible: Mapping[Symbol, Sequence[int]]


def renaming(backend: Backend, known: Mapping[int, int]) -> Renaming:
    """Maps literals to those of the question, and each atom that is not `known` to a new one."""
    atoms: dict[int, int] = defaultdict(backend.add_atom, known)
    return lambda literal: atoms[literal] if literal > 0 else -atoms[-literal]


def add(backend: Backend, rule: Rule) -> None:
    if all(weight == 1 for _, weight in rule.body) and rule.bound == len(rule.body):
        backend.add_rule(rule.head, [it for it, _ in rule.body], rule.is_choice)
    else:
        backend.add_weight_rule(rule.head, rule.bound, rule.body, rule.is_choice)


def renamed(rule: Rule, literal: Renaming) -> Rule:
    body = [(literal(it), weight) for it, weight in rule.body]
    return rule._replace(head=[literal(it) for it in rule.head], body=body)


def either(backend: Backend, literals: Sequence[int]) -> int:
    if len(literals) == 1:
        return literals[0]
    atom = backend.add_atom()
    for literal in literals:
        backend.add_rule([atom], [literal])
    return atom


def own_rules(side: Side) -> Iterator[Rule]:
    """The rules of `side`, but for those that choose the instance."""
    for rule in side.recording.rules:
        if not (rule.head and rule.head[0] in side.given):
            yield rule


def guess(backend: Backend, side: Side) -> Renaming:
    """Adds `side` as it is."""
    literal = renaming(backend, side.given)
    for rule in own_rules(side):
        add(backend, renamed(rule, literal))
    return literal


def deny(backend: Backend, first: Side, guessed: Renaming, second: Side) -> None:
    """Demands that `second` has no answer set that looks like the guessed one, at the same costs."""
    differs, known = backend.add_atom(), dict(second.given)
    seen = {
        symbol: either(backend, [guessed(it) for it in first.visible.get(symbol, [])])
        for symbol in [*first.visible, *second.visible]
    }
    for symbol, atoms in second.visible.items():
        if len(atoms) == 1:
            known.setdefault(atoms[0], seen[symbol])
    if not is_determined(second, known):
        raise Undecidable("hidden atoms that do not follow from the others")
    candidate, least = renaming(backend, known), renaming(backend, second.given)

    def differ(one: int, other: int) -> None:
        if one != other:
            backend.add_rule([differs], [one, -other])
            backend.add_rule([differs], [other, -one])

    def in_reduct(literal: int) -> int:
        return least(literal) if literal > 0 else candidate(literal)

    derived = dict.fromkeys(known)
    for rule in own_rules(second):
        if not rule.head and not rule.is_choice:
            add(backend, renamed(rule, candidate)._replace(head=[differs]))
        if rule.head and rule.head[0] not in known:
            add(backend, renamed(rule, candidate))
        reduct = renamed(rule, in_reduct)
        if rule.is_choice or len(rule.head) > 1:
            # A disjunction is shifted. That may lose answer sets, which only makes a difference that is not confirmed.
            holds = backend.add_atom()
            add(backend, reduct._replace(is_choice=False, head=[holds]))
            for atom in rule.head:
                others = (-candidate(it) for it in rule.head if it != atom)
                chosen = [candidate(atom)] if rule.is_choice else others
                backend.add_rule([least(atom)], [holds, *chosen])
        elif rule.head:
            add(backend, reduct)
        derived.update(dict.fromkeys(rule.head))
    for atom in derived:
        differ(candidate(atom), least(atom))
    for symbol, literal in seen.items():
        atoms = [candidate(it) for it in second.visible.get(symbol, [])]
        differ(literal, either(backend, atoms))
    for priority in sorted({*first.recording.costs, *second.recording.costs}):
        ours = [(guessed(it), weight) for it, weight in first.recording.costs[priority]]
        ours += [(candidate(it), -w) for it, w in second.recording.costs[priority]]
        for sign in 1, -1:
            add(backend, if_positive(differs, [(it, sign * w) for it, w in ours]))
    backend.add_rule([], [-differs])


def if_positive(head: int, terms: Weighted) -> Rule:
    """The rule that derives `head` if the sum of `terms` is above 0."""
    bound, weights = 1, Counter[int]()
    for literal, weight in terms:
        weights[abs(literal)] += weight if literal > 0 else -weight
        bound -= 0 if literal > 0 else weight
    bound -= sum(weight for weight in weights.values() if weight < 0)
    body = [(it if w > 0 else -it, abs(w)) for it, w in weights.items() if w]
    if abs(bound) + sum(weight for _, weight in body) >= 2**31:
        raise Undecidable("costs beyond 32 bits")
    return Rule(False, [head], bound, body)


def is_determined(side: Side, known: Mapping[int, int]) -> bool:
    """Whether the atoms that are not `known` are neither chosen, nor on a cycle through `not`."""
    uses: dict[int, list[int]] = defaultdict(list)
    for rule in own_rules(side):
        hidden = [atom for atom in rule.head if atom not in known]
        if hidden and (rule.is_choice or len(rule.head) > 1):
            return False
        for atom in hidden:
            uses[atom].extend(it for it, _ in rule.body if abs(it) not in known)
    component = components(
        {atom: [abs(it) for it in used] for atom, used in uses.items()}
    )
    negations = ((atom, -it) for atom, used in uses.items() for it in used if it < 0)
    return all(component[atom] != component[negated] for atom, negated in negations)


def components(edges: Mapping[int, Sequence[int]]) -> dict[int, int]:
    """A representative of each node's strongly connected component, by Kosaraju's method."""
    finished: list[int] = []
    sources: dict[int, list[int]] = {}
    walk = [(0, iter(edges))]
    while walk:
        node, targets = walk[-1]
        target = next(targets, None)
        if target is None:
            finished.append(walk.pop()[0])
            continue
        if target not in sources:
            walk.append((target, iter(edges.get(target, ()))))
        sources.setdefault(target, []).append(node)
    # 0 is no atom. It only leads to all of them.
    component = {0: 0}
    for root in reversed(finished):
        pending = [root]
        while pending:
            node = pending.pop()
            if node not in component:
                component[node] = root
                pending.extend(sources[node])
    return component
