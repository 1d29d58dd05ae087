"""`gameassets unpack`."""

import click

from formats.dos import unpack as packers
from formats.limits import FILE_SIZE
from gameassets import streams
from gameassets.cli import terminal
from gameassets.cli.usage import Command, examples

EPILOG = examples(
    "unpack KEEN4E.EXE -o keen4.img",
    "unpack KEEN4E.EXE --runnable -o KEEN4.EXE",
    "unpack --files 1wolf14.zip -o wolf3d",
)


def _unpack_files(paths: tuple[str, ...], output: str) -> int:
    from gameassets.downloads import unpack_files  # it brings the engines, which an executable does not need

    result = unpack_files(paths, output)
    for skipped in result.skipped:
        terminal.complain(f"{'' if skipped.failed else 'note: '}{skipped.message}")
    terminal.say(f"{terminal.count(len(result.files), 'file')} written to {result.folder}")
    return terminal.DAMAGED if any(skipped.failed for skipped in result.skipped) else terminal.DONE


@click.command(cls=Command, epilog=EPILOG)
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option(
    "-o",
    "--output",
    metavar="OUT",
    required=True,
    help="A new file, or - for standard output. With --files, a new or empty folder.",
)
@click.option("--runnable", is_flag=True, help="Write a whole executable that DOS starts, not the load image.")
@click.option("--files", is_flag=True, help="Write the innermost files of a download, an installer or a disk image.")
def unpack(paths: tuple[str, ...], output: str, runnable: bool, files: bool) -> int:
    """Unpack an executable, or with --files a download.

    Of an executable, undoes LZEXE, PKLITE and EXEPACK, and writes the load image.
    """
    if files:
        if runnable:
            raise click.UsageError("--files and --runnable do not go together")
        if streams.STANDARD in (*paths, output):
            raise click.UsageError("--files takes neither standard input nor standard output")
        return _unpack_files(paths, output)
    if len(paths) > 1:
        raise click.UsageError(f"only --files takes more than one PATH ({paths[1]})")
    with streams.open_input(paths[0]) as stream:
        data = stream.read(FILE_SIZE.value)
        streams.write_new(output, [packers.runnable(data) if runnable else packers.unpack(data).image])
    return terminal.DONE
