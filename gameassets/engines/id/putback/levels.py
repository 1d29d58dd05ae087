"""Edits to a map file."""

from collections.abc import Sequence

from formats.id.maps import LevelData, MapFile, write_map_header
from formats.id.text import DOS_CODEC
from gameassets.assets import Level
from gameassets.engines.base import Edit, LeftOut, encoded
from gameassets.engines.id.opened import LevelSet
from gameassets.engines.id.putback import level_rules
from gameassets.engines.id.putback.draft import Draft, require_segment
from gameassets.errors import FormatError

LONGEST_NAME = 15


def _name(before: Level, after: Level, stored: str, codec: str) -> str:
    if after.name == before.name:
        return stored
    name = encoded(after.name, codec)
    if len(name) > LONGEST_NAME:
        raise FormatError(f"its name is longer than the {LONGEST_NAME} characters that the game keeps")
    return name.decode(DOS_CODEC)


def _with_level(maps: MapFile, before: Level, after: Level, codec: str) -> tuple[MapFile, range | None]:
    """The file with the level's planes at its end, and where its record lies if that had to move."""
    if before.damaged:
        raise FormatError("the level is damaged in the game, so part of it would be lost")
    require_segment(2 * after.width * after.height, f"a plane of {after.width} x {after.height} tiles")
    slot, record, layers = before.number, maps.record(before.number), iter(after.layers)
    planes = [next(layers).values if length else () for length in record.plane_lengths]
    wrapper = maps.plane(record, next(index for index, plane in enumerate(planes) if plane)).wrapper
    level = LevelData(_name(before, after, record.name, codec), (after.width, after.height), planes)
    data, records = maps.with_levels({slot: level}, wrapper)
    place, old = records[slot], maps.offsets[slot]
    if maps.tree:
        return maps._replace(data=data), place
    # A record of fixed size goes where the old one was. Then the header, and the program with it, stay as they are.
    data = data[:old] + data[place.start : place.stop] + data[old + len(place) : place.start]
    return maps._replace(data=data), None


def put_back(found: LevelSet, edits: Sequence[Edit], draft: Draft) -> None:
    maps, moved, taken = found.maps, {}, []
    for edit in edits:
        with draft.rebuilt.trying(edit):
            before, after = edit
            assert isinstance(before, Level) and isinstance(after, Level)
            if not found.tables:
                raise LeftOut(f"the header of {found.name} was not found, so its levels cannot be put back")
            level_rules.check(before, after, draft)
            maps, place = _with_level(maps, before, after, draft.game.options.codec)
            if place:
                moved[before.number] = place
            taken.append(edit)
    if taken:
        with draft.rebuilt.trying(*taken):
            if moved:
                draft.table(found.tables[0], write_map_header(draft.stored(found.tables[0]), moved, sizes=True))
            draft.rebuilt.files[found.name] = maps.data
