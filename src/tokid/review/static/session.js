// The document in hand, and the changes made in this tab, which can be undone across documents.

import { call } from "./api.js";
import { Saver } from "./saver.js";
import { TokenisedText } from "./text.js";

const REMEMBERED_CHANGES = 500;

export class Session {
  /** { id, name, text, revision, state, spans, suggested }; `spans` is null until someone sets them. */
  current = null;
  #done = [];
  #undone = [];
  #turn = 0;
  #onChange;

  constructor({ onChange, onSaved }) {
    this.#onChange = onChange;
    this.saver = new Saver({ onSaved, onReplaced: (doc, theirs) => this.#replace(doc, theirs) });
  }

  get spans() {
    return this.current.spans ?? this.current.suggested ?? [];
  }

  get canUndo() {
    return this.#done.length > 0;
  }

  get canRedo() {
    return this.#undone.length > 0;
  }

  async open(id) {
    const turn = ++this.#turn;
    const record = id === null ? null : await call("GET", `documents/${id}`);
    if (turn !== this.#turn) return;
    let doc = [...this.#done, ...this.#undone].find((change) => change.doc.id === id)?.doc;
    if (!doc) {
      doc = record && { ...record, text: new TokenisedText(record.text, record.tokens), tokens: undefined };
    } else if (!this.saver.holds(doc) && record.revision > doc.revision) {
      this.#replace(doc, record);
    } else if (doc.spans === null) {
      doc.suggested = record.suggested;
    }
    this.current = doc;
    this.#onChange();
  }

  edit(spans) {
    this.#change({ spans });
  }

  accept() {
    this.#change({ state: "accepted", spans: this.spans });
  }

  toggleSkipped() {
    this.#change({ state: this.current.state === "open" ? "skipped" : "open" });
  }

  async suggestAgain() {
    const doc = this.current;
    const { spans } = await call("GET", `documents/${doc.id}/suggestion`);
    if (doc !== this.current || spans === null) return;
    if (doc.spans !== null) return this.edit(spans);
    doc.suggested = spans;
    this.#onChange();
  }

  async remove() {
    const doc = this.current;
    await this.saver.settled();
    await call("DELETE", `documents/${doc.id}?revision=${doc.revision}`);
    this.#forget(doc);
  }

  undo() {
    this.#travel(this.#done, this.#undone, "before");
  }

  redo() {
    this.#travel(this.#undone, this.#done, "after");
  }

  #change(changes) {
    const doc = this.current;
    const before = { state: doc.state, spans: doc.spans };
    this.#done.push({ doc, before, after: { ...before, ...changes } });
    this.#done = this.#done.slice(-REMEMBERED_CHANGES);
    this.#undone = [];
    this.#apply(doc, changes);
  }

  #travel(from, to, side) {
    const change = from.pop();
    if (!change) return;
    to.push(change);
    this.#apply(change.doc, change[side]);
  }

  #apply(doc, changes) {
    this.#turn++;
    this.current = Object.assign(doc, changes);
    this.saver.save(doc);
    this.#onChange();
  }

  /** Take another tab's version. This tab's earlier changes no longer lead to it, so they cannot be undone. */
  #replace(doc, { revision, state, spans, suggested }) {
    this.#forget(doc);
    Object.assign(doc, { revision, state, spans, suggested });
    this.#onChange();
  }

  #forget(doc) {
    this.#done = this.#done.filter((change) => change.doc !== doc);
    this.#undone = this.#undone.filter((change) => change.doc !== doc);
  }
}
