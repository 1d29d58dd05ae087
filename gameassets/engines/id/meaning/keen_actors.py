"""The actors of the games whose levels are made with the editor's icons: Keen, Catacomb, and their kin."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from PIL import Image, ImageDraw

from formats.id.graphics import EGA
from gameassets.assets import Actor, Layer, Level, TileSet
from gameassets.engines import overviews
from gameassets.engines.id.meaning import cast
from gameassets.engines.id.meaning.known_art import Art
from gameassets.engines.id.meaning.labels import Labels
from gameassets.engines.id.meaning.legend import Entry, section, tally, with_legend
from gameassets.engines.id.meaning.sprite_icons import sprite_icons
from gameassets.engines.id.opened import GraphicsSet, OpenedGame

FIRST_LINK = 0x100  # below it, a value is an actor, and the masked tile of that number is its icon
EXIT_DOOR = 0xB1B1
# On the world map, by the high byte. The low one is a level.
MAP_MARKS = {
    0xC0: ("entrance to level {}", "door"),
    0xD0: ("barrier of level {}", "door"),
    0xF0: ("flag of level {}", "marker"),
}
LINKING = ("door", "keycard door", "platform switch", "bridge switch", "gem holder", "teleporter")
# The legend's headings. What stands under one that has a colour gets a frame in it, or it is lost among the scenery.
HEADINGS = {
    Entry("The way out", colour=(85, 255, 85)): ("start", "key", "door", "exit"),
    Entry("Enemies", colour=(255, 85, 85)): ("enemy", "hazard"),
    Entry("Friends", colour=(85, 255, 255)): ("friend",),
    Entry("Items"): ("item",),
    Entry("Others"): ("platform", "marker", "actor"),
}


def _has_icon(icons: TileSet, value: int) -> bool:
    clear = icons.image.info.get("transparency", 0)
    return value < min(icons.count, FIRST_LINK) and bool(icons.tile(value).tobytes().strip(bytes([clear])))


def known_actors(game: OpenedGame, graphics: GraphicsSet, icons: TileSet, labels: Labels, art: Art) -> dict[int, Actor]:
    """All that the game has, so that a modder can add one that a level lacks."""
    layout = graphics.layout
    counts = len(layout.pictures.entries), len(layout.sprites.entries)
    known = next((one for one in cast.GAMES if game.family.tag == one.tag or counts == one.counts), None)
    if not known:
        return {}
    shelves = (labels.shelf(graphics.name, section) for section in ("sprite", "picture"))
    seen = _with_subjects(place.line.label for shelf in shelves for place in shelf.places.values())
    # CGA art has no checksums. It is taken for the game's own, unless the folder or the counts show a mod.
    unchanged = game.family.tag == known.tag and not game.family.scripted and counts[1] == known.counts[1]
    assumed = unchanged and layout.mode != EGA
    shown = {value: (icons, value) for value in known.cast if _has_icon(icons, value)}
    shown = shown or sprite_icons(known.cast, icons, graphics, labels, art)
    return {
        value: Actor(part.called(value, witnessed=assumed or part.witness in seen), part.role, shown.get(value))
        for value, part in known.cast.items()
    }


def _with_subjects(labels: Iterable[str]) -> set[str]:
    """Each label, and its subject alone."""
    return {word for label in labels for word in (label, label.partition(", ")[0])}


def unknown_actor(value: int, icons: TileSet | None) -> Actor:
    return Actor(f"actor {value}", "actor", (icons, value) if icons and _has_icon(icons, value) else None)


def _large(value: int, level: Level, kind: str) -> Actor:
    """`kind` is that of the foreground tile under it."""
    x, y = divmod(value, 0x100)
    if x < level.width and y < level.height:
        return Actor(f"{kind if kind in LINKING else 'link'}, to {x}, {y}", "link", target=(x, y))
    if value == EXIT_DOOR:
        return Actor("exit", "exit")
    name, role = MAP_MARKS.get(x, (f"code {value:04X}", "marker"))
    return Actor(name.format(y), role)


def _frame_icons(picture: Image.Image, info: Layer, width: int) -> None:
    draw, side, black = ImageDraw.Draw(picture), picture.width // width, overviews.ink(picture, overviews.BLACK)
    pens = {
        role: overviews.ink(picture, heading.colour)
        for heading, roles in HEADINGS.items()
        for role in roles
        if heading.colour != overviews.WHITE
    }
    small = {value: actor for value, actor in info.actors.items() if actor.icon and actor.icon[0].side == side}
    framed = {value: pens[actor.role] for value, actor in small.items() if actor.role in pens}
    for value, column, row in overviews.places(info, width, framed):
        left, top = column * side, row * side
        for gap, pen in ((3, black), (2, framed[value]), (1, black)):
            draw.rectangle((left - gap, top - gap, left + side + gap - 1, top + side + gap - 1), None, pen)


def _overview(info: Layer, width: int, plain: Image.Image) -> Image.Image:
    picture = plain.copy()
    _frame_icons(picture, info, width)
    overviews.draw_actors(picture, [info], width)
    present = tally([info])
    entries = [entry for heading, roles in HEADINGS.items() for entry in section(heading, roles, present)]
    return with_legend(picture, entries, plain.width // width) if entries else picture


def peopled(level: Level, known: dict[int, Actor]) -> Level:
    """A level whose planes are background, foreground and info."""
    layers = {layer.name: layer for layer in level.layers}
    info, foreground = layers["info"], layers.get("foreground", Layer("", ()))
    icons = foreground.sheets[0][1] if foreground.sheets and foreground.sheets[0][1].group != "drawn" else None
    under = dict(zip(info.values, foreground.values, strict=False))
    actors = dict(known)
    for value in sorted(set(info.values) - {0, *known}):
        if value < FIRST_LINK:
            actors[value] = unknown_actor(value, icons)
        else:
            traits = icons.traits.get(under[value]) if icons else None
            actors[value] = _large(value, level, str(traits.properties.get("kind")) if traits else "")
    named = replace(info, actors=actors)
    overview = partial(_overview, named, level.width) if any(info.values) else None
    return replace(level, layers=[named if layer is info else layer for layer in level.layers], overview=overview)
