"""Runs a path, and copies its result out of the library."""
import ctypes as c
import warnings
from dataclasses import dataclass
from typing import Any, Mapping, Optional, Union

import numpy as np

from ._library import Array, FileName, Stopped, attempt, decode, encode, library


def _structure(**fields: Any) -> Any:
    return type("Structure", (c.Structure,), {"_fields_": list(fields.items())})


_text, _size, _real, _to = c.c_char_p, c.c_size_t, c.c_double, c.POINTER
_Table = _structure(rows=_size, columns=_size, names=_to(_text), values=_to(_real))
_Check = _structure(text=_text, line=c.c_int, passed=c.c_int, actual=_real, expected=_real,
                    error=_real, tolerance=_real)
_Misfit = _structure(quantity=_text, value=_real)
_Test = _structure(name=_text, status=c.c_int, table=_Table, cycles=_Table, check_count=_size,
                   misfit_count=_size, checks=_to(_Check), misfits=_to(_Misfit))
_Fitted = _structure(name=_text, value=_real, std_error=_real, at_bound=c.c_int, determined=c.c_int)
_Result = _structure(unit=_text, test_count=_size, fitted_count=_size, warning_count=_size,
                     tests=_to(_Test), fitted=_to(_Fitted), warnings=_to(_text), material=_text)


@dataclass(frozen=True)
class Check:
    text: str
    line: int
    passed: bool
    actual: float
    expected: float
    error: float
    tolerance: float


@dataclass(frozen=True)
class Fitted:
    value: float
    std_error: float
    at_bound: bool
    determined: bool


@dataclass(frozen=True)
class Test:
    """Its tables are columns by name; a value that does not exist is NaN."""

    name: str
    table: dict[str, Array]
    cycles: dict[str, Array]
    checks: list[Check]
    misfits: dict[str, float]
    status: int = 0  # as the exit code of the program


@dataclass(frozen=True)
class Result:
    tests: dict[str, Test]  # the name is empty in a file without `test`
    fitted: dict[str, Fitted]
    material: str  # after a fit, the text of NAME.fitted.path
    unit: str

    @property
    def checks(self) -> list[Check]:
        return [check for test in self.tests.values() for check in test.checks]

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)

    @property
    def table(self) -> dict[str, Array]:
        """That of the only test."""
        if len(self.tests) > 1:
            raise ValueError(f"choose one of {list(self.tests)}, as in .tests[name].table")
        return next(iter(self.tests.values())).table


def _columns(table: Any) -> dict[str, Array]:
    if table.rows == 0:
        return {}
    values = np.ctypeslib.as_array(table.values, (table.rows, table.columns))
    return {decode(table.names[i]): values[:, i].copy() for i in range(table.columns)}


def _test(test: Any) -> Test:
    checks = [Check(decode(k.text), k.line, bool(k.passed), k.actual, k.expected, k.error,
                    k.tolerance) for k in test.checks[:test.check_count]]
    misfits = {decode(m.quantity): m.value for m in test.misfits[:test.misfit_count]}
    return Test(decode(test.name), _columns(test.table), _columns(test.cycles), checks, misfits,
                test.status)


def _result(kept: Any) -> Result:
    for text in kept.warnings[:kept.warning_count]:
        warnings.warn(decode(text), stacklevel=3)
    fitted = {decode(f.name): Fitted(f.value, f.std_error, bool(f.at_bound), bool(f.determined))
              for f in kept.fitted[:kept.fitted_count]}
    return Result({test.name: test for test in map(_test, kept.tests[:kept.test_count])}, fitted,
                  decode(kept.material), decode(kept.unit))


def run(file: Optional[FileName] = None, *, text: Optional[str] = None,
        values: Optional[Mapping[str, Union[float, str]]] = None) -> Result:
    """Runs a path file, or its text, and writes nothing. `values` are as for --set.

    A failed check shows in the result. A path that cannot be followed raises Stopped, whose
    `result` has the rows that were reached.
    """
    sets = [encode(f"{name}={value}") for name, value in (values or {}).items()]
    kept = _to(_Result)()
    error = attempt("matpoint_run", encode(file), encode(text), (_text * len(sets))(*sets),
                    _size(len(sets)), c.byref(kept))
    if error and not kept:
        raise error
    try:
        result = _result(kept.contents)
    finally:
        library.matpoint_result_free(kept)
    if isinstance(error, Stopped):
        error.result = result
        raise error
    return result
