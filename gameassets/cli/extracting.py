"""`gameassets extract`: a bar and a table on a terminal, plain lines in a pipe."""

import contextlib
import os
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import click

from gameassets.cli import terminal
from gameassets.cli.reporting import exit_status, report_problems, report_skipped, unread_game_data
from gameassets.cli.usage import Command, examples, wrong_usage
from gameassets.discovery.search import Findings, search
from gameassets.discovery.selection import Selection, select
from gameassets.export import gallery
from gameassets.export.output import has_own_index
from gameassets.export.printable import printable, some
from gameassets.extraction.job import Job, Result
from gameassets.extraction.run import run
from gameassets.sources import Skipped

DEFAULT_OUTPUT = "extracted"


def _outcome(result: Result) -> str:
    word = "already there, skipped" if result.status == "unchanged" else result.status
    return f"{word}, damaged" if result.damaged else word


@contextlib.contextmanager
def _bar(total: int) -> Iterator[Callable[[Result], None]]:
    from rich import progress

    spinner = progress.SpinnerColumn("dots" if terminal.is_unicode() else "line")
    columns = spinner, "Extracting", progress.BarColumn(), progress.MofNCompleteColumn()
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

    columns = [Column(name, overflow="fold") for name in ("Folder", "Game", "Assets", "Result")]
    columns[2].justify = "right"
    table = Table(*columns, box=box.SIMPLE)
    for result in results:
        outcome = Text(_outcome(result), "red" if result.error else "yellow" if result.damaged else "green")
        table.add_row(Text(result.name), Text(printable(result.title)), f"{result.assets:,}", outcome)
    Console().print(table)


def _report(result: Result, *, quiet: bool) -> None:
    report_problems(result.path, result.problems, quiet)
    if result.error:
        terminal.complain(str(result.error))
    if result.kept:
        terminal.complain(
            f"note: {result.folder}: it held files that were added or edited ({some(result.changed)}), "
            f"so it is kept as {result.kept}"
        )


def _follow(jobs: list[Job], processes: int, *, quiet: bool) -> list[Result]:
    on_terminal = not quiet and sys.stdout.isatty()
    progress = _bar(len(jobs)) if on_terminal else contextlib.nullcontext(None if quiet else _line)
    results: list[Result] = []
    with progress as show, contextlib.closing(run(jobs, processes)) as events:
        for event in events:
            if isinstance(event, Skipped):
                report_skipped([event], quiet)
                continue
            results.append(event)
            _report(event, quiet=quiet)
            if show:
                show(event)
    return results


def _summary(results: list[Result], findings: Findings, out: Path) -> str:
    statuses = Counter(result.status for result in results)
    sentences = [
        f"{terminal.count(len(results), 'game')} found: {statuses['extracted']} extracted, "
        f"{statuses['unchanged']} skipped as already done, {statuses['failed']} failed; "
        f"{sum(result.damaged for result in results)} damaged."
    ]
    # Games that share a folder share its unread files.
    unread = dict.fromkeys((result.path, name) for result in results for name in unread_game_data(result.unread))
    if unread:
        verb = "looks" if len(unread) == 1 else "look"
        names = some([name for _, name in unread])
        sentences.append(f"{terminal.count(len(unread), 'unread file')} {verb} like game data ({names}).")
    if findings.skipped:
        sentences.append(f"{terminal.count(len(findings.skipped), 'other place')} skipped.")
    if statuses["unchanged"]:
        sentences.append("Use --force to extract again.")
    if statuses["failed"] < len(results):
        sentences.append(f"Open {out / gallery.NAME}")
    return " ".join(sentences)


def _open_gallery(folders: list[Path], out: Path) -> None:
    """The list of games if there are several, or else the one game's own page."""
    import webbrowser  # slow to import, and seldom needed

    page = (out if len(folders) > 1 and has_own_index(out) else folders[0]) / gallery.NAME
    if not webbrowser.open(page.resolve().as_uri()):
        terminal.complain(f"note: no browser could be started; open {page} yourself")


def extract_games(
    paths: Sequence[str],
    out: Path,
    selection: Selection,
    processes: int,
    *,
    render_music: bool,
    force: bool,
    quiet: bool,
    open_gallery: bool,
) -> int:
    findings = search(paths, out)
    report_skipped(findings.skipped, quiet and bool(findings.games))
    if not findings.games:
        return terminal.FAILED
    jobs = [Job(game, out, selection, render_music, force) for game in findings.games]
    results = _follow(jobs, processes, quiet=quiet)
    folders = [result.folder for result in results if result.folder]
    if not quiet and (folders or len(results) > 1):
        if sys.stdout.isatty():
            _table(results)
        terminal.say(_summary(results, findings, out))
    if open_gallery and folders:
        _open_gallery(folders, out)
    return exit_status(findings, len(results) - len(folders), sum(result.damaged for result in results))


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@click.command(
    cls=Command,
    epilog=examples(
        "extract games/keen4 --open",
        "extract games more.zip -o out --only levels,music --render-music",
        "extract mod -o out --palette mod.gpl --force",
    ),
)
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option(
    "-o",
    "--output",
    metavar="OUT",
    default=DEFAULT_OUTPUT,
    show_default=True,
    help="The folder to put a folder for each game in.",
)
@click.option("--open", "open_gallery", is_flag=True, help="Open the gallery in a browser afterwards.")
@click.option("--raw", is_flag=True, help="Add every decompressed chunk, resource and level plane.")
@click.option(
    "--only",
    metavar="KIND,...",
    multiple=True,
    help="Any of pictures, sprites, sheets, walls, animations, tiles, levels, fonts, cursors, palettes, sounds, music, "
    "texts, data, raw.",
)
@click.option("--render-music", is_flag=True, help="Add a WAV file of each AdLib song.")
@click.option("--palette", metavar="FILE", help="Use this palette: a paint program's file, or an indexed picture.")
@click.option("--encoding", metavar="NAME", help="The encoding of the game's text, such as cp866.  [default: cp437]")
@click.option("-j", "--jobs", metavar="N", type=click.IntRange(1), help="How many processes.  [default: all cores]")
@click.option("--force", is_flag=True, help="Replace folders that gameassets wrote. One with your edits is kept.")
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
    """Write the assets of every game in some folders or downloads.

    Games that OUT already holds are skipped, so an interrupted run can be repeated.
    """
    with wrong_usage():
        selection = select(raw, ",".join(only) if only else None, palette, encoding)
    return extract_games(paths, Path(output), selection, jobs or _cores(), **flags)
