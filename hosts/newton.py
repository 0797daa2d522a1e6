"""A matpoint law in GetFEM: the Newton loop, to copy and adapt."""
from typing import Any, Optional

import getfem as gf
import numpy as np
import numpy.typing as npt

import matpoint

Array = npt.NDArray[np.float64]
Mask = npt.NDArray[np.bool_]

# The six strains of a displacement v, in matpoint's order.
PLANE = "[Grad(v)(1,1), Grad(v)(2,2), 0, Grad(v)(1,2) + Grad(v)(2,1), 0, 0]"
AXISYMMETRIC = "[Grad(v)(1,1), Grad(v)(2,2), v(1)/X(1), Grad(v)(1,2) + Grad(v)(2,1), 0, 0]"
SOLID = ("[Grad(v)(1,1), Grad(v)(2,2), Grad(v)(3,3), Grad(v)(1,2) + Grad(v)(2,1),"
         " Grad(v)(1,3) + Grad(v)(3,1), Grad(v)(2,3) + Grad(v)(3,2)]")

STIFFENING = 1e-6
MOST_ITERATIONS, MOST_HALVINGS = 40, 10


def regular(tangent: Array, elastic: Array) -> Array:
    """On an edge or at an apex a tangent is singular; a little elasticity is added there."""
    singular = np.abs(np.linalg.det(tangent)) < STIFFENING * np.linalg.det(elastic)
    return np.where(singular[:, None, None], tangent + STIFFENING * elastic, tangent)


class Body:
    """A mesh with two Gauss points each way, free of stress at first."""

    def __init__(self, mesh: Any, law: matpoint.Law, strains: str = PLANE, element: str = "",
                 accuracy: float = 1e-3) -> None:
        size = mesh.dim()
        self.mesh, self.law, self.accuracy = mesh, law, accuracy
        self.weight = "X(1)" if strains == AXISYMMETRIC else "1"
        self.fem = gf.MeshFem(mesh, size)
        self.fem.set_fem(gf.Fem(element or f"FEM_QK({size},1)"))
        self.rule = gf.MeshIm(mesh, gf.Integ(f"IM_GAUSS_PARALLELEPIPED({size},3)"))
        self.six = gf.MeshImData(self.rule, -1, [6])
        self.model = gf.Model("real")
        self.model.add_fem_variable("u", self.fem)
        self.model.add_im_data("sig", self.six)
        self.model.add_im_data("D", gf.MeshImData(self.rule, -1, [6, 6]))
        self.model.add_macro("Eps(v)", strains)
        # Where each unknown is and which way it points; and where each Gauss point is.
        self.node: Array = self.fem.basic_dof_nodes()
        self.axis = np.arange(self.fem.nbdof()) % size
        self.at: Array = self.model.interpolation(
            "X", gf.MeshImData(self.rule, -1, [size])).reshape(-1, size).T
        self.built: Mask = np.ones(self.at.shape[1], dtype=bool)
        self.points = law.start(np.zeros((len(self.built), 6)))
        self.tangent = law.stiffness(self.points)
        self.u, self.force = np.zeros(len(self.axis)), np.zeros(len(self.axis))

    def assemble(self, order: int, form: str, region: int = -1) -> Any:
        return gf.asm_generic(self.rule, order, f"{self.weight} * ({form})", region, self.model)

    def respond(self, move: Array) -> tuple[matpoint.Points, Array, Array]:
        """Always from the last converged points, which stay as they are."""
        self.model.set_variable("u", move)
        strain = self.model.interpolation("Eps(u)", self.six).reshape(-1, 6) * self.built[:, None]
        points, tangent = self.law.update(self.points, strain, accuracy=self.accuracy)
        self.model.set_variable("sig", points.stress.ravel())
        return points, tangent, self.assemble(1, "sig . Eps(Test_u)")

    def correction(self, tangent: Array, residual: Array, free: Mask, imposed: Array) -> Array:
        """GetFEM stores matrices by columns."""
        self.model.set_variable("D", (tangent * self.built[:, None, None]).swapaxes(1, 2).ravel())
        matrix = self.assemble(2, "(D * Eps(Test2_u)) . Eps(Test_u)")
        rows = np.flatnonzero(free)
        move = imposed.copy()
        move[rows] = gf.linsolve_mumps(gf.Spmat("copy", matrix, rows, rows),
                                       (residual - matrix.mult(imposed))[rows]).ravel()
        return move

    def step(self, load: Array, free: Mask, imposed: Optional[Array] = None, *,
             goes_on: bool = False, tolerance: float = 1e-10) -> int:
        """Finds equilibrium with `load`, while the unknowns that are not free move by `imposed`.

        The first matrix is elastic, or with `goes_on` the last converged one. Returns the number
        of linear solves; raises matpoint.Stopped, with nothing changed, if the step must be cut.
        """
        elastic, still = self.law.stiffness(self.points), np.zeros_like(self.u)
        move = self.correction(regular(self.tangent, elastic) if goes_on else elastic,
                               load - self.force, free, still if imposed is None else imposed)
        points, tangent, force = self.respond(move)
        for solves in range(1, MOST_ITERATIONS):
            residual = np.linalg.norm((load - force)[free])
            if residual <= tolerance * (np.linalg.norm(load[free]) or np.linalg.norm(force)):
                # A point that has only just reached its surface counts as elastic.
                flowed = np.abs(points.state - self.points.state)[:, :6].max(axis=1) > 1e-12
                self.tangent = np.where(flowed[:, None, None], tangent, elastic)
                self.points, self.force = points, force
                self.u = self.u + move
                return solves
            change = self.correction(regular(tangent, elastic), load - force, free, still)
            for _ in range(MOST_HALVINGS):
                points, tangent, force = self.respond(move + change)
                if np.linalg.norm((load - force)[free]) < residual:
                    break
                change = change / 2
            else:
                change = change * 2
            move = move + change
        raise matpoint.Stopped("no equilibrium was found; take a shorter step")
