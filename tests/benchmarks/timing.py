"""Times whole processes, and words a result."""

import os
import shutil
import subprocess
import sys
import sysconfig
from typing import NamedTuple

GAMEASSETS = shutil.which("gameassets", path=sysconfig.get_path("scripts"))

# A process inherits its parent's peak memory, so a small parent starts it.
LAUNCHER = """
import os, sys, time
start = time.perf_counter()
quiet = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in (1, 2)]
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet), 0)
unit = 1 if sys.platform == "darwin" else 1024
print(time.perf_counter() - start, usage.ru_maxrss * unit / 1e6, os.waitstatus_to_exitcode(status))
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # of the largest process


def once(command, statuses=(0,)):
    # With PYTHONPATH, two installed commands could run the same code.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    launcher = [sys.executable, "-S", "-c", LAUNCHER]
    seconds, megabytes, status = subprocess.check_output([*launcher, *command], env=environment).split()
    if int(status) not in statuses:
        raise RuntimeError(f"{command} ended with status {int(status)}")
    return Cost(float(seconds), float(megabytes))


def best(*commands, out=None, rounds=3, statuses=(0,)):
    """The quickest run of each. They take turns, so that a busy moment hurts all alike. `out` is removed each time."""
    runs = [[] for _ in commands]
    for _ in range(rounds):
        for costs, command in zip(runs, commands, strict=True):
            costs.append(once(command, statuses))
            if out and out.is_dir():
                shutil.rmtree(out)
            elif out:
                out.unlink(missing_ok=True)
    return list(map(min, runs))


def mean(costs):
    return Cost(*(sum(column) / len(costs) for column in zip(*costs, strict=True)))


def python(code, *arguments):
    return [sys.executable, "-c", code, *arguments]


def extract(source, out, *options, jobs=1, command=GAMEASSETS):
    return [command, "extract", source, "-o", out, "--jobs", str(jobs), *options]


def ratio(what, first, second, target=None):
    return f"{what}: {first / second:.2f} ({first:.3f} s / {second:.3f} s){f'; target {target}' if target else ''}"
