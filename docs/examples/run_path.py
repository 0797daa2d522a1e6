"""Runs a path from Python, and takes the same material through one increment."""
import matpoint

SAND = """
material mohr-coulomb
  E = 50000
  nu = 0.3
  phi = 30
  c = 10
initial
  p = 100
stage triaxial drained
  eps_a = 2 %
"""

q = matpoint.run(text=SAND).table["q"]
print(f"{len(q)} rows, final q = {q[-1]:.3f}")

law = matpoint.Law.load(text=SAND)
points, tangents = law.update(law.start([-100, -100, -100, 0, 0, 0]), [0, 0, 0, 0.01, 0, 0])
print(f"sig_xy = {points.stress[0, 3]:.3f}")
