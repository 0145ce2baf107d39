"""Every way to process a pair that can be measured: how it is called, and how it says yes."""

from dataclasses import dataclass, field, replace

from .pairs import CERTIFICATES, NO_PROOF

PARTS = 8
WORKERS = (1, 2, 8, 32)
HEAPS = (64, 256, 1024)
"""In megabytes. cake_lpr fills its whole heap, of 4096 by default, before it collects garbage."""
RELEASED = "released-"
"""Before the name of one of our programs, this names that of the release."""


@dataclass(frozen=True)
class Contestant:
    """Commands that run one after the other and are measured together.

    A word of a command may be `{cnf}`, `{proof}`, `{certificate}` (what the contestant `reads`
    wrote), `{out}` (kept for others to read), `{spare}` (thrown away), `{limit}` (on memory),
    `{-b}` (for a binary proof), or `|` (between the programs of a pipeline).
    """

    name: str
    commands: tuple[str, ...]
    success: str = r"s VERIFIED"
    """The pattern of a line that the last command must print."""
    exit_code: int = 0
    environment: dict[str, str] = field(default_factory=dict)
    formats: tuple[str, ...] = tuple(CERTIFICATES)
    """Those of the proofs that it can take."""
    is_checked: bool = False
    """Whether drat2lrat-check must accept `{out}`."""
    certificate: str | None = None
    """The format of `{out}`, if that does not follow from the proof's."""
    reads: str | None = None
    core: str = r"(\d+) of \d+ lemmas in core"
    """Its matches in the output add up to the lemmas in the core."""
    may_refuse: bool = False
    """Whether a valid proof can be beyond it, so that a refusal is no failure of the benchmark."""
    crowded: bool = False
    """Whether other programs take all cores but one."""
    solver: str | None = None
    """The solver that the command runs. The wait after it and the memory beside it are measured."""

    @property
    def is_limited(self) -> bool:
        return any("{limit}" in command for command in self.commands)

    @property
    def programs(self) -> set[str]:
        first_words = {command.split()[0] for command in self.commands}
        return first_words | ({self.solver} if self.solver else set())


def _ours(name: str, options: str, lanes: str | None = None) -> Contestant:
    return Contestant(
        name,
        (f"drat2lrat {{cnf}} {{proof}} -L {{out}} {options}",),
        environment={"DRAT2LRAT_LANES": lanes} if lanes else {},
        is_checked=True,
        may_refuse="--strict" in options,
    )


def _released(name: str, contestant: Contestant) -> Contestant:
    commands = tuple(RELEASED + command for command in contestant.commands)
    return replace(contestant, name=name, commands=commands)


def _gratgen(threads: int) -> Contestant:
    command = "gratgen {cnf} {proof} --no-progress-bar -o {out} -l {spare} {-b} -j"
    return Contestant(
        f"gratgen-j{threads}",
        (f"{command} {threads}",),
        core=r"Total lemmas: +(\d+)",
        may_refuse=True,
    )


def _peer_checker(
    name: str, program: str, reads: str, success: str, exit_code: int = 0
) -> Contestant:
    command = f"{program} {{cnf}} {{certificate}}"
    return Contestant(name, (command,), success, exit_code, reads=reads, may_refuse=True)


def _solving(name: str, command: str, success: str, exit_code: int) -> Contestant:
    return Contestant(name, (command,), success, exit_code, formats=(NO_PROOF,), solver="kissat")


_PIPED = "kissat -q -f {cnf} /dev/stdout | drat2lrat verify {cnf}"
_CHECK = Contestant("check", ("drat2lrat check {cnf} {certificate}",), reads="drat-trim")
_COQ = Contestant("coq", ("drat2lrat-certified {cnf} {certificate}",), reads="binary")
_CAKE_LPR = Contestant(
    "cake_lpr",
    ("cake_lpr {cnf} {certificate}",),
    "s VERIFIED UNSAT",
    formats=("drat", "dpr"),
    reads="binary",
)
_VERIFY = Contestant("verify", ("drat2lrat verify {cnf} {proof}",))

# A contestant comes after the one whose certificate it reads, and a limited one after the release.
_ALL = (
    _released("release-j1", _ours("", "-j 1")),
    _released("release", _ours("", "")),
    _ours("ours-j1", "-j 1"),
    _ours("ours", ""),
    _ours("avx2-j1", "-j 1", lanes="avx2"),
    _ours("avx2", "", lanes="avx2"),
    _ours("strict", "--strict"),
    Contestant(
        "drat-trim", ("drat-trim {cnf} {proof} -L {out}",), is_checked=True, may_refuse=True
    ),
    _gratgen(2),
    _gratgen(1),
    Contestant(
        "rate",
        ("rate {cnf} {proof} -d -L {out}",),
        is_checked=True,
        core=r"(?:RUP|RAT) introductions: +(\d+)",
        may_refuse=True,
    ),
    _released("release-check", _CHECK),
    _CHECK,
    _peer_checker("lrat-trim", "lrat-trim", "drat-trim", "s VERIFIED", exit_code=20),
    _peer_checker("lrat-check", "lrat-check", "drat-trim", "c VERIFIED"),
    _peer_checker("cake_lpr-check", "cake_lpr", "drat-trim", "s VERIFIED UNSAT"),
    Contestant("verify-certified", ("drat2lrat verify {cnf} {proof} --certified",)),
    _released("release-verify", _VERIFY),
    _VERIFY,
    Contestant("whole", ("drat2lrat verify {cnf} {proof} -j 1",)),
    Contestant(
        "parts",
        (
            f"drat2lrat split {{cnf}} {{proof}} --parts {PARTS} --out {{spare}}",
            *(f"drat2lrat check-part {{spare}} {part} -j 1" for part in range(1, PARTS + 1)),
            "drat2lrat join {cnf} {spare}",
        ),
    ),
    _ours("limited", "--memory-limit {limit}"),
    Contestant("limited-verify", ("drat2lrat verify {cnf} {proof} --memory-limit {limit}",)),
    *(replace(_ours(f"crowded-j{count}", f"-j {count}"), crowded=True) for count in (1, 2)),
    *(
        Contestant(
            f"workers-{count}",
            (f"drat2lrat {{cnf}} {{proof}} -j {count} --json",),
            r'\{"verdict":"verified",.*',
        )
        for count in WORKERS
    ),
    Contestant(
        "dpr-trim",
        ("dpr-trim {cnf} {proof} -L {out}",),
        formats=("dpr",),
        is_checked=True,
        may_refuse=True,
    ),
    Contestant(
        "dsr-trim",
        ("dsr-trim -A {cnf} {proof} {out}",),
        "s VERIFIED UNSAT",
        is_checked=True,
        certificate="lsr",
        may_refuse=True,
    ),
    replace(_CHECK, name="check-ours", reads="ours"),
    replace(_CHECK, name="check-theirs", reads="dsr-trim"),
    _peer_checker("lsr-check", "lsr-check", "ours", "s VERIFIED UNSAT"),
    _peer_checker("lsr-check-theirs", "lsr-check", "dsr-trim", "s VERIFIED UNSAT"),
    # It gives no verdict unless it also checks its output, which the others are not timed for.
    Contestant(
        "frat-rs",
        ("frat-rs elab {proof} -m {cnf} {out}",),
        "trimming.*",
        is_checked=True,
        may_refuse=True,
    ),
    _ours("binary-j1", "-C -j 1"),
    _ours("binary", "-C"),
    _released("release-coq", _COQ),
    _COQ,
    Contestant("unproved", ("drat2lrat-check {cnf} {certificate}",), reads="binary"),
    replace(_peer_checker("lrat_isa", "lrat_isa", "binary", "s VERIFIED UNSAT"), formats=("drat",)),
    # With its default heap it has to accept what we write. A smaller one may be too small.
    _CAKE_LPR,
    *(
        replace(
            _CAKE_LPR,
            name=f"cake_lpr-{heap}M",
            environment={"CML_HEAP_SIZE": str(heap)},
            may_refuse=True,
        )
        for heap in HEAPS
    ),
    Contestant(
        "lrat-trim-out",
        ("lrat-trim {cnf} {proof} {out}",),
        exit_code=20,
        is_checked=True,
        may_refuse=True,
    ),
    Contestant("kissat", ("kissat -q {cnf}",), "s UNSATISFIABLE", 20, formats=(NO_PROOF,)),
    _solving("solve", "drat2lrat solve {cnf} -- kissat -q", "s UNSATISFIABLE", 20),
    _solving("piped", _PIPED, "s VERIFIED", 0),
    _solving("piped-certified", f"{_PIPED} --certified", "s VERIFIED", 0),
)
CONTESTANTS = {contestant.name: contestant for contestant in _ALL}
