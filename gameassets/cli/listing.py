"""`gameassets list`."""

import json
from collections import Counter
from collections.abc import Sequence

import click

from gameassets.assets import KINDS
from gameassets.cli import terminal
from gameassets.cli.reporting import exit_status, report_problems, report_skipped, unread_game_data
from gameassets.cli.usage import Command, examples
from gameassets.discovery.game import Game
from gameassets.discovery.search import search
from gameassets.errors import GameAssetsError
from gameassets.export import manifest
from gameassets.export.printable import some


def _describe(game: Game) -> manifest.Record:
    try:
        assets, error = list(map(manifest.describe, game.assets())), None
        report_problems(game.path, game.problems)
    except GameAssetsError as failure:
        assets, error = [], str(failure)
        terminal.complain(error)
    counts = Counter(asset["kind"] for asset in assets)
    return {
        "name": game.name,
        "title": game.title,
        "engine": game.engine,
        "path": game.path,
        **manifest.describe_layers(game.layers),
        "error": error,
        "counts": {kind: counts[kind] for kind in KINDS if counts[kind]},
        **manifest.describe_problems(game.problems),
        **manifest.describe_unread(game.unread),
        "assets": assets,
    }


def list_games(paths: Sequence[str], as_json: bool) -> int:
    findings = search(paths)
    report_skipped(findings.skipped)
    failed = damaged = 0
    if as_json:
        terminal.say('{"games": [')  # a game at a time, so that memory does not grow with the collection
    for game in findings.games:
        record = _describe(game)
        failed += bool(record["error"])
        damaged += bool(record["problems"])
        if as_json:
            terminal.say(json.dumps(record) + "," * (game is not findings.games[-1]))
        elif not record["error"]:
            counts = (f"  {KINDS[kind]:11}{count:7,}" for kind, count in record["counts"].items())
            terminal.say(f"{game.name}: {game.title} ({game.engine} engine), in {game.path}", *counts)
            if unread := unread_game_data(game.unread):
                terminal.say(f"  {'unread':11}{len(unread):7,}  {some(unread)}")
    if as_json:
        terminal.say(f'], "skipped": {json.dumps([skipped._asdict() for skipped in findings.skipped])}}}')
    return exit_status(findings, failed, damaged)


@click.command("list", cls=Command, epilog=examples("list games", "list keen4.zip --json"))
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option("--json", "as_json", is_flag=True, help="Describe every asset, as JSON.")
def list_(paths: tuple[str, ...], as_json: bool) -> int:
    """Show the games there and what they hold, and write nothing."""
    return list_games(paths, as_json)
