"""A rockfill dam built in layers (Amouzou and Soulaïmani, 2021, example 2). In kPa and m.

The paper prints iteration counts but no displacements, so those are regression values.
"""
from typing import Iterator

import numpy as np

import matpoint
from common import RESULTS, at_most, cells, draw, expect, grid, on
from newton import Array, Body, Mask

HEIGHT, BASE, CREST, UNIT_WEIGHT = 100.0, 320.0, 9.0, 2.37 * 9.81

# By columns and layers: the published sum of iterations; settlement, largest ux and least stress.
REGRESSION = {(20, 10): (46, 0.237512, 0.068921, -1843.34),
              (40, 20): (None, 0.218630, 0.068699, -1882.58),
              (60, 20): (119, 0.218600, 0.068768, -1882.83),
              (30, 30): (153, 0.211696, 0.068345, -1893.75)}

# With 16 steps a layer, at an accuracy of 1e-3.
CONVERGED_SETTLEMENT = 0.47664

ROCKFILL = """units kPa
material hardening-soil
  E50_ref = {}
  Eoed_ref = {}
  m = {}
  phi = 45
  psi = 15
test each cell in 100, 400
initial
  p = cell
"""


def half_dam(columns: int, layers: int, law: matpoint.Law, accuracy: float) -> Body:
    mesh = grid(np.linspace(0, 0.5, columns // 2 + 1), np.linspace(0, HEIGHT, layers + 1))
    across, up = mesh.pts()
    mesh.set_pts(np.array([across * (BASE + (CREST - BASE) * up / HEIGHT), up]))
    return Body(mesh, law, accuracy=accuracy)


def place(body: Body, layers: int) -> Iterator[tuple[Array, Mask]]:
    """Adds each layer free of stress, and gives the weight so far and the free unknowns."""
    held = on(body, 0, 0) | on(body, 1, 0) | on(body, 1, 0, 0)
    for top in np.linspace(0, HEIGHT, layers + 1)[1:]:
        body.built = body.at[1] < top
        yield (body.assemble(1, f"-{UNIT_WEIGHT} * Heaviside({top} - X(2)) * Test_u(2)"),
               ~held & (body.node[1] < top + 1e-6))


def check_mohr_coulomb(columns: int, layers: int) -> Body:
    law = matpoint.Law("mohr-coulomb", E=170e3, nu=0.33, c=0, phi=45, psi=15)
    body, name = half_dam(columns, layers, law, accuracy=0), f"{columns} x {layers}"
    published, settlement, sideways, least = REGRESSION[columns, layers]
    iterations = []
    for weight, free in place(body, layers):
        iterations.append(body.step(weight, free))
    xx, yy, _, xy = body.points.stress.T[:4]
    at_most(f"{name}: most iterations in a layer", max(iterations), 8)
    if published:
        at_most(f"{name}: iterations in all", sum(iterations), published)
    expect(f"{name}: settlement, m", -body.u[body.axis == 1].min(), settlement, 1e-4)
    expect(f"{name}: largest ux, m", body.u[body.axis == 0].max(), sideways, 1e-4)
    expect(f"{name}: least stress, kPa", ((xx + yy) / 2 - np.hypot((xx - yy) / 2, xy)).min(), least,
           1e-4)
    expect(f"{name}: base reaction, kN/m", 2 * (body.force - weight)[on(body, 1, 0)].sum(),
           UNIT_WEIGHT * HEIGHT * (BASE + CREST) / 2, 1e-8)
    return body


def calibrate() -> matpoint.Law:
    """Fits Hardening Soil to synthetic triaxial tests, and loads what the fit has written."""
    tests = matpoint.run(text=ROCKFILL.format(60000, 40000, 0.5)
                         + "stage triaxial drained\n eps_a = 4 %\n steps = 20").tests.values()
    rows = [[test.table[name] for name in ("sig_r", "eps_a", "q", "eps_v")] for test in tests]
    np.savetxt(RESULTS / "synthetic.csv", np.hstack(rows).T, "%.9g", ",",
               header="cell,eps_a,q,eps_v", comments="")
    (RESULTS / "rockfill.path").write_text(ROCKFILL.format(
        "fit 45000 in 30000 .. 90000", "fit 25000 in 15000 .. 45000", "fit 0.6 in 0.3 .. 0.8") + """
data "synthetic.csv" where column "cell" = cell
stage triaxial drained
  eps_a = column "eps_a"
  compare q = column "q"
  compare eps_v = column "eps_v"
""")
    (RESULTS / "rockfill.fitted.path").write_text(matpoint.run(RESULTS / "rockfill.path").material)
    return matpoint.Law.load(RESULTS / "rockfill.fitted.path", "kPa")


def picture(body: Body) -> list[list[float]]:
    body.model.set_variable("u", body.u)
    return cells(body, -body.model.interpolation("[u(2), 0, 0, 0, 0, 0]", body.six)[::6])


def main() -> None:
    dams = {mesh: check_mohr_coulomb(*mesh) for mesh in REGRESSION}
    plain, fitted = dams[40, 20], half_dam(40, 20, calibrate(), accuracy=1e-2)
    for weight, free in place(fitted, 20):
        fitted.step(weight, free, tolerance=1e-4)
    expect("fitted Hardening Soil: settlement, m", -fitted.u[fitted.axis == 1].min(),
           CONVERGED_SETTLEMENT, 0.02)
    yielded = plain.points.state[:, plain.law.variables["epsp_eq"]] > 0
    draw("dam", "900,900", """set multiplot layout 3,1; set size ratio -1; set ylabel 'm'
set palette defined (0 'white', 1 'orange', 2 'dark-red'); set xrange [-160:160]
both = "with filledcurves closed fillcolor palette notitle"
set title 'Mohr-Coulomb: settlement (m)'
plot $plain @both, '' using (-$1):2:3 @both
set title 'Mohr-Coulomb: the share of each element that has yielded'
plot $yielded @both, '' using (-$1):2:3 @both, '' using 1:2 with lines lc 'gray' notitle
set title 'Fitted Hardening Soil: settlement (m)'
plot $fitted @both, '' using (-$1):2:3 @both""",
         plain=picture(plain), fitted=picture(fitted), yielded=cells(plain, 1.0 * yielded))
