from collections.abc import Iterable, Iterator, Mapping

__version__: str

class Source:
    @staticmethod
    def path(path: str) -> Source: ...
    @staticmethod
    def stream(name: str, chunks: Iterator[bytes]) -> Source: ...
    @staticmethod
    def clauses(name: str, clauses: Iterable[Iterable[int]]) -> Source: ...

def verify(
    request: Mapping[str, object],
    strict: bool,
    explain: bool,
    trust: bool,
    lrat: str | None,
    binary: bool,
) -> tuple[tuple[str, bytes | None], bytes | None]: ...
def check(request: Mapping[str, object]) -> tuple[str, bytes | None]: ...
def run_proved_checker_in(program: str) -> None: ...
def check_model(request: Mapping[str, object]) -> tuple[str, bytes | None]: ...
def solve(
    request: Mapping[str, object],
    solver: list[str],
    strict: bool,
    wants_core: bool,
    lrat: str | None,
    binary: bool,
) -> tuple[tuple[str, list[int] | None, str | None], tuple[str, bytes | None]]: ...
def solve_cubes(
    request: Mapping[str, object], settings: Mapping[str, object]
) -> tuple[tuple[str, list[int] | None, str | None], str, str]: ...
def check_cubes(request: Mapping[str, object], directory: str) -> str: ...
