"""The commands and their options. Each imports what it needs when it runs, which keeps the others quick."""

import contextlib
import os
import sys
import warnings
from collections.abc import Iterator
from typing import Any

import click

from gameassets import __version__
from gameassets.cli import HELP, terminal
from gameassets.errors import UNEXPECTED, GameAssetsError, writing

FORMAT = click.Choice(["id", "sci", "wasteland", "beefd00e", "tagged"])


class _Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with writing("standard output"):  # click prints help from here, and would hide a closed pipe
            return super().parse_args(ctx, args)


class _Commands(_Command, click.Group):
    command_class = _Command

    def get_help(self, ctx: click.Context) -> str:
        return HELP.rstrip()

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:
            raise click.Abort from None  # or click would print an empty line


def _show_version(context: click.Context, _: object, wanted: bool) -> None:
    if wanted:
        from formats.huffman import backend

        terminal.say(f"gameassets {__version__} ({'native kernel' if backend.kernel else 'pure Python'})")
        context.exit()


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.option("--version", is_flag=True, is_eager=True, expose_value=False, callback=_show_version)
def commands() -> None:
    pass


def _examples(*lines: str) -> str:
    return "\n".join(["\b", "Examples:", *(f"  gameassets {line}" for line in lines)])


@contextlib.contextmanager
def _wrong_usage() -> Iterator[None]:
    """The library raises ValueError for arguments that do not go together."""
    try:
        yield
    except ValueError as error:
        raise click.UsageError(str(error)) from None


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@commands.command(
    epilog=_examples(
        "extract games/keen4 -o out",
        "extract games more.zip -o out --only levels,music --render-music",
        "extract mod -o out --palette mod.gpl --force",
    )
)
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option("-o", "--output", metavar="OUT", required=True, help="The folder to put a folder for each game in.")
@click.option("--raw", is_flag=True, help="Add every decompressed chunk, resource and level plane.")
@click.option(
    "--only",
    metavar="KIND,...",
    multiple=True,
    help="Any of pictures, sprites, walls, animations, tiles, levels, fonts, cursors, palettes, sounds, music, texts, "
    "data, raw.",
)
@click.option("--render-music", is_flag=True, help="Add a WAV file of each AdLib song.")
@click.option("--palette", metavar="FILE", help="Use this palette: GIMP, JASC, or 768 bare bytes.")
@click.option("-j", "--jobs", metavar="N", type=click.IntRange(1), help="How many processes.  [default: all cores]")
@click.option("--force", is_flag=True, help="Replace folders that gameassets wrote earlier.")
@click.option("-q", "--quiet", is_flag=True, help="Print only errors and damage.")
def extract(
    paths: tuple[str, ...],
    output: str,
    raw: bool,
    only: tuple[str, ...],
    palette: str | None,
    jobs: int | None,
    **flags: bool,
) -> int:
    """Write the assets of every game in some folders, zips or files.

    Games that OUT already holds are skipped, so an interrupted run can be repeated.
    """
    from gameassets.cli.extracting import extract_games
    from gameassets.discovery.game import select

    with _wrong_usage():
        selection = select(raw, ",".join(only) if only else None, palette)
    return extract_games(paths, output, selection, jobs or _cores(), **flags)


@commands.command("list", epilog=_examples("list games", "list keen4.zip --json"))
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option("--json", "as_json", is_flag=True, help="Describe every asset, as JSON.")
def list_(paths: tuple[str, ...], as_json: bool) -> int:
    """Show the games in some folders, zips or files and what they hold."""
    from gameassets.cli.listing import list_games

    return list_games(paths, as_json)


@commands.command(epilog=_examples("locate KEEN4E.EXE", "locate KEEN4E.EXE --json -o tables"))
@click.argument("exe")
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
@click.option("-o", "--output", metavar="DIR", help="Save the tables here under their usual names.")
def locate(exe: str, as_json: bool, output: str | None) -> int:
    """Find the tables inside an executable.

    The data files beside it tell what each is for. Offsets count from the start of the unpacked load image.
    """
    from gameassets.cli.locating import locate_tables

    return locate_tables(exe, as_json, output)


_file_output = click.option(
    "-o", "--output", metavar="FILE", required=True, help="A new file, or - for standard output."
)


@commands.command(epilog=_examples("unpack KEEN4E.EXE -o keen4.img"))
@click.argument("exe")
@_file_output
def unpack(exe: str, output: str) -> None:
    """Undo LZEXE, PKLITE and EXEPACK, and write the load image."""
    from formats.dos.unpack import unpack as unpack_bytes
    from formats.limits import FILE_SIZE
    from gameassets import streams

    with streams.open_input(exe) as stream:
        streams.write_new(output, [unpack_bytes(stream.read(FILE_SIZE.value)).image])


@commands.command(
    epilog=_examples(
        "decompress TITLE1.DD2 -o title.pic",
        "decompress title.bits -o title.pic --format wasteland --size 18432",
        "decompress chunk.bin -o - --dictionary EGADICT.CK4",
    )
)
@click.argument("file")
@_file_output
@click.option("--format", type=FORMAT, help="Needed only where it cannot be detected.")
@click.option("--size", metavar="N", type=click.IntRange(0), help="The decoded size of a bare stream.")
@click.option(
    "--dictionary", metavar="FILE", help="A loose dictionary. FILE is then a chunk, or with --size a bare stream."
)
@click.option("--bit-order", type=click.Choice(["lsb", "msb"]), help="With --dictionary.  [default: lsb]")
def decompress(file: str, output: str, **options: Any) -> None:
    """Decode a Huffman-coded file. FILE may be - for standard input."""
    from gameassets.compression import decompress_file

    with _wrong_usage(), warnings.catch_warnings(action="always"):
        warnings.showwarning = lambda message, *_, **__: terminal.complain(f"warning: {message}")
        decompress_file(file, output, **options)


@commands.command(epilog=_examples("compress title.pic -o TITLE1.DD2 --format id", "compress - -o - --format beefd00e"))
@click.argument("file")
@_file_output
@click.option("--format", type=FORMAT, required=True, help="The format to write.")
@click.option("--format-version", "version", metavar="N", type=int, help="For beefd00e: 1 or 2.  [default: 2]")
def compress(file: str, output: str, **options: Any) -> None:
    """Encode a file in one of five Huffman formats. FILE may be - for standard input."""
    from gameassets.compression import compress_file

    with _wrong_usage():
        compress_file(file, output, **options)


def run(arguments: list[str]) -> int:
    """The exit status. No error leaves as a traceback."""
    try:
        return int(commands.main(arguments, "gameassets", standalone_mode=False) or terminal.DONE)
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return terminal.USAGE
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "gameassets"
        terminal.complain(f"{' '.join(error.format_message().split()).rstrip('.')}; see '{command} --help'")
        return terminal.USAGE
    except (click.Abort, KeyboardInterrupt):
        terminal.complain("interrupted; nothing half-written was left, and the same command carries on")
        return terminal.INTERRUPTED
    except GameAssetsError as error:
        terminal.complain(str(error))
    except MemoryError:
        terminal.complain("there is not enough memory for this input")
    except Exception as error:
        terminal.complain(f"{UNEXPECTED} ({type(error).__name__}: {error}); please report it")
    finally:
        terminal.discard(sys.stdout)
    return terminal.FAILED
