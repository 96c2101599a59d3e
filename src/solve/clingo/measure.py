"""Grounds a program stage by stage, and tells what each rule costs, for `measure.rs`.

The input is a line with the first account of each stage, and then the program, whose parts are `denest_stage_0` and so on.
A rule of a stage with several accounts calls `@denest_account(N)`. Each line of output is one of these:

    at ACCOUNT                        the grounder is working for this account
    spent ACCOUNT SECONDS SIZE FACTS  the totals of an account so far
    done
"""

from __future__ import annotations

import os
import sys
import threading
import time
from collections.abc import Sequence
from typing import Any

import clingo
import clingo.script
from clingo import Control, Number, Observer, Symbol

# How many seconds lie between two reports while a stage is being grounded.
INTERVAL = 0.05


class Meter(Observer):
    """Charges time and ground rules to the current account."""

    def __init__(self, report: int) -> None:
        self._report, self._lock = report, threading.Lock()
        self._totals: dict[int, list[float]] = {}
        self._unreported: set[int] = set()
        self._account, self._since = -1, time.perf_counter()
        self._size = self._facts = 0
        self._settled = (0, 0)
        self._zero = Number(0)

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        if body or choice or len(head) != 1:
            self._size += 1 + len(head) + len(body)
        else:
            self._facts += 1

    def weight_rule(
        self,
        choice: bool,
        head: Sequence[int],
        lower_bound: int,
        body: Sequence[object],
    ) -> None:
        self._size += 1 + len(head) + len(body)

    def denest_account(self, number: Symbol) -> Symbol:
        account = number.number
        if account != self._account:
            self.switch(account)
        return self._zero

    def switch(self, account: int) -> None:
        with self._lock:
            self._settle()
            self._account = account

    def _settle(self) -> None:
        now, size, facts = time.perf_counter(), self._size, self._facts
        totals = self._totals.setdefault(self._account, [0.0, 0, 0])
        totals[0] += now - self._since
        totals[1] += size - self._settled[0]
        totals[2] += facts - self._settled[1]
        self._since, self._settled = now, (size, facts)
        self._unreported.add(self._account)

    def report(self, last: str = "") -> None:
        with self._lock:
            self._settle()
            lines = [
                "spent {} {} {} {}".format(it, *self._totals[it])
                for it in self._unreported
                if it >= 0
            ]
            lines += [f"at {self._account}"] if self._account >= 0 else []
            self._unreported.clear()
            try:
                with open(self._report, "wb", closefd=False) as report:
                    report.write("\n".join([*lines, last, ""]).encode())
            except OSError:
                # Nobody is left to stop a grounding that never ends.
                os._exit(1)

    def keep_reporting(self) -> None:
        while True:
            time.sleep(INTERVAL)
            self.report()


class Functions:
    """What `@` calls: the meter, or else a function of the user's scripts."""

    def __init__(self, meter: Meter) -> None:
        self.denest_account = meter.denest_account

    def __getattr__(self, name: str) -> Any:
        # As in clingo, a call of an unknown function has no value.
        return getattr(sys.modules["__main__"], name, lambda *_: [])


def main(arguments: Sequence[str]) -> None:
    # What a script prints must not pass for a report.
    meter = Meter(os.dup(1))
    os.dup2(2, 1)
    accounts = [int(word) for word in sys.stdin.buffer.readline().split()]
    clingo.script.enable_python()
    control, functions = Control(["-Wnone", *arguments]), Functions(meter)
    control.register_observer(meter, replace=True)
    threading.Thread(target=meter.keep_reporting, daemon=True).start()
    try:
        control.add("base", [], sys.stdin.buffer.read().decode())
        control.ground([("base", [])], functions)
        for stage, account in enumerate(accounts):
            meter.switch(account)
            control.ground([(f"denest_stage_{stage}", [])], functions)
    except (RuntimeError, MemoryError) as error:
        meter.report()
        print(error, file=sys.stderr, flush=True)
        os._exit(1)
    meter.report("done")
    # Freeing a large ground program takes long.
    os._exit(0)


main(sys.argv[2:])
