// The first page of a new project: what it starts from.

import { call, query } from "./api.js";
import { byId, element } from "./dom.js";
import { hueAt } from "./labels.js";

const SHIPPED = {
  newsletter: {
    title: "Names, places and dates",
    about: "People, organisations, places, dates, sources, money and contact details in English text.",
    sample: [["Acme", "organization"], " in ", ["Oslo", "location"], ", ", ["May", "date"]],
  },
  references: {
    title: "Bibliographic references",
    about: "Authors, titles, journals and pages, with export to BibTeX, RIS and CSL-JSON.",
    sample: [["Lee, A.", "author"], " ", ["(2019).", "date"], " ", ["Tides.", "title"]],
  },
};

export function setUpWelcome(onStarted) {
  const start = async (path, body) => {
    await call("POST", path, body);
    await onStarted();
  };
  const marked = (part, i) =>
    Array.isArray(part) ? element("mark", { class: "hued", "--hue": hueAt(i / 2), "data-label": part[1] }, part[0]) : part;
  for (const [model, { title, about, sample }] of Object.entries(SHIPPED)) {
    byId("shipped").append(
      element(
        "div",
        { class: "choice" },
        element("h3", {}, title),
        element("p", {}, about),
        element("div", { class: "sample", "aria-hidden": true }, ...sample.map(marked)),
        element("button", { class: "primary", onclick: () => start("start", { model }) }, `Start from ${model}`),
      ),
    );
  }
  byId("start-labels").onsubmit = (event) => {
    event.preventDefault();
    const labels = byId("label-names").value.split(/[,;，、،]/).map((name) => name.trim());
    start("start", { labels: labels.filter(Boolean) });
  };
  byId("choose-model").onclick = () => byId("model-file").click();
  byId("model-file").onchange = ({ target }) => {
    const [file] = target.files;
    if (file) start(query("start/model", { name: file.name }), file).finally(() => (target.value = ""));
  };
}
