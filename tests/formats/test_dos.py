import pytest
from hypothesis import given
from hypothesis import strategies as st

from fixtures import dos
from formats.dos import pklite
from formats.dos.mz import Program, Surroundings, read_program, read_surroundings
from formats.dos.unpack import runnable, unpack
from formats.errors import FormatError, LimitError

PLAIN = dos.program(b"lantern " * 200, bytes(700), bytes(range(256)) * 4)
PACKERS = {
    "lzexe 0.90": lambda inner: dos.with_lzexe(inner, b"LZ09"),
    "lzexe 0.91": dos.with_lzexe,
    "pklite 1.12": dos.with_pklite,
    "exepack": dos.with_exepack,
}


def test_an_overlay_is_not_part_of_the_image():
    assert unpack(b"ZM" + dos.executable(PLAIN)[2:] + b"overlay") == (PLAIN.image, ())


@pytest.mark.parametrize("name", PACKERS)
@given(st.lists(st.tuples(st.binary(min_size=1, max_size=20), st.integers(1, 60)), max_size=12))
def test_round_trip(name, runs):
    inner = dos.program(*(piece * times for piece, times in runs), PLAIN.image)
    assert unpack(dos.executable(PACKERS[name](inner))) == (inner.image, (name,))


@pytest.mark.parametrize("inner", PACKERS)
@pytest.mark.parametrize("outer", PACKERS)
def test_packed_twice(outer, inner):
    once = PACKERS[inner](PLAIN)
    found = unpack(dos.executable(PACKERS[outer](once._replace(image=once.image + bytes(-len(once.image) % 16)))))
    assert found.image == PLAIN.image
    assert found.packers[0] == outer and inner.startswith(found.packers[1])


@pytest.mark.parametrize("flags", [0, pklite.LARGE, pklite.EXTRA, pklite.LARGE | pklite.EXTRA])
def test_pklite_in_each_mode_with_and_without_its_flags(flags):
    packed = dos.with_pklite(PLAIN, flags)
    for mark in (packed.mark, b"", b"\0\0PKLITE"):
        assert unpack(dos.executable(packed._replace(mark=mark))).image == PLAIN.image


def test_lzexe_with_its_mark_wiped():
    assert unpack(dos.executable(dos.with_lzexe(PLAIN)._replace(mark=b""))) == (PLAIN.image, ("lzexe 0.91",))


def test_a_plain_program_with_a_packer_s_entry_point():
    assert unpack(dos.executable(PLAIN._replace(ip=0x0E))) == (PLAIN.image, ())


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"hello", "not a DOS executable"),
        (b"MZ\0\0", "header is cut short"),
        (dos.executable(PLAIN._replace(mark=b"diet")), "packed with DIET"),
        (dos.executable(Program(bytes(range(256)) * 9, 0xFFF0, 0x100, b"\x14\x31PKLITE")), "PKLITE 1.20.*scrambled"),
        (dos.executable(dos.with_lzexe(PLAIN))[:-200], "packed with LZEXE 0.91 and cannot be unpacked"),
    ],
    ids=range(5),
)
def test_errors(data, message):
    with pytest.raises(FormatError, match=message):
        unpack(data)


def test_packed_too_often():
    program = PLAIN
    for _ in range(5):
        program = dos.with_exepack(program)
    with pytest.raises(LimitError, match="times packed"):
        unpack(dos.executable(program))


LARGE = Program(PLAIN.image + bytes(0x24000), 0x12, 0x34, ss=0x2500, sp=0x80, relocations=(2, 9, 700, 0xFFF1, 0x23456))


@pytest.mark.parametrize("pack", [*PACKERS.values(), lambda inner: dos.with_pklite(inner, 0)], ids=[*PACKERS, "small"])
def test_a_runnable_file_has_the_registers_relocations_memory_and_overlay(pack):
    data = runnable(dos.executable(pack(LARGE), Surroundings(0x3000, 0x4000, b"overlay")), {5: b"new"})
    assert read_program(data)._replace(mark=b"") == LARGE._replace(image=LARGE.image[:5] + b"new" + LARGE.image[8:])
    assert read_surroundings(data) == (0x3000, 0x4000, b"overlay")
    assert unpack(data).packers == ()


def test_a_file_that_is_not_packed_stays_as_it_is():
    data = dos.executable(LARGE._replace(mark=b"its own")) + b"overlay"
    assert runnable(data) == data
    assert runnable(data, {0: b"\1"}) == data.replace(LARGE.image, b"\1" + LARGE.image[1:])


def test_lost_relocations_cost_only_the_runnable_file():
    packed = dos.with_lzexe(LARGE)
    data = dos.executable(packed._replace(image=packed.image[: 16 * packed.cs + 0x15A]))
    assert unpack(data).image == LARGE.image
    with pytest.raises(FormatError, match="relocations are damaged"):
        runnable(data)
