"""A thick cylinder of Mohr-Coulomb under inner pressure (SNAC manual, B.2). In MPa and m."""
import numpy as np

import matpoint
from common import at_most, draw, expect, grid, judge, on, pressure
from newton import AXISYMMETRIC, PLANE, Array, Body

INNER, OUTER, PRESSURE = 3.0, 10.0, 2.0
G, NU, COHESION, PHI = 200.0, 0.125, 1.0, 10.0
EIGHT_NODES = "FEM_Q2_INCOMPLETE(2)"


def flow_factor(degrees: float) -> float:
    return float(np.tan(np.radians(45 + degrees / 2))**2)


N, APEX = flow_factor(PHI), COHESION / np.tan(np.radians(PHI))


def closed_form(r: Array, psi: float) -> tuple[Array, Array, Array]:
    """The radial and hoop stresses, and the displacement. Inside the radius d it has yielded."""
    m = 1 / flow_factor(psi)

    def plastic(r: Array) -> tuple[Array, Array, Array]:
        s = (PRESSURE + APEX) * (INNER / r)**(1 - 1 / N)
        w = r * ((1 - 2 * NU) * APEX - s * ((1 - NU) * (N + m) / (N * m + 1) - NU)) / (2 * G)
        return APEX - s, APEX - s / N, w

    def elastic(r: Array, d: Array) -> tuple[Array, Array, Array]:
        b = 2 * COHESION * np.sqrt(N) / ((N + 1) / d**2 + (N - 1) / OUTER**2)
        return (b * (OUTER**-2 - r**-2), b * (OUTER**-2 + r**-2),
                b * ((1 - 2 * NU) * r / OUTER**2 + 1 / r) / (2 * G))

    d = np.array([INNER])
    for half in (OUTER - INNER) / 2.0**np.arange(1, 56):
        d = d + half * (plastic(d + half)[0] < elastic(d + half, d + half)[0])
    radial, hoop, w = plastic(r)
    inside = radial, hoop, w + (elastic(d, d)[2] - plastic(d)[2]) * (d / r)**m
    radial, hoop, u = np.where(r < d, inside, elastic(r, d))
    return radial, hoop, u


def law(psi: float) -> matpoint.Law:
    return matpoint.Law("mohr-coulomb", K=200, G=G, c=COHESION, phi=PHI, psi=psi)


def row(elements: int, psi: float, element: str = "") -> Body:
    return Body(grid(np.linspace(INNER, OUTER, elements + 1), [0, 0.1]), law(psi), AXISYMMETRIC,
                element)


def inflate_row(body: Body) -> float:
    load = PRESSURE * pressure(body, 0, INNER)
    for step in range(1, 11):
        body.step(step / 10 * load, body.axis == 0)
    return float(body.u[on(body, 0, INNER)].mean())


def inflate_ring(elements: int, psi: float) -> float:
    """The pressure is put on the straight mesh's side, which is then bent into a quarter ring."""
    mesh = grid(np.linspace(INNER, OUTER, elements + 1), np.linspace(0, np.pi / 2, elements + 1))
    mesh.set_region(1, mesh.outer_faces_in_box([0, -1], [INNER + 1e-9, 2]))
    radius, angle = mesh.pts()
    mesh.set_pts(radius * np.array([np.cos(angle), np.sin(angle)]))
    body = Body(mesh, law(psi), PLANE)
    load = PRESSURE * body.assemble(1, "-Normal . Test_u", 1)
    for step in range(1, 11):
        body.step(step / 10 * load, ~(on(body, 0, 0) | on(body, 1, 0)))
    return float(body.u[on(body, 0, INNER)][np.isclose(body.node[1], 0)[on(body, 0, INNER)]][0])


def collapse_pressure(psi: float) -> float:
    body = row(30, psi, EIGHT_NODES)
    wall = on(body, 0, INNER)
    for _ in range(20):
        body.step(np.zeros_like(body.u), (body.axis == 0) & ~wall, 0.01 * wall)
    return float(body.force[wall].sum() / pressure(body, 0, INNER)[wall].sum())


def check(psi: float) -> list[tuple[float, ...]]:
    exact = float(closed_form(np.array([INNER]), psi)[2][0])
    coarse, fine = inflate_row(row(60, psi)), inflate_row(row(240, psi))
    order = np.log(abs((coarse - exact) / (fine - exact))) / np.log(4)
    expect(f"psi {psi}: u(a), 240 bilinear elements, m", fine, exact, 1e-4)
    judge(f"psi {psi}: order of convergence from 60", order >= 1.8, f"{order:.3g}", "at least 1.8")
    body = row(240, psi, EIGHT_NODES)
    expect(f"psi {psi}: u(a), 240 of eight nodes, m", inflate_row(body), exact, 1e-7)
    radial, hoop, _ = closed_form(body.at[0], psi)
    off = body.points.stress[:, :3] - np.column_stack([radial, NU * (radial + hoop), hoop])
    at_most(f"psi {psi}: their worst stress error, MPa", np.abs(off).max(), 1e-6)
    expect(f"psi {psi}: u(a), quarter ring of 30 x 30, m", inflate_ring(30, psi), exact, 5e-3)
    expect(f"psi {psi}: collapse pressure, MPa", collapse_pressure(psi),
           APEX * ((OUTER / INNER)**(1 - 1 / N) - 1), 1e-6)
    r, nodes = body.at[0, ::40], body.axis == 0
    order_of_nodes = np.argsort(body.node[0, nodes])
    u = np.interp(r, body.node[0, nodes][order_of_nodes], body.u[nodes][order_of_nodes])
    return list(zip(r, body.points.stress[::40, 0], body.points.stress[::40, 2], u))


def main() -> None:
    r = np.linspace(INNER, OUTER, 300)
    draw("cylinder", "1100,450", """set multiplot layout 1,2; set grid; set xlabel 'Radius (m)'
set ylabel 'Stress (MPa)'; set key bottom
plot $exact u 1:2 w l t 'radial, closed form', '' u 1:3 w l t 'hoop, closed form', \\
     $found u 1:2 w p pt 6 lc 'black' t 'elements', '' u 1:3 w p pt 6 lc 'black' notitle
set ylabel 'Displacement (m)'; set key top
plot $exact u 1:4 w l t 'ψ = 10°, closed form', $exact_0 u 1:4 w l t 'ψ = 0, closed form', \\
     $found u 1:4 w p pt 6 lc 'black' t 'elements', $found_0 u 1:4 w p pt 6 lc 'black' notitle""",
         found=check(10), found_0=check(0), exact=zip(r, *closed_form(r, 10)),
         exact_0=zip(r, *closed_form(r, 0)))
