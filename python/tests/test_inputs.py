"""Every shape of formula and proof, and every kind of bad input."""

from __future__ import annotations

import array
import ctypes
import gzip
import io
import lzma
import os
import subprocess
from collections import UserString
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import pytest

from drat2lrat import check, verify

Clauses = list[list[int]]
PROOF = b"2 0\n0\n"


def test_a_formula_has_many_shapes(small: Clauses, small_file: Path) -> None:
    text = small_file.read_bytes()
    for formula in (
        small_file,
        str(small_file),
        text,
        lzma.compress(text),
        io.StringIO(text.decode()),
        small,
        {frozenset(clause) for clause in small},
        (iter(clause) for clause in small),
    ):
        assert verify(formula, PROOF).counts.core_clauses == 4


def test_a_proof_has_many_shapes(small: Clauses, tmp_path: Path) -> None:
    path = tmp_path / os.fsdecode("pr\u00fcf.drat.gz")
    path.write_bytes(gzip.compress(PROOF))
    with path.open("rb") as packed, gzip.open(path, "rt") as text:
        for proof in (
            path,
            str(path),
            packed,
            text,
            PROOF,
            bytearray(PROOF),
            memoryview(PROOF),
            b"a\x04\x00a\x00",
            ["2 0", "0"],
            [b"2 0\n", b"0\n"],
            (line for line in ("2 0\r\n", "0")),
        ):
            assert verify(small, proof).counts.lemmas == 2
        assert not packed.closed


def test_a_proof_comes_through_a_pipe(small: Clauses) -> None:
    script = "echo 2 0; sleep 0.3; echo 0"
    with subprocess.Popen(["sh", "-c", script], stdout=subprocess.PIPE) as solver:
        assert solver.stdout
        assert verify(small, solver.stdout).counts.lemmas == 2


def test_lines_keep_their_numbers_across_chunks(small: Clauses) -> None:
    failure = verify(small, ["c"] * 300_000 + ["c\n"] * 300_000 + ["d 1 2 0", "2 0", "0"]).failure
    assert failure and failure.line == 600_002


def test_the_name_of_a_file_object_gives_the_format(small: Clauses, tmp_path: Path) -> None:
    path = tmp_path / "proof.lrat"
    path.write_text("5 2 0 1 2 0\n6 0 5 3 4 0\n")
    with path.open("rb") as proof:
        assert verify(small, proof)
    assert verify(small, path.read_bytes(), format="lrat")


def test_the_empty_formula_and_the_empty_clause() -> None:
    assert not verify([], [])
    assert verify([[1], []], []).core == [[]]


def test_an_exception_in_an_input_is_the_callers(small: Clauses, tmp_path: Path) -> None:
    def lines() -> Iterator[str]:
        yield from ["2 0"] * 10_000
        raise KeyError("mine")

    with pytest.raises(KeyError, match="mine"):
        verify(small, lines(), lrat=tmp_path / "out.lrat")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("number", [0, 2**31, -(2**31), 2**70, 1.5, "1", None, [1]])
def test_what_is_no_literal_is_named(number: Any) -> None:  # noqa: ANN401
    with pytest.raises(ValueError, match="formula: clause 2: expected a literal"):
        verify([[1], [2, number]], [])
    with pytest.raises(ValueError, match="assumptions: expected a literal"):
        verify([[1]], [], assumptions=[number])


TEXTS: list[Callable[[bytes], Any]] = [
    bytes,
    bytearray,
    memoryview,
    bytes.decode,
    io.BytesIO,
    lambda text: io.StringIO(text.decode()),
    lambda text: UserString(text.decode()),
    lambda text: array.array("B", text),
    lambda text: ctypes.create_string_buffer(text, len(text)),
    lambda text: (ctypes.c_wchar * len(text))(*text.decode()),
]


@pytest.mark.parametrize("kind", TEXTS)
@pytest.mark.parametrize("text", [b"", b"-1", b"1 0"])
@pytest.mark.parametrize("call", [verify, check])
def test_text_is_never_taken_for_literals(
    call: Callable[..., object], text: bytes, kind: Callable[[bytes], Any]
) -> None:
    with pytest.raises(TypeError, match="formula: clause 2: .* pass each clause as integers"):
        call([[1], kind(text)], [])
    with pytest.raises(TypeError, match="target: clause 1: .* pass each clause as integers"):
        call([[1]], [], target=[kind(text)])
    with pytest.raises(TypeError, match="assumptions: .* pass integers"):
        call([[1]], [], assumptions=kind(text))


@pytest.mark.parametrize("text", [UserString(""), array.array("B")])
def test_empty_text_is_never_taken_for_a_target_without_clauses(text: Any) -> None:  # noqa: ANN401
    with pytest.raises(TypeError, match="target: .* one bytes object"):
        verify([[1]], [], target=text)


def test_the_lines_of_a_formula_are_taken_once_they_are_joined() -> None:
    lines = b"p cnf 1 1\n1 0\n".split(b"\n")
    with pytest.raises(TypeError, match="the whole DIMACS file as one bytes object"):
        verify(lines, [])
    assert verify(b"\n".join(lines), []).verdict == "not-verified"


@pytest.mark.parametrize("code", "bhilq")
def test_buffers_of_signed_integers_are_clauses(small: Clauses, code: str) -> None:
    arrays = [array.array(code, clause) for clause in small]
    assert verify(arrays, PROOF).core == small
    assert verify([memoryview(clause) for clause in arrays], PROOF).core == small


def test_a_long_value_is_not_quoted_whole() -> None:
    long: Any = [[list(range(100_000))]]
    with pytest.raises(ValueError, match=r"found \[0, 1, 2.{,200}$"):
        verify(long, [])


def test_syntax_errors_have_the_commands_message(small_file: Path, tmp_path: Path) -> None:
    proof = tmp_path / "bad\nname.drat"
    proof.write_text("1 2 0\n1 x 0\n")
    with pytest.raises(ValueError, match="line 2") as raised:
        verify(small_file, proof)
    command = subprocess.run(["drat2lrat", "verify", small_file, proof], capture_output=True)
    assert command.stderr.decode() == f"drat2lrat: error: {raised.value}\n"


def test_files_that_cannot_be_used_are_os_errors(small: Clauses, tmp_path: Path) -> None:
    with pytest.raises(FileNotFoundError, match=r"cannot read .*missing\.lrat"):
        check(small, tmp_path / "missing.lrat")
    with pytest.raises(OSError, match="out.lrat"):
        verify(small, PROOF, lrat=tmp_path / "missing" / "out.lrat")


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"formula": 7}, TypeError, "the formula is a path"),
        ({"formula": [1, 2]}, ValueError, "clause 1: expected literals, found 1"),
        ({"formula": b"p cnf 1 2\n1 0\n-1 0\n0\n"}, ValueError, "formula: .*line 4"),
        ({"proof": None}, TypeError, "with_proof=True"),
        ({"proof": [[2], []]}, TypeError, "str or bytes, not list"),
        ({"format": "trace"}, ValueError, "for format"),
        ({"certified": "lean"}, ValueError, "coq, acl2, cake_lpr"),
        ({"threads": 0}, ValueError, "for threads"),
        ({"threads": 10**6}, ValueError, "for threads"),
        ({"time_limit": -1}, ValueError, "for time_limit"),
        ({"time_limit": float("nan")}, ValueError, "for time_limit"),
        ({"memory_limit": "much"}, ValueError, "for memory_limit"),
        ({"memory_limit": -1}, ValueError, "for memory_limit"),
        ({"target": [], "assumptions": [1]}, ValueError, "assumptions"),
        ({"lrat": 3}, TypeError, "lrat is a path or a file"),
        ({"lrat": io.StringIO(), "binary": True}, ValueError, "binary mode"),
    ],
)
def test_bad_arguments_are_named(
    small: Clauses, arguments: dict[str, Any], error: type[Exception], message: str
) -> None:
    with pytest.raises(error, match=message):
        verify(**{"formula": small, "proof": PROOF, **arguments})
