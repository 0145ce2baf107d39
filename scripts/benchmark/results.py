"""The raw samples, their file, and the medians and ratios that follow from them."""

import json
import statistics
from collections.abc import Callable
from dataclasses import asdict, dataclass, field, replace
from enum import Enum
from pathlib import Path

from . import BenchError

FORMAT = 1


class Measure(Enum):
    """A field of a sample, and its heading."""

    SECONDS = ("seconds", "Seconds")
    CPU = ("cpu_seconds", "Processor time, seconds")
    LONGEST = ("longest_seconds", "Longest part, seconds")
    MEMORY = ("peak_mb", "Peak memory, MB")
    CORE = ("core_lemmas", "Lemmas in the core")
    LRAT = ("lrat_mb", "Certificate, MB")
    WORK = ("work", "Total work, millions")
    CRITICAL_PATH = ("critical_path", "Critical path, millions")
    WAIT = ("wait_seconds", "Wait after the solver, seconds")
    WAIT_SHARE = ("wait_percent", "Wait after the solver, % of its time")
    OWN_MEMORY = ("own_mb", "Peak memory besides the solver's, MB")

    def __init__(self, attribute: str, heading: str) -> None:
        self.attribute = attribute
        self.heading = heading


@dataclass
class Sample:
    """One run of a contestant on a pair. A MB is a million bytes."""

    pair: str
    contestant: str
    group: str = ""
    format: str = "drat"
    problem: str | None = None
    """Why the run does not count, in a few words."""
    last_words: list[str] = field(default_factory=list)
    """The end of the output that shows the problem."""
    seconds: float = 0
    cpu_seconds: float = 0
    longest_seconds: float = 0
    """Of the commands between the first and the last, or of the only one."""
    peak_mb: float = 0
    core_lemmas: int | None = None
    lrat_mb: float | None = None
    work: float | None = None
    """Counted, in millions, and added up over all workers."""
    critical_path: float | None = None
    wait_seconds: float | None = None
    wait_percent: float | None = None
    own_mb: float | None = None
    """The sum of the peaks of our processes, while a solver runs beside them."""


@dataclass
class Results:
    setting: dict[str, str]
    """The date, the machine and the options."""
    suites: list[str]
    samples: list[Sample] = field(default_factory=list)

    @property
    def pairs(self) -> list[str]:
        return sorted({sample.pair for sample in self.samples})

    @property
    def groups(self) -> list[str]:
        return sorted({sample.group for sample in self.samples})

    def where(self, wanted: Callable[[Sample], bool]) -> "Results":
        return replace(self, samples=list(filter(wanted, self.samples)))

    def of_group(self, group: str) -> "Results":
        return self.where(lambda sample: sample.group == group)

    def has(self, contestant: str) -> bool:
        return any(sample.contestant == contestant for sample in self.samples)

    def problem(self, pair: str, contestant: str) -> str | None:
        return next((run.problem for run in self._runs(pair, contestant) if run.problem), None)

    def median(self, pair: str, contestant: str, measure: Measure) -> float | None:
        """There is none unless every run succeeded."""
        values = [getattr(run, measure.attribute) for run in self._runs(pair, contestant)]
        if not values or None in values or self.problem(pair, contestant):
            return None
        return float(statistics.median(values))

    def ratio(self, pair: str, above: str, below: str, measure: Measure) -> float | None:
        numerator, denominator = (self.median(pair, name, measure) for name in (above, below))
        return numerator / denominator if numerator and denominator else None

    def _runs(self, pair: str, contestant: str) -> list[Sample]:
        return [run for run in self.samples if (run.pair, run.contestant) == (pair, contestant)]

    def save(self, path: Path) -> None:
        draft = path.with_suffix(".tmp")
        draft.write_text(json.dumps({"format": FORMAT, **asdict(self)}, indent=1) + "\n")
        draft.replace(path)

    @staticmethod
    def load(path: Path) -> "Results":
        try:
            stored = json.loads(path.read_text())
            if stored["format"] != FORMAT:
                raise ValueError(f"its format is {stored['format']}, not {FORMAT}")
            samples = [Sample(**sample) for sample in stored["samples"]]
            return Results(stored["setting"], stored["suites"], samples)
        except (KeyError, TypeError, ValueError) as error:
            raise BenchError(f"{path} holds no results: {error!r}") from error
