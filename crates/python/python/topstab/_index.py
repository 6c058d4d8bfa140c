"""An open index: its files, their description, and their replacement."""

import hashlib
import os
import sys
from collections.abc import Iterable
from datetime import tzinfo
from pathlib import Path
from typing import Any, Literal, Self, TypeAlias, TypedDict, Unpack

from topstab import _folder
from topstab._errors import ReplacedIndexError
from topstab._native import Snapshot
from topstab._queries import Axis

PathLike: TypeAlias = str | os.PathLike[str]

_COUNTS = ("bytes", "rows", "intervals", "missing_weights", "skipped_no_ends", "skipped_invalid")


class Spelling(TypedDict, total=False):
    """How to read the ends of intervals, and points."""

    timezone: str | tzinfo | None
    date_format: str | None
    clock_change: Literal["earlier", "later"] | None
    epoch: Literal["s", "ms", "us", "ns", "auto", "none"] | None
    decimal: Literal["point", "comma"] | None


class OpenOptions(Spelling, total=False):
    """How to map an index, as in Rust's `OpenOptions`, and how to read its points."""

    layout: Literal["tiered", "st-psa", "forest"] | None
    check_blocks: bool
    random_access: bool
    prefetch: bool
    lock: bool


def open(path: PathLike | Iterable[PathLike], **options: Unpack[OpenOptions]) -> "Index":
    """Maps an index file, a folder of shards, or a list of those as one index.

    While it is open a file may be deleted, or replaced by renaming as `build` does. It must not be
    written into: truncating a mapped file ends the process with SIGBUS.
    """
    paths = [path] if isinstance(path, str | bytes | os.PathLike) else path
    # Workers and reloads may have another working folder.
    index = Index([Path(os.fsdecode(each)).absolute() for each in paths], options)
    index._snapshot()
    return index


class Index(Axis):
    """An open index, made by `open` or `build`. Threads and forked processes can share it.

    It pickles as its path, options and fingerprint, so that workers map the same pages.
    """

    def __init__(
        self, paths: list[Path], options: OpenOptions, expected: str | None = None
    ) -> None:
        self._paths, self._options, self._expected = paths, options, expected
        self._mapped: Snapshot | None = None
        self._closed = False

    def _snapshot(self) -> Snapshot:
        if (snapshot := self._mapped) is None:
            snapshot = self._map()
            if self._expected not in (None, found := _fingerprint(snapshot)):
                raise ReplacedIndexError(
                    f"{self._name()} was replaced after it was opened: its fingerprint is {found}, "
                    f"not {self._expected}; reload the index and pickle it again"
                )
            self._mapped = snapshot
        return snapshot

    def _map(self) -> Snapshot:
        if self._closed:
            raise ValueError("the index is closed")
        folders = {path: _folder.shards(path) for path in self._paths if path.is_dir()}
        for folder in (folder for folder, shards in folders.items() if not shards):
            _folder.check(folder, {})
        files = [file for path in self._paths for file in folders.get(path, [path])]
        snapshot = Snapshot(files, dict(self._options))
        fingerprints = dict(zip(files, snapshot.fingerprints, strict=True))
        for folder, shards in folders.items():
            _folder.check(folder, {shard.name: fingerprints[shard] for shard in shards})
        return snapshot

    def _name(self) -> str:
        return ", ".join(map(str, self._paths))

    @property
    def fingerprint(self) -> str:
        """32 hex digits that are equal for equal content, on any machine."""
        return _fingerprint(self._snapshot())

    def group(self, name: str | int) -> Axis:
        """The axis of one group. It follows this index's reloads. An unknown name is a KeyError."""
        self._snapshot().check_group(str(name))
        return _Group(self, str(name))

    def group_names(self) -> list[str]:
        """The names of the groups in byte order, or none in an index without groups."""
        return self._snapshot().group_names()

    def info(self) -> dict[str, Any]:
        """The types, counts and layouts, under the names of `topstab info --format json`.

        Several files give their total counts, and each one's own description under "files".
        """
        snapshot = self._snapshot()
        files = snapshot.describe()
        if len(files) == 1:
            return files[0]
        totals = {name: sum(file[name] for file in files) for name in _COUNTS}
        return totals | {"fingerprint": _fingerprint(snapshot), "files": files}

    def verify(self) -> None:
        """Checks every byte and the structure, and raises `DamagedIndexError` for any fault."""
        self._snapshot().verify()

    def reload(self) -> bool:
        """If the files were replaced, verifies the new ones, switches to them and returns True.

        Queries and iterators under way finish on the old files. After an error those still serve.
        """
        old, new = self._mapped, self._map()
        if old is not None and old.fingerprints == new.fingerprints:
            return False
        new.verify()
        self._mapped = new
        return True

    def close(self) -> None:
        """Unmaps the files, once no iterator needs them. Dropping the index does the same."""
        self._closed, self._mapped = True, None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __len__(self) -> int:
        """The number of intervals."""
        return int(self.info()["intervals"])

    def __repr__(self) -> str:
        return f"<topstab.Index {self._name()!r}{' (closed)' if self._closed else ''}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (list(map(str, self._paths)), self._options, self.fingerprint)


class _Group(Axis):
    def __init__(self, index: Index, name: str) -> None:
        self._index, self._group = index, name

    def _snapshot(self) -> Snapshot:
        return self._index._snapshot()

    def __repr__(self) -> str:
        return f"<topstab.Axis {self._group!r} of {self._index._name()!r}>"


def _fingerprint(snapshot: Snapshot) -> str:
    each = snapshot.fingerprints
    if len(each) == 1:
        return each[0]
    return hashlib.blake2b("".join(each).encode(), digest_size=16).hexdigest()


def _unpickle(paths: list[str], options: OpenOptions, fingerprint: str) -> Index:
    index = Index(list(map(Path, paths)), options, fingerprint)
    try:
        index._snapshot()
    except (OSError, ValueError):
        # A pool waits for ever on a task that its worker cannot unpickle. The first query raises
        # the error instead, where the pool passes it on.
        if not _is_worker():
            raise
    return index


def _is_worker() -> bool:
    # A spawned worker unpickles its first arguments before it knows its parent.
    process = sys.modules.get("multiprocessing.process")
    return process is not None and process.current_process().name != "MainProcess"
