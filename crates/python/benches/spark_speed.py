"""Times a Spark join of points to btc, by topstab and by Spark SQL's own join and window."""

import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import local_spark
import pyarrow as pa
import pyarrow.parquet
from common import K, btc, cents, options, report
from pyspark.sql import DataFrame, SparkSession

import topstab
import topstab.spark

POINTS = 200_000
# The SQL joins get fewer.
FEW, SOME = 300, 5_000
SHARDS = (2, 16)
# The dollars in a bin: about the mean length of an interval.
BIN = 25
WINDOW = """
    SELECT * FROM (
        SELECT /*+ BROADCAST(p) */ point, low AS `left`, high AS `right`, weight,
            row_number() OVER (PARTITION BY point ORDER BY weight DESC) AS place
        FROM {points} p JOIN {intervals} ON low <= point AND point <= high %s
    ) WHERE place <= %d
"""

Join = Callable[[DataFrame], DataFrame]


def consume(hits: DataFrame) -> Any:
    """Reads every column. Only the first two results are the same however ties are broken."""
    sums = ["count(*)", "sum(hash(point, weight))", "sum(`left` + `right` + place)"]
    return tuple(hits.selectExpr(*sums).collect()[0])[:2]


def sql_join(
    spark: SparkSession, intervals: DataFrame, binned: bool, points: DataFrame
) -> DataFrame:
    if binned:
        bins = f"explode(sequence(floor(low / {BIN}), floor(high / {BIN}))) AS bin"
        intervals = intervals.selectExpr("*", bins)
    query = WINDOW % (f"AND bin = floor(point / {BIN})" if binned else "", K)
    return spark.sql(query, points=points, intervals=intervals)


def run(spark: SparkSession, table: Any, scratch: Path) -> list[list[str]]:
    def frame(name: str, data: Any) -> DataFrame:
        """Cached, in a partition for each executor."""
        pyarrow.parquet.write_table(data, scratch / name)
        cached = spark.read.parquet(str(scratch / name)).repartition(2).cache()
        cached.count()
        return cached

    prices, intervals = cents(table, POINTS) / 100, frame("btc.parquet", table)
    points = {
        n: frame(f"{n}.parquet", pa.table({"point": prices[:n]})) for n in (FEW, SOME, POINTS)
    }
    columns = ["place", "left", "right", "weight"]
    ours = partial(topstab.spark.join, point="point", k=K, columns=columns)

    start = time.perf_counter()
    single = topstab.build(table, scratch / "btc.stab", left="low", right="high")
    built = f"{time.perf_counter() - start:.1f}"
    joins: list[tuple[str, str, int, Join]] = [
        ("topstab, one shipped file", built, POINTS, partial(ours, index=single, ship=True))
    ]
    # The first job that needs Python starts the workers.
    consume(ours(points[FEW], single))
    for shards in SHARDS:
        start = time.perf_counter()
        parts = intervals.repartition(shards)
        index = topstab.spark.build(parts, scratch / f"{shards}", left="low", right="high")
        built = f"{time.perf_counter() - start:.1f}"
        joins.append((f"topstab, {shards} shards", built, POINTS, partial(ours, index=index)))
    joins += [
        ("SQL range join and window", "", FEW, partial(sql_join, spark, intervals, False)),
        (f"The same, on bins of ${BIN}", "", SOME, partial(sql_join, spark, intervals, True)),
    ]

    lines, expected = [], {}
    for label, built, count, join in joins:
        consume(join(points[FEW].limit(20)))
        start = time.perf_counter()
        sums = consume(join(points[count]))
        seconds = time.perf_counter() - start
        if count not in expected:
            expected[count] = sums if count == POINTS else consume(ours(points[count], single))
        if sums != expected[count]:
            raise SystemExit(f"{label} found other hits than the single file")
        lines.append(
            [label, built, f"{count:,}", f"{seconds:.1f}", f"{seconds / count * 1e6:,.1f}"]
        )
    return lines


def main() -> None:
    arguments = options(__doc__)
    table = btc(arguments.data)
    with tempfile.TemporaryDirectory() as scratch, local_spark.start(Path(scratch), 2048) as spark:
        lines = run(spark, table, Path(scratch))
    header = ["Join", "Build, s", "Points", "Join, s", "µs a point"]
    report("spark", [header, *lines], ["pyspark"], arguments.write)


if __name__ == "__main__":
    main()
