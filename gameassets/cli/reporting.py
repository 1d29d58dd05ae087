"""What `extract` and `list` both say about trouble, and the exit status that follows from it."""

from collections.abc import Iterable

from gameassets.assets import Problem, Unread
from gameassets.cli import terminal
from gameassets.discovery.search import Findings
from gameassets.sources import Skipped


def report_skipped(skipped: Iterable[Skipped], quiet: bool = False) -> None:
    for one in skipped:
        if one.failed or not quiet:
            terminal.complain(one.message)


def report_problems(path: str, problems: Iterable[Problem], quiet: bool = False) -> None:
    for problem in problems:
        if problem.damage or not quiet:
            terminal.complain(f"{'' if problem.damage else 'note: '}{path}/{problem}")


def unread_game_data(unread: Iterable[Unread]) -> list[str]:
    return [one.file for one in unread if one.game_data]


def exit_status(findings: Findings, failed: int, damaged: int) -> int:
    if failed == len(findings.games):
        return terminal.FAILED
    return terminal.DAMAGED if failed or damaged or any(one.failed for one in findings.skipped) else terminal.DONE
