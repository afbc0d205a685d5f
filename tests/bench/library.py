"""The C library through ctypes, for benchmarks that time it in turn with a Python peer."""

import ctypes
from contextlib import contextmanager
from ctypes import byref, c_int, c_size_t, c_void_p
from pathlib import Path

import numpy as np
from knotary_cli import KNOTARY

LIBRARY = ctypes.CDLL(str(Path(KNOTARY).parent / "libknotary.so"))
LIBRARY.kn_options_new.restype = c_void_p


class Axis(ctypes.Structure):
    _fields_ = [("degree", c_int), ("periodic", c_int), ("knots", c_void_p),
                ("knot_count", c_size_t), ("point_count", c_size_t)]


def address(array):
    return c_void_p(None if array is None else array.ctypes.data)


def call(name, *arguments):
    error = ctypes.create_string_buffer(1024)
    if getattr(LIBRARY, name)(*arguments, error) != 0:
        raise RuntimeError(error.value.decode())


def options_of(**values):
    options = c_void_p(LIBRARY.kn_options_new())
    for name, value in values.items():
        call("kn_options_set", options, name.encode(), value.encode())
    return options


@contextmanager
def spline_of(degree, knots, points, weights=None):
    """`knots` has an array for each axis, and `points` one index more, for the coordinates."""
    axes = (Axis * len(knots))(*(Axis(degree, 0, t.ctypes.data, len(t), count)
                                 for t, count in zip(knots, points.shape)))
    spline = c_void_p()
    call("kn_spline_new", byref(spline), axes, c_size_t(len(knots)), address(points),
         c_size_t(points.shape[-1]), address(weights), None)
    yield spline
    LIBRARY.kn_spline_free(spline)


def evaluate(data, at, options=None):
    values = np.empty((len(at), data[2].shape[-1]))
    with spline_of(*data) as spline:
        call("kn_eval", address(values), spline, address(at), c_size_t(len(at)), options)
    return values


def basis(data, at):
    values = np.empty((len(at), (data[0] + 1) ** len(data[1])))
    points = np.empty(values.shape, dtype=np.uintp)
    sampler = c_void_p()
    with spline_of(*data) as spline:
        call("kn_sampler_new", byref(sampler), spline, None)
        call("kn_sampler_basis", address(values), address(points), sampler, address(at),
             c_size_t(len(at)))
        LIBRARY.kn_sampler_free(sampler)
    return values


def check(data, at, results):
    """Whether the results pass."""
    report = c_void_p()
    with spline_of(*data) as spline:
        call("kn_check", byref(report), spline, address(at), address(results), c_size_t(len(at)),
             None)
    passed = LIBRARY.kn_report_passed(report)
    LIBRARY.kn_report_free(report)
    return bool(passed)
