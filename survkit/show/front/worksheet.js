// A worksheet. Typing, moving and pasting never wait for Python, and a late reply never touches what is being typed.

import { copyTable } from "./clipboard.js";
import { boxButton, button, make, setHtml } from "./dom.js";
import { Grid } from "./grid.js";
import { signKeys } from "./keys.js";

/** @import { Component, Link } from "./dom.js" */
/** @import { Box, BoxPlan, Layout } from "./grid.js" */

/**
 * @typedef {object} Judged What Python says of a filled box.
 * @property {string} text
 * @property {string} word The verdict, as a class.
 * @property {string} sign
 * @property {string} mark The verdict in words.
 * @property {string} value The text, or what it comes to if it is a sum.
 * @property {string} sum What a typed sum comes to.
 * @property {boolean} toMend
 * @property {string} html The reply.
 */

/**
 * @typedef {object} SheetState
 * @property {Layout} layout
 * @property {Record<string, Judged>} boxes
 * @property {{box: string, html: string}} help A hint or the working, and which box it is for.
 * @property {string[]} more What the sheet could go on to.
 * @property {Record<string, string>} words
 * @property {string} aboveHtml
 * @property {string} summaryHtml
 */

const PHONE_WIDTH = 520; // pixels. Below this, a row is shown at a time
const REPLY_WIDTH = 270; // the least room in which the reply goes beside the table, and not under it
/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

class SheetView {
  /**
   * @param {HTMLElement} element
   * @param {Link} link
   * @param {SheetState} state
   */
  constructor(element, link, state) {
    this.element = element;
    this.link = link;
    this.state = state;
    this.grid = new Grid(state.layout);
    /** @type {Map<Box, number>} Boxes whose text Python has not yet answered for: the message's number. */
    this.sent = new Map();
    /** @type {Set<Box>} Boxes that are being typed in. */
    this.edited = new Set();
    /** @type {Map<Box, string> | undefined} What Undo would put back. */
    this.before = undefined;
    /** @type {Box | undefined} The box last entered. Its reply stays in view after the focus has moved on. */
    this.entered = undefined;
    const inOrder = window.innerWidth < PHONE_WIDTH ? this.grid.byRows : this.grid.boxes;
    this.inHand = inOrder.find((box) => state.boxes[box.plan.id]?.word !== "right") ?? this.grid.boxes[0];
    this.notice = "";

    this.above = make("div");
    this.wide = make("b", { hidden: "" }, ` ${state.words.isWide}`);
    this.name = make("b");
    this.reply = make("div");
    this.help = make("div", { class: "sk-help", tabindex: 0, role: "group", "aria-label": "Hint or working" });
    this.summary = make("div");
    this.more = make("span");
    this.spoken = make("div", { class: "sk-unseen", role: "status" });
    this.copied = make("span", { role: "status" });
    this.undo = button("Undo", () => this.before && this.replace(this.before));
    this.panel = make("div", { class: "sk-panel" }, this.buttons(), this.reply, this.help);
    this.table = make("div", { class: "sk-table" }, this.rowButtons(), this.grid.scroller, this.grid.singles);
    this.table.append(
      signKeys(
        () => this.inHand.input,
        () => this.goOn(this.inHand, 1),
      ),
    );
    const clear = button("Clear", () => this.replace(new Map(this.grid.boxes.map((box) => [box, ""]))));
    element.replaceChildren(
      this.above,
      make("div", { class: "sk-small sk-how" }, state.words.keys, this.wide),
      make("div", { class: "sk-work" }, this.table, this.panel),
      this.summary,
      make(
        "div",
        { class: "sk-buttons" },
        this.more,
        clear,
        this.undo,
        button("Copy", () => this.copy()),
        this.copied,
      ),
      this.spoken,
    );
    for (const box of this.grid.boxes) this.listenTo(box);
    this.grid.scroller.addEventListener("scroll", () => this.arrange());
    new ResizeObserver(() => requestAnimationFrame(() => this.arrange())).observe(element);
  }

  buttons() {
    const ask = (/** @type {string} */ action) => () => {
      this.commit(this.inHand);
      this.link.send({ action, box: this.inHand.plan.id });
    };
    const buttons = [boxButton("Hint", ask("hint")), boxButton("Show working", ask("working"))];
    return make("div", { class: "sk-buttons" }, this.name, make("span", {}, ...buttons));
  }

  /** Put the table on the clipboard, with each sum as its value, since Excel would take 12/78 for a date. */
  copy() {
    const { columns, rows, singles } = this.state.layout;
    const textOf = (/** @type {string | BoxPlan} */ cell) =>
      typeof cell === "string" ? cell : (this.state.boxes[cell.id]?.value ?? "");
    const lines = [columns.map(({ label }) => label), ...rows.map(({ cells }) => cells.map(textOf))];
    const isCopied = copyTable([...lines, ...singles.map((box) => [box.name, textOf(box)])]);
    this.copied.textContent = isCopied ? "Copied. Paste it into Word or Excel." : "This browser would not copy it.";
  }

  /** On a phone, these go from row to row. */
  rowButtons() {
    const go = (/** @type {number} */ way) => () => {
      const down = this.grid.beside(this.inHand, way, 0)?.down;
      this.grid.byRows.find((box) => box.down === down)?.input.dispatchEvent(new Event("wanted"));
    };
    return make("div", { class: "sk-row-buttons" }, boxButton("‹ Row above", go(-1)), boxButton("Next row ›", go(1)));
  }

  /** @param {Box} box */
  listenTo(box) {
    const { input } = box;
    input.addEventListener("wanted", () => this.goTo(box));
    input.addEventListener("focus", () => {
      this.inHand = box;
      input.select();
      this.drawReply();
      this.keepInView();
    });
    input.addEventListener("input", () => {
      this.edited.add(box);
      this.drawBox(box);
    });
    input.addEventListener("blur", () => this.commit(box));
    input.addEventListener("keydown", (event) => this.pressed(box, event));
    input.addEventListener("paste", (event) => this.pasted(box, event));
  }

  /**
   * @param {Box} box
   * @param {KeyboardEvent} event
   */
  pressed(box, event) {
    if (event.isComposing || event.ctrlKey || event.metaKey || event.altKey) return;
    const { input } = box;
    const [start, end] = [input.selectionStart, input.selectionEnd];
    const isAllSelected = start === 0 && end === input.value.length;
    const movesTheCaret =
      !isAllSelected &&
      ((event.key === "ArrowLeft" && end !== 0) || (event.key === "ArrowRight" && start !== input.value.length));
    if (event.key === "Enter") {
      this.goOn(box, event.shiftKey ? -1 : 1);
    } else if (event.key in ARROWS && !event.shiftKey && !movesTheCaret) {
      this.goTo(this.grid.beside(box, ...ARROWS[event.key]));
    } else if (event.key === "Escape" && this.edited.delete(box)) {
      this.drawBox(box);
    } else if (event.key === "?") {
      this.link.send({ action: "hint", box: box.plan.id });
    } else {
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  }

  /**
   * A block from a spreadsheet fills the boxes below this one and to its right.
   * @param {Box} box
   * @param {ClipboardEvent} event
   */
  pasted(box, event) {
    const text = event.clipboardData?.getData("text/plain").replace(/[\r\n]+$/, "") ?? "";
    if (box.input.readOnly || !/[\t\r\n]/.test(text)) return;
    event.preventDefault();
    const block = text.split(/\r\n?|\n/).map((line) => line.split("\t").map((cell) => cell.trim()));
    const placed = this.grid.fit(box, block);
    if (placed) this.replace(placed);
    this.notice = placed ? "" : this.state.words.doesNotFit;
    this.drawReply();
  }

  /**
   * Check a box, and go on: down the column or, on a phone, along the row.
   * @param {Box} box
   * @param {number} way 1, or -1 to go back
   */
  goOn(box, way) {
    const order = this.element.classList.contains("sk-phone") ? this.grid.byRows : this.grid.boxes;
    this.commit(box);
    this.goTo(order[order.indexOf(box) + way]);
  }

  /** @param {Box | undefined} box */
  goTo(box) {
    if (!box) return;
    this.inHand = box; // first, since the box that is left is redrawn as it loses the focus
    this.grid.point(box); // on a phone its row is hidden until now, and so could not take the focus
    box.input.focus({ preventScroll: true });
  }

  /** @param {Box} box */
  commit(box) {
    if (!this.edited.has(box)) return;
    this.entered = box;
    this.before = undefined;
    this.send(new Map([[box, box.input.value.trim()]]));
  }

  /**
   * Change many boxes at once, in a way that can be undone.
   * @param {Map<Box, string>} texts
   */
  replace(texts) {
    const before = new Map([...texts.keys()].map((box) => [box, box.input.value]));
    if ([...texts].every(([box, text]) => before.get(box) === text)) return;
    this.before = texts === this.before ? undefined : before;
    this.entered = undefined;
    this.send(texts);
  }

  /** @param {Map<Box, string>} texts */
  send(texts) {
    const byId = Object.fromEntries([...texts].map(([box, text]) => [box.plan.id, text]));
    const number = this.link.send({ action: "enter", texts: byId });
    for (const [box, text] of texts) {
      box.input.value = text;
      this.edited.delete(box);
      this.sent.set(box, number);
      this.drawBox(box);
    }
    this.notice = "";
    this.copied.textContent = "";
    this.drawReply();
  }

  /** @param {SheetState} state */
  draw(state) {
    this.state = state;
    const answered = [...this.sent].filter(([, number]) => this.link.isAnswered(number)).map(([box]) => box);
    for (const box of answered) this.sent.delete(box);
    for (const box of this.grid.boxes) this.drawBox(box);
    setHtml(this.above, state.aboveHtml);
    setHtml(this.summary, state.summaryHtml);
    if (this.more.childElementCount !== state.more.length) {
      const add = (/** @type {string} */ what) => button(`Add ${what}`, () => this.link.send({ action: "add", what }));
      this.more.replaceChildren(...state.more.map(add));
    }
    const helpBefore = this.help.innerHTML;
    this.drawReply();
    if (answered.length || this.help.innerHTML !== helpBefore) this.keepInView();
    if (answered.length === 1 && this.judged(answered[0])) {
      const { mark, html } = /** @type {Judged} */ (this.judged(answered[0]));
      this.spoken.textContent = `${answered[0].plan.name}: ${mark}. ${setHtml(make("div"), html).textContent}`;
    } else if (answered.length) {
      this.spoken.textContent = this.summary.textContent;
    }
  }

  /**
   * Python's verdict on a box, unless that is on other text than the box now holds.
   * @param {Box} box
   */
  judged(box) {
    return this.edited.has(box) || this.sent.has(box) ? undefined : this.state.boxes[box.plan.id];
  }

  /** @param {Box} box */
  drawBox(box) {
    const { input, cell, mark, sum } = box;
    const judged = this.judged(box);
    if (!this.edited.has(box) && !this.sent.has(box) && input.value !== (judged?.text ?? "")) {
      input.value = judged?.text ?? "";
    }
    input.readOnly = !this.link.isLive();
    input.setAttribute("aria-invalid", String(judged?.word === "wrong" || judged?.word === "unreadable"));
    cell.dataset.word = judged?.word ?? "";
    const sign = judged?.sign ?? (this.sent.has(box) && input.value ? "…" : "");
    mark.replaceChildren(
      make("span", { "aria-hidden": "true" }, sign),
      make("span", { class: "sk-unseen" }, judged?.mark ?? ""),
    );
    mark.title = judged?.mark ?? "";
    sum.textContent = judged?.sum ?? "";
  }

  /** The reply for the box in hand. Where that has nothing to mend, the reply for the box that most needs one. */
  drawReply() {
    const { inHand, entered, state } = this;
    const own = this.judged(inHand);
    const candidates = [...(entered ? [entered] : []), ...this.grid.boxes];
    const other = own?.toMend ? undefined : candidates.find((box) => this.judged(box)?.toMend);
    const told = other ?? (entered && entered !== inHand && this.judged(entered)?.html ? entered : undefined);
    const parts = [inHand, ...(told ? [told] : [])].flatMap((box) => {
      const judged = this.judged(box);
      if (!judged) return [];
      const top = make("b", {}, `${judged.sign} ${box === inHand ? "" : `${box.plan.name}: `}${judged.mark}`);
      return [make("div", { class: "sk-reply", "data-word": judged.word }, top, setHtml(make("div"), judged.html))];
    });
    if (this.notice)
      parts.unshift(make("div", { class: "sk-reply", "data-word": "wrong", role: "alert" }, this.notice));
    this.name.textContent = inHand.plan.name;
    this.reply.replaceChildren(...parts);
    setHtml(this.help, state.help.box === inHand.plan.id ? state.help.html : "");
    this.help.hidden = !this.help.innerHTML;
    this.undo.hidden = !this.before;
    this.grid.point(inHand);
    this.arrange();
  }

  /** Put the reply beside the row in hand where there is room, and otherwise under the table. */
  arrange() {
    const { element, panel, grid } = this;
    if (!element.clientWidth) return;
    const isPhone = element.clientWidth < PHONE_WIDTH;
    element.classList.toggle("sk-phone", isPhone);
    const needed = Math.max(...[grid.scroller, grid.singles].map((part) => part.firstElementChild?.scrollWidth ?? 0));
    this.wide.hidden = needed <= element.clientWidth;
    const isBeside = !isPhone && element.clientWidth - needed >= REPLY_WIDTH;
    element.classList.toggle("sk-beside", isBeside);
    const down = this.inHand.cell.getBoundingClientRect().top - this.table.getBoundingClientRect().top;
    panel.style.marginTop = isBeside
      ? `${Math.max(0, Math.min(down, this.table.offsetHeight - panel.offsetHeight))}px`
      : "";
  }

  keepInView() {
    if (!this.element.contains(document.activeElement)) return;
    this.inHand.cell.scrollIntoView({ block: "nearest", inline: "nearest" });
    this.arrange();
    this.panel.scrollIntoView({ block: "nearest" });
    this.inHand.cell.scrollIntoView({ block: "nearest", inline: "nearest" });
  }
}

/** @type {Component} */
export function worksheet(element, link) {
  /** @type {SheetView | undefined} */
  let view;
  return (/** @type {SheetState} */ state) => {
    if (view?.state.layout.key !== state.layout.key) {
      const earlier = view;
      const hadFocus = element.contains(document.activeElement);
      if (earlier) earlier.commit(earlier.inHand);
      const own = make("div", { class: "sk-sheet" });
      element.replaceChildren(own);
      view = new SheetView(own, link, state);
      view.draw(state);
      if (hadFocus) view.goTo(view.inHand);
    } else {
      view.draw(state);
    }
  };
}
