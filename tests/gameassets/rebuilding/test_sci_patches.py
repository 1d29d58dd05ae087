"""Edits to an SCI game become patch files."""

import csv
import json
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image, ImageOps

import gameassets
from fixtures import sci, sci_art, sci_resources
from formats.sci import resource_maps, types, volumes
from formats.sci.cel_runs import Display
from formats.sci.messages import Message, MessageFile, read_messages, write_messages
from formats.sci.views import early, late
from tests.modding import Mod
from tests.support import Assets, files_of, manifest, seen, write

QUESTS = ["lantern-quest-0", "lantern-quest-1", "lantern-quest-11", "lantern-quest-2"]
CEL, MIRRORED = "sprites/view-000/000-loop0-cel0.png", "sprites/view-000/003-loop1-cel0.png"
RED = (170, 0, 0, 255)
LETTERS = 'ab Zü\n",;=%#G'


def variant(tmp_path, game, files, **options):
    return Mod(write(tmp_path / "game", files_of(game) | files), tmp_path, **options)


def redraw(mod, record, chance):
    path, size = record["files"][0], (chance.randint(1, 150), chance.randint(1, 30))
    colours = [colour for _, colour in mod.image(path).getcolors()]
    pixels = [
        colour for _ in range(size[0] * size[1]) for colour in [chance.choice(colours)] * chance.choice([1, 2, 70])
    ]
    image = Image.new("RGBA", size)
    image.putdata(pixels[: size[0] * size[1]])
    image.putpixel((0, 0), (0, 0, 0, 0))
    image.save(mod.folder / path)
    offset = [chance.randint(-127, 127), chance.randint(0, 255)]
    mod.set(path, offset=offset)

    def holds(folder):
        (now,) = (one for one in manifest(folder)["assets"] if path in one["files"])
        return seen(Image.open(folder / path)) == seen(image) and now["offset"] == offset

    return holds


def reshape(mod, record, chance):
    path = record["files"][0]
    image = mod.image(path)
    for _ in range(40):
        place = chance.randrange(image.width), chance.randrange(image.height)
        image.putpixel(place, chance.choice([(0, 0, 0, 0), (255, 255, 255, 255)]))
    image.save(mod.folder / path)
    return lambda folder: seen(Image.open(folder / path)) == seen(image)


def reword(mod, record, chance):
    as_json, as_csv = record["files"]
    with open(mod.folder / as_csv, encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file))
    entries = json.loads((mod.folder / as_json).read_text("utf-8"))
    index, words = chance.randrange(len(entries)), "".join(chance.choices(LETTERS, k=chance.randint(0, 90)))
    rows[index + 1][-1] = words
    entries[index] = words if record["group"] == "text" else entries[index] | {"text": words}
    if chance.random() < 0.5:
        (mod.folder / as_json).write_text(json.dumps(entries))
    else:
        with open(mod.folder / as_csv, "w", encoding="utf-8", newline="") as file:
            csv.writer(file, delimiter=chance.choice(",;")).writerows(rows)
    return lambda folder: json.loads((folder / as_json).read_text("utf-8")) == entries


@pytest.mark.parametrize("game", QUESTS)
@settings(max_examples=8, deadline=None)
@given(seed=st.integers(0, 2**32))
def test_random_edits_come_back(tmp_path_factory, game, seed):
    chance, place = random.Random(seed), tmp_path_factory.mktemp("mod")
    mod = Mod(game, place)
    candidates = [
        *((redraw, record) for record in mod.records("sprite")),
        *((reshape, record) for record in mod.records("font")),
        *((reword, record) for group in ("text", "messages") for record in mod.records("text", group)),
    ]
    checks = [edit(mod, record, chance) for edit, record in chance.sample(candidates, 4)]
    result = mod.rebuild()
    (again,) = gameassets.extract(result.folder, place / "again", jobs=1).games
    assert result.complete and not [problem for problem in again.problems if problem.damage]
    assert all(holds(again.folder) for holds in checks)
    was, now = files_of(game), files_of(result.folder)
    assert all(types.key_of_patch(name) for name in now if now[name] != was.get(name))


@pytest.mark.parametrize(("game", "name"), [(game, "0.v56") for game in QUESTS[1:]] + [(QUESTS[0], "view.000")])
def test_a_mirror_follows_its_source_until_it_is_edited_itself(tmp_path, game, name):
    mod = Mod(game, tmp_path)
    source = mod.paint(CEL, RED)
    assert mod.rebuild().files == [name]
    cels = mod.rebuilt().of("sprite", "view-000")
    assert cels[3].details["mirrored"] and seen(cels[3].image) == seen(ImageOps.mirror(source))
    own = mod.paint(MIRRORED, RED, (2, 2))
    cels = mod.rebuilt().of("sprite", "view-000")
    assert not cels[3].details["mirrored"] and [seen(cel.image) for cel in cels[::3]] == [seen(source), seen(own)]


def test_an_ega_cel_has_the_eight_byte_header_that_interpreters_count_on(tmp_path):
    mod = Mod("lantern-quest-0", tmp_path)
    mod.paint(CEL, RED)
    view = (mod.rebuild().folder / "view.000").read_bytes()[2:]
    loop = early.LoopHeader.parse(view[early.ViewHeader.parse(view).loop_offsets[0] :])
    assert [view[offset + 7] for offset in loop.cel_offsets] == [0, 0, 0]


def test_an_sci21_view_keeps_its_links_and_gets_a_row_table(tmp_path):
    mod = Mod("lantern-quest-2", tmp_path)
    mod.paint(CEL, RED)
    view = (mod.rebuild().folder / "0.v56").read_bytes()[26:]
    first = 20 + 2 * late.LoopRecord.sizeof()
    record, tail = late.CelRecord.parse(view[first:]), late.CelRecordTail.parse(view[first + 32 :])
    assert view[tail.links_offset :][: 6 * tail.links] == sci_art.LINK
    rows = [int.from_bytes(view[tail.rows_offset + 4 * y :][:4], "little") for y in range(record.height)]
    for start, end in zip(rows, [*rows[1:], record.control_size], strict=True):
        assert sum(code & 63 for code in view[record.control_offset :][start:end]) == record.width


@pytest.mark.parametrize(
    ("display", "name"), [(Display.EGA, "0.v16"), (Display.AMIGA, "0.v32"), (Display.AMIGA_64, "0.v64")]
)
def test_views_for_other_displays(tmp_path, display, name):
    items = [sci.Item("view", 0, sci_art.view(display))]
    files = sci.container(items, resource_maps.SCI1_LATE, volumes.SCI1_LATE)
    mod = Mod(write(tmp_path / "game", files), tmp_path)
    image = mod.paint(CEL, mod.image(CEL).getpixel((8, 8)), (0, 0))
    assert mod.rebuild().files == [name] and mod.rebuilt().seen("sprite", "view-000")[0] == seen(image)


def test_a_translation_with_new_letters(tmp_path):
    mod = Mod("lantern-quest-0", tmp_path)
    mod.replace("texts/text/001.csv", "Light it", "Ж")
    assert "entry 1: cp437 has no 'Ж'" in mod.refusal()
    assert "entry 0: cp866 has no 'é'" in mod.refusal(encoding="cp866")
    mod.replace("texts/text/001.csv", "é", "e")
    mod.replace("fonts/000.fnt", r"(char id=)88( .*\n)", r"\g<1>88\2\g<1>134\2")
    assets = Assets(mod.rebuild(encoding="cp866").folder, encoding="cp866")
    assert json.loads(assets.of("text", "text")[0].text)[1] == "Ж."
    assert [assets.of("font")[0].glyphs[code].width for code in (133, 134)] == [0, 4]


def test_an_existing_patch_is_replaced_and_keeps_the_bytes_that_were_not_edited(tmp_path):
    patch = types.write_patch(b"Odd \xff\0Plain\0", 3)
    mod = variant(tmp_path, "lantern-quest-1", {"PATCHES/1.TEX": patch}, encoding="cp1255")
    mod.replace("texts/text/001.json", "Plain", "Changed")
    result = mod.rebuild()
    assert result.files == ["PATCHES/1.TEX"]
    assert (result.folder / "PATCHES/1.TEX").read_bytes() == patch.replace(b"Plain", b"Changed")


def test_the_second_language_s_column_in_a_sorted_table(tmp_path):
    mod = variant(tmp_path, "lantern-quest-1", {"1.tex": types.write_patch(b"Open#GAuf\0Shut\0None#G\0", 3)})
    mod.path("texts/text/001.csv").write_text("index,text,german\n2,None,\n1,Shut,Zu\n0,Open,\n")
    assert (mod.rebuild().folder / "1.tex").read_bytes()[2:] == b"Open\0Shut#GZu\0None#G\0"


def test_messages_keep_their_references_and_may_be_added(tmp_path):
    file = MessageFile(4321, [Message((1, 2, 0, 1, 99), b"", (3, 4, 0), b"\1")], last_id=7, comments=b"note\0")
    mod = variant(tmp_path, "lantern-quest-11", {"9.msg": types.write_patch(write_messages(file), 15)})

    def rebuilt():
        return read_messages((mod.rebuild().folder / "9.msg").read_bytes()[2:])

    mod.replace("texts/messages/009.csv", "99,", "99,Hello")
    hello = file.messages[0]._replace(text=b"Hello")
    assert rebuilt() == file._replace(messages=[hello])
    mod.replace("texts/messages/009.csv", "Hello", "Hello\n1,2,0,2,98,Again")
    assert rebuilt().messages == [hello, Message((1, 2, 0, 2, 98), b"Again", spare=b"\0")]


def test_a_script_s_string_is_changed_if_it_fits(tmp_path):
    mod = Mod("lantern-quest-2", tmp_path)
    mod.replace("texts/scripts/000.csv", "It is too dark to see", "Dark")
    expected = sci_resources.heap().replace(sci_resources.REMARK, b"Dark.".ljust(len(sci_resources.REMARK), b"\0"))
    assert (mod.rebuild().folder / "0.hep").read_bytes()[2:] == expected
    mod.replace("texts/scripts/000.csv", "Dark", "Dark" * 9)
    assert "has room for 1 to 22 bytes, not 37" in str(mod.rebuild().problems[0])


@pytest.mark.parametrize(
    ("game", "before", "after"),
    [
        ("lantern-quest-2", b"cd = NO\r\n", b"patchDir=.\r\ncd = NO\r\n"),
        ("lantern-quest-2", b"patchDir = D:\\P\r\n", b"patchDir = .;D:\\P\r\n"),
        ("lantern-quest-2", b"PATCHDIR=P;.\\\r\n", b"PATCHDIR=P;.\\\r\n"),
        ("lantern-quest-11", b"cd = NO\r\n", b"cd = NO\r\n"),
    ],
)
def test_the_interpreter_is_told_where_the_patches_are(tmp_path, game, before, after):
    mod = variant(tmp_path, game, {"RESOURCE.CFG": before})
    mod.assert_no_edit()
    mod.paint(CEL, RED)
    assert (mod.rebuild().folder / "RESOURCE.CFG").read_bytes() == after


def rewritten(path, text):
    return lambda mod: mod.path(path).write_text(text)


def noise(size):
    pixels = random.Random(1).choices([RED, (0, 0, 0, 255), (0, 0, 170, 255)], k=size[0] * size[1])

    def edit(mod):
        image = Image.new("RGBA", size)
        image.putdata(pixels)
        for path in list(mod.folder.glob("sprites/view-000/*"))[:3]:
            image.save(path)

    return edit


TEXT, MESSAGES = "texts/text/001", "texts/messages/002"
REFUSED = [
    (0, noise((321, 2)), "larger than the game's screen"),
    (0, noise((320, 200)), "the game holds 65,535 at most"),
    (11, noise((320, 200)), "the game holds 65,535 at most"),
    (0, lambda mod: mod.set(CEL, offset=[0, -1]), "y from 0 to 255"),
    (11, lambda mod: mod.set(CEL, offset=[0.5, 0]), "in whole pixels"),
    (0, rewritten(f"{TEXT}.json", '["one"]'), "may ask for all 2"),
    (0, rewritten(f"{TEXT}.json", '{"a": 1}'), "must stay a list"),
    (0, rewritten(f"{TEXT}.json", '["a", 1]'), "entry 1 must be a string"),
    (0, rewritten(f"{TEXT}.json", r'["a", "b\u0000"]'), "entry 1 holds a NUL"),
    (0, rewritten(f"{TEXT}.json", json.dumps(["a" * 40000] * 2)), "65,535 at most"),
    (0, rewritten(f"{TEXT}.csv", "index,text\n0,a\n2,b\n"), "one row with index 1"),
    (11, rewritten(f"{MESSAGES}.csv", "noun,verb,text\n256,1,a\n"), "needs a noun from 0 to 255"),
    (11, rewritten(f"{MESSAGES}.json", '[{"noun": 1, "verb": 1, "talker": 1, "text": ""}]'), "has a 'talker'"),
    (2, rewritten("texts/scripts/000.json", "[]"), "keep their number and their offsets"),
]


@pytest.mark.parametrize(("game", "edit", "reason"), REFUSED, ids=[reason for *_, reason in REFUSED])
def test_refused(tmp_path, game, edit, reason):
    mod = Mod(f"lantern-quest-{game}", tmp_path)
    edit(mod)
    assert reason in mod.refusal()


def test_a_picture_is_left_out_and_the_rest_goes_in(tmp_path):
    mod = Mod("lantern-quest-0", tmp_path)
    mod.paint("pictures/001.png", RED)
    mod.paint(CEL, RED)
    result = mod.rebuild()
    assert (result.files, result.complete) == (["view.000"], False)
    assert list(map(str, result.problems)) == ["pictures/001.png: an SCI picture cannot be put back"]
