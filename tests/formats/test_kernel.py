import os
import shutil
import subprocess
import sys
import sysconfig

from tests.support import ROOT, require

EXERCISE = """
import random, _kernel
from formats.huffman import loops
from formats.huffman.tree import build_tree

chance = random.Random(1)
for _ in range(150):
    spread = chance.choice([1, 8, 300])
    symbols = chance.sample(range(257), chance.choice([2, 3, 40, 257]))
    tree = build_tree({symbol: 1 << chance.randrange(spread) for symbol in symbols})
    branches, known = [branch for node in tree.nodes for branch in node], tree.codes()
    codes = [known.get(byte, "") for byte in range(256)]
    tables = _kernel.decode_table(branches), loops.decode_table(branches)
    for _ in range(30):
        data = chance.randbytes(chance.choice([0, 1, 7, 8, 9, 17, 300, 5000]))
        limit = chance.choice([0, 1, 16, 17, 99, 10**9])
        where = data, chance.randint(0, 8 * len(data)), chance.randrange(len(tree.nodes)), limit
        assert _kernel.decode(tables[0], *where) == loops.decode(tables[1], *where)
        assert _kernel.encode(_kernel.encode_table(codes), data, 5, 3) == loops.encode(codes, data, 5, 3)
        assert _kernel.count_bytes(data) == loops.count_bytes(data)
for function, *arguments in [
    (_kernel.decode_table, [257, 0]), (_kernel.decode_table, [0]), (_kernel.decode_table, [-1, 0]),
    (_kernel.encode_table, ["0" * 400] * 256), (_kernel.decode, tables[0], b"a", 9, 0, 1),
    (_kernel.decode, tables[0], b"a", 0, 999, 1), (_kernel.encode, tables[0], b"a", 0, 0),
]:
    try:
        function(*arguments)
    except ValueError:
        continue
    raise AssertionError(arguments)
print("done")
"""


def test_the_kernel_agrees_with_python_on_damaged_input_under_address_sanitizer(tmp_path):
    require(sys.platform == "linux" and shutil.which("gcc"), "this needs gcc on Linux")
    runtime = subprocess.check_output(["gcc", "-print-file-name=libasan.so"], text=True).strip()
    require(os.path.isabs(runtime), "gcc has no AddressSanitizer")
    flags = ["-shared", "-fPIC", "-O1", "-Wall", "-Werror", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
    source = ROOT / "formats" / "huffman" / "_kernel.c"
    subprocess.run(
        ["gcc", *flags, "-I", sysconfig.get_path("include"), source, "-o", tmp_path / "_kernel.so"], check=True
    )
    checked = {
        "LD_PRELOAD": runtime,
        "ASAN_OPTIONS": "detect_leaks=0",
        "PYTHONMALLOC": "malloc",
        "PYTHONPATH": str(ROOT),
    }
    done = subprocess.run(
        [sys.executable, "-c", EXERCISE], cwd=tmp_path, env=os.environ | checked, capture_output=True, text=True
    )
    assert done.stdout == "done\n", done.stderr
