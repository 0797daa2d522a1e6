"""code_aster's case SSNV232, model B: a drained triaxial test on one brick. In Pa and m."""
import numpy as np

import matpoint
from common import draw, expect, grid, on, pressure
from newton import SOLID, Body


def main() -> None:
    law = matpoint.Law("mohr-coulomb", K=516.2e6, G=238.2e6, phi=33, psi=27, c=1e3)
    body = Body(grid([0, 1], [0, 1], [0, 1]), law, SOLID)
    free, top = ~(on(body, 0, 0) | on(body, 1, 0) | on(body, 2, 0)), on(body, 2, 1)
    cell = 50e3 * pressure(body, 0, 1) + 50.05e3 * pressure(body, 1, 1)
    body.step(cell + 50e3 * pressure(body, 2, 1), free)
    curve = [(0.0, 50.0)]
    for step in range(1, 301):
        body.step(cell, free & ~top, -1e-6 * top, goes_on=True, tolerance=1e-12)
        curve.append((step / 1e3, -body.points.stress[0, 2] / 1e3))
    plastic = body.points.state[:, :3]
    distortion = np.sqrt(1.5) * np.linalg.norm(plastic - plastic.mean(axis=1)[:, None], axis=1)
    expect("sig_zz, Pa", body.points.stress[:, 2], -173289.5416041, 1e-9)
    expect("sig_xx, Pa", body.points.stress[:, 0], -50000, 1e-9)
    expect("plastic volume strain", plastic.sum(axis=1), 1.6784502547224e-4, 1e-9)
    expect("deviatoric plastic strain", distortion, 3.3099447556585e-4, 1e-9)
    draw("ssnv232", "600,450", """set xlabel 'Settlement (mm)'; set ylabel 'Axial stress (kPa)'
set key bottom; set grid
plot $found with lines title 'one brick', $published with points pt 6 title 'published'""",
         found=curve, published=[(0.3, 173.2895416041)])
