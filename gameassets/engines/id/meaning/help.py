"""A help text as pages of coloured words, with each picture beside the lines that the game puts it beside."""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

from PIL.Image import Image

from formats import limits
from formats.id.help_pages import Ink, Moved, Part, Placed, read_pages
from gameassets.assets import Figure, Font, Picture, Words
from gameassets.engines.id.meaning.known_art import Art
from gameassets.engines.id.opened import GraphicsSet

Page = list[Words | Figure]

SCREEN_WIDTH, LINE_HEIGHT, PICTURE_MARGIN = 320, 10, 8
LETTER_WIDTH = 6  # when the font is lost


class Style(NamedTuple):
    margin: int  # above and beside the words
    colour_digits: int
    first_ink: int


KEEN, WOLFENSTEIN = Style(10, 1, 14), Style(16, 2, 0)


def _is_wide(figure: Figure) -> bool:
    return figure.image.width > SCREEN_WIDTH // 2


def _covers(figure: Figure, y: int) -> bool:
    return figure.y - LINE_HEIGHT < y <= figure.y + figure.image.height


def _figures(parts: list[Part], picture: Callable[[int], Image | None]) -> list[Figure]:
    """From the top down. An animation draws over a picture, so it is shown only on a page that has none."""
    placed = [part for part in parts if isinstance(part, Placed)]
    still = [part for part in placed if part.delay is None] or placed[:1]
    figures = [Figure(image, part.x, part.y) for part in still if (image := picture(part.chunk))]
    return sorted(figures, key=lambda figure: figure.y)


class Typesetter:
    """Follows the game's own line breaking, only to learn how far down the screen each paragraph comes."""

    def __init__(self, style: Style, widths: Mapping[str, int], palette: bytes) -> None:
        self._style, self._widths, self._palette = style, widths, palette
        self._ink = style.first_ink  # it carries over to the next page

    def _paragraphs(self, parts: list[Part]) -> list[list[Words] | Moved]:
        current: list[Words] = []
        paragraphs: list[list[Words] | Moved] = [current]
        for part in parts:
            if isinstance(part, Ink):
                self._ink = part.colour
            elif isinstance(part, Moved):
                paragraphs[-1:] = [current, part] if current else [part]
                paragraphs.append(current := [])
            elif isinstance(part, str):
                for index, line in enumerate(re.sub("\t+", "\t", part).replace("\t.", " .").split("\n")):
                    if index:
                        paragraphs.append(current := [])
                    if line:
                        current.append(Words(line, self._palette[3 * self._ink : 3 * self._ink + 3] or None))
        return paragraphs

    def _room(self, figures: list[Figure], y: int) -> int:
        taken = max((one.image.width + PICTURE_MARGIN for one in figures if _covers(one, y)), default=0)
        return SCREEN_WIDTH - 2 * self._style.margin - taken

    def _below(self, text: str, y: int, figures: list[Figure]) -> int:
        """Where the next paragraph starts, if this one starts at `y`."""
        x, room = 0, self._room(figures, y)
        for word in text.split(" "):
            width = sum(self._widths.get(letter, LETTER_WIDTH) for letter in word)
            if x and x + width > room:
                x, y = 0, y + LINE_HEIGHT
                room = self._room(figures, y)
            x += width + LETTER_WIDTH + 1
        return y + LINE_HEIGHT

    def page(self, parts: list[Part], picture: Callable[[int], Image | None]) -> Page:
        """`picture` gives that of a chunk."""
        figures = _figures(parts, picture)
        page: Page = []
        waiting, y, blank_lines = list(figures), self._style.margin, 0
        for paragraph in self._paragraphs(parts):
            if isinstance(paragraph, Moved):
                y = paragraph.y
                continue
            text = "".join(words.text for words in paragraph)
            below = self._below(text, y, figures)
            due = [figure for figure in waiting if figure.y < (y + below) // 2]
            if text.strip() or due:
                page += [Words("\n" * blank_lines)] if blank_lines and page else []
                page += due
                waiting, blank_lines = waiting[len(due) :], 0
            if text.strip():
                page += [*paragraph, Words("\n")]
            elif not any(_is_wide(figure) and _covers(figure, y) for figure in figures):
                blank_lines += 1  # a wide picture takes its own room
            y = below
        return page + waiting


def pages(text: str, graphics: GraphicsSet, art: Art, *, wolfenstein: bool) -> list[Page]:
    """Empty unless the text is laid out in pages."""
    style = WOLFENSTEIN if wolfenstein else KEEN
    parsed = read_pages(text, colour_digits=style.colour_digits)
    if not parsed:
        return []
    font = art.at(graphics.name, graphics.layout.fonts.start)
    widths = {chr(code): glyph.width for code, glyph in font.glyphs.items()} if isinstance(font, Font) else {}
    pixels = 0

    def picture(chunk: int) -> Image | None:
        nonlocal pixels
        found = art.at(graphics.name, chunk)
        if not isinstance(found, Picture):
            return None
        # Each use of a picture is written out, and costs something however small it is.
        pixels = limits.ANIMATION_PIXELS.check(pixels + max(found.image.width * found.image.height, 1 << 16))
        return found.image

    typesetter = Typesetter(style, widths, graphics.palette)
    return [typesetter.page(parts, picture) for parts in parsed]
