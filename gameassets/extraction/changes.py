"""What has happened to a game's folder since it was written: files deleted, added or edited."""

import filecmp
import itertools
import json
import os
from collections.abc import Iterator
from pathlib import Path

from gameassets.export import gallery, manifest
from gameassets.export.output import checksum, read_manifest

CHECKSUMS = "checksums"
PAGES = (manifest.NAME, gallery.NAME)
LITTER = (".DS_Store", "Thumbs.db", "desktop.ini")  # left by file browsers
LONGEST_PAUSE = 60  # seconds between two files of one extraction


def _own_checksum(record: manifest.Record) -> str:
    """A manifest cannot hold the checksum of its own bytes, so this is of all else that it says."""
    return checksum(json.dumps({key: value for key, value in record.items() if key != CHECKSUMS}).encode())


def with_checksums(record: manifest.Record, checksums: dict[str, str]) -> manifest.Record:
    return record | {CHECKSUMS: dict(sorted(checksums.items())) | {manifest.NAME: _own_checksum(record)}}


def _written(record: manifest.Record) -> list[str]:
    return [*(name for asset in record["assets"] for name in asset["files"]), *PAGES]


def missing(folder: Path, record: manifest.Record) -> list[str]:
    return [name for name in _written(record) if not os.path.exists(folder / name)]


def _entries(folder: Path) -> Iterator[tuple[str, bool]]:
    """Everything below a folder but folders, and whether it is a plain file."""
    pending = [""]
    while pending:
        parent = pending.pop()
        with os.scandir(folder / parent) as entries:
            for entry in entries:
                if entry.is_dir(follow_symlinks=False):
                    pending.append(f"{parent}{entry.name}/")
                elif entry.name not in LITTER and not entry.name.startswith("._"):
                    yield parent + entry.name, entry.is_file(follow_symlinks=False)


def _edited_by_checksum(folder: Path, names: set[str], record: manifest.Record) -> set[str]:
    def current(name: str) -> str:
        return _own_checksum(record) if name == manifest.NAME else checksum((folder / name).read_bytes())

    return {name for name in names if current(name) != record[CHECKSUMS].get(name)}


def _edited_by_date(folder: Path, names: set[str], fresh: Path) -> set[str]:
    """For release 1.0.0, which kept no checksums. It wrote its files in one go, and the page last."""
    same = set(filecmp.cmpfiles(folder, fresh, names, shallow=False)[0])
    times = {name: (folder / name).stat().st_mtime for name in names}
    first = last = times.get(gallery.NAME, times.get(manifest.NAME, 0))
    if any(times[name] > last for name in same):  # a copy has reset the dates, so any difference may be an edit
        return names - same - set(PAGES)
    for time in sorted(times.values(), reverse=True):
        if first - LONGEST_PAUSE <= time < first:
            first = time
    return {name for name in names - same if not first <= times[name] <= last}


def added_or_edited(folder: Path, fresh: Path) -> list[str]:
    """The files that would be lost if `fresh`, a new extraction, took the place of `folder`."""
    entries, record = dict(_entries(folder)), read_manifest(folder)
    if not record:
        return sorted(entries)
    ours = {name for name in _written(record) if entries.get(name)}
    if isinstance(record.get(CHECKSUMS), dict):
        edited = _edited_by_checksum(folder, ours, record)
    else:
        edited = _edited_by_date(folder, ours, fresh)
    return sorted(entries.keys() - ours | edited)


def name_to_keep(folder: Path) -> Path:
    suffixes = itertools.chain(["-kept"], map("-kept-{}".format, itertools.count(2)))
    return next(path for suffix in suffixes if not os.path.lexists(path := folder.with_name(folder.name + suffix)))
