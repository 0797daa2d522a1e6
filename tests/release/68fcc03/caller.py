"""A user's script, written for the released Python module."""
import matpoint


def show(*values):
    print(*(f"{value:.8g}" for value in values))


result = matpoint.run("hoek-brown.path", values={"GSI": 60})
print(result.passed, result.unit, result.checks[0].line, list(result.table)[:3])
show(*result.table["q"])

fit = matpoint.run("strengths.path")
for name, fitted in fit.fitted.items():
    print(name, f"{fitted.value:.3g}", fitted.at_bound, fitted.determined, fitted.std_error > 0)
print(len(fit.tests), [test.status for test in fit.tests.values()])
print(matpoint.Law.load(text=fit.material, unit="kPa").state_size)

law = matpoint.Law("mohr-coulomb", E=5e4, nu=0.3, phi=30, c=10)
points, tangent = law.update(law.start([-100, -100, -100, 0, 0, 0]), [4e-3, 4e-3, -1e-2, 0, 0, 0])
show(*points.stress[0], *tangent.shape, *law.stiffness(points)[0, 0])
show(points.state[0, law.variables["epsp_eq"]])

viscous = matpoint.Law.load("viscous.path", "MPa")
points, _ = viscous.update(viscous.start([0] * 6, temperature=20), [0, 0, 3e-3, 0, 0, 0],
                           accuracy=0, duration=5, temperature=(20, 30))
show(*points.stress[0])

try:
    matpoint.run(text="material elastic")
except matpoint.BadInput as error:
    print(isinstance(error, matpoint.Error))
