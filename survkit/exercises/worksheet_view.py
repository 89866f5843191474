"""Worksheets and choices as plain ipywidgets, which load with this module, so it is imported on first use.

A box is never redrawn, which would take the keyboard's focus from it, and its verdict is a widget of its own, since
any change to a box wipes what is being typed into it.
"""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import ipywidgets as widgets
from IPython.display import display

from ..show.formulas import as_text
from ..show.latex import as_html
from ..show.markup import SMALL, TONES, Shown, heading, literal, panel, paragraph
from ..show.tables import Column
from .hints import staged

if TYPE_CHECKING:
    from ..tutor.feedback import Feedback

KEYS = "Type a number or a sum, such as 12/78. Enter checks it and goes down; Tab goes across; ? gives a hint."
COLOURS = {"right": TONES["right"], "follows": TONES["info"], "rough": "230,159,0", "wrong": TONES["wrong"],
           "unreadable": TONES["wrong"]}  # fmt: skip
# A box's own label holds its name, for screen readers alone.
STYLE = """<style>
.sk-grid{max-height:440px;overflow:auto!important;align-items:start;column-gap:6px}
.sk-grid>*{margin:0!important}
.sk-grid .widget-html-content,.sk-note .widget-html-content{line-height:1.35!important}
.sk-top{position:sticky;top:0;z-index:1;align-self:stretch;align-items:end!important;
  background:var(--jp-layout-color0,Canvas);border-bottom:1px solid rgba(128,128,128,.6)}
.sk-top .widget-html-content{align-self:end!important}
.sk-box{align-items:center;padding:1px 0;position:relative;overflow:visible!important}
.sk-box>*{margin:0!important}
.sk-box .widget-text{width:auto!important;height:auto!important;flex:none}
.sk-box input{flex:none!important;width:6.1em!important;padding:2px 4px!important;height:26px!important}
.sk-box .widget-label{position:absolute;width:1px!important;height:1px;overflow:hidden;clip-path:inset(50%)}
.sk-mark{width:7.2em;margin-left:4px!important;font-size:11px;white-space:nowrap}
.sk-mark .widget-html-content{font-size:11px!important;line-height:13px!important;align-self:center!important}
.sk-narrow .sk-box{flex-direction:column!important;align-items:start}
.sk-narrow .sk-mark{min-height:15px;margin:0!important}
.sk-beneath .sk-box input{width:20em!important}
.sk-grid .sk-box.sk-in-hand .widget-text input{outline:2px dashed rgb(128,128,128)!important;outline-offset:-1px}
@supports(field-sizing:content){.sk-grid:not(.sk-beneath) .sk-box input:focus{
  field-sizing:content;width:auto!important;min-width:6.1em;max-width:20em}}
"""
STYLE += "".join(
    f".sk-{word} input{{background:rgba({colour},.16)!important;border-color:rgb({colour})!important}}"
    for word, colour in COLOURS.items()
)
STYLE += "</style>"


class _View:
    widget: Any

    def display(self, still: Shown) -> None:
        """Where no kernel runs, the still form stands in for the widget."""
        display(self.widget._repr_mimebundle_() | {"text/plain": still.text, "text/html": still.html}, raw=True)


class _Parts:
    """Makes the small widgets. They share their layouts and styles, each of which is a message to the browser."""

    def __init__(self) -> None:
        self.layout, self.html_style = widgets.Layout(), widgets.HTML().style

    def html(self, value: str = "", *classes: str) -> Any:
        return widgets.HTML(value, layout=self.layout, style=self.html_style, _dom_classes=classes or ["sk-note"])


def button(label: str, action: Callable[[], object]) -> Any:
    made = widgets.Button(description=label, layout={"width": "auto", "min_width": "3em"})
    made.on_click(lambda _: action())
    return made


def _top(label: str, symbol: str) -> str:
    if not symbol:
        return f"<b>{literal(label)}</b>"
    return f'<span style="{SMALL}">{literal(label)}</span><br><b>{as_html(symbol)}</b>'


def _across(columns: Sequence[Column], cells: Sequence[str], height: str = "auto") -> str:
    """One row of the data, in columns of widths that every row shares."""
    widths = (max(*map(len, c.cells), *(len(word) for word in c.label.split()), 3) * 0.56 + 0.2 for c in columns)
    style = f"grid-template-columns:{' '.join(f'{width:.1f}em' for width in widths)};min-height:{height}"
    spans = "".join(f"<span>{cell}</span>" for cell in cells)
    align = "end" if height == "auto" else "center"
    style += f";align-items:{align};column-gap:0.7em;text-align:right;padding-right:0.8em"
    return f'<div style="display:grid;{style}">{spans}</div>'


class WorksheetView(_View):
    """The boxes of a worksheet, its report, and the buttons for the box in hand."""

    def __init__(self, sheet: Any, marks: dict[str, str]) -> None:
        self.sheet, self.marks, make = sheet, marks, _Parts()
        self._is_drawing, self._hints_asked = False, dict[Any, int]()
        style = widgets.Text().style
        self.boxes = {box: self._box(box, make.layout, style) for box in sheet.boxes}
        self.cells = {
            box: widgets.HBox([text, make.html("", "sk-mark")], layout=make.layout) for box, text in self.boxes.items()
        }
        self.report, self.help, self.news, self.in_hand_name = (make.html() for _ in range(4))
        self.hint, self.working = button("Hint", self.give_hint), button("Show working", self.give_working)
        top = sheet.above.html + heading(sheet.data.title).html + paragraph(KEYS, SMALL).html
        buttons = widgets.HBox([self.hint, self.working, self.in_hand_name], layout={"align_items": "center"})
        self.widget = widgets.VBox(
            [make.html(STYLE + top), *self._grids(make), buttons, self.help, self.report, self.news]
        )
        self.draw(sheet.next_to_do(sheet.boxes[0]))

    def _box(self, box: Any, layout: Any, style: Any) -> Any:
        text = widgets.Text(
            self.sheet.texts[box],
            continuous_update=False,
            description=self.sheet.label(box),
            layout=layout,
            style=style,
        )
        text.observe(lambda change: self._typed(box, change.new), "value")
        text.on_msg(lambda _, message, __: self._go_on_from(box) if message.get("event") == "submit" else None)
        return text

    def _grids(self, make: _Parts) -> list[Any]:
        sheet, data = self.sheet, self.sheet.data.columns
        cells = [make.html(_across(data, [_top(column.label, column.symbol) for column in data]), "sk-top")]
        for step in map(sheet.step, sheet.per_row):
            cells.append(make.html(f'<div style="max-width:6.2em">{_top(step.label, step.symbol)}</div>', "sk-top"))
        with_boxes = {box.row for box in sheet.boxes if box.part in sheet.per_row}
        for place, row in enumerate(sheet.rows):
            values = [literal(column.cells[place]).replace("inf)", "∞)") for column in data]
            cells.append(make.html(_across(data, values, "28px" if row in with_boxes else "20px"), "sk-data"))
            cells += [self.cells.get((part, row)) or make.html() for part in sheet.per_row]
        layout = {"grid_template_columns": f"repeat({1 + len(sheet.per_row)}, max-content)"}
        classes = ["sk-grid", "sk-narrow"] if len(data) + 3 * len(sheet.per_row) > 17 else ["sk-grid"]
        singles = []
        for box in (box for box in sheet.boxes if box.part not in sheet.per_row):
            name, symbol = literal(sheet.label(box)), sheet.step(box.part).symbol
            if as_text(symbol) != sheet.label(box):
                name += f", <b>{as_html(symbol)}</b>"
            singles += [make.html(f'<div style="padding-top:5px">{name}</div>'), self.cells[box]]
        below = widgets.GridBox(
            singles, layout={"grid_template_columns": "max-content max-content"}, _dom_classes=["sk-grid", "sk-beneath"]
        )
        return [widgets.GridBox(cells, layout=layout, _dom_classes=classes), below]

    def _typed(self, box: Any, text: str) -> None:
        if self._is_drawing:
            return
        if "?" in text:
            self.draw(box)
            return self.give_hint()
        self.sheet.enter(box, text)
        before = self.in_hand
        self.draw(self.sheet.next_to_do(box))
        if self.in_hand != before:
            self.help.value = ""

    def _go_on_from(self, box: Any) -> None:
        later = self.sheet.boxes[self.sheet.boxes.index(box) + 1 :]
        if later:
            self.boxes[later[0]].focus()

    def draw(self, in_hand: Any) -> None:
        self.in_hand, self._is_drawing = in_hand, True
        try:
            for box, cell in self.cells.items():
                (text, mark), word = cell.children, self.sheet.word(box)
                cell._dom_classes = ["sk-box", f"sk-{word}", *(["sk-in-hand"] if box == in_hand else [])]
                value = self.sheet.verdicts.value_of(box)
                text.value, mark.value = self.sheet.texts[box], self.marks[word] + (f"<br>= {value}" if value else "")
        finally:
            self._is_drawing = False
        self.in_hand_name.value = f'<span style="{SMALL}">for {literal(self.sheet.label(in_hand))}</span>'
        self.report.value = self.sheet.report().html if any(self.sheet.texts.values()) else ""
        if news := self.sheet.saved.news():
            self.news.value = panel("waiting", paragraph(news)).html

    def give_hint(self) -> None:
        hints, part = self.sheet.hints_for(self.in_hand), self.in_hand.part
        self._hints_asked[part] = self._hints_asked.get(part, 0) + 1
        self.help.value = staged(hints, self._hints_asked[part], f": {self.sheet.step(part).label}").html

    def give_working(self) -> None:
        self.help.value = panel("info", self.sheet.working_for(self.in_hand)).html


class AnswerView(_View):
    """One answer, clicked from `options` or else typed, with its reply and the buttons for help."""

    def __init__(
        self,
        options: Sequence[str],
        chosen: str,
        reply: Callable[[str], "Feedback | Shown"],
        hints: Sequence[Shown],
        solution: Shown,
    ) -> None:
        make, self._reply, self._hints, self._hints_asked = _Parts(), reply, hints, 0
        self.report, self.help = make.html(), make.html()
        self.options = {option: button(option, lambda option=option: self.answer(option)) for option in options}  # type: ignore[misc]
        self.box = widgets.Text(chosen, description="Answer", continuous_update=False, placeholder="a number or a sum")
        self.box.observe(lambda change: self._typed(change.old, change.new), "value")
        self.hint = button("Hint", self.give_hint)
        self.working = button("Show working", lambda: setattr(self.help, "value", panel("info", solution).html))
        self.hint.layout.margin = "2px 2px 2px 2em"
        row = widgets.HBox(
            [*(self.options.values() or [self.box]), self.hint, self.working], layout={"flex_flow": "row wrap"}
        )
        self.widget = widgets.VBox([row, self.report, self.help, make.html(STYLE)])
        if chosen:
            self.answer(chosen)

    def _typed(self, before: str, text: str) -> None:
        if "?" in text:
            self.box.value = before.replace("?", "")
            self.give_hint()
        else:
            self.answer(text)

    def answer(self, text: str) -> None:
        self.report.value = self._reply(text)._repr_html_()
        for option, made in self.options.items():
            made.button_style = "primary" if option == text else ""

    def give_hint(self) -> None:
        self._hints_asked += 1
        self.help.value = staged(self._hints, self._hints_asked).html
