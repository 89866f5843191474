"""The instructor's commands. Each loads only what it needs, and returns what to tell the user."""

from argparse import Namespace
from pathlib import Path
from typing import Any

from .. import classroom


def _template(given: Namespace) -> object:
    return f"Wrote {classroom.template(given.name, given.file)}. Edit it, then give it to survkit assign."


def _assign(given: Namespace) -> object:
    return classroom.assign(given.assignment, given.roster, given.out, given.encoding)


def _mark(given: Namespace) -> object:
    return classroom.mark(
        given.folder, given.submissions, given.roster, given.encoding, given.column, given.hold_solutions
    )


def add_to(commands: Any) -> None:
    template = commands.add_parser("template", help="copy out a ready-made assignment, to edit")
    template.add_argument("name", help="life-tables, kaplan-meier or comparing-groups")
    template.add_argument("file", nargs="?", type=Path, help="default: NAME.toml")
    template.set_defaults(run=_template)
    assign = commands.add_parser("assign", help="write a notebook with its own data for each student")
    assign.add_argument("assignment", metavar="NAME_OR_TOML", help="a ready-made assignment's name, or your own file")
    assign.add_argument("--roster", type=Path, required=True, help="your platform's export, or a file with id and name")
    assign.add_argument("--out", type=Path, default=Path("class"), help="the class folder (default: class)")
    assign.add_argument("--encoding", help="the roster's encoding, if a message asks for it, such as cp1250")
    assign.set_defaults(run=_assign)
    practical = commands.add_parser("practical", help="turn an assignment file into a notebook that checks itself")
    practical.add_argument("assignment", metavar="NAME_OR_TOML", help="your own file, or a ready-made one's name")
    practical.add_argument("--out", type=Path, help="the notebook to write (default: the file's name, with .ipynb)")
    practical.set_defaults(run=lambda given: classroom.practical(given.assignment, given.out))
    mark = commands.add_parser("mark", help="mark saved notebooks, without running them")
    mark.add_argument("folder", type=Path, metavar="CLASS", help="the folder that assign made")
    mark.add_argument("submissions", type=Path, help="a folder, or the zip that your learning platform exports")
    mark.add_argument("--roster", type=Path, help="an export to lay the gradebook out as (default: the last one given)")
    mark.add_argument("--encoding", help="the roster's encoding, if a message asks for it")
    mark.add_argument("--column", help="the roster's column for the totals (default: the last one named, or the title)")
    mark.add_argument("--hold-solutions", action="store_true", help="give marks but no answers, for a resubmission")
    mark.set_defaults(run=_mark)
