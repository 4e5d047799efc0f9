// The chart of how often the suggestions were right, and the state of the model.

import { byId, count, percent, shape } from "./dom.js";

const WINDOW = 10;
const PLOT = { left: 32, right: 256, top: 6, bottom: 108 };

/** F1 of the suggestions against the accepted spans, so that wrong and missed spans both count. */
function agreement(outcomes) {
  const sum = (key) => outcomes.reduce((total, outcome) => total + outcome[key], 0);
  const spans = sum("suggested") + sum("final");
  return spans ? (2 * sum("right")) / spans : 1;
}

function drawChart(outcomes) {
  const x = (i) => PLOT.left + ((PLOT.right - PLOT.left) * i) / Math.max(outcomes.length - 1, 1);
  const y = (share) => PLOT.bottom - (PLOT.bottom - PLOT.top) * share;
  const parts = [0, 0.5, 1].flatMap((share) => [
    shape("line", { class: "grid", x1: PLOT.left, x2: PLOT.right, y1: y(share), y2: y(share) }),
    shape("text", { x: PLOT.left - 6, y: y(share) + 3, "text-anchor": "end" }, percent(share)),
  ]);
  if (outcomes.length) {
    const recent = (i) => agreement(outcomes.slice(Math.max(0, i + 1 - WINDOW), i + 1));
    const curve = outcomes.map((_, i) => `${x(i)},${y(recent(i))}`).join(" ");
    const dot = (outcome, i) =>
      shape(
        "circle",
        { cx: x(i), cy: y(agreement([outcome])), r: outcomes.length > 80 ? 1.5 : 2.5 },
        shape("title", {}, `${outcome.right} of ${outcome.suggested} suggested spans right, ${outcome.final - outcome.right} missed`),
      );
    parts.push(
      shape("polygon", { class: "area", points: `${x(0)},${y(0)} ${curve} ${x(outcomes.length - 1)},${y(0)}` }),
      ...outcomes.map(dot),
      shape("polyline", { class: "curve", points: curve }),
      shape("text", { x: PLOT.left, y: 124 }, `${count(outcomes.length, "document")} ago`),
      shape("text", { x: PLOT.right, y: 124, "text-anchor": "end" }, "now"),
    );
  }
  byId("chart").replaceChildren(...parts);
}

function drawScore(outcomes) {
  const latest = agreement(outcomes.slice(-WINDOW));
  const gain = Math.round(100 * (latest - agreement(outcomes.slice(0, WINDOW))));
  byId("score").textContent = outcomes.length ? percent(latest) : "–";
  byId("trend").textContent = gain ? `${gain > 0 ? "▲" : "▼"} ${count(Math.abs(gain), "point")}` : "";
  byId("trend").className = gain > 0 ? "rising" : "";
  byId("score-note").textContent = outcomes.length
    ? `F1 before correction, last ${count(Math.min(outcomes.length, WINDOW), "document")}`
    : "Appears as you accept documents";
  byId("chart").setAttribute("aria-label", `${byId("score").textContent}: ${byId("score-note").textContent}`);
}

function drawModel({ model, origin, counts }) {
  const accepted = count(counts.accepted, "document");
  const [state, note] = {
    waiting: ["No model yet", "Label a document and accept it"],
    training: ["Retraining…", `Learning from ${accepted}`],
    failed: ["Training failed", model.problem],
    ready: ["Up to date", !origin ? `Trained on ${accepted}` : counts.accepted ? `${origin}, plus ${accepted}` : origin],
  }[model.state];
  byId("model-state").dataset.state = model.state;
  if (byId("model-state").textContent !== state) byId("model-state").textContent = state;
  byId("model-note").textContent = [note, ...model.notes].join("\n");
  const total = counts.open + counts.accepted;
  Object.assign(byId("progress"), { max: total || 1, value: counts.accepted });
  byId("progress-note").textContent = `${counts.accepted.toLocaleString("en")} of ${total.toLocaleString("en")} accepted`;
}

export function drawProgress(project) {
  drawChart(project.outcomes);
  drawScore(project.outcomes);
  drawModel(project);
}
