"""The `gameassets` command."""

import sys

from gameassets.cli import terminal
from gameassets.cli.commands import run


def main() -> None:
    terminal.escape_what_cannot_be_shown()
    sys.exit(run(sys.argv[1:]))
