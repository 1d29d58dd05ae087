"""Tags on a plan, and a legend at its right."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from PIL import Image, ImageDraw

from gameassets.assets import Actor, Layer
from gameassets.engines.overviews import BLACK, WHITE, Colour, ink, lettering, shape

MARGIN = 8
UNCOUNTED = ("start", "exit")
MOST_TAGS = 64  # of one kind; more would hide the plan


class Entry(NamedTuple):
    text: str
    icon: Image.Image | None = None  # without one, the entry is a heading
    colour: Colour = WHITE


def subject(actor: Actor) -> str:
    """Its name without its direction or difficulty."""
    return actor.name.partition(", ")[0]


def tally(layers: Iterable[Layer]) -> list[tuple[Actor, int]]:
    """For each subject, the first of its actors and how many there are of them all."""
    counts: Counter[str] = Counter()
    first: dict[str, Actor] = {}
    for layer in (layer for layer in layers if layer.actors):
        for value, count in sorted(Counter(filter(layer.actors.__contains__, layer.values)).items()):
            actor = layer.actors[value]
            counts[subject(actor)] += count
            first.setdefault(subject(actor), actor)
    return [(actor, counts[name]) for name, actor in first.items()]


def section(heading: Entry, roles: Sequence[str], present: Sequence[tuple[Actor, int]]) -> list[Entry]:
    """The heading and the actors of these roles that have an icon, or nothing if there are none."""
    rows = [
        Entry(subject(actor) + ("" if role in UNCOUNTED else f" ({count})"), actor.icon[0].tile(actor.icon[1]))
        for role in roles
        for actor, count in present
        if actor.role == role and actor.icon
    ]
    return [heading, *rows] if rows else []


def tag(picture: Image.Image, place: tuple[int, int], side: int, text: str, colour: Colour) -> None:
    """A ring round a place and words above it, large enough to be seen when the whole plan is shrunk to a screen."""
    draw, pen, black = ImageDraw.Draw(picture), ink(picture, colour), ink(picture, BLACK)
    x, y = (side * along + side // 2 for along in place)
    radius, thickness = side * 9 // 8, side // 6
    draw.circle((x, y), radius + 1, None, black, thickness + 2)
    draw.circle((x, y), radius, None, pen, thickness)
    words = lettering(text, max(1, side * 3 // 32))
    left = max(2, min(x - words.width // 2, picture.width - words.width - 2))
    top = y - radius - words.height if y - radius >= words.height else y + radius
    draw.rectangle((left - 3, top - 1, left + words.width + 2, top + words.height), pen, black)
    picture.paste(black, (left, top), words)


def _fitted(icon: Image.Image, side: int) -> Image.Image:
    if icon.width > side:
        mask = shape(icon)
        icon = icon.crop(mask.getbbox() if mask else None)
        icon.thumbnail((side, side), Image.Resampling.NEAREST)
    return icon


def with_legend(picture: Image.Image, entries: Sequence[Entry], side: int) -> Image.Image:
    """The picture keeps its place at the top left. `side` is that of the icons."""
    scale, step = max(1, side // 16), side + 2
    texts = [lettering(entry.text, scale) for entry in entries]
    rows = max(16, (picture.height - 2 * MARGIN) // step)
    column = side + 2 * MARGIN + max((text.width for text in texts), default=0)
    width = picture.width + MARGIN + column * -(-len(entries) // rows)
    height = max(picture.height, 2 * MARGIN + step * min(rows, len(entries)))
    whole = Image.new("P", (width, height), ink(picture, BLACK))
    whole.putpalette(picture.getpalette() or [])
    whole.paste(picture, (0, 0))
    for index, (entry, text) in enumerate(zip(entries, texts, strict=True)):
        left, top = picture.width + MARGIN + index // rows * column, MARGIN + index % rows * step
        if entry.icon:
            icon = _fitted(entry.icon, side)
            whole.paste(icon, (left, top), shape(icon))
            left += side + MARGIN
        whole.paste(ink(picture, entry.colour), (left, top + (side - text.height) // 2), text)
    return whole
