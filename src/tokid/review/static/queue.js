// The list of documents, with its tabs and its search.

import { call, query } from "./api.js";
import { byId, count, element, percent, press } from "./dom.js";

const PAGE = 60;

/** A long text is never likely to be wholly right, so its chance is shown as the number of slips that it implies. */
function gauge(confidence) {
  const doubts = Math.round(Math.min(-Math.log(confidence), 100));
  const attributes = {
    class: doubts ? "sure doubtful" : "sure",
    title: `The chance that the suggestion needs no correction is ${percent(confidence)}`,
    "--share": `${(100 * doubts) / (doubts + 4)}%`,
  };
  return element("span", attributes, !doubts ? "confident" : doubts > 99 ? "99+ doubts" : count(doubts, "doubt"));
}

export class Queue {
  state = "open";
  items = [];
  #limit = PAGE;
  #turn = 0;
  #currentId = null;
  #onOpen;

  constructor(onOpen) {
    this.#onOpen = onOpen;
    for (const tab of byId("tabs").children) tab.onclick = () => this.show(tab.dataset.state);
    byId("search").oninput = () => this.show(this.state);
    byId("more").onclick = () => this.#showMore();
  }

  show(state) {
    this.state = state;
    this.#limit = PAGE;
    return this.refresh();
  }

  #showMore() {
    this.#limit += PAGE;
    return this.refresh();
  }

  /** Returns the list as it stands now, even if a later request has taken over the drawing. */
  async refresh() {
    const turn = ++this.#turn;
    const parameters = { state: this.state, search: byId("search").value.trim(), limit: this.#limit };
    const { documents } = await call("GET", query("documents", parameters));
    press(byId("tabs"), "state", this.state);
    if (turn === this.#turn) {
      const changed = JSON.stringify(documents) !== JSON.stringify(this.items);
      this.items = documents;
      this.#drawCaption(parameters.search);
      if (changed) this.#draw();
    }
    return documents;
  }

  drawCounts(counts) {
    for (const tab of byId("tabs").children) tab.lastChild.textContent = counts[tab.dataset.state].toLocaleString("en");
  }

  mark(id) {
    const moved = id !== this.#currentId;
    this.#currentId = id;
    for (const button of byId("queue").querySelectorAll("button")) {
      const current = Number(button.dataset.id) === id;
      button.setAttribute("aria-current", current);
      if (current && moved && innerWidth > 760) button.scrollIntoView({ block: "nearest" });
    }
  }

  /** The id of the document after (1) or before (-1) the open one. */
  async neighbour(step) {
    const position = this.items.findIndex(({ id }) => id === this.#currentId) + step;
    if (position === this.#limit) await this.#showMore();
    return this.items[Math.max(position, 0)]?.id;
  }

  #drawCaption(search) {
    const ranked = this.items.some(({ confidence }) => confidence !== null);
    const order = this.state === "accepted" ? "Latest first" : ranked ? "Least confident first" : "In the order added";
    byId("queue-order").textContent = this.items.length ? order : search ? "No document matches" : "Nothing here";
    byId("more").hidden = this.items.length < this.#limit;
  }

  #draw() {
    const rows = this.items.map(({ id, name, preview, confidence, edited }) => {
      const open = this.state === "open";
      const button = element(
        "button",
        { "data-id": id, tabindex: -1, onclick: () => this.#onOpen(id) },
        element("span", { class: "preview", dir: "auto" }, preview),
        element("span", { class: "note" }, element("bdi", {}, name), open && edited && " · edited"),
        open && confidence !== null && gauge(confidence),
      );
      return element("li", {}, button);
    });
    byId("queue").replaceChildren(...rows);
    this.mark(this.#currentId);
  }
}
