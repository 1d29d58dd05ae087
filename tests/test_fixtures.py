import fixtures
import gameassets
from gameassets import engines
from tests.support import GAMES, files_of, manifest


def test_the_committed_games_are_what_the_script_builds():
    assert {folder.name: files_of(folder) for folder in GAMES.iterdir()} == fixtures.games()


def test_every_engine_has_a_fixture():
    assert len({game.engine for game in gameassets.find_games(GAMES)}) == len(engines.ENGINES)


def test_the_fixtures_extract_without_damage(tmp_path):
    report = gameassets.extract(GAMES, tmp_path, raw=True, render_music=True)
    assert [(result.name, result.status) for result in report.games] == [
        (folder.name, "extracted") for folder in sorted(GAMES.iterdir())
    ]
    for result in report.games:
        assert [one for one in result.problems if one.damage or not one.message.startswith("placeholders")] == []
        identities = {(asset["kind"], asset["group"], asset["number"]) for asset in manifest(result.folder)["assets"]}
        assert len(identities) == result.assets
