"""A glyph sheet and its BMFont metrics, as a font."""

import re
from dataclasses import replace
from typing import NamedTuple

from PIL import Image, ImageChops

from formats import limits
from gameassets.assets import Font, Glyph
from gameassets.edits import png
from gameassets.errors import FormatError

LAST_CODE = 255
_FIELD = re.compile(r"(\w+)=(-?\d{1,9})(?!\S)")


class _Character(NamedTuple):
    """The fields of a `char` line."""

    id: int
    x: int
    y: int
    width: int
    height: int
    xoffset: int
    yoffset: int
    xadvance: int

    @property
    def box(self) -> tuple[int, int, int, int]:
        return self.x, self.y, self.x + self.width, self.y + self.height


def _metrics(text: str, line_height: int) -> tuple[int, list[_Character]]:
    characters: dict[int, _Character] = {}
    for number, line in enumerate(text.split("\n"), 1):
        tag, fields = (line.split() or [""])[0], {name: int(value) for name, value in _FIELD.findall(line)}
        if tag == "common":
            line_height = fields.get("lineHeight", line_height)
        elif tag == "char":
            fields = {"xoffset": 0, "yoffset": 0, "xadvance": fields.get("width", 0)} | fields
            if wrong := [name for name in _Character._fields if fields.get(name, -1) < 0]:
                raise FormatError(f"line {number} of its metrics needs a {wrong[0]} of 0 or more")
            if fields["id"] > LAST_CODE or fields["id"] in characters:
                cause = "twice" if fields["id"] in characters else f"where the game's codes end at {LAST_CODE}"
                raise FormatError(f"line {number} of its metrics gives character {fields['id']}, {cause}")
            characters[fields["id"]] = _Character(*(fields[name] for name in _Character._fields))
    if not characters or line_height < 1:
        raise FormatError("its metrics give no character, or no line height")
    return line_height, [characters[code] for code in sorted(characters)]


def _require_all_ink_used(sheet: Image.Image, before: Font, characters: list[_Character]) -> None:
    """New ink outside every character would be lost unseen."""
    now, was = png.look(sheet), png.look(before.image).crop((0, 0, *sheet.size))
    stray = ImageChops.subtract(now.getchannel("A"), was.getchannel("A"))
    for character in characters:
        if character.x + character.width > sheet.width or character.y + character.height > sheet.height:
            raise FormatError(f"its metrics put character {character.id} outside the sheet")
        stray.paste(0, character.box)
    if (place := stray.tobytes().find(255)) >= 0:
        y, x = divmod(place, sheet.width)
        raise FormatError(f"pixel ({x}, {y}) is in no character; widen or add its line in the .fnt file")


def _cell(character: _Character, was: Glyph | None) -> tuple[int, int]:
    """A game has one figure for width and advance. Whichever of the two was changed is meant."""
    right = character.xoffset + character.width
    width = right if was and character.xadvance == was.width else max(right, character.xadvance)
    if was and right == was.width:
        width = character.xadvance
    return width, character.yoffset + character.height


def read(sheet: Image.Image, metrics: str, before: Font) -> Font:
    """`sheet` is in the font's own colours. The glyphs are laid anew, in a row."""
    line_height, characters = _metrics(metrics, before.line_height)
    _require_all_ink_used(sheet, before, characters)
    glyphs, left = {}, 0
    for character in characters:
        glyphs[character.id] = Glyph(left, 0, *_cell(character, before.glyphs.get(character.id)))
        left += glyphs[character.id].width
    height = max(glyph.height for glyph in glyphs.values())
    limits.check_picture(max(glyph.width for glyph in glyphs.values()), height)
    limits.EDITED_PIXELS.check(left * height)
    image = Image.new("P", (left, height), sheet.info.get("transparency", 0))
    image.putpalette(sheet.getpalette() or [])
    image.info = sheet.info
    for character in characters:
        glyph = glyphs[character.id]
        kept = character._replace(width=max(0, min(character.width, glyph.width - character.xoffset)))
        image.paste(sheet.crop(kept.box), (glyph.x + character.xoffset, character.yoffset))
    return replace(before, image=image, line_height=line_height, glyphs=glyphs)
