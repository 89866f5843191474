"""Curves fit for a report. matplotlib loads with this module, so it is imported on first use."""

import base64
import html
import io
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..estimate.steps import Array
from .numbers import number
from .traces import Trace

# Okabe and Ito's colours, which people with colour blindness can tell apart. Line styles repeat the difference.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]
LINES = ["-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (9, 2))]
SIZE = (7.0, 4.0)


class Picture(Figure):
    """A figure that carries a description, and shows it to screen readers as alt text."""

    alt = "A plot"

    def bundle(self) -> dict[str, str]:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png", dpi=100, facecolor="white", metadata={"Software": None})
        png = base64.b64encode(buffer.getvalue()).decode()
        image = f'<img alt="{html.escape(self.alt)}" style="max-width:100%" src="data:image/png;base64,{png}">'
        return {"text/html": image, "image/png": png, "text/plain": f"[{self.alt}]"}

    def _ipython_display_(self) -> None:
        from IPython.display import display

        display(self.bundle(), raw=True)


class QuietAxes(Axes):
    """Axes that do not print "<Axes: ...>" above their own picture when they end a notebook cell."""

    def _ipython_display_(self) -> None:
        pass


def new_axes(height: float = SIZE[1]) -> Axes:
    import matplotlib.pyplot as plt

    figure = plt.figure(figsize=(SIZE[0], height), FigureClass=Picture)
    figure.set_layout_engine("constrained", w_pad=0.1, h_pad=0.1)
    return figure.add_subplot(axes_class=QuietAxes)


def dress(ax: Axes, xlabel: str, ylabel: str, title: str | None, alt: str) -> None:
    """Labels that stay text, a light grid, and the description."""
    ax.set_xlabel(xlabel, parse_math=False)
    ax.set_ylabel(ylabel, parse_math=False)
    if title:
        ax.set_title(title, loc="left", parse_math=False)
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(axis="y", color="0.9")
    ax.set_axisbelow(True)
    if isinstance(ax.figure, Picture):
        ax.figure.alt = f"{title}. {alt}" if title else alt


def legend(ax: Axes, handles: Sequence[Any], labels: Sequence[str]) -> None:
    """matplotlib would hide a label that starts with _ and typeset one with $, so the words go in afterwards."""
    box = ax.legend(handles, ["label"] * len(labels), frameon=False, fontsize="small", handlelength=3)
    for text, label in zip(box.get_texts(), labels, strict=True):
        text.set(text=label, parse_math=False)


def draw(
    ax: Axes, trace: Trace, colour: str, line: Any = "-", band: bool = True, marks: bool = True, median: bool = True
) -> Any:
    """One curve, with its band, censoring marks and median line. Returns the curve's line."""
    style = "steps-post" if trace.steps else "default"
    dots = "o" if not trace.steps and len(trace.x) <= 40 else None
    (handle,) = ax.plot(trace.x, trace.y, color=colour, linestyle=line, drawstyle=style, marker=dots, markersize=3.5)
    if band and trace.band is not None:
        ax.fill_between(trace.x, *trace.band, step="post" if trace.steps else None, color=colour, alpha=0.14, lw=0)
    if marks and trace.censored is not None:
        ax.plot(*trace.censored, linestyle="none", marker="|", markersize=9, markeredgewidth=1.3, color=colour)
    if median and np.isfinite(trace.median):
        ax.plot([0, trace.median, trace.median], [0.5, 0.5, 0], color=colour, linestyle=":", linewidth=1)
    return handle


def _numbers_at_risk(ax: Axes, traces: Mapping[str, Trace], ticks: Sequence[float]) -> None:
    """Write the numbers in the axes' own time coordinates, so that each stays under its tick."""

    def write(text: str, x: float, coordinates: Any, shift: tuple[float, float], **style: Any) -> None:
        ax.annotate(
            text,
            (x, 0),
            shift,
            xycoords=coordinates,
            textcoords="offset points",
            annotation_clip=False,
            fontsize="small",
            va="top",
            parse_math=False,
            **style,
        )

    write("Number at risk", 0, "axes fraction", (-8, -38), fontweight="bold")
    for place, ((label, trace), colour) in enumerate(zip(traces.items(), cycle(COLOURS))):
        drop = -52 - 13 * place
        if trace.at_risk is None:
            continue
        write(
            label if len(label) <= 24 else label[:21] + "...", 0, "axes fraction", (-22, drop), ha="right", color=colour
        )
        for tick, count in zip(ticks, trace.at_risk(np.asarray(ticks, float)), strict=True):
            write(number(round(float(count), 1)), tick, ("data", "axes fraction"), (0, drop), ha="center", color=colour)


def plot_traces(
    traces: Mapping[str, Trace],
    ax: Axes | None = None,
    *,
    unit: str | None = None,
    title: str | None = None,
    xlabel: str | None = None,
    ylabel: str | None = None,
    band: bool = True,
    marks: bool = True,
    median: bool | None = None,
    at_risk: bool | None = None,
    ticks: Sequence[float] | None = None,
) -> Axes:
    """Draw labelled curves on one set of axes. `sk.plot` describes the options."""
    first = next(iter(traces.values()))
    from_records = all(trace.at_risk for trace in traces.values())
    at_risk = from_records if at_risk is None else at_risk and any(trace.at_risk for trace in traces.values())
    median = from_records if median is None else median
    ax = ax or new_axes(SIZE[1] + at_risk * (0.3 + 0.18 * len(traces)))
    taken = getattr(ax, "survkit_curves", 0)  # curves that earlier calls drew here keep their own look
    ax_start = ax.get_xlim()[0] if taken else np.inf
    handles = [
        draw(ax, trace, COLOURS[place % len(COLOURS)], LINES[place % len(LINES)], band, marks, median)
        for place, trace in enumerate(traces.values(), start=taken)
    ]
    setattr(ax, "survkit_curves", taken + len(traces))  # noqa: B010
    if any(traces):
        legend(ax, handles, list(traces))
    longest = max(ax.dataLim.x1, *(trace.x[-1] for trace in traces.values())) or 1.0
    earliest = min(*(trace.earliest for trace in traces.values()), ax_start)
    if ticks is None:
        ticks = [
            t for t in MaxNLocator(8, steps=[1, 2, 5, 10]).tick_values(earliest, longest) if 0 <= t <= longest * 1.02
        ]
    ax.set_xticks(ticks)
    ax.set_xlim(min(earliest, *ticks), max(longest, *ticks) * 1.02)
    ax.set_ylim(0, 1.03 if first.what == "survival" else max(ax.dataLim.y1 * 1.05, 1e-12))
    if at_risk and not taken:
        _numbers_at_risk(ax, traces, ticks)
    per = f" (per {unit.removesuffix('s') if unit else 'unit of time'})" if first.what in ("hazard", "density") else ""
    ylabel = ylabel or first.what.replace("_", " ").capitalize() + per
    story = " ".join(f"{label}: {trace.story}" if label else trace.story for label, trace in traces.items())
    dress(ax, xlabel or (f"Time ({unit})" if unit else "Time"), ylabel, title, f"{ylabel} against time. {story}")
    return ax


def plot_area(trace: Trace, pieces: Array, mean: float, ax: Axes | None, **options: Any) -> Axes:
    """A curve with the area under it shaded. A piece is its start, its end, and the heights at both."""
    trace = replace(trace, earliest=pieces[0, 0])
    ax = plot_traces({"": trace}, ax, **{"band": False, "median": False, "at_risk": False, **options})
    start, end, left, right = pieces.T
    ax.fill_between(np.ravel([start, end], "F"), np.ravel([left, right], "F"), color=COLOURS[0], alpha=0.2, lw=0)
    if len(pieces) <= 40:
        ax.vlines(end, 0, right, color=COLOURS[0], linewidth=0.6)
    ax.set_xlim(right=max(ax.get_xlim()[1], end[-1] * 1.02))
    ax.text(0.98, 0.95, f"shaded area = {number(mean)}", transform=ax.transAxes, ha="right", va="top")
    if isinstance(ax.figure, Picture):
        ax.figure.alt += f" The area under it up to {end[-1]:g} is shaded, and is {number(mean)}."
    return ax


def plot_follow_up(
    time: Array, event: Array, entry: Array | None, unit: str | None, title: str | None, ax: Axes | None
) -> Axes:
    """A line for each subject, ending in a cross for the event or an open circle for a censoring."""
    ax = ax or new_axes(min(8.0, 1.6 + 0.26 * len(time)))
    rows = np.arange(1, len(time) + 1)
    ax.hlines(rows, 0 if entry is None else entry, time, color="0.45", linewidth=1.6)
    (died,) = ax.plot(time[event], rows[event], "X", color=COLOURS[1], markersize=9, clip_on=False)
    (left,) = ax.plot(time[~event], rows[~event], "o", color=COLOURS[0], mfc="white", mew=1.8, ms=8, clip_on=False)
    legend(ax, [died, left], ["event", "censored"])
    ax.yaxis.set_major_locator(MaxNLocator(25, integer=True))
    ax.set(xlim=(0, float(time.max()) * 1.2 or 1), ylim=(len(time) + 0.7, 0.3))
    alt = (
        f"Follow-up of {len(time)} subjects, one line each: {event.sum()} end in the event, {(~event).sum()} "
        "are censored."
    )
    dress(ax, f"Time ({unit})" if unit else "Time", "Subject", title, alt)
    ax.grid(False)
    return ax
