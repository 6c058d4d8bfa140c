"""The queries."""

import operator
import sys
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from itertools import starmap
from typing import TYPE_CHECKING, Any, NamedTuple

from topstab._columns import Columns
from topstab._native import Hit, Snapshot
from topstab._values import Point

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Span(NamedTuple):
    """A stretch of the axis over which the top k does not change."""

    start: Any
    end: Any
    includes_start: bool
    includes_end: bool
    hits: list[Hit]


class Axis(ABC):
    """The intervals of one group, or of an index without groups.

    Hits come best first: by weight, then by file and row, with missing weights last. A point is a
    number, a time or text, of Python, NumPy, pandas or Arrow. A range follows the index's bounds:
    it includes its end if the intervals include theirs.
    """

    _group: str | None = None

    @abstractmethod
    def _snapshot(self) -> Snapshot: ...

    def top_k(self, point: Point, k: int = 10) -> list[Hit]:
        """The `k` best intervals that contain `point`."""
        return self._snapshot().top_k(self._group, point, check_k(k))

    def top_k_range(self, start: Point, end: Point, k: int = 10) -> list[Hit]:
        """The `k` best intervals that overlap the range."""
        return self._snapshot().top_k_range(self._group, start, end, check_k(k))

    def best_first(self, point: Point) -> Iterator[Hit]:
        """Every interval that contains `point`, lazily, for callers who filter and stop."""
        return self._snapshot().best_first(self._group, point)

    def best_first_range(self, start: Point, end: Point) -> Iterator[Hit]:
        """Every interval that overlaps the range, lazily."""
        return self._snapshot().best_first_range(self._group, start, end)

    def count(self, point: Point) -> int:
        """How many intervals contain `point`."""
        return self._snapshot().count(self._group, point)

    def count_range(self, start: Point, end: Point) -> int:
        """How many intervals overlap the range."""
        return self._snapshot().count_range(self._group, start, end)

    def timeline(self, start: Point, end: Point, k: int = 10) -> Iterator[Span]:
        """Cuts the range into the longest spans over which the `k` best intervals stay the same."""
        return starmap(Span, self._snapshot().timeline(self._group, start, end, check_k(k)))

    def top_k_batch(
        self,
        points: Iterable[Point],
        k: int = 10,
        *,
        groups: Iterable[str | int] | None = None,
        columns: Sequence[str] | None = None,
        threads: int | None = None,
    ) -> Columns:
        """`top_k` for an array of points, on every core and without the GIL: a line for each hit.

        The columns are "query" (the point's position), "file" if there are several, "row", "left",
        "right", "weight" and the kept ones. `columns` chooses among those and "place" (the hit's
        position in its answer); fewer are faster. `groups` names each point's group, and an
        unknown one has no hits.
        """
        from topstab._batch import Batch

        batch = Batch(self._snapshot(), self._group, points, groups, check_threads(threads))
        return batch.top_k(check_k(k), columns)

    def count_batch(
        self,
        points: Iterable[Point],
        *,
        groups: Iterable[str | int] | None = None,
        threads: int | None = None,
    ) -> "NDArray[np.int64]":
        """`count` for an array of points, with the options of `top_k_batch`."""
        from topstab._batch import Batch

        return Batch(self._snapshot(), self._group, points, groups, check_threads(threads)).count()


def check_k(k: int) -> int:
    k = operator.index(k)
    if k < 0:
        raise ValueError(f"k must be 0 or more, not {k}; best_first gives every hit")
    return k if k < sys.maxsize else sys.maxsize


def check_threads(threads: int | None) -> int | None:
    if threads is not None and operator.index(threads) < 1:
        raise ValueError(f"threads must be 1 or more, not {threads}")
    return threads
