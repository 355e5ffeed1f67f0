// What `poolscope diagnose` found, in words, with a button for each change that it tried.
import { button, html } from "#viewer/common/dom.js";
import { countText } from "#viewer/common/format.js";
import { assumptionList, withCode } from "#viewer/common/judgement.js";
import { badge, note } from "#viewer/common/shell.js";
import { settingText } from "../simulator/commands.js";
import { bestChanges, timesText } from "./cures.js";

/** @import { Cause, Diagnosis, Experiment } from "../simulator/commands.js" */

/** @typedef {(experiment: Experiment) => void} Apply */

const NEEDS = { setting: "Change a setting", code: "Change the code", hardware: "Add hardware" };

/** @param {string} text */
const sentenceCase = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/**
 * Loads are multiples of the scenario's own, as on the chart, wherever its slider stands.
 * @param {{ factor?: number | null, limit?: Cause | null }} headroom
 * @param {number} load
 */
function bearsText({ factor, limit }, load) {
  if (!factor) return "";
  const hedge = limit === null ? "at least " : factor < 1 ? "only " : "";
  return `bears ${hedge}${timesText(factor * load)} the load`;
}

/** @param {Diagnosis} diagnosis @param {number} load */
function headline({ healthy, headroom }, load) {
  if (headroom.threadsOnly) return healthy ? "The threads suffice" : "";
  const bears = bearsText(headroom, load);
  return bears && `It ${bears}`;
}

/** The verdict, its cause and what it assumes. @param {Diagnosis} diagnosis @param {number} load */
export function summary(diagnosis, load) {
  const { healthy, causes, reasons, goal, headroom, notes, assumptions } = diagnosis;
  const word = healthy ? "✓ Healthy" : "✕ Not healthy";
  const next = healthy && !headroom.threadsOnly && headroom.factor ? headroom.limit : null;
  const bounds = goal.expect.map(({ metric, expected }) => `${metric} ${expected}`);
  const whose = goal.chosen ? "The goal, chosen for you" : "The goal";
  const told = causes.length > 0 ? causes.map(({ message }) => message) : reasons;
  return html(
    "div",
    { class: `summary card ${healthy ? "good" : "bad"} ${goal.chosen ? "own-goal" : ""}` },
    html("h2", {}, html("b", {}, word), " ", html("span", {}, headline(diagnosis, load))),
    told.map((text) => html("p", {}, withCode(text))),
    next && html("p", {}, html("b", {}, "What breaks first: "), next.message),
    bounds.length > 0 && note(`${whose}: ${bounds.join(", ")}.`),
    notes.map((text) => note(withCode(text))),
    assumptionList(assumptions),
  );
}

/** A whole list of steps says less than the title does. @param {Experiment} experiment */
function changeLines({ set, spring }) {
  if (spring?.length) return spring.map(({ property, value }) => `${property} = ${value}`);
  return Object.entries(set).map(([key, value]) =>
    Array.isArray(value) ? `${key} = […]` : `${key} = ${settingText(value)}`,
  );
}

/** @param {Experiment} experiment @param {Apply} apply */
function applyButton(experiment, apply, look = "") {
  const action = experiment.cures ? "Apply" : "Try";
  const name = `${action} ${changeLines(experiment).join(", ")}`;
  return button(action, () => apply(experiment), { class: look, "aria-label": name });
}

/** @param {Experiment} experiment @param {number} load */
function outlook({ cures, reasons, headroom: factor, limit }, load) {
  if (!cures) return `It still misses the goal: ${reasons.join("; ")}`;
  const bears = bearsText({ factor, limit }, load);
  const next = limit ? ` What breaks next: ${limit.id} (${limit.subject}).` : "";
  return bears ? `It then ${bears}.${next}` : "It then meets the goal.";
}

/**
 * @param {Experiment} experiment
 * @param {string} effect
 * @param {Apply} apply
 */
function cureCard(experiment, effect, apply) {
  const { cures, needs, title, costs = [] } = experiment;
  const heading = html(
    "div",
    {},
    html("h4", {}, cures ? NEEDS[needs] : "No cure; this comes closest"),
    html("h3", {}, sentenceCase(title)),
  );
  return html(
    "li",
    { class: `card ${needs}` },
    html("div", { class: "heading" }, heading, applyButton(experiment, apply, "primary")),
    changeLines(experiment).map((line) => html("code", {}, line)),
    html("p", {}, effect),
    costs.map((cost) => note(cost)),
  );
}

/** @param {Experiment} experiment @param {Apply} apply */
function experimentRow(experiment, apply) {
  const { cures, title } = experiment;
  const change = html("code", {}, changeLines(experiment).join(", "));
  return html(
    "li",
    {},
    badge(cures, cures ? "Cures it" : "No cure"),
    html("span", {}, sentenceCase(title), change),
    applyButton(experiment, apply),
  );
}

/** @param {Diagnosis} diagnosis @param {number} load @param {Apply} apply */
export function changes(diagnosis, load, apply) {
  const best = bestChanges(diagnosis);
  const rest = diagnosis.experiments.filter((one) => !best.includes(one));
  const cards = best.map((one) => {
    const claim = diagnosis.headroom.threadsOnly ? { ...one, headroom: null } : one;
    return cureCard(one, outlook(claim, load), apply);
  });
  const noun = best.length > 0 ? "other change" : "change";
  return [
    html("ul", { class: "cures" }, cards),
    rest.length > 0 &&
      html(
        "details",
        { class: "experiments", open: best.length === 0 },
        html("summary", {}, `It tried ${countText(rest.length, noun)}`),
        html(
          "ul",
          { class: "card" },
          rest.map((one) => experimentRow(one, apply)),
        ),
      ),
  ];
}
