"""A Drucker-Prager block under a punch, after Zhou, Feng and Xu (2014). In MPa and m.

Their geometry is not published. So the references are regression values, for plain steps.
"""
import numpy as np

import matpoint
from common import at_most, cells, draw, expect, grid, judge, on
from newton import Body

NAMES = "heave, m", "least vertical stress, MPa", "largest epsp_eq", "force, MN/m"
REGRESSION = {40: (4.831067e-5, -267.5229, 2.02447e-3, 47.116735),
              20: (4.764515e-5, -264.4536, 2.37248e-3, 46.737310),
              0: (4.688731e-5, -260.6085, 2.86628e-3, 46.325827)}
PUBLISHED_LIMITS = {40: -128.669, 20: -121.094, 10: -115.046}


def block(psi: float, integrator: str = "implicit") -> Body:
    law = matpoint.Law("drucker-prager", E=50000, nu=0.33, c=30, phi=40, psi=psi, k_d=1.01566,
                       integrator=integrator)
    return Body(grid(np.linspace(0, 1, 17), np.linspace(0, 0.5, 9)), law, accuracy=0)


def punch(body: Body) -> tuple[float, ...]:
    top = on(body, 1, 0.5)
    pushed = top & (body.node[0] > 0.75 - 1e-9)
    held = on(body, 0, 0) | on(body, 0, 1) | on(body, 1, 0) | on(body, 1, 0, 0)
    for _ in range(10):
        body.step(np.zeros_like(body.u), ~(held | pushed), -1e-4 * pushed)
    return (body.u[top].max(), body.points.stress[:, 1].min(),
            body.points.state[:, body.law.variables["epsp_eq"]].max(), -body.force[pushed].sum())


def squash(body: Body) -> None:
    top = on(body, 1, 0.5)
    for _ in range(30):
        body.step(np.zeros_like(body.u), ~(on(body, 0, 0) | on(body, 1, 0) | top), -5e-4 * top,
                  goes_on=True)


def main() -> None:
    found = []
    for psi, references in REGRESSION.items():
        body = block(psi)
        found.append(punch(body))
        for name, value, reference in zip(NAMES, found[-1], references):
            expect(f"psi {psi}: {name}", value, reference, 1e-5)
        other = np.array(punch(block(psi, "bipotential")))
        at_most(f"psi {psi}: bipotential from implicit", np.abs(other / found[-1] - 1).max(), 1e-12)
    trends = np.sign(np.diff(found, axis=0))[:, :3]
    judge("as psi falls: heave, stress, plastic strain", bool((trends == [-1, 1, 1]).all()),
          " ".join("+" if sign > 0 else "-" for sign in trends[0]), "- + +, as published")
    draw("block", "900,480", """set size ratio -1; set title 'Equivalent plastic strain, ψ = 0'
set palette defined (0 'white', 1 'orange', 2 'dark-red'); set xlabel 'm'
plot $cells with filledcurves closed fillcolor palette notitle""",
         cells=cells(body, body.points.state[:, body.law.variables["epsp_eq"]]))
    for psi, limit in PUBLISHED_LIMITS.items():
        body = block(psi)
        squash(body)
        expect(f"psi {psi}: limit under the whole top, MPa", body.points.stress[:, 1], limit, 5e-6)
