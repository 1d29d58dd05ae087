"""id's chunked files, levels and pages."""

import gameassets
from tests.fuzz.harness import one_of
from tests.support import GAMES, files_of, without


def build():
    isle = (
        without(files_of("lantern-isle"), "LANTERN.EXE")
        | gameassets.locate(GAMES / "lantern-isle" / "LANTERN.EXE").files
    )
    keep = files_of("lantern-keep")
    graphics, sound = ["EGAGRAPH.LI1", "EGAHEAD.LI1", "EGADICT.LI1"], ["AUDIO.LI1", "AUDIOHED.LI1", "AUDIODCT.LI1"]
    vga, levels = ["VGAGRAPH.LI3", "VGAHEAD.LI3", "VGADICT.LI3"], ["GAMEMAPS.LI3", "MAPHEAD.LI3"]
    return {
        "ega-chunks": one_of(isle, graphics, *graphics),
        "vga-chunks": one_of(keep, vga, *vga),
        "audio-chunks": one_of(isle, sound, *sound),
        "levels": one_of(keep, levels, *levels),
        "vswap": one_of(keep, ["VSWAP.LI3"]),
    }
