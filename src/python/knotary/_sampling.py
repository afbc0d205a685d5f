"""A spline in the library, its data, and its values."""

import ctypes
import math
from collections.abc import Sequence
from ctypes import byref, c_char, c_double
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._commands import command
from ._library import InvalidError, Message, Owned, error_of, library
from ._numbers import Doubles, address, array_of, floats_of, fractions_of, options_of, text_of

Orders = int | Sequence[int]
MOST_SAMPLERS = 8
# Python sees Ctrl-C between two calls, so long arrays go in parts.
PART = 1 << 20
SLOW_PART = 1 << 6


class Sampled:
    """The part of Spline that evaluates."""

    def _hold(
        self,
        handle: Owned,
        shape: tuple[int, ...] | None = None,
        outside: str = "error",
        axis: int = 0,
    ) -> None:
        self._handle = handle
        self.axes: int = library.kn_spline_axes(handle)
        """1 for a curve, 2 for a surface and 3 for a volume."""
        self.dimension: int = library.kn_spline_dimension(handle)
        self.shape = shape if shape is not None else (self.dimension,) * (self.dimension != 1)
        """That of one value: () for a scalar spline."""
        self.outside = outside
        """What applies outside the domain unless a call says otherwise."""
        self._axis = axis
        # Whether its program held it in doubles, but in another form, so that it is exact as it is.
        self._is_converted = False
        self._samplers: dict[Any, Owned] = {}

    def _each_axis(self, items: list[Any]) -> Any:
        return items[0] if self.axes == 1 else tuple(items)

    def _doubles(self, function: Any, *axis: int) -> Doubles:
        found = np.empty(function(None, self._handle, *axis))
        function(address(found), self._handle, *axis)
        found.flags.writeable = False
        return found

    @cached_property
    def _knots(self) -> list[Doubles]:
        return [self._doubles(library.kn_spline_knots, a) for a in range(self.axes)]

    @cached_property
    def _degrees(self) -> list[int]:
        return [library.kn_spline_degree(self._handle, a) for a in range(self.axes)]

    @cached_property
    def _periodic(self) -> list[bool]:
        return [bool(library.kn_spline_is_periodic(self._handle, a)) for a in range(self.axes)]

    @cached_property
    def _counts(self) -> tuple[int, ...]:
        return tuple(
            len(t) - 1 - (0 if wraps else p)
            for t, p, wraps in zip(self._knots, self._degrees, self._periodic)
        )

    @property
    def degree(self) -> Any:
        """This and the next three are a tuple, one for each axis, unless it is a curve."""
        return self._each_axis(self._degrees)

    @property
    def periodic(self) -> Any:
        return self._each_axis(self._periodic)

    @property
    def knots(self) -> Any:
        """Correctly rounded, as are the points and the weights; to_json() is exact."""
        return self._each_axis(self._knots)

    @property
    def domain(self) -> Any:
        spare = [0 if wraps else p for p, wraps in zip(self._degrees, self._periodic)]
        return self._each_axis(
            [(float(t[i]), float(t[-1 - i])) for t, i in zip(self._knots, spare)]
        )

    @property
    def points(self) -> Doubles:
        return self._doubles(library.kn_spline_points).reshape(self._counts + self.shape)

    @property
    def weights(self) -> Doubles | None:
        found = self._doubles(library.kn_spline_weights)
        return found.reshape(self._counts) if found.size else None

    def to_json(self, **options: Any) -> str:
        """The content of a spline file: exact, unless `round` is given."""
        content = Owned(library.kn_text_free).made_by(
            library.kn_spline_text, self._handle, options_of(options)
        )
        return ctypes.string_at(content._as_parameter_).decode()

    def _places(self, at: NDArray[Any]) -> tuple[int, ...]:
        """The shape that the parameters are laid out in."""
        if self.axes == 1:
            return at.shape
        if at.shape[-1:] != (self.axes,):
            raise InvalidError(
                f"a parameter is {self.axes} numbers, so the shape of the parameters "
                f"must end in {self.axes}, but it is {at.shape}"
            )
        return at.shape[:-1]

    def _moved(self, places: int) -> tuple[list[int], list[int]]:
        """SciPy's `axis`: from and to where the dimensions of the parameters go."""
        return list(range(places)), list(range(self._axis, self._axis + places))

    def _asked(self, derivative: Orders, options: dict[str, Any]) -> dict[str, Any]:
        orders = tuple(derivative) if isinstance(derivative, (Sequence, np.ndarray)) else derivative
        return {"outside": self.outside, "derivative": orders, **options}

    @cached_property
    def _has_weight_functions(self) -> bool:
        return '"weight_functions"' in self.to_json()

    def _sampler(self, derivative: Orders, options: dict[str, Any]) -> Owned:
        asked = options_of(self._asked(derivative, options))
        return Owned(library.kn_sampler_free, self._handle).made_by(
            library.kn_sampler_new, self._handle, asked
        )

    def _sample(
        self,
        function: Any,
        outputs: list[NDArray[Any]],
        at: Doubles,
        derivative: Orders,
        options: dict[str, Any],
    ) -> None:
        """A sampler is out of the cache while it runs, so no two threads share one."""
        key = repr((derivative, self.outside, options))
        sampler = self._samplers.pop(key, None) or self._sampler(derivative, options)
        count = at.size // self.axes
        part = SLOW_PART if count > SLOW_PART and self._has_weight_functions else PART
        message = Message()
        for start in range(0, count, part):
            *results, places = (address(a.reshape(count, -1)[start:]) for a in [*outputs, at])
            status = function(*results, sampler, places, min(part, count - start), message)
            if status != 0:
                error = error_of(status, message)
                raise type(error)(f"counting from parameter {start}: {error}") if start else error
        if len(self._samplers) < MOST_SAMPLERS:
            self._samplers[key] = sampler

    def _at_one(self, x: float, derivative: int) -> Doubles:
        """A curve at one double, with none of NumPy's conversions."""
        key = derivative, self.outside
        sampler = self._samplers.pop(key, None) or self._sampler(derivative, {})
        value = np.empty(self.shape)
        message = Message()
        status = library.kn_sampler_eval(
            byref(c_char.from_buffer(value.data)),
            sampler._as_parameter_,
            byref(c_double(x)),
            1,
            message,
        )
        if len(self._samplers) < MOST_SAMPLERS:
            self._samplers[key] = sampler
        if status != 0:
            raise error_of(status, message)
        return value

    def _printed(self, at: NDArray[Any], derivative: Orders, options: dict[str, Any]) -> list[str]:
        """Every coordinate at exact parameters, as the command prints it."""
        rows = [tuple(map(text_of, row)) for row in at.reshape(-1, self.axes).tolist()]
        if any(mark in cell for row in rows for cell in row for mark in ",:"):
            raise InvalidError("a parameter that is a string must be one number")
        asked = {**self._asked(derivative, options), "at": rows, "format": "csv"}
        lines = command("eval", [], asked, {"spline": self._handle}).text if rows else ""
        return [cell for line in lines.splitlines()[1:] for cell in line.split(",")[self.axes:]]

    def _shaped(self, values: NDArray[Any], places: tuple[int, ...]) -> NDArray[Any]:
        values = values.reshape(places + self.shape)
        return np.moveaxis(values, *self._moved(len(places))) if self._axis else values

    def __call__(self, x: Any, derivative: Orders = 0, **options: Any) -> Doubles:
        """True values, correctly rounded, in the shape that SciPy's BSpline or NdBSpline gives.

        Options: side, outside, inputs, round="f32", "f16" or "bf16"; or arith, with a scheme.
        """
        if (
            isinstance(x, float)
            and isinstance(derivative, int)
            and not options
            and self.axes == 1
            and self.dimension
        ):
            return self._at_one(x, derivative)
        at = array_of(x, "parameters")
        places = self._places(at)
        if at.dtype == object:
            return self._shaped(self._rounded(at, derivative, options), places)
        values = np.empty(math.prod(places) * self.dimension)
        self._sample(library.kn_sampler_eval, [values], at, derivative, options)
        return self._shaped(values, places)

    def _rounded(self, at: NDArray[Any], derivative: Orders, options: dict[str, Any]) -> Doubles:
        asked = options if "arith" in options else {"round": "f64", **options}
        return floats_of(self._printed(at, derivative, asked), asked)

    def exact(self, x: Any, derivative: Orders = 0, **options: Any) -> Any:
        """The same as Fractions: an array of them, or one. With round=N, of N true digits."""
        at = array_of(x, "parameters")
        asked = options if "round" in options else {"arith": "exact", **options}
        places = self._places(at)
        return self._shaped(fractions_of(self._printed(at, derivative, asked), asked), places)[()]

    def basis(self, x: Any, derivative: Orders = 0, **options: Any) -> Any:
        """A scipy.sparse.csr_array of correctly rounded basis values: a row for each parameter, and
        a column for each point. The parameters must be doubles."""
        from scipy.sparse import csr_array

        at = array_of(x, "parameters")
        if at.dtype == object:
            raise TypeError("the parameters of a basis must be doubles")
        count, alive = math.prod(self._places(at)), library.kn_spline_alive(self._handle)
        values, points = np.empty(count * alive), np.empty(count * alive, dtype=np.intp)
        self._sample(library.kn_sampler_basis, [values, points], at, derivative, options)
        matrix = csr_array(
            (values, points, np.arange(count + 1) * alive), shape=(count, math.prod(self._counts))
        )
        matrix.sum_duplicates()
        return matrix
