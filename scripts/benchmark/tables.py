"""The results as Markdown: for each suite its ratios, and a table for each measure."""

from collections.abc import Collection
from statistics import geometric_mean

from .contestants import CONTESTANTS
from .results import Measure, Results
from .suites import SUITES, Comparison, Suite


def markdown(results: Results) -> str:
    blocks = ["\n".join(f"- {key}: {value}" for key, value in results.setting.items())]
    for suite in (SUITES[name] for name in results.suites):
        share = suite.share_of(results)
        if share.samples:
            blocks.append(f"## {suite.title}")
            blocks += [_ratios(share.of_group(group), suite) for group in share.groups]
            blocks += [_medians(share, suite, measure) for measure in suite.measures]
    blocks += ["## Commands", _commands(results)]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _medians(results: Results, suite: Suite, measure: Measure) -> str:
    def cell(pair: str, name: str) -> str:
        return results.problem(pair, name) or _number(results.median(pair, name, measure))

    names = [
        name
        for name in suite.present(results)
        if measure is suite.speed
        or any(results.median(pair, name, measure) for pair in results.pairs)
    ]
    rows = [[pair, *(cell(pair, name) for name in names)] for pair in results.pairs]
    return _table([measure.heading, *names], rows) if names else ""


def _ratios(results: Results, suite: Suite) -> str:
    """The comparisons on one group of pairs."""
    baselines = {comparison.baseline for comparison in suite.comparisons}
    others = [
        measure
        for measure in suite.measures[1:]
        if any(results.median(pair, name, measure) for pair in results.pairs for name in baselines)
    ]
    rows = []
    for comparison in suite.comparisons:
        slowdowns = _ratios_by_pair(results, comparison, suite.speed)
        if not slowdowns:
            continue
        worst = max(slowdowns, key=slowdowns.__getitem__)
        ratios = [_ratios_by_pair(results, comparison, measure).values() for measure in others]
        stand_in = " or the next fastest" if comparison.stand_ins else ""
        at_best = " at its fastest" if comparison.rivals else ""
        rows.append(
            [
                f"{comparison.subject} against {comparison.baseline}{stand_in}{at_best}",
                str(len(slowdowns)),
                _number(1 / geometric_mean(slowdowns.values())),
                f"{_number(1 / slowdowns[worst])} ({worst})",
                *map(_mean_and_most, ratios),
            ]
        )
    headings = [f"{measure.heading.split(',')[0]}, ratio (largest)" for measure in others]
    head = [
        f"Geometric means: {results.groups[0]}",
        "Pairs",
        "Speed-up",
        "Least speed-up",
        *headings,
    ]
    return _table(head, rows) if rows else ""


def _mean_and_most(ratios: Collection[float]) -> str:
    return f"{_number(geometric_mean(ratios))} ({_number(max(ratios))})" if ratios else "-"


def _ratios_by_pair(results: Results, comparison: Comparison, measure: Measure) -> dict[str, float]:
    """Subject over baseline, for the pairs where both have a figure."""
    ratios = {
        pair: results.ratio(pair, comparison.subject, _baseline(results, comparison, pair), measure)
        for pair in results.pairs
    }
    return {pair: ratio for pair, ratio in ratios.items() if ratio}


def _baseline(results: Results, comparison: Comparison, pair: str) -> str:
    names = [comparison.baseline, *comparison.rivals]
    if results.problem(pair, comparison.baseline):
        names += comparison.stand_ins
    times = ((results.median(pair, name, Measure.CPU), name) for name in names)
    finished = [(seconds, name) for seconds, name in times if seconds]
    return min(finished)[1] if finished else comparison.baseline


def _commands(results: Results) -> str:
    rows = []
    for name, contestant in CONTESTANTS.items():
        if results.has(name):
            settings = "".join(f"{key}={value} " for key, value in contestant.environment.items())
            shown = [f"`{settings}{command.strip()}`" for command in contestant.commands]
            if len(shown) > 3:
                shown[2:-1] = ["…"]
            source = [f"on the certificate of {contestant.reads}"] if contestant.reads else []
            load = ["while other programs take all cores but one"] if contestant.crowded else []
            rows.append([name, ", ".join(shown + source + load)])
    return _table(["Name", "Command"], rows, alignment="---")


def _number(value: float | None) -> str:
    if value is None:
        return "-"
    return f"{value:,.0f}" if value >= 99.95 else f"{value:.{1 if value >= 9.995 else 2}f}"


def _table(head: list[str], rows: list[list[str]], alignment: str = "--:") -> str:
    rule = ["---"] + [alignment] * (len(head) - 1)
    lines = ([cell.replace("|", r"\|") for cell in row] for row in [head, rule, *rows])
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)
