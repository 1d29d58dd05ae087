"""What the commands share in their options and help."""

import contextlib
from collections.abc import Iterator

import click

from gameassets.errors import writing

file_output = click.option(
    "-o", "--output", metavar="FILE", required=True, help="A new file, or - for standard output."
)


class Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with writing("standard output"):  # click prints help from here, and would hide a closed pipe
            return super().parse_args(ctx, args)


def examples(*lines: str) -> str:
    return "\n".join(["\b", "Examples:", *(f"  gameassets {line}" for line in lines)])


@contextlib.contextmanager
def wrong_usage() -> Iterator[None]:
    """The library raises ValueError for arguments that do not go together."""
    try:
        yield
    except ValueError as error:
        raise click.UsageError(str(error)) from None
