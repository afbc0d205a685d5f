"""The audit's protocol, for adapters in Python. Copy this file with the adapter."""

import json
import sys
from typing import Any, Callable

import numpy as np


class Skip(Exception):
    """The library does not offer this, or documents it as a limit."""


def need(condition: object) -> None:
    if not condition:
        raise Skip


class Case:
    """A request, whose keys are attributes; one that is absent is None. A periodic spline is
    unwrapped. `degrees`, `vectors` (of knots) and `closed` have an entry for each axis."""

    def __init__(self, line: str) -> None:
        self.request = json.loads(line)
        vars(self).update(self.request, **self.request.get("unwrapped", {}))
        self.degrees = np.ravel(self.degree).tolist()
        self.axes, self.axis = len(self.degrees), "uvw".index(self.along or "u")
        self.vectors = [[float(t) for t in knots or []]
                        for knots in (self.knots if self.axes > 1 else [self.knots])]
        self.closed = np.broadcast_to(self.periodic or False, self.axes).tolist()
        self.clamped = all(len({*t[:p + 1], *t[-p - 1:]}) == 2
                           for p, t in zip(self.degrees, self.vectors))
        self.rational = self.weights is not None
        self.net = np.array(self.points or self.values, float)  # homogeneous, if rational
        self.dimension = self.net.shape[-1]
        if self.rational:
            weights = np.array(self.weights, float)[..., None]
            self.net = np.concatenate([self.net * weights, weights], -1)

    def __getattr__(self, absent: str) -> Any:
        return None

    def spline(self, degrees: Any, vectors: Any, net: Any) -> dict[str, Any]:
        """A reply, from a net like the request's. Coordinates beyond its own are dropped."""
        shape = [len(t) - p - 1 for p, t in zip(degrees, vectors)]
        net = np.array(net, float)
        net = net.reshape(*shape, -1) if net.ndim <= len(shape) else net
        reply = {"degree": degrees, "knots": vectors}
        if len(shape) == 1:
            reply = {"degree": degrees[0], "knots": vectors[0]}
        if self.rational:
            reply["weights"], net = net[..., -1], net / net[..., -1:]
        return {**reply, "points": net[..., :self.dimension]}


def serve(answer: Callable[[Case, str], Any]) -> None:
    """`answer` gets a case and its operation, and returns numbers, splines, or None to skip."""
    for line in sys.stdin:
        case = Case(line)
        try:
            result = answer(case, case.operation or "evaluate")
            need(result is not None)
            print(json.dumps(result, default=lambda array: np.array(array).tolist()), flush=True)
        except Skip:
            print("skip", flush=True)
        except Exception as error:
            print("error", type(error).__name__, *str(error).split(), flush=True)
