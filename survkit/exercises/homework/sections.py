"""What can be asked of each kind of study, by which of the books' methods, and the tables of work that it comes to."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ...results.kaplan_meier import kaplan_meier, kaplan_meier_from_counts
from ...results.life_table import life_table
from ...results.log_rank import log_rank
from ...results.period_life_table import period_life_table
from ...results.rate import rate
from ...results.result import Result
from ...show import tables
from ...tutor.attempt import Asked
from ...tutor.conventions import OTHER_WAYS, worked_by
from ...tutor.line_up import rows_of_deaths
from ..worksheet import MOST_ROWS
from .form import Form
from .study import Study

LIMITS = {
    "plain": "Plain: S plus or minus z standard errors",
    "log": "On the scale of ln S, as R gives them",
    "log-log": "On the scale of ln(-ln S), as SAS and Stata do",
}
LEVELS = {"0.95": "95%", "0.9": "90%", "0.99": "99%"}
MEDIANS = {"first": "The first time that S is 0.5 or less", "median_midpoint_rule": "The middle of that flat stretch"}
TESTS = {
    "log-rank": "Log-rank: (O - E)² over the variance V",
    "pearson_statistic": "Log-rank short cut: the sum of (O - E)²/E",
    "continuity_correction": "Log-rank, with 0.5 taken off O - E",
    "wilcoxon": "Wilcoxon (Gehan-Breslow): weighted by those at risk",
}
CENSORED = {"actuarial": "Half of them count, as is usual", "deaths_first": "All count", "losses_first": "None count"}
RATE_LIMITS = {
    "normal_rate_limits": "The rate plus or minus z standard errors",
    "log_rate_limits": "The rate divided and multiplied by an error factor",
    "exact": "Exact Poisson limits",
}


@dataclass
class Section:
    """One table of work. Its `key` stays the same when the data are mended, so that its boxes are kept."""

    key: str
    result: Any
    parts: list[Asked]
    group: str | None = None  # the label of its curve, if it is to be plotted


@dataclass
class Forms:
    """What is asked, and the course's methods."""

    asked: Form
    methods: Form
    notes: list[str] = field(default_factory=list)


def _by(result: Any, *names: str) -> Any:
    """A result worked by the conventions of these names."""
    return replace(result, sheet=worked_by(result.sheet, [way for way in OTHER_WAYS if way.name in names]))


def _parts(result: Result, names: Sequence[str], forms: Forms) -> list[Asked]:
    rows = rows_of_deaths(result) or list(range(1, tables.row_count(result.sheet) + 1))
    if len(rows) > MOST_ROWS:
        forms.notes.append(f"There are boxes for the first {MOST_ROWS} rows. To have all checked, paste your table.")
    return [Asked(result, name, rows[:MOST_ROWS]) for name in dict.fromkeys(names)]


def _precision(forms: Forms, se: str) -> tuple[list[str], dict[str, Any]]:
    """The columns for the standard error and limits, if they are asked for, and the arguments that say how."""
    names, how = [], dict[str, Any](conf="plain")
    has_se = forms.asked.tick("se", "Standard errors, by Greenwood's formula")
    has_limits = forms.asked.tick("limits", "Confidence limits")
    if has_se or has_limits:
        names += ["greenwood_term", "greenwood_sum", se]
    if has_limits:
        names += ["lower", "upper"]
        how["conf"] = forms.methods.choice("conf", "Confidence limits", LIMITS, "plain")
        how["level"] = float(forms.methods.choice("level", "Confidence level", LEVELS, "0.95"))
    return names, how


def _curves(study: Study, forms: Forms) -> Iterator[Section]:
    asked = forms.asked
    names = []
    if asked.tick("table", "The Kaplan–Meier table", usual=True):
        names += ["at_risk", "q", "p", "survival"]
    precision, how = _precision(forms, "se")
    names += precision
    if asked.tick("hazard", "The cumulative hazard, by Nelson–Aalen"):
        names.append("cumulative_hazard")
    rule = ""
    if asked.tick("median", "The median"):
        names.append("median")
        rule = forms.methods.choice("median rule", "The median, where S is exactly 0.5", MEDIANS, "first")
    times = asked.numbers("at", "Survival at these times") if asked.tick("reading", "Survival at a given time") else []
    limit = asked.number("limit", "The mean up to this time") if asked.tick("mean", "The mean survival time") else None
    if study.kind == "risk table":
        curves = {"": kaplan_meier_from_counts(**study.arguments, **how)}
    else:
        curves = {label: replace(kaplan_meier(*own, **how), _group=label) for label, own in study.groups.items()}
    for label, curve in curves.items():
        curve = _by(curve, rule)
        parts = _parts(curve, names, forms) + [Asked(curve, "survival", at=time) for time in dict.fromkeys(times)]
        yield Section(f"curve {label}", curve, parts, label)
        if limit:
            mean = curve.restricted_mean(limit)
            yield Section(f"mean {label}", mean, _parts(mean, ["width", "area", "mean"], forms))


def _tests(study: Study, forms: Forms) -> Iterator[Section]:
    is_pair = len(study.groups) == 2
    has_test = forms.asked.tick("test", "A log-rank test of whether the groups differ", usual=True)
    has_ratio = is_pair and forms.asked.tick("ratio", "The hazard ratio")
    if not has_test and not has_ratio:
        return
    way = forms.methods.choice("test form", "The test", TESTS, "log-rank") if is_pair else "log-rank"
    test = _by(log_rank(study.as_printed, test="wilcoxon" if way == "wilcoxon" else "log-rank"), way)
    names = ["group_at_risk", "at_risk", "expected"]
    totals = ["total_observed", "total_expected"]
    if not is_pair:
        for label in study.groups:
            own = test.for_group(label)
            last = ["statistic", "p_value"] if label == list(study.groups)[-1] else []
            yield Section(f"test {label}", own, _parts(own, [*names, *totals, *last], forms))
        return
    if way == "wilcoxon":
        names += ["variance", "weighted_gap", "weighted_variance", "total_weighted_gap", "total_weighted_variance"]
    elif way == "pearson_statistic":
        names += [*totals, "other_observed", "other_expected"]
    else:
        names += ["variance", *totals, "total_variance"]
    if has_test:
        names += ["statistic", "p_value"]
    if has_ratio:
        names += [*totals, "hazard_ratio"]
    yield Section(f"test {test.group}", test, _parts(test, names, forms))


def _rates(study: Study, forms: Forms) -> Iterator[Section]:
    if study.kind == "times" and not forms.asked.tick("rate", "The rate: events over person-time"):
        return
    per = forms.asked.number("per", "Rates are per this much person-time", "1") or 1
    if study.kind == "times":
        result = rate(study.as_printed if len(study.groups) > 1 else next(iter(study.as_printed.values())), per=per)
        names = ["person_time", "rate"]
    else:
        result, names = rate(**study.arguments, per=per), ["rate"]
    if forms.asked.tick("rate limits", "Confidence limits for the rate"):
        result = _by(result, forms.methods.choice("rate conf", "Limits for a rate", RATE_LIMITS, "normal_rate_limits"))
        names += ["lower", "upper"]
    is_pair = len(result.sheet["deaths"]) == 2
    if is_pair and forms.asked.tick("rate ratio", "The ratio of the two rates, with its limits"):
        names += ["ratio", "ratio_lower", "ratio_upper"]
    yield Section("rates", result, _parts(result, names, forms))


def _life_table(study: Study, forms: Forms) -> Iterator[Section]:
    asked = forms.asked
    names = []
    if asked.tick("table", "The life table", usual=True):
        names += ["at_risk", "effective_at_risk", "q", "p", "survival_end"]
    method = forms.methods.choice("censored", "Of those censored in an interval", CENSORED, "actuarial")
    precision, how = _precision(forms, "se_survival_end")
    counts = {name: values for name, values in study.arguments.items() if name != "n"}
    table = life_table(counts, n=study.arguments.get("n"), method=method, **how)
    names += precision
    if asked.tick("hazard", "The hazard and the density"):
        names += ["hazard", "density"]
    if asked.tick("median", "The median"):
        names.append("median")
    times = asked.numbers("at", "Survival at these times") if asked.tick("reading", "Survival at a given time") else []
    parts = _parts(table, [name for name in names if name in table.sheet.steps], forms)
    yield Section("table", table, parts + [Asked(table, "survival", at=time) for time in dict.fromkeys(times)], "")


def _cohort(study: Study, forms: Forms) -> Iterator[Section]:
    has_table = forms.asked.tick("table", "The life table", usual=True)
    has_expectancy = forms.asked.tick("expectancy", "Life expectancy", usual=True)
    radix = forms.asked.number("radix", "The cohort starts from this many, if the question says so")
    if study.kind == "population":
        infants = forms.methods.number("a", "Years lived by infants who die, if not half of the first interval")
        a = None
        if infants:  # the ages may be labels, so the first is read from a table
            a = {period_life_table(**study.arguments).sheet["start"][0]: infants}
        table: Any = period_life_table(**study.arguments, a=a, radix=radix or 100_000)
        names = ["rate", "q", "survivors", "cohort_deaths"]
    else:
        table = life_table(**study.arguments, radix=radix)
        if "survivors" in table.sheet.given:
            names = ["deaths", "q", "p"]
        elif "q" in study.arguments:
            names = ["survivors", "cohort_deaths"]
        else:
            names = ["survivors", "cohort_deaths", "q"]
    if not has_table:
        names = []
    if has_expectancy:
        names += ["person_years", "person_years_onward", "life_expectancy"]
    yield Section("table", table, _parts(table, names, forms), "")


def sections_for(study: Study, forms: Forms) -> list[Section]:
    """The tables of work for what has been ticked. Asking adds each thing that could be ticked to the forms."""
    if study.kind in ("cohort", "population"):
        return list(_cohort(study, forms))
    if study.kind == "counts":
        return list(_life_table(study, forms))
    if study.kind == "person-time":
        return list(_rates(study, forms))
    sections = list(_curves(study, forms))
    if len(study.groups) > 1:
        sections += _tests(study, forms)
    if study.kind == "times":
        sections += _rates(study, forms)
    return sections
