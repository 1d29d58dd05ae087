"""id's games from before the chunked files, and what lies beside those."""

from fixtures import dave, dos, side_files, vorticons
from formats.dos.unpack import unpack
from formats.id import linked, movie
from formats.id.early import tile_table
from formats.softdisk import ilbm, wrappers
from tests.fuzz.harness import Target, one_of
from tests.support import files_of


def _unpacked(data):
    """So that a change hits the tables, and not the packer's stream."""
    return dos.executable(vorticons.linked(unpack(data).image))


def _search(image):
    return linked.find_sign_on(image), list(linked.find_text_screens(image)), list(linked.find_stories(image))


def build():
    manor, cove, later = dave.game(whole=True), files_of("lantern-cove"), files_of("lantern-cove-2")
    manor["MANOR.EXE"], later["COVE.EXE"] = _unpacked(manor["MANOR.EXE"]), _unpacked(later["COVE.EXE"])
    later |= {
        "MOD.PAT": b'%ext lc2\n%version 1.31\n%patchfile 0x1070 mod.tli\n%patch $1080 "a" 2W\n%end',
        "MOD.TLI": tile_table.write_table(vorticons.ROWS),
    }
    stored = wrappers.write_members(wrappers.PACKED, [wrappers.pack(ilbm.write(side_files.BANNER), method=0)])
    shelf = files_of("lantern-shelf") | {"STORED.CMP": stored}
    art = ["EGAHEAD", "EGALATCH", "EGASPRIT", "LEVEL01"]
    return {
        "dave": one_of(manor, list(manor), "MANOR.EXE", "S_BEASTS.LI2"),
        "keen-files": one_of(cove, list(cove), *(f"{stem}.LC1" for stem in art)),
        "keen-mod": one_of(later, list(later), *(f"{stem}.LC2" for stem in art), "COVE.EXE", "MOD.PAT", "MOD.TLI"),
        "softdisk": one_of(shelf, list(shelf)),
        "movie": Target(movie.read_movie, [side_files.flight()]),
        "linked": Target(_search, [vorticons.linked(side_files.sign_on().pixels, vorticons.closing_screen()).image]),
    }
