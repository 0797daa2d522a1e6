"""A built-in law, for many points at once."""
import ctypes as c
import weakref
from typing import Mapping, NamedTuple, Optional, Union

import numpy as np
import numpy.typing as npt

from ._library import Array, BadInput, FileName, call, decode, encode, library

Value = Union[float, str]


class _Value(c.Structure):
    _fields_ = [("name", c.c_char_p), ("value", c.c_double), ("word", c.c_char_p)]


class Points(NamedTuple):
    """A row for each point. An update returns new arrays, so these can be kept to start over."""

    stress: Array
    state: Array


def _values(given: Mapping[str, Value]) -> tuple[object, c.c_size_t]:
    items = [_Value(encode(name), 0, encode(value)) if isinstance(value, str)
             else _Value(encode(name), value, None) for name, value in given.items()]
    return (_Value * len(items))(*items), c.c_size_t(len(items))


def _rows(what: str, values: npt.ArrayLike, *shape: int) -> Array:
    """A fresh array that C may write into."""
    array = np.asarray(values, dtype=np.float64)
    if array.shape not in (shape, shape[1:]):
        raise BadInput(f"{what} has the shape {array.shape}; give it the shape {shape}")
    return np.array(np.broadcast_to(array, shape), order="C")


def _address(array: Array) -> c.c_void_p:
    return c.c_void_p(array.ctypes.data)


class Law:
    """Law("mohr-coulomb", E=5e4, nu=0.3, phi=30, c=10), or Law.load("sand.fitted.path", "kPa")."""

    def __init__(self, name: str, /, **parameters: Value) -> None:
        self._make("matpoint_law_create", encode(name), *_values(parameters))

    @classmethod
    def load(cls, file: Optional[FileName] = None, unit: Optional[str] = None, *,
             text: Optional[str] = None) -> "Law":
        """The material of a path file, or of its text. `unit` is that of your stresses."""
        law = cls.__new__(cls)
        law._make("matpoint_law_load", encode(file), encode(text), encode(unit))
        return law

    def _make(self, function: str, *arguments: object) -> None:
        self._law = c.c_void_p()
        call(function, *arguments, c.byref(self._law))
        weakref.finalize(self, library.matpoint_law_free, self._law)
        self.state_size: int = library.matpoint_law_state_size(self._law)
        names = (library.matpoint_law_state_name(self._law, c.c_size_t(i))
                 for i in range(self.state_size))
        self.variables = {decode(name): column for column, name in enumerate(names) if name}

    def __copy__(self) -> "Law":
        """A law never changes, and its handle must have one owner."""
        return self

    def __deepcopy__(self, memo: object) -> "Law":
        return self

    def start(self, stress: npt.ArrayLike, /, **initial: Value) -> Points:
        """Points at these stresses. `initial` is as that block of a path file: e=0.7, OCR=2."""
        rows = np.atleast_2d(np.asarray(stress, dtype=np.float64))
        points = Points(_rows("stress", rows, len(rows), 6), np.zeros((len(rows), self.state_size)))
        values = _values(initial)
        for own_stress, state in zip(*points):
            call("matpoint_law_start", self._law, _address(own_stress), *values, _address(state))
        return points

    def _copy(self, points: Points) -> Points:
        count = len(points.stress)
        return Points(_rows("stress", points.stress, count, 6),
                      _rows("state", points.state, count, self.state_size))

    def update(self, points: Points, strain: npt.ArrayLike, *, accuracy: float = 1e-3,
               duration: Optional[float] = None,
               temperature: Optional[tuple[npt.ArrayLike, npt.ArrayLike]] = None
               ) -> tuple[Points, Array]:
        """The points after an increment of strain, and their tangents, of shape (n, 6, 6).

        `temperature` is that at its start and its end. With `accuracy` 0 it is one plain step.
        """
        for need, given, name in ((1, duration, "duration"), (2, temperature, "temperature")):
            if given is None and library.matpoint_law_needs(self._law) & need:
                raise BadInput(f"this material depends on the {name} of an increment; give it")
        new = self._copy(points)
        count = len(new.stress)
        pair = (0, 0) if temperature is None else temperature
        if not hasattr(pair, "__len__") or len(pair) != 2:
            raise BadInput("the temperature must be a pair: at the start, and at the end")
        ends = [_rows("temperature", end, count) for end in pair]
        increments = np.ascontiguousarray(np.column_stack(
            [_rows("strain", strain, count, 6), np.full(count, duration or 0.0), *ends]))
        tangent = np.empty((count, 6, 6))
        call("matpoint_law_integrate", self._law, c.c_size_t(count), _address(increments),
             c.c_double(accuracy), _address(new.stress), _address(new.state), _address(tangent))
        return new, tangent

    def stiffness(self, points: Points, temperature: Optional[npt.ArrayLike] = None) -> Array:
        """The elastic stiffness of each point, of shape (n, 6, 6)."""
        stress, state = self._copy(points)
        heat = None if temperature is None else _rows("temperature", temperature, len(stress))
        stiffness = np.empty((len(stress), 6, 6))
        library.matpoint_law_stiffness(
            self._law, c.c_size_t(len(stress)), _address(stress), _address(state),
            None if heat is None else _address(heat), _address(stiffness))
        if np.isnan(stiffness).any():
            raise BadInput("the moduli depend on temperature; give one at which they have values")
        return stiffness
