"""What the tests share. They run against the installed package."""

from __future__ import annotations

import itertools
from pathlib import Path

import pytest


@pytest.fixture
def small() -> list[list[int]]:
    """All four clauses over two variables. The lemma 2 refutes them."""
    return [[1, 2], [-1, 2], [1, -2], [-1, -2]]


@pytest.fixture
def small_file(tmp_path: Path) -> Path:
    path = tmp_path / "small.cnf"
    path.write_text("p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n")
    return path


@pytest.fixture
def pigeonhole() -> list[list[int]]:
    """Seven pigeons in six holes."""
    pigeons = [list(range(first, first + 6)) for first in range(1, 43, 6)]
    pairs = itertools.combinations(pigeons, 2)
    return pigeons + [[-x, -y] for one, other in pairs for x, y in zip(one, other)]
