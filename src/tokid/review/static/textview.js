// Draws a text with its spans and the selection, and maps between the screen and offsets.

import { byId, element, percent } from "./dom.js";
import { hue } from "./labels.js";
import { isDoubtful } from "./spans.js";
import { bisect } from "./text.js";

export class TextView {
  #pieces = [];
  #marks = new Map();
  #active = null;

  draw(text, spans) {
    this.text = text;
    this.#pieces = [];
    this.#marks = new Map();
    const content = document.createDocumentFragment();
    const piece = (start, end) => {
      const node = document.createTextNode(text.slice({ start, end }));
      this.#pieces.push({ node, start, end });
      return node;
    };
    let reached = 0;
    for (const span of spans) {
      if (span.start > reached) content.append(piece(reached, span.start));
      const attributes = { class: isDoubtful(span) ? "hued doubtful" : "hued", "data-label": span.label };
      if (span.confidence != null) attributes.title = `${percent(span.confidence)} sure`;
      const mark = element("mark", { ...attributes, "--hue": hue(span.label) }, piece(span.start, span.end));
      this.#marks.set(span, mark);
      content.append(mark);
      reached = span.end;
    }
    if (reached < text.length) content.append(piece(reached, text.length));
    byId("text").replaceChildren(content);
  }

  spanOf(target) {
    for (const [span, mark] of this.#marks) if (mark === target) return span;
    return null;
  }

  /** The offset of a place in the page; places before or after the text give its ends. */
  offsetOf(node, offset) {
    const range = document.createRange();
    range.selectNodeContents(byId("text"));
    const side = range.comparePoint(node, offset);
    if (side !== 0) return side < 0 ? 0 : this.text.length;
    range.setEnd(node, offset);
    return this.text.toPoint(range.toString().length);
  }

  /** The offset under a point of the window, or null if the text is not there. */
  offsetAt(x, y) {
    const caret = document.caretPositionFromPoint?.(x, y) ?? document.caretRangeFromPoint?.(x, y);
    const node = caret?.offsetNode ?? caret?.startContainer;
    return byId("text").contains(node ?? null) ? this.offsetOf(node, caret.offset ?? caret.startOffset) : null;
  }

  #range({ start, end }) {
    const pieces = this.#pieces;
    const first = pieces[bisect(pieces.length, (i) => pieces[i].end > start)];
    const last = pieces[bisect(pieces.length, (i) => pieces[i].end >= end)];
    const range = document.createRange();
    range.setStart(first.node, this.text.toUnit(start) - this.text.toUnit(first.start));
    range.setEnd(last.node, this.text.toUnit(end) - this.text.toUnit(last.start));
    return range;
  }

  covers(range, x, y) {
    const within = (box) => box.left <= x && x <= box.right && box.top <= y && y <= box.bottom;
    return [...this.#range(range).getClientRects()].some(within);
  }

  /** The token nearest to straight above (-1) or below (1) another, on the neighbouring line. */
  tokenOnNextLine(from, step) {
    const box = (token) => this.#range(token).getBoundingClientRect();
    const origin = box(from);
    const next = (token) => (step > 0 ? this.text.after(token.end) : this.text.before(token.start));
    let best = null;
    for (let token = next(from); token; token = next(token)) {
      const { top, left } = box(token);
      if (Math.abs(top - origin.top) < 12) continue;
      if (best && Math.abs(top - best.top) >= 12) break;
      const distance = Math.abs(left - origin.left);
      if (!best || distance < best.distance) best = { token, top, distance };
    }
    return best?.token;
  }

  /** Show a selected span with its two handles, or a selected range. Returns its boxes within the stage. */
  highlight(range, span) {
    this.#active?.classList.remove("active");
    this.#active = this.#marks.get(span);
    this.#active?.classList.add("active");
    const origin = byId("stage").getBoundingClientRect();
    const rectangles = range ? [...(this.#active ?? this.#range(range)).getClientRects()] : [];
    const boxes = rectangles.map(({ left, top, width, height }) => ({
      left: left - origin.left,
      top: top - origin.top,
      width,
      height,
    }));
    const drawn = span && boxes.length ? this.#handles(span, boxes) : distinct(boxes).map(shade);
    byId("overlay").replaceChildren(...drawn);
    return boxes;
  }

  #handles(span, boxes) {
    const leftwards = this.text.runsLeftwards(span.start);
    return [["start", boxes[0]], ["end", boxes.at(-1)]].map(([edge, { left, top, width, height }]) => {
      const handle = element("div", { class: "handle hued", "data-edge": edge, "--hue": hue(span.label) });
      return place(handle, { left: (edge === "end") === leftwards ? left : left + width, top, height });
    });
  }
}

const shade = (box) => place(element("div", { class: "selected" }), box);

// A range reports both a mark that it covers and, next, the text within that mark.
const distinct = (boxes) => boxes.filter((box, i) => i === 0 || !contains(boxes[i - 1], box));

const contains = (outer, inner) =>
  Math.abs(outer.top - inner.top) < 12 && outer.left <= inner.left && inner.left + inner.width <= outer.left + outer.width;

export function place(node, box) {
  for (const [side, pixels] of Object.entries(box)) node.style[side] = `${pixels}px`;
  return node;
}
