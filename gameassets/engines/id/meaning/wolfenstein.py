"""Plans of Wolfenstein and Spear that show what is in them."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property, partial

from PIL import Image

from gameassets.assets import Actor, Layer, Level, Picture, TileSet
from gameassets.engines import overviews
from gameassets.engines.id.meaning import wolfenstein_cast as cast
from gameassets.engines.id.meaning import wolfenstein_icons as icons
from gameassets.engines.id.meaning.catalogue import catalogues
from gameassets.engines.id.meaning.known_art import Art
from gameassets.engines.id.meaning.labels import Labels, Shelf
from gameassets.engines.id.meaning.legend import MOST_TAGS, Entry, section, subject, tag, tally, with_legend
from gameassets.engines.id.opened import OpenedGame

TAGS = {
    **dict.fromkeys(("WL1", "WL3", "WL6"), "wolfenstein"),
    **dict.fromkeys(("SOD", "SDM", "SD1", "SD2", "SD3"), "spear"),
}
HEADINGS = {
    "The way out": ("start", "key", "door", "exit", "secret"),
    "Enemies": ("boss", "enemy", "marker"),
    "Items": ("item", "treasure"),
    "Scenery": ("scenery",),
}
LOCKED = ("gold door", "silver door")


def edition(game: OpenedGame, labels: Labels) -> str | None:
    """Whose values the levels use. Other games on this engine, such as Blake Stone, have their own."""
    by_tag = TAGS.get(game.family.tag)
    if not game.pages:
        return by_tag
    sprites = labels.shelf(game.pages[0].name, "sprite")
    by_count = next((name for name in cast.STATICS if catalogues()[name]["sprite"].size == sprites.count), None)
    return (by_count or by_tag) if by_tag or sprites.places else None


def values_without_art(game: OpenedGame) -> set[int]:
    """Values of the object plane whose sprites were left out of the game, as the shareware leaves out most enemies."""
    name = edition(game, Labels(game))
    if not name or not game.pages:
        return set()
    vswap, catalogue = game.pages[0].vswap, catalogues()[name]["sprite"]
    if len(vswap.sprites) != catalogue.size:
        return set()
    absent = {line.label for line in catalogue.lines if not vswap.exists(vswap.sprites[line.frames[0]])}
    return {value for value, thing in cast.things(name, catalogue).items() if thing.part.witness in absent}


def _corner(sheet: TileSet, number: int) -> tuple[int, int]:
    row, column = divmod(number, sheet.columns)
    return column * sheet.side, row * sheet.side


class Plans:
    def __init__(self, game: OpenedGame, edition: str, art: Art, labels: Labels) -> None:
        self._art, self._catalogue = art, catalogues()[edition]["sprite"]
        self._things = cast.things(edition, self._catalogue)
        self._file = game.pages[0].name if game.pages else ""
        self._shelf: Shelf | None = labels.shelf(self._file, "sprite") if game.pages else None

    @cached_property
    def _recognised(self) -> dict[str, int]:
        """The first sprite of each label."""
        places = self._shelf.places if self._shelf else {}
        return {place.line.label: n for n, place in sorted(places.items(), key=lambda pair: -pair[1].step)}

    def _sprite(self, label: str) -> Image.Image | None:
        """The art that has this label, or else what a mod with the same layout has in its place."""
        if not self._shelf or not label:
            return None
        number = self._recognised.get(label)
        if number is None and self._shelf.count == self._catalogue.size:
            number = next(line.frames[0] for line in self._catalogue.lines if line.label == label)
        page = next((page for page, own in self._shelf.numbers.items() if own == number), None)
        found = None if page is None else self._art.at(self._file, page)
        return found.image if isinstance(found, Picture) else None

    def markers(self, sheet: TileSet) -> TileSet:
        """The sheet of the object plane, with an icon for each thing that is known."""
        image, drawn = sheet.image.copy(), Image.new("RGBA", sheet.image.size)
        sprites = {label: self._sprite(label) for label in {thing.part.witness for thing in self._things.values()}}
        for value, thing in self._things.items():
            left, top = _corner(sheet, value)
            image.paste(image.info["transparency"], (left, top, left + sheet.side, top + sheet.side))
            drawn.paste(icons.icon(thing, sprites[thing.part.witness], sheet.side), (left, top))
        colours, mask = icons.indexed(drawn, image)
        image.paste(colours, (0, 0), mask)
        return replace(sheet, image=image)

    def plan(self, sheet: TileSet) -> TileSet:
        """The sheet of the wall plane, with a colour for each kind of door."""
        image = sheet.image.copy()
        for value, name in cast.DOORS.items():
            door = icons.door(sheet.tile(cast.FIRST_FLOOR), icons.DOOR_COLOURS[name], locked=name in LOCKED)
            image.paste(door, _corner(sheet, value))
            image.paste(door.transpose(Image.Transpose.TRANSPOSE), _corner(sheet, value + 1))
        return replace(sheet, image=image)

    def _actors(self, layer: Layer) -> Mapping[int, Actor]:
        if not layer.sheets:
            return {}
        sheet = layer.sheets[0][1]
        if layer.name == "walls":
            doors = {
                n: Actor(name, "door", (sheet, n)) for first, name in cast.DOORS.items() for n in (first, first + 1)
            }
            return doors | {cast.ELEVATOR: Actor("exit elevator", "exit", (sheet, cast.ELEVATOR))}
        actors = {}
        for value, (part, _, _) in self._things.items():
            # A key opens its door whatever it looks like.
            witnessed = part.witness in self._recognised or part.role == "key" or not self._shelf
            actors[value] = Actor(part.called(value, witnessed=witnessed), part.role, (sheet, value))
        return actors

    def peopled(self, level: Level) -> Level:
        level = replace(level, layers=[replace(layer, actors=self._actors(layer)) for layer in level.layers])
        return replace(level, overview=partial(overview, level))


def _switches(walls: Layer, width: int) -> Iterator[tuple[tuple[int, int], str]]:
    """The player works an elevator from the east or the west. The floor there says where it goes."""
    for _, x, y in overviews.places(walls, width, {cast.ELEVATOR}):
        row = walls.values[y * width : (y + 1) * width]
        if floors := [value for value in row[max(0, x - 1) : x + 2] if value >= cast.FIRST_FLOOR]:
            yield (x, y), "secret exit" if cast.SECRET_FLOOR in floors else "exit"


def _colour(name: str, role: str) -> overviews.Colour:
    return icons.SILVER if name.startswith("silver") else icons.GOLD if name in LOCKED else icons.COLOURS[role]


def _tags(level: Level) -> list[tuple[tuple[int, int], str, overviews.Colour]]:
    """The keys come last, and so lie on top."""
    found = []
    for layer in level.layers:
        if layer.name == "walls":
            found += [(place, name, icons.GREEN) for place, name in _switches(layer, level.width)]
        for value, x, y in overviews.places(layer, level.width, layer.actors):
            name, role = subject(layer.actors[value]), layer.actors[value].role
            if role in ("start", "key", "boss") or name in (*LOCKED, "exit"):
                found.append(((x, y), name, _colour(name, role)))
    return sorted(found, key=lambda one: one[1].endswith("key"))


def _legend(level: Level) -> list[Entry]:
    present, entries = tally(level.layers), []
    for heading, roles in HEADINGS.items():
        entries += (rows := section(Entry(heading, colour=icons.GOLD), roles, present))
        if "enemy" in roles and rows:
            entries += [Entry("1 dot: from normal up", colour=icons.GREY), Entry("2 dots: on hard", colour=icons.GREY)]
    return entries


def overview(level: Level, plain: Image.Image) -> Image.Image:
    picture, side = plain.copy(), plain.width // level.width
    drawn: dict[str, list[tuple[int, int]]] = {}
    for (x, y), name, colour in _tags(level):
        others = drawn.setdefault(name, [])
        # Neighbours of one kind share a tag.
        if len(others) < MOST_TAGS and all(max(abs(x - a), abs(y - b)) > 2 for a, b in others):
            others.append((x, y))
            tag(picture, (x, y), side, name, colour)
    return with_legend(picture, _legend(level), side)
