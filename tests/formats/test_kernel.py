import os
import random
import shutil
import subprocess
import sys
import sysconfig

import pytest

from formats.errors import FormatError
from formats.lz import lzw, lzw1
from tests.support import ROOT, require

FLAGS = ["-shared", "-fPIC", "-O1", "-Wall", "-Werror", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]


def test_the_kernels_agree_with_python_on_damaged_input_under_address_sanitizer(tmp_path):
    require(sys.platform == "linux" and shutil.which("gcc"), "this needs gcc on Linux")
    runtime = subprocess.check_output(["gcc", "-print-file-name=libasan.so"], text=True).strip()
    require(os.path.isabs(runtime), "gcc has no AddressSanitizer")
    shutil.copytree(ROOT / "formats", tmp_path / "formats", ignore=shutil.ignore_patterns("*.so"))
    for source in tmp_path.rglob("_kernel.c"):
        output = ["-o", source.with_suffix(".so")]
        subprocess.run(["gcc", *FLAGS, "-I", sysconfig.get_path("include"), source, *output], check=True)
    checked = {
        "LD_PRELOAD": runtime,
        "ASAN_OPTIONS": "detect_leaks=0",
        "PYTHONMALLOC": "malloc",
        "PYTHONPATH": str(ROOT),
    }
    command = [sys.executable, "-m", "tests.formats.kernel_exercise"]
    done = subprocess.run(command, cwd=tmp_path, env=os.environ | checked, capture_output=True, text=True)
    assert done.stdout.startswith(str(tmp_path)), done.stderr


@pytest.mark.parametrize("codec", [lzw, lzw1])
def test_lzw_goes_on_with_a_full_table_and_words_its_errors(codec, both_backends):
    plain = bytes(random.Random(1).choices(range(9), k=40_000))
    packed = codec.compress(plain)
    assert codec.decompress(packed, len(plain)) == plain
    with pytest.raises(FormatError, match="ends early"):
        codec.decompress(packed[:-99], len(plain))
