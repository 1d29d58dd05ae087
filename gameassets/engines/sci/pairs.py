"""Pairs each map with its volumes, by their names."""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from gameassets.assets import Problem
from gameassets.engines.base import Contents
from gameassets.engines.sci.live_records import Volume
from gameassets.sources import File

# In rising precedence, after RESOURCE.MAP. The discs of SCI2.1 come between the first and the second.
_NAMED_PAIRS = (
    ("MESSAGE.MAP", "RESOURCE.MSG"),
    ("ALTRES.MAP", "ALTRES.000"),
    ("ALT.MAP", "RESOURCE.ALT"),
    ("RESMAP.PAT", "RESSCI.PAT"),
)


class Pair(NamedTuple):
    """Either half may be missing."""

    map: Volume | None
    disks: dict[int, Volume]
    volume_name: str | None = None  # if the map has a single volume

    @property
    def name(self) -> str:
        return (self.map or next(iter(self.disks.values()))).name


def _joined(loaded: dict[str, Volume], contents: Contents) -> Volume | None:
    """Floppies hold resource.000 in parts. What follows a missing part cannot be placed."""
    names = itertools.takewhile(loaded.__contains__, (f"RESOURCE.P{number:02}" for number in itertools.count(1)))
    parts = [loaded[name] for name in names]
    stray = [volume for name, volume in loaded.items() if name.startswith("RESOURCE.P") and volume not in parts]
    if stray:
        message = f"lost: it is part of a volume whose part RESOURCE.P{len(parts) + 1:02} is missing"
        contents.problems += (Problem(volume.name, message) for volume in stray)
    if not parts:
        return None
    starts = itertools.accumulate((len(part.data) for part in parts), initial=0)
    places = tuple(zip(starts, (part.name for part in parts), strict=False))
    return Volume(parts[0].name, b"".join(part.data for part in parts), places)


def pairs(files: list[File], contents: Contents) -> Iterator[Pair]:
    if any(file.name.upper() == "RESOURCE.000" for file in files):
        files = [file for file in files if not file.name.upper().startswith("RESOURCE.P")]
    loaded = {file.name.upper(): Volume(file.name, data) for file in files if (data := contents.read(file)) is not None}
    contents.used.update(volume.name for volume in loaded.values())
    numbered = {int(name[-3:]): file for name, file in loaded.items() if re.fullmatch(r"RESOURCE\.\d+", name)}
    if joined := _joined(loaded, contents):
        numbered[0] = joined
    if numbered or "RESOURCE.MAP" in loaded:
        yield Pair(loaded.get("RESOURCE.MAP"), numbered)
    numbers = sorted({name[-3:] for name in loaded if name.startswith(("RESMAP", "RESSCI")) and name[-3].isdigit()})
    discs = [(f"RESMAP.{number}", f"RESSCI.{number}") for number in numbers]
    for index, volume in (_NAMED_PAIRS[0], *discs, *_NAMED_PAIRS[1:]):
        if index in loaded or volume in loaded:
            yield Pair(loaded.get(index), {0: loaded[volume]} if volume in loaded else {}, volume)
