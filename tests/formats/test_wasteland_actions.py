import pytest

from formats.wasteland import actions


def change(name, number):
    return {"class": name, "number": number}


RECORDS = [
    (1, "03 84 fe", {"messages": [3, 4], "then": change("254", None)}),
    (
        2,
        "89 01 02 03 0400 ffff 1d81 0205 2336 ff 0107 ffff",
        {
            "passable": True,
            "ignores_armour": True,
            "on_pass": change("mask", 0),
            "on_fail": None,
            "modifier": {"fixed": False, "field": 29, "negative": True, "amount": 1},
            "tests": [{"type": "skill", "difficulty": 2, "value": 5}, {"type": "item", "difficulty": 3, "value": 54}],
            "on_each_test": [change("message", 7), None],
        },
    ),
    (3, "64 1e 10 0381 0000 0000 23 ff", {"seen_from": 100, "npc": 2, "friendly": True, "immobile": False}),
    (4, "0b c7 0000", {"message": 11, "impassable": True, "tile": 71, "then": change("none", 0)}),
    (
        5,
        "0000 9f05 5ee803 ff",
        {"finds": [{"fixed": True, "item": 31, "quantity": 5}, {"fixed": False, "item": 94, "quantity": 1000}]},
    ),
    (
        8,
        "88 ffff 09 8a 0101 0102 ff",
        {"menu": True, "answers": [9, 10], "on_each_answer": [change("message", 1), change("message", 2)]},
    ),
    (9, "02 06 ff", {"message": 2, "damage": 6}),
    (10, "c3 fe 01 07 ff", {"relative": True, "asks_first": True, "message": 3, "x": -2, "y": 1, "location": 7}),
    (11, "02 0a01", {"message": 2, "then": change("transition", 1)}),
    (12, "0c 81 ff 02 0401 ff", {"squares": [{"relative": True, "x": -1, "y": 2, "becomes": change("mask", 1)}]}),
]


@pytest.mark.parametrize(("kind", "stored", "expected"), RECORDS, ids=[actions.CLASSES[row[0]] for row in RECORDS])
def test_each_class_is_read_and_built_again(kind, stored, expected):
    record, schema = bytes.fromhex(stored), actions.SCHEMAS[kind]
    data, offsets = actions.write_actions({kind: [record, record]}, 6)
    tables, unreadable = actions.read_actions(bytes(6) + data, offsets)
    first, second = tables[actions.CLASSES[kind]]
    assert first == second and first.items() >= expected.items() and not unreadable
    assert schema.build(schema.parse(record)) == record


def test_an_unused_number_keeps_its_place():
    body = bytes.fromhex("0000 0000 0600 02ff")
    assert actions.read_actions(body, [0] * 11 + [2] + [0] * 4).tables == {
        "impassable": [None, {"message": 2, "then": None}]
    }


def test_a_table_that_points_into_itself_is_named():
    assert actions.read_actions(bytes.fromhex("0000 0100 ffff"), [0, 2] + [0] * 14) == ({}, ["the table of message"])


def test_a_class_without_a_table_does_not_borrow_the_next():
    offsets = [10, 10, 20, 20, 30, 30, 40]
    assert actions.own_tables(offsets, [40], on_squares={0, 4}) == [0, 10, 0, 20, 30, 0, 0]
