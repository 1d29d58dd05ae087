"""Labels, and the evidence that they need."""

import pytest

from fixtures import art, id_files, keen, planes
from formats.id.graphics import EGA
from gameassets.engines.id.meaning import cast, catalogue
from tests.support import Assets, files_of, loose, write

KNOWN = """
[sprite]
moth, flying: 0=a0 1=a1 2=a2
crab: 3=b3/c3
unseen: 4
[effect]
horn: 0=d0
bell: 1=d1
gull: 2=d2
[song]
shore: 0=e0
storm: 1=e1
"""
SAME = {0: 0xA0, 1: 0xA1, 2: 0xA2, 3: 0xC3, 4: 0x99}


@pytest.fixture
def labels(monkeypatch):
    monkeypatch.setattr(catalogue, "catalogues", lambda: {"ours": catalogue.parse(KNOWN)})

    def labels(checksums, count=5, section="sprite"):
        return {number: place.line.subject for number, place in catalogue.recognise(section, checksums, count).items()}

    return labels


def test_known_content_in_a_known_layout_vouches_for_the_rest(labels):
    assert labels(SAME) == labels(SAME | {1: 7}) == {0: "moth", 1: "moth", 2: "moth", 3: "crab", 4: "unseen"}


def test_in_another_layout_only_known_content_is_labelled(labels):
    assert labels(SAME | {1: 7}, count=6) == {0: "moth", 2: "moth", 3: "crab"}
    assert labels({0: 0xB3, 1: 7, 4: 8}) == {0: "crab"}


def test_the_count_alone_earns_nothing(labels):
    assert labels(dict.fromkeys(range(5), 7)) == {}


def test_a_sound_that_another_game_borrowed_is_not_labelled(labels):
    assert labels({0: 0xD0, 1: 7, 2: 8}, 3, "effect") == {}
    assert labels({0: 0xD0, 1: 0xD1, 2: 8}, 3, "effect") == {0: "horn", 1: "bell"}


def test_a_song_is_labelled_only_in_its_own_place_and_game(labels):
    assert labels({0: 0xE0, 1: 0xE1}, 2, "song") == {0: "shore", 1: "storm"}
    assert labels({0: 0xE0}, 1, "song") == labels({0: 0xE1, 1: 0xE0}, 2, "song") == {}


def test_no_catalogue_names_a_number_twice():
    for sections in catalogue.catalogues().values():
        for section in sections.values():
            assert sum(len(line.frames) for line in section.lines) == len(section.places)


@pytest.mark.parametrize(
    ("name", "actors"),
    [("keen4", cast.KEEN_4), ("keen5", cast.KEEN_5), ("keen6", cast.KEEN_6), ("catacomb-abyss", cast.CATACOMB_ABYSS)],
)
def test_each_witness_of_an_actor_is_a_label(name, actors):
    lines = [line for section in catalogue.catalogues()[name].values() for line in section.lines]
    assert {part.witness for part in actors.values()} <= {
        "",
        *(w for line in lines for w in (line.label, line.subject)),
    }


def test_a_known_extension_earns_nothing(tmp_path):
    files = {name.replace("LI1", "CK4"): data for name, data in files_of("lantern-isle").items()}
    assert [asset.label for asset in Assets(write(tmp_path, files)).all if asset.label] == []


def test_a_mods_title_is_known_by_its_place(tmp_path):
    chunks, pictures = keen.graphics_chunks(), [art.scene(), art.title(), keen.pictures()[2]]
    chunks[0], chunks[4:7] = id_files.picture_table(pictures, EGA), [planes.stored(one, EGA) for one in pictures]
    assert [one.label for one in Assets(write(tmp_path, loose(chunks))).of("picture")] == ["", "title screen", ""]


@pytest.mark.parametrize(
    ("game", "number", "label", "title"),
    [
        ("keen4", 191, "poison slug, walking right", 103),
        ("wolf3d", 22, "key, gold key", 96),
    ],
)
def test_real_games(corpus, game, number, label, title):
    found = Assets(corpus / game, only=["pictures", "sprites", "sheets", "music"])
    assert all(asset.label for asset in found.all if asset.kind != "picture")
    assert [sprite.label for sprite in found.of("sprite") if sprite.number == number] == [label]
    assert [one.number for one in found.of("picture") if one.label == "title screen"] == [title]
    on_sheets = [number for sheet in found.of("sheet") for number in sheet.details["sprites"]]
    assert sorted(on_sheets) == [sprite.number for sprite in found.of("sprite")]


def test_a_title_in_a_file_of_its_own(corpus):
    pictures = Assets(corpus / "catacomb-abyss", only=["pictures"]).all
    assert [one.source.file for one in pictures if one.label == "title screen"] == ["SHP02.ABS"]


def test_a_mod_keeps_only_the_labels_of_what_it_left_alone(corpus):
    labels = {one.label for one in Assets(corpus / "keen7-mod", only=["sprites"]).all}
    assert "Keen, running right" in labels and not any("slug" in label for label in labels)


def test_another_game_on_the_engine_has_none(corpus):
    assert not any(one.label for one in Assets(corpus / "blake-stone", only=["sprites", "walls", "music"]).all)
