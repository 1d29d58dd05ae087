"""Compares a folder with what its game holds, and finds the edits."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from gameassets.assets import Asset, Blob, Level, Music, Palette, Problem, Text
from gameassets.edits import content
from gameassets.edits import files as edited
from gameassets.engines.base import Edit
from gameassets.errors import FormatError, GameAssetsError
from gameassets.export import files as exported
from gameassets.export.manifest import Record
from gameassets.rebuilding import first_release
from gameassets.rebuilding.extracted import Extracted


class Found(NamedTuple):
    edit: Edit
    paths: list[str]  # the files that hold it


def _why_not(asset: Asset, own: Sequence[str]) -> str:
    if own:
        return f"it is made from {own[0]}; edit that instead"
    match asset:
        case Blob():
            return "bytes that were not converted cannot be put back"
        case Palette():
            return "a palette cannot be put back"
        case Music():
            return "this kind of music cannot be put back"
    return f"{'a sheet' if asset.kind == 'sheet' else 'an animation'} cannot be put back; edit the sprites instead"


@dataclass
class Comparison:
    extracted: Extracted
    nearest: bool
    edits: list[Found] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    left_out: list[Problem] = field(default_factory=list)
    not_compared: list[str] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    _seen: set[int] = field(default_factory=set)  # records, by identity

    def _own_edit(self, asset: Asset, record: Record, own: Sequence[str], touched: list[str]) -> None:
        after, changed = asset, [path for path in own if path in touched]
        if changed:
            if isinstance(asset, Text):  # each of its files holds it whole
                own = changed
            if lacking := [path for path in own if not self.extracted.has(path)]:
                self.errors.append(f"{self.extracted.folder}/{lacking[0]}: it is missing, and {changed[0]} needs it")
                return
            folder = edited.Folder(str(self.extracted.folder), self.extracted.read)
            after, reasons = edited.read(asset, own, folder, nearest=self.nearest)
            self.left_out += (Problem(own[0], reason) for reason in reasons)
            if self.extracted.is_from_first_release and first_release.explains(asset, after):
                after = asset
        if not (isinstance(after, Level) and after.name != asset.name):  # a map's own name wins
            try:
                after = edited.with_record(after, record)
            except FormatError as error:
                raise FormatError(f"{self.extracted.folder}/{own[0]}: {error}") from None
        if content.digest(after) != content.digest(asset):
            self.edits.append(Found(Edit(asset, after), changed or [own[0]]))

    def _other_edits(self, asset: Asset, own: Sequence[str], paths: list[str], stem: str) -> None:
        """An earlier release may have filed the asset elsewhere, so its files are told by how their names end."""
        fresh = list(exported.files(asset, render_music=any(path.endswith(".wav") for path in paths)))
        fresh_stem = first_release.stem([path for path, _ in fresh])
        by_ending = {path.removeprefix(fresh_stem): data for path, data in fresh}
        for path in paths:
            data, right = self.extracted.read(path), by_ending.get(path.removeprefix(stem))
            if right is not None and edited.same_content(path, data, right):
                continue
            if self.extracted.is_from_first_release and first_release.made_otherwise(asset, self.extracted):
                self.not_compared.append(path)
            else:
                self.left_out.append(Problem(path, _why_not(asset, own)))

    def _touched(self, record: Record) -> list[str]:
        present = list(filter(self.extracted.has, record["files"]))
        self.missing += (path for path in record["files"] if path not in present)
        return [path for path in present if not self.extracted.is_untouched(path)]

    def compare(self, asset: Asset) -> None:
        record = self.extracted.record_of(asset)
        if record is None or id(record) in self._seen:
            return
        self._seen.add(id(record))
        try:
            touched, own = self._touched(record), edited.own_files(asset, record["files"])
            if self.extracted.is_from_first_release and first_release.misread(asset, self.extracted):
                own = ()
            if own:
                self._own_edit(asset, record, own, touched)
            if others := [path for path in touched if path not in own]:
                self._other_edits(asset, own, others, first_release.stem(record["files"]))
        except GameAssetsError as error:
            self.errors.append(str(error))

    def finish(self) -> None:
        """Account for the files that no asset of the game answers to."""
        for record in self.extracted.records:
            if id(record) in self._seen:
                continue
            touched = self._touched(record)
            if not self.extracted.is_from_first_release:
                self.left_out += (Problem(path, "the game has no such asset") for path in touched)
            elif touched and record["kind"] not in ("data", "raw"):
                self.not_compared += touched
        advice = "it is not one of the extracted files, and a game has no room for more; replace one instead"
        self.left_out += (Problem(path, advice) for path in self.extracted.added())
