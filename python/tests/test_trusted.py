"""Proofs with trusted clauses."""

from __future__ import annotations

import io
import pickle

import pytest

from drat2lrat import check, verify

FORMULA = [[1, 2], [-1, 2], [1, -2]]
PROOF = ["t 3 4 0", "2 0", "t -1 -2 0", "0"]


def test_nothing_is_trusted_unless_that_is_asked_for() -> None:
    with pytest.raises(ValueError, match="--trust"):
        verify(FORMULA, PROOF)


@pytest.mark.parametrize("certified", [False, True])
def test_the_verdict_is_no_plain_refutation_and_check_repeats_it(certified: bool) -> None:
    lrat = io.BytesIO()
    report = verify(FORMULA, PROOF, trust=True, certified=certified, lrat=lrat)
    assert not report and not report.verified and report.failure is None
    assert report.verdict == "verified-with-trusted-clauses"
    assert str(report).startswith("verified with trusted clauses")
    assert (report.core, report.trusted_clauses) == (FORMULA, {2: [-1, -2]})
    assert (report.counts.trusted_clauses, report.counts.core_trusted_clauses) == (2, 1)
    assert pickle.loads(pickle.dumps(report)) == report

    assert report.trusted_clauses
    trusted = report.trusted_clauses.values()
    again = check(FORMULA, lrat.getvalue(), trusted=trusted, certified=certified)
    assert (again.verified, again.verdict) == (False, report.verdict)
    assert again.counts.trusted_clauses == 1
    assert check(FORMULA, lrat.getvalue()).verdict == "not-verified"


def test_a_core_without_trusted_clauses_is_a_plain_refutation() -> None:
    report = verify([*FORMULA, [-1, -2]], ["t 3 4 0", "2 0"], trust=True)
    assert report and report.verdict == "verified" and report.trusted_clauses == {}
    assert verify([*FORMULA, [-1, -2]], ["2 0"]).trusted_clauses is None


def test_a_rat_step_must_hold_against_later_trusted_clauses() -> None:
    report = verify(FORMULA, ["3 0", "t -3 0", "0"], trust=True)
    assert report.failure and report.failure.step == 1
    assert (report.verdict, report.core, report.trusted_clauses) == ("not-verified", None, None)


def test_a_target_takes_no_trusted_clauses() -> None:
    with pytest.raises(ValueError, match="target"):
        verify(FORMULA, PROOF, trust=True, target=FORMULA)
    with pytest.raises(ValueError, match="target"):
        check(FORMULA, [], trusted=[[1]], target=FORMULA)
