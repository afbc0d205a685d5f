"""Splines, and the operations on them."""

import json
import math
from typing import Any

import numpy as np

from ._commands import Report, command
from ._library import Axis, InvalidError, Owned, UndefinedError, encoded, library
from ._numbers import address, array_of, exact_file, floats_of, fractions_of, json_of, options_of
from ._sampling import Sampled

# What is an option of `apply`; any other keyword is an argument of the operation.
APPLY_OPTIONS = ("round", "arith", "inputs", "side", "outside", "limit")


def parsed(content: str, **options: Any) -> Owned:
    return Owned(library.kn_spline_free).made_by(
        library.kn_spline_parse, encoded(content), options_of(options)
    )


class Spline(Sampled):
    """A curve, a surface or a volume, which never changes.

    A curve has one degree, one list of knots and points[i]; a surface has a degree and a list of
    knots for each axis, and points[i][j]. A point is a number or an array, not multiplied by its
    weight. Floats, integers, Fractions, Decimals and strings such as "1/3" are all exact. A
    periodic axis has the knots of one period, one more than its points.
    """

    def __init__(
        self,
        degree: Any,
        knots: Any,
        points: Any,
        weights: Any = None,
        *,
        periodic: Any = False,
        outside: str = "error",
        limit: Any = None,
    ) -> None:
        is_curve = np.ndim(degree) == 0
        degrees = [degree] if is_curve else list(degree)
        each_knots = [array_of(t, "knots") for t in ([knots] if is_curve else knots)]
        wraps = np.broadcast_to(periodic, len(degrees)).astype(bool).tolist()
        net = array_of(points, "points")
        counts, shape = net.shape[: len(degrees)], net.shape[len(degrees):]
        heavy = None if weights is None else array_of(weights, "weights")
        if not all(isinstance(p, (int, np.integer)) and abs(int(p)) < 2**31 for p in degrees):
            raise InvalidError(f"the degree is {degree!r}, but must be a whole number")
        if not degrees or len(each_knots) != len(degrees) or any(t.ndim != 1 for t in each_knots):
            raise InvalidError("there must be one flat list of knots for each degree")
        if len(counts) < len(degrees) or net.size == 0:
            raise InvalidError(f"points of shape {net.shape} are no net for {len(degrees)} axes")
        if heavy is not None and heavy.shape != counts:
            raise InvalidError(f"the weights have the shape {heavy.shape}, and the net {counts}")
        net = net.reshape(counts + (-1,))
        if any(a is not None and a.dtype == object for a in [*each_knots, net, heavy]):
            by_axis = {"degree": degrees, "knots": each_knots, "periodic": wraps}
            members = {
                key: value[0] if len(degrees) == 1 else value for key, value in by_axis.items()
            }
            handle = parsed(json_of({**members, "points": net, "weights": heavy}), limit=limit)
        else:
            axes = [
                Axis(int(p), w, address(t), len(t), n)
                for p, w, t, n in zip(degrees, wraps, each_knots, counts)
            ]
            handle = Owned(library.kn_spline_free).made_by(
                library.kn_spline_new,
                (Axis * len(axes))(*axes),
                len(axes),
                address(net),
                math.prod(shape),
                address(heavy),
                options_of({"limit": limit}),
            )
        self._hold(handle, shape, outside)
        self._has_weight_functions = False

    @classmethod
    def _of(
        cls,
        handle: Owned,
        shape: tuple[int, ...] | None = None,
        outside: str = "error",
        axis: int = 0,
    ) -> "Spline":
        made = cls.__new__(cls)
        made._hold(handle, shape, outside, axis)
        return made

    @classmethod
    def _from_json(cls, content: str, *layout: Any) -> "Spline":
        return cls._of(parsed(content), *layout)

    def _like(self, content: str) -> "Spline":
        return self._from_json(content, self.shape, self.outside, self._axis)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._from_json, (self.to_json(), self.shape, self.outside, self._axis)

    def __repr__(self) -> str:
        kind = ("curve", "surface", "volume")[self.axes - 1]
        return (
            f"<knotary.Spline: {'rational ' * (self.weights is not None)}{kind} of degree "
            f"{self.degree} and dimension {self.dimension}, on {self.domain}>"
        )

    def svg(self, **options: Any) -> str:
        """The picture that `knotary plot` draws."""
        return command("plot", [], options, {"spline": self._handle}).text

    def _repr_svg_(self) -> str | None:
        try:
            return self.svg()
        except InvalidError:  # a volume, or too many coordinates
            return None

    def info(self) -> Report:
        return command("info", [], {}, {"spline": self.to_json().encode()})

    def to_scipy(self) -> Any:
        """A BSpline, or for several axes an NdBSpline, of the correctly rounded data."""
        from scipy import interpolate

        if self.weights is not None or self._has_weight_functions:
            raise InvalidError("SciPy has no splines with weights or weight functions")
        knots, net = list(self._knots), self.points
        for a, (p, t) in enumerate(zip(self._degrees, self._knots)):
            if self._periodic[a]:
                turns, places = np.divmod(np.arange(-p, len(t) + p), len(t) - 1)
                knots[a] = t[places] + turns * (t[-1] - t[0])
                knots[a][p:p + len(t)] = t
                net = net.take(np.arange(len(t) - 1 + p) - p + (p + 1) // 2, axis=a, mode="wrap")
        extends = self.outside == "extend"
        if self.axes > 1:
            return interpolate.NdBSpline(tuple(knots), net.copy(), self.degree, extrapolate=extends)
        return interpolate.BSpline(
            knots[0].copy(),
            np.moveaxis(net, 0, self._axis).copy(),
            self.degree,
            "periodic" if self.periodic else extends,
            self._axis,
        )

    def _request(self, operation: str, arguments: dict[str, Any]) -> bytes:
        given = {key: value for key, value in arguments.items() if value is not None}
        members = json_of({"operation": operation, **given})
        return encoded(f"{members[:-1]}, {self.to_json().lstrip()[1:]}")

    def apply(self, operation: str, *, exact: bool = False, **keywords: Any) -> Any:
        """The true answer of any operation, by its name and its arguments.

        A spline is exact, unless `round` or `arith` is given. Numbers are correctly rounded
        doubles, or with exact=True Fractions: exact where rational, and otherwise 30 true digits.
        """
        options = {key: keywords.pop(key) for key in APPLY_OPTIONS if key in keywords}
        request = {"request": self._request(operation, keywords)}
        answer = answer_of(request, options)
        if "values" in json.loads(answer):
            if not exact and not {"round", "arith"} & set(options):
                answer = answer_of(request, {**options, "round": "f64"})
            return (fractions_of if exact else floats_of)(json.loads(answer)["values"], options)
        return self._like(exact_file(answer, options))

    def insert(self, knot: Any, times: int = 1, **keywords: Any) -> "Spline":
        """On a surface or a volume, this and most that follow take along="u", "v" or "w"."""
        return self._spline("insert", knot=knot, times=times, **keywords)

    def remove(self, knot: Any, times: int = 1, **keywords: Any) -> "Spline":
        return self._spline("remove", knot=knot, times=times, **keywords)

    def elevate(self, by: int = 1, **keywords: Any) -> "Spline":
        return self._spline("elevate", by=by, **keywords)

    def lower(self, by: int = 1, **keywords: Any) -> "Spline":
        return self._spline("lower", by=by, **keywords)

    def reverse(self, **keywords: Any) -> "Spline":
        return self._spline("reverse", **keywords)

    def restrict(self, interval: Any, **keywords: Any) -> "Spline":
        return self._spline("restrict", interval=interval, **keywords)

    def bezier(self, **keywords: Any) -> "Spline":
        return self._spline("bezier", **keywords)

    def slice(self, along: str, value: Any, **keywords: Any) -> "Spline":
        return self._spline("slice", along=along, value=value, **keywords)

    def derive(self, derivative: Any = 1, **keywords: Any) -> "Spline":
        return self._spline("derive", derivative=derivative, **keywords)

    def antiderivative(self, **keywords: Any) -> "Spline":
        return self._spline("antiderivative", **keywords)

    def integrate(self, interval: Any = None, **keywords: Any) -> Any:
        """Shaped as one value; along one axis of several, a spline."""
        if self.axes > 1:
            return self._spline("integrate", interval=interval, **keywords)
        return self._numbers("integrate", interval=interval, **keywords).reshape(self.shape)[()]

    def roots(self, level: Any = 0, **keywords: Any) -> Any:
        return self._numbers("roots", level=level, **keywords)

    def extent(self, **keywords: Any) -> Any:
        """The least and the greatest value of each coordinate, along a last axis."""
        return self._numbers("extent", **keywords).reshape(self.shape + (2,))

    def length(self, interval: Any = None, **keywords: Any) -> Any:
        return self._numbers("length", interval=interval, **keywords)[0]

    def nearest(self, point: Any, **keywords: Any) -> Any:
        """The parameter, and the distance."""
        return tuple(self._numbers("nearest", point=array_of(point, "point").ravel(), **keywords))

    def _spline(self, operation: str, **keywords: Any) -> "Spline":
        made: Spline = self.apply(operation, **keywords)
        return made

    def _numbers(self, operation: str, exact: bool = False, **keywords: Any) -> Any:
        rounding = {} if exact or "arith" in keywords else {"round": "f64"}
        return self.apply(operation, exact=exact, **{**rounding, **keywords})

    def split(self, **options: Any) -> "Spline":
        """The same curve with positive weights; UndefinedError if it has poles."""
        report = command("split", [], options, {"spline": self.to_json().encode()})
        if not report:
            raise UndefinedError(report.text)
        return self._like(exact_file(report.text, options))


def answer_of(request: dict[str, bytes], options: dict[str, Any]) -> str:
    report = command("apply", [], {**options, "format": "json"}, request)
    if not report:
        raise UndefinedError(report.data.get("message") or report.text or "\n".join(report.notes))
    return report.text


def fitted(operation: str, values: Any, keywords: dict[str, Any]) -> Spline:
    options = {key: keywords.pop(key) for key in APPLY_OPTIONS if key in keywords}
    rows = array_of(values, "values")
    if rows.ndim == 0 or rows.size == 0:
        raise InvalidError("there are no values to fit")
    given = {key: value for key, value in keywords.items() if value is not None}
    request = json_of({"operation": operation, "values": rows.reshape(len(rows), -1), **given})
    options = options if "arith" in options else {"round": "f64", **options}
    answer = answer_of({"request": encoded(request)}, options)
    return Spline._of(parsed(exact_file(answer, options)), rows.shape[1:])


def interpolate(
    sites: Any,
    values: Any,
    degree: int = 3,
    ends: Any = "not-a-knot",
    knots: Any = None,
    **options: Any,
) -> Spline:
    """The curve through values[i] at sites[i], correctly rounded; with round=None, exact."""
    return fitted(
        "interpolate", values, dict(sites=sites, degree=degree, ends=ends, knots=knots, **options)
    )


def least_squares(
    sites: Any, values: Any, degree: int, knots: Any, site_weights: Any = None, **options: Any
) -> Spline:
    """The curve on these knots with the least sum of weighted squares, rounded likewise."""
    return fitted(
        "least-squares",
        values,
        dict(sites=sites, degree=degree, knots=knots, site_weights=site_weights, **options),
    )
