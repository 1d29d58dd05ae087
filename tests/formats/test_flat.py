import pytest
from construct import Bytes, Int8sl, Int8ul, Int16ub, Int16ul, Int24ul, Int32sl, Padding, Struct, this
from hypothesis import given
from hypothesis import strategies as st

from formats.errors import FormatError
from formats.flat import flatten, pack
from formats.schema import parse

RECORD = Struct("a" / Int8sl, Padding(3), "b" / Int32sl, "c" / Int16ul[2], "d" / Int8ul[1])
MIXED = Struct("a" / Int16ul, "b" / Int16ub)
SCHEMAS = [Int16ub, Int16ul[3], Int16ul[0], RECORD, RECORD[2], MIXED, Struct("a" / Int8ul[0], "b" / Int8ul[2])]


@given(st.sampled_from(SCHEMAS), st.binary(min_size=30, max_size=30), st.integers(0, 4))
def test_the_quick_way_reads_what_construct_reads(schema, data, offset):
    # On the left, a Container leaves its private `_io` out of the comparison.
    assert schema.parse(data[offset:]) == parse(schema, data, "it", offset)


def test_it_is_taken_only_for_numbers_at_fixed_places():
    others = [MIXED, Struct("a" / Int24ul), Struct("a" / Bytes(2)), Struct("n" / Int8ul, "a" / Int8ul[this.n])]
    assert flatten(RECORD) and not any(map(flatten, others))
    assert pack(RECORD, -1, 2, 3, 4, 5) == RECORD.build({"a": -1, "b": 2, "c": [3, 4], "d": [5]})
    with pytest.raises(FormatError, match="it is cut short"):
        parse(RECORD[2], bytes(25), "it")
