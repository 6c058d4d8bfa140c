"""Times SQLite's R*Tree and DuckDB for topstab-bench, and prints JSON.

databases.py load  WORK_DIR FILE.csv COLUMN_NUMBER
databases.py query WORK_DIR ROWS.csv '{"k": 25, "points": [...]}'

ROWS.csv has no header and four integer columns: row, left, right, weight.
"""

import json
import sqlite3
import statistics
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import closing
from pathlib import Path

import duckdb

Figures = dict[str, float]
Hits = Sequence[Sequence[int]]

ROUNDS = 5
RANKED = """
    SELECT (row_number() OVER (ORDER BY weight DESC, id))::INTEGER AS rank, *
    FROM read_csv(?, header = false,
        columns = {id: 'INTEGER', low: 'INTEGER', high: 'INTEGER', weight: 'INTEGER'})
"""


def connect(database: str | Path = ":memory:") -> duckdb.DuckDBPyConnection:
    """Without the progress bar, which a slow query would print into the JSON."""
    db = duckdb.connect(database)
    db.execute("SET enable_progress_bar = false")
    return db


def load(folder: Path, csv: str, column: int) -> list[float]:
    """Seconds to load the file and sort it by a column, in memory and into a database file."""
    times = []
    for database in (":memory:", str(folder / "load.duckdb")):
        with connect(database) as db:
            start = time.perf_counter()
            db.execute(f"CREATE TABLE t AS SELECT * FROM read_csv(?) ORDER BY {column} DESC", [csv])
            db.execute("CHECKPOINT")
            times.append(time.perf_counter() - start)
    return times


def race(answer: Callable[[list[int]], Hits], points: list[int]) -> Figures:
    """The median time a point over rounds of distinct points, and the sum of all hits' fields."""
    size = len(points) // ROUNDS
    answer(points[:size])
    times, checksum = [], 0
    for first in range(0, size * ROUNDS, size):
        start = time.perf_counter_ns()
        hits = answer(points[first : first + size])
        times.append((time.perf_counter_ns() - start) / size)
        checksum += sum(map(sum, hits))
    return {"nanos": statistics.median(times), "points": size * ROUNDS, "checksum": checksum}


def time_sqlite(path: Path, rows: str, points: list[int], k: int) -> dict[str, Figures]:
    """The tree's key is the rank, so only the k best hits are looked up."""
    with connect() as ranker:
        ranked = ranker.execute(f"{RANKED} ORDER BY low", [rows]).fetchall()
    with closing(sqlite3.connect(path)) as db:
        db.executescript("""
            PRAGMA journal_mode = OFF;
            PRAGMA locking_mode = EXCLUSIVE;
            PRAGMA cache_size = -1000000;
            PRAGMA mmap_size = 2000000000;
            CREATE VIRTUAL TABLE tree USING rtree_i32(rank, low, high);
            CREATE TABLE t (rank INTEGER PRIMARY KEY, id, low, high, weight);
        """)
        start = time.perf_counter()
        db.executemany("INSERT INTO t VALUES (?, ?, ?, ?, ?)", ranked)
        db.execute("INSERT INTO tree SELECT rank, low, high FROM t ORDER BY low")
        db.commit()
        build = {"seconds": time.perf_counter() - start, "bytes": path.stat().st_size}
        sql = f"""
            SELECT id, low, high, weight FROM t WHERE rank IN
                (SELECT rank FROM tree WHERE low <= :at AND high >= :at ORDER BY rank LIMIT {k})
            ORDER BY rank
        """

        def each(some: list[int]) -> Hits:
            return [hit for at in some for hit in db.execute(sql, {"at": at})]

        return {"SQLite R*Tree": build | race(each, points)}


def time_duckdb(path: Path, rows: str, points: list[int], k: int) -> dict[str, Figures]:
    """Rows lie in left order, so that zone maps skip most of them."""
    with connect(path) as db:
        start = time.perf_counter()
        db.execute(f"CREATE TABLE t AS {RANKED} ORDER BY low", [rows])
        db.execute("CHECKPOINT")
        build = {"seconds": time.perf_counter() - start, "bytes": path.stat().st_size}
        single = f"""
            SELECT id, low, high, weight FROM t
            WHERE low <= $1 AND high >= $1 ORDER BY rank LIMIT {k}
        """
        joined = f"""
            SELECT id, low, high, weight FROM t JOIN (
                SELECT unnest(min(rank, {k})) AS rank
                FROM unnest(?::INTEGER[]) WITH ORDINALITY AS points(point, place)
                JOIN t ON low <= point AND high >= point GROUP BY place
            ) USING (rank)
        """

        def each(some: list[int]) -> Hits:
            return [hit for at in some for hit in db.execute(single, [at]).fetchall()]

        def together(some: list[int]) -> Hits:
            return db.execute(joined, [some]).fetchall()

        return {
            "DuckDB, a query a point": build | race(each, points[:500]),
            "DuckDB, one join": build | race(together, points),
        }


def main(arguments: list[str]) -> object:
    match arguments:
        case ["load", folder, csv, column]:
            return load(Path(folder), csv, int(column))
        case ["query", folder, rows, text]:
            request = json.loads(text)
            task = rows, request["points"], request["k"]
            sqlite = time_sqlite(Path(folder, "query.sqlite"), *task)
            return sqlite | time_duckdb(Path(folder, "query.duckdb"), *task)
    sys.exit(__doc__)


if __name__ == "__main__":
    print(json.dumps(main(sys.argv[1:])))
