"""What the two benchmarks share: their options, data, points and page."""

import argparse
import os
import platform
import re
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow.csv
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parents[3]
K = 25
CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

LOAD_BEFORE = os.getloadavg()[0]


def options(description: str | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--data", type=Path, required=True, help="the folder of btc.csv.gz")
    parser.add_argument("--write", action="store_true", help="rewrite docs/benchmarks.md")
    return parser.parse_args()


def btc(folder: Path) -> Any:
    return pyarrow.csv.read_csv(folder / "btc.csv.gz").combine_chunks()


def cents(table: Any, count: int) -> NDArray[np.int64]:
    """Distinct uniform prices in whole cents, since `superintervals` takes only integers."""
    low, high = int(np.min(table["low"]) * 100), int(np.max(table["high"]) * 100)
    return np.random.default_rng(7).choice(high - low, count, replace=False) + low


def report(name: str, table: Sequence[Sequence[str]], packages: Sequence[str], write: bool) -> None:
    """Prints a table whose first column is text, and may put it between its markers in the page."""
    rule = ["---", *["---:"] * (len(table[0]) - 1)]
    text = "".join(f"| {' | '.join(row)} |\n" for row in [table[0], rule, *table[1:]])
    versions = ", ".join(f"{package} {version(package)}" for package in packages)
    text += f"\n{CORES} cores, with a load average of {LOAD_BEFORE:.1f} before the run.\n"
    text += f"Python {platform.python_version()}, {versions}.\n"
    print(text)
    if write:
        page, marker = ROOT / "docs" / "benchmarks.md", f"<!-- python: {name} -->"
        pattern = f"(?s){marker}.*?<!-- end -->"
        filled, found = re.subn(pattern, f"{marker}\n\n{text}\n<!-- end -->", page.read_text())
        if not found:
            raise SystemExit(f"{page} has no {marker}")
        page.write_text(filled)
