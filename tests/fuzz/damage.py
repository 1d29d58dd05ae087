"""Seeded cuts and overwrites of real games: `python -m tests.fuzz.damage CORPUS FIRST_SEED LAST_SEED [--packed]`.

With --packed, a small game is first put into an archive or image of any kind, and that is what is damaged.
Each case is a whole `extract`, in a process limited to 1 GiB and 20 seconds of processor time.
"""

import random
import re
import resource
import subprocess
import sys
import tempfile
from collections import Counter
from functools import cache
from pathlib import Path

from fixtures.downloads import PACKERS
from gameassets.errors import UNEXPECTED
from tests.support import COMMAND, files_of, overwritten, write

DOS_NAME = re.compile(r"[\w-]{1,8}(\.\w{1,3})?")
LARGEST_PACKED = 200_000  # bytes of a game; our writers are slow, and a floppy is small


def damaged(data, chance):
    place = int(chance.random() ** chance.choice([1, 4]) * len(data))  # tables are at the front
    if chance.random() < 0.3:
        return data[:place]
    length = min(chance.choice([1, 2, 4, 16, 512, 8192]), len(data) - place)
    return overwritten(data, place, chance.choice([bytes(length), b"\xff" * length, chance.randbytes(length)]))


def size_of(game):
    return sum(path.stat().st_size for path in game.rglob("*"))


@cache
def packed_game(game, kind):
    """Without the files whose names DOS could not have."""
    files = {name.upper(): data for name, data in files_of(game).items() if DOS_NAME.fullmatch(name)}
    return {f"{kind}.bin": PACKERS[kind](files)}


def set_limits():
    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))


def try_case(games, seed, *, packed):
    chance = random.Random(seed)
    game = chance.choice(games)
    files = packed_game(game, chance.choice(sorted(PACKERS))) if packed else files_of(game)
    name = chance.choice([name for name in files if not name.upper().endswith((".DOC", ".MD"))])
    with tempfile.TemporaryDirectory() as folder:
        source = write(Path(folder, "in"), files | {name: damaged(files[name], chance)})
        command = [*COMMAND, "extract", source, "-o", Path(folder, "out"), "--jobs", "1"]
        try:
            done = subprocess.run(command, capture_output=True, text=True, timeout=300, preexec_fn=set_limits)
        except subprocess.TimeoutExpired:
            return f"FAULT: seed {seed}, {game.name}/{name}: too slow"
    if done.returncode not in (0, 1, 3) or any(word in done.stderr for word in ("Traceback", UNEXPECTED, "memory")):
        return f"FAULT: seed {seed}, {game.name}/{name}: status {done.returncode}, {done.stderr[-400:]}"
    return f"exit status {done.returncode}"


def seconds_used():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main(corpus, first, last, *, packed):
    folders = sorted(path for path in Path(corpus).resolve().iterdir() if path.is_dir())
    games = [game for game in folders if not packed or size_of(game) < LARGEST_PACKED]
    outcomes, slowest = Counter(), 0
    for seed in range(int(first), int(last) + 1):
        start = seconds_used()
        outcomes[outcome := try_case(games, seed, packed=packed)] += 1
        slowest = max(slowest, seconds_used() - start)
        if "FAULT" in outcome:
            print(outcome, flush=True)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss // 1024
    print(dict(outcomes), f"slowest {slowest:.1f} s of processor time, largest {peak} MiB")
    return any("FAULT" in outcome for outcome in outcomes)


if __name__ == "__main__":
    usable = len(sys.argv) >= 4 and sys.argv[4:] in ([], ["--packed"])
    sys.exit(main(*sys.argv[1:4], packed=len(sys.argv) > 4) if usable else __doc__)
