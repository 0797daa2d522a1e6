"""What the problems share besides the loop: supports, pressures, the verdict and pictures."""
import subprocess
from pathlib import Path
from typing import Any, Iterable, Optional

import getfem as gf
import numpy as np

from newton import Array, Body, Mask

RESULTS = Path("results/hosts")
misses: list[str] = []

gf.util_trace_level(0)
gf.util_warning_level(0)


def grid(*edges: Iterable[float]) -> Any:
    return gf.Mesh("cartesian Q1", *(np.array(list(edge), dtype=float) for edge in edges))


def on(body: Body, axis: int, position: float, direction: Optional[int] = None) -> Mask:
    """The unknowns on a plane that point across it, or in another direction."""
    found: Mask = np.isclose(body.node[axis], position) & (
        body.axis == (axis if direction is None else direction))
    return found


def pressure(body: Body, axis: int, position: float) -> Array:
    """The forces of a unit pressure on the faces in a plane."""
    low, high = np.full(body.mesh.dim(), -1e9), np.full(body.mesh.dim(), 1e9)
    low[axis], high[axis] = position - 1e-9, position + 1e-9
    region = len(body.mesh.regions()) + 1
    body.mesh.set_region(region, body.mesh.outer_faces_in_box(low, high))
    return np.array(body.assemble(1, "-Normal . Test_u", region))


def judge(what: str, passed: bool, found: str, wanted: str) -> None:
    print(f"  {'ok    ' if passed else 'MISSED'} {what:<46} {found:>14}  {wanted}", flush=True)
    if not passed:
        misses.append(what)


def expect(what: str, found: Any, reference: float, tolerance: float) -> None:
    """Of several values, the furthest from the reference is shown."""
    values = np.ravel(found)
    worst = values[np.argmax(np.abs(values - reference))]
    error = abs(worst / reference - 1)
    judge(what, error <= tolerance, f"{worst:.7g}",
          f"{reference:<13.7g} error {error:.0e}, allowed {tolerance:.0e}")


def at_most(what: str, found: float, limit: float) -> None:
    judge(what, found <= limit, f"{found:.7g}", f"at most {limit:g}")


def draw(name: str, size: str, script: str, **tables: Any) -> None:
    """Each table is rows of numbers, parted by empty ones; the script reads it as $name."""
    lines = [f"set terminal pngcairo size {size} font 'sans,11'", f"set output '{name}.png'"]
    for table, rows in tables.items():
        lines += [f"${table} << END", *(" ".join(f"{x:.7g}" for x in row) for row in rows), "END"]
    (RESULTS / f"{name}.gp").write_text("\n".join([*lines, script]))
    subprocess.run(["gnuplot", f"{name}.gp"], cwd=RESULTS, check=True)


def cells(body: Body, values: Array) -> list[list[float]]:
    """For gnuplot's filled curves: each element's outline, with the mean of its Gauss points."""
    rows: list[list[float]] = []
    for element, value in enumerate(values.reshape(-1, 4).mean(axis=1)):
        corners = body.mesh.pts_from_cvid(element)[0]
        rows += [[*corners[:, k], value] for k in (0, 1, 3, 2, 0)] + [[], []]
    return rows
