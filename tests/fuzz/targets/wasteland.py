"""Wasteland's files."""

from fixtures import wasteland
from formats.wasteland.actions import CLASSES, read_actions, write_actions
from formats.wasteland.blocks import rotating_xor, write_encrypted
from tests.formats.test_wasteland_actions import RECORDS
from tests.fuzz.harness import Target, extract_in_memory, one_of
from tests.support import files_of


def _decrypted(block):
    return rotating_xor(block[6:], int.from_bytes(block[4:6], "little"))


def _plain_block(data):
    """Encrypted here, so that a mutation still has the right check value."""
    extract_in_memory({"game1": write_encrypted(data, 0)})


def _actions(data):
    """One table, read as that of every class."""
    read_actions(bytes(2) + data, [2] * len(CLASSES))


def build():
    waste = files_of("lantern-waste")
    return {
        "msq-compressed": one_of(waste, ["allhtds1", "allpics1", "end.cpa", "curs", "ic0_9.wlf", "colorf.fnt"]),
        "msq-encrypted": one_of(waste, ["game1", "game2"], "allhtds1"),
        "msq-actions": Target(_actions, [write_actions({1: [bytes.fromhex(row[1]) for row in RECORDS]}, 2)[0]]),
        "msq-records": Target(
            _plain_block, [_decrypted(wasteland.saved_game()[:0x806]), _decrypted(wasteland.shop_list())]
        ),
    }
