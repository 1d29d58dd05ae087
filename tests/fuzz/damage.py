"""Seeded cuts and overwrites of real games: `python -m tests.fuzz.damage CORPUS FIRST_SEED LAST_SEED`.

Each case is a whole `extract`, in a process limited to 1 GiB and 20 seconds.
"""

import random
import resource
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from gameassets.errors import UNEXPECTED
from tests.support import COMMAND, files_of, overwritten, write


def damaged(data, chance):
    place = int(chance.random() ** chance.choice([1, 4]) * len(data))  # tables are at the front
    if chance.random() < 0.3:
        return data[:place]
    length = min(chance.choice([1, 2, 4, 16, 512, 8192]), len(data) - place)
    return overwritten(data, place, chance.choice([bytes(length), b"\xff" * length, chance.randbytes(length)]))


def try_case(corpus, seed):
    chance = random.Random(seed)
    game = chance.choice(sorted(path for path in corpus.iterdir() if path.is_dir()))
    files = files_of(game)
    name = chance.choice([name for name in files if not name.upper().endswith((".DOC", ".MD"))])
    with tempfile.TemporaryDirectory() as folder:
        source = write(Path(folder, "in"), files | {name: damaged(files[name], chance)})
        command = [*COMMAND, "extract", source, "-o", Path(folder, "out"), "--jobs", "1"]
        limit = lambda: resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))  # noqa: E731
        try:
            done = subprocess.run(command, capture_output=True, text=True, timeout=20, preexec_fn=limit)
        except subprocess.TimeoutExpired:
            return f"FAULT: seed {seed}, {game.name}/{name}: too slow"
    if done.returncode not in (0, 1, 3) or any(word in done.stderr for word in ("Traceback", UNEXPECTED, "memory")):
        return f"FAULT: seed {seed}, {game.name}/{name}: {done.stderr[-400:]}"
    return f"exit status {done.returncode}"


def main(corpus, first, last):
    outcomes, slowest = Counter(), 0
    for seed in range(int(first), int(last) + 1):
        start = time.perf_counter()
        outcomes[outcome := try_case(Path(corpus).resolve(), seed)] += 1
        slowest = max(slowest, time.perf_counter() - start)
        if "FAULT" in outcome:
            print(outcome, flush=True)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss // 1024
    print(dict(outcomes), f"slowest {slowest:.1f} s, largest {peak} MiB")
    return any("FAULT" in outcome for outcome in outcomes)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) == 4 else __doc__)
