"""The report on the class, which opens with what needs the instructor; and its summary, for a terminal."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import fmean, median

import numpy as np

from ...errors import listed
from ...show.export import PAGE_STYLE
from ...show.markup import prose
from ...show.numbers import counted
from ...show.templates import render
from ..class_folder import Student
from ..questions.assignment import Assignment
from .feedback import TEMPLATES
from .my_marks import NAME
from .scoring import Score
from .student_mark import StudentMark

LONGEST_OPEN_LIST = 8
# What each problem means and what to do about it, with the most pressing first.
PROBLEMS = {
    "unreadable": "A folder could not be opened, so nothing in it was marked.",
    "clash": f"A notebook came from someone other than its owner. To give credit for it, put an adjustment in {NAME}.",
    "unsure sender": "It is not certain who sent the file, so its mark and feedback are held. Mark again with --roster "
    "and the platform's own list (in Moodle, the grading worksheet). Or ask the student, and name the file by their "
    "id alone, outside the platform's folder.",
    "other data": "The data in the notebook are not those stored for that student, so the mark may be unfair. It "
    f"stays out of the gradebook until you put an adjustment for them in {NAME}, even of 0.",
    "new words": "The words have changed since you marked them. Your earlier points stand until you give new ones.",
    "corrupt": "The file is damaged.",
    "oversized": "The file is too large to read.",
    "unknown": "The file does not belong to this class.",
    "unrun": "The notebook has no recorded answers.",
    "unrecorded": "An answer was typed, but its cell was not run or was refused. The feedback page shows it.",
    "mixed ids": "The notebook holds parts of another student's.",
    "not a notebook": "Only a saved .ipynb file can be marked.",
    "missing": "No file of theirs was found.",
    "duplicate": "There were several files. The latest answer to each question was marked.",
}


@dataclass
class Findings:
    """What the report gathers as the marking goes along."""

    notes: list[str] = field(default_factory=list)  # about the class as a whole
    problems: dict[str, list[tuple[str, str]]] = field(default_factory=lambda: defaultdict(list))  # by kind
    mistakes: Counter[tuple[str, str]] = field(default_factory=Counter)  # by question and mistake
    examples: dict[tuple[str, str], tuple[Student, str]] = field(default_factory=dict)  # who, and what they were told
    words_to_mark: dict[str, list[tuple[Student, Score]]] = field(default_factory=dict)  # by question
    words_marked: dict[str, list[tuple[Student, Score]]] = field(default_factory=dict)

    def problem(self, kind: str, who_or_what: str, detail: str = "") -> None:
        self.problems[kind].append((who_or_what, detail))

    def add(self, mark: StudentMark) -> None:
        who = mark.student.name_and_id
        if "missing" in mark.problems:
            self.problem("missing", who)
        if "duplicate" in mark.problems:
            self.problem("duplicate", who, mark.work.name)
        if "unrecorded" in mark.problems:
            self.problem("unrecorded", who, f"What was typed for {listed(mark.work.unrecorded)} was not marked.")
        for question, score in mark.scores.items():
            if score.mistakes:
                found = question, " or ".join(score.mistakes).replace("_", " ")
                self.mistakes[found] += 1
                self.examples.setdefault(found, (mark.student, score.causes[0]))
        for question in mark.words:
            score = mark.scores[question]
            words = self.words_to_mark if score.points is None else self.words_marked
            words.setdefault(question, []).append((mark.student, score))

    @property
    def kinds(self) -> list[str]:
        return sorted(self.problems, key=list(PROBLEMS).index)

    def summary(self) -> list[str]:
        """A few lines, however large the class."""
        counts = ", ".join(f"{len(self.problems[kind])} {kind}" for kind in self.kinds)
        return [f"Needs your attention: {counts}.", *self.notes] if counts else self.notes


def about_solutions(hold_solutions: bool) -> str:
    if hold_solutions:
        return (
            "The solutions are held back, in this run only. To release them, mark again without --hold-solutions "
            "(hold_solutions=True in Python), and send the feedback again."
        )
    return "The feedback shows the solutions. If students may still hand in, mark again with --hold-solutions."


def _bars(totals: list[float], out_of: float) -> list[tuple[float, float, int, float]]:
    """For each tenth of full marks: its two ends, how many totals it has, and their share of the longest bar."""
    counts, edges = np.histogram(np.minimum(totals, out_of), bins=10, range=(0, out_of))
    return list(zip(edges[:-1], edges[1:], counts, counts / max(1, counts.max()), strict=True))


def _mean(question: str, marked: Sequence[StudentMark]) -> str:
    points = [given for mark in marked if (given := mark.scores[question].points) is not None]
    return f"{fmean(points):.1f}" if points and len(points) == len(marked) else "not yet marked"


def report_page(assignment: Assignment, marks: Sequence[StudentMark], findings: Findings, hold_solutions: bool) -> str:
    marked = [mark for mark in marks if mark.is_marked]
    totals = [mark.total for mark in marked]
    return render(
        TEMPLATES / "report.html",
        assignment=assignment,
        subject="report",
        style=PAGE_STYLE,
        marks=marks,
        class_size=counted(len(marks), "student"),
        about_solutions=about_solutions(hold_solutions),
        findings=findings,
        meanings=PROBLEMS,
        longest_open_list=LONGEST_OPEN_LIST,
        totals=totals,
        median=median(totals or [0]),
        bars=_bars(totals, assignment.out_of),
        means={task.id: _mean(task.id, marked) for task in assignment.tasks},
        prose=prose,
    )
