"""Plans of the Catacomb games, whose editor fills each floor with a letter: that of the area's name."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from string import ascii_uppercase

from PIL import Image, ImageDraw

from formats.id import extras
from gameassets.assets import Actor, Level, TileSet, TileTraits
from gameassets.engines import overviews
from gameassets.engines.id.chunked import join_groups
from gameassets.engines.id.meaning import keen_actors
from gameassets.engines.id.meaning.legend import MOST_TAGS, Entry, subject, tag, with_legend
from gameassets.engines.id.opened import GraphicsSet
from gameassets.engines.overviews import BLACK, WHITE, YELLOW, ink, lettering

FIRST_FLOOR = 180  # it has no name; the next is area A
AREAS = dict(enumerate(ascii_uppercase, FIRST_FLOOR + 1))
DOTS = ((85, 85, 85), (0, 0, 170), (0, 170, 0), (170, 0, 0), (170, 0, 170), (170, 85, 0), (0, 170, 170))
TAGS = {"start": (85, 255, 85), "key": YELLOW, "exit": (85, 255, 255)}
SECRET = (255, 85, 255)


def plan_tiles(tiles: TileSet) -> TileSet | None:
    """The game's tiles with quiet floors, on which a dot's colour tells areas apart. None unless they are letters."""
    if tiles.count <= FIRST_FLOOR + 1:
        return None
    if set(tiles.tile(FIRST_FLOOR + 1).tobytes()) != {ink(tiles.image, BLACK), ink(tiles.image, WHITE)}:
        return None
    image, side = tiles.image.copy(), tiles.side
    for value in range(FIRST_FLOOR, tiles.count):
        top, left = (side * place for place in divmod(value, tiles.columns))
        x, y = left + side // 2, top + side // 2
        image.paste(ink(image, BLACK), (left, top, left + side, top + side))
        image.paste(ink(image, DOTS[(value - FIRST_FLOOR) % len(DOTS)]), (x - 1, y - 1, x + 1, y + 1))
    traits = {value: TileTraits(properties={"area": letter}) for value, letter in AREAS.items() if value < tiles.count}
    group = join_groups(tiles.group, "drawn")
    return replace(tiles, image=image, traits=traits, number=0, name="plan", group=group, details={}, redraws=tiles)


def area_names(graphics: GraphicsSet) -> list[list[str]]:
    """For each level in turn, a text has a line for each floor value. The first line is empty."""
    chunks = (graphics.chunks.sized(n).data for n in graphics.layout.extras[:100] if graphics.chunks.readable(n))
    texts = (extras.read_text(data) or "" for data in chunks)
    return [[line.strip()[:48] for line in text.split("\n")] for text in texts if text.startswith("\n")]


def _middle(cells: Sequence[tuple[int, int]]) -> tuple[int, int]:
    x, y = (sum(along) / len(cells) for along in zip(*cells, strict=True))
    return min(cells, key=lambda cell: (cell[0] - x) ** 2 + (cell[1] - y) ** 2)


def _letter_areas(picture: Image.Image, level: Level, names: Sequence[str], side: int) -> list[Entry]:
    """Each area's letter once, on a free place."""
    walls, objects = level.layers[0], level.layers[-1]
    free: dict[int, list[tuple[int, int]]] = {}
    for value, x, y in overviews.places(walls, level.width, AREAS):
        if not objects.values[y * level.width + x]:
            free.setdefault(value, []).append((x, y))
    entries = []
    for value, cells in sorted(free.items()):
        icon = Image.new("P", (side, side), ink(picture, BLACK))
        icon.paste(ink(picture, WHITE), (side // 2 - 3, side // 2 - 6), lettering(AREAS[value]))
        x, y = _middle(cells)
        picture.paste(icon, (x * side, y * side))
        if value - FIRST_FLOOR < len(names):
            entries.append(Entry(names[value - FIRST_FLOOR], icon))
    return entries


def _overview(level: Level, names: Sequence[str], plain: Image.Image) -> Image.Image:
    picture, side, objects = plain.copy(), plain.width // level.width, level.layers[-1]
    areas = _letter_areas(picture, level, names, side)
    counts: Counter[str] = Counter()
    icons: dict[str, Image.Image] = {}
    frame = Image.new("P", (side, side), ink(picture, BLACK))
    ImageDraw.Draw(frame).rectangle((0, 0, side - 1, side - 1), None, ink(picture, SECRET), 2)
    for value, x, y in overviews.places(objects, level.width, objects.actors):
        actor = objects.actors[value]
        name = subject(actor)
        counts[name] += 1
        if actor.role == "secret":
            icons[name] = frame
            box = x * side, y * side, (x + 1) * side - 1, (y + 1) * side - 1
            ImageDraw.Draw(picture).rectangle(box, None, ink(picture, SECRET), 2)
        elif actor.icon and name not in icons:
            icons[name] = actor.icon[0].tile(actor.icon[1])
        if actor.role in TAGS and counts[name] <= MOST_TAGS:
            tag(picture, (x, y), side, "exit" if actor.role == "exit" else name, TAGS[actor.role])
    things = [Entry(f"{name} ({counts[name]})", icon) for name, icon in sorted(icons.items())]
    return with_legend(picture, [*things, *([Entry("Areas", colour=YELLOW), *areas] if areas else [])], side)


def peopled(level: Level, known: dict[int, Actor], names: Sequence[str]) -> Level:
    """A level whose planes are walls and objects."""
    walls, objects = level.layers
    icons = objects.sheets[0][1] if objects.sheets else None
    # A high byte is a code for the wall or the actor of its place.
    others = {value for value in set(objects.values) if 0 < value < keen_actors.FIRST_LINK}
    actors = {value: keen_actors.unknown_actor(value, icons) for value in sorted(others)} | known
    level = replace(level, layers=[walls, replace(objects, actors=actors)])
    return replace(level, overview=partial(_overview, level, names))
