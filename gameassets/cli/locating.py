"""`gameassets locate`."""

import json
import os

import click

from gameassets import executables, streams
from gameassets.cli import terminal
from gameassets.cli.usage import Command, examples
from gameassets.engines.id.tables.located import Located, locate_alone
from gameassets.errors import writing
from gameassets.export.names import safe_name


def _save(found: Located, folder: str) -> None:
    files = {os.path.join(folder, safe_name(name)): data for name, data in found.files.items()}
    for path in files:
        streams.require_absent(path)
    with writing(folder):
        os.makedirs(folder, exist_ok=True)
    for path, data in files.items():
        streams.write_new(path, [data])


def locate_tables(exe: str, as_json: bool, folder: str | None) -> int:
    if exe == streams.STANDARD:
        with streams.open_input(exe) as stream:
            data = stream.read()
        found = locate_alone(streams.input_name(exe), data)
    else:
        found = executables.locate(exe)
    if folder and found.tables:
        _save(found, folder)
    if as_json:
        tables = [{"kind": t.kind, "offset": t.offset, "size": t.size, "serves": t.serves} for t in found.tables]
        terminal.say(json.dumps({"packer": found.packer, "tables": tables}))
    elif found.tables:
        terminal.say(
            f"{exe}: {f'packed with {found.packer}' if found.packer else 'not packed'}",
            f"{'kind':14}{'offset':>9}{'(hex)':>10}{'size':>8}  serves",
            *(
                f"{t.kind:14}{t.offset:9}{t.offset:#10x}{t.size:8}  {t.serves or '(no file here)'}"
                for t in found.tables
            ),
        )
    if not found.tables:
        terminal.complain(
            f"{exe}: no tables were found in it; headers and palettes need the game's data files beside it"
        )
    return terminal.DONE if found.tables else terminal.FAILED


@click.command(cls=Command, epilog=examples("locate KEEN4E.EXE", "locate KEEN4E.EXE --json -o tables"))
@click.argument("exe")
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
@click.option("-o", "--output", metavar="DIR", help="Save the tables here under their usual names.")
def locate(exe: str, as_json: bool, output: str | None) -> int:
    """Find the tables inside an executable.

    The data files beside it tell what each is for. Offsets count from the start of the unpacked load image.
    """
    return locate_tables(exe, as_json, output)
