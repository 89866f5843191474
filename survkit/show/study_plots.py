"""Plots of a simulation study."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ..estimate.steps import Array
from .plots import COLOURS, Picture, dress


def plot_study(table: pd.DataFrame, level: float, title: str) -> Picture:
    """Four panels with a row for each method. A dashed line marks the ideal."""
    picture = Picture(figsize=(8.6, 1.6 + 0.42 * len(table)), layout="constrained")
    panels = picture.subplots(1, 4, sharey=True)
    rows = np.arange(len(table))
    measures = [
        (["bias"], "Bias", 0),
        (["rmse"], "RMSE", 0),
        (["mean_se", "spread"], "Mean standard error (●)\nand true spread (□)", None),
        (["coverage"], f"Coverage of {level * 100:g}% limits", level),
    ]
    for ax, (names, label, ideal) in zip(panels, measures, strict=True):
        for place, name in enumerate(names):
            ax.errorbar(
                table[name],
                rows + 0.3 * place - 0.15 * (len(names) - 1),
                xerr=2 * table[f"{name}_mc"],
                fmt="os"[place],
                color=COLOURS[place],
                mfc="none" if place else None,
                capsize=3,
            )
        if ideal is not None:
            ax.axvline(ideal, color="0.4", linestyle="--", linewidth=1)
        ax.locator_params(axis="x", nbins=3)
        dress(ax, label, "", None, "")
    panels[0].set_yticks(rows, table["method"])
    panels[0].set_ylim(len(table) - 0.5, -0.5)
    picture.suptitle(f"{title}. Bars: twice the Monte Carlo error", fontsize="medium")
    story = "; ".join(f"{row.method} {row.bias:+.3f}" for row in table.itertuples())
    picture.alt = f"{title}. Bias, RMSE, standard error and coverage by method. Bias: {story}."
    return picture


def scatter_of_estimates(estimates: Mapping[str, Array], truth: float, title: str) -> Picture:
    """A dot for each sample's estimate, in a strip for each method."""
    picture = Picture(figsize=(7, 3.2))
    ax = picture.subplots(gridspec_kw={"left": 0.18, "right": 0.97, "bottom": 0.16, "top": 0.89})
    means = []
    for row, values in enumerate(estimates.values()):
        values = values[~np.isnan(values)]
        means.append(values.mean() if len(values) else np.nan)
        ax.plot(values, row + np.linspace(-0.3, 0.3, len(values)), ".", color=COLOURS[row % len(COLOURS)], alpha=0.5)
    ax.plot(means, range(len(means)), "D", color="black", mfc="white")
    ax.axvline(truth, color="black", linestyle="--", linewidth=1)
    ax.set_yticks(range(len(means)), list(estimates))
    ax.set(xlim=(0, 1.01), ylim=(len(means) - 0.5, -0.5))
    story = ", ".join(f"{method} {mean:.2f}" for method, mean in zip(estimates, means, strict=True))
    dress(
        ax, "Estimate of survival (dashed: the truth; diamond: the average)", "", title, f"Average estimates: {story}."
    )
    return picture
