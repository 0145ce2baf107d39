"""The keywords, and what a report holds."""

from __future__ import annotations

import io
import pickle
from pathlib import Path

import pytest

from drat2lrat import Deletion, check, verify

Clauses = list[list[int]]


def test_a_success_has_the_core_and_the_counts(small: Clauses) -> None:
    report = verify([[3, 4], *small], ["3 4 1 0", "2 0", "d 4 0", "0"])
    assert report and report.verified and report.verdict == "verified"
    assert (report.core, report.failed_assumptions) == (small, [])
    assert (report.failure, report.explanation, report.certified) == (None, None, None)
    counts = report.counts
    assert (counts.variables, counts.clauses, counts.lemmas, counts.deletions) == (4, 5, 3, 1)
    assert (counts.core_clauses, counts.core_lemmas, counts.rat_lemmas) == (4, 1, 0)
    assert pickle.loads(pickle.dumps(report)) == report


def test_a_wrong_proof_is_a_report_with_an_explanation(small: Clauses) -> None:
    report = verify(small, ["d 1 2 0", "d 5 0", "2 0", "0"])
    assert not report and report.verdict == "not-verified"
    assert (report.core, report.failed_assumptions) == (None, None)
    assert report.failure and (report.failure.step, report.failure.lemma) == (3, [2])
    explanation = report.explanation
    assert explanation and explanation.conflict and not explanation.cut_off
    assert explanation.assignment == [-2, -1]
    assert [(failed.pivot, failed.candidate) for failed in explanation.pivots] == [(2, [1, -2])]
    assert explanation.deletions == [Deletion(step=1, line=1, byte=None, clause=[1, 2])]
    assert [deletion.clause for deletion in explanation.absent_deletions] == [[5]]
    assert "would hold but for" in str(explanation)
    assert str(report).startswith('not verified: step 3 (line 3), "2 0": ')
    assert str(report).endswith(str(explanation))


def test_a_binary_proof_fails_at_a_byte(small: Clauses) -> None:
    report = verify(small, b"d\x02\x04\x00a\x04\x00a\x00", explain=False)
    assert report.failure and (report.failure.line, report.failure.byte) == (None, 4)
    assert report.explanation is None


def test_warnings_do_not_flood(small: Clauses) -> None:
    report = verify(small, ["d 9 0"] * 100 + ["2 0"])
    assert len(report.warnings) == 5 and "does not occur" in report.warnings[0]
    assert report.counts.absent_deletions == 100


def test_assumptions_are_part_of_the_verdict(small: Clauses) -> None:
    formula = [[*clause, 7] for clause in small]
    assert not verify(formula, ["2 7 0", "7 0"])
    certificate = io.BytesIO()
    report = verify(formula, ["2 7 0", "7 0"], assumptions=iter([5, -7]), lrat=certificate)
    assert (report.assumptions, report.failed_assumptions) == ([5, -7], [-7])
    assert report.core == [*formula, [-7]]
    assert str(report) == "verified under the assumptions 5 -7"
    assert check(formula, certificate.getvalue(), assumptions=[5, -7])
    assert not check(formula, certificate.getvalue())


def test_contradictory_assumptions_get_a_warning() -> None:
    report = verify([[1, 2]], [], assumptions=[1, -1])
    assert report and len(report.warnings) == 1 and "contradict" in report.warnings[0]


def test_strict_honours_the_deletion_of_a_unit() -> None:
    formula = [[3], *([-3, x, y] for x in (1, -1) for y in (2, -2))]
    proof = ["d 3 0", "-3 2 0", "-3 0", "0"]
    assert verify(formula, proof).counts.ignored_deletions == 1
    assert verify(formula, proof) and not verify(formula, proof, strict=True)


def test_a_target_makes_it_a_transformation(small: Clauses) -> None:
    assert verify(small[:3], ["2 0"], target=[[2]]).verdict == "verified-transformation"
    report = verify(small[:3], ["d 1 -2 0"], target=[[2], [1]])
    assert not report and report.explanation and (missing := report.explanation.missing)
    assert (missing.index, missing.clause, missing.deletions[0].clause) == (2, [1], [1, -2])


def test_a_format_gives_a_repeated_literal_its_meaning() -> None:
    formula, proof = [[1, 2], [-1, -2], [-1, 3], [-2, 4], [-3, 4]], ["1 1 -2 3 0"]
    certificate = io.StringIO()
    assert verify(formula, proof, target=[[1]], format="dpr", lrat=certificate)
    assert check(formula, certificate.getvalue().splitlines(), target=[[1]], format="lpr")
    assert not verify(formula, proof, target=[[1]], explain=False)

    explanation = verify(formula, ["1 1 -2 0"], target=[*formula, [1]], format="dpr").explanation
    assert explanation and explanation.candidate
    assert (explanation.candidate.clause, explanation.candidate.image) == ([-1, 3], [3])


@pytest.mark.parametrize("binary", [False, True])
def test_only_a_verified_proof_is_written(small: Clauses, tmp_path: Path, binary: bool) -> None:
    path, file = tmp_path / "proof.lrat", io.BytesIO()
    for output in (path, file):
        assert not verify(small, ["0"], lrat=output, binary=binary)
    assert not path.exists() and not file.getvalue()
    for output in (path, file):
        assert verify(small, ["2 0"], lrat=output, binary=binary, threads=2)
    assert path.read_bytes() == file.getvalue() and (0 in file.getvalue()) == binary
    report = check(small, path)
    assert report and report.core is None and report.counts.clauses == 4


def test_a_certified_checker_decides(small: Clauses) -> None:
    assert str(verify(small, ["2 0"], certified=True)) == "verified, certified by coq"
    assert check(small, ["5 2 0 1 2 0", "6 0 5 3 4 0"], certified="coq").certified == "coq"


def test_no_other_checker_steps_in(small: Clauses, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("PATH", "/nonexistent")
    with pytest.raises(OSError, match="cake_lpr"):
        verify(small, ["2 0"], certified="cake_lpr")
