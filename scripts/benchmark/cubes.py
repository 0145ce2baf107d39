"""Measures `solve --cubes` beside Kissat alone on the same cubes.

All times but that of resuming are processor times, summed over all processes. Kissat alone writes
no proof and solves no cover, so both count as our cost.
"""

import os
import re
import shutil
import statistics
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from . import BenchError
from .measure import time_of_children

SOLVER = "kissat"
UNSATISFIABLE = 20
SMALL_FORMULA = Path(__file__).resolve().parents[2] / "examples/waerden35.cnf"


@dataclass
class CubeBench:
    scratch: Path
    search_path: str
    runs: int

    def tables(self, folders: Sequence[Path], names: re.Pattern[str], trivial_cubes: int) -> str:
        """Measures each unsatisfiable NAME.cnf that has a NAME.cubes, and then trivial cubes."""
        text = "| formula | cubes | Kissat alone, s | `solve --cubes` | with `--keep` |\n"
        text += "|---|--:|--:|--:|--:|\n"
        for cubes in sorted(path for folder in folders for path in folder.glob("*.cubes")):
            if names.search(cubes.stem):
                text += self._row(cubes.with_suffix(".cnf"), cubes)
        return f"{text}\n{self._trivial(trivial_cubes)}" if trivial_cubes else text

    def _row(self, formula: Path, cubes: Path) -> str:
        listed = _read_cubes(cubes)
        alone, plain, kept = [], [], []
        for _ in range(self.runs):
            if (seconds := self._alone(formula, listed)) is None:
                return f"| {cubes.stem} | {len(listed)} | satisfiable | | |\n"
            alone.append(seconds)
            plain.append(self._afresh(formula, cubes))
            kept.append(self._afresh(formula, cubes, "--keep"))
        base = statistics.median(alone)
        ratios = " | ".join(f"{statistics.median(times) / base:.2f}" for times in (plain, kept))
        return f"| {cubes.stem} | {len(listed)} | {base:.1f} | {ratios} |\n"

    def _trivial(self, count: int) -> str:
        cubes = self.scratch / "trivial.cubes"
        listed = _leaves(count)
        cubes.write_text("".join(f"a {' '.join(cube)} 0\n" for cube in listed))
        own, resuming = [], []
        for _ in range(self.runs):
            alone = self._alone(SMALL_FORMULA, listed) or 0
            own.append((self._afresh(SMALL_FORMULA, cubes) - alone) / count)
            start = time.perf_counter()
            self._solve(SMALL_FORMULA, cubes)
            resuming.append(time.perf_counter() - start)
        return (
            "| trivial cubes | our own time for each, ms | resuming the complete run, s |\n"
            "|--:|--:|--:|\n"
            f"| {count:,} | {1000 * statistics.median(own):.2f} "
            f"| {statistics.median(resuming):.2f} |\n"
        )

    def _alone(self, formula: Path, cubes: list[list[str]]) -> float | None:
        """The time of the solver on each cube in turn. None if one has a model."""
        header = re.search(r"^p cnf +(\d+) +(\d+)", text := formula.read_text(), re.MULTILINE)
        if not header:
            raise BenchError(f"{formula} has no header")
        path, solver = self.scratch / "cube.cnf", self._find(SOLVER)
        start = time_of_children()
        for cube in cubes:
            units = "".join(f"{literal} 0\n" for literal in cube)
            count = int(header[2]) + len(cube)
            path.write_text(f"p cnf {header[1]} {count}{text[header.end() :]}{units}")
            ended = subprocess.run([solver, "-q", path], stdout=subprocess.DEVNULL, check=False)
            if ended.returncode != UNSATISFIABLE:
                return None
        return time_of_children() - start

    def _afresh(self, formula: Path, cubes: Path, *options: str) -> float:
        shutil.rmtree(self.scratch / "work", ignore_errors=True)
        return self._solve(formula, cubes, *options)

    def _solve(self, formula: Path, cubes: Path, *options: str) -> float:
        files = [formula, "--cubes", cubes, "--work", self.scratch / "work"]
        solver = ["--", self._find(SOLVER), "-q"]
        command = [self._find("drat2lrat"), "solve", *map(str, files), *options, *solver]
        start = time_of_children()
        ended = subprocess.run(command, capture_output=True, text=True, check=False)
        if ended.returncode != UNSATISFIABLE:
            raise BenchError(f"{cubes} is not certified: {ended.stdout[-500:]}{ended.stderr}")
        return time_of_children() - start

    def _find(self, program: str) -> str:
        if path := shutil.which(program, path=self.search_path):
            return os.path.abspath(path)
        raise BenchError(f"{program} is neither in --bin nor on PATH")


def _read_cubes(path: Path) -> list[list[str]]:
    lines = (line.split() for line in path.read_text().splitlines())
    return [words[1:-1] for words in lines if words[:1] == ["a"]]


def _leaves(count: int) -> list[list[str]]:
    """The leaves of a balanced decision tree, whose level i splits on variable i."""
    # In a heap of 2n - 1 nodes the last n are the leaves, and the bits of a number are its path.
    paths = (f"{node:b}"[1:] for node in range(count, 2 * count))
    return [[f"{'-' * int(bit)}{i}" for i, bit in enumerate(path, 1)] for path in paths]
