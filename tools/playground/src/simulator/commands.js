// What the playground asks of the program, and what its answers mean.
import { initPlan, placeFiles } from "../scenario/files.js";
import { isObject } from "../scenario/text.js";

/** @import { Assumption, Finding } from "#viewer/common/judgement.js" */
/** @import { Run } from "#viewer/run/data/types.js" */
/** @import { Lesson } from "../scenario/examples.js" */
/** @import { Dropped } from "../scenario/files.js" */
/** @import { Request, Simulator } from "./simulator.js" */

/** @typedef {{ text: string, files: Dropped[], lesson?: Lesson }} Input */
/** @typedef {Record<string, unknown>} Settings Keys and values for --set. */
/** @typedef {{ metric: string, expected: string }} Bound */
/** @typedef {{ id: string, subject: string, message: string }} Cause */

/**
 * As docs/diagnose.md describes it, like the Diagnosis below.
 * @typedef {object} Experiment
 * @property {Settings} set
 * @property {boolean} cures
 * @property {string} title
 * @property {"setting" | "code" | "hardware"} needs
 * @property {number | null} [headroom]
 * @property {Cause | null} [limit]
 * @property {string[]} costs
 * @property {boolean} closest
 * @property {string[]} reasons
 * @property {{ property: string, value: unknown }[]} [spring]
 */

/**
 * @typedef {object} Diagnosis
 * @property {boolean} healthy
 * @property {boolean} meetsGoal
 * @property {{ chosen: boolean, expect: Bound[], outOfReach: (Bound & { reason: string })[] }} goal
 * @property {{ metric: string, relation: string, bound: number, passed: boolean }[]} expectations
 * @property {Finding[]} findings
 * @property {string | null} possibleDeadlock
 * @property {string[]} reasons
 * @property {string[]} notes
 * @property {Cause[]} causes
 * @property {Assumption[]} assumptions
 * @property {Experiment[]} experiments
 * @property {{ factor: number | null, limit: Cause | null, threadsOnly: boolean }} headroom
 */

/**
 * @typedef {object} Started
 * @property {string} text Of the scenario.
 * @property {string[]} warnings
 * @property {string[]} notes
 * @property {string} fit A table of recorded against simulated times, if there is a recording.
 */

/** @typedef {Map<string, number | null>} Metrics By their dotted names. */
/** @typedef {{ message: string, line?: number, column?: number }} Fault */

const SCENARIO = "scenario.json";
/** Steps take longer to write than a run takes. */
const MOST_STEPS = 1500;
const FIRST_ERROR_STATUS = 2;

/** The program refused the input, or could not finish. */
export class Refusal extends Error {
  /** @param {string} errors What it wrote to standard error. */
  constructor(errors) {
    super(errors);
    const lines = errors.replace(/^poolscope: /gm, "").split("\n");
    /** @type {Fault[]} */
    this.faults = lines
      .filter((line) => line.trim() && !/^ +\d* \| /.test(line))
      .map((text) => {
        const [, line, column, message] = /^scenario\.json:(\d+):(\d+): (.*)/.exec(text) ?? [];
        if (!message) return { message: text.replace(`${SCENARIO}: `, "") };
        return { message, line: Number(line), column: Number(column) };
      });
  }
}

/**
 * Each function below gives null if its request was stopped or replaced, and may throw a Refusal.
 * @param {Simulator} simulator
 * @param {Request} request
 */
async function ask(simulator, request) {
  const answer = await simulator.ask(request);
  if (answer && answer.status >= FIRST_ERROR_STATUS) throw new Refusal(answer.errors);
  return answer;
}

/** @param {Input} input @returns {Request["files"]} */
function filesOf({ text, files }) {
  return new Map(
    /** @type {[string, string | Blob][]} */ ([...placeFiles(text, files), [SCENARIO, text]]),
  );
}

/** @param {Simulator} simulator @param {Input} input @returns {Promise<Run | null>} */
export async function run(simulator, input) {
  // A race's token fits only the lesson as the program has it.
  const { number, schedule } = input.lesson ?? {};
  const source = schedule ? [`lesson:${number}`, "--schedule", schedule] : [SCENARIO];
  const args = ["run", ...source, "--html", "-", "--html-steps", String(MOST_STEPS)];
  const answer = await ask(simulator, { args, files: filesOf(input) });
  if (!answer) return null;
  const [, data] =
    /<script type="application\/json" id="data">(.*?)<\/script>/s.exec(answer.output) ?? [];
  return JSON.parse(data);
}

/**
 * @param {Simulator} simulator
 * @param {Input} input
 * @param {Request["progress"]} progress
 * @returns {Promise<Diagnosis | null>}
 */
export async function diagnose(simulator, input, progress) {
  const args = ["diagnose", SCENARIO, "--format", "json"];
  const answer = await ask(simulator, { args, files: filesOf(input), progress });
  return answer && JSON.parse(answer.output);
}

/**
 * A run at each load.
 * @param {Simulator} simulator
 * @param {Input} input
 * @param {Settings} settings
 * @param {number[]} loads
 * @returns {Promise<Metrics[] | null>}
 */
export async function sweepLoad(simulator, input, settings, loads) {
  const changes = Object.entries(settings).map(([key, to]) => `--set=${key}=${settingText(to)}`);
  const args = ["sweep", SCENARIO, ...changes, `--vary=load=${loads}`, "--format=json"];
  const answer = await ask(simulator, { args, files: filesOf(input) });
  if (!answer) return null;
  /** @type {{ metrics?: object }[]} */
  const rows = JSON.parse(answer.output).settings;
  return rows.map(({ metrics = {} }) => new Map(flattened(metrics, "")));
}

/** @param {object} tree @param {string} prefix @returns {[string, number | null][]} */
function flattened(tree, prefix) {
  return Object.entries(tree).flatMap(([key, value]) =>
    isObject(value) ? flattened(value, `${prefix}${key}.`) : [[prefix + key, value]],
  );
}

/** @param {unknown} value As --set takes it. */
export const settingText = (value) => (typeof value === "string" ? value : JSON.stringify(value));

/**
 * The scenario as --set leaves it.
 * @param {Simulator} simulator
 * @param {string} text
 * @param {Settings} settings
 * @returns {Promise<unknown>}
 */
export async function withSettings(simulator, text, settings) {
  const args = Object.entries(settings).flatMap(([key, value]) => [key, settingText(value)]);
  const files = new Map([[SCENARIO, text]]);
  const answer = await ask(simulator, { entry: "applySettings", args: [SCENARIO, ...args], files });
  return answer && JSON.parse(answer.output);
}

/**
 * A first scenario from all the files.
 * @param {Simulator} simulator
 * @param {Dropped[]} dropped
 * @returns {Promise<Started | null>}
 */
export async function init(simulator, dropped) {
  const { args, notes } = initPlan(dropped);
  const files = new Map(dropped.map(({ name, content }) => [name, content]));
  const answer = await ask(simulator, { args: ["init", ...args], files });
  if (!answer) return null;
  const lines = answer.errors.split("\n");
  /** @param {RegExp} start */
  const said = (start) =>
    lines.filter((one) => start.test(one)).map((one) => one.replace(start, ""));
  return {
    text: answer.output,
    warnings: [...notes, ...said(/^poolscope: (?!note: )/)],
    // What it assumed stands beside the verdict.
    notes: said(/^poolscope: note: (?!assumed: )/),
    fit: said(/^(?!poolscope: )/)
      .join("\n")
      .trim(),
  };
}
