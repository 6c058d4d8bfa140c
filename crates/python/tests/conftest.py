import json
import os
import subprocess
from pathlib import Path

import pytest

import topstab

ROOT = Path(__file__).parents[3]
FLIGHTS = ROOT / "examples" / "flights-2013-07-04.csv"
ROLES = {"left": "departure", "right": "arrival", "weight": "seats"}


@pytest.fixture(scope="session")
def cli():
    """Runs the command line of this checkout, and gives its output."""
    program = os.environ.get("TOPSTAB")
    if program is None:
        command = ["cargo", "build", "--locked", "-p", "topstab", "--message-format=json"]
        built = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
        program = next(filter(None, (json.loads(m).get("executable") for m in built.splitlines())))

    def run(*arguments):
        command = [program, *map(str, arguments)]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout

    return run


@pytest.fixture
def make(tmp_path):
    """Builds an index from columns. The same name replaces the same file."""

    def make(left, right, weight=None, *, name="index.stab", more=None, **options):
        weight = [1] * len(left) if weight is None else weight
        columns = {"left": left, "right": right, "weight": weight} | (more or {})
        return topstab.build(columns, tmp_path / name, **options)

    return make


@pytest.fixture(scope="session")
def flights(tmp_path_factory):
    return topstab.build(FLIGHTS, tmp_path_factory.mktemp("flights") / "flights.stab", **ROLES)


@pytest.fixture(scope="session")
def spark(tmp_path_factory):
    """Two executor processes on loopback. A failed task is tried again."""
    from local_spark import start

    # These jobs are too short to repay Java's optimizing compiler.
    quick = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
    session = start(tmp_path_factory.mktemp("spark"), java_options=quick)
    yield session
    session.stop()


def rows(hits):
    return [hit.row for hit in hits]


def flip_byte(path, offset):
    """Replaces the file by a damaged copy."""
    data = bytearray(path.read_bytes())
    data[offset] ^= 0xFF
    replace(path, data)


def replace(path, data):
    path.with_suffix(".new").write_bytes(data)
    path.with_suffix(".new").replace(path)
