"""What gives a report: checks, comparisons, audits and studies."""

import json
import tempfile
from collections.abc import Callable, Mapping
from numbers import Number
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._commands import Report, Watch, command
from ._foreign import spline
from ._library import InvalidError, Owned, call, encoded, library
from ._numbers import address, array_of, doubles_of, json_of, options_of, table_of, text_of
from ._sampling import Orders
from ._spline import Spline

Adapter = Callable[[dict[str, Any]], Any]
FORMATS = {"float32": "f32", "float16": "f16", "bfloat16": "bf16"}
COUNTS = {"degree", "derivative", "times", "by", "ends", "periodic"}
PLAIN_TABLE = {"header": "no", "index": "no"}


def drawn(run: Callable[[Path], Report]) -> Report:
    """Runs a command that is told where to put its picture."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "picture.svg")
        report = run(path)
        picture = path.read_text() if path.exists() else ""
    report._draw = lambda: picture
    return report


def narrow_format(results: Any) -> str | None:
    """That of an array or a frame, or of the arrays or scalars in a list, if they all agree."""
    if isinstance(results, (list, tuple)):
        formats = set(map(narrow_format, results)) if results and narrow_format(results[0]) else ()
        return next(iter(formats)) if len(formats) == 1 else None
    if hasattr(results, "__array__") and not hasattr(results, "dtype"):
        results = np.asarray(results)
    return FORMATS.get(getattr(getattr(results, "dtype", None), "name", ""))


def readings(results: Any, options: dict[str, Any]) -> list[dict[str, Any]]:
    """Results in a narrow format are graded in it. A sound program either rounded its inputs to
    that format too, or only its results; unless the caller says which, either passes."""
    narrow = narrow_format(results)
    if narrow is None or "arith" in options:
        return [options]
    formats = [options["inputs"]] if "inputs" in options else [narrow, "f64"]
    return [{**options, "inputs": inputs, "arith": narrow} for inputs in formats]


def best(grade: Callable[[dict[str, Any]], Report], choices: list[dict[str, Any]]) -> Report:
    """The first reading's report, unless the second passes."""
    first = grade(choices[0])
    return first or next(filter(None, map(grade, choices[1:])), first)


def check_rows(
    subject: Spline, at: NDArray[Any], rows: NDArray[Any], options: dict[str, Any]
) -> Report:
    def from_table(**more: Any) -> Report:
        table = table_of(at.reshape(len(rows), subject.axes), rows)
        return command(
            "check",
            [],
            {**options, **PLAIN_TABLE, **more},
            {"spline": subject._handle, "results": table},
        )

    def draw() -> str:
        again = drawn(lambda path: from_table(svg=path))
        # The caller may have changed the arrays since.
        return again.svg() if again.data["grades"] == grades else ""

    if at.dtype == object:
        report = from_table()
    else:
        watch, chosen = Watch({}), options_of(options)
        with watch.watching() as host:
            call(library.kn_options_watch, chosen, host)
            report = Report(
                Owned(library.kn_report_free).made_by(
                    library.kn_check, subject._handle, address(at), address(rows), len(rows), chosen
                ),
                [],
            )
    grades = report.data["grades"]
    report._draw = draw
    return report


def check(thing: Any, x: Any, y: Any, derivative: Orders = 0, **options: Any) -> Report:
    """Grades y, a program's values of the spline at x, which has the shape of spline(thing)(x).

    Options: side, outside, inputs, arith, require, max_ulp. float32 results are graded as such.
    """
    subject = spline(thing)
    at, results = array_of(x, "parameters"), doubles_of(y, "results")
    places = subject._places(at)
    wanted = subject._shaped(np.broadcast_to(0, places + subject.shape), places).shape
    if results.shape == wanted:
        results = np.moveaxis(results, *subject._moved(len(places))[::-1])
    elif subject.dimension != 1 or results.shape not in (places, places + (1,)):
        raise InvalidError(
            f"the results have the shape {results.shape}, but this spline's values at "
            f"these parameters have {wanted}"
        )
    rows = np.ascontiguousarray(results).reshape(at.size // subject.axes, subject.dimension)
    choices = readings(y, subject._asked(derivative, options))
    if subject._is_converted and at.dtype != object and "inputs" not in options:
        choices[-1]["inputs"] = "written"
    return best(lambda chosen: check_rows(subject, at, rows, chosen), choices)


def is_tck(parts: Any) -> bool:
    """(t, c, k) or (tx, ty, c, kx, ky), which as numbers would be no array."""
    return (
        len(parts) in (3, 5)
        and isinstance(parts[-1], (int, np.integer))
        and isinstance(parts[0], (list, tuple, np.ndarray))
    )


def reply_of(answer: Any) -> str:
    """A program's answer, on one line: numbers, a spline, or a list of segments."""

    def is_spline(item: Any) -> bool:
        if isinstance(item, (list, tuple)):
            return is_tck(item)
        return not (np.isscalar(item) or hasattr(item, "__array__") or isinstance(item, Number))

    def plain(item: Any) -> Any:
        return np.asarray(item).tolist() if hasattr(item, "__array__") else text_of(item)

    if hasattr(answer, "toarray"):  # a sparse design matrix
        answer = answer.toarray()
    if isinstance(answer, Mapping):
        return json.dumps(answer, default=plain)
    if is_spline(answer):
        return " ".join(spline(answer).to_json().split())
    if isinstance(answer, (list, tuple)) and any(map(is_spline, answer)):
        return f"[{', '.join(map(reply_of, answer))}]"
    return " ".join(map(repr, doubles_of(answer, "results").ravel().tolist())) or "[]"


def check_operation(
    thing: Any,
    operation: str,
    result: Any,
    arguments: Mapping[str, Any] | None = None,
    **options: Any,
) -> Report:
    """Grades a program's result, as in check_operation(s, "elevate", t, {"by": 1}).
    A fit has no spline: its `thing` is None."""
    given = dict(arguments or {})
    request = (
        encoded(json_of({"operation": operation, **given}))
        if thing is None
        else spline(thing)._request(operation, given)
    )
    lent = {"request": request, "result": encoded(reply_of(result))}

    def grade(chosen: dict[str, Any]) -> Report:
        report = command("check", [], chosen, lent)
        report._draw = lambda: drawn(
            lambda path: command("check", [], {**chosen, "svg": path}, lent)
        ).svg()
        return report

    return best(grade, readings(result, options))


def compare(first: Any, second: Any, **options: Any) -> Report:
    """Passes if they are exactly the same function, or nowhere more than `tolerance` apart."""
    return command(
        "compare", [], options, {"first": spline(first)._handle, "second": spline(second)._handle}
    )


def request_of(members: dict[str, Any]) -> dict[str, Any]:
    """Floats wherever a number need not be whole, since NumPy would make an array of integers."""

    def floats(item: Any) -> Any:
        if isinstance(item, dict):
            return request_of(item)
        if isinstance(item, list):
            return list(map(floats, item))
        return float(item) if isinstance(item, int) else item

    return {key: value if key in COUNTS else floats(value) for key, value in members.items()}


def adapter(function: Adapter) -> Callable[[bytes], str]:
    def answer(request: bytes) -> str:
        try:
            result = function(request_of(json.loads(request)))
            return "skip" if result is None else reply_of(result)
        except Exception as cause:
            return " ".join(f"error {type(cause).__name__}: {cause}".replace("\0", " ").split())

    return answer


def audit(function: Adapter, **options: Any) -> Report:
    """Sends the function hard cases, and shrinks what it gets wrong.

    It gets a request as a dict, and returns the answer, or None to skip. An exception is a finding.
    Options are those of `knotary audit`, such as operations="all", profile and known.
    """
    return command("audit", [], options, answer=adapter(function))


def stability(thing: Any = None, function: Adapter | None = None, **options: Any) -> Report:
    """The errors of the schemes, on random splines or on this one.

    A function, as for `audit`, is measured beside them, in the rows whose scheme is "adapter".
    """
    lent = {} if thing is None else {"spline": spline(thing)._handle}
    answer = None if function is None else adapter(function)
    if {"svg", "shard", "shard_dir"} & options.keys():
        return command("stability", [], options, lent, answer)
    return drawn(lambda path: command("stability", [], {**options, "svg": path}, lent, answer))


def papers(*names: str, **options: Any) -> Report:
    """Reproduces the tables and judges the claims of these papers, or of all."""
    return command("papers", list(names), options)
