"""Other libraries' splines, known by their attributes, so that none of them is imported."""

import os
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from ._library import InvalidError, Owned, library
from ._numbers import array_of, json_of, options_of
from ._spline import Spline, parsed


def has(thing: Any, *names: str) -> bool:
    return all(hasattr(thing, name) for name in names)


def is_a(thing: Any, name: str) -> bool:
    return any(kind.__name__ == name for kind in type(thing).__mro__)


def outside_of(extrapolate: Any) -> str:
    return "extend" if extrapolate else "error"


def laid_out(made: Spline, shape: tuple[int, ...], outside: str, axis: int = 0) -> Spline:
    made.shape, made.outside, made._axis = shape, outside, axis
    return made


def converted(made: Spline) -> Spline:
    made._is_converted = True
    return made


def from_tck(t: Any, c: Any, k: Any, extrapolate: Any = True, axis: int = 0) -> Spline:
    """c has a row for each point, and may be padded, as FITPACK's is."""
    net = array_of(c, "coefficients")[: max(len(t) - k - 1, 0)]
    if extrapolate == "periodic":
        form = {
            "t": t,
            "c": net.reshape(len(net), -1),
            "k": k,
            "extrapolate": "periodic",
            "axis": 0,
        }
        return converted(Spline._of(parsed(json_of(form)), net.shape[1:], "error", axis))
    return laid_out(Spline(k, t, net), net.shape[1:], outside_of(extrapolate), axis)


def from_sequence(parts: Any) -> Spline:
    """What splrep, splprep and bisplrep return."""
    if len(parts) == 2:
        return spline(parts[0])
    if len(parts) == 5:
        tx, ty, c, kx, ky = parts
        counts = len(tx) - kx - 1, len(ty) - ky - 1
        net = array_of(c, "coefficients").ravel()[: counts[0] * counts[1]]
        return Spline((kx, ky), (tx, ty), net.reshape(counts))
    if len(parts) != 3:
        raise InvalidError("a sequence must be SciPy's (t, c, k) or (tx, ty, c, kx, ky)")
    t, c, k = parts
    if isinstance(c, (list, tuple)) and len(c) > 0 and np.ndim(c[0]) == 1:
        sizes = len(t) - k - 1, len(t)
        if len(c[0]) in sizes and len(c) in sizes and not isinstance(c[0], np.ndarray):
            raise InvalidError(
                "the rows of c may be points or coordinates; give an array of points, "
                "or as splprep does a list with an array for each coordinate"
            )
        if len(c[0]) in sizes:
            return from_tck(t, array_of(c, "coefficients").T, k, axis=1)
    return from_tck(t, c, k)


def from_pieces(thing: Any) -> Spline:
    """PPoly and BPoly, which the library converts exactly."""
    c = array_of(thing.c, "coefficients")
    form = {
        "class": "BPoly" if is_a(thing, "BPoly") else "PPoly",
        "x": thing.x,
        "c": c.reshape(c.shape[:2] + (-1,)),
        "extrapolate": thing.extrapolate,
        "axis": 0,
    }
    outside = outside_of(thing.extrapolate)
    return converted(Spline._of(parsed(json_of(form)), c.shape[2:], outside, thing.axis))


def from_net(
    degrees: list[int], knots: list[Any], net: Any, rational: bool, periodic: Any = False
) -> Spline:
    """A rational net is homogeneous, and is divided exactly."""
    if not rational:
        return Spline(degrees, knots, net, periodic=periodic)
    exact = np.frompyfunc(Fraction, 1, 1)(np.asarray(net, dtype=float))
    weights = exact[..., -1]
    divisors = np.where(weights == 0, 1, weights)  # such a point is a direction
    points = exact[..., :-1] / divisors[..., None]
    return converted(Spline(degrees, knots, points, weights, periodic=periodic))


def from_geomdl(thing: Any) -> Spline:
    degrees, knots = thing.degree, thing.knotvector
    if thing.pdimension == 1:
        degrees, knots = [degrees], [knots]
    counts = [len(t) - p - 1 for t, p in zip(knots, degrees)]
    net = np.array(thing.ctrlptsw if thing.rational else thing.ctrlpts, dtype=float)
    if thing.pdimension == 3:  # v runs fastest, then u, then w
        net = np.moveaxis(net.reshape(counts[2], counts[0], counts[1], -1), 0, 2)
    return from_net(list(degrees), list(knots), net.reshape(*counts, -1), thing.rational)


def from_splipy(thing: Any) -> Spline:
    """A periodic basis of continuity k has k + 1 knots before its period, and its first function
    starts at the first of them. One whose outer knots do not repeat is taken as it stands, on one
    period."""
    net, knots, wraps = np.asarray(thing.controlpoints), [], []
    for a, basis in enumerate(thing.bases):
        t, before, count = np.asarray(basis.knots), basis.periodic + 1, net.shape[a]
        periods = t[count:] - t[: len(t) - count]
        wraps.append(before > 0 and np.ptp(periods) <= 8 * np.spacing(np.abs(t).max()))
        knots.append(t[before:before + count + 1] if wraps[a] else t)
        net = (
            np.roll(net, basis.order // 2 - before, axis=a)
            if wraps[a]
            else net.take(range(count + before), axis=a, mode="wrap")
        )
    return from_net([basis.order - 1 for basis in thing.bases], knots, net, thing.rational, wraps)


def from_mapping(members: Mapping[str, Any], options: dict[str, Any]) -> Spline:
    made = Spline._of(parsed(json_of(members), **options))
    if made.dimension == 1 and np.ndim(members.get("points", 0)) > made.axes:
        made.shape = (1,)
    return made


def spline(thing: Any, **options: Any) -> Spline:
    """A SciPy, geomdl or Splipy object, a tck tuple, a dict that holds a spline file, or the path
    of any file that Knotary reads. The last two take the options id, homogeneous and limit.
    """
    if isinstance(thing, (str, bytes, os.PathLike)):
        if b"\0" in os.fsencode(thing):
            raise InvalidError("the path holds a NUL")
        return Spline._of(
            Owned(library.kn_spline_free).made_by(
                library.kn_spline_read, os.fsencode(thing), options_of(options)
            )
        )
    if isinstance(thing, Mapping):
        return from_mapping(thing, options)
    if options:
        raise TypeError(f"only a path or a dict takes the option {next(iter(options))}")
    if isinstance(thing, Spline):
        return thing
    if isinstance(thing, (list, tuple)):
        return from_sequence(thing)
    if has(thing, "t", "c", "k") and np.ndim(thing.k) == 0:
        return from_tck(thing.t, thing.c, thing.k, thing.extrapolate, thing.axis)
    if has(thing, "t", "c", "k"):
        return Spline(thing.k, thing.t, thing.c, outside=outside_of(thing.extrapolate))
    if is_a(thing, "PPoly") or is_a(thing, "BPoly"):
        return from_pieces(thing)
    if has(thing, "_eval_args", "ext"):  # UnivariateSpline: extrapolate, zeros, raise or const
        return laid_out(
            from_tck(*thing._eval_args), (), ("extend", "sum", "error", "error")[thing.ext]
        )
    if has(thing, "tck", "degrees"):
        return from_sequence((*thing.tck, *thing.degrees))
    if has(thing, "pdimension", "knotvector", "ctrlpts"):
        return from_geomdl(thing)
    if has(thing, "bases", "controlpoints", "rational"):
        return from_splipy(thing)
    raise TypeError(f"{type(thing).__name__} is no spline that Knotary knows")
