"""Puts edits back into a game of the Keen 1-3 engine."""

from collections.abc import Sequence

from formats.id.early import screens, texts
from gameassets.assets import Font, Level, Picture, Text, TileSet
from gameassets.engines import images
from gameassets.engines.base import Edit, LeftOut, Rebuilt
from gameassets.engines.id import beside
from gameassets.engines.id.beside.linked import Patches, room
from gameassets.engines.id.early import full_screens, levels
from gameassets.engines.id.early.art_edits import ArtEdits
from gameassets.engines.id.early.episodes import ACTOR_VALUES, LEVEL_LABELS, PLAYER
from gameassets.engines.id.early.keen import Keen
from gameassets.engines.id.early.texts import linked_places, replaced
from gameassets.errors import FormatError

LONGEST_TEXT = 0x7FFF
MOST_ACTORS = 79  # besides Keen. The game does not check, and shots need places too


def _text(game: Keen, text: str, old: bytes, most: int) -> bytes:
    data = texts.write_text(text, game.options.encoding)
    if not data.strip():
        raise FormatError("it is empty")
    if len(data) > most:
        raise FormatError(f"it takes {len(data):,} bytes, and the game has room for {most:,}")
    if (lines := texts.lines_shown(text)) > max(texts.MOST_LINES, texts.lines_shown(texts.read_text(old))):
        raise FormatError(f"it fills {lines:,} lines of the game's window, which holds {texts.MOST_LINES}")
    return data


def _room(game: Keen, place: range) -> int:
    assert game.program
    return room(game.program.image, place.start, place.stop + 1) - 1


def _text_file(game: Keen, name: str, text: str) -> bytes:
    file = next(file for file in game.files.own if file.name == name)
    old, place = file.read(), replaced(game, file)
    body = old.partition(texts.END)[0].rstrip(b"\0")
    most = max(len(body), _room(game, place)) if place else LONGEST_TEXT
    if texts.END not in old and not place:  # a mod's own code reads it, and knows its line ends
        data = _text(game, text, old, most)
        return (data if b"\r\n" in old else data.replace(b"\r\n", b"\n")) + old[len(body) :][:1]
    return _text(game, text, old, most) + texts.END


def _linked_text(game: Keen, start: int, text: str) -> bytes:
    assert game.program
    place = next(place for place in linked_places(game) if place.start == start)
    data = _text(game, text, game.program.image[place.start : place.stop], _room(game, place))
    data = data.ljust(texts.SHORTEST_LINKED) + texts.END  # a shorter one would not be found again
    if not any(texts.find_texts(data)):
        raise FormatError("it must stay sentences, by which gameassets finds it again")
    return data.ljust(len(place) + 1, b"\0")


def _actors(level: Level) -> int:
    return sum(value in ACTOR_VALUES for value in level.layers[1].values)


def _require_actors(before: Level, after: Level) -> None:
    if len(before.layers) < 2:
        return
    if PLAYER in before.layers[1].values and PLAYER not in after.layers[1].values:
        raise FormatError(f"it has no start for Keen (an object of value {PLAYER})")
    if before.number not in LEVEL_LABELS and (count := _actors(after)) > max(MOST_ACTORS, _actors(before)):
        raise FormatError(f"it has {count:,} actors, and the game has room for {MOST_ACTORS}")


def _one(game: Keen, edit: Edit, art: ArtEdits, patches: Patches, files: dict[str, bytes]) -> None:
    source = edit.before.source
    match edit:
        case (before, _) if before.group == "drawn":
            raise LeftOut("gameassets drew it, and the game has no place for it")
        case (Level() as before, Level() as after):
            _require_actors(before, after)
            files[source.file] = levels.stored(before, after)
        case (Picture(group=full_screens.GROUP), Picture() as after):
            files[source.file] = screens.write_screen(images.solid(images.to_bitmap(after.image)))
        case (Picture() | TileSet() | Font(), _):
            art.add(edit)
        case (Text(suffix="json"), _):
            raise LeftOut("tile properties cannot be put back")
        case (Text(), Text() as after) if source.offset is not None:
            patches.add(edit, source.offset, _linked_text(game, source.offset, after.text))
        case (Text(), Text() as after):
            files[source.file] = _text_file(game, source.file, after.text)
        case _:
            raise LeftOut("it was rendered from the game's notes, and cannot be put back")


def put_back(game: Keen, edits: Sequence[Edit]) -> Rebuilt:
    rebuilt, art, patches = Rebuilt(), ArtEdits(game.art), Patches(game.program)
    for edit in edits:
        if not beside.takes(edit):
            with rebuilt.trying(edit):
                _one(game, edit, art, patches, rebuilt.files)
    art.write(rebuilt)
    patches.write(rebuilt)
    game.beside.put_back(edits, rebuilt)
    return rebuilt
