"""Python's numbers as the library takes them: doubles where they are such, and else exact text."""

import io
import json
import numbers
import os
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._library import InvalidError, Owned, call, encoded, library

Doubles = NDArray[np.float64]
LARGEST_EXACT_INTEGER = 2**53


def array_of(given: Any, what: str) -> NDArray[Any]:
    """Doubles if every number is one, uncopied if possible; otherwise objects."""
    if isinstance(given, np.ma.MaskedArray) and np.any(given.mask):
        raise InvalidError(f"some of the {what} are masked")
    try:
        array = np.asarray(given)
    except ValueError as cause:
        raise InvalidError(f"the {what} do not form an array: {cause}") from None
    kind = array.dtype.kind
    if kind not in "fiubOUS":
        raise TypeError(f"the {what} must be real numbers, not {array.dtype}")
    # In a list, NumPy rounds a large integer that stands beside a float.
    may_round = kind in "iu" or (kind == "f" and isinstance(given, (list, tuple)))
    is_large = may_round and (np.abs(array.astype(float)) >= LARGEST_EXACT_INTEGER).any()
    if kind in "OUS" or array.itemsize > 8 or is_large:
        return np.array(given, dtype=object)
    return array.astype(np.float64, order="C", copy=not array.flags.aligned)


def doubles_of(given: Any, what: str) -> Doubles:
    """Rounds what is no double to the nearest."""
    array = array_of(given, what)
    if array.dtype != object:
        return array
    return np.array(
        [float(Fraction(x) if isinstance(x, str) and "/" in x else x) for x in array.flat]
    ).reshape(array.shape)


def text_of(number: Any) -> str:
    """Exactly. Python's own conversion refuses an integer of over 4300 digits."""
    if isinstance(number, (str, Decimal)):
        return str(number)
    if isinstance(number, bytes):
        return number.decode()
    if isinstance(number, float):
        return number.hex()
    if isinstance(number, np.floating):
        return text_of(
            Fraction(*number.as_integer_ratio()) if np.isfinite(number) else float(number)
        )
    if not isinstance(number, numbers.Rational):
        raise TypeError(f"{number!r} is not a real number")
    top, bottom = (f"{Decimal(int(part)):f}" for part in (number.numerator, number.denominator))
    return top if bottom == "1" else f"{top}/{bottom}"


def fraction_of(written: str) -> Fraction:
    top, _, bottom = written.partition("/")
    return Fraction(Decimal(top)) / Fraction(Decimal(bottom or 1))


def reader_of(options: Mapping[str, Any]) -> Callable[[str], float] | None:
    """A result in a binary format is printed as the shortest decimal that identifies it, a half as
    that of its float. This reads it back; None if these options give no such format."""
    chosen = options.get("round") or options.get("arith")
    if chosen in ("f32", "f16", "bf16"):
        return lambda written: float(np.float32(written))
    return float if chosen == "f64" else None


def fractions_of(printed: list[str], options: Mapping[str, Any]) -> NDArray[Any]:
    read = reader_of(options)
    return np.array([Fraction(read(x)) if read else fraction_of(x) for x in printed], object)


def floats_of(printed: list[str], options: Mapping[str, Any]) -> Doubles:
    return np.array(list(map(reader_of(options) or float, printed)), float)


def exact_file(printed: str, options: Mapping[str, Any]) -> str:
    """A spline file that was printed under these options, with the very numbers that were meant."""
    if reader_of(options) is None:
        return printed
    read = reader_of(options) or float

    def whole(written: str) -> int | float:
        return int(written) if read(written) == int(written) else read(written)

    return json_of(json.loads(printed, parse_float=read, parse_int=whole))


def json_of(value: Any) -> str:
    """With every number exact."""

    def plain(item: Any) -> Any:
        if isinstance(item, Mapping):
            return {key: plain(member) for key, member in item.items()}
        if hasattr(item, "__array__") and not isinstance(item, np.number):
            return plain(np.asanyarray(item).tolist())
        if isinstance(item, (list, tuple, range)):
            return [plain(member) for member in item]
        is_small = isinstance(item, int) and abs(item) < LARGEST_EXACT_INTEGER
        return item if item is None or is_small else text_of(item)

    return json.dumps(plain(value))


def table_of(*columns: NDArray[Any]) -> bytes:
    """The content of a table. Each array has a row for each of its lines."""
    rows = np.hstack(columns)
    if rows.dtype == object:
        return encoded("\n".join(",".join(json.dumps(text_of(x)) for x in row) for row in rows))
    content = io.BytesIO()
    np.save(content, rows)
    return content.getvalue()


def address(array: NDArray[Any] | None) -> int | None:
    return None if array is None else int(array.__array_interface__["data"][0])


def spelled(options: Mapping[str, Any]) -> Iterator[tuple[str, str | None]]:
    """Keywords as the command's options. None and False are absent, True is a flag, a tuple is
    A:B, a list is A,B, and a dict gives the option once for each NAME=N."""

    def word(value: Any) -> str:
        if isinstance(value, tuple):
            return ":".join(map(word, value))
        if isinstance(value, (list, range, np.ndarray)):
            return ",".join(map(word, value))
        return os.fsdecode(value) if isinstance(value, os.PathLike) else text_of(value)

    for keyword, value in options.items():
        name = keyword.replace("_", "-")
        if isinstance(value, Mapping):
            yield from ((name, f"{key.replace('_', '-')}={word(n)}") for key, n in value.items())
        elif value is not None and value is not False:
            yield name, None if value is True else word(value)


def options_of(options: Mapping[str, Any]) -> Owned:
    made = Owned(library.kn_options_free)
    made._as_parameter_.value = library.kn_options_new()
    for name, value in spelled(options):
        call(library.kn_options_set, made, encoded(name), None if value is None else encoded(value))
    return made
