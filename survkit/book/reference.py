"""The glossary and the formula sheet, generated from the steps."""

from collections.abc import Sequence

from ..estimate import kaplan_meier, life_table, log_rank, mean, product
from ..estimate.steps import Sheet, Step
from ..show.formulas import as_html, in_symbols, typeset
from ..show.markup import literal
from ..show.mathml import typeset_offline

# The ideas that are no column of any table.
IDEAS = {
    "event": "What the study waits for: a death, a relapse, a discharge. Tables call it a death.",
    "censoring": (
        "Watching stopped before the event, so the lifetime is known only to be longer than the time recorded."
    ),
    "risk set": "The people who are still being watched, and have not had the event, just before a given time.",
    "tie": "Two or more people with the same recorded time. Deaths are taken to come before censorings.",
    "late entry": "Coming under observation some time after the clock started. A person is at risk only from then on.",
    "actuarial assumption": "That the censored leave evenly through an interval, and so are at risk for half of it.",
    "confidence limits": "A range made so that it contains the true value in a stated share of studies, usually 95%.",
    "p-value": "The chance of a result at least as extreme as ours, if the groups did not differ.",
    "bias": "How far an estimate is from the truth on average, over many studies.",
    "coverage": "The share of studies whose confidence limits contain the truth.",
}


def _sections() -> dict[str, tuple[Sheet, Sequence[Step]]]:
    """For each heading: the steps that give the symbols, and those to list."""
    table, curve = life_table.actuarial("plain"), kaplan_meier.steps_for("standard", "log-log")
    repeats = {"at_risk", "p", "greenwood_sum", "variance", "se", "effective_size_lower", "effective_size_upper",
               "se_cumulative_hazard", "band_upper", "band_lower"}  # fmt: skip
    areas = [mean.area, mean.trapezoid, mean.mean, mean.area_after, mean.variance_term, mean.variance]
    given = [mean.HEIGHT, mean.HEIGHT_START, mean.HEIGHT_END, mean.WIDTH, product.greenwood_term]
    return {
        "Life table (plain limits)": (Sheet(table, {}), table),
        "Kaplan–Meier (log-log limits)": (Sheet(curve, {}), [step for step in curve if step.name not in repeats]),
        "Restricted mean": (Sheet([*given, *areas], {}), areas),
        "Log-rank test": (Sheet(log_rank.STEPS, {}), log_rank.STEPS),
    }


def formula_sheet() -> str:
    html = ""
    for title, (sheet, steps) in _sections().items():
        given = "; ".join(f"{as_html(step.symbol)} {step.label}" for step in sheet.steps.values() if not step.compute)
        html += f"<h2>{title}</h2><p><small>{given}</small></p>"
        for step in steps:
            if step.compute:
                html += f"<p><small>{step.label}</small>{typeset(f'{step.symbol} = {in_symbols(sheet, step)}')}</p>"
    return f'<h1>Formula sheet</h1><div class="sheet">{typeset_offline(html)}</div>'


def glossary() -> str:
    entries = {term: ("", meaning) for term, meaning in IDEAS.items()}
    for _, steps in _sections().values():
        for step in steps:
            if step.why:
                entries.setdefault(step.label, (f", {as_html(step.symbol)}", step.why))
    terms = sorted(entries.items(), key=lambda entry: entry[0].lower())
    return (
        "<h1>Glossary</h1><dl>" + "".join(f"<dt>{t}{s}</dt><dd>{literal(why)}</dd>" for t, (s, why) in terms) + "</dl>"
    )
