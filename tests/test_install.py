import os
import shutil
import subprocess
import sys

from tests.support import GAMES, ROOT


def test_a_wheel_built_without_a_compiler_runs_outside_the_checkout(tmp_path):
    for package in ("formats", "gameassets"):
        shutil.copytree(ROOT / package, tmp_path / "source" / package, ignore=shutil.ignore_patterns("*.so", "*.pyd"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, tmp_path / "source")
    install = [
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-build-isolation",
        "--target",
        "site",
        "./source",
    ]
    subprocess.run(install, cwd=tmp_path, env=os.environ | {"CC": "no-such-compiler"}, check=True, capture_output=True)
    assert not list(tmp_path.rglob("*.so"))
    # Without site's start-up files, the checkout is not on the path.
    path = os.pathsep.join([str(tmp_path / "site"), *(entry for entry in sys.path if entry.endswith("-packages"))])
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": path}, "text": True}
    command = [sys.executable, "-S", "-m", "gameassets"]
    assert f"{len(list(GAMES.iterdir()))} extracted" in subprocess.check_output(
        [*command, "extract", GAMES, "-o", "out"], **options
    )
    assert os.name == "nt" or "pure Python" in subprocess.check_output([*command, "--version"], **options)
