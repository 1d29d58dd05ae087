"""The lip-sync data of spoken lines, as one table for each message file."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

from formats.sci.sound.audio_maps import Line
from formats.sci.sound.lip_sync import read_lip_sync
from gameassets.assets import Blob, Source
from gameassets.engines.base import Items, Task, json_text
from gameassets.engines.sci.sound.filing import Slot

GROUP = "lip-sync"


class Mouth(NamedTuple):
    line: Line
    source: Source
    read: Callable[[], bytes]


def _table(module: int, mouths: list[Mouth]) -> Items:
    rows = []
    for number, mouth in enumerate(mouths):
        found = read_lip_sync(mouth.read())
        if found.ticks:
            rows.append(mouth.line._asdict() | {"ticks": found.ticks, "shapes": found.shapes})
        if found.rest.strip(b"\0"):
            yield Blob(
                number=number,
                name=Slot(GROUP, number, mouth.line).name,
                group=f"{GROUP}/{module:03}",
                source=mouth.source,
                data=found.rest,
                reason="lip-sync data of a kind that is not read",
            )
    if rows:
        yield json_text(rows, group=GROUP, number=module, source=mouths[0].source)


def tasks(mouths: Iterable[Mouth]) -> Iterator[Task]:
    by_module = defaultdict(list)
    # In the order of their volume, which is read a window at a time.
    for mouth in sorted(mouths, key=lambda mouth: (mouth.source.file, mouth.source.offset or 0)):
        by_module[mouth.line.module].append(mouth)
    for module, own in by_module.items():
        yield Task(("text",), own[0].source, partial(_table, module, own))
