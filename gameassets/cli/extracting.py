"""`gameassets extract`: a bar and a table on a terminal, plain lines in a pipe."""

import contextlib
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import click

from gameassets.cli import terminal
from gameassets.cli.reporting import exit_status, report_problems, report_skipped
from gameassets.cli.usage import Command, examples, wrong_usage
from gameassets.discovery.search import search
from gameassets.discovery.selection import Selection, select
from gameassets.export.printable import printable
from gameassets.extraction.job import Job, Result
from gameassets.extraction.run import run
from gameassets.sources import Skipped


def _outcome(result: Result) -> str:
    word = "already there, skipped" if result.status == "unchanged" else result.status
    return f"{word}, damaged" if result.damaged else word


@contextlib.contextmanager
def _bar(total: int) -> Iterator[Callable[[Result], None]]:
    from rich import progress

    columns = progress.SpinnerColumn(), "Extracting", progress.BarColumn(), progress.MofNCompleteColumn()
    with progress.Progress(*columns, progress.TimeElapsedColumn(), transient=True) as bar:
        task = bar.add_task("", total=total)
        yield lambda result: bar.advance(task)


def _line(result: Result) -> None:
    if not result.error:
        terminal.say(f"{result.folder}: {result.title}, {terminal.count(result.assets, 'asset')}, {_outcome(result)}")


def _table(results: list[Result]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    table = Table(
        Column("Folder", overflow="fold"), "Game", Column("Assets", justify="right"), "Result", box=box.SIMPLE
    )
    for result in results:
        outcome = Text(_outcome(result), "red" if result.error else "yellow" if result.damaged else "green")
        table.add_row(Text(result.name), Text(printable(result.title)), f"{result.assets:,}", outcome)
    Console().print(table)


def extract_games(
    paths: Sequence[str],
    output: str,
    selection: Selection,
    processes: int,
    render_music: bool,
    force: bool,
    quiet: bool,
) -> int:
    out = Path(output)
    findings = search(paths, out)
    report_skipped(findings.skipped, quiet and bool(findings.games))
    if not findings.games:
        return terminal.FAILED
    jobs = [Job(game, out, selection, render_music, force) for game in findings.games]
    on_terminal = not quiet and sys.stdout.isatty()
    progress = _bar(len(jobs)) if on_terminal else contextlib.nullcontext(None if quiet else _line)
    results: list[Result] = []
    with progress as show, contextlib.closing(run(jobs, processes)) as events:
        for event in events:
            if isinstance(event, Skipped):
                report_skipped([event], quiet)
                continue
            results.append(event)
            report_problems(event.path, event.problems, quiet)
            if event.error:
                terminal.complain(str(event.error))
            if show:
                show(event)

    statuses = [result.status for result in results]
    failed, damaged = statuses.count("failed"), sum(result.damaged for result in results)
    if not quiet and (failed < len(results) or failed > 1):
        if on_terminal:
            _table(results)
        terminal.say(
            f"{terminal.count(len(results), 'game')} found: {statuses.count('extracted')} extracted, "
            f"{statuses.count('unchanged')} skipped as already done, {failed} failed; {damaged} damaged."
            + f" {terminal.count(len(findings.skipped), 'other place')} skipped." * bool(findings.skipped)
            + " Use --force to extract again." * ("unchanged" in statuses)
            + f" Open {out / 'index.html'}" * (failed < len(results))
        )
    return exit_status(findings, failed, damaged)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@click.command(
    cls=Command,
    epilog=examples(
        "extract games/keen4 -o out",
        "extract games more.zip -o out --only levels,music --render-music",
        "extract mod -o out --palette mod.gpl --force",
    ),
)
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option("-o", "--output", metavar="OUT", required=True, help="The folder to put a folder for each game in.")
@click.option("--raw", is_flag=True, help="Add every decompressed chunk, resource and level plane.")
@click.option(
    "--only",
    metavar="KIND,...",
    multiple=True,
    help="Any of pictures, sprites, sheets, walls, animations, tiles, levels, fonts, cursors, palettes, sounds, music, "
    "texts, data, raw.",
)
@click.option("--render-music", is_flag=True, help="Add a WAV file of each AdLib song.")
@click.option("--palette", metavar="FILE", help="Use this palette: GIMP, JASC, or 768 bare bytes.")
@click.option("--encoding", metavar="NAME", help="The encoding of the game's text, such as cp866.  [default: cp437]")
@click.option("-j", "--jobs", metavar="N", type=click.IntRange(1), help="How many processes.  [default: all cores]")
@click.option("--force", is_flag=True, help="Replace folders that gameassets wrote earlier.")
@click.option("-q", "--quiet", is_flag=True, help="Print only errors and damage.")
def extract(
    paths: tuple[str, ...],
    output: str,
    raw: bool,
    only: tuple[str, ...],
    palette: str | None,
    encoding: str | None,
    jobs: int | None,
    **flags: bool,
) -> int:
    """Write the assets of every game in some folders, zips or files.

    Games that OUT already holds are skipped, so an interrupted run can be repeated.
    """
    with wrong_usage():
        selection = select(raw, ",".join(only) if only else None, palette, encoding)
    return extract_games(paths, output, selection, jobs or _cores(), **flags)
