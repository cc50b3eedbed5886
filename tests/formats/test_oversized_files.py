"""Small files that would take minutes or gigabytes are refused first."""

import gzip
import json
import struct

import numpy as np
import pytest

from lodewave.formats import read_calibration_readings, read_capture, read_scene, read_walk
from lodewave.formats.plan import plan_from_geojson, read_plan
from lodewave_core import InputError
from tests.support.site_setup import feature


def scribble():
    ring = np.random.default_rng(0).uniform(0, 50, (3000, 2)).round(2).tolist()
    return [{"kind": "floor", "geometry": {"type": "Polygon", "coordinates": [ring]}}]


def lattice():
    strips = [(at, at + 0.5) for at in range(400)]
    across = [feature("floor", 0, low, 400, high) for low, high in strips]
    return across + [feature("floor", low, 0, high, 400) for low, high in strips]


def long_listing():
    entries = (b"PK\x01\x02" + bytes(24) + b"\x01" + bytes(17) + b"a") * 400_000
    return b"PK\x03\x04" + entries + struct.pack("<4s4H2LH", b"PK\x05\x06", 0, 0, 1, 1, len(entries), 4, 0)


@pytest.mark.parametrize(
    ("read", "content", "reason"),
    [
        (read_plan, lambda: b"[" + b"[]," * 2_100_000, "4,000,000 values"),
        (read_plan, lambda: b"[" * 100_000, "nested too deeply"),
        (read_plan, lambda: json.dumps(scribble()).encode(), "too tangled"),
        (read_plan, lambda: json.dumps(lattice()).encode(), "too tangled"),
        (read_scene, lambda: gzip.compress(b"# comment\n" * 200_000), "limit of 1 MiB"),
        (read_scene, lambda: b"a." * 30_000 + b"a = 1", "too many parts"),
        (read_scene, lambda: b"1." * 30_000 + b"1 = 1", "too many parts"),
        # Had the rows been read first, their bad cells would be the reason.
        (
            read_calibration_readings,
            lambda: b"distance_m,rssi_dbm\n" + b"1,x\n" * 2_000_001,
            "2,000,000 rows",
        ),
        (read_walk, long_listing, "list of files"),
        (read_capture, long_listing, "list of files"),
    ],
)
def test_it_is_refused_with_the_limit(tmp_path, read, content, reason):
    (path := tmp_path / "file").write_bytes(content())
    with pytest.raises(InputError, match=reason) as refusal:
        read(path)
    assert str(refusal.value).startswith(str(path))


def test_a_floor_of_many_overlapping_rooms_is_no_tangle():
    rooms = [feature("floor", x + y / 99, y + x / 99, x + 1.5, y + 1.5) for x in range(30) for y in range(30)]
    assert plan_from_geojson(rooms).floor.geom_type == "Polygon"
