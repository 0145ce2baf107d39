"""What is compared with what. A contestant that several suites name is run once for all."""

from dataclasses import dataclass

from .contestants import PARTS
from .results import Measure


@dataclass(frozen=True)
class Comparison:
    subject: str
    baseline: str
    stand_ins: tuple[str, ...] = ()
    """Where the baseline refuses a pair, the fastest of these takes its place."""


@dataclass(frozen=True)
class Suite:
    name: str
    title: str
    contestants: tuple[str, ...]
    """The first is the yardstick of the chart."""
    comparisons: tuple[Comparison, ...]
    measures: tuple[Measure, ...] = (Measure.SECONDS, Measure.MEMORY)
    optional: tuple[str, ...] = ()
    """Contestants that run only when asked for."""


_ALL = (
    Suite(
        "elaborate",
        "From DRAT to a certificate",
        ("drat-trim", "gratgen-j2", "ours-j1", "ours", "avx2-j1", "avx2", "strict"),
        (
            *(Comparison(name, "drat-trim") for name in ("ours-j1", "ours", "avx2-j1", "avx2")),
            Comparison("ours", "gratgen-j2"),
            Comparison("avx2", "gratgen-j2"),
            Comparison("ours-j1", "gratgen-j1"),
            Comparison("ours-j1", "rate"),
            Comparison("strict", "ours"),
        ),
        (Measure.SECONDS, Measure.MEMORY, Measure.CORE, Measure.LRAT),
        optional=("gratgen-j1", "rate"),
    ),
    Suite(
        "check",
        "Checking DRAT-trim's LRAT",
        ("lrat-check", "lrat-trim", "check"),
        (
            Comparison("check", "lrat-trim", stand_ins=("lrat-check", "cake_lpr-check")),
            Comparison("check", "lrat-trim"),
            Comparison("check", "lrat-check"),
        ),
        optional=("cake_lpr-check",),
    ),
    Suite(
        "certified",
        "Certified checking",
        ("drat-trim", "cake_lpr", "coq", "verify-certified"),
        (
            Comparison("coq", "cake_lpr"),
            Comparison("verify-certified", "drat-trim"),
            Comparison("verify", "drat-trim"),
        ),
        optional=("verify",),
    ),
    Suite(
        "parts",
        f"In {PARTS} parts, one after the other",
        ("whole", "parts"),
        (Comparison("parts", "whole"),),
        (Measure.SECONDS, Measure.LONGEST, Measure.MEMORY),
    ),
)
SUITES = {suite.name: suite for suite in _ALL}
