"""The `gameassets` command."""

import gc
import sys

from gameassets.cli import terminal
from gameassets.cli.commands import run

# Python's own spend a tenth of a short run on looking for cycles. The last two keep finished games from piling up.
GC_THRESHOLDS = 100_000, 1, 1


def main() -> None:
    gc.set_threshold(*GC_THRESHOLDS)
    terminal.escape_what_cannot_be_shown()
    status = run(sys.argv[1:])
    gc.freeze()  # or all that was imported is searched again on the way out
    sys.exit(status)
