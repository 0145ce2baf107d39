"""Finds formulas with their proofs, and unpacks them so that no one is timed on decompression."""

import lzma
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

from . import BenchError


@dataclass(frozen=True)
class Pair:
    name: str
    cnf: Path
    drat: Path

    def unpacked(self, folder: Path) -> "Pair":
        return Pair(self.name, _unpack(self.cnf, folder), _unpack(self.drat, folder))

    def is_binary(self) -> bool:
        with self.drat.open("rb") as proof:
            return b"\0" in proof.read(1 << 16)


def find_pairs(folder: Path, wanted: re.Pattern[str]) -> list[Pair]:
    """Each NAME.cnf that has a NAME.drat. Either may end in .xz."""
    # Plain files come last, and so are preferred.
    files = {path.name.removesuffix(".xz"): path for path in sorted(folder.iterdir(), reverse=True)}
    names = sorted(name.removesuffix(".cnf") for name in files if name.endswith(".cnf"))
    pairs = [
        Pair(name, files[f"{name}.cnf"].absolute(), files[f"{name}.drat"].absolute())
        for name in names
        if f"{name}.drat" in files and wanted.search(name)
    ]
    if not pairs:
        raise BenchError(f"{folder} has no NAME.cnf and NAME.drat that match {wanted.pattern!r}")
    return pairs


def _unpack(path: Path, folder: Path) -> Path:
    if path.suffix != ".xz":
        return path
    try:
        with lzma.open(path) as packed, (folder / path.stem).open("wb") as plain:
            shutil.copyfileobj(packed, plain)
    except (lzma.LZMAError, EOFError) as error:
        raise BenchError(f"cannot unpack {path}: {error}") from error
    return folder / path.stem
