"""DOS executables and their packers."""

import gameassets
from fixtures import dos
from formats.dos.unpack import runnable, salvage, unpack
from gameassets.engines.id.tables.located import locate_alone
from tests.fuzz.harness import Target
from tests.support import GAMES, files_of, without


def _executable(data):
    salvage(data)
    unpack(data)
    locate_alone("a", data)
    runnable(data)


def build():
    isle = (
        without(files_of("lantern-isle"), "LANTERN.EXE")
        | gameassets.locate(GAMES / "lantern-isle" / "LANTERN.EXE").files
    )
    small = dos.program(isle["EGADICT.LI1"], isle["MAPHEAD.LI1"])._replace(relocations=(2, 600))
    packed = [dos.executable(pack(small)) for pack in (dos.with_lzexe, dos.with_pklite, dos.with_exepack)]
    return {
        "executables": Target(_executable, [dos.executable(small), *packed]),
    }
