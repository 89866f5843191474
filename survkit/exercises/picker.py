"""The screen for revision: topics to click, grouped by subject, and the worksheet of the chosen one."""

from collections import Counter
from collections.abc import Callable, Sequence

from ..show.front import Interactive, Message, State, inside
from ..show.markup import SMALL, Shown, paragraph
from ..show.numbers import counted
from ..show.tables import Column, Grid
from .bank.topics import SUBJECT_OF, SUBJECTS, title_of
from .saved_work import SavedWork
from .worksheet import Worksheet

CHOOSE = "Choose a topic to practise."
CHOOSE_AMONG = "More than one topic fits. Which do you mean?"


def _listed(choices: Sequence[str]) -> Shown:
    topics = list(choices or SUBJECT_OF)
    columns = [
        Column("subject", [SUBJECT_OF[topic] for topic in topics], is_text=True),
        Column("what it asks", [title_of(topic) for topic in topics], is_text=True),
        Column("topic", topics, is_text=True),
    ]
    how = paragraph(f'For a problem, name its topic: `sk.practice("{topics[0]}")`', SMALL)
    return Grid(columns, CHOOSE_AMONG if choices else CHOOSE).shown() + how


class Picker(Shown, Interactive):
    """The topics, or just some `choices` among them. Where nothing can be clicked, it is a list of them.

    `new_sheet` gives the worksheet of a fresh problem on a topic.
    """

    def __init__(self, saved: SavedWork, new_sheet: Callable[[str], Worksheet], choices: Sequence[str] = ()) -> None:
        still = _listed(choices)
        super().__init__(still.text, still.html)
        self.saved, self.new_sheet, self.choices = saved, new_sheet, choices
        self.topic: str | None = None  # the one that is open
        self.sheets: list[Worksheet] = []  # the last is on show. The others are kept for typing that arrives late

    def open(self, topic: str, sheet: Worksheet) -> None:
        self.topic = topic
        self.sheets.append(sheet)

    def state(self) -> State:
        to_practise = Counter(self.saved.mistakes_left().values())
        done = Counter(key.removeprefix("practice/").split(" ")[0] for key in self.saved["solved"])

        def standing(topic: str) -> str:
            notes = [f"✓ {done[topic]} done"] if done[topic] else []
            if to_practise[topic]:
                notes.append(f"worth practising: {counted(to_practise[topic], 'mistake')}")
            return ", ".join(notes)

        if self.topic:
            problem = {"key": str(len(self.sheets) - 1), "state": self.sheets[-1].screen.state()}
            return {"kind": "picker", "topic": self.topic, "problem": problem, "standing": standing(self.topic)}
        subjects = []
        for name, subject in SUBJECTS.items():
            topics = [
                {"name": topic, "title": title_of(topic), "standing": standing(topic), "isDue": topic in to_practise}
                for topic in [name, *subject.topics]
                if not self.choices or topic in self.choices
            ]
            if topics:
                subjects.append({"title": subject.title, "topics": topics})
        prompt = CHOOSE_AMONG if self.choices else CHOOSE
        return {"kind": "picker", "prompt": prompt, "subjects": subjects, "isNarrowed": bool(self.choices)}

    def act(self, message: Message) -> None:
        if message.get("path"):
            place, message = inside(message)
            self.sheets[int(place)].screen.act(message)
        elif message["action"] == "open" and message["topic"] in SUBJECT_OF:
            self.open(message["topic"], self.new_sheet(message["topic"]))
        elif message["action"] == "topics":
            self.topic, self.choices = None, ()

    def shown(self) -> Shown:
        return self
