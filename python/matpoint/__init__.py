"""matpoint from Python: run a path file, or update material points.

Tension is positive. Components are in the order xx, yy, zz, xy, xz, yz, with engineering shear
strains.
"""
from ._library import BadInput, Error, Stopped, version
from ._law import Law, Points
from ._run import Check, Fitted, Result, Test, run

__version__ = version()
__all__ = ["BadInput", "Check", "Error", "Fitted", "Law", "Points", "Result", "Stopped", "Test",
           "run"]
