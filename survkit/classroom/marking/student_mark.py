"""One student's mark: the scores of their latest answers, with the instructor's own marks laid over them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from ...errors import listed
from ..assignment import ADJUSTMENT
from ..class_folder import Class, Student
from ..handing_in.saved_notebook import Submission, merged
from ..platforms.senders import Evidence
from .my_marks import OwnMark, OwnMarks
from .owners import UNSURE
from .scoring import Score, score


@dataclass(frozen=True)
class StudentMark:
    student: Student
    files: list[Submission]
    work: Submission  # the latest answer to each question
    scores: dict[str, Score]  # by question, and then any adjustment
    by_hand: set[str]  # those whose points the instructor gave
    to_read: dict[str, Path]  # for words that the instructor has not marked as they now stand: the file that has them

    @property
    def has_answers(self) -> bool:
        return bool(self.work.answers)

    @property
    def problems(self) -> list[str]:
        """If nothing could be marked, just the one that says why."""
        if not self.files:
            return ["missing"]
        if not self.has_answers:
            clashes = [file for file in self.files if "clash" in file.problems]
            with_an_id = [file for file in self.files if file.student]
            return list((clashes or with_an_id or self.files)[0].problems)
        answered = [file for file in self.files if file.answers]
        problems = ["duplicate"] if len(answered) > 1 else []
        problems += dict.fromkeys(problem for file in answered for problem in file.problems)
        return [*problems, "unrecorded"] if self.work.unrecorded else problems

    def findings(self) -> Iterator[tuple[str, str]]:
        """For the report: every problem with their work, and its detail."""
        for file in self.files:
            for problem, detail in file.problems.items():
                yield problem, f"{file.name}: {detail}" if file.name else detail
        unrecorded = f"What was typed for {listed(self.work.unrecorded)} was not marked."
        details = {"missing": "", "duplicate": self.work.name, "unrecorded": unrecorded}
        yield from ((problem, details[problem]) for problem in self.problems if problem in details)
        for question, path in self.to_read.items():
            if question in self.by_hand:
                yield "new words", f"Their {question} is now in {path.name}."

    @property
    def has_marks(self) -> bool:
        """Is there anything to send? Work that may be someone else's waits for the instructor's word."""
        if not self.has_answers and all((self.scores[question].points or 0) < 0 for question in self.by_hand):
            return False  # a penalty alone is no mark
        return UNSURE not in self.problems or ADJUSTMENT in self.by_hand

    @property
    def awaiting_points(self) -> list[str]:
        """The questions in words that await the instructor's points."""
        return [question for question, given in self.scores.items() if given.points is None]

    @property
    def total(self) -> float:
        return max(0, round(sum(given.points or 0 for given in self.scores.values()), 2))

    @property
    def grade(self) -> float | None:
        """The total, if it is fit for the gradebook."""
        is_in_doubt = "other data" in self.problems and ADJUSTMENT not in self.by_hand
        if not self.has_marks or self.awaiting_points or is_in_doubt:
            return None
        return self.total

    @property
    def status(self) -> str:
        """As marks.csv and the report put it."""
        words = ["marked", *self.problems] if self.has_answers else self.problems
        return "; ".join([*words, "text to mark"] if self.awaiting_points else words)

    @property
    def is_from_a_platform(self) -> bool:
        """Did their work come from one that takes feedback back in a zip?"""
        return any(file.sender.feedback for file in self.files)

    @property
    def feedback_name(self) -> str:
        """The name under which their platform's bulk upload gives them a page, if it has one and they are known."""
        sent = [file for file in self.files if file.sender.feedback and file.sender.evidence != Evidence.NONE]
        answered = [file for file in sent if file.answers]
        return (answered or sent)[-1].sender.feedback if sent else ""


def _overridden(given: Score, own: OwnMark) -> Score:
    if own.points is None:
        return replace(given, comment=own.comment)
    message = "Your instructor gave this mark."
    if given.question and given.answer is not None:
        message = f"{given.message}\n{message}"
    return replace(given, points=own.points, message=message, comment=own.comment)


def mark_student(group: Class, student: Student, files: list[Submission], own: OwnMarks) -> StudentMark:
    work = merged([file for file in files if file.answers])
    scores = score(group.assignment.tasks, student, work.answers, group.trusts_numbers)
    words = {question: given.answer for question, given in scores.items() if given.points is None}
    for question, own_mark in own.given[student.id].items():
        scores[question] = _overridden(scores.get(question, Score(0)), own_mark)
    by_hand = {question for question, own_mark in own.given[student.id].items() if own_mark.points is not None}
    return StudentMark(student, files, work, scores, by_hand, own.to_read(student, words))
