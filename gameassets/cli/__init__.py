"""The `gameassets` command."""

import sys

from gameassets.cli.commands import run


def main() -> None:
    sys.exit(run(sys.argv[1:]))
