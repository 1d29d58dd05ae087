import pytest

from tests.modding import Mod


@pytest.fixture
def isle(tmp_path):
    return Mod("lantern-isle", tmp_path)


@pytest.fixture
def keep(tmp_path):
    return Mod("lantern-keep", tmp_path)
