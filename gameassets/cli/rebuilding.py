"""`gameassets rebuild`."""

import click

from gameassets.cli import terminal
from gameassets.cli.reporting import report_problems
from gameassets.cli.usage import Command, examples, wrong_usage
from gameassets.discovery.selection import checked_encoding
from gameassets.errors import EditError
from gameassets.rebuilding import run


def _summary(result: run.RebuildResult) -> str:
    left_out = sum(problem.damage for problem in result.problems)
    if result.edits:
        edits, files = terminal.count(len(result.edits), "edited file"), terminal.count(len(result.files), "file")
        outcome = f"with {edits} put back, which changed {files}"
    else:
        outcome = "an exact copy" + ", since nothing was edited" * (not left_out)
    rest = f" {terminal.count(left_out, 'edit')} left out." if left_out else ""
    return f"{result.folder}: {result.title}, {outcome}.{rest}"


@click.command(
    cls=Command,
    epilog=examples(
        "rebuild out/keen4 --game games/keen4 -o mymod",
        "rebuild out/1wolf14 --game 1wolf14.zip -o mymod --nearest",
        "rebuild out/quest --game games/quest -o russian --encoding cp866",
    ),
)
@click.argument("folder", metavar="FOLDER")
@click.option("--game", metavar="GAME", required=True, help="What FOLDER was extracted from. It is not changed.")
@click.option("-o", "--output", metavar="DIR", required=True, help="A new folder for the whole game.")
@click.option("--nearest", is_flag=True, help="Take the game's nearest colour for one that it lacks.")
@click.option("--encoding", metavar="NAME", help="Write edited text in this encoding.  [default: as extracted]")
@click.option("-q", "--quiet", is_flag=True, help="Print only errors and edits that were left out.")
def rebuild(folder: str, game: str, output: str, encoding: str | None, nearest: bool, quiet: bool) -> int:
    """Put the edits in an extracted FOLDER into a copy of the game.

    An edit that the game cannot hold is an error, and then nothing is written. One that gameassets cannot put back is
    named and left out, with exit status 3.
    """
    with wrong_usage():
        encoding = encoding and checked_encoding(encoding)
    try:
        result = run.rebuild(folder, game, output, nearest=nearest, encoding=encoding)
    except EditError as error:
        for reason in error.reasons:
            terminal.complain(reason)
        return terminal.FAILED
    report_problems(folder, result.problems, quiet)
    if not quiet:
        terminal.say(*(f"put back  {path}" for path in result.edits))
        terminal.say(*(f"wrote     {name}" for name in result.files), _summary(result))
    return terminal.DONE if result.complete else terminal.DAMAGED
