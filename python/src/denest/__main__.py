"""`python -m denest` is `denest` before one of its commands, and else `denest-clingo`."""

import os
import sys

from denest._command import COMMANDS, run_denest

if sys.argv[1:2] and sys.argv[1] in COMMANDS and not os.path.isfile(sys.argv[1]):
    sys.exit(run_denest())

from denest._application import run_denest_clingo  # noqa: E402

sys.exit(run_denest_clingo())
