"""gradebook.csv: the totals in the roster's layout. A platform is sent only what should change."""

import csv
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from ...errors import listed, unknown
from ...read.cells import key
from ...show.export import inert
from ...show.numbers import counted
from ..assignment import Assignment
from .roster import FIRST_NAMES, IDS, NAMES, Roster, Row, store_roster

NAME = "gradebook.csv"
GRADE_COLUMN = {
    "Canvas": re.compile(r"(?P<title>.*) \(\d+\)"),
    "Blackboard": re.compile(r"(?P<title>.*?)( \[[^\[]*\])? ?\|\d+"),
    "Moodle": re.compile(r"(\w+: )?(?P<title>.*) \(Real\)"),
}
NUMBER = r"-?\d+(?:[.,]\d+)?"
ABOUT_PEOPLE = (*IDS, *NAMES, *FIRST_NAMES)
# Canvas's import needs the first and Moodle's the second. Blackboard's may need the rest. None of them holds a grade.
FOR_THE_IMPORT = ("section", "last modified (grade)", "last access", "availability")
POINTS_POSSIBLE = "    Points Possible"  # indented as Canvas does

Totals = Mapping[str, float | None]  # by id. A student whose mark is not ready has None


def _cell(text: str) -> object:
    """Text that a spreadsheet will not run as a formula. Moodle's dash, for "never", must go back as it is."""
    return text if re.fullmatch(f"-|{NUMBER}", text) else inert(text)


class Gradebook:
    """The totals go in the column that was `named`, now or earlier; or else the assignment's own; or a new one."""

    def __init__(self, roster: Roster, assignment: Assignment, named: str | None) -> None:
        self.roster, self.assignment, self.named = roster, assignment, named or roster.column
        matches = map(GRADE_COLUMN[roster.platform].fullmatch, roster.headings) if roster.platform else ()
        self.titles = {found[0]: found["title"] for found in matches if found}  # of its grade columns, by heading
        self.column = self._column()

    def _column(self) -> str:
        roster, title = self.roster, self.assignment.title
        if roster.is_moodle_worksheet and not self.named:
            return roster.columns("grade")[0]
        about_people = roster.columns(*ABOUT_PEOPLE)
        titles = {heading: heading for heading in roster.headings if heading not in about_people} | self.titles
        found = [heading for heading, own in titles.items() if key(self.named or title) in (key(heading), key(own))]
        if len(found) == 1:
            return found[0]
        if self.named:
            raise unknown("one grade column", self.named, titles)
        return f"{title} total" if roster.columns(title) else title

    def _headings(self) -> list[str]:
        """A platform imports every cell that it knows, so old grades, notes and comments would undo newer ones."""
        roster, headings = self.roster, self.roster.headings
        if roster.platform:
            needed = {self.column, *roster.columns(*ABOUT_PEOPLE, *FOR_THE_IMPORT)}
            if roster.platform == "Canvas":  # it finds its columns about people by their places, up to Section
                needed.update(headings[: headings.index(roster.columns("section")[0])])
            headings = [heading for heading in headings if heading in needed]
        return headings if self.column in headings else [*headings, self.column]

    def write(self, staging: Path, totals: Totals) -> None:
        """Write it, and the roster for the next run. On a platform a blank erases a grade, so no total means no row."""
        roster, headings = self.roster, self._headings()
        rows: list[Row] = []
        if roster.platform == "Canvas" and self.column not in roster.headings:
            rows.append({headings[0]: POINTS_POSSIBLE, self.column: f"{self.assignment.out_of:g}"})
        for id, row in roster.students.items():
            if (total := totals.get(id)) is not None:
                rows.append(row | {self.column: f"{total:.10g}"})
            elif not roster.platform:
                rows.append(row | {self.column: ""})
        with (staging / NAME).open("w", encoding="utf-8-sig", newline="") as file:
            writer = csv.writer(file, quoting=csv.QUOTE_ALL if roster.platform == "Blackboard" else csv.QUOTE_MINIMAL)
            writer.writerow(map(_cell, headings))
            writer.writerows([_cell(row.get(heading, "")) for heading in headings] for row in rows)
        store_roster(staging, replace(roster, column=self.column if self.named else ""))

    def _out_of(self) -> float | None:
        """What the platform's column is out of, if the roster says."""
        roster = self.roster
        said = re.findall(rf"Total Pts: ({NUMBER})", self.column) + [row.get(self.column, "") for row in roster.top]
        said += [cell for row in roster.students.values() for cell in roster.cells(row, "maximum grade")]
        return next((float(text.replace(",", ".")) for text in said if re.fullmatch(NUMBER, text)), None)

    def doubts(self, totals: Totals) -> list[str]:
        """What to put right before the import."""
        roster, assignment, notes = self.roster, self.assignment, []
        if self.column not in roster.headings and roster.platform:
            theirs = listed(map(repr, self.titles.values()), last="or")
            instead = f" To fill one that {roster.platform} has already, give --column with {theirs}." if theirs else ""
            notes.append(f"The roster has no column for {assignment.title!r}, so {NAME} has a new one.{instead}")
        if (out_of := self._out_of()) not in (None, assignment.out_of):
            notes.append(
                f"The roster's column {self.column!r} is out of {out_of:g}, but the totals are out of "
                f"{assignment.out_of:g}. Change its maximum on the platform before you import."
            )
        if absent := [id for id, total in totals.items() if total is not None and id not in roster.students]:
            notes.append(f"Marked, but not on the roster and so not in {NAME}: {listed(absent)}.")
        if strangers := [id for id in roster.students if id not in totals]:
            notes.append(f"On the roster but not in the class, and so given no total: {listed(strangers)}.")
        excused = [id for id, row in roster.students.items() if row.get(self.column) == "EX"]  # as Canvas writes it
        if excused := [id for id in excused if totals.get(id) is not None]:
            notes.append(f"Excused on the roster, but given a total that would end that: {listed(excused)}.")
        if roster.is_moodle_worksheet:
            notes.append(
                "Moodle skips anyone whose grade has changed since the worksheet was downloaded. Before a second "
                "upload, download it again and mark with --roster."
            )
        return notes

    def summary(self, folder: Path, totals: Totals) -> str:
        filled = sum(totals.get(id) is not None for id in self.roster.students)
        return (
            f"{(folder / NAME).as_posix()} has {counted(filled, 'total')} under {self.column!r}, and "
            f"{len(self.roster.students) - filled} without one."
        )
