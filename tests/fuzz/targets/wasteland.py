"""Wasteland's files."""

from tests.fuzz.harness import one_of
from tests.support import files_of


def build():
    waste = files_of("lantern-waste")
    return {
        "msq-compressed": one_of(waste, ["allhtds1", "allpics1", "end.cpa", "curs", "ic0_9.wlf", "colorf.fnt"]),
        "msq-encrypted": one_of(waste, ["game1", "game2"], "allhtds1"),
    }
