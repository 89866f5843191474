"""A worksheet as the front end draws it: its layout, the verdict on each box, and the help that was asked for."""

import hashlib
import json
from functools import cache
from typing import Any

from ..estimate.steps import PLACEHOLDER, Sheet
from ..show import formulas
from ..show.front import Message, State
from ..show.latex import as_html
from ..show.markup import Shown, heading, literal, panel, paragraph
from .hints import staged
from .pasting import DOES_NOT_FIT
from .worksheet_verdicts import MARKS, SIGNS, Box

KEYS = "Type a number or a sum, such as 12/78. Enter checks it and goes down. Tab and the arrows move too."
IS_WIDE = "Scroll the table sideways to see all of its columns."
Cell = tuple[str, int]  # a column's name, and a row from 0


def _feeds(sheet: Sheet, on_show: set[str]) -> Any:
    """A function that gives the cells on show from which a cell is worked, looking through those that are not."""

    @cache
    def feeding(name: str, row: int) -> frozenset[Cell]:
        found: set[Cell] = set()
        for source, view in PLACEHOLDER.findall(formulas.formula_for(sheet, sheet.steps[name], row + 1)):
            if sheet.steps[source].single:
                rows = range(1)
            elif view in sheet.steps:  # which row it reads is the very thing that the learner must find
                rows = range(len(sheet[source]))
            else:
                rows = formulas.rows_used(sheet, source, view, row)
            for own in rows:
                if source in on_show:
                    found.add((source, own))
                elif source != name and source not in sheet.given:
                    found |= feeding(source, own)
        return frozenset(found)

    return feeding


def _as_ranges(cells: frozenset[Cell]) -> list[list[Any]]:
    """Cells as runs of rows: a column's name, the first row, and the row after the last."""
    runs: list[list[Any]] = []
    for name, row in sorted(cells):
        if runs and runs[-1][0] == name and runs[-1][2] == row:
            runs[-1][2] += 1
        else:
            runs.append([name, row, row + 1])
    return runs


class WorksheetScreen:
    """Turns a worksheet into a state, and the learner's messages into calls on it."""

    def __init__(self, sheet: Any) -> None:
        self.sheet = sheet  # a Worksheet, whose module imports this one
        self._help = {"box": "", "html": ""}
        self._hints_asked: dict[str, int] = {}  # by column
        self._news = ""
        self._laid_out: tuple[object, State] = (None, {})

    def _id(self, box: Box) -> str:
        part = self.sheet.parts[box.part]
        return f"{part.column} {box.row}" if part.at is None else f"{part.column} at {part.at:g}"

    def _layout(self) -> State:
        sheet, data = self.sheet, self.sheet.data
        if self._laid_out[0] is sheet.parts:
            return self._laid_out[1]
        names = [*sheet.data_names, *(sheet.parts[part].column for part in sheet.per_row)]
        on_show = {*names, *(part.column for part in sheet.parts if part.at is None)}
        feeds_in = cache(lambda own: _feeds(own, on_show))

        def plan(box: Box) -> State:
            part, name, symbol = sheet.parts[box.part], sheet.label(box), sheet.step(box.part).symbol
            own, step = part.place
            is_in_symbols = formulas.as_text(symbol) != name and part.indices is None
            html = literal(name) + (f", <b>{as_html(symbol)}</b>" if is_in_symbols else "")
            return {"id": self._id(box), "name": name, "html": html, "feeds": _as_ranges(feeds_in(own)(step, box.row))}

        steps = [sheet.step(part) for part in sheet.per_row]
        tops = [*((own.label, own.symbol, own.is_text) for own in data.columns)]
        tops += [(step.label, step.symbol, False) for step in steps]
        rows = []
        for place, row in enumerate(sheet.rows):
            cells: list[Any] = [column.cells[place].replace("inf)", "∞)") for column in data.columns]
            cells += [plan(Box(part, row)) if Box(part, row) in sheet.texts else "" for part in sheet.per_row]
            rows.append({"row": row, "cells": cells})
        layout = {
            "title": data.title,
            "columns": [
                {"name": name, "label": label, "html": as_html(symbol), "isText": is_text}
                for name, (label, symbol, is_text) in zip(names, tops, strict=True)
            ],
            "rows": rows,
            "singles": [plan(box) for box in sheet.boxes if box.part not in sheet.per_row],
        }
        layout["key"] = hashlib.sha256(json.dumps([sheet.key, layout]).encode()).hexdigest()[:12]
        self._laid_out = sheet.parts, layout
        return layout

    def _judged(self, box: Box) -> State:
        word, value = self.sheet.word(box), self.sheet.verdicts.value_of(box)
        return {
            "text": self.sheet.texts[box],
            "word": word,
            "sign": SIGNS[word],
            "mark": MARKS[word],
            "value": value or self.sheet.texts[box],
            "sum": f"yours: {value}" if value else "",
            "toMend": word not in ("right", "follows"),
            "html": self.sheet.reply_for(box).html,
        }

    def state(self) -> State:
        sheet = self.sheet
        self._news = sheet.saved.news() or self._news
        summary = sheet.summary() if any(sheet.texts.values()) else Shown()
        return {
            "kind": "worksheet",
            "layout": self._layout(),
            "boxes": {self._id(box): self._judged(box) for box in sheet.boxes if sheet.texts[box]},
            "help": self._help,
            "more": list(sheet.more),
            "words": {"keys": KEYS, "isWide": IS_WIDE, "doesNotFit": DOES_NOT_FIT},
            "aboveHtml": (sheet.above + heading(sheet.data.title)).html,
            "summaryHtml": (summary + (panel("waiting", paragraph(self._news)) if self._news else Shown())).html,
        }

    def act(self, message: Message) -> None:
        sheet, action = self.sheet, message["action"]
        boxes = {self._id(box): box for box in sheet.boxes}  # a message may be late, and for a box that has gone
        if action == "enter":
            texts = {boxes[name]: str(text) for name, text in message["texts"].items() if name in boxes}
            if len(texts) == 1:
                sheet.enter(*texts.popitem())
            else:
                sheet.enter_all(texts)
        elif action == "add" and message["what"] in sheet.more:
            sheet.go_on_to(message["what"])
        elif action in ("hint", "working") and message["box"] in boxes:
            box = boxes[message["box"]]
            shown = self._next_hint(box) if action == "hint" else panel("info", sheet.working_for(box))
            self._help = {"box": message["box"], "html": shown.html}

    def _next_hint(self, box: Box) -> Shown:
        column = self.sheet.parts[box.part].column
        self._hints_asked[column] = self._hints_asked.get(column, 0) + 1
        return staged(self.sheet.hints_for(box), self._hints_asked[column])
