// Latency against load for a scenario and its cures. Each point is a run, which is made only once.
import { parseScenario } from "../scenario/text.js";
import { sweepLoad } from "../simulator/commands.js";

/** @import { Diagnosis, Input, Metrics, Settings } from "../simulator/commands.js" */
/** @import { Simulator } from "../simulator/simulator.js" */

/** @typedef {{ load: number, latency: number | null, successRate: number | null }} LoadPoint */

/**
 * The latency that is drawn.
 * @typedef {object} Measure
 * @property {string} metric
 * @property {number} [goal] In milliseconds.
 */

/** @type {Measure} */
export const USUAL_MEASURE = { metric: "requests.latency.p99" };
/** Its parts are whose latency it is, and which figure of it. */
export const LATENCY = /^(.*?)(?:requests\.)?latency\.(p\d+|mean|max)$/;

const EVEN_STEPS = 8;
/** The curve bends around the load at which it breaks. These are multiples of that load. */
const AROUND_BREAK = [1, 1.1, 0.9, 1.25, 0.75, 1.5, 0.5, 0.25];
/** Far past its break a run is slow, and shows nothing new. */
const FURTHEST_PAST_BREAK = 2;
/** Points that are nearer than this share of the axis would run into each other. */
const LEAST_GAP = 0.015;
const MOST_KEPT = 32;

/** The latency that the goal bounds, which may be that of one source. @param {Diagnosis} diagnosis */
export function measureOf({ expectations }) {
  const bounds = expectations.filter(
    ({ metric, relation }) => LATENCY.test(metric) && relation.startsWith("<"),
  );
  const chosen = bounds.find(({ passed }) => !passed) ?? bounds[0];
  return chosen ? { metric: chosen.metric, goal: chosen.bound } : USUAL_MEASURE;
}

export class Curve {
  /** @type {Map<number, Metrics>} By load. */
  #points = new Map();
  /** @type {number | null} The most load that it bears, if a diagnosis found that. */
  breaksAt = null;

  /** @param {Input} input @param {Settings} settings */
  constructor(input, settings) {
    this.input = input;
    this.settings = settings;
  }

  /**
   * @param {Measure} measure
   * @param {number} top The highest load in view.
   * @returns {LoadPoint[]} In order of load.
   */
  points({ metric }, top) {
    const [, scope] = LATENCY.exec(metric) ?? [];
    const shown = [...this.#points].filter(([load, metrics]) => load <= top && metrics.has(metric));
    return shown
      .sort(([one], [other]) => one - other)
      .map(([load, metrics]) => ({
        load,
        latency: metrics.get(metric) ?? null,
        successRate: metrics.get(`${scope}requests.successRate`) ?? null,
      }));
  }

  /**
   * Makes the runs that it lacks. False if that was stopped.
   * @param {Simulator} simulator
   * @param {number} top
   * @param {number} load The present one.
   */
  async extend(simulator, top, load) {
    const { breaksAt } = this;
    const last = breaksAt ? Math.min(top, Math.max(load, breaksAt * FURTHEST_PAST_BREAK)) : top;
    const wanted = [
      ...(breaksAt ? AROUND_BREAK.map((multiple) => multiple * breaksAt) : []),
      ...Array.from({ length: EVEN_STEPS }, (_, at) => ((at + 1) * top) / EVEN_STEPS),
    ].map((one) => Number(one.toPrecision(3)));
    const missing = this.#points.has(load) ? [] : [load];
    for (const one of wanted.filter((other) => other <= last)) {
      const isNear = (/** @type {number} */ other) => Math.abs(other - one) < top * LEAST_GAP;
      if (![...this.#points.keys(), ...missing].some(isNear)) missing.push(one);
    }
    if (missing.length === 0) return true;
    const points = await sweepLoad(simulator, this.input, this.settings, missing);
    points?.forEach((metrics, at) => this.#points.set(missing[at], metrics));
    return points !== null;
  }
}

export class Curves {
  /** @type {Map<string, Curve>} The one that was used longest ago is first. */
  #kept = new Map();

  /** The same curve, whatever the scenario's `load`. @param {Input} input @param {Settings} settings */
  of(input, settings = {}) {
    const key = JSON.stringify([{ ...parseScenario(input.text), load: undefined }, settings]);
    const kept = this.#kept.get(key);
    const curve = kept?.input.files === input.files ? kept : new Curve(input, settings);
    this.#kept.delete(key);
    this.#kept.set(key, curve);
    if (this.#kept.size > MOST_KEPT) this.#kept.delete([...this.#kept.keys()][0]);
    return curve;
  }
}
