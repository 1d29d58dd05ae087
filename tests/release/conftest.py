"""`samples` holds the fixture games as release 1.0.0 had them, and what that release (commit ff1c172) wrote for them.

The samples stand for what users have stored, so they are never written again.
"""

import zipfile
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def released(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    for path in (Path(__file__).parent / "samples").iterdir():
        with zipfile.ZipFile(path) as archive:
            archive.extractall(folder)
    return folder
