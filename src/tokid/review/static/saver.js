// Sends changed documents to the server, one at a time. "Saved" is shown only once it has committed them all.

import { call } from "./api.js";
import { byId, element, toast } from "./dom.js";
import { labelChip } from "./labels.js";
import { plain, spanKey } from "./spans.js";

const RETRY_MILLISECONDS = 1500;

export class Saver {
  #waiting = new Set();
  #sending = null;
  #running = null;
  #onSaved;
  #onReplaced;

  constructor({ onSaved, onReplaced }) {
    this.#onSaved = onSaved;
    this.#onReplaced = onReplaced;
    addEventListener("beforeunload", (event) => this.#running && event.preventDefault());
  }

  save(doc) {
    this.#waiting.add(doc);
    this.#running ??= this.#run();
  }

  holds(doc) {
    return doc === this.#sending || this.#waiting.has(doc);
  }

  /** Resolves when nothing is left to save. */
  async settled() {
    await this.#running;
  }

  async #run() {
    let lost = false;
    show("saving", "Saving…");
    // A set's iterator also visits what is added meanwhile.
    for (const doc of this.#waiting) {
      this.#waiting.delete(doc);
      this.#sending = doc;
      try {
        await this.#send(doc);
      } catch (error) {
        if (error.status === 400 || error.status === 404 || error.status === 413) {
          lost = true;
          toast(`Not saved: ${error.message}`, { failure: true });
        } else {
          show("failed", `Not saved, trying again. ${error.message}`);
          await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
          this.#waiting.add(doc);
        }
      }
    }
    this.#sending = this.#running = null;
    if (lost) show("failed", "Not saved");
    else show("saved", "Saved");
    this.#onSaved();
  }

  async #send(doc) {
    const { id, revision, state, spans, suggested } = doc;
    try {
      const body = { revision, state, spans: plain(spans), suggested: plain(suggested) };
      doc.revision = (await call("PUT", `documents/${id}`, body)).revision;
    } catch (error) {
      if (error.status !== 409) throw error;
      const theirs = await call("GET", `documents/${id}`);
      // The same content is no conflict: it is an earlier try whose answer was lost, or a tab that agrees.
      const same = theirs.state === state && String(theirs.spans?.map(spanKey)) === String(spans?.map(spanKey));
      doc.revision = theirs.revision;
      if (same) return;
      show("failed", "Not saved");
      if (await keepMine(doc, theirs)) {
        this.#waiting.add(doc);
      } else {
        this.#waiting.delete(doc);
        this.#onReplaced(doc, theirs);
      }
    }
  }
}

function show(state, message) {
  byId("save-state").dataset.state = state;
  byId("save-state").textContent = message;
}

function listDifferences(list, version, other, text) {
  const shared = new Set((other.spans ?? other.suggested)?.map(spanKey));
  const rows = (version.spans ?? version.suggested ?? [])
    .filter((span) => !shared.has(spanKey(span)))
    .slice(0, 12)
    .map((span) => element("li", {}, labelChip(span.label), " ", element("bdi", {}, text.slice(span))));
  if (version.state !== other.state) rows.unshift(element("li", {}, `The document is ${version.state}`));
  list.replaceChildren(...(rows.length ? rows : [element("li", { class: "note" }, "Nothing")]));
}

function keepMine(mine, theirs) {
  const dialog = byId("conflict-dialog");
  listDifferences(byId("only-theirs"), theirs, mine, mine.text);
  listDifferences(byId("only-mine"), mine, theirs, mine.text);
  return new Promise((resolve) => {
    // Either answer discards someone's work, so neither Escape nor an Enter meant for Accept may give one.
    dialog.onclose = () => dialog.showModal();
    for (const [id, answer] of [["keep-mine", true], ["keep-theirs", false]]) {
      byId(id).onclick = () => {
        dialog.onclose = null;
        dialog.close();
        resolve(answer);
      };
    }
    dialog.showModal();
  });
}
