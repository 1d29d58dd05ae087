"""SCI's views and pictures in their later and rarer forms."""

import pytest

from fixtures import art, sci, sci_art
from formats.palettes import EGA
from formats.pixels import Bitmap, mirrored, split
from formats.sci import resource_maps, types, volumes
from formats.sci.cel_runs import Display
from formats.sci.collages import Piece
from formats.sci.views import Cel, early, late
from tests.support import Assets, drawn, files_of, overwritten, seen, write

WALK = [drawn(cel) for cel in art.KEEPER + list(map(mirrored, art.KEEPER))]
SPAL = b"".join(bytes([r // 17, g // 17 << 4 | b // 17]) for r, g, b in split(EGA, 3)) * 2


def patched(tmp_path, game, name, body, extra=0):
    key = types.key_of_patch(name)
    return Assets(write(tmp_path, files_of(game) | {name: types.write_patch(body, key.type, extra)}))


def early_game(tmp_path, *items, **files):
    return Assets(write(tmp_path, sci.container(list(items), resource_maps.SCI0, volumes.EARLY) | files))


def test_sci2_is_converted():
    assets = Assets("lantern-quest-2")
    assert (assets.damage, assets.notes, assets.seen("sprite", "view-000")) == ([], [], WALK)
    (picture,) = assets.of("picture")
    expected = picture.planes["cel1"].convert("RGBA")
    assert seen(expected) == drawn(sci_art.backdrop())
    keeper = assets.of("sprite", "view-000")[0].image.convert("RGBA")
    expected.paste(keeper, (40, 150), keeper)
    assert seen(picture.image) == seen(expected)
    assert [(cel["cel"], cel["priority"]) for cel in picture.details["cels"]] == [(1, -1000), (0, 5)]
    assert [len(assets.of(*kind)) for kind in [("font",), ("palette",), ("text", "messages")]] == [1, 1, 1]
    assert {blob.name: blob.reason.split(";")[0] for blob in assets.of("data")} == {
        "0.scr": "it is compiled code",
        "0.hep": "it holds a script's variables and objects",
    }


def cut(bitmap, left, top, side):
    rows = split(bitmap.pixels, bitmap.width)[top : top + side]
    return Bitmap(side, side, b"".join(row[left : left + side] for row in rows), 255)


@pytest.mark.parametrize("stored", [(40, 48), (20, 20)], ids=["in pixels", "in the units of 320 x 200"])
def test_a_cel_is_placed_where_it_matches_the_backdrop(tmp_path, stored):
    back = Bitmap(90, 90, bytes(1 + (x * x + 3 * y * y + x * y) % 13 for y in range(90) for x in range(90)))
    body = sci_art.collage(Piece(0, back, 0, 0, 0), Piece(1, cut(back, 40, 48, 12), 9, *stored), screen=(640, 480))
    assets = patched(tmp_path, "lantern-quest-2", "1.p56", body, 0x81)
    (picture,) = assets.of("picture")
    assert (seen(picture.image), assets.notes) == (drawn(back), [])
    assert picture.details["cels"][1] == {"cel": 1, "priority": 9, "x": 40, "y": 48}


def test_cels_that_match_nothing_are_placed_as_stored_with_a_note(tmp_path):
    pieces = Piece(0, Bitmap(4, 1, b"\1" * 4), 0, 0, 0), Piece(1, Bitmap(2, 1, b"\2\3"), 1, 5, 1)
    assets = patched(tmp_path, "lantern-quest-2", "1.p56", sci_art.collage(*pieces, screen=(640, 480)), 0x81)
    assert assets.seen("picture") == [drawn(Bitmap(7, 2, bytes([1, 1, 1, 1, *[0] * 8, 2, 3]), 0))]
    assert "where its cels lie is a guess" in assets.notes[0]


def test_one_bad_cel_of_an_sci2_picture(tmp_path):
    assets = patched(tmp_path, "lantern-quest-2", "1.p56", overwritten(sci_art.collage(), 14 + 24, b"\xff" * 3), 0x81)
    assert assets.seen("picture") == [drawn(sci_art.backdrop())]
    assert assets.damage == ["1.p56, pic.001: cel 0 is lost: the cel's runs end early"]


@pytest.mark.parametrize("game", ["lantern-quest-0", "lantern-quest-1", "lantern-quest-11", "lantern-quest-2"])
def test_a_sheet_for_each_view(game):
    (sheet,) = Assets(game).of("sheet")
    assert sheet.loops == [("loop0", 0, 2), ("loop1", 3, 5)]
    assert [seen(sheet.image.crop((f.x, f.y, f.x + f.width, f.y + f.height))) for f in sheet.frames] == WALK
    assert [(frame.name, frame.pivot) for frame in sheet.frames[1:3]] == [
        ("loop0-cel1", (6, 15)),
        ("loop0-cel2", (9, 14)),
    ]


def test_further_ega_palettes_are_drawn_again(tmp_path):
    # In palette 2 the wall is white, so the second fill crosses it. Palette 3 changes nothing that is used.
    drawing = b"\xf0\1\xf6" + sci_art.at((9, 0), (9, 189)) + b"\xf0\2\xf8" + sci_art.at((0, 0)) + b"\xff"
    unused = overwritten(bytes.fromhex("001122") + bytes(37), 30, b"\x12")
    setting = b"\xfe\1\2" + b"\0\xff\x44".ljust(40, b"\0") + b"\xfe\1\3" + unused
    assets = patched(tmp_path, "lantern-quest-0", "pic.001", setting + drawing)
    day, night = (asset for asset in assets.all if asset.kind == "picture")
    assert (day.group, night.group, night.number, night.details) == ("", "palette-2", 1, {"palette": 2})
    assert (day.image.tobytes()[8:11], set(night.image.tobytes())) == (bytes([2, 1, 15]), {4})


def test_the_undithered_picture_blends_each_pair():
    (picture,) = Assets("lantern-quest-0").of("picture")
    smooth = picture.planes["undithered"].convert("RGB")
    assert smooth.getpixel((6, 160)) == smooth.getpixel((7, 160)) == (62, 62, 218)  # blue and light blue
    assert smooth.getpixel((150, 125)) == picture.image.convert("RGB").getpixel((150, 125))
    assert "overlay" not in picture.planes


def test_an_overlay_gets_a_transparent_version(tmp_path):
    line = b"\xf0\4\xf6" + sci_art.at((0, 0), (1, 0)) + b"\xff"
    (picture,) = patched(tmp_path, "lantern-quest-0", "pic.001", line).of("picture")
    assert seen(picture.planes["overlay"])[1][:3] == [EGA[12:15], EGA[12:15], None]


def test_an_sci11_picture_ends_at_a_brush(tmp_path):
    assets = patched(tmp_path, "lantern-quest-11", "1.p56", sci_art.picture11()[:-1] + b"\xf9\1\2\3", 0x80)
    assert (assets.damage, assets.seen("picture")) == ([], [drawn(sci_art.backdrop())])


def test_colours_that_nothing_defines(tmp_path):
    view = early.write_view([[Cel(Bitmap(3, 1, bytes([3, 99, 200]), 200), 0, 0)]], Display.VGA, early.VGA_FLAG)
    assets = patched(tmp_path, "lantern-quest-1", "7.v56", view)
    assert [note.partition(": it uses colours")[0] for note in assets.notes if "colours" in note] == ["7.v56, view.007"]
    assert assets.of("sheet")[1].details["undefined_colours"] == [99]


@pytest.mark.parametrize(("game", "dy"), [("lantern-quest-11", 252), ("lantern-quest-2", -3)])
def test_a_negative_dy_wraps_in_sci11_alone(tmp_path, game, dy):
    first_cel = 18 + 2 * late.LoopRecord.sizeof()
    view = overwritten(sci_art.view11(), first_cel + 6, (-3).to_bytes(2, "little", signed=True))
    assert patched(tmp_path, game, "0.v56", view, 0x80).of("sprite", "view-000")[0].details["offset"] == [0, dy]


@pytest.mark.parametrize("display", [Display.AMIGA, Display.AMIGA_64])
def test_amiga_art(tmp_path, display):
    cel = early.write_cel(Cel(sci_art.backdrop(), 0, 0), display)
    red_for_blue = overwritten(SPAL[:32], 2, b"\x0f\0")
    picture = b"\xfe\2" + red_for_blue + b"\xfe\1\0\0\0" + len(cel).to_bytes(2, "little") + cel + b"\xff"
    assets = early_game(tmp_path, sci.Item("view", 0, sci_art.view(display)), sci.Item("pic", 1, picture), spal=SPAL)
    assert (assets.damage, assets.notes, assets.game.unread) == ([], [], [])
    assert assets.seen("sprite", "view-000") == WALK
    assert assets.seen("picture") == [drawn(sci_art.backdrop(), overwritten(EGA, 3, b"\xff\0\0"))]


def test_the_substitute_colours_of_ega_sci1(tmp_path):
    swapped = bytes([0, 4, 2, 3, 1, *range(5, 16)])
    tables = swapped + bytes(range(16)) + swapped * 6
    items = [sci.Item("view", 0, sci_art.view(Display.EGA, tables)), *sci.sci1_items()[3:4]]
    assets = early_game(tmp_path / "sci1", *items)
    colours = b"".join(split(EGA, 3)[index] for index in swapped)
    assert assets.seen("sprite", "view-000")[0] == drawn(art.KEEPER[0], colours) != WALK[0]
    ignoring = early_game(tmp_path / "sci0", items[0])
    assert [sheet.group for sheet in assets.all if sheet.kind == "sheet"] == ["", "palette-1"]
    assert assets.seen("sheet", "palette-1") == ignoring.seen("sheet")


def test_art_in_the_macintosh_s_byte_order_is_named(tmp_path):
    view = sci_art.view11()
    files = {
        "5.v56": types.write_patch(view[1::-1] + view[2:8] + view[11:7:-1] + view[12:], 0, 0x80),
        "5.p56": types.write_patch(b"\0\x26" + sci_art.picture11()[2:], 1, 0x80),
    }
    assets = Assets(write(tmp_path, files))
    assert [(asset.kind, "Macintosh" in asset.reason) for asset in assets.all] == [("data", True)] * 2


def test_one_bad_glyph(tmp_path):
    font = overwritten(sci.sci0_items()[4].data, 6 + 2 * 65, b"\xff\xff")
    assets = patched(tmp_path, "lantern-quest-0", "font.000", font)
    assert set(range(128)) - assets.of("font")[0].glyphs.keys() == {65}
    assert assets.damage == ["font.000, font.000: 1 of its glyphs are lost: they lie outside the resource"]
