"""The points and groups of a batch, in the forms that the native module reads."""

from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from topstab import _arrays
from topstab._values import MISSING, TICKS_A_SECOND


class Piece(NamedTuple):
    """Consecutive points: an int64 or float64 array, or a list of objects."""

    kind: str
    values: Any
    scale: int = 1
    first: int = 0

    def cut(self, start: int, end: int) -> "Piece":
        return self._replace(values=self.values[start:end], first=start)


def points(values: Any, numpy_is_utc: bool) -> Piece:
    array = _arrays.typed(values)
    if array is None:
        objects = list(values)
        if set(map(type, objects)) != {float}:
            return Piece("object", objects)
        array = pa.array(objects)
    kind = array.type
    if pa.types.is_dictionary(kind) and pa.types.is_primitive(kind.value_type):
        array = array.cast(kind := kind.value_type)
    if array.null_count:
        raise _missing(np.asarray(array.is_null()))
    if pa.types.is_floating(kind):
        return Piece("float", _floats(np.asarray(array)))
    if pa.types.is_timestamp(kind):
        is_instant = kind.tz or (numpy_is_utc and isinstance(values, np.ndarray))
        ticks = np.asarray(array.cast(pa.int64()))
        return Piece("instant" if is_instant else "local time", ticks, TICKS_A_SECOND[kind.unit])
    if pa.types.is_date32(kind):
        days = np.asarray(array.cast(pa.int32()), np.int64)
        is_instant = numpy_is_utc and isinstance(values, np.ndarray)
        return Piece("instant", days * 86_400) if is_instant else Piece("date", days)
    if pa.types.is_integer(kind):
        numbers = np.asarray(array)
        if kind != pa.uint64() or numbers.max(initial=0) < 2**63:
            return Piece("integer", numbers.astype(np.int64, copy=False))
    return Piece("object", array.to_pylist())


def _floats(numbers: Any) -> Any:
    # The least is NaN if any is, and finding it needs no second array.
    if np.isnan(numbers.min(initial=0)):
        raise _missing(np.isnan(numbers))
    if numbers.itemsize == 8:
        return numbers
    # As in a column, a 32-bit 0.1 is the 0.1 that it prints as.
    narrow = numbers.astype(np.float32)
    printed = np.asarray(pa.array(narrow).cast(pa.string()).cast(pa.float64()))
    return np.where(np.floor(narrow) == narrow, narrow, printed)


def _missing(flags: Any) -> ValueError:
    return ValueError(f"points[{flags.argmax()}]: {MISSING}; drop them first")


def groups(values: Any) -> Any:
    """The names as one Arrow array of text, spelled as a build spells them."""
    array = _arrays.column(values)
    if isinstance(array, pa.ChunkedArray):
        return pa.concat_arrays([groups(chunk) for chunk in array.chunks] or [groups([])])
    if pa.types.is_dictionary(array.type):
        return groups(array.dictionary).take(array.indices).fill_null("")
    kind = array.type
    if pa.types.is_floating(kind) or pa.types.is_timestamp(kind):
        raise TypeError(f"groups of type {kind} must be given as text, as in group_names()")
    return array.cast(pa.large_string()).fill_null("")


def group_codes(names: Any) -> tuple[list[str], Any]:
    """The distinct names, and each name's position among them."""
    encoded = names.dictionary_encode()
    return [name.strip() for name in encoded.dictionary.to_pylist()], np.asarray(encoded.indices)
