"""Every way to process a pair that can be measured: how it is called, and how it says yes."""

from dataclasses import dataclass, field

PARTS = 8


@dataclass(frozen=True)
class Contestant:
    """Commands that run one after the other and are measured together.

    A word of a command may be `{cnf}`, `{drat}`, `{lrat}` (what the contestant `reads` wrote),
    `{out}` (kept for others to read), `{spare}` (thrown away), or `{-b}` (for a binary proof).
    """

    name: str
    commands: tuple[str, ...]
    success: str = r"s VERIFIED"
    """A line that the last command must print."""
    exit_code: int = 0
    environment: dict[str, str] = field(default_factory=dict)
    writes_lrat: bool = False
    reads: str | None = None
    core: str = r"(\d+) of \d+ lemmas in core"
    """Its matches in the output add up to the lemmas in the core."""
    also_needs: tuple[str, ...] = ()
    may_refuse: bool = False
    """Whether a valid proof can be beyond it, so that a refusal is no failure of the benchmark."""

    @property
    def programs(self) -> set[str]:
        return {command.split()[0] for command in self.commands} | set(self.also_needs)


def _ours(name: str, options: str, lanes: str | None = None) -> Contestant:
    return Contestant(
        name,
        (f"drat2lrat {{cnf}} {{drat}} -L {{out}} {options}",),
        environment={"DRAT2LRAT_LANES": lanes} if lanes else {},
        writes_lrat=True,
        may_refuse="--strict" in options,
    )


def _gratgen(threads: int) -> Contestant:
    command = "gratgen {cnf} {drat} --no-progress-bar -o {out} -l {spare} {-b} -j"
    return Contestant(
        f"gratgen-j{threads}",
        (f"{command} {threads}",),
        core=r"Total lemmas: +(\d+)",
        may_refuse=True,
    )


def _peer_checker(
    name: str, program: str, reads: str, success: str, exit_code: int = 0
) -> Contestant:
    command = f"{program} {{cnf}} {{lrat}}"
    return Contestant(name, (command,), success, exit_code, reads=reads, may_refuse=True)


# A contestant comes after the one whose LRAT it reads.
_ALL = (
    _ours("ours-j1", "-j 1"),
    _ours("ours", ""),
    _ours("avx2-j1", "-j 1", lanes="avx2"),
    _ours("avx2", "", lanes="avx2"),
    _ours("strict", "--strict"),
    Contestant(
        "drat-trim", ("drat-trim {cnf} {drat} -L {out}",), writes_lrat=True, may_refuse=True
    ),
    _gratgen(2),
    _gratgen(1),
    Contestant(
        "rate",
        ("rate {cnf} {drat} -d -L {out}",),
        writes_lrat=True,
        core=r"(?:RUP|RAT) introductions: +(\d+)",
        may_refuse=True,
    ),
    Contestant("check", ("drat2lrat check {cnf} {lrat}",), reads="drat-trim"),
    _peer_checker("lrat-trim", "lrat-trim", "drat-trim", "s VERIFIED", exit_code=20),
    _peer_checker("lrat-check", "lrat-check", "drat-trim", "c VERIFIED"),
    _peer_checker("cake_lpr-check", "cake_lpr", "drat-trim", "s VERIFIED UNSAT"),
    Contestant("coq", ("drat2lrat-certified {cnf} {lrat}",), reads="ours"),
    # It has to accept what we write.
    Contestant("cake_lpr", ("cake_lpr {cnf} {lrat}",), "s VERIFIED UNSAT", reads="ours"),
    Contestant(
        "verify-certified",
        ("drat2lrat verify {cnf} {drat} --certified",),
        also_needs=("drat2lrat-certified",),
    ),
    Contestant("verify", ("drat2lrat verify {cnf} {drat}",)),
    Contestant("whole", ("drat2lrat verify {cnf} {drat} -j 1",)),
    Contestant(
        "parts",
        (
            f"drat2lrat split {{cnf}} {{drat}} --parts {PARTS} --out {{spare}}",
            *(f"drat2lrat check-part {{spare}} {part} -j 1" for part in range(1, PARTS + 1)),
            "drat2lrat join {cnf} {spare}",
        ),
    ),
)
CONTESTANTS = {contestant.name: contestant for contestant in _ALL}
