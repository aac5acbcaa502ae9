"""The file format, and what Python and C make of a bad file."""

import os
import pickle
import struct
import zlib

import numpy as np
import pytest

from ctypes_abi import ffi, lib
from medium import Medium
from medium.core.enums import Status
from medium.tables import TableError, TableFile, Tolerances
from tests.support import DATA, assert_close

KEPT = DATA / "version1.table"
GOOD = KEPT.read_bytes()
ROWS, LIQUID, VAPOUR = struct.unpack_from("<3I", GOOD, 16)
PRESSURES = 32
PLACES = PRESSURES + ROWS
EDGES = PLACES + LIQUID + VAPOUR
NODES = EDGES + 8 * ROWS


def sealed(content):
    return content[:-4] + struct.pack("<I", zlib.crc32(content[:-4]))


def with_field(offset, value):
    return GOOD[:offset] + struct.pack("<I", value) + GOOD[offset + 4 :]


def with_number(index, value):
    return sealed(GOOD[: 32 + 8 * index] + struct.pack("<d", value) + GOOD[40 + 8 * index :])


def status_in_c(path):
    opened = ffi.new("const stm_medium **", lib.stm_builtin(lib.STM_IF97, 0))
    status = lib.stm_table_open(os.fsencode(path), 0, opened)
    assert (opened[0] != ffi.NULL) == (status == 0)
    lib.stm_table_close(opened[0])
    return status


def hermite(knots, x):
    i = np.searchsorted(knots, x, side="right") - 1
    width = knots[i + 1] - knots[i]
    t = (x - knots[i]) / width
    end = 3 * t**2 - 2 * t**3
    return i, np.array([[1 - end, width * t * (1 - t) ** 2], [end, width * t**2 * (t - 1)]])


def read_as_documented(content, p, h):
    """T, v and s of one phase, with nothing but docs/tables.md."""
    numbers = np.frombuffer(content[32:-4], "<f8")
    _, pressures, liquid, vapour, edges, nodes = np.split(
        numbers, [PRESSURES, PLACES, PLACES + LIQUID, EDGES, NODES]
    )
    i, by_p = hermite(pressures, p)
    cold, bubble, dew, hot = np.einsum("ia,iae->e", by_p, edges.reshape(ROWS, 2, 4)[i : i + 2])
    assert h <= bubble or h >= dew
    if h <= bubble:
        j, by_y = hermite(liquid, (h - cold) / (bubble - cold))
    else:
        j, by_y = hermite(vapour, (h - dew) / (hot - dew))
        j += LIQUID
    cell = nodes.reshape(ROWS, LIQUID + VAPOUR, 2, 2, 3)[i : i + 2, j : j + 2]
    T, pv, s = np.einsum("ia,jb,ijbaq->q", by_p, by_y, cell)
    return T, pv / p, s


@pytest.mark.parametrize(("p", "h"), [(3e6, 5e5), (2e5, 3e6), (22.06e6, 1.9e6), (24e6, 2.2e6)])
def test_the_kept_file_reads_as_documented(p, h):
    state = Medium.from_table(KEPT).state_ph(p, h)
    assert_close((state.T, state.v, state.s), read_as_documented(GOOD, p, h), rtol=1e-13)
    assert_close(state.rho, Medium("IAPWS95").rho_ph(p, h), rtol=0.01)


def test_the_kept_file_keeps_its_meaning():
    table = TableFile.read(KEPT)
    assert zlib.crc32(GOOD[:-4]) == 0x694FC476, "the kept file must never be written again"
    assert (table.version, table.formulation, table.shape) == (1, "IAPWS95", (36, 6, 5))
    assert (table.p, table.T) == ((1e5, 25e6), (280, 900))
    assert table.tolerances == Tolerances(T=1, rho=0.01, s=20, slopes=None)
    assert table.findings.checked == 102_650
    assert_close(table.findings.deviations["T"], 0.42, atol=0.005)
    assert status_in_c(KEPT) == Status.OK


BAD = {
    "empty": (b"", "is empty"),
    "text": (b"p,h\n1e5,4e5\n", "is not a table"),
    "line ends converted": (GOOD.replace(b"\n", b"\r\n"), "is not a table"),
    "part of the mark": (GOOD[:5], "is truncated"),
    "part of the header": (GOOD[:31], "is truncated"),
    "half": (GOOD[:20_000], "is truncated or altered: it has 20,000 bytes"),
    "last byte missing": (GOOD[:-1], "is truncated"),
    "a byte more": (GOOD + b"\0", "is too long"),
    "one bit": (GOOD[:9000] + bytes([GOOD[9000] ^ 1]) + GOOD[9001:], "checksum"),
    "version 0": (sealed(with_field(8, 0)), "is damaged"),
    "no formulation": (sealed(with_field(12, 0)), "is damaged"),
    "huge count": (sealed(with_field(16, 2**32 - 1)), "its header says"),
    "counts that wrap": (sealed(with_field(20, 2**32 - 1)), "its header says"),
    "reserved field": (sealed(with_field(28, 1)), "is damaged"),
    "NaN": (with_number(NODES + 50, np.nan), "is damaged"),
    "huge number": (with_number(NODES + 50, 1e300), "is damaged"),
    "T range": (with_number(0, 950), "is damaged"),
    "accuracy": (with_number(2, 0), "is damaged"),
    "negative p": (with_number(PRESSURES, -1), "is damaged"),
    "p out of order": (with_number(PRESSURES + 1, 9e4), "is damaged"),
    "places too close": (with_number(PLACES + 1, 1e-9), "is damaged"),
    "edges out of order": (with_number(EDGES + 1, 3e6), "is damaged"),
    "two Tsat": (with_number(NODES + 12 * LIQUID, 400), "is damaged"),
    "newer": (with_field(8, 2)[:100], "newer version of Steam Medium: its format is 2"),
    "newer formulation": (sealed(with_field(12, 9)), "newer version"),
}


@pytest.mark.parametrize("case", BAD)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, case):
    (content, message), path = BAD[case], tmp_path / "bad.table"
    path.write_bytes(content)
    expected = Status.TABLE_TOO_NEW if "newer" in case else Status.TABLE_DAMAGED
    with pytest.raises(TableError, match=message) as caught:
        Medium.from_table(path)
    assert str(path) in str(caught.value)
    assert pickle.loads(pickle.dumps(caught.value)).status == expected == status_in_c(path)


def test_a_change_to_any_byte_is_noticed():
    for at in (*range(300), *range(300, len(GOOD), 97), len(GOOD) - 1):
        with pytest.raises(TableError):
            TableFile(GOOD[:at] + bytes([GOOD[at] ^ 0x10]) + GOOD[at + 1 :])


def test_what_is_no_file_is_refused(tmp_path):
    with pytest.raises(FileNotFoundError):
        Medium.from_table(tmp_path / "missing")
    assert status_in_c(tmp_path / "missing") == Status.TABLE_UNREADABLE
    others = [tmp_path]
    if hasattr(os, "mkfifo"):
        os.mkfifo(tmp_path / "pipe")
        others.append(tmp_path / "pipe")
    for path in others:
        with pytest.raises(TableError, match="folder, a pipe or a device"):
            Medium.from_table(path)
        assert status_in_c(path) == Status.TABLE_UNREADABLE


def test_a_huge_file_is_refused_unread(tmp_path):
    path = tmp_path / "huge.table"
    path.write_bytes(GOOD)
    os.truncate(path, 300_000_000)
    with pytest.raises(TableError, match="larger than"):
        Medium.from_table(path)
    assert status_in_c(path) == Status.TABLE_DAMAGED
    path.unlink()


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    path = tmp_path / "wäter.table"
    TableFile(GOOD).write(path)
    assert status_in_c(path) == Status.OK

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        TableFile(with_number(6, 1)).write(path)
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_bytes() == GOOD
