"""What is compared with what. A contestant that several suites name is run once for all."""

from dataclasses import dataclass

from .contestants import HEAPS, PARTS, WORKERS
from .pairs import NO_PROOF
from .results import Measure, Results


@dataclass(frozen=True)
class Comparison:
    subject: str
    baseline: str
    stand_ins: tuple[str, ...] = ()
    """Where the baseline refuses a pair, the fastest of these takes its place."""
    rivals: tuple[str, ...] = ()
    """On each pair, the fastest of these and the baseline is the one that counts."""


@dataclass(frozen=True)
class Suite:
    name: str
    title: str
    contestants: tuple[str, ...]
    """The first is the yardstick of the chart."""
    comparisons: tuple[Comparison, ...]
    measures: tuple[Measure, ...] = (Measure.SECONDS, Measure.MEMORY)
    """Speed-ups are taken from the first."""
    formats: tuple[str, ...] = ("drat",)
    """It runs on the proofs in these formats."""
    optional: tuple[str, ...] = ()
    """Contestants that run only when asked for."""

    @property
    def speed(self) -> Measure:
        return self.measures[0]

    def share_of(self, results: Results) -> Results:
        names = self.contestants + self.optional
        return results.where(lambda run: run.contestant in names and run.format in self.formats)

    def present(self, results: Results) -> list[str]:
        return [name for name in self.contestants + self.optional if results.has(name)]


_WITH_CERTIFICATE = (Measure.SECONDS, Measure.MEMORY, Measure.LRAT)
_SMALL_HEAPS = tuple(f"cake_lpr-{heap}M" for heap in HEAPS)

_ALL = (
    Suite(
        "elaborate",
        "From DRAT to a certificate",
        ("drat-trim", "gratgen-j2", "release-j1", "release", "ours-j1", "ours"),
        (
            *(Comparison(name, "drat-trim") for name in ("ours-j1", "ours", "avx2-j1", "avx2")),
            Comparison("ours", "gratgen-j2"),
            Comparison("avx2", "gratgen-j2"),
            Comparison("ours-j1", "gratgen-j1"),
            Comparison("ours-j1", "rate"),
            Comparison("ours-j1", "release-j1"),
            Comparison("ours", "release"),
            Comparison("ours", "ours-j1"),
            Comparison("strict", "ours"),
        ),
        (Measure.SECONDS, Measure.MEMORY, Measure.CORE, Measure.LRAT),
        optional=("avx2-j1", "avx2", "strict", "gratgen-j1", "rate"),
    ),
    Suite(
        "check",
        "Checking DRAT-trim's LRAT",
        ("lrat-check", "lrat-trim", "release-check", "check"),
        (
            Comparison("check", "lrat-trim", stand_ins=("lrat-check", "cake_lpr-check")),
            Comparison("check", "lrat-trim"),
            Comparison("check", "lrat-check"),
            Comparison("check", "release-check"),
        ),
        optional=("cake_lpr-check",),
    ),
    Suite(
        "certified",
        "From DRAT to a certified verdict",
        ("drat-trim", "ours", "verify-certified"),
        (
            Comparison("verify-certified", "ours"),
            Comparison("verify-certified", "drat-trim"),
            Comparison("verify", "drat-trim"),
            Comparison("verify", "release-verify"),
        ),
        optional=("release-verify", "verify"),
    ),
    Suite(
        "proved",
        "Proved checkers on our binary certificates",
        ("unproved", "lrat_isa", "cake_lpr", *_SMALL_HEAPS, "release-coq", "coq"),
        (
            Comparison("coq", "unproved"),
            Comparison("coq", "lrat_isa"),
            Comparison("coq", "cake_lpr", rivals=_SMALL_HEAPS),
            Comparison("coq", "release-coq"),
        ),
        (Measure.CPU, Measure.MEMORY),
        formats=("drat", "dpr", "dsr"),
    ),
    Suite(
        "parts",
        f"In {PARTS} parts, one after the other",
        ("whole", "parts"),
        (Comparison("parts", "whole"),),
        (Measure.SECONDS, Measure.CPU, Measure.LONGEST, Measure.MEMORY),
    ),
    Suite(
        "memory",
        "Under a memory limit",
        ("ours", "release", "limited"),
        (Comparison("limited", "ours"), Comparison("limited", "release")),
        optional=("limited-verify",),
    ),
    Suite(
        "crowded",
        "With only one core free",
        ("crowded-j1", "crowded-j2"),
        (Comparison("crowded-j2", "crowded-j1"),),
        (Measure.SECONDS,),
    ),
    Suite(
        "workers",
        "Many cores: a projection from counted work, not a measurement",
        tuple(f"workers-{count}" for count in WORKERS),
        tuple(Comparison(f"workers-{count}", "workers-1") for count in WORKERS[1:]),
        (Measure.CRITICAL_PATH, Measure.WORK),
    ),
    Suite(
        "witness",
        "From DPR and DSR to a certificate",
        ("dsr-trim", "dpr-trim", "ours-j1", "ours"),
        tuple(
            Comparison(name, peer)
            for peer in ("dsr-trim", "dpr-trim")
            for name in ("ours-j1", "ours")
        ),
        _WITH_CERTIFICATE,
        formats=("dpr", "dsr"),
    ),
    Suite(
        "witness-check",
        "Checking our LPR and LSR",
        ("lsr-check", "check-ours"),
        (
            Comparison("check-ours", "lsr-check"),
            Comparison("check-theirs", "lsr-check-theirs"),
        ),
        formats=("dpr", "dsr"),
        optional=("lsr-check-theirs", "check-theirs"),
    ),
    Suite(
        "frat",
        "From FRAT to LRAT",
        ("frat-rs", "ours-j1", "ours"),
        (Comparison("ours-j1", "frat-rs"), Comparison("ours", "frat-rs")),
        _WITH_CERTIFICATE,
        formats=("frat",),
    ),
    Suite(
        "trim",
        "Trimming LRAT, to binary",
        ("lrat-trim-out", "binary-j1", "binary"),
        (Comparison("binary-j1", "lrat-trim-out"), Comparison("binary", "lrat-trim-out")),
        _WITH_CERTIFICATE,
        formats=("lrat",),
    ),
    Suite(
        "solve",
        "Checking while Kissat runs",
        ("kissat", "solve", "piped"),
        tuple(Comparison(name, "kissat") for name in ("solve", "piped", "piped-certified")),
        (Measure.SECONDS, Measure.CPU, Measure.WAIT, Measure.WAIT_SHARE, Measure.OWN_MEMORY),
        formats=(NO_PROOF,),
        optional=("piped-certified",),
    ),
)
SUITES = {suite.name: suite for suite in _ALL}
