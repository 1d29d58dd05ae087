import pytest
from hypothesis import HealthCheck, settings

from formats import native
from formats.huffman import backend
from tests.support import CORPUS, require

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(params=["python", "kernel"])
def both_backends(request, monkeypatch):
    if request.param == "kernel":
        require(backend.kernel, "the native kernel is not built")
    monkeypatch.setattr(native, "enabled", request.param == "kernel")


@pytest.fixture(scope="session")
def corpus():
    require(CORPUS.is_dir(), f"there is no corpus at {CORPUS}; set GAMEASSETS_CORPUS")
    return CORPUS
