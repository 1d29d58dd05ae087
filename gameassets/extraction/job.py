"""Extracts one game into its folder."""

import hashlib
import os
import shutil
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from gameassets import __version__, opl
from gameassets.assets import Problem, Unread
from gameassets.discovery.game import Game
from gameassets.discovery.selection import Selection
from gameassets.errors import GameAssetsError, OutputError, writing
from gameassets.export import gallery, manifest, output
from gameassets.export.printable import some
from gameassets.extraction import changes
from gameassets.extraction.part import Part, Written, write_part
from gameassets.sources import File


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
    kept: Path | None = None  # where the folder that was replaced went, because files in it were added or edited
    changed: list[str] = field(default_factory=list)  # those files

    @property
    def damaged(self) -> bool:
        return any(problem.damage for problem in self.problems)


def failure(game: Game, error: GameAssetsError) -> Result:
    return Result(game.name, game.title, game.path, "failed", error=error)


def _describe_input(file: File) -> manifest.Record:
    try:
        digest = hashlib.sha256(file.read()).hexdigest()
    except GameAssetsError:
        digest = None
    return {"file": file.name, "size": file.size, "sha256": digest}


def _origin(job: Job) -> manifest.Record:
    """What the output is made from. The fingerprint stands for all of it: the release, the options and the files."""
    raw, only, options = job.selection
    match = job.game.match
    inputs = {file: _describe_input(file) for file in dict.fromkeys(match.files + match.helpers)}
    rendering = job.render_music, opl.available()
    everything = (__version__, raw, sorted(only or ()), tuple(options), rendering, list(inputs.values()))
    return {
        "release": __version__,
        "fingerprint": hashlib.sha256(ascii(everything).encode()).hexdigest(),
        "inputs": [inputs[file] for file in match.files],
        "palette": options.palette.hex() if options.palette else None,
        "encoding": options.encoding,
    }


def _difference(target: Path, earlier: manifest.Record, origin: manifest.Record) -> str | None:
    """Why an earlier extraction is not the one that is asked for."""
    if earlier.get("release") != origin["release"]:
        return "it holds an extraction by another release of gameassets"
    if earlier.get("inputs") != origin["inputs"]:
        return "it holds an extraction of other files"
    if earlier.get("fingerprint") != origin["fingerprint"]:
        return "it holds an extraction with other options, or with another executable or table beside the game"
    if lost := changes.missing(target, earlier):
        return f"{some(lost)} {'is' if len(lost) == 1 else 'are'} missing from it"
    return None


def _obstacle(job: Job, target: Path, earlier: manifest.Record | None, difference: str | None) -> str | None:
    if not os.path.lexists(target) or (target.is_dir() and not target.is_symlink() and not os.listdir(target)):
        return None
    if not earlier:
        return "it exists and gameassets did not write it, so it is left alone; choose another output folder"
    if any(file.path.resolve().is_relative_to(target.resolve()) for file in job.game.match.files):
        return "it holds the game's own files, so it is left alone; choose another output folder"
    return None if job.force else f"{difference}; use --force to replace it"


def _write(
    job: Job, stage: Path, origin: manifest.Record, spread: Callable[[Part], list[Written]] | None
) -> manifest.Record:
    game = job.game
    whole = Part(game, job.selection, job.render_music, stage)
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
    identity = {"name": game.name, "title": game.title, "engine": game.engine}
    record = {
        "version": manifest.VERSION,
        "generator": manifest.GENERATOR,
        **origin,
        "game": identity | parts[0].details,
        **manifest.describe_layers(game.layers),
        "tables": parts[0].tables,
        **manifest.describe_problems(problems),
        **manifest.describe_unread(parts[0].unread),
        "assets": assets,
    }
    writer = output.Writer(stage)
    writer.write(gallery.NAME, gallery.game_page(record, lambda name: (stage / name).read_bytes()))
    checksums = {name: value for part in parts for name, value in part.checksums.items()} | writer.checksums
    writer.write(manifest.NAME, manifest.dumps(changes.with_checksums(record, checksums)))
    return record


def _result(game: Game, status: str, folder: Path, record: manifest.Record) -> Result:
    problems, unread = manifest.problems_of(record), manifest.unread_of(record)
    return Result(game.name, game.title, game.path, status, folder, len(record["assets"]), problems, unread=unread)


def extract_game(job: Job, spread: Callable[[Part], list[Written]] | None = None) -> Result:
    """Trouble with this game is its result. Only trouble with the disk, which would stop the next too, is raised."""
    game, target = job.game, job.out / job.game.name
    origin = _origin(job)
    output.discard_unfinished(target)  # brings back a folder that a killed run had moved aside
    earlier = output.read_manifest(target)
    difference = _difference(target, earlier, origin) if earlier else None
    if earlier and not difference and not job.force:
        return _result(game, "unchanged", target, earlier)
    with writing(target):
        obstacle = _obstacle(job, target, earlier, difference)
    if obstacle:
        return failure(game, OutputError(f"{target}: {obstacle}"))
    try:
        with output.hidden_folder(target) as stage:
            record = _write(job, stage, origin, spread)
            with writing(target):
                changed = changes.added_or_edited(target, stage) if earlier else []
            kept = changes.name_to_keep(target) if changed else None
            output.put_in_place(stage, target, keep_as=kept)
    except OutputError:
        raise
    except GameAssetsError as error:
        return failure(game, error)
    return replace(_result(game, "extracted", target, record), kept=kept, changed=changed)
