"""Whose each file is. The platform's word on who sent it comes before the id inside it, and a doubt holds the mark."""

from collections import defaultdict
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
            file = Submission(file.name, problem="unknown", detail=detail)
        yield replace(file, sender=sender)


def _without_rivals(files: list[Submission]) -> Iterator[Submission]:
    """One student's files. Of several accounts, only the best known counts, and a tie by name counts for nobody."""
    accounts = {file.sender.account: file.sender.evidence for file in files if file.sender.account}
    best = max(accounts.values(), default=Evidence.NONE)
    own = [account for account, evidence in accounts.items() if evidence == best]
    if len(own) > 1 and best != Evidence.NUMBER:
        own = []
    for file in files:
        if file.sender.account and file.sender.account not in own:
            detail = (
                f"{file.name} counted for nobody. Files for this student came from {listed(accounts)}, and this sender "
                "is not known to be them. Give the platform's own list with --roster, or take the copy out."
            )
            yield Submission("", problem="clash", detail=detail)  # its name may be another student's
        else:
            yield file


def _with_any_doubt(file: Submission, student: Student, senders: Senders) -> Submission:
    """The file, with any reason to think that its answers are not this student's, or are not about their data."""
    if not file.answers:
        return file
    if file.sender.account and file.sender.evidence == Evidence.NONE:
        return replace(file, problem=UNSURE, detail=f"The roster cannot say who sent it. {file.detail}")
    if not file.sender.account and (named := senders.named_in(file.name)) not in (None, student.id):
        detail = f"It is named for another student, whose id is {named}. {file.detail}"
        return replace(file, problem=UNSURE, detail=detail)
    if student.differs_from(file.data):
        return replace(file, problem="other data", detail="Its answers were marked on the stored data.")
    return file


def sort_out(
    files: Iterable[Submission], group: Class, students: Mapping[str, Student], senders: Senders
) -> tuple[dict[str, list[Submission]], list[Submission]]:
    """Each student's files, by id; and the strays, which are traced to nobody."""
    files = list(_with_senders(files, students, senders))
    with_notebooks = {file.student for file in files}
    by_id = defaultdict[str | None, list[Submission]](list)
    for file in files:
        candidates = sorted(file.sender.ids & students.keys())
        if len(candidates) > 1 and not (file.student in candidates and with_notebooks.issuperset(candidates)):
            # It may be from the namesake who seems to be missing, so not even a held mark is given for it.
            detail = f"{file.name} is from one of {len(candidates)} students with this name. "
            detail += _worth(file, group, students[file.student]) if file.student else file.detail
            for id in candidates:
                by_id[id].append(Submission("", problem=UNSURE, detail=detail))
        elif len(candidates) == 1:
            if file.student and file.student != candidates[0]:
                detail = _worth(file, group, students[file.student])
                file = Submission(file.name, problem="clash", detail=detail, sender=file.sender)
            by_id[candidates[0]].append(file)
        elif file.student or file.sender.account:
            by_id[file.student].append(file)
        else:
            by_id[senders.named_in(file.name)].append(file)
    theirs = {
        id: [_with_any_doubt(file, student, senders) for file in _without_rivals(by_id[id])]
        for id, student in students.items()
    }
    return theirs, by_id[None]
