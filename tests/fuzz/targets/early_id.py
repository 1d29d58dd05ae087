"""id's games from before the chunked files."""

from tests.fuzz.harness import one_of
from tests.support import files_of


def build():
    manor = files_of("lantern-manor")
    return {
        "dave": one_of(manor, list(manor), "MANOR.EXE", "S_BEASTS.LI2"),
    }
