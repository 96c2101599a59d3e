"""Runs clingo for the benchmark `answers`.

`instance FILE N SEED` prints the facts that FILE shows for the constant n. There `@random(K,…)` is a number below K that
depends on the seed and on its other arguments. `solve FILE` prints the processor time to ground FILE and find one answer.
"""

import random
import sys
import time

import clingo

LONGEST_SEARCH = 5


class Functions:
    def __init__(self, seed: str) -> None:
        self.seed = seed

    def random(self, count: clingo.Symbol, *keys: clingo.Symbol) -> clingo.Symbol:
        draws = random.Random(f"{self.seed} {[str(key) for key in keys]}")
        return clingo.Number(draws.randrange(count.number))


def instance(path: str, size: str, seed: str) -> None:
    control = clingo.Control(["-Wnone", "-c", f"n={size}"])
    control.load(path)
    control.add("base", [], "#show.")
    control.ground([("base", [])], Functions(seed))
    with control.solve(yield_=True) as models:
        for fact in sorted(next(iter(models)).symbols(shown=True)):
            print(f"{fact}.")


def solve(path: str) -> None:
    control, start = clingo.Control(["-Wnone"]), time.process_time()
    control.load(path)
    control.ground([("base", [])])
    with control.solve(async_=True) as search:
        if not search.wait(LONGEST_SEARCH):
            search.cancel()
    print(time.process_time() - start)


if __name__ == "__main__":
    if sys.argv[1] == "instance":
        instance(*sys.argv[2:])
    else:
        solve(sys.argv[2])
