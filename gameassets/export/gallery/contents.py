"""A page on disk may show its neighbours but not read them, so what its script reads is put into it, within bounds."""

import base64
import csv
import html
import re
import zlib
from collections.abc import Callable, Iterator

from gameassets.export import booklet, spreadsheet
from gameassets.export.manifest import Record

MOST_TEXT, MOST_TEXT_IN_ALL = 256 * 1024, 8 * 1024 * 1024
MOST_PACKED, MOST_PACKED_IN_ALL = 16 * 1024 * 1024, 8 * 1024 * 1024  # a file as it is; all of them packed
# The kinds whose files are packed, in the order in which they get room.
PACKED = {
    "music": (".vgm", ".mid"),
    "sound": (".vgm",),
    "level": (".tmx",),
    "text": (".html",),
    "sheet": (".json",),
}
_ACTOR = re.compile(rb'<object [^>]*? name="([^"]*)" (?:type|class)=')
_TILE_TRAITS = re.compile(rb"<tile .*\n")  # most of a map, and of no use to the page

Read = Callable[[str], bytes]


def _file(asset: Record, *suffixes: str) -> str | None:
    return next((file for file in asset["files"] if file.endswith(suffixes)), None)


def _table(data: bytes) -> tuple[Record, int]:
    rows, size = [], 0
    try:
        for row in spreadsheet.rows(data):
            if (size := size + sum(map(len, row)) + len(row)) > MOST_TEXT:
                break
            rows.append(row)
        else:
            return {"rows": rows}, size
    except csv.Error:
        pass
    return {"rows": rows, "cut": True}, MOST_TEXT


def _readable(asset: Record, read: Read) -> tuple[Record, int]:
    """A text's most readable form, as `rows` or `text`, and its size. `cut` says that the file holds more."""
    if table := _file(asset, ".csv"):
        return _table(read(table))
    if pages := _file(asset, ".html"):
        text = booklet.plain(read(pages))
    else:
        text = read(asset["files"][0]).decode(errors="ignore")
    return {"text": text[:MOST_TEXT], "cut": len(text) > MOST_TEXT}, min(len(text), MOST_TEXT)


def _texts(assets: list[Record], read: Read) -> Record:
    texts, room = {}, MOST_TEXT_IN_ALL
    for asset in assets:
        if asset["kind"] in ("text", "palette") and room > 0:
            texts[asset["files"][0]], size = _readable(asset, read)
            room -= size
    return texts


def _to_pack(assets: list[Record]) -> Iterator[tuple[Record, str]]:
    for kind, suffixes in PACKED.items():
        for asset in assets:
            if asset["kind"] == kind and (file := _file(asset, *suffixes)):
                yield asset, file


def _actor_names(tmx: bytes) -> list[str]:
    return sorted(html.unescape(name.decode()) for name in set(_ACTOR.findall(tmx)))


def contents(assets: list[Record], read: Read) -> Record:
    """Each part is keyed by an asset's first file. What is `packed` is opened only when it is wanted."""
    packed, actors, room = {}, {}, MOST_PACKED_IN_ALL
    for asset, file in _to_pack(assets):
        data, key = read(file), asset["files"][0]
        if asset["kind"] == "level":
            data = _TILE_TRAITS.sub(b"", data)
            actors[key] = _actor_names(data)
        if room > 0 and len(data) <= MOST_PACKED:
            packed[key] = base64.b64encode(zlib.compress(data, 1)).decode()
            room -= len(packed[key])
    return {"texts": _texts(assets, read), "packed": packed, "actors": actors}
