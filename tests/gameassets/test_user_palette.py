import io

import pytest
from PIL import Image

import gameassets
from formats import palettes
from gameassets.discovery.user_palette import read_user_palette
from tests.support import GAMES, Assets, write

COLOURS = [(index, 255 - index, index * 7 % 256) for index in range(256)]
LEVELS = bytes(level for colour in COLOURS for level in colour)
ROWS = [" ".join(map(str, colour)) for colour in COLOURS]
HEX = [bytes(colour).hex() for colour in COLOURS]


def text(*lines):
    return "\r\n".join(lines).encode()


def saved(image, format):
    stream = io.BytesIO()
    image.save(stream, format)
    return stream.getvalue()


def indexed(format):
    image = Image.frombytes("P", (16, 16), bytes(range(256)))
    image.putpalette(LEVELS)
    return saved(image, format)


GOOD = {
    "gimp": text("", "gimp palette", "Name: 1 2 3", "Columns: 16", "# 4 5 6", *ROWS),
    "aseprite": text("GIMP Palette", "Channels: RGBA", *(f"{row} 255\tUntitled" for row in ROWS)),
    "jasc": text("JASC-PAL", "0100", "256", *ROWS, "\x1a"),
    "map": text(*ROWS),
    "hex": text(*HEX),
    "paint.net": text("; paint.net Palette File", *(f"FF{colour.upper()}" for colour in HEX)),
    "act": palettes.ColourTable.build({"colours": LEVELS, "count": 256}),
    "col": palettes.AnimatorPalette.build({"colours": LEVELS}),
    "riff": palettes.RiffPalette.build({"entries": [{"colour": bytes(colour)} for colour in COLOURS]}),
    "swatches": saved(Image.frombytes("RGB", (256, 1), LEVELS).resize((1024, 4), Image.Resampling.NEAREST), "PNG"),
    **{format: indexed(format) for format in ("PNG", "BMP", "GIF", "PCX", "TIFF")},
}
BAD = {
    "line 11 is not three levels": text("GIMP Palette", *ROWS[:9], "9 246 6e", *ROWS[10:]),
    "line 2 is not three levels": text("GIMP Palette", "1 2 256"),
    "line 2 is not a colour": text(HEX[0], "12345"),
    "promises 256 colours and holds 100": text("JASC-PAL", "0100", "256", *ROWS[:100]),
    "holds 257 colours": text(*HEX, HEX[0]),
    "holds 0 colours": text("GIMP Palette"),
    "RIFF palette is cut short": GOOD["riff"][:500],
    "picture has no palette": saved(Image.new("RGB", (16, 16)), "PNG"),
    "picture is damaged": GOOD["PNG"][:100],
    "is damaged .*integer": GOOD["TIFF"].replace(b"\x11\x01\x04\0", b"\x11\x01\x05\0"),  # an offset as a fraction
}


@pytest.mark.parametrize("name", GOOD)
def test_what_paint_programs_save(name):
    assert read_user_palette(GOOD[name]) == LEVELS


@pytest.mark.parametrize("start", [b"BM", b"\x0a\x05\x01"])
def test_bare_levels_that_begin_like_a_picture(start):
    levels = start + LEVELS[len(start) :]
    assert read_user_palette(levels) == levels


@pytest.mark.parametrize("cause", BAD)
def test_a_faulty_palette_is_refused_with_the_place(tmp_path, cause):
    with pytest.raises(gameassets.FormatError, match=f"mine: .*{cause}"):
        Assets("lantern-isle", palette=write(tmp_path, {"mine": BAD[cause]}) / "mine")


def test_the_colours_reach_the_pictures(tmp_path):
    assets = Assets(GAMES / "lantern-isle", palette=write(tmp_path, {"a": GOOD["PNG"]}) / "a", only=["pictures"])
    assert bytes(assets.of("picture")[0].image.getpalette()[:48]) == LEVELS[:48]
