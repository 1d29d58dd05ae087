"""Extracts one game into its folder."""

import hashlib
import os
import shutil
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from gameassets import __version__
from gameassets.assets import Problem, Unread
from gameassets.discovery.game import Game
from gameassets.discovery.selection import Selection
from gameassets.errors import GameAssetsError, OutputError, writing
from gameassets.export import gallery, manifest, output
from gameassets.extraction.part import Part, Written, write_part


class Job(NamedTuple):
    game: Game
    out: Path
    selection: Selection
    render_music: bool
    force: bool


@dataclass(frozen=True)
class Result:
    name: str
    title: str
    path: str  # where the game was found
    status: str  # extracted, unchanged (it was there already) or failed
    folder: Path | None = None
    assets: int = 0
    problems: list[Problem] = field(default_factory=list)
    error: GameAssetsError | None = None
    unread: list[Unread] = field(default_factory=list)

    @property
    def damaged(self) -> bool:
        return any(problem.damage for problem in self.problems)


def failure(game: Game, error: GameAssetsError) -> Result:
    return Result(game.name, game.title, game.path, "failed", error=error)


def _fingerprint(job: Job) -> str:
    """Stands for all that the output depends on: the version, the options and the game's files."""
    raw, only, options = job.selection
    digest = hashlib.sha256(repr((__version__, raw, sorted(only or ()), tuple(options), job.render_music)).encode())
    for file in dict.fromkeys(job.game.match.files + job.game.match.helpers):
        digest.update(f"{file.name!a} {file.size}".encode())
        try:
            digest.update(file.read())
        except GameAssetsError:
            digest.update(b"unreadable")
    return digest.hexdigest()


def _obstacle(job: Job, target: Path, earlier: manifest.Record | None) -> str | None:
    if not os.path.lexists(target) or (target.is_dir() and not target.is_symlink() and not os.listdir(target)):
        return None
    if not earlier:
        return "it exists and gameassets did not write it, so it is left alone; choose another output folder"
    if any(file.path.resolve().is_relative_to(target.resolve()) for file in job.game.match.files):
        return "it holds the game's own files, so it is left alone; choose another output folder"
    return (
        None if job.force else "it holds an extraction of other files or with other options; use --force to replace it"
    )


def _write(job: Job, stage: Path, fingerprint: str, spread: Callable[[Part], list[Written]] | None) -> manifest.Record:
    game = job.game
    whole = Part(game.match, game.files, job.selection, job.render_music, stage)
    parts = spread(whole) if spread else []
    # Where a budget runs out must not depend on the number of processes, so such a game is done again by one.
    if not parts or any(part.over_budget for part in parts):
        with writing(stage):
            for folder in stage.iterdir():
                shutil.rmtree(folder)
        parts = [write_part(whole)]
    by_task = {index: items for part in parts for index, items in part.by_task.items()}
    items = [item for index in sorted(by_task) for item in by_task[index]]
    assets = [item for item in items if not isinstance(item, Problem)]
    problems = manifest.merge(item for item in items if isinstance(item, Problem))
    if not assets:
        game.require_no_damage(problems)
    encoding = job.selection.options.encoding
    record = {
        "version": manifest.VERSION,
        "generator": manifest.GENERATOR,
        "fingerprint": fingerprint,
        "game": {"name": game.name, "title": game.title, "engine": game.engine, **parts[0].details},
        "encoding": encoding,
        "tables": parts[0].tables,
        **manifest.describe_problems(problems),
        **manifest.describe_unread(parts[0].unread),
        "assets": assets,
    }
    writer = output.Writer(stage)
    writer.write(manifest.NAME, manifest.dumps(record))
    writer.write(gallery.NAME, gallery.game_page(record, lambda name: (stage / name).read_bytes()))
    return record


def extract_game(job: Job, spread: Callable[[Part], list[Written]] | None = None) -> Result:
    """Trouble with this game is its result. Only trouble with the disk, which would stop the next too, is raised."""
    game, target = job.game, job.out / job.game.name
    fingerprint = _fingerprint(job)
    record, status = output.read_manifest(target), "unchanged"
    if not (
        record
        and not job.force
        and record.get("fingerprint") == fingerprint
        and all(os.path.exists(target / name) for asset in record["assets"] for name in asset["files"])
    ):
        with writing(target):
            obstacle = _obstacle(job, target, record)
        if obstacle:
            return failure(game, OutputError(f"{target}: {obstacle}"))
        try:
            with output.staged(target) as stage:
                record, status = _write(job, stage, fingerprint, spread), "extracted"
        except OutputError:
            raise
        except GameAssetsError as error:
            return failure(game, error)
    return Result(
        game.name,
        game.title,
        game.path,
        status,
        target,
        len(record["assets"]),
        manifest.problems_of(record),
        unread=manifest.unread_of(record),
    )
