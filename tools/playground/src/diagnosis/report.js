// What `poolscope diagnose` found, in words, with a button for each change that it tried.
import { button, html } from "#viewer/common/dom.js";
import { countText } from "#viewer/common/format.js";
import { assumptionList, withCode } from "#viewer/common/judgement.js";
import { badge, note } from "#viewer/common/shell.js";
import { settingText } from "../simulator/commands.js";
import { bestChanges, headroomOf, timesText } from "./cures.js";

/** @import { Child } from "#viewer/common/dom.js" */
/** @import { Diagnosis, Experiment } from "../simulator/commands.js" */
/** @import { Headroom } from "./cures.js" */

/** @typedef {(experiment: Experiment) => void} Apply */

const MOST_BOUNDS = 4;
const NEEDS = { setting: "Change a setting", code: "Change the code", hardware: "Add hardware" };

/** @param {string} text */
const sentenceCase = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/**
 * Loads are multiples of the scenario's own, as on the chart, wherever its slider stands.
 * @param {Headroom} headroom
 * @param {number} load
 */
function bearsText({ factor, limit }, load) {
  if (!factor) return "";
  const hedge = limit === null ? "at least " : factor < 1 ? "only " : "";
  return `bears ${hedge}${timesText(factor * load)} the load`;
}

/** Why a goal that is met is not the whole story. @param {Diagnosis} diagnosis */
function doubts({ meetsGoal, findings, headroom, possibleDeadlock }) {
  if (!meetsGoal) return [];
  const problems = findings.filter(({ severity }) => severity === "problem");
  return [
    ...problems.map(({ message }) => `But it has a problem: ${message}`),
    (headroom.factor ?? 1) < 1 &&
      "That is partly luck: it fails on another seed, or in a longer run.",
    possibleDeadlock,
  ].filter((text) => typeof text === "string");
}

/** @param {Diagnosis} diagnosis @returns {[tone: string, words: string]} */
function verdictOf(diagnosis) {
  if (!diagnosis.healthy) return ["bad", "✕ Not healthy"];
  if (doubts(diagnosis).length > 0) return ["warn", "▲ It meets the goal"];
  return ["good", diagnosis.headroom.threadsOnly ? "✓ The threads suffice" : "✓ Healthy"];
}

/** @param {Diagnosis["goal"]} goal */
function goalNotes({ chosen, expect, outOfReach }) {
  const bounds = expect
    .slice(0, MOST_BOUNDS)
    .map(({ metric, expected }) => `${metric} ${expected}`);
  if (expect.length > MOST_BOUNDS) bounds.push(`and ${expect.length - MOST_BOUNDS} more`);
  return [
    bounds.length > 0 && note(`The goal${chosen ? ", chosen for you" : ""}: ${bounds.join(", ")}.`),
    ...outOfReach.map(({ metric, expected, reason }) =>
      note(`Out of reach: ${metric} ${expected}. ${reason}`),
    ),
  ];
}

/** The verdict, its cause and what it assumes. @param {Diagnosis} diagnosis @param {number} load */
export function summary(diagnosis, load) {
  const { meetsGoal, causes, reasons, goal, notes, assumptions } = diagnosis;
  const [tone, words] = verdictOf(diagnosis);
  const headroom = headroomOf(diagnosis);
  const bears = bearsText(headroom, load);
  const next = meetsGoal && bears && headroom.limit;
  const why = causes.length > 0 ? causes.map(({ message }) => message) : reasons;
  return html(
    "div",
    { class: `summary card ${tone} ${goal.chosen ? "own-goal" : ""}` },
    html("h2", {}, html("b", {}, words), bears && [" ", html("span", {}, `It ${bears}`)]),
    [...why, ...doubts(diagnosis)].map((text) => html("p", {}, withCode(text))),
    next && html("p", {}, html("b", {}, "What breaks first: "), next.message),
    goalNotes(goal),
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

/** @param {Experiment} experiment @param {Headroom} headroom @param {number} load */
function outlook({ cures, reasons }, headroom, load) {
  if (!cures) return `It still misses the goal: ${reasons.join("; ")}`;
  const bears = bearsText(headroom, load);
  if (!bears) return "It then meets the goal.";
  const [next] = headroom.limit?.message.split(/[:.](?: |$)/) ?? [];
  return [html("b", {}, `It then ${bears}.`), next ? ` What breaks next: ${next}.` : ""];
}

/**
 * @param {Experiment} experiment
 * @param {Child | Child[]} effect
 * @param {Apply} apply
 */
function cureCard(experiment, effect, apply) {
  const { cures, needs, title, costs } = experiment;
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
    costs.length > 0 && note(costs.join(" ")),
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
  const cards = best.map((one) =>
    cureCard(one, outlook(one, headroomOf(diagnosis, one), load), apply),
  );
  const noun = best.length > 0 ? "other change" : "change";
  return [
    cards.length > 0 && html("ul", { class: "cures" }, cards),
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
