// Selecting and correcting spans, by mouse and by keyboard. Each change is handed to `onEdit`.

import { byId, element, percent, toast } from "./dom.js";
import { hue, labelButtons } from "./labels.js";
import { clear, isDoubtful, move, overlaps, put, sameRange } from "./spans.js";
import { TextView, place } from "./textview.js";

const LISTED_SPANS = 300;

export class Editor {
  #view = new TextView();
  #onEdit;
  #text = null;
  #spans = [];
  // { start, end }, with `whole` if it stands for the span there and `backwards` if it grows at its start.
  #selection = null;
  #offerLabels = false;

  constructor(onEdit) {
    this.#onEdit = onEdit;
    byId("text").addEventListener("mousedown", (event) => this.#startSelecting(event));
    byId("text").addEventListener("touchend", () => setTimeout(() => this.#takeNativeSelection()));
    byId("overlay").addEventListener("pointerdown", (event) => this.#startDragging(event));
    new ResizeObserver(() => this.#text && this.#drawSelection()).observe(byId("text"));
  }

  show(text, spans) {
    if (text !== this.#text) {
      this.#selection = null;
      byId("scroller").scrollTop = 0;
    }
    this.#text = text;
    this.#spans = spans;
    this.#view.draw(text, spans);
    this.#drawSelection();
  }

  get #span() {
    return this.#selection?.whole ? this.#spans.find((span) => sameRange(span, this.#selection)) : undefined;
  }

  get selectedText() {
    return this.#selection ? this.#text.slice(this.#selection) : "";
  }

  select(range, { whole = false, backwards = false, offerLabels = false } = {}) {
    this.#selection = range && { start: range.start, end: range.end, whole, backwards };
    this.#offerLabels = offerLabels;
    this.#drawSelection();
    if (!offerLabels) byId("overlay").lastChild?.scrollIntoView({ block: "nearest" });
  }

  label(label) {
    if (!this.#selection) return toast("Select some text first, then choose its label.");
    this.#edit(put(this.#spans, this.#selection, label, this.#text), this.#selection, true);
  }

  remove() {
    const range = this.#selection;
    if (range && this.#spans.some((span) => overlaps(span, range))) {
      this.#edit(clear(this.#spans, range, this.#text), range, false);
    }
  }

  /** Turn a step to the right (1) or left (-1) into one forwards or backwards in the text. */
  logical(step) {
    return this.#text.runsLeftwards(this.#selection?.start ?? 0) ? -step : step;
  }

  stepWord(step) {
    const { start, end } = this.#selection ?? { start: this.#text.length, end: 0 };
    const token = step > 0 ? this.#text.after(end) : this.#text.before(start);
    if (token) this.select(token);
  }

  stepLine(step) {
    const from = this.#selection && this.#text.after(this.#selection.start);
    const token = from ? this.#view.tokenOnNextLine(from, step) : this.#text.tokens[0];
    if (token) this.select(token);
  }

  stepSpan(step) {
    const here = this.#selection;
    const others = this.#spans.filter((span) => span !== this.#span);
    const span =
      step > 0
        ? (others.find(({ end }) => here && end > here.start) ?? this.#spans[0])
        : (others.findLast(({ start }) => here && start < here.end) ?? this.#spans.at(-1));
    if (span) this.select(span, { whole: true });
  }

  /** Grow or shrink the selection by a word. For a span, that moves its end. */
  extend(step) {
    const here = this.#selection;
    if (!here) return this.stepWord(step);
    if (this.#span) return this.moveEdge("end", step);
    const single = this.#text.after(here.start).end >= here.end;
    const backwards = single ? step < 0 : here.backwards;
    this.select(this.#shifted(here, backwards ? "start" : "end", step) ?? here, { backwards });
  }

  moveEdge(edge, step) {
    const span = this.#span;
    const range = span && this.#shifted(span, edge, step);
    if (range) this.#edit(move(this.#spans, span, range, this.#text), range, true);
  }

  #shifted({ start, end }, edge, step) {
    const text = this.#text;
    if (edge === "end") end = (step > 0 ? text.after(end) : text.before(text.before(end)?.start ?? 0))?.end;
    else start = (step < 0 ? text.before(start) : text.after(text.after(start)?.end ?? text.length))?.start;
    return start < end ? { start, end } : null;
  }

  #edit(spans, { start, end }, whole) {
    this.#selection = { start, end, whole };
    this.#offerLabels = false;
    this.#onEdit(spans);
  }

  #startSelecting(down) {
    if (down.button !== 0) return;
    byId("popover").hidden = true;
    const finish = (up) => {
      if (this.#takeNativeSelection()) return;
      const span = this.#view.spanOf(up.target);
      this.select(span ?? this.#tokenAt(up.clientX, up.clientY), { whole: span !== null, offerLabels: true });
    };
    addEventListener("mouseup", finish, { once: true });
  }

  #takeNativeSelection() {
    const native = getSelection();
    if (native.isCollapsed) return false;
    const ends = [
      this.#view.offsetOf(native.anchorNode, native.anchorOffset),
      this.#view.offsetOf(native.focusNode, native.focusOffset),
    ];
    native.removeAllRanges();
    const range = this.#text.snap(Math.min(...ends), Math.max(...ends));
    this.select(range, { whole: true, offerLabels: true });
    return true;
  }

  /** The token under a click; a click on blank paper finds none. */
  #tokenAt(x, y) {
    const offset = this.#view.offsetAt(x, y);
    if (offset === null) return null;
    return [this.#text.before(offset), this.#text.after(offset)].find((token) => token && this.#view.covers(token, x, y));
  }

  #startDragging(down) {
    const { edge } = down.target.dataset;
    const span = this.#span;
    if (!edge || !span) return;
    down.preventDefault();
    let range = span;
    const drag = new AbortController();
    const follow = (event) => {
      const offset = this.#view.offsetAt(event.clientX, event.clientY);
      if (offset === null) return;
      const [start, end] = edge === "start" ? [offset, span.end] : [span.start, offset];
      range = (start < end && this.#text.snap(start, end)) || range;
      this.#view.highlight(range);
    };
    const finish = ({ type }) => {
      drag.abort();
      byId("stage").classList.remove("dragging");
      if (type === "pointercancel" || sameRange(range, span)) this.#drawSelection();
      else this.#edit(move(this.#spans, span, range, this.#text), range, true);
    };
    byId("popover").hidden = true;
    byId("stage").classList.add("dragging");
    byId("stage").setPointerCapture(down.pointerId);
    addEventListener("pointermove", follow, { signal: drag.signal });
    for (const type of ["pointerup", "pointercancel"]) addEventListener(type, finish, { signal: drag.signal });
  }

  #drawSelection() {
    const span = this.#span;
    const boxes = this.#view.highlight(this.#selection, span);
    this.#drawPopover(boxes.at(-1), span);
    this.#drawList(span);
    const words = this.selectedText.length > 32 ? `${[...this.selectedText].slice(0, 30).join("")}…` : this.selectedText;
    const advice = span ? ` is labelled ${span.label}` : ": press a label's key";
    byId("hint").replaceChildren(
      ...(this.#selection ? ["“", element("bdi", {}, words), `”${advice}`] : ["Select text, or use the arrow keys"]),
    );
  }

  #drawPopover(box, span) {
    const popover = byId("popover");
    popover.hidden = !(box && this.#offerLabels);
    if (popover.hidden) return;
    popover.replaceChildren(...labelButtons((label) => this.label(label), span?.label));
    if (this.#spans.some((other) => overlaps(other, this.#selection))) {
      popover.append(element("button", { class: "quiet", onclick: () => this.remove() }, "Delete", element("kbd", {}, "Del")));
    }
    const stage = byId("stage").getBoundingClientRect();
    const below = box.top + box.height + 8;
    const above = box.top - popover.offsetHeight - 8;
    const fits = stage.top + below + popover.offsetHeight <= byId("scroller").getBoundingClientRect().bottom;
    const left = Math.max(0, Math.min(box.left, stage.width - popover.offsetWidth));
    place(popover, { left, top: fits || above < 0 ? below : above });
  }

  #drawList(active) {
    const first = Math.max(0, this.#spans.indexOf(active) - LISTED_SPANS + 1);
    const rows = this.#spans.slice(first, first + LISTED_SPANS).map((span) => {
      const choose = () => this.select(span, { whole: true });
      const button = element(
        "button",
        { class: "hued", "--hue": hue(span.label), "aria-current": span === active, tabindex: -1, onclick: choose },
        element("bdi", { title: span.label }, this.#text.slice(span)),
        span.confidence != null && element("span", { class: isDoubtful(span) ? "sure doubtful" : "sure" }, percent(span.confidence)),
      );
      return element("li", {}, button);
    });
    byId("spans").replaceChildren(...rows);
    byId("span-count").textContent = this.#spans.length;
  }
}
