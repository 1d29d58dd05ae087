"""The `gameassets` command."""

import gc
import sys

from gameassets.cli import terminal
from gameassets.cli.commands import run

OBJECTS_PER_COLLECTION = 100_000  # Python's own 700 spends a tenth of a short run on looking for cycles


def main() -> None:
    gc.set_threshold(OBJECTS_PER_COLLECTION)
    terminal.escape_what_cannot_be_shown()
    status = run(sys.argv[1:])
    gc.freeze()  # or all that was imported is searched again on the way out
    sys.exit(status)
