"""Module paths that saved notebooks and programs may import, and where their contents are now."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

# Paths are below `survkit.`, and a package's line covers the modules in it.
MOVED = {
    "book": "publish.book",
    "classroom.answer_record": "classroom.handing_in.answer_record",
    "classroom.asking": "exercises.asking",
    "classroom.assignment_file": "classroom.setting.assignment_file",
    "classroom.class_notebook": "classroom.setting.class_notebook",
    "classroom.data_section": "classroom.setting.data_section",
    "classroom.earlier_work": "classroom.marking.follow_through",
    "classroom.event_word": "exercises.event_word",
    "classroom.gradebook": "classroom.platforms.gradebook",
    "classroom.lists": "classroom.platforms.lists",
    "classroom.locking": "classroom.class_folder files",
    "classroom.on_the_way": "exercises.bank",
    "classroom.own_lesson": "exercises.practical",
    "classroom.own_marks": "classroom.marking.my_marks",
    "classroom.own_paper": "classroom.handing_in.paper_by_id",
    "classroom.owners": "classroom.marking.owners",
    "classroom.pages": "classroom.marking.feedback",
    "classroom.papers": "classroom.setting.papers",
    "classroom.pools": "classroom.setting.real_data",
    "classroom.practical_notebook": "classroom.setting.practical_notebook",
    "classroom.real_working": "classroom.marking.follow_through",
    "classroom.report": "classroom.marking.report",
    "classroom.roster": "classroom.platforms.roster classroom.platforms.roster_file",
    "classroom.saved_notebook": "classroom.handing_in.saved_notebook",
    "classroom.scoring": "classroom.marking.scoring",
    "classroom.section": "classroom.setting.toml_table",
    "classroom.senders": "classroom.platforms.senders",
    "classroom.submissions": "classroom.handing_in.submissions",
    "classroom.tasks": "exercises.task classroom.assignment",
    "classroom.variants": "classroom.setting.student_data",
    "comparing": "results.log_rank",
    "curves": "results.kaplan_meier",
    "curves_by_group": "results.by_group",
    "estimate.samples": "estimate.simulation",
    "lab": "publish.lab",
    "life_tables": "results.life_table results.interval_rules",
    "means": "results.mean",
    "pictures": "results.plots",
    "reduced": "results.reduced_sample",
    "simulation": "results.simulation",
    "teach": "exercises",
    "teach.answer_record": "classroom.handing_in.answer_record",
    "teach.answers": "tutor.answers",
    "teach.classroom": "classroom",
    "teach.diagnosis": "tutor.feedback",
    "teach.drills": "exercises.practice",
    "teach.exercises": "exercises.lesson",
    "teach.mistakes": "tutor.mistakes",
    "teach.questions": "exercises.questions tutor.check",
}


def _new_paths(path: str) -> list[str]:
    olds = [old for old in MOVED if f"{path}.".startswith(f"survkit.{old}.")]
    if not olds:
        return []
    old = max(olds, key=len)
    return [path.replace(f".{old}", f".{new}", 1) for new in MOVED[old].split()]


class _Finder(MetaPathFinder, Loader):
    """Makes the module at an old path when it is first imported, out of the names at the new ones."""

    def find_spec(self, path: str, *_: object, **__: object) -> ModuleSpec | None:
        return ModuleSpec(path, self, is_package=True) if _new_paths(path) else None

    def exec_module(self, module: ModuleType) -> None:
        for new in map(import_module, _new_paths(module.__name__)):
            names = [name for name in [*vars(new), *getattr(new, "__all__", ())] if not name.startswith("__")]
            vars(module).update({name: getattr(new, name) for name in names})


sys.meta_path.insert(0, _Finder())
