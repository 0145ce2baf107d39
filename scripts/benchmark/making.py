"""Makes formulas with CNFgen, and proofs with solvers. What is in the cache is not made again."""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

from . import BenchError
from .pairs import Pair, unpack

UNSATISFIABLE = 20

FAMILIES = {
    "colouring": "kcolor 5 gnp 130 0.14",
    "ordering": "op 50",
    "parity": "parity 13",
    "pebbling": "peb pyramid 150 -T xor 2",
    "pigeonhole": "php 10 9",
    "random3": "randkcnf 3 240 1100",
    "random5": "randkcnf 5 52 1200",
    "tseitin": "tseitin first grid 6 12",
}
"""CNFgen's arguments for unsatisfiable formulas that a solver refutes in seconds."""

SOLVERS = {
    "cadical": {"drat": "cadical -q", "lrat": "cadical -q --lrat"},
    # Without new variables, CaDiCaL 2.2 writes only RUP steps, which are all that lrat_isa takes.
    "cadical-rup": {"drat": "cadical -q --factor=false"},
    "cryptominisat": {"frat": "cryptominisat5 --verb 0"},
    "kissat": {"drat": "kissat -q"},
}
"""For each solver and format, the command before the names of the formula and the proof."""


@dataclass(frozen=True)
class Cache:
    folder: Path
    search_path: str
    solving_time: float

    def cnfgen(self) -> Path:
        """The folder that holds a formula of each family."""
        folder = self.folder / "cnfgen"
        folder.mkdir(parents=True, exist_ok=True)
        for name, arguments in FAMILIES.items():
            formula, draft = folder / f"{name}.cnf", folder / f"{name}.tmp"
            if not formula.exists():
                command = ["cnfgen", "-q", "-S", "7", "-o", str(draft), *arguments.split()]
                self._make(formula, command, draft, exit_code=0, seconds=None)
        return folder

    def solve(
        self, folder: Path, name: str, cnf: Path, solver: str, formats: Collection[str]
    ) -> Iterator[Pair]:
        """The solver's proofs of one formula, in those of the formats that it writes."""
        group = folder.resolve().name
        for suffix in (suffix for suffix in SOLVERS[solver] if suffix in formats):
            proof = self.folder / group / f"{name}.{solver}.{suffix}"
            unsolved = proof.with_name(f"{proof.name}.unsolved")
            if not proof.exists() and not unsolved.exists():
                proof.parent.mkdir(parents=True, exist_ok=True)
                with tempfile.TemporaryDirectory(dir=proof.parent) as scratch:
                    draft = Path(scratch, "proof")
                    files = [str(unpack(cnf, Path(scratch))), str(draft)]
                    command = [*SOLVERS[solver][suffix].split(), *files]
                    try:
                        self._make(proof, command, draft, UNSATISFIABLE, self.solving_time)
                    except subprocess.TimeoutExpired:
                        unsolved.touch()
            if proof.exists():
                yield Pair(cnf, proof.absolute(), f"{group}, {solver}")
            else:
                print(f"{solver} ran out of time; to try again, remove {unsolved}", file=sys.stderr)

    def _make(
        self, result: Path, command: list[str], draft: Path, exit_code: int, seconds: float | None
    ) -> None:
        """Runs a command that writes the draft, which becomes the result if all went well."""
        program = shutil.which(command[0], path=self.search_path)
        if not program:
            raise BenchError(f"cannot make {result}: PATH has no {command[0]}")
        print(f"making {result}", file=sys.stderr)
        done = subprocess.run(
            [program, *command[1:]],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            timeout=seconds,
            check=False,
        )
        if done.returncode != exit_code:
            raise BenchError(
                f"cannot make {result}: {command[0]} exits {done.returncode}, not {exit_code}"
            )
        draft.replace(result)
