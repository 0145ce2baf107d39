"""Measures drat2lrat beside the other checkers that are on PATH, and prints Markdown tables.

The contestants take turns on each pair, in one order and then in the reverse. Times are wall-clock
times of whole processes, and figures are medians. A run counts only with the right exit code and
success line, and if it writes LRAT, only if drat2lrat-check accepts that. (gratgen's certificate is
not checked.) Exits 1 if a run of ours does not count.

Needs GNU time, and `cargo build --release`.
"""

import argparse
import datetime
import os
import platform
import re
import shutil
import signal
import sys
import tempfile
from collections.abc import Callable, Collection
from pathlib import Path

from . import BenchError, chart, tables
from .contestants import CONTESTANTS, Contestant
from .measure import LRAT_CHECKER, TIME, Bench
from .pairs import find_pairs
from .results import Results, Sample
from .suites import SUITES

ROOT = Path(__file__).resolve().parents[2]


def main() -> int:
    options = _parser().parse_args()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        if options.out:
            options.out.mkdir(parents=True, exist_ok=True)
        results = _recall(options) if options.source.is_file() else _measure(options)
        _show(results, options.out)
    except (BenchError, OSError) as error:
        _say(f"bench: {error}")
        return 2
    except KeyboardInterrupt:
        return 130
    return int(any(map(_is_failure, results.samples)))


def _parser() -> argparse.ArgumentParser:
    listing = ""
    for suite in SUITES.values():
        names = [*suite.contestants, *(f"[{name}]" for name in suite.optional)]
        listing += f"\n  {suite.name:10} {' '.join(names)}"
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog=f"suites and their contestants, the optional ones in brackets:{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add(
        "source",
        type=Path,
        help="a folder of NAME.cnf and NAME.drat, plain or .xz; or a results.json to show again",
    )
    add(
        "--suites",
        type=_names(SUITES),
        default=["elaborate", "check"],
        metavar="A,B",
        help="default: elaborate,check",
    )
    for option, meaning in (
        ("--only", "just these contestants"),
        ("--also", "these optional contestants too"),
        ("--skip", "not these contestants"),
    ):
        add(option, type=_names(CONTESTANTS), default=[], metavar="A,B", help=meaning)
    add("--pairs", type=_pattern, default="", metavar="REGEX", help="just the names that match")
    add("--runs", type=_positive, default=3, metavar="N", help="default: 3")
    add("--time-limit", type=_positive, default=3600, metavar="SECONDS", help="default: 3600")
    add("--out", type=Path, metavar="DIR", help="write results.json, tables.md and SUITE.svg here")
    add(
        "--bin",
        type=Path,
        default=ROOT / "target/release",
        metavar="DIR",
        help="searched before PATH; default: target/release",
    )
    return parser


def _names(known: Collection[str]) -> Callable[[str], list[str]]:
    def parse(text: str) -> list[str]:
        for name in text.split(","):
            if name not in known:
                raise argparse.ArgumentTypeError(f"{name!r} is none of {', '.join(known)}")
        return text.split(",")

    return parse


def _pattern(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text)
    except re.error as error:
        raise argparse.ArgumentTypeError(str(error)) from error


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"{text!r} is no positive whole number")
    return int(text)


def _recall(options: argparse.Namespace) -> Results:
    results = Results.load(options.source)
    shown = set(options.only or CONTESTANTS) - set(options.skip)
    results.samples = [
        sample
        for sample in results.samples
        if sample.contestant in shown and options.pairs.search(sample.pair)
    ]
    return results


def _measure(options: argparse.Namespace) -> Results:
    search_path = os.pathsep.join([str(options.bin.absolute()), *os.get_exec_path()])
    for program in (TIME, "drat2lrat", LRAT_CHECKER):
        if not shutil.which(program, path=search_path):
            raise BenchError(f"{program} is neither in {options.bin} nor on PATH; see --help")
    contestants = _choose(options, search_path)
    suppliers = {contestant.reads for contestant in contestants if contestant.reads}
    suppliers -= {contestant.name for contestant in contestants}

    results = Results(_setting(options.runs), options.suites)
    for pair in find_pairs(options.source, options.pairs):
        with tempfile.TemporaryDirectory(prefix="drat2lrat-bench-") as name:
            bench = Bench(pair.unpacked(Path(name)), Path(name), search_path, options.time_limit)
            for supplier in sorted(suppliers):
                bench.measure(CONTESTANTS[supplier])
            for run in range(options.runs):
                for contestant in contestants[::-1] if run % 2 else contestants:
                    sample = bench.measure(contestant)
                    _say(f"{pair.name:14} {contestant.name:17} {_outcome(sample)}")
                    results.samples.append(sample)
        if options.out:
            results.save(options.out / "results.json")
    return results


def _choose(options: argparse.Namespace, search_path: str) -> list[Contestant]:
    """Those that are asked for and can run. Each comes after the one whose LRAT it reads."""
    offered = {name for suite in options.suites for name in SUITES[suite].contestants}
    optional = {name for suite in options.suites for name in SUITES[suite].optional}
    wanted = {*(options.only or offered), *options.also} - set(options.skip)
    if strangers := wanted - offered - optional:
        raise BenchError(f"no chosen suite has {', '.join(sorted(strangers))}; see --suites")

    chosen = []
    for contestant in (CONTESTANTS[name] for name in CONTESTANTS if name in wanted):
        programs = contestant.programs | CONTESTANTS[contestant.reads or contestant.name].programs
        if missing := [name for name in programs if not shutil.which(name, path=search_path)]:
            _say(f"{contestant.name} is left out: PATH has no {' or '.join(sorted(missing))}")
        else:
            chosen.append(contestant)
    if not chosen:
        raise BenchError("no contestant is left")
    return chosen


def _setting(runs: int) -> dict[str, str]:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return {
        "Date": datetime.datetime.now(datetime.UTC).date().isoformat(),
        "Processor": model[1] if model else platform.machine(),
        "Cores": str(len(os.sched_getaffinity(0))),
        "Load before the start": f"{os.getloadavg()[0]:.1f}",
        "Runs for each median": str(runs),
    }


def _show(results: Results, out: Path | None) -> None:
    text = tables.markdown(results)
    if out:
        (out / "tables.md").write_text(text)
        for name in results.suites:
            if picture := chart.svg(results, SUITES[name]):
                (out / f"{name}.svg").write_text(picture)
    print(text, end="")


def _is_failure(sample: Sample) -> bool:
    contestant = CONTESTANTS[sample.contestant]
    if sample.problem == "bad LRAT":
        return "drat2lrat" in contestant.programs
    return sample.problem not in (None, "no input") and not contestant.may_refuse


def _outcome(sample: Sample) -> str:
    if sample.problem:
        return f"{sample.problem} {sample.last_words or ''}"
    return f"{sample.seconds:.2f} s, {sample.peak_mb:.0f} MB"


def _say(message: str) -> None:
    print(message, file=sys.stderr)
