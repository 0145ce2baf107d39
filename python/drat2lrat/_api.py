"""The functions of the package, each of which does what a command does."""

from __future__ import annotations

import io
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import IO, Any

from . import _native
from ._command import use_for_proved_checker
from ._inputs import (
    Formula,
    Model,
    Path,
    Proof,
    formula_source,
    model_source,
    path_of,
    proof_source,
)
from ._report import Report, report_of
from ._solution import Solution


def verify(
    formula: Formula,
    proof: Proof,
    *,
    assumptions: Iterable[int] | None = None,
    format: str | None = None,
    target: Formula | None = None,
    strict: bool = False,
    explain: bool = True,
    trust: bool = False,
    certified: bool | str = False,
    lrat: Path | IO[Any] | None = None,
    binary: bool = False,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
) -> Report:
    """Finds the hints for a solver's proof, and lets the trusted checker decide.

    Args:
        formula: A path, the bytes of a DIMACS file, a file object, or any iterable of clauses,
            such as a PySAT `CNF`. A `str` is always a path. Files may be compressed.
        proof: A path, bytes, a file object, or lines, such as those of PySAT's `get_proof()`.
        assumptions: Literals that join the formula as unit clauses.
        format: `drat`, `dpr`, `dsr`, `frat`, `lrat`, `lpr` or `lsr`. By default what the name of
            the proof ends in, or else DRAT.
        target: Prove a reduction to this formula instead of a refutation.
        strict: Honour every deletion, also of unit clauses and of the reasons of units.
        explain: After a failure, check every lemma to find the first invalid one and its cause.
        trust: Let each `t` step add a trusted clause. If the proof needs some, the report has them,
            and the verdict `verified-with-trusted-clauses`.
        certified: Let a formally verified checker decide: `coq`, which is built in, or `acl2` or
            `cake_lpr`, which must be on PATH. True is `coq`.
        lrat: A path or a file object that gets the certificate, if the proof is verified.
        binary: Write the certificate in binary.
        threads: By default the available cores, up to the command's cap.
        time_limit: Wall-clock seconds. By default there is none.
        memory_limit: Bytes, or a size such as `"500M"`, by which the process may grow. By default
            what the machine offers.

    Returns:
        A report, also for a wrong proof.

    Raises:
        TypeError: An argument has none of these shapes. Text or bytes are never a clause.
        ValueError: An input is malformed, or the options do not go together.
        OSError: A file cannot be read or written, or the certified checker cannot run.
        TimeoutError: The time limit was reached.
        MemoryError: The memory limit was reached.

    A proof under assumptions:

    >>> report = verify([[1, 2], [-1, 2, 7], [-2, 7]], ["7 0"], assumptions=[-7, 5])
    >>> report.verified, report.failed_assumptions
    (True, [-7])

    A solver that deletes a clause one step too early:

    >>> report = verify([[1, 2], [-1, 2], [1, -2], [-1, -2]], ["d 1 2 0", "2 0", "0"])
    >>> report.verified, report.failure.line, report.failure.lemma
    (False, 2, [2])
    >>> report.explanation.deletions
    [Deletion(step=1, line=1, byte=None, clause=[1, 2])]

    A proof that needs its second trusted clause, and so is no refutation by itself:

    >>> report = verify([[1, 2], [-1, 2]], ["t 3 4 0", "2 0", "t -2 0"], trust=True)
    >>> report.verified, report.verdict, report.trusted_clauses
    (False, 'verified-with-trusted-clauses', {2: [-2]})
    """
    limits = threads, time_limit, memory_limit
    request = request_of(
        formula, proof_source(proof), assumptions, format, target, certified, *limits
    )
    with _path_for(lrat, binary) as path:
        rules = bool(strict), bool(explain), bool(trust)
        report, trusted = _native.verify(request, *rules, path, bool(binary))
    return report_of(*report, trusted)


def check(
    formula: Formula,
    proof: Proof,
    *,
    assumptions: Iterable[int] | None = None,
    format: str | None = None,
    target: Formula | None = None,
    trusted: Formula | None = None,
    certified: bool | str = False,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
) -> Report:
    """Checks every step of a certificate with the trusted checker, by the hints that it has.

    `format` is `lrat`, `lpr`, `lsr` or `grit`: by default what the name of the proof ends in, or
    else LRAT. `trusted` holds trusted clauses that join the formula, with the ids after the
    assumptions. The rest is as for `verify`. The report has no core and no explanation.

    >>> formula = [[1, 2], [-1, 2], [1, -2], [-1, -2]]
    >>> check(formula, ["5 2 0 1 2 0", "6 0 5 3 4 0"]).verified
    True
    >>> check(formula, ["5 2 0 1 2 0", "6 0 5 3 0"]).failure.step
    2
    """
    limits = threads, time_limit, memory_limit
    request = request_of(
        formula, proof_source(proof), assumptions, format, target, certified, *limits
    )
    if trusted is not None:
        request["trusted"] = formula_source(trusted, "trusted")
    return report_of(*_native.check(request))


def check_model(
    formula: Formula,
    model: Model,
    *,
    assumptions: Iterable[int] | None = None,
    certified: bool | str = False,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
) -> Report:
    """Checks that a model satisfies the formula and holds the assumptions.

    `model` is an iterable of literals, or a path, bytes or a file object with a solver's output or
    a list of literals. It may leave out variables that no clause needs. The other arguments are
    as for `verify`.

    >>> check_model([[1, 2], [-1, 3]], [-1, 2]).verified
    True
    >>> print(check_model([[1, 2], [-1, 3]], b"v 1 2 0").failure)
    the model does not satisfy clause 2, "-1 3 0"
    """
    limits = None, time_limit, memory_limit
    request = request_of(formula, model_source(model), assumptions, None, None, certified, *limits)
    return report_of(*_native.check_model(request))


def solve(
    formula: Formula,
    solver: Path | Iterable[Path],
    *,
    assumptions: Iterable[int] | None = None,
    format: str | None = None,
    strict: bool = False,
    core: bool = False,
    lrat: Path | IO[Any] | None = None,
    binary: bool = False,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
) -> Solution:
    """Runs a SAT solver, and returns its answer only if the proved checker confirms it.

    Args:
        solver: A program, or a list of a program and its arguments. No shell reads them. `{cnf}`
            and `{proof}` stand for its two files, and one that is not mentioned is appended.
        format: The format of its proof. The default is DRAT.
        core: Find the clauses and the assumptions that an unsatisfiable answer needs.

    The other arguments and the exceptions are those of `verify`. A solver that fails or lies gives
    an unknown answer, and one that cannot be started an `OSError`.

    Here a shell stands in for a solver such as `"kissat"`:

    >>> solution = solve([[1, 2], [-1]], ["sh", "-c", "echo s SATISFIABLE; echo v -1 2 0"])
    >>> solution.satisfiable, solution.model
    (True, [-1, 2])
    """
    command = words_of(solver)
    limits = threads, time_limit, memory_limit
    request = request_of(formula, None, assumptions, format, None, True, *limits)
    with _path_for(lrat, binary) as path:
        answer, report = _native.solve(
            request, command, bool(strict), bool(core), path, bool(binary)
        )
    return Solution(*answer, report_of(*report))


def words_of(command: Path | Iterable[Path]) -> list[str]:
    """The words of a command that is given as a program, or as a program and its arguments."""
    words = [command] if isinstance(command, (str, bytes, os.PathLike)) else command
    return [path_of(word) for word in words]


def request_of(
    formula: Formula,
    proof: _native.Source | None,
    assumptions: Iterable[int] | None,
    format: str | None,
    target: Formula | None,
    certified: bool | str,
    threads: int | None,
    time_limit: float | None,
    memory_limit: int | str | None,
) -> dict[str, object]:
    if certified:
        use_for_proved_checker()
    return {
        "formula": formula_source(formula, "formula"),
        "proof": proof,
        "target": None if target is None else formula_source(target, "target"),
        "trusted": None,
        "assumptions": () if assumptions is None else assumptions,
        "format": format,
        "certified": "coq" if certified is True else certified or None,
        "threads": threads,
        "time_limit": time_limit,
        "memory_limit": None if memory_limit is None else str(memory_limit),
    }


@contextmanager
def _path_for(output: Path | IO[Any] | None, binary: bool) -> Iterator[str | None]:
    """Yields the path to which the library writes the certificate.

    For a file object that is a temporary file, which is copied to it afterwards. So the object
    gets a whole certificate or none.
    """
    if output is None or isinstance(output, (str, os.PathLike)):
        yield None if output is None else path_of(output)
        return
    if not hasattr(output, "write"):
        raise TypeError(f"lrat is a path or a file, not {type(output).__name__}")
    is_text = isinstance(output, io.TextIOBase)
    if is_text and binary:
        raise ValueError("a binary certificate needs a file that is opened in binary mode")
    with tempfile.TemporaryDirectory(prefix="drat2lrat-") as folder:
        path = os.path.join(folder, "certificate")
        yield path
        if os.path.exists(path):
            with open(path, "r" if is_text else "rb") as certificate:
                shutil.copyfileobj(certificate, output)
