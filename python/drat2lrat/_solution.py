"""The result of `solve`."""

from __future__ import annotations

from dataclasses import dataclass

from ._report import Report


@dataclass(frozen=True)
class Solution:
    """A solver's answer, as far as the proved checker has confirmed it.

    There are three answers, so a solution is neither true nor false: ask `satisfiable`.
    """

    verdict: str
    """`satisfiable`, `unsatisfiable` or `unknown`, as in the command's JSON."""
    model: list[int] | None
    """The certified literals. A variable that the solver has left out may take either value."""
    cause: str | None
    """Why the answer is unknown, such as `crash`, `wrong-proof` or `no-answer`."""
    report: Report
    """The check of the model or the proof. For an unknown answer it has the `failure`."""

    @property
    def satisfiable(self) -> bool | None:
        """None if the answer is unknown."""
        return {"satisfiable": True, "unsatisfiable": False}.get(self.verdict)

    def __bool__(self) -> bool:
        raise TypeError("a solution may be unknown; ask for its satisfiable or its verdict")

    def __str__(self) -> str:
        if self.report.failure:
            return f"{self.verdict}: {self.report.failure}"
        return f"{self.verdict}, certified by {self.report.certified}"
