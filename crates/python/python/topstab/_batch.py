"""Cuts a batch into pieces, answers them on threads, and joins their columns without a copy."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from topstab import _points
from topstab._columns import Columns
from topstab._native import Snapshot

T = TypeVar("T")

# A piece takes milliseconds: enough to hide Python's share, and Ctrl-C does not wait.
PIECE_HITS = 1 << 20
PIECE_POINTS = 1 << 16
# Fewer points than this are not worth a thread.
_THREAD_POINTS = 1 << 11
# Past this k, counting the hits first costs less than room for k hits a point could.
_COUNT_FIRST = 256


class _Request(NamedTuple):
    capacity: int
    own: list[str]
    kept: list[str]
    nanoseconds: bool


class Shape:
    """The columns that a snapshot can give, and their types."""

    def __init__(self, snapshot: Snapshot) -> None:
        files = snapshot.describe()
        # A file's types were inferred from its values, so they mean nothing if it has none.
        filled = [file for file in files if file["intervals"]] or files
        weighted = [f for f in filled if f["missing_weights"] < f["intervals"]] or filled
        self.nanoseconds = any((file["digits"] or 0) > 6 for file in filled)
        unit = "ns" if self.nanoseconds else "us"
        types = {
            "integer": pa.int64(),
            "float": pa.float64(),
            "date": pa.date32(),
            "instant": pa.timestamp(unit, "UTC"),
            "local time": pa.timestamp(unit),
        }
        self.files = [file["file"] for file in files]
        self.types = {
            "query": pa.uint32(),
            "place": pa.uint32(),
            "file": pa.dictionary(pa.int32(), pa.string()),
            "row": pa.uint32(),
            "left": types[filled[0]["axis"]],
            "right": types[filled[0]["axis"]],
            "weight": types[weighted[0]["weight"]],
        }
        # The name in the index, by the name of the column.
        self.kept: dict[str, str] = {}
        names = dict.fromkeys(name for file in files for name in file["kept_columns"])
        for name in names:
            label, number = name, 1
            while label in self.types or (label != name and label in names):
                label = f"{name}_{(number := number + 1)}"
            self.kept[label], self.types[label] = name, pa.large_string()

    def choose(self, columns: Sequence[str] | None) -> list[str]:
        if columns is None:
            unasked = ("place", "file") if len(self.files) == 1 else ("place",)
            return [name for name in self.types if name not in unasked]
        chosen = [columns] if isinstance(columns, str) else list(dict.fromkeys(columns))
        for name in chosen:
            if name not in self.types:
                raise ValueError(f"there is no column {name!r}; there are {list(self.types)}")
        return chosen

    def arrays(self, names: list[str], filled: dict[str, Any]) -> list[Any]:
        hits, texts = filled["hits"], iter(filled["kept"])

        def array(name: str) -> Any:
            kind = self.types[name]
            if name in self.kept:
                return pa.Array.from_buffers(kind, hits, [None, *map(pa.py_buffer, next(texts))])
            stored = {"file": pa.int32()}.get(name, pa.int64() if kind == pa.date32() else kind)
            buffer, validity = filled["buffers"][name], filled["validity"].get(name)
            # Shrinking may copy, so only much unused room is given back.
            used = hits * stored.byte_width
            buffer.resize(used, shrink_to_fit=used < buffer.size // 2)
            values = pa.Array.from_buffers(
                stored, hits, [validity and pa.py_buffer(validity), buffer]
            )
            if name == "file":
                return pa.DictionaryArray.from_arrays(values, self.files, safe=False)
            return values if stored == kind else values.cast(pa.int32()).view(kind)

        return [array(name) for name in names]


class Batch:
    """Points, each with its group."""

    def __init__(
        self, snapshot: Snapshot, group: str | None, points: Any, groups: Any, threads: int | None
    ) -> None:
        self.snapshot, self.group = snapshot, group
        self.points = _points.points(points, snapshot.numpy_is_utc)
        self.size = len(self.points.values)
        self.threads = threads or _cores()
        self.groups = None if groups is None else _points.groups(groups)
        if self.size > 2**32:
            raise ValueError("a batch holds at most 2**32 points")
        if self.groups is None:
            return
        if group is not None or all(file["group_name"] is None for file in snapshot.describe()):
            raise ValueError("groups= needs a whole index that was built with group=")
        if len(self.groups) != self.size:
            raise ValueError(f"there are {self.size} points, but {len(self.groups)} groups")

    def count(self) -> NDArray[np.int64]:
        def answer(start: int, end: int) -> NDArray[np.int64]:
            return np.frombuffer(self.snapshot.count_batch(*self._piece(start, end)), np.int64)

        return np.concatenate(self._each(answer, self._even_cuts(PIECE_POINTS)))

    def top_k(self, k: int, columns: Sequence[str] | None) -> Columns:
        shape = Shape(self.snapshot)
        names = shape.choose(columns)
        own = [name for name in names if name not in shape.kept]
        kept = [shape.kept[name] for name in names if name in shape.kept]
        if k <= _COUNT_FIRST:
            before, cuts = None, self._even_cuts(min(PIECE_POINTS, PIECE_HITS // max(k, 1)))
        else:
            before = np.concatenate([[0], np.minimum(self.count(), k).cumsum()])
            cuts = np.searchsorted(before, range(PIECE_HITS, before[-1], PIECE_HITS)).tolist()

        def answer(start: int, end: int) -> list[Any]:
            capacity = (end - start) * k if before is None else int(before[end] - before[start])
            request = _Request(capacity, own, kept, shape.nanoseconds)
            filled = self.snapshot.top_k_batch(*self._piece(start, end), k, request)
            return shape.arrays(names, filled)

        chunks = zip(*self._each(answer, cuts), strict=True)
        return Columns(zip(names, map(pa.chunked_array, chunks), strict=True))

    def _piece(self, start: int, end: int) -> tuple[_points.Piece, Any]:
        groups = self.group if self.groups is None else _points.group_codes(self.groups[start:end])
        return self.points.cut(start, end), groups

    def _even_cuts(self, most: int) -> list[int]:
        step = min(most, max(_THREAD_POINTS, -(-self.size // self.threads)))
        return list(range(step, self.size, step))

    def _each(self, answer: Callable[[int, int], T], cuts: list[int]) -> list[T]:
        pieces = list(pairwise([0, *sorted(set(cuts) - {self.size}), self.size]))
        if min(self.threads, len(pieces)) == 1:
            return [answer(*piece) for piece in pieces]
        # A pool that outlived the call would not survive a fork.
        with ThreadPoolExecutor(self.threads) as pool:
            return list(pool.map(lambda piece: answer(*piece), pieces))


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
