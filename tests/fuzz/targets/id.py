"""id's chunked files, levels and pages."""

import gameassets
from fixtures import id_editions, id_files, keen
from formats.id.gfxinfo import TileChunks, write_gfxinfo
from formats.id.graphics import VGA
from tests.fuzz.harness import one_of
from tests.support import GAMES, files_of, loose, without


def build():
    isle = (
        without(files_of("lantern-isle"), "LANTERN.EXE")
        | gameassets.locate(GAMES / "lantern-isle" / "LANTERN.EXE").files
    )
    keep = files_of("lantern-keep")
    graphics, sound = ["EGAGRAPH.LI1", "EGAHEAD.LI1", "EGADICT.LI1"], ["AUDIO.LI1", "AUDIOHED.LI1", "AUDIODCT.LI1"]
    vga, levels = ["VGAGRAPH.LI3", "VGAHEAD.LI3", "VGADICT.LI3"], ["GAMEMAPS.LI3", "MAPHEAD.LI3"]
    scanned = {
        "GAMEMAPS.WL6": id_files.map_file(keen.LEVELS, "carmack").data,
        "MAPTEMP.CO7": id_editions.editor_maps(keen.LEVELS)[0],
    }
    project = id_editions.project(VGA) | {"GFXINFOV.PRJ": write_gfxinfo(TileChunks(range(36), range(36, 54)))}
    catacomb = loose(id_editions.catacomb_chunks())
    return {
        "scanned-levels": one_of(scanned, list(scanned)),
        "editor-project": one_of(project, list(project), *project),
        "scaled-art": one_of(catacomb, list(catacomb), *catacomb),
        "stored-audio": one_of(keep, ["AUDIOT.LI3", "AUDIOHED.LI3"], "AUDIOT.LI3", "AUDIOHED.LI3"),
        "ega-chunks": one_of(isle, graphics, *graphics),
        "vga-chunks": one_of(keep, vga, *vga),
        "audio-chunks": one_of(isle, sound, *sound),
        "levels": one_of(keep, levels, *levels),
        "vswap": one_of(keep | {"LARGE.LI3": id_editions.large_pages()}, ["VSWAP.LI3", "LARGE.LI3"]),
    }
