#!/usr/bin/env python3
"""A topstab reader written from format-spec.md alone, to show that the page is enough.

Prints the rows of the answer, one a line, best first. If POINT is `-`, reads one point a line from
standard input and prints one line of rows for each.
"""

from __future__ import annotations

import math
import mmap
import re
import struct
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import NamedTuple
from zoneinfo import ZoneInfo

USAGE = "usage: spec_reader.py FILE tiered|st-psa|forest POINT|- K|all [GROUP]"
MIN, MAX, BLOCK = -(2**63), 2**63 - 1, 4096
FLOAT, DATE, INSTANT = 2, 3, 4
LAYOUTS = {"tiered": range(16, 22), "st-psa": range(32, 37), "forest": range(48, 53)}
SECTIONS = {*range(1, 11), *(i for ids in LAYOUTS.values() for i in ids)}
NUMBERS = {1: range(1, 6), 2: range(10), 3: (1, 2)} | dict.fromkeys((4, 5, 13, 14, 15), (0, 1))
TIME = re.compile(
    r"(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)(\.\d{1,9})?(Z|[+-]\d\d(?::?\d\d)?)?)?"
)


class Probe(NamedTuple):
    max_left: int
    min_right: int


def need(condition: object, problem: str) -> None:
    if not condition:
        raise ValueError(problem)


def place_float(text: str) -> tuple[int, bool]:
    value, exact = float(text), True
    need(not math.isnan(value), "the point is NaN")
    if re.fullmatch(r"[+-]?\d+", text):
        exact = value == int(text)  # Python compares a float with an int without rounding.
        if value > int(text):
            value = math.nextafter(value, -math.inf)
    (bits,) = struct.unpack("<q", struct.pack("<d", value or 0.0))  # -0.0 is not canonical.
    return (bits ^ MAX if bits < 0 else bits), exact


def place_integer(text: str) -> tuple[int, bool]:
    need(not math.isnan(float(text)), "the point is NaN")
    # All points beyond the keys answer alike, and an infinity has no floor.
    value = max(Decimal(2 * MIN), min(Decimal(text), Decimal(2 * MAX)))
    return math.floor(value), math.floor(value) == value


def utc_offset(zone: str, clock: datetime) -> int:
    if match := re.fullmatch(r"([+-]\d\d):?(\d\d)?", zone):
        return int(match[1]) * 3600 + int(zone[0] + (match[2] or "0")) * 60
    if zone == "Z":
        return 0
    need(zone, "the axis has instants, so a point needs an offset")
    early, late = (ZoneInfo(zone).utcoffset(clock.replace(fold=fold)) for fold in (0, 1))
    if early is None or early != late:
        raise ValueError(f"a clock change in {zone} skips or repeats {clock}")
    return int(early.total_seconds())


class Index:
    def __init__(self, path: str) -> None:
        with open(path, "rb") as file:
            need(len(file.read(64)) == 64, "the file is shorter than a header")
            self.map = data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        magic, version, size, file_len, start, body, crc = struct.unpack("<8sIIQQQ20xI", data[:64])
        need(magic == b"\x89STB\r\n\x1a\n", "not a topstab file")
        need(crc == zlib.crc32(data[:60]), "bad header checksum")
        need(version == 1, f"unknown format version {version}")
        need(file_len == len(data) == body + 4 * -(-body // BLOCK) + 20, "wrong file length")
        need(start >= 64 and start % 8 == body % 8 == 0 and 16 <= size <= 2**24, "bad header")
        self.salt, crc = struct.unpack("<I12xI", data[-20:])
        need(crc == zlib.crc32(data[-20:-4]), "bad footer checksum")
        self.body_len: int = body
        self.checked: set[int] = set()
        self.numbers: dict[int, int] = {}
        self.zone = ""
        self.depths: list[int] = []
        self.sections: dict[tuple[int, int], tuple[int, int]] = {}
        self.read_manifest(self.read(start, size), start + size)
        self.half_open = self.numbers.get(4) == 1

    def read_manifest(self, manifest: bytes, end: int) -> None:
        def positions(at: int, size: int) -> range:
            back, count = struct.unpack_from("<iI", manifest, at)
            need(-at <= back <= 0 and at + back + count * size <= len(manifest), "bad manifest")
            return range(at + back, at + back + count * size, size)

        for at in positions(len(manifest) - 16, 24):
            ident, flags, number = struct.unpack_from("<IIq", manifest, at)
            need(1 <= ident <= 21 or not flags & 1, f"unknown required property {ident}")
            self.numbers[ident] = number
            if ident == 12:
                self.zone = bytes(manifest[i] for i in positions(at + 16, 1)).decode()
            elif ident == 21:
                self.depths.append(number)
        for ident, known in NUMBERS.items():
            number = self.numbers.get(ident, 0)
            need(number in known, f"unknown number {number} in property {ident}")
        for at in positions(len(manifest) - 8, 32):
            ident, flags, part, offset, length = struct.unpack_from("<IIQQQ", manifest, at)
            need(ident in SECTIONS or not flags & 1, f"unknown required section {ident}")
            need(end <= offset <= self.body_len - length, f"section {ident} is out of place")
            self.sections[ident, part] = offset, length
            end = offset + length
        self.layouts = [name for name, ids in LAYOUTS.items() if (ids[0], 0) in self.sections]
        need(self.layouts, "the file has no known layout")

    def read(self, at: int, size: int) -> bytes:
        """The only way into the body, so that no byte is used before its block is checked."""
        need(at + size <= self.body_len, "a read goes past the body")
        for block in range(at // BLOCK, -(-(at + size) // BLOCK)):
            if block not in self.checked:
                crc = zlib.crc32(self.map[block * BLOCK : min((block + 1) * BLOCK, self.body_len)])
                (stored,) = struct.unpack_from("<I", self.map, self.body_len + 4 * block)
                need(crc ^ self.salt == stored, f"bad checksum in block {block}")
                self.checked.add(block)
        return self.map[at : at + size]

    def section(self, ident: int, part: int = 0) -> tuple[int, int]:
        need((ident, part) in self.sections, f"section {ident}, part {part}, is missing")
        return self.sections[ident, part]

    def items(self, ident: int, form: str, i: int, count: int, part: int = 0) -> list[int]:
        """The fields of `count` items of a section, from item `i` on, in one list."""
        offset, length = self.section(ident, part)
        size = struct.calcsize("<" + form)
        need(0 <= i <= i + count <= length // size, f"an item lies outside section {ident}")
        data = self.read(offset + i * size, count * size)
        return [field for item in struct.iter_unpack("<" + form, data) for field in item]

    def group(self, name: str | None) -> int | None:
        count = self.numbers.get(11, 1)
        if name is None:
            need(count <= 1, "the file has several groups: name one")
            return 0 if count else None

        def name_of(g: int) -> bytes:
            start, end = self.items(1, "Q8x", g, 2)
            return bytes(self.items(2, "B", start, end - start))

        g = last_where(0, count, lambda g: name_of(g) <= name.encode())
        need(g >= 0 and name_of(g) == name.encode(), f"there is no group {name!r}")
        return g

    def place_time(self, text: str) -> tuple[int, bool]:
        if not (match := TIME.fullmatch(text)):
            raise ValueError(f"not an ISO date or time: {text!r}")
        axis = self.numbers[1]
        need(axis == INSTANT or not match[4], "the axis has no zone, so a point takes no offset")
        clock = datetime.fromisoformat(f"{match[1]}T{match[2] or '00:00'}")
        seconds = (clock.date() - date(1970, 1, 1)).days * 86400 + Fraction(match[3] or 0)
        seconds += clock.hour * 3600 + clock.minute * 60 + clock.second
        if axis == INSTANT:
            seconds -= utc_offset(match[4] or self.zone, clock)
        value = seconds / 86400 if axis == DATE else seconds * 10 ** self.numbers.get(2, 0)
        return math.floor(value), value.denominator == 1

    def probe(self, text: str) -> Probe | None:
        axis = self.numbers[1]
        f, exact = {1: place_integer, FLOAT: place_float}.get(axis, self.place_time)(text)
        max_left, min_right = f, f + 1
        if exact and not self.half_open:
            min_right = -1 if axis == FLOAT and f == 0 else f  # A record may end at -0.0.
        if max_left < MIN:
            if not self.numbers.get(14):
                return None
            max_left = min_right = MIN
        if min_right > MAX:
            if not self.numbers.get(15):
                return None
            max_left = min_right = MAX
        return Probe(min(max_left, MAX - 1) if self.half_open else max_left, min_right)

    def stretch(self, ident: int, part: int, g: int, probe: Probe) -> int | None:
        """Searches the directory whose three sections begin at `ident`."""
        first, end = self.items(ident, "Q", g, 2, part)
        if first == end:
            return None
        m = self.section(ident + 2, part)[1]
        level0 = self.section(ident + 1, part)[1] // 8 - 16 * -(-m // 16)

        def start(s: int) -> int:
            return self.items(ident + 1, "q", level0 + s, 1, part)[0]

        s = last_where(first, end, lambda s: start(s) <= probe.max_left)
        need(s >= first, "a group's first stretch starts late")
        in_gap = not self.half_open and probe.min_right > probe.max_left
        if in_gap and s + 1 < end and start(s + 1) == probe.min_right:
            s += self.items(ident + 2, "B", s + 1, 1, part) == [1]
        return s

    def rank_list(self, ident: int, part: int, s: int, limit: int = MAX) -> list[int]:
        first, end = self.items(ident, "Q", s, 2, part)
        return self.items(ident + 1, "I", first, min(end - first, limit), part)

    def records(self, ranks: Iterable[int]) -> Iterator[list[int]]:
        """Left, right, row and rank of each."""
        return ([*self.items(3, "qq8xI4x", rank, 1), rank] for rank in ranks)

    def window(self, t: int, s: int) -> Iterator[list[int]]:
        if t > 0:
            return self.records(self.rank_list(19, t, s))
        fields = self.items(21, "64q64q512x64I64I", s, 1)
        return (fields[slot::64] for slot in range(64))

    def tiered(self, g: int, probe: Probe, k: int) -> list[int]:
        need(self.depths[:1] == [32], "the first tier's depth is not 32")
        rows: list[int] = []
        last = -1
        for t, depth in enumerate(self.depths):
            if (s := self.stretch(16, t, g, probe)) is not None:
                window, limit = self.window(t, s), min(k, depth)
            elif t == 0:  # A small group has only its records.
                window, limit = self.records(range(*self.items(1, "8xII", g, 1))), k
            else:
                break
            for left, right, row, rank in window:
                if len(rows) >= limit:
                    break
                if left <= probe.max_left and right >= probe.min_right and rank > last:
                    rows.append(row)
                    last = rank
            if s is None or len(rows) == k or len(rows) < depth:
                break
        return rows

    def st_psa(self, g: int, probe: Probe, k: int) -> list[int]:
        if (s := self.stretch(32, 0, g, probe)) is None:
            raise ValueError("a group has no slab")
        return [row for _, _, row, _ in self.records(self.rank_list(35, 0, s, k))]

    def tree(self, node: int, probe: Probe) -> Iterator[int]:
        for _ in range(33):
            centre, first, count, below, above = self.items(50, "qIIII", node, 1)
            go_below = probe.max_left < centre
            for entry in range(first, first + count):
                key, rank = self.items(51 if go_below else 52, "qI", entry, 1)
                if key > probe.max_left if go_below else key < probe.min_right:
                    break
                yield rank
            if not (node := below if go_below else above):
                return
        raise ValueError("a path in the forest has more than 33 nodes")

    def forest(self, g: int, probe: Probe, k: int) -> list[int]:
        first, end = self.items(48, "I", g, 2)
        roots = self.items(49, "I", first, end - first)
        # Lazy, so that no tree is visited once there are k hits.
        ranks = (rank for root in roots for rank in sorted(self.tree(root, probe)))
        return [row for _, _, row, _ in self.records(islice(ranks, k))]


def last_where(first: int, end: int, holds: Callable[[int], bool]) -> int:
    """The last position of first..end that `holds`, or first - 1. `bisect` has no key in 3.9."""
    while first < end:
        middle = (first + end) // 2
        first, end = (middle + 1, end) if holds(middle) else (first, middle)
    return first - 1


def main(args: list[str]) -> int:
    if len(args) not in (4, 5) or args[1] not in LAYOUTS or not re.fullmatch(r"\d+|all", args[3]):
        print(USAGE, file=sys.stderr)
        return 2
    path, layout, point = args[:3]
    k = sys.maxsize if args[3] == "all" else min(int(args[3]), sys.maxsize)
    try:
        index = Index(path)
        need(layout in index.layouts, f"the file has no {layout} layout")
        answer = {"tiered": index.tiered, "st-psa": index.st_psa, "forest": index.forest}[layout]
        g = index.group(args[4] if len(args) == 5 else None)
        for text in sys.stdin if point == "-" else [point]:
            probe = index.probe(text.strip())
            rows = [] if probe is None or g is None else answer(g, probe, k)
            if rows or point == "-":
                print(*rows, sep=" " if point == "-" else "\n")
    except (OSError, ValueError, ArithmeticError, KeyError) as error:  # KeyError: an unknown zone.
        print(f"spec_reader.py: {path}: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
