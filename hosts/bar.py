"""A bar of ten bricks under an end force (Amouzou and Soulaïmani, 2021, example 1). In Pa and m."""
import numpy as np

import matpoint
from common import draw, expect, grid, judge, on, pressure
from newton import SOLID, Body

PUBLISHED_ITERATIONS = [1, 1, 1, 1, 1, 1, 1, 1, 2, 1]


def main() -> None:
    law = matpoint.Law("von-mises", E=200e9, nu=0.3, sigma_y=400e6, H_kin=200e9 / 9)
    body = Body(grid(np.linspace(0, 1, 11), [0, 0.01], [0, 0.01]), law, SOLID)
    free = ~(on(body, 0, 0) | on(body, 1, 0) | on(body, 2, 0))
    per_kN = -1e7 * pressure(body, 0, 1)
    iterations, moved = [], {0: 0.0}
    for force in range(5, 55, 5):
        iterations.append(body.step(force * per_kN, free, goes_on=True, tolerance=1e-6))
        moved[force] = 1e3 * body.u[on(body, 0, 1)].mean()
    for force, exact in ((40, 2), (45, 4.5), (50, 7)):
        expect(f"end displacement at {force} kN, mm", moved[force], exact, 1e-9)
    expect("plastic strain", body.points.state[:, law.variables["epsp_xx"]], 0.0045, 1e-9)
    judge("iterations in each step", iterations == PUBLISHED_ITERATIONS,
          "".join(map(str, iterations)), "".join(map(str, PUBLISHED_ITERATIONS)))
    draw("bar", "600,450", """set xlabel 'End displacement (mm)'; set ylabel 'Force (kN)'
set key bottom; set grid
plot $exact with lines title 'closed form', $found with points pt 6 title 'ten bricks'""",
         exact=[(0, 0), (2, 40), (7, 50)], found=[(u, force) for force, u in moved.items()])
