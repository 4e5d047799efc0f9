// The dialogs that bring documents in and take results out.

import { call, download, query } from "./api.js";
import { byId, count, element, toast } from "./dom.js";

let files = [];
const fileAdvice = byId("chosen").textContent;

function choose(chosen) {
  files = [...chosen];
  byId("chosen").textContent = files.map(({ name }) => name).join(", ") || fileAdvice;
}

export function showAdd() {
  byId("add-error").textContent = "";
  if (!byId("add-dialog").open) byId("add-dialog").showModal();
}

/** Send each source on its own. One that fails is named and stays in the dialog; the rest go in. */
async function addAll() {
  const options = { split: byId("split").value, accepted: byId("trusted").checked };
  const result = { added: 0, repeated: 0, notes: [], problems: [] };
  const send = async (path, body) => {
    try {
      const { added, repeated, notes } = await call("POST", path, body);
      result.added += added;
      result.repeated += repeated;
      result.notes.push(...notes);
      return true;
    } catch (error) {
      result.problems.push(error.message);
      return false;
    }
  };
  const text = byId("paste").value;
  if (text.trim() && (await send("documents", { text, split: options.split }))) byId("paste").value = "";
  const failed = [];
  for (const file of files) {
    if (!(await send(query("files", { name: file.name, ...options }), file))) failed.push(file);
  }
  choose(failed);
  return result;
}

export function setUpAdd(onAdded) {
  byId("choose-files").onclick = () => byId("files").click();
  byId("files").onchange = ({ target }) => {
    choose(target.files);
    target.value = "";
  };
  byId("paste").onkeydown = (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) byId("add").click();
  };
  byId("add-form").onsubmit = async (event) => {
    event.preventDefault();
    byId("add").disabled = true;
    const { added, repeated, notes, problems } = await addAll();
    byId("add").disabled = false;
    if (!added && !repeated && !problems.length) problems.push("There is no text to add.");
    byId("add-error").textContent = problems.join("\n");
    if (!problems.length) byId("add-dialog").close();
    if (!added && !repeated) return;
    const repeats = repeated ? ` Left out ${count(repeated, "repeated text")}.` : "";
    toast([`Added ${count(added, "document")}.${repeats}`, ...notes.slice(0, 5)].join("\n"));
    await onAdded();
  };

  const canAdd = () => document.body.classList.contains("is-started");
  addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
  addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    if (!canAdd()) return;
    choose(event.dataTransfer.files);
    showAdd();
  });
  addEventListener("paste", (event) => {
    if (!canAdd() || document.querySelector("dialog[open]") || document.activeElement.matches("input")) return;
    event.preventDefault();
    byId("paste").value = event.clipboardData.getData("text/plain");
    showAdd();
  });
}

export function showExport({ counts, formats, references }) {
  byId("export-error").textContent = "";
  byId("export-count").textContent = `${count(counts.accepted, "accepted document")}, with their spans`;
  byId("export-references-row").hidden = !references;
  if (!byId("corpus-format").length) byId("corpus-format").append(...formats.map((name) => element("option", {}, name)));
  byId("export-dialog").showModal();
}

export function setUpExport(saver) {
  const paths = {
    corpus: () => query("export/corpus", { format: byId("corpus-format").value }),
    model: () => "export/model",
    references: () => query("export/references", { format: byId("reference-format").value }),
  };
  for (const [name, path] of Object.entries(paths)) {
    const button = byId(`export-${name}`);
    button.onclick = async () => {
      button.disabled = true;
      byId("export-error").textContent = "";
      await saver.settled();
      await download(path()).catch((error) => (byId("export-error").textContent = error.message));
      button.disabled = false;
    };
  }
}
