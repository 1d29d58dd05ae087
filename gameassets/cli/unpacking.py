"""`gameassets unpack`."""

import click

from formats.dos.unpack import unpack as unpack_bytes
from formats.limits import FILE_SIZE
from gameassets import streams
from gameassets.cli.usage import Command, examples, file_output


@click.command(cls=Command, epilog=examples("unpack KEEN4E.EXE -o keen4.img"))
@click.argument("exe")
@file_output
def unpack(exe: str, output: str) -> None:
    """Undo LZEXE, PKLITE and EXEPACK, and write the load image."""
    with streams.open_input(exe) as stream:
        streams.write_new(output, [unpack_bytes(stream.read(FILE_SIZE.value)).image])
