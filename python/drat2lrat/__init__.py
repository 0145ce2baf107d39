"""Checks the proofs of SAT solvers.

`verify` takes a solver's proof, and `check` a certificate with hints, such as LRAT.

>>> import drat2lrat
>>> report = drat2lrat.verify([[1, 2], [-1, 2], [1, -2], [-1, -2]], ["2 0", "0"])
>>> report.verified
True
"""

from ._api import check, verify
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

__all__ = [
    "Counts",
    "Deletion",
    "Explanation",
    "FailedCandidate",
    "FailedPivot",
    "Failure",
    "Formula",
    "MissingClause",
    "Proof",
    "Report",
    "__version__",
    "check",
    "verify",
]
