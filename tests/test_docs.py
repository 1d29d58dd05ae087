import re
import shutil

import pytest

from formats import limits
from tests.support import GAMES, ROOT, run


def test_the_library_examples_run(tmp_path, monkeypatch):
    shutil.copytree(GAMES, tmp_path / "fixtures" / "games")
    monkeypatch.chdir(tmp_path)
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "library.md").read_text("utf-8"), re.DOTALL)
    assert len(examples) >= 4
    for example in examples:
        exec(example, {})


def test_the_table_of_limits_is_the_module():
    rows = re.findall(r"^\| (.+?) \| ([\d,]+) \|", (ROOT / "docs" / "limits.md").read_text("utf-8"), re.MULTILINE)
    expected = [(one.name, f"{one.value:,}") for one in vars(limits).values() if isinstance(one, limits.Limit)]
    assert rows == expected


@pytest.mark.parametrize("command", ["extract", "rebuild", "list", "locate", "unpack", "decompress", "compress"])
def test_each_command_has_examples_and_its_options_are_in_the_manual(command):
    page, manual = run(command, "--help").stdout.decode(), (ROOT / "docs" / "commands.md").read_text("utf-8")
    assert f"gameassets {command}" in page.partition("Examples:")[2]
    assert f"\n  {command} " in run("--help").stdout.decode().replace("\r", "")
    assert [option for option in re.findall(r"--[a-z-]+", page) if option not in manual] == []
