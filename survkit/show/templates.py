"""Fill in a Jinja2 template, so that every value stays text unless it is passed as trusted HTML."""

from functools import cache
from pathlib import Path
from typing import Any

from .markup import literal, prose


def render(path: Path, /, **values: Any) -> str:
    """The template at `path`, filled in. It may include, import or extend the others in its folder.

    A value is escaped for MathJax as well as for the browser. In a <title> or an attribute, where no element may
    stand, write `{{ value | e }}`. For HTML of our own, write `{{ html | safe }}`, or pass a `markupsafe.Markup`.
    For our own sentences, with their code and subscripts, write `{{ text | prose }}`.
    """
    return _environment(path.parent).get_template(path.name).render(values)


@cache
def _environment(folder: Path) -> Any:
    """One for each folder, which keeps its templates once they are compiled."""
    import jinja2  # the Python of homework.html has none
    from markupsafe import Markup

    @jinja2.pass_eval_context  # so that Jinja2 does not apply it to a constant, and then escape that again
    def as_text(context: object, value: object) -> Markup:
        return value if isinstance(value, Markup) else Markup(literal(value))

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(folder),
        autoescape=True,
        finalize=as_text,
        undefined=jinja2.StrictUndefined,
        auto_reload=False,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["prose"] = lambda text: Markup(prose(text))
    return environment
