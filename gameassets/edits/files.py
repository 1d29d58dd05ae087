"""Which files each type of asset is read back from."""

import math
import posixpath
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from formats.riff import read_wave
from gameassets.assets import Asset, Font, Level, Music, Picture, Sound, Text, TileSet
from gameassets.edits import bmfont, imf, png, spreadsheet, texts, tiled, wav
from gameassets.edits.content import PLACEMENT, digest
from gameassets.errors import FormatError, reading
from gameassets.export import manifest

_TEXT_SUFFIXES = (".txt", ".fnt", ".gpl", ".csv", ".html")


class Folder(NamedTuple):
    """Where an asset's files are, by path."""

    location: str  # for messages
    read: Callable[[str], bytes]

    @contextmanager
    def reading(self, path: str) -> Iterator[bytes]:
        data = self.read(path)
        with reading(f"{self.location}/{path}"):
            yield data


def own_files(asset: Asset, paths: Sequence[str]) -> Sequence[str]:
    """Those of an asset's files that hold it whole. The others are made from it."""
    match asset:
        case Font():
            return paths[:2]
        case Music():
            return paths[:1] if asset.original and paths[0].endswith(f".{asset.suffix}") else ()
        case Text(from_grid=from_grid) if from_grid:
            return [paths[0], *(path for path in paths if path.endswith(".csv"))]
        case Picture() | TileSet() | Level() | Sound() | Text():
            return paths[:1]
    return ()


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value) and abs(value) < 1e9


def with_record(asset: Asset, record: Mapping[str, object]) -> Asset:
    """The asset with what the manifest says of a picture's place, or of a level's name."""
    if isinstance(asset, Level) and isinstance(name := record.get("name"), str):
        return replace(asset, name=name)
    if not isinstance(asset, Picture):
        return asset
    placement = {key: record[key] for key in PLACEMENT if key in asset.details and key in record}
    for key, value in placement.items():
        was = asset.details[key]
        if not isinstance(was, list | tuple):
            if not isinstance(value, int) or not _is_number(value):
                raise FormatError(f"its {key} in {manifest.NAME} must be a whole number")
        elif not isinstance(value, list) or len(value) != len(was) or not all(map(_is_number, value)):
            raise FormatError(f"its {key} in {manifest.NAME} must be a list of {len(was)} numbers")
    return replace(asset, details=asset.details | placement)


def _read_text(before: Text, paths: Sequence[str], folder: Folder) -> Text:
    """A table is written twice, and either may be the one that was edited."""
    after = before
    for path in paths:
        with folder.reading(path) as data:
            found = (spreadsheet.read if path.endswith(".csv") else texts.read)(data, before)
            if digest(found) != digest(before):
                if after is not before and digest(found) != digest(after):
                    raise FormatError(f"it and {paths[0]} were both edited, and differ; undo the edit of one")
                after = found
    return after


def read(before: Asset, paths: Sequence[str], folder: Folder, *, nearest: bool) -> tuple[Asset, list[str]]:
    """The asset as `paths`, its own files, have it; and the reasons for what else in them has no place in it."""
    if isinstance(before, Text):
        return _read_text(before, paths, folder), []
    with folder.reading(paths[0]) as data:
        match before:
            case Picture() | TileSet():
                return replace(before, image=png.read(data, before.image, nearest=nearest)), []
            case Font():
                sheet = png.read(data, before.image, nearest=nearest)
            case Level():
                parent = posixpath.dirname(paths[0])
                return tiled.read(data, before, lambda path: folder.read(posixpath.join(parent, path)))
            case Sound():
                return wav.read(data, before), []
            case Music():
                return imf.read(data, before), []
            case _:
                raise TypeError(f"a {before.kind} has no file of its own")
    with folder.reading(paths[-1]) as data:
        return bmfont.read(sheet, texts.decode(data), before), []


def same_content(path: str, one: bytes, other: bytes) -> bool:
    """Whether two files differ only in how they were saved."""
    suffix = posixpath.splitext(path)[1]
    try:
        if one == other:
            return True
        if suffix == ".png":
            return png.look_alike(one, other)
        if suffix == ".wav":
            return wav.samples_as(read_wave(one), read_wave(other)) == read_wave(other).samples
        if suffix in (*_TEXT_SUFFIXES, ".json"):
            return texts.wording(texts.decode(one), suffix[1:]) == texts.wording(texts.decode(other), suffix[1:])
    except FormatError:
        pass
    return False
