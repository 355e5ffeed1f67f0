// What the playground asks of the program, and what its answers mean.

/** @import { Run } from "#viewer/run/data/types.js" */
/** @import { Lesson } from "../scenario/examples.js" */
/** @import { Request, Simulator } from "./simulator.js" */

/** @typedef {{ text: string, files: Map<string, Blob>, lesson?: Lesson }} Input */
/** @typedef {Record<string, unknown>} Settings Keys and values for --set. */
/** @typedef {{ id: string, subject: string, message: string }} Cause */
/** @typedef {{ set: Settings, cures: boolean, title: string }} Experiment */

/**
 * @typedef {object} Diagnosis
 * @property {boolean} healthy
 * @property {{ expect: { metric: string, expected: string }[] }} goal
 * @property {Cause[]} causes
 * @property {Experiment[]} experiments
 * @property {{ factor: number | null, limit: Cause | null }} headroom
 */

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
  return new Map(/** @type {[string, string | Blob][]} */ ([...files, [SCENARIO, text]]));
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

/** @param {Simulator} simulator @param {Input} input @returns {Promise<Diagnosis | null>} */
export async function diagnose(simulator, input) {
  const args = ["diagnose", SCENARIO, "--format", "json"];
  const answer = await ask(simulator, { args, files: filesOf(input) });
  return answer && JSON.parse(answer.output);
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
 * A first scenario for Spring's settings, a log, or both.
 * @param {Simulator} simulator
 * @param {Map<string, Blob>} files
 */
export async function init(simulator, files) {
  const latest = (/** @type {boolean} */ spring) =>
    [...files.keys()].findLast((name) => /\.(ya?ml|properties)$/i.test(name) === spring);
  const [spring, log] = [latest(true), latest(false)];
  const args = ["init", spring && `--spring=${spring}`, log && `--log=${log}`];
  const answer = await ask(simulator, { args: args.flatMap((word) => word ?? []), files });
  return answer && { text: answer.output, notes: answer.errors.replace(/^poolscope: /gm, "") };
}
