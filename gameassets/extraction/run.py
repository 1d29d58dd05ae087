"""Extracts many games, in several processes if asked."""

import contextlib
from collections.abc import Generator, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from gameassets.discovery.search import search
from gameassets.discovery.selection import StrPath, select
from gameassets.errors import GameAssetsError
from gameassets.export import output
from gameassets.extraction.job import Job, Result, extract_game
from gameassets.extraction.part import Part, Written, write_part
from gameassets.sources import Skipped

if TYPE_CHECKING:
    from gameassets.extraction.workers import Workers

BYTES_PER_PROCESS = 300_000  # less of a game than this is done before another process has started


@dataclass(frozen=True)
class Report:
    games: list[Result]
    skipped: list[Skipped]


def _size(job: Job) -> int:
    return sum(file.size for file in job.game.match.files)


def _spread(workers: "Workers", count: int, whole: Part) -> list[Written]:
    first, *others = (whole._replace(place=place, parts=count) for place in range(count))
    futures = [workers.submit(write_part, part) for part in others]
    return [write_part(first), *(future.result() for future in futures)]


def _in_parallel(jobs: list[Job], processes: int) -> Iterator[Result]:
    from concurrent.futures import BrokenExecutor

    from gameassets.extraction.workers import Workers

    # A game that is more than one process's share is split. The rest go to the workers whole.
    share = sum(map(_size, jobs)) / processes
    splits = [min(processes, _size(job) // BYTES_PER_PROCESS) if _size(job) > 1.2 * share else 1 for job in jobs]
    try:
        with Workers(processes) as workers:
            whole = {n: workers.submit(extract_game, job) for n, job in enumerate(jobs) if splits[n] <= 1}
            for index, job in enumerate(jobs):
                yield (
                    whole.pop(index).result()
                    if index in whole
                    else extract_game(job, partial(_spread, workers, splits[index]))
                )
    except BrokenExecutor:
        raise GameAssetsError("a worker process died, perhaps for lack of memory; try again with one job") from None
    finally:
        for job in jobs:
            output.discard_unfinished(job.out / job.game.name)


def run(jobs: list[Job], processes: int) -> Generator[Result | Skipped]:
    """The result of each job in order, and word if the index could not be written."""
    parallel = processes > 1 and sum(map(_size, jobs)) >= 2 * BYTES_PER_PROCESS
    done = False
    for result in _in_parallel(jobs, processes) if parallel else map(extract_game, jobs):
        done |= result.status != "failed"
        yield result
    if done and not output.write_index(jobs[0].out):
        index = jobs[0].out / "index.html"
        yield Skipped(
            str(index), f"{index}: gameassets did not write it, so it is left alone and there is no list of games"
        )


def extract(
    path: StrPath | Iterable[StrPath],
    out: StrPath,
    *,
    raw: bool = False,
    only: Iterable[str] | None = None,
    render_music: bool = False,
    palette: StrPath | None = None,
    jobs: int = 1,
    force: bool = False,
    encoding: str | None = None,
) -> Report:
    """Extract every game found into a folder of its own under `out`. Raises if not one of them can be."""
    selection = select(raw, only, palette, encoding)
    findings = search(path, Path(out))
    findings.require_games()
    with contextlib.closing(
        run([Job(game, Path(out), selection, render_music, force) for game in findings.games], jobs)
    ) as events:
        happened = list(events)
    results = [event for event in happened if isinstance(event, Result)]
    errors = [result.error for result in results if result.error]
    if len(errors) == len(results):
        raise errors[0]
    return Report(results, findings.skipped + [event for event in happened if isinstance(event, Skipped)])
