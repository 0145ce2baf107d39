"""A suite as an SVG dot plot: a row for each pair, and speed-ups on a logarithmic axis."""

import math
from html import escape
from statistics import geometric_mean

from .results import Results
from .suites import Suite

# Okabe and Ito's colours, which stay apart for colour-blind readers.
COLOURS = ("#E69F00", "#56B4E9", "#0072B2", "#009E73", "#CC79A7", "#D55E00", "#F0E442", "#000000")
WIDTH, LEFT, RIGHT, TOP, ROW = 810, 180, 660, 50, 26


def svg(results: Results, suite: Suite) -> str | None:
    """There is no chart without the suite's yardstick and someone to measure by it."""
    results = suite.share_of(results)
    yardstick = suite.contestants[0]
    series: dict[str, list[float | None]] = {}
    for name in suite.present(results):
        speedups = [results.ratio(pair, yardstick, name, suite.speed) for pair in results.pairs]
        if name != yardstick and any(speedups):
            series[name] = [*speedups, geometric_mean(filter(None, speedups))]
    if not series:
        return None

    labels = [*results.pairs, "geometric mean"]
    exponents = [math.log2(value) for values in series.values() for value in values if value]
    low, high = math.floor(min(0, *exponents)), math.ceil(max(1, *exponents))
    bottom = TOP + ROW * len(labels)

    def x_of(speedup: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * (math.log2(speedup) - low) / (high - low), 1)

    def y_of(row: int) -> float:
        return TOP + ROW * (row + 0.5)

    title = f"{suite.title}: times as fast as {yardstick}"
    shapes = [_text(LEFT, 26, title, 'font-size="15" font-weight="bold"')]
    for row, label in enumerate(labels):
        shapes.append(_line(LEFT, y_of(row), RIGHT, y_of(row), "#eee"))
        shapes.append(_text(LEFT - 12, y_of(row) + 4, label, 'text-anchor="end"'))
    for tick in (2.0**exponent for exponent in range(low, high + 1)):
        shapes.append(_line(x_of(tick), TOP, x_of(tick), bottom, "#444" if tick == 1 else "#ccc"))
        shapes.append(_text(x_of(tick), bottom + 18, f"{tick:g}", 'text-anchor="middle"'))
    for index, (name, values) in enumerate(series.items()):
        colour = COLOURS[index % len(COLOURS)]
        shapes += [_dot(x_of(x), y_of(row), colour) for row, x in enumerate(values) if x]
        shapes.append(_dot(RIGHT + 28, y_of(index), colour))
        shapes.append(_text(RIGHT + 40, y_of(index) + 4, name))

    height = max(bottom + 34, TOP + ROW * len(series))
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}">',
            f"<title>{escape(title)}</title>",
            '<rect width="100%" height="100%" fill="white"/>',
            '<g font-family="sans-serif" font-size="13">',
            *shapes,
            "</g>\n</svg>\n",
        ]
    )


def _text(x: float, y: float, text: str, style: str = "") -> str:
    return f'<text x="{x}" y="{y}" {style}>{escape(text)}</text>'


def _line(x1: float, y1: float, x2: float, y2: float, colour: str) -> str:
    return f'<line x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}" stroke="{colour}"/>'


def _dot(x: float, y: float, colour: str) -> str:
    return f'<circle cx="{x}" cy="{y}" r="5.5" fill="{colour}" fill-opacity="0.85"/>'
