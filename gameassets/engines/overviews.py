"""Draws a level's actors and links over its plain picture, in the picture's own colours."""

import itertools
from collections.abc import Callable, Container, Iterator, Sequence
from functools import cache, lru_cache, partial

from PIL import Image, ImageDraw, ImageFont

from formats.pixels import split
from gameassets.assets import Actor, Layer

Colour = tuple[int, int, int]

BLACK, WHITE, YELLOW = (0, 0, 0), (255, 255, 255), (255, 255, 85)
FRAMES = {"door": (85, 255, 85), "exit": (85, 255, 85), "enemy": (255, 85, 85)}  # of a badge, by role
MOST_LINKS = 1024  # a damaged plane can hold one in every place, each as long as the level


@lru_cache(maxsize=256)
def nearest(palette: bytes, wanted: Colour) -> int:
    colours = split(palette, 3)[:255]  # the last is kept for transparency
    return min(range(len(colours)), key=lambda n: sum((a - b) ** 2 for a, b in zip(colours[n], wanted, strict=True)))


def ink(picture: Image.Image, wanted: Colour) -> int:
    return nearest(bytes(picture.getpalette() or BLACK), wanted)


def shape(image: Image.Image) -> Image.Image | None:
    """A mask of an indexed image's opaque pixels. None if all are."""
    clear = image.info.get("transparency")
    if clear is None:
        return None
    return Image.frombytes(
        "L", image.size, image.tobytes().translate(b"\xff" * clear + b"\0" + b"\xff" * (255 - clear))
    )


@cache
def _font() -> ImageFont.ImageFont:
    return ImageFont.load_default_imagefont()


@lru_cache(maxsize=512)
def lettering(text: str, scale: int = 1) -> Image.Image:
    """A mask of one line, 6 x 11 pixels a letter before it is scaled."""
    text = text.encode("latin-1", "replace").decode("latin-1")
    mask = Image.new("L", (max(1, 6 * len(text)), 11))
    ImageDraw.Draw(mask).text((0, 0), text, fill=255, font=_font())
    return mask.resize((mask.width * scale, mask.height * scale), Image.Resampling.NEAREST)


def places(layer: Layer, width: int, values: Container[int]) -> Iterator[tuple[int, int, int]]:
    """Where a layer holds one of `values`: the value, its column and its row."""
    for index in itertools.compress(itertools.count(), map(values.__contains__, layer.values)):
        yield layer.values[index], index % width, index // width


def _badge(picture: Image.Image, actor: Actor, side: int) -> Image.Image:
    """For an actor that has no icon: the number that ends its name, or else the name, in a frame."""
    name = actor.name.partition(", ")[0]
    last = name.rpartition(" ")[2]
    words = lettering(last if last.isdigit() else name)
    badge = Image.new("P", (max(side, words.width + 3), max(side, words.height + 2)), ink(picture, BLACK))
    outline = ink(picture, FRAMES.get(actor.role, WHITE))
    ImageDraw.Draw(badge).rectangle((0, 0, badge.width - 1, badge.height - 1), outline=outline)
    corner = (badge.width - words.width + 1) // 2, (badge.height - words.height) // 2
    badge.paste(ink(picture, WHITE), corner, words)
    return badge


def _draw_icons(picture: Image.Image, layer: Layer, width: int, side: int) -> None:
    icons: dict[int, tuple[Image.Image, Image.Image | None]] = {}
    covered = (0, 0, 0)  # the last badge's value and row, and the column after it
    for value, column, row in places(layer, width, layer.actors):
        actor = layer.actors[value]
        if (actor.target and not actor.icon) or (covered[:2] == (value, row) and column < covered[2]):
            continue
        if value not in icons:
            image = actor.icon[0].tile(actor.icon[1]) if actor.icon else _badge(picture, actor, side)
            icons[value] = image, shape(image)
        image, mask = icons[value]
        if not actor.icon:
            covered = value, row, column - (-image.width // side)
        drop = actor.icon[0].drop if actor.icon else 0
        picture.paste(image, (column * side, (row + 1) * side - image.height + drop), mask)


def _draw_links(picture: Image.Image, layer: Layer, width: int, side: int) -> None:
    """A frame where a link starts, and a line to a dot where it leads."""
    targets = {value: actor.target for value, actor in layer.actors.items() if actor.target}
    links = list(itertools.islice(places(layer, width, targets), MOST_LINKS)) if targets else []
    draw, half = ImageDraw.Draw(picture), side // 2
    # First a dark edge, which keeps the line apart from any background.
    for colour, edge in ((ink(picture, BLACK), 1), (ink(picture, YELLOW), 0)):
        for value, column, row in links:
            left, top = column * side, row * side
            x, y = (place * side + half for place in targets[value])
            draw.rectangle(
                (left - edge, top - edge, left + side + edge - 1, top + side + edge - 1), None, colour, 2 + 2 * edge
            )
            draw.line((left + half, top + half, x, y), colour, 1 + 2 * edge)
            draw.circle((x, y), 3 + edge, colour)


def draw_actors(picture: Image.Image, layers: Sequence[Layer], width: int) -> None:
    side = picture.width // width
    for layer in layers:
        if not layer.sheets:
            _draw_icons(picture, layer, width, side)
    for layer in layers:
        _draw_links(picture, layer, width, side)


def _draw(layers: Sequence[Layer], width: int, plain: Image.Image) -> Image.Image:
    picture = plain.copy()
    draw_actors(picture, layers, width)
    return picture


def overview(layers: Sequence[Layer], width: int) -> Callable[[Image.Image], Image.Image] | None:
    """For `Level.overview`; None if the level has no actor.

    An icon shares the level's palette. If it is larger than a tile, it stands on its place's bottom left, as in Tiled.
    """
    peopled = [layer for layer in layers if layer.actors and not layer.actors.keys().isdisjoint(layer.values)]
    return partial(_draw, peopled, width) if peopled else None
