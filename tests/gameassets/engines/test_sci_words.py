"""SCI's text: encodings, second languages, the strings of scripts, and titles."""

import json

import pytest

from fixtures import art, sci_resources
from formats.sci import types
from formats.sci.messages import Message, MessageFile, write_messages
from formats.sci.texts import write_strings
from tests.support import Assets, files_of, overwritten, write

RUSSIAN = "Зажги фонарь."
REMARK = sci_resources.REMARK.decode()


def game(tmp_path, name, patches, files=(), **options):
    patches = {name: types.write_patch(body, types.key_of_patch(name).type) for name, body in patches.items()}
    return Assets(write(tmp_path, files_of(f"lantern-quest-{name}") | patches | dict(files)), **options)


def test_texts_and_messages_are_tables():
    assert Assets("lantern-quest-0").of("text", "text")[0].grid == (
        ("index", "text"),
        [(0, art.STORY), (1, "Light it.")],
    )
    oldest, _, newest = Assets("lantern-quest-11").of("text", "messages")
    assert oldest.grid == (("noun", "verb", "text"), [(1, 2, art.STORY)])
    assert newest.grid == (("noun", "verb", "condition", "sequence", "talker", "text"), [(1, 2, 0, 1, 99, art.STORY)])


@pytest.mark.parametrize(
    ("name", "body", "group"),
    [
        ("1.tex", write_strings([RUSSIAN.encode("cp866")]), "text"),
        ("1.msg", write_messages(MessageFile(2101, [Message((1, 1), RUSSIAN.encode("cp866"))])), "messages"),
        ("0.scr", sci_resources.script(RUSSIAN.encode("cp866")), "scripts"),
    ],
    ids=["text", "message", "script"],
)
def test_another_encoding(tmp_path, name, body, group):
    def noted(assets):
        return [note.partition(":")[0] for note in assets.notes if "--encoding" in note]

    assert noted(game(tmp_path, 1, {name: body})) == [name]
    assets = game(tmp_path, 1, {name: body}, encoding="cp866")
    assert RUSSIAN in assets.of("text", group)[0].text and not noted(assets)
    assert "not valid ascii" in game(tmp_path, 1, {name: body}, encoding="ascii").notes[-1]


def test_two_languages_get_a_column_each(tmp_path):
    both = write_strings(["Open#GÖffnen".encode("cp437"), b"%d", b"Shut#GZu"])
    rare = write_strings([b"a", b"b", b"c#GC"])
    first, second = game(tmp_path, 1, {"1.tex": both, "2.tex": rare}).of("text", "text")
    assert first.grid == (("index", "text", "german"), [(0, "Open", "Öffnen"), (1, "%d", ""), (2, "Shut", "Zu")])
    assert (json.loads(first.text)[0], first.details) == ("Open#GÖffnen", {"second_language": "German"})
    assert second.grid.rows[2] == (2, "c", "C")


def test_a_mark_by_chance_is_text(tmp_path):
    (text,) = game(tmp_path, 1, {"1.tex": write_strings([b"Room #G", *[b"a"] * 20])}).of("text", "text")
    assert (text.grid.rows[0], text.details) == ((0, "Room #G"), {})


def test_a_message_whose_text_is_lost_costs_no_other(tmp_path):
    body = write_messages(MessageFile(2101, [Message((1, 1), b"One"), Message((2, 1), b"Two")]))
    assets = game(tmp_path, 1, {"1.msg": overwritten(body, 8, b"\xff\xff")})
    assert assets.of("text", "messages")[0].grid.rows == [(2, 1, "Two")]
    assert assets.damage == ["1.msg, message.001: message 0 is lost: its text lies outside the resource"]


def test_a_word_list_that_is_cut_keeps_its_words(tmp_path):
    assets = game(tmp_path, 0, {"vocab.000": sci_resources.vocabulary(newer=False)[:-2]})
    assert [row[0] for row in assets.of("text", "vocabulary")[0].grid.rows] == ["lamp", "lantern"]
    assert len(assets.damage) == 1


@pytest.mark.parametrize(
    ("name", "patches"),
    [
        (0, {"script.000": sci_resources.script()}),
        (0, {"script.000": sci_resources.script(earliest=True)}),
        (11, {"0.scr": sci_resources.SCRIPT11, "0.hep": sci_resources.heap()}),
        (2, {}),
    ],
)
def test_the_strings_and_name_in_script_0(tmp_path, name, patches):
    assets = game(tmp_path, name, patches)
    (strings,) = assets.of("text", "scripts")
    stored = next(blob.data[2:] for blob in assets.of("data") if blob.source == strings.source)
    assert [one["text"] for one in json.loads(strings.text)] == ["Lantern Quest", REMARK]
    assert all(stored[offset:].startswith(text.encode()) for offset, text in strings.grid.rows)
    assert assets.game.title == "Lantern Quest"


@pytest.mark.parametrize(
    ("name", "files", "title"),
    [
        (b"SQ3", {}, "Space Quest III"),
        (b"iceDemo", {}, "Codename: ICEMAN"),
        (b"Template", {}, "A Sierra SCI game"),
        (b"Template\0 Score: %d of %-3d     Lantern Quest II ", {}, "Lantern Quest II"),
        (b"SQ3", {"game.ini": b"[Script]\r\nName=no\r\n[Game]\r\nExe=x\r\nName=Lamp Lad\r\n"}, "Lamp Lad"),
        (b"\x1b[2J", {}, "A Sierra SCI game"),
    ],
)
def test_titles(tmp_path, name, files, title):
    assert game(tmp_path, 0, {"script.000": sci_resources.script(name)}, files).game.title == title


def test_a_fan_game_is_not_named_after_the_game_that_its_template_came_from(tmp_path):
    patches = {"0.scr": sci_resources.SCRIPT11, "0.hep": sci_resources.heap(b"SQ5\0templateIconBar")}
    assert game(tmp_path, 11, patches).game.title == "A Sierra SCI game"
