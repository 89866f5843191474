"""Whose each file is. The platform's word on who sent it comes before the id inside it, and a doubt holds the mark."""

from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import replace

from ...errors import listed
from ..class_folder import Class, Student
from ..handing_in.saved_notebook import Submission
from ..platforms.senders import TEST_ACCOUNT, Evidence, Senders
from .scoring import score

UNSURE = "unsure sender"


def _worth(file: Submission, group: Class, student: Student) -> str:
    """A student who mistyped their id has worked honestly, so the report says what the work is worth."""
    scores = score(group.assignment.tasks, student, file.answers, group.trusts_numbers)
    worth = sum(given.points or 0 for given in scores.values())
    return (
        f"It is the notebook of {student.name_and_id}, and counted for nobody. On that student's data, its "
        f"calculations would earn {round(worth, 2):g}."
    )


def _with_senders(files: Iterable[Submission], ids: Container[str], senders: Senders) -> Iterator[Submission]:
    """The students' files, without the platform's receipts and its test accounts."""
    for file in files:
        sender = senders.of(file.name)
        if sender.is_receipt or sender.ids == {TEST_ACCOUNT}:
            continue
        if len(own := sender.ids & set(file.by_id)) == 1:  # the sender's answers, among pasted ones
            file = file.by_id[min(own)]
        if file.student is not None and file.student not in ids:
            detail = f"Its id, {file.student!r:.60}, is not in this class."
            file = Submission(file.name, problems={"unknown": detail})
        yield replace(file, sender=sender)


def _uncounted(problem: str, detail: str) -> Submission:
    """What stands in a student's pile for a file that is not counted. It has no name, which may be another's."""
    return Submission("", problems={problem: detail})


def _without_rivals(files: list[Submission]) -> Iterator[Submission]:
    """One student's files. Of several accounts, only the best known counts, and a tie by name counts for nobody."""
    accounts = {file.sender.account: file.sender.evidence for file in files if file.sender.account}
    best = max(accounts.values(), default=Evidence.NONE)
    counting = [account for account, evidence in accounts.items() if evidence == best]
    if len(counting) > 1 and best != Evidence.NUMBER:
        counting = []
    for file in files:
        if file.sender.account and file.sender.account not in counting:
            yield _uncounted(
                "clash",
                f"{file.name} counted for nobody. Files for this student came from {listed(accounts)}, and this sender "
                "is not known to be them. Give the platform's own list with --roster, or take the copy out.",
            )
        else:
            yield file


def _doubt(file: Submission, senders: Senders) -> str:
    """Why the student whose id is in a notebook may not be its sender. Empty if there is no reason to think so."""
    if file.sender.account:
        return "The roster cannot say who sent it." if file.sender.evidence == Evidence.NONE else ""
    named = senders.named_in(file.name)
    return "" if named in (None, file.student) else f"It is named for another student, whose id is {named}."


def _checked(files: list[Submission], student: Student, senders: Senders) -> Iterator[Submission]:
    """One student's files, with any doubt of their sender or their data. A doubtful file never displaces a sure one."""
    has_a_sure_file = any(file.answers and not _doubt(file, senders) for file in files)
    for file in files:
        if file.answers and student.differs_from(file.data):
            file.problems["other data"] = "Its answers were marked on the stored data."
        if file.answers and (doubt := _doubt(file, senders)):
            file.problems[UNSURE] = doubt
            if has_a_sure_file:
                file = _uncounted("clash", f"{file.name} counted for nobody, and their own file was marked. {doubt}")
        yield file


def sort_out(
    files: Iterable[Submission], group: Class, students: Mapping[str, Student], senders: Senders
) -> tuple[dict[str, list[Submission]], list[Submission]]:
    """Each student's files, by id; and the strays, which are traced to nobody."""
    files = list(_with_senders(files, students, senders))
    with_notebooks = {file.student for file in files}
    piles: dict[str, list[Submission]] = {id: [] for id in students}
    strays = []
    for file in files:
        may_be = sorted(file.sender.ids & students.keys())
        all_namesakes_handed_in = file.student in may_be and with_notebooks.issuperset(may_be)
        if len(may_be) > 1 and not all_namesakes_handed_in:
            # It may be from the one who seems to be missing, so not even a held mark is given for it.
            detail = f"{file.name} is from one of {len(may_be)} students with this name. "
            detail += _worth(file, group, students[file.student]) if file.student else " ".join(file.problems.values())
            for id in may_be:
                piles[id].append(_uncounted(UNSURE, detail))
        elif len(may_be) == 1:
            if file.student and file.student != may_be[0]:
                clash = {"clash": _worth(file, group, students[file.student])}
                file = Submission(file.name, problems=clash, sender=file.sender)
            piles[may_be[0]].append(file)
        elif file.student:
            piles[file.student].append(file)
        elif not file.sender.account and (named := senders.named_in(file.name)):
            piles[named].append(file)
        else:
            strays.append(file)
    for id, pile in piles.items():
        piles[id] = list(_checked(list(_without_rivals(pile)), students[id], senders))
    return piles, strays
