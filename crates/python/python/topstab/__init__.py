"""Finds the k heaviest intervals that contain a point, from a memory-mapped index file.

`build` writes an index from a file or a table, and `open` maps one. `topstab.spark` does both on
a cluster. NumPy and PyArrow are imported only by the calls that need them.
"""

from topstab._build import BuildOptions, build
from topstab._columns import Columns
from topstab._errors import DamagedIndexError, ReplacedIndexError
from topstab._index import Index, OpenOptions, open
from topstab._native import VERSION, Hit
from topstab._queries import Axis, Span

__version__ = VERSION

__all__ = [
    "Axis",
    "BuildOptions",
    "Columns",
    "DamagedIndexError",
    "Hit",
    "Index",
    "OpenOptions",
    "ReplacedIndexError",
    "Span",
    "build",
    "open",
]
