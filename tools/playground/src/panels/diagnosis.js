// What `poolscope diagnose` found, with a button for each cure.
import { button, html } from "#viewer/common/dom.js";
import { percentText } from "#viewer/common/format.js";
import { badge, note } from "#viewer/common/shell.js";
import { settingText } from "../simulator/commands.js";

/** @import { Diagnosis, Experiment, Settings } from "../simulator/commands.js" */

/** @param {Experiment} experiment @param {(settings: Settings) => void} apply */
function experimentRow({ set, cures, title }, apply) {
  const words = Object.entries(set).map(([key, value]) => `${key} = ${settingText(value)}`);
  const change = words.join(", ");
  const action = cures ? "Apply" : "Try";
  return html(
    "li",
    {},
    badge(cures, cures ? "Cures it" : "No cure"),
    html("span", {}, title, html("code", {}, change)),
    button(action, () => apply(set), {
      class: cures && "primary",
      "aria-label": `${action} ${change}`,
    }),
  );
}

/** @param {Diagnosis} diagnosis @param {(settings: Settings) => void} apply */
export function diagnosisParts({ healthy, goal, causes, experiments, headroom }, apply) {
  const limit = headroom.limit && healthy ? ` ${headroom.limit.message}` : "";
  const bounds = goal.expect.map(({ metric, expected }) => `${metric} ${expected}`);
  return [
    html("h2", {}, "Diagnosis ", badge(healthy, healthy ? "Healthy" : "Not healthy")),
    bounds.length > 0 && note(`The goal: ${bounds.join(", ")}.`),
    html(
      "ul",
      {},
      causes.map(({ message }) => html("li", {}, message)),
    ),
    html(
      "ul",
      { class: "experiments" },
      experiments.map((one) => experimentRow(one, apply)),
    ),
    typeof headroom.factor === "number" &&
      note(`As it is, it bears ${percentText(headroom.factor)} of this load.${limit}`),
  ];
}
