"""The classes of a report, and how they are filled from the JSON of the extension module."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

_T = TypeVar("_T")
_Object = dict[str, Any]


@dataclass(frozen=True)
class Counts:
    """Sizes. Each is None if the check did not get that far, or has no such figure."""

    variables: int | None = None
    clauses: int | None = None
    lemmas: int | None = None
    deletions: int | None = None
    ignored_deletions: int | None = None
    """Deletions of unit clauses and of reasons, which count only under `strict`."""
    absent_deletions: int | None = None
    """Deletions of clauses that were not live."""
    core_clauses: int | None = None
    core_lemmas: int | None = None
    rat_lemmas: int | None = None
    """The lemmas of the core that are RAT and not RUP."""
    resolutions: int | None = None
    checked_lemmas: int | None = None
    """The lemmas of the certificate that the trusted checker accepted."""
    trusted_clauses: int | None = None
    """The `t` steps of the proof, or the trusted clauses that `check` was given."""
    core_trusted_clauses: int | None = None


@dataclass(frozen=True)
class Failure:
    """Why a proof is not verified. If no step is to blame, it has no place and no lemma."""

    reason: str
    likely_cause: str | None
    """A guess, such as that the proof is in another format."""
    text: str = field(repr=False)
    step: int | None = None
    """The number of the invalid step, counted from 1 over additions and deletions."""
    line: int | None = None
    byte: int | None = None
    """The offset of the step in a binary proof, which has no lines."""
    lemma: list[int] | None = None

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Deletion:
    """A step of the proof that deletes a clause."""

    step: int
    line: int | None
    byte: int | None
    clause: list[int]


@dataclass(frozen=True)
class FailedPivot:
    """Shows that a lemma is not RAT on one of its literals."""

    pivot: int
    candidate: list[int]
    """A live clause whose resolvent with the lemma is not RUP."""
    assignment: list[int]
    """What propagation adds when that resolvent is assumed false."""


@dataclass(frozen=True)
class FailedCandidate:
    """Shows that a lemma does not hold with its witness."""

    clause: list[int]
    is_lemma: bool
    """Whether the candidate is the lemma itself, and no live clause."""
    image: list[int]
    """The clause under the witness, which does not follow by propagation."""
    assignment: list[int]
    """What propagation adds when the image is assumed false."""


@dataclass(frozen=True)
class MissingClause:
    """The first clause of the target that is neither live at the end nor implied by propagation."""

    index: int
    """Its number in the target, counted from 1."""
    clause: list[int]
    assignment: list[int]
    """The true literals where propagation stops, with the clause assumed false."""
    deletions: list[Deletion]
    """A minimal set of deletions without which it would hold."""


@dataclass(frozen=True)
class Explanation:
    """The evidence against the step that `Report.failure` names. `str` puts it into words."""

    assignment: list[int]
    """The true literals where propagation stops, with the lemma assumed false."""
    pivots: list[FailedPivot]
    candidate: FailedCandidate | None
    """The candidate that fails, for a lemma with a witness. There are no pivots then."""
    two_values: int | None
    """A variable to which the witness gives two values."""
    deletions: list[Deletion]
    """A minimal set of deletions without which the lemma would hold."""
    absent_deletions: list[Deletion]
    """Deletions of clauses that were not live."""
    missing: MissingClause | None
    conflict: bool
    """Whether the proof reaches a conflict, if its lemmas are taken on trust."""
    cut_off: bool
    """Whether the proof ends inside a step."""
    text: str = field(repr=False)

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Report:
    """The result of a check. It is true exactly when the proof is verified with nothing on trust.

    >>> import drat2lrat
    >>> report = drat2lrat.verify([[1, 2], [1, -2], [3, 4], [-1]], [])
    >>> bool(report), report.core
    (True, [[1, 2], [1, -2], [-1]])
    >>> print(report)
    verified
    """

    verified: bool
    verdict: str
    """As in JSON: `verified`, `verified-with-trusted-clauses`, `verified-transformation`,
    `verified-sat` or `not-verified`."""
    assumptions: list[int]
    """The literals under which the verdict holds."""
    failed_assumptions: list[int] | None
    """The assumptions that the core needs. None without a core."""
    certified: str | None
    """The formally verified checker that accepted the proof."""
    counts: Counts
    warnings: list[str]
    """The first five warnings of each kind."""
    failure: Failure | None
    explanation: Explanation | None
    _core: bytes | None = field(repr=False)
    _trusted: bytes | None = field(default=None, repr=False)

    @cached_property
    def core(self) -> list[list[int]] | None:
        """The clauses that the proof needs, with each failed assumption as a unit clause.

        None if the proof has failed, and from `check`.
        """
        if self._core is None:
            return None
        return [_clause(line) for line in self._core.splitlines()[1:]]

    @cached_property
    def trusted_clauses(self) -> dict[int, list[int]] | None:
        """The trusted clauses that the proof needs, by their numbers among its `t` steps, from 1.

        They are what the checker read, and remain to be checked by other means. None unless
        `verify` had `trust` and has accepted the proof.
        """
        if self._trusted is None:
            return None
        lines = self._trusted.splitlines()
        numbers = (int(comment.split()[-1]) for comment in lines[1::2])
        return dict(zip(numbers, map(_clause, lines[2::2])))

    def __bool__(self) -> bool:
        return self.verified

    def __str__(self) -> str:
        headline = self.verdict.replace("-", " ")
        if self.assumptions:
            headline += f" under the assumptions {' '.join(map(str, self.assumptions))}"
        if self.certified:
            headline += f", certified by {self.certified}"
        if not self.failure:
            return headline
        lines = [f"{headline}: {self.failure}", self.failure.likely_cause, self.explanation]
        return "\n".join(str(line) for line in lines if line)


def _clause(line: bytes) -> list[int]:
    return list(map(int, line.split()[:-1]))


def report_of(text: str, core: bytes | None, trusted: bytes | None = None) -> Report:
    """Builds a report from the extension module's JSON, and two sets of clauses as DIMACS."""
    fields = json.loads(text)
    failure = fields.pop("failure")
    failure_text, explanation_text = fields.pop("failure_text"), fields.pop("explanation_text")
    counts = Counts(**fields.pop("counts"))
    return Report(
        **fields,
        counts=counts,
        failure=None if failure is None else _instance(Failure, {**failure, "text": failure_text}),
        explanation=None if explanation_text is None else _explanation(failure, explanation_text),
        _core=core,
        _trusted=trusted,
    )


def _explanation(failure: _Object, text: str) -> Explanation:
    """The command's JSON keeps the evidence in `failure`, and part of it in `failure.witness`."""
    empty: _Object = {"assignment": [], "pivots": [], "deletions": []}
    return _instance(Explanation, {**empty, **failure, **failure.get("witness", {}), "text": text})


_CLASSES: dict[str, type] = {
    "absent_deletions": Deletion,
    "candidate": FailedCandidate,
    "deletions": Deletion,
    "missing": MissingClause,
    "pivots": FailedPivot,
}
"""The class of the objects under each key of the JSON."""


def _instance(cls: type[_T], values: _Object) -> _T:
    """Fills each field of a dataclass from the key of the same name. An absent key gives None."""
    names: Iterable[str] = vars(cls)["__dataclass_fields__"]
    return cls(**{name: _converted(name, values.get(name)) for name in names})


def _converted(key: str, value: object) -> object:
    """The value under a key, with its JSON objects turned into instances."""
    if isinstance(value, list) and key in _CLASSES:
        return [_converted(key, item) for item in value]
    return _instance(_CLASSES[key], value) if isinstance(value, dict) else value
