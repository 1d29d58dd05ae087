"""A folder that `extract` wrote, and in which the user has been at work."""

import os
import posixpath
from collections.abc import Iterator
from pathlib import Path

from formats.palettes import read_palette_file
from gameassets.assets import KINDS, Asset, Source
from gameassets.discovery.selection import checked_encoding
from gameassets.edits.texts import decode, parse_json
from gameassets.engines.base import Options
from gameassets.errors import FormatError, InputError, reading
from gameassets.export import manifest, output
from gameassets.export.manifest import Record
from gameassets.sources import open_file

Place = tuple[str, int | str | None]  # a file of the game, in upper case, and a chunk of it

_PICTURES = ("picture", "sprite", "wall")
_ASSET_SUFFIXES = (".png", ".tmx", ".wav", ".imf", ".wlf", ".mid", ".vgm", ".fnt", ".txt", ".json")


def place(source: Source) -> Place:
    return source.file.upper(), source.chunk


def source_of(record: Record) -> Source:
    return Source(**record["source"])


def _sort(kind: str) -> str:
    """A later release may find that a picture is a sprite or a wall."""
    return "picture" if kind in _PICTURES else kind


def _is_sound(record: Record) -> bool:
    """Whether the keys that say which asset this is have survived the user's editor."""
    source = source_of(record)
    types = [(record["group"], str), (record["number"], int), (source.file, str), (source.chunk, int | str | None)]
    inside = all(posixpath.normpath(f"/{path}") == f"/{path}" and "\\" not in path for path in record["files"])
    return all(isinstance(value, kind) for value, kind in types) and inside and bool(record["files"])


def _read_manifest(folder: Path) -> Record:
    path = folder / manifest.NAME
    if not path.is_file():
        games = sorted(inner.parent.name for inner in folder.glob(f"*/{manifest.NAME}"))
        advice = f"give one game's folder, such as {folder / games[0]}" if games else "give a folder that extract wrote"
        raise InputError(f"{folder}: it has no {manifest.NAME}; {advice}")
    data = open_file(path).read()
    with reading(path):
        text = decode(data)
        parse_json(text)  # for an error that names the line
        record = manifest.loads(text.encode())
        try:
            if record and isinstance(record["game"]["engine"], str) and all(map(_is_sound, record["assets"])):
                return record
        except (KeyError, TypeError):
            pass
        raise FormatError("it is not a manifest of gameassets, or some of its keys were changed that cannot be")


class Extracted:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.manifest = _read_manifest(folder)
        self.records: list[Record] = self.manifest["assets"]
        checksums = self.manifest.get("checksums")
        self._checksums: dict[str, str] = checksums if isinstance(checksums, dict) else {}
        self._by_key = {(one["kind"], one["group"], one["number"]): one for one in self.records}
        self._by_place: dict[tuple[str, Place], list[Record]] = {}
        for one in self.records:
            self._by_place.setdefault((_sort(one["kind"]), place(source_of(one))), []).append(one)

    @property
    def is_from_first_release(self) -> bool:
        return "release" not in self.manifest

    def read(self, path: str) -> bytes:
        return open_file(self.folder / path).read()

    def has(self, path: str) -> bool:
        return os.path.lexists(self.folder / path)

    def is_untouched(self, path: str) -> bool:
        """Known to be as it was written. Release 1.0.0 kept no checksums, so its files never are."""
        return path in self._checksums and output.checksum(self.read(path)) == self._checksums[path]

    def record_of(self, asset: Asset) -> Record | None:
        """By its number, or by where it lies in the game if an earlier release filed it elsewhere."""
        record: Record | None = self._by_key.get((asset.kind, asset.group, asset.number))
        if record and place(source_of(record)) == place(asset.source):
            return record
        alike = self._by_place.get((_sort(asset.kind), place(asset.source)), [])
        refiled = len(alike) == 1 and asset.source.offset is not None and alike[0]["group"] == asset.group
        return alike[0] if refiled and source_of(alike[0]).offset == asset.source.offset else None

    def _palette(self) -> bytes | None:
        """Release 1.0.0 shows the user's palette only as an asset."""
        if not self.is_from_first_release:
            return bytes.fromhex(self.manifest.get("palette") or "")[:768] or None
        paths = [one["files"][0] for one in self.records if one["kind"] == "palette" and one.get("from") == "user"]
        return read_palette_file(self.read(paths[0])) if paths and self.has(paths[0]) else None

    @property
    def options(self) -> Options:
        """Those that it was extracted with."""
        with reading(self.folder / manifest.NAME):
            try:
                encoding = self.manifest.get("encoding")
                return Options(self._palette(), encoding and checked_encoding(encoding))
            except (TypeError, ValueError):
                raise FormatError("its palette or its encoding is not valid") from None

    def added(self) -> Iterator[str]:
        """Files that look like assets and lie among them, but that no record lists."""
        listed = {path.casefold() for record in self.records for path in record["files"]}
        for kind_folder in KINDS.values():
            for parent, folders, names in os.walk(self.folder / kind_folder):
                folders.sort()
                for name in sorted(names):
                    path = Path(parent, name).relative_to(self.folder).as_posix()
                    if name.lower().endswith(_ASSET_SUFFIXES) and name[0] != "." and path.casefold() not in listed:
                        yield path
