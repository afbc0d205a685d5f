"""geomdl's and Splipy's objects have the values that those libraries give them.

test_python_package.py runs this where they are installed.
"""

import itertools

import knotary
import numpy as np
import pytest
import splipy
from geomdl import NURBS, BSpline
from numpy.testing import assert_allclose

RANDOM = np.random.default_rng(5)
KNOTS = [[0, 0, 0, 0.4, 1, 1, 1], [0, 0, 0.7, 1, 1], [0, 0, 1, 1]]
DEGREES, COUNTS = [2, 1, 1], [4, 3, 2]


@pytest.mark.parametrize("module", [BSpline, NURBS])
@pytest.mark.parametrize("axes, kind", [(1, "Curve"), (2, "Surface"), (3, "Volume")])
def test_geomdl(module, axes, kind):
    thing = getattr(module, kind)()
    thing.degree = DEGREES[:axes] if axes > 1 else DEGREES[0]
    net = RANDOM.uniform(1, 2, (np.prod(COUNTS[:axes]), 3 + (module is NURBS)))
    thing.set_ctrlpts(net.tolist(), *COUNTS[:axes])
    thing.knotvector = KNOTS[:axes] if axes > 1 else KNOTS[0]
    at = RANDOM.random((7, axes) if axes > 1 else 7)
    y = np.array([thing.evaluate_single(x) for x in at.tolist()])
    assert knotary.check(thing, at, y) and not knotary.check(thing, at, y[::-1])


BASES = [splipy.BSplineBasis(3, KNOTS[0]),
         splipy.BSplineBasis(3, [-0.5, 0, 0, 0.2, 0.5, 1, 1, 1.2], 0),
         splipy.BSplineBasis(4, [-0.8, -0.5, -0.25, 0, 0.2, 0.5, 0.75, 1, 1.2, 1.5, 1.75], 2),
         splipy.BSplineBasis(4, [-0.5, -0.25, 0, 0, 0.2, 0.5, 0.75, 1, 1, 1.2, 1.5], 1)]


@pytest.mark.parametrize("rational", [False, True])
@pytest.mark.parametrize("bases", [*zip(BASES), *itertools.permutations(BASES[:3], 2), BASES[1:]])
def test_splipy(bases, rational):
    count = np.prod([basis.num_functions() for basis in bases])
    kind = [splipy.Curve, splipy.Surface, splipy.Volume][len(bases) - 1]
    thing = kind(*bases, RANDOM.uniform(1, 2, (count, 3 + rational)), rational)
    at = np.array([[RANDOM.uniform(0, 1) + (basis.periodic >= 0) * turns for basis in bases]
                   for turns in range(-3, 4)])
    got = knotary.spline(thing)(at if len(bases) > 1 else at[:, 0])
    assert_allclose(got, [thing(*x) for x in at], rtol=1e-12)
