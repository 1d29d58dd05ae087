"""The list of commands, and the exit status of one."""

import importlib
import sys
from typing import Any

import click

from formats.huffman import backend
from gameassets import __version__
from gameassets.cli import terminal
from gameassets.cli.usage import Command, examples
from gameassets.errors import UNEXPECTED, GameAssetsError

# Each command's module and function. Only the one that runs is imported.
COMMANDS = {
    "extract": ("extracting", "extract"),
    "rebuild": ("rebuilding", "rebuild"),
    "list": ("listing", "list_"),
    "locate": ("locating", "locate"),
    "unpack": ("unpacking", "unpack"),
    "decompress": ("compressing", "decompress"),
    "compress": ("compressing", "compress"),
}
EPILOG = examples(
    "extract games/keen4 -o out      then open out/index.html",
    "extract games more.zip -o out --only levels,music",
    "rebuild out/keen4 --game games/keen4 -o mymod",
    "locate KEEN4E.EXE",
)


class _Commands(Command, click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module, function = COMMANDS[cmd_name]
        command: click.Command = getattr(importlib.import_module(f"gameassets.cli.{module}"), function)
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:
            raise click.Abort from None  # or click would print an empty line


def _show_version(context: click.Context, _: object, wanted: bool) -> None:
    if wanted:
        terminal.say(f"gameassets {__version__} ({'native kernel' if backend.kernel else 'pure Python'})")
        context.exit()


@click.group(cls=_Commands, epilog=EPILOG, context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version, and whether the native kernel is in use.",
)
def commands() -> None:
    """Get every asset of a retro DOS game as a file that today's programs open.

    Reads id Software's engines (Keen, Catacomb, Wolfenstein, Dangerous Dave 2), Sierra's SCI, Wasteland, and five
    Huffman formats.

    Exit status: 0 done; 1 failed, or nothing recognised; 2 wrong usage; 3 done, but something was damaged and is named.
    """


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
