"""Measures drat2lrat beside the other checkers that are on PATH, and prints Markdown tables.

The contestants take turns on each pair, in one order and then in the reverse. Times are wall-clock
times of whole processes, and figures are medians. A run counts only with the right exit code and
success line, and if it writes a certificate, only if drat2lrat-check accepts that. (gratgen's is
not checked.) Exits 1 if a run of ours does not count.

A folder holds NAME.cnf with NAME.drat, .dpr, .dsr, .frat or .lrat, each plain or .xz. For a folder
of formulas alone, the --solvers make the proofs. The suite solve needs only formulas, which must be
unsatisfiable. With no inputs of your own, install CNFgen and CaDiCaL and run
`scripts/bench --cnfgen`. `scripts/long-proof` makes a pair of any size.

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
from collections import Counter
from collections.abc import Callable, Collection
from itertools import product
from pathlib import Path

from . import BenchError, chart, tables
from .contestants import CONTESTANTS, RELEASED, Contestant
from .cubes import CubeBench
from .making import SOLVERS, Cache
from .measure import LRAT_CHECKER, TIME, Bench
from .pairs import NO_PROOF, Pair, find_formulas, find_pairs
from .results import Results, Sample
from .suites import SUITES

ROOT = Path(__file__).resolve().parents[2]


def main() -> int:
    options = _parser().parse_args()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        if options.out:
            options.out.mkdir(parents=True, exist_ok=True)
        if options.cubes:
            _measure_cubes(options)
            return 0
        if len(options.sources) == 1 and options.sources[0].is_file():
            results = _recall(options)
        else:
            with tempfile.TemporaryDirectory(prefix="drat2lrat-bench-") as scratch:
                results = _measure(options, Path(scratch))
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
        listing += f"\n  {suite.name:14} {' '.join(names)}"
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog=f"suites and their contestants, the optional ones in brackets:{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add(
        "sources",
        type=Path,
        nargs="*",
        metavar="FOLDER",
        help="pairs or formulas; or one results.json, to show it again",
    )
    add("--cnfgen", action="store_true", help="also formulas of eight families, made by CNFgen")
    add("--cubes", action="store_true", help="only solve --cubes, on NAME.cnf with NAME.cubes")
    add(
        "--trivial-cubes",
        type=int,
        default=100_000,
        metavar="N",
        help="for --cubes, with 0 for none; default: 100000",
    )
    add(
        "--solvers",
        type=_names(SOLVERS),
        default=["cadical"],
        metavar="A,B",
        help=f"of {', '.join(SOLVERS)}; default: cadical",
    )
    add("--solving-time", type=_positive, default=600, metavar="SECONDS", help="default: 600")
    add(
        "--cache",
        type=Path,
        default=ROOT / "target/bench",
        metavar="DIR",
        help="keeps what was made, under the names of the folders; default: target/bench",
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
    add(
        "--memory-limit",
        metavar="SIZE",
        help="for the suite memory; default: a third of what the release takes",
    )
    add("--release", type=Path, metavar="DIR", help="the programs of a release, to compare with")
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
    shown = set(options.only or CONTESTANTS) - set(options.skip)
    return Results.load(options.sources[0]).where(
        lambda sample: sample.contestant in shown and bool(options.pairs.search(sample.pair))
    )


def _measure(options: argparse.Namespace, scratch: Path) -> Results:
    search_path = _search_path(options, scratch)
    for program in (TIME, "drat2lrat", LRAT_CHECKER):
        if not shutil.which(program, path=search_path):
            raise BenchError(f"{program} is neither in {options.bin} nor on PATH; see --help")
    lineups = _lineups(options, search_path)
    pairs = _pairs(options, search_path, lineups)

    results = Results(_setting(options.runs), options.suites)
    for pair in pairs:
        contestants = lineups[pair.format]
        suppliers = {contestant.reads for contestant in contestants if contestant.reads}
        suppliers -= {contestant.name for contestant in contestants}
        with tempfile.TemporaryDirectory(dir=scratch) as name:
            limits = options.time_limit, options.memory_limit
            bench = Bench(pair.unpacked(Path(name)), Path(name), search_path, *limits)
            for supplier in sorted(suppliers):
                bench.measure(CONTESTANTS[supplier])
            for run in range(options.runs):
                for contestant in contestants[::-1] if run % 2 else contestants:
                    sample = bench.measure(contestant)
                    _say(f"{pair.name:26} {contestant.name:17} {_outcome(sample)}")
                    results.samples.append(sample)
        if options.out:
            results.save(options.out / "results.json")
    return results


def _measure_cubes(options: argparse.Namespace) -> None:
    text = "".join(f"- {key}: {value}\n" for key, value in _setting(options.runs).items())
    with tempfile.TemporaryDirectory(prefix="drat2lrat-bench-") as name:
        bench = CubeBench(Path(name), _search_path(options, Path(name)), options.runs)
        text += "\n" + bench.tables(options.sources, options.pairs, options.trivial_cubes)
    if options.out:
        (options.out / "cubes.md").write_text(text)
    print(text, end="")


def _search_path(options: argparse.Namespace, scratch: Path) -> str:
    """PATH behind --bin, and behind links that give the programs of the release their own names."""
    if options.release:
        if not (options.release / "drat2lrat").is_file():
            raise BenchError(f"{options.release} holds no drat2lrat; see --release")
        for program in options.release.absolute().glob("drat2lrat*"):
            (scratch / (RELEASED + program.name)).symlink_to(program)
    return os.pathsep.join([str(scratch), str(options.bin.absolute()), *os.get_exec_path()])


def _lineups(options: argparse.Namespace, search_path: str) -> dict[str, list[Contestant]]:
    """For each format those that are asked for and can run, in the order of `CONTESTANTS`."""
    suites = [SUITES[name] for name in options.suites]
    offered = {name for suite in suites for name in suite.contestants}
    optional = {name for suite in suites for name in suite.optional}
    wanted = {*(options.only or offered), *options.also} - set(options.skip)
    if strangers := wanted - offered - optional:
        raise BenchError(f"no chosen suite has {', '.join(sorted(strangers))}; see --suites")

    has_limit = options.memory_limit or (options.release and "release" in wanted)
    lineups: dict[str, list[Contestant]] = {}
    for name in (name for name in CONTESTANTS if name in wanted):
        contestant = CONTESTANTS[name]
        programs = contestant.programs | CONTESTANTS[contestant.reads or name].programs
        if missing := sorted(p for p in programs if not shutil.which(p, path=search_path)):
            lack = "--release" if missing[0].startswith(RELEASED) else "PATH"
            _say(f"{name} is left out: {lack} has no {missing[0].removeprefix(RELEASED)}")
            continue
        if contestant.is_limited and not has_limit:
            raise BenchError(f"{name} needs --memory-limit, or --release and its contestant")
        entered = (suite for suite in suites if name in suite.contestants + suite.optional)
        for format in {f for suite in entered for f in suite.formats if f in contestant.formats}:
            lineups.setdefault(format, []).append(contestant)
    if not lineups:
        raise BenchError("no contestant is left")
    return lineups


def _pairs(options: argparse.Namespace, search_path: str, formats: Collection[str]) -> list[Pair]:
    """Those that are asked for. A folder that has no proofs gets them from the solvers."""
    cache = Cache(options.cache, search_path, options.solving_time)
    pairs: list[Pair] = []
    for folder in [*options.sources, *([cache.cnfgen()] if options.cnfgen else [])]:
        for name, cnf in find_formulas(folder).items() if NO_PROOF in formats else ():
            if options.pairs.search(name):
                pairs.append(Pair(cnf, cnf, folder.resolve().name))
        if given := find_pairs(folder):
            pairs += (p for p in given if p.format in formats and options.pairs.search(p.name))
            continue
        for (name, cnf), solver in product(find_formulas(folder).items(), options.solvers):
            if options.pairs.search(f"{name}.{solver}"):
                pairs += cache.solve(folder, name, cnf, solver, formats)
    if not pairs:
        suffixes = " or ".join(f"NAME.{suffix}" for suffix in sorted(formats))
        raise BenchError(f"found no NAME.cnf with {suffixes} to measure; see --help")
    name, count = Counter(pair.name for pair in pairs).most_common(1)[0]
    if count > 1:
        raise BenchError(f"{count} pairs are named {name}")
    return pairs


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
