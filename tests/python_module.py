"""The Python module. tests/test_hosts.c runs this."""
import copy
import unittest

import numpy as np

import matpoint

SAND = "material mohr-coulomb\nE = 50000\nnu = 0.3\nphi = 30\nc = 10\ninitial\np = 100\n"
SHEARED = SAND + "stage triaxial drained\neps_a = 2 %\n"


class Runs(unittest.TestCase):
    def test_tables_are_arrays_and_a_failed_check_is_a_value(self):
        result = matpoint.run(text=SHEARED + "check q = 1", values={"c": 0})
        self.assertAlmostEqual(result.table["q"][-1], 200)
        self.assertFalse(result.passed)
        self.assertAlmostEqual(result.checks[0].actual, 200)

    def test_each_test_has_its_cycles(self):
        tests = matpoint.run(text=SAND + "test each n in 2, 3\nrepeat n\nstage mixed\nend").tests
        self.assertEqual(list(tests["n=3"].cycles["cycle"]), [1, 2, 3])

    def test_errors_carry_the_message_and_the_rows(self):
        with self.assertRaisesRegex(matpoint.BadInput, "did you mean `phi`"):
            matpoint.run(text=SHEARED.replace("phi", "phii"))
        with self.assertRaisesRegex(matpoint.Stopped, "limit load") as stop:
            matpoint.run(text=SAND + "stage triaxial drained\nq = 300")
        self.assertAlmostEqual(stop.exception.result.table["q"][-1], 234.641016, 5)
        with self.assertWarnsRegex(UserWarning, "allows 50 %"):
            matpoint.run(text=SHEARED + "check q = 200 within 0.5")

    def test_a_fit_goes_straight_into_a_law(self):
        np.savetxt("t.csv", [[0, 0], [0.01, 3]], delimiter=",")
        result = matpoint.run(text='units MPa\nmaterial elastic\nnu = 0\nE = fit 90 in 9 .. 900\n'
                              'data "t.csv"\nstage uniaxial\neps_zz = column 1\n'
                              'compare sig_zz = column 2')
        self.assertAlmostEqual(result.fitted["E"].value, 300, 2)
        self.assertLess(result.tests[""].misfits["sig_zz"], 1e-5)
        law = matpoint.Law.load(text=result.material, unit="kPa")
        self.assertAlmostEqual(law.stiffness(law.start(np.zeros(6)))[0, 0, 0] / 3e5, 1, 4)


class Laws(unittest.TestCase):
    def test_many_points_are_updated_and_the_old_ones_kept(self):
        law = matpoint.Law("von-mises", K=300, G=100, sigma_y=3**0.5)
        old = law.start(np.zeros((50, 6)))
        strain = np.zeros((6, 50)).T
        strain[:, 3] = np.linspace(0, 0.0196, 50)
        new, tangent = law.update(old, strain)
        np.testing.assert_allclose(new.stress[:, 3], np.minimum(100 * strain[:, 3], 1))
        np.testing.assert_allclose(tangent[[1, -1], 3, 3], [100, 0], atol=1e-4)
        self.assertGreater(new.state[-1, law.variables["epsp_eq"]], 0)
        self.assertFalse(old.stress.any() or old.state[:, :7].any())

    def test_bad_input_is_an_exception(self):
        clay = matpoint.Law("cam-clay", **{"lambda": 0.2}, kappa=0.04, M=1, nu=0.3, mu=0.01)
        points = clay.start([-100, -100, -100, 0, 0, 0], e=1, OCR=2)
        for message, attempt in (("duration", lambda: clay.update(points, np.zeros(6))),
                                 ("shape", lambda: clay.update(points, np.zeros(5), duration=1)),
                                 ("mean stress", lambda: clay.start(np.zeros(6), e=1, OCR=1)),
                                 ("out of range", lambda: matpoint.Law("elastic", E=1, nu=1))):
            with self.assertRaisesRegex(matpoint.BadInput, message):
                attempt()
        with self.assertRaises(matpoint.Stopped):
            clay.update(points, np.full(6, np.nan), duration=1)

    def test_temperatures_are_checked_and_a_copy_lives(self):
        law = copy.copy(matpoint.Law.load(
            text="material elastic\nE = table(temperature, 20, 200, 600, 100)\nnu = 0\n"
                 "initial\ntemperature = 20\n"))
        points = law.start(np.zeros((3, 6)), temperature=600)
        self.assertAlmostEqual(law.stiffness(points, 600)[0, 0, 0], 100)
        for attempt in (lambda: law.stiffness(points), lambda: law.stiffness(points, 601),
                        lambda: law.update(points, np.zeros(6), temperature=[20, 20, 20]),
                        lambda: law.start(np.zeros(6), temperature=np.nan)):
            with self.assertRaisesRegex(matpoint.BadInput, "temperature"):
                attempt()


unittest.main()
