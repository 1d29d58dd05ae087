import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.fuzz import harness, targets
from tests.support import GAMES, files_of, overwritten

TARGETS = targets.build()
edits = st.lists(st.tuples(st.floats(0, 1), st.binary(min_size=1, max_size=8)), max_size=4)


def mutated(data, changes, kept):
    for place, new in changes:
        data = overwritten(data, int(place**3 * len(data)), new)  # headers are at the front
    return data[: round(kept * len(data))]


@pytest.mark.parametrize("name", TARGETS)
@settings(max_examples=25)
@given(st.data(), edits, st.just(1) | st.floats(0, 1))
def test_a_mutated_seed_raises_only_our_errors(name, data, changes, kept):
    seeds = TARGETS[name].seeds
    TARGETS[name].run(mutated(seeds[data.draw(st.integers(0, len(seeds) - 1))], changes, kept))


@pytest.mark.parametrize("game", sorted(folder.name for folder in GAMES.iterdir()))
@settings(max_examples=12)
@given(st.data(), edits, st.just(1) | st.floats(0, 1))
def test_a_mutated_game_raises_only_our_errors(game, data, changes, kept):
    files = files_of(game)
    name = data.draw(st.sampled_from(list(files)))
    harness.Target(harness.extract_in_memory, []).run(files | {name: mutated(files[name], changes, kept)})


def test_a_fault_that_an_engine_turns_into_a_problem_still_fails_its_target(monkeypatch):
    monkeypatch.setattr("gameassets.engines.id.pages.read_wall", lambda data: data[len(data)])
    with pytest.raises(AssertionError, match="IndexError"):
        TARGETS["vswap"].run(TARGETS["vswap"].seeds[0])
