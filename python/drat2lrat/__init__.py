"""Checks the proofs of SAT solvers.

`verify` takes a solver's proof, and `check` a certificate with hints, such as LRAT. `solve` runs a
solver and certifies its answer, and `check_model` takes a model. `solve_cubes` and `check_cubes`
are for cube-and-conquer.

>>> import drat2lrat
>>> report = drat2lrat.verify([[1, 2], [-1, 2], [1, -2], [-1, -2]], ["2 0", "0"])
>>> report.verified
True
"""

from ._api import check, check_model, solve, verify
from ._cubes import CubeCounts, CubeSolution, OpenCube, check_cubes, solve_cubes
from ._inputs import Formula, Proof
from ._native import __version__
from ._report import (
    Counts,
    Deletion,
    Explanation,
    FailedCandidate,
    FailedPivot,
    Failure,
    MissingClause,
    Report,
)
from ._solution import Solution

__all__ = [
    "Counts",
    "CubeCounts",
    "CubeSolution",
    "Deletion",
    "Explanation",
    "FailedCandidate",
    "FailedPivot",
    "Failure",
    "Formula",
    "MissingClause",
    "OpenCube",
    "Proof",
    "Report",
    "Solution",
    "__version__",
    "check",
    "check_cubes",
    "check_model",
    "solve",
    "solve_cubes",
    "verify",
]
