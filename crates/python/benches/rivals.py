"""The top k of btc by other Python libraries. Each gives the columns that topstab gives."""

from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Any

import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa
from common import K
from numpy.typing import NDArray
from superintervals import IntervalMap

Ints = NDArray[np.int64]
# From points in cents to columns.
Way = Callable[[Ints], Any]


class Ranked:
    """The table, best first, so that a rival has only to find the k least positions."""

    def __init__(self, table: Any) -> None:
        weight = table["weight"].to_numpy()
        self.row = np.argsort(-weight, kind="stable")
        self.left, self.right = (table[end].to_numpy()[self.row] for end in ("low", "high"))
        self.weight = weight[self.row]

    def columns(self, answers: Iterable[Any]) -> dict[str, Any]:
        each = list(answers)
        ranks = np.concatenate([np.asarray(ranks, np.int64) for ranks in each])
        found = {name: getattr(self, name)[ranks] for name in ("row", "left", "right", "weight")}
        return found | {"query": np.repeat(np.arange(len(each)), list(map(len, each)))}


def least(ranks: Any) -> Any:
    return np.sort(np.partition(ranks, K)[:K] if len(ranks) > K else ranks)


def pandas_ways(ranked: Ranked) -> list[Way]:
    index = pd.IntervalIndex.from_arrays(ranked.left, ranked.right, closed="both")
    lefts, rights = np.sort(ranked.left), np.sort(ranked.right)

    def together(cents: Ints) -> Any:
        points = cents / 100
        found, _ = index.get_indexer_non_unique(points)
        # pandas does not say where one point's matches end.
        counts = np.searchsorted(lefts, points, "right") - np.searchsorted(rights, points, "left")
        found = found[found >= 0]
        return ranked.columns(least(found[a:b]) for a, b in pairwise([0, *counts.cumsum()]))

    return [together]


def duckdb_ways(ranked: Ranked) -> list[Way]:
    db = duckdb.connect()
    db.execute("SET enable_progress_bar = false")
    db.register(
        "ranks",
        pa.table({"lo": ranked.left, "hi": ranked.right, "rank": np.arange(len(ranked.row))}),
    )
    db.execute("CREATE TABLE t AS FROM ranks ORDER BY lo")

    def joined(cents: Ints) -> Any:
        db.register("points", pa.table({"query": np.arange(len(cents)), "p": cents / 100}))
        best = db.execute(f"""
            SELECT query, unnest(min(rank, {K})) AS rank FROM points JOIN t ON lo <= p AND p <= hi
            GROUP BY query ORDER BY query, rank
        """).fetchnumpy()
        return ranked.columns([best["rank"]]) | {"query": best["query"]}

    return [joined]


def superintervals_ways(ranked: Ranked) -> list[Way]:
    # An end between two cents moves inwards, which changes no answer at a whole cent.
    grid = np.arange(int(ranked.right.max() * 100) + 2) / 100
    starts = np.searchsorted(grid, ranked.left, "left").astype(np.int32)
    ends = np.searchsorted(grid, ranked.right, "right").astype(np.int32) - 1
    ranks = np.flatnonzero(starts <= ends)
    tree = IntervalMap.from_arrays(starts[ranks], ends[ranks], ranks.tolist())
    ranks = np.array([tree.data_at(at) for at in range(len(ranks))])

    def by_values(cents: Ints) -> Any:
        found = (tree.search_values(cent, cent) for cent in cents.tolist())
        return ranked.columns(least(np.fromiter(each, np.int64, len(each))) for each in found)

    def by_positions(cents: Ints) -> Any:
        found = (tree.search_idxs(cent, cent) for cent in cents.tolist())
        return ranked.columns(least(ranks[np.fromiter(f, np.int64, len(f))]) for f in found)

    def by_batch(cents: Ints) -> Any:
        points = cents.astype(np.int32).data
        found = tree.search_values_batch(points, points)
        return ranked.columns(least(np.fromiter(each, np.int64, len(each))) for each in found)

    return [by_values, by_positions, by_batch]
