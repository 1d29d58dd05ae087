import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from formats.huffman import backend, loops
from tests.support import require

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(params=["python", "kernel"])
def both_backends(request, monkeypatch):
    if request.param == "kernel":
        require(backend.kernel, "the native kernel is not built")
    monkeypatch.setattr(backend, "active", loops if request.param == "python" else backend.kernel)


@pytest.fixture(scope="session")
def corpus():
    path = Path(os.environ.get("GAMEASSETS_CORPUS", Path(__file__).parents[2] / "shared" / "corpus"))
    require(path.is_dir(), f"there is no corpus at {path}; set GAMEASSETS_CORPUS")
    return path
