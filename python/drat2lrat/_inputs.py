"""Turns what a caller has into sources that the library reads."""

from __future__ import annotations

import io
import itertools
import operator
import os
import select
from collections.abc import Iterable, Iterator
from typing import Protocol, Union, runtime_checkable

from ._native import Source

_CHUNK_BYTES = 1 << 20
_CHUNK_LINES = 1 << 13
_POLL_MILLISECONDS = 50


@runtime_checkable
class Readable(Protocol):
    def read(self, size: int, /) -> bytes | str | None: ...


Path = Union[str, os.PathLike[str], os.PathLike[bytes]]
File = Union[Path, bytes, bytearray, memoryview, Readable]

Formula = Union[File, Iterable[Iterable[int]]]
"""A path, the bytes of a DIMACS file, a file object, or any iterable of clauses."""

Proof = Union[File, Iterable[str], Iterable[bytes]]
"""A path, the bytes of a proof, a file object, or the lines of a text proof."""

Model = Union[File, Iterable[int]]
"""A solver's output or a list of literals, as a path, bytes or a file object, or else integers."""

Cubes = Union[File, Iterable[Iterable[int]]]
"""Lines `a LITERALS 0` as a path, bytes or a file object, or any iterable of cubes."""

_FILES = (str, os.PathLike, bytes, bytearray, memoryview, Readable)


def formula_source(formula: Formula, name: str) -> Source:
    if isinstance(formula, _FILES):
        return _file_source(formula, name)
    if not isinstance(formula, Iterable):
        raise TypeError(f"the {name} is a path, bytes, a file or clauses, not {_kind(formula)}")
    return Source.clauses(name, formula)


def proof_source(proof: Proof) -> Source:
    if isinstance(proof, _FILES):
        return _file_source(proof, "proof")
    if not isinstance(proof, Iterable):
        advice = "; a PySAT solver has one only with with_proof=True" if proof is None else ""
        raise TypeError(f"the proof is a path, bytes, a file or lines, not {_kind(proof)}{advice}")
    return Source.stream("proof", _chunks_of_lines(iter(proof)))


def model_source(model: Model) -> Source:
    if not isinstance(model, _FILES):
        model = " ".join(str(int(operator.index(literal))) for literal in model).encode()
    return _file_source(model, "model")


def cubes_source(cubes: Cubes) -> Source:
    if isinstance(cubes, _FILES):
        return _file_source(cubes, "cubes")
    if not isinstance(cubes, Iterable):
        raise TypeError(f"the cubes are a path, bytes, a file or an iterable, not {_kind(cubes)}")
    return Source.stream("cubes", _chunks_of_lines(map(_line_of_cube, cubes)))


def _line_of_cube(cube: Iterable[int]) -> str:
    if isinstance(cube, (str, bytes, bytearray, memoryview)):
        raise TypeError(f"a cube is an iterable of integers, not {_kind(cube)}")
    return " ".join(["a", *(str(int(operator.index(literal))) for literal in cube), "0"])


def _file_source(file: File, name: str) -> Source:
    if isinstance(file, (str, os.PathLike)):
        return Source.path(path_of(file))
    if isinstance(file, (bytes, bytearray, memoryview)):
        file = io.BytesIO(file)
    own_name = getattr(file, "name", None)
    if isinstance(own_name, (str, os.PathLike)):
        name = os.fsencode(own_name).decode(errors="replace")
    return Source.stream(name, _chunks_of_file(file))


def path_of(path: Path) -> str:
    return os.fsdecode(path)


def _chunks_of_file(file: Readable) -> Iterator[bytes]:
    """Yields the bytes of a file, and an empty chunk whenever a pipe has nothing yet.

    The caller can then check its limits and Ctrl-C, so a silent pipe does not block them.
    """
    read = getattr(file, "read1", file.read)
    poller = _poller(file)
    while True:
        chunk = read(_CHUNK_BYTES) if not poller or poller.poll(_POLL_MILLISECONDS) else None
        if chunk is not None and not chunk:
            return
        yield _encoded(chunk or b"")


def _poller(file: Readable) -> select.poll | None:
    """An object that waits until the file can be read, if the file has a descriptor."""
    if not isinstance(file, io.IOBase):
        return None
    try:
        descriptor = file.fileno()
    except (AttributeError, OSError):
        return None
    poller = select.poll()
    poller.register(descriptor, select.POLLIN)
    return poller


def _chunks_of_lines(lines: Iterator[str | bytes]) -> Iterator[bytes]:
    while batch := list(itertools.islice(lines, _CHUNK_LINES)):
        yield b"".join([_encoded(line).removesuffix(b"\n") + b"\n" for line in batch])


def _encoded(text: str | bytes) -> bytes:
    if isinstance(text, str):
        return text.encode(errors="surrogateescape")
    if not isinstance(text, (bytes, bytearray)):
        raise TypeError(f"the lines of a proof are str or bytes, not {_kind(text)}")
    return bytes(text)


def _kind(value: object) -> str:
    return type(value).__name__
