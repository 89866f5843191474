"""nbval sees no pictures and moves no sliders, so the plotted data and the callbacks are tested here."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from pytest import approx

import survkit as sk
from survkit.distributions import exponential

LT = sk.life_table(breaks=[0, 2, 6, np.inf], deaths=[2, 3, 1], censored=[4, 0, 2])
TIME, EVENT, GROUP = [1, 2, 3, 4, 5, 6], [1, 0, 1, 1, 1, 0], list("aaabbb")


@pytest.mark.parametrize(
    ("what", "y", "label"),
    [("survival", [1, 0.8, 0.4], "Survival"), ("hazard", [1 / 9, 1 / 6, 1 / 6], "Hazard (per day)"),
     ("density", [0.1, 0.1, 0.1], "Density (per day)")],
)  # fmt: skip
def test_life_table_plots_stop_at_an_open_interval(what, y, label):
    ax = LT.plot(what, unit="days")
    assert ax.lines[0].get_xydata() == approx(np.column_stack([[0, 2, 6], y]))
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("Time (days)", label)
    assert len(ax.collections) == (what == "survival")
    assert f'alt="{label} against time.' in ax.figure.bundle()["text/html"]


def test_the_band_is_the_tables_limits():
    corners = LT.plot().collections[0].get_paths()[0].vertices
    assert sorted(set(corners[corners[:, 0] == 6, 1])) == approx(LT.table.loc[1, ["lower", "upper"]].tolist())


def test_a_grouping_column_is_enough():
    ax = sk.kaplan_meier(TIME, EVENT, group=GROUP).plot(ticks=[0, 3, 6])
    curve_a, marks_a, median_a, curve_b, _, median_b = ax.lines
    assert curve_a.get_drawstyle() == "steps-post"
    assert curve_a.get_xydata() == approx(np.array([[0, 1], [1, 2 / 3], [3, 0]]))
    assert marks_a.get_xydata() == approx(np.array([[2, 2 / 3]]))
    assert (median_a.get_xdata()[-1], median_b.get_xdata()[-1]) == (3, 5)
    assert curve_a.get_linestyle() != curve_b.get_linestyle() and curve_a.get_color() != curve_b.get_color()
    assert len(ax.collections) == 2
    assert [text.get_text() for text in ax.texts] == ["Number at risk", "a", "3", "1", "0", "b", "3", "3", "1"]


def test_two_plots_on_the_users_own_axes_look_different():
    _, ax = plt.subplots()
    assert LT.plot(ax=ax) is LT.plot(ax=ax) is ax
    assert ax.lines[0].get_color() != ax.lines[1].get_color()


def test_the_shaded_area_is_the_mean():
    mean = sk.kaplan_meier(TIME, EVENT).restricted_mean(4.5)
    x, y = mean.plot().collections[0].get_paths()[0].vertices.T
    assert abs(np.dot(x, np.roll(y, 1)) - np.dot(y, np.roll(x, 1))) / 2 == approx(mean.estimate)


def test_the_study_plot_shows_its_table():
    study = sk.simulate(exponential(1), n=20, at=1, samples=50, methods=["kaplan_meier", "actuarial"])
    assert list(study.plot().axes[0].lines[0].get_xdata()) == study.table["bias"].tolist()


def test_the_walker_marks_the_cells_that_are_used():
    walker = sk.life_table(sk.datasets.patients()).walk()
    walker.controls["column"].value, walker.controls["row"].value = "survival_end", 3
    assert "0.7594 * 0.7324 * 0.7548" in walker.showing.text
    html = walker.widget.children[-1].outputs[0]["data"]["text/html"]
    assert [cell.split("<")[0] for cell in html.split('dashed rgb(86,150,213)">')[1:]] == ["0.7594", "0.7324", "0.7548"]
    assert 'font-weight:bold">0.4198' in html


def test_the_width_explorer_redraws_without_pyplot():
    explorer = sk.explore_width(TIME, EVENT, widths=[1, 2, 4])
    before = explorer.widget.children[2].value
    explorer.controls["width"].value = 4
    survival, hazard = explorer.showing.axes
    assert survival.lines[-1].get_xydata()[1] == approx([4, 1 - 2 / 5.5])
    assert hazard.lines[0].get_ydata()[0] == approx(2 / (4 * 4.5))
    assert explorer.widget.children[2].value != before
    assert plt.get_fignums() == []


def test_the_curve_walker_shows_the_risk_set():
    walker = sk.kaplan_meier(TIME, EVENT).walk_curve()
    walker.controls["row"].value = 3
    people, curve = walker.showing.axes
    assert (np.array(people.collections[0].get_linewidths()) > 1).tolist() == [False, False, True, True, True, True]
    assert "4 at risk, 1 died" in people.get_title("left")
    assert curve.get_title("left").endswith("0.75 = 0.625")


def test_the_simulation_widget_follows_both_sliders():
    explorer = sk.explore_simulation(["zaman"])

    def cloud():
        return explorer.showing.axes[0].lines[0].get_xdata()

    assert cloud().mean() > 0.7
    explorer.controls["longest"].value = 0
    spread = cloud().std()
    assert cloud().mean() == approx(0.449, abs=0.02)
    explorer.controls["n"].value = 500
    assert cloud().std() < 0.6 * spread
