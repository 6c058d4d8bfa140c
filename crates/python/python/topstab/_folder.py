"""A folder of shards: files named *.stab, and a marker that is written last.

The marker has a line "FINGERPRINT  NAME" for each shard, so that a folder that was half copied or
half replaced is refused. An empty marker vouches for whatever is there.
"""

import os
from collections.abc import Mapping
from pathlib import Path

from topstab._errors import DamagedIndexError

MARKER = "_SUCCESS"


def shards(folder: Path) -> list[Path]:
    """The index files in the folder, in the order that breaks ties."""
    found = (path for path in folder.iterdir() if path.suffix == ".stab")
    return sorted(path for path in found if not path.name.startswith((".", "_")))


def check(folder: Path, fingerprints: Mapping[str, str]) -> None:
    """Refuses a folder that is not complete with these shards, which are given by name."""
    try:
        marker = (folder / MARKER).read_text(errors="replace")
    except FileNotFoundError:
        problem = f"it has no {MARKER} file"
    else:
        problem = "" if marker in ("", _marker(fingerprints)) else f"{MARKER} lists other shards"
    if problem or not fingerprints:
        problem = problem or "it holds no .stab file"
        raise DamagedIndexError(f"{folder}: the folder of shards is incomplete: {problem}")


def publish(staging: Path, folder: Path, fingerprints: Mapping[str, str]) -> None:
    """Replaces the folder's shards with those named, from a folder on the same file system."""
    (folder / MARKER).unlink(missing_ok=True)
    _sync(folder)
    for old in shards(folder):
        old.unlink()
    for name in fingerprints:
        (staging / name).rename(folder / name)
    (staging / MARKER).write_text(_marker(fingerprints))
    _sync(staging / MARKER)
    _sync(folder)
    (staging / MARKER).rename(folder / MARKER)
    _sync(folder)


def _marker(fingerprints: Mapping[str, str]) -> str:
    return "".join(f"{fingerprints[name]}  {name}\n" for name in sorted(fingerprints))


def _sync(path: Path) -> None:
    if os.name == "posix":
        descriptor = os.open(path, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
