"""Cube-and-conquer: the functions for `solve --cubes` and `check CNF DIR`, and their result."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable
from dataclasses import dataclass

from . import _native
from ._api import request_of, words_of
from ._command import installed_command
from ._inputs import Cubes, Formula, Path, Proof, cubes_source, path_of, proof_source
from ._report import Report, report_of
from ._solution import Solution


@dataclass(frozen=True)
class CubeCounts:
    """The numbers of cubes in each state. A cube that the list repeats counts once."""

    done: int
    open: int
    split: int
    resumed: int
    """The cubes among `done` that had a receipt from an earlier run."""
    total: int


@dataclass(frozen=True)
class OpenCube:
    """A cube that is not refuted when the run ends."""

    literals: list[int]
    index: int | None
    """Its number in the list, from 1, unless the cuber has made it."""
    is_cover: bool
    """Whether it was split, so that only what its parts leave out is open."""
    reason: str | None
    """Why the attempt on it has failed. None if the run ended first."""


@dataclass(frozen=True)
class CubeSolution(Solution):
    """The answer of a run with cubes. An unsatisfiable one rests on their receipts."""

    cubes: CubeCounts
    open_cubes: list[OpenCube]


def solve_cubes(
    formula: Formula,
    cubes: Cubes,
    solver: Path | Iterable[Path] = (),
    *,
    work: Path | None = None,
    keep: bool = False,
    cube_time: float | None = None,
    cuber: str | Iterable[Path] = (),
    proofs: Path | None = None,
    transformation: Proof | None = None,
    target: Formula | None = None,
    slurm: bool = False,
    sbatch: Iterable[str] = (),
    batch_size: int | None = None,
    format: str | None = None,
    strict: bool = False,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
) -> CubeSolution:
    """Solves a formula under each cube, and then what the cubes leave out.

    Args:
        cubes: Lines `a LITERALS 0` as a path, bytes or a file object, or an iterable of cubes.
        solver: As for `solve`. It may be left out if there are `proofs`.
        work: A directory for the receipts, so that a second call goes on where the first stopped.
        keep: Also store the certificates there, for `check_cubes`.
        cube_time: The seconds after which the solver is stopped on one cube.
        cuber: The command that splits such a cube, with `{cnf}` and `{cubes}` for its two files.
            A string is split into words. No shell reads them.
        proofs: The path of proofs that exist already, with `{index}` for the number of the cube.
        transformation: A proof that the formula reduces to `target`, to which the cubes belong.
        slurm: Solve on a cluster, in tasks of `batch_size` cubes, with `sbatch` as further options.

    The other arguments and the exceptions are those of `solve`.

    >>> formula = [[1, 2], [-1, 2], [1, -2], [-1, -2]]
    >>> solver = ["sh", "-c", "echo 0 > {proof}; echo s UNSATISFIABLE"]
    >>> solution = solve_cubes(formula, [[1], [-1]], solver)
    >>> solution.satisfiable, solution.cubes.done
    (False, 2)
    """
    if (transformation is None) != (target is None):
        raise ValueError("a transformation and its target go together")
    program = installed_command() if slurm else None
    if slurm and program is None:
        raise FileNotFoundError("the tasks need the drat2lrat command, which this install lacks")
    proof = None if transformation is None else proof_source(transformation)
    limits = threads, time_limit, memory_limit
    request = request_of(formula, proof, None, format, target, True, *limits)
    settings = {
        "cubes": cubes_source(cubes),
        "solver": words_of(solver),
        "strict": bool(strict),
        "work": None if work is None else path_of(work),
        "keep": bool(keep),
        "cube_time": cube_time,
        "cuber_line": cuber if isinstance(cuber, str) else None,
        "cuber": words_of(cuber),
        "proofs": None if proofs is None else path_of(proofs),
        "slurm_program": None if program is None else os.fspath(program),
        "sbatch": words_of(sbatch),
        "batch_size": batch_size,
    }
    answer, report, status = _native.solve_cubes(request, settings)
    fields = json.loads(status)
    open_cubes = [OpenCube(**cube) for cube in fields["open_cubes"]]
    return CubeSolution(*answer, report_of(report, None), CubeCounts(**fields["cubes"]), open_cubes)


def check_cubes(
    formula: Formula,
    directory: Path,
    *,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
) -> Report:
    """Lets the proved checker decide whether the certificates in a directory refute the formula.

    The directory is the `work` of a run with `keep`. No receipt is trusted.
    """
    request = request_of(formula, None, None, None, None, True, None, time_limit, memory_limit)
    return report_of(_native.check_cubes(request, path_of(directory)), None)
