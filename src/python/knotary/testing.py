"""Assertions, hard cases and a Hypothesis strategy, for a test suite."""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._commands import Report, command
from ._sampling import Orders
from ._spline import Spline
from ._verdicts import Adapter, audit, check, check_operation, compare, request_of

__all__ = [
    "Case",
    "assert_audit",
    "assert_operation",
    "assert_same",
    "assert_sound",
    "cases",
    "splines",
]
__tracebackhide__ = True  # pytest then shows the caller's line

NOT_REQUESTED = ("index", "family", "flags", "expected")
SPLINE_KEYS = ("degree", "knots", "points", "weights", "periodic")


def require(report: Report) -> Report:
    if not report:
        raise AssertionError(f"\n{report}")
    return report


def assert_sound(thing: Any, x: Any, y: Any, derivative: Orders = 0, **options: Any) -> Report:
    """As knotary.check. The failure shows the row, the cause and the true value."""
    return require(check(thing, x, y, derivative, **options))


def assert_operation(
    thing: Any,
    operation: str,
    result: Any,
    arguments: Mapping[str, Any] | None = None,
    **options: Any,
) -> Report:
    """As knotary.check_operation."""
    return require(check_operation(thing, operation, result, arguments, **options))


def assert_same(first: Any, second: Any, **options: Any) -> Report:
    """As knotary.compare."""
    return require(compare(first, second, **options))


def assert_audit(function: Adapter, **options: Any) -> Report:
    """As knotary.audit."""
    return require(audit(function, **options))


class Case(dict[str, Any]):
    """A request, as an audited function gets it. pytest names a parameter by its __name__."""

    def __init__(self, vector: dict[str, Any], inputs: str) -> None:
        hidden = NOT_REQUESTED + (() if "operation" in vector else ("values",))
        super().__init__(request_of({key: vector[key] for key in vector if key not in hidden}))
        self.__name__ = f"{vector.get('operation', vector['family'])}-{vector['index']}"
        self.inputs = inputs

    def assert_sound(self, answer: Any, **options: Any) -> Report:
        """A case too ill-conditioned to verify anything is no failure, as in an audit."""
        options = {"inputs": self.inputs, **options}
        if "operation" in self:
            arguments = {key: self[key] for key in self if key not in ("operation", "unwrapped")}
            report = check_operation(None, self["operation"], answer, arguments, **options)
        else:
            subject = Spline(**{key: self[key] for key in SPLINE_KEYS if key in self})
            rows = np.reshape(answer, (len(self["at"]), subject.dimension))
            report = check(subject, self["at"], rows, self["derivative"], **options)
        return require(report) if report.status == 1 else report


def cases(cases: int = 60, **options: Any) -> list[Case]:
    """The audit's hard cases, for pytest.mark.parametrize, as `knotary vectors` draws them."""
    vectors = json.loads(command("vectors", [], {"cases": cases, **options}).text)
    return [Case(vector, vectors["inputs"]) for vector in vectors["cases"]]


def splines(
    max_degree: int = 5,
    max_spans: int = 6,
    dimension: int | None = None,
    rational: bool = False,
    clamped: bool | None = None,
) -> Any:
    """A Hypothesis strategy for a curve and parameters in its domain, as a pair.

    Knots repeat up to full multiplicity, crowd, and lie far from 0; parameters lie at knots, an ulp
    from them, and between. It shrinks towards a plain curve on whole knots.
    """
    from hypothesis import strategies as st

    coordinates = st.integers(-9, 9).map(float) | st.floats(-1e6, 1e6).filter(
        lambda c: c == 0 or abs(c) > 1e-6
    )
    gaps = st.just(1.0) | st.floats(0.1, 10) | st.sampled_from([1e-3, 1e-6, 1e3])

    def curves(draw: Any) -> tuple[Spline, Any]:
        p = draw(st.integers(min(1, max_degree), max_degree) | st.just(0))
        start = draw(st.sampled_from([0.0, -1.0, 0.1, 1e6]))
        breaks = start + np.cumsum([0, *draw(st.lists(gaps, min_size=1, max_size=max_spans))])
        repeats = [1, *(draw(st.integers(1, p + 1)) for _ in breaks[2:]), 1]
        is_open = draw(st.booleans()) if clamped is None else not clamped
        before, after = (np.cumsum([draw(gaps) * is_open for _ in range(p)]) for _ in range(2))
        knots = np.r_[breaks[0] - before[::-1], np.repeat(breaks, repeats), breaks[-1] + after]
        count, width = len(knots) - p - 1, dimension or draw(st.integers(1, 3))
        points = [[draw(coordinates) for _ in range(width)] for _ in range(count)]
        weights = [draw(st.just(1.0) | st.floats(0.01, 100)) for _ in points] if rational else None
        near = np.r_[breaks, np.nextafter(breaks[1:], -np.inf), np.nextafter(breaks[:-1], np.inf)]
        places = st.sampled_from(near.tolist()) | st.floats(breaks[0], breaks[-1])
        return Spline(p, knots, points, weights), np.array(
            draw(st.lists(places, min_size=1, max_size=8))
        )

    return st.composite(curves)()
