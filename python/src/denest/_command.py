"""The command `denest`."""

from __future__ import annotations

import os
import signal
import sys

from denest import _native

COMMANDS = ("translate", "solve", "profile", "verify", "equiv", "passes", "completions", "help")


def run_denest() -> int:
    """The entry point."""
    # Python would see Ctrl-C only once the command has ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # This environment has clingo and perhaps z3, whether or not it is activated.
    folders = [os.path.dirname(sys.executable), os.environ.get("PATH", os.defpath)]
    os.environ["PATH"] = os.pathsep.join(filter(None, folders))
    return _native.run_command(["denest", *sys.argv[1:]])
