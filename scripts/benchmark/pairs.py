"""Finds formulas with their proofs, and unpacks them so that no one is timed on decompression."""

import lzma
import shutil
from dataclasses import dataclass, replace
from pathlib import Path

from . import BenchError

CERTIFICATES = {"drat": "lrat", "dpr": "lpr", "dsr": "lsr", "frat": "lrat", "lrat": "lrat"}
"""For each format of proofs, that of the certificate which is made from it."""

NO_PROOF = "cnf"
"""The format of a pair that is a formula alone, for contestants that run a solver."""


@dataclass(frozen=True)
class Pair:
    cnf: Path
    proof: Path
    group: str
    """The pairs of a group share a geometric mean: they have one folder and one solver."""

    @property
    def name(self) -> str:
        return plain_name(self.proof).removesuffix(".drat")

    @property
    def format(self) -> str:
        return plain_name(self.proof).rpartition(".")[2]

    def unpacked(self, folder: Path) -> "Pair":
        return replace(self, cnf=unpack(self.cnf, folder), proof=unpack(self.proof, folder))

    def is_binary(self) -> bool:
        with self.proof.open("rb") as proof:
            return b"\0" in proof.read(1 << 16)


def plain_name(path: Path) -> str:
    return path.name.removesuffix(".xz")


def files_in(folder: Path) -> dict[str, Path]:
    """By their names without .xz. A plain file is preferred."""
    return {plain_name(path): path.absolute() for path in sorted(folder.iterdir(), reverse=True)}


def find_formulas(folder: Path) -> dict[str, Path]:
    files = sorted(files_in(folder).items())
    return {name.removesuffix(".cnf"): path for name, path in files if name.endswith(".cnf")}


def find_pairs(folder: Path) -> list[Pair]:
    """Each NAME.cnf with each NAME.drat, NAME.dpr and so on. Any of them may end in .xz."""
    files = files_in(folder)
    return [
        Pair(cnf, files[f"{name}.{suffix}"], folder.resolve().name)
        for name, cnf in find_formulas(folder).items()
        for suffix in CERTIFICATES
        if f"{name}.{suffix}" in files
    ]


def unpack(path: Path, folder: Path) -> Path:
    if path.suffix != ".xz":
        return path
    try:
        with lzma.open(path) as packed, (folder / path.stem).open("wb") as plain:
            shutil.copyfileobj(packed, plain)
    except (lzma.LZMAError, EOFError) as error:
        raise BenchError(f"cannot unpack {path}: {error}") from error
    return folder / path.stem
