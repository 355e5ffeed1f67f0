// Latency against load for a scenario and its cures. Each point is a run, which is made only once.
import { parseScenario } from "../scenario/text.js";
import { sweepLoad } from "../simulator/commands.js";

/** @import { Input, LoadPoint, Settings } from "../simulator/commands.js" */
/** @import { Simulator } from "../simulator/simulator.js" */

const EVEN_STEPS = 8;
/** The curve bends around the load at which it breaks. These are multiples of that load. */
const AROUND_BREAK = [1, 1.1, 0.9, 1.25, 0.75, 1.5, 0.5, 0.25];
/** Far past its break a run is slow, and shows nothing new. */
const FURTHEST_PAST_BREAK = 2;
/** Points that are nearer than this share of the axis would run into each other. */
const LEAST_GAP = 0.015;
const MOST_KEPT = 32;

export class Curve {
  /** @type {Map<number, LoadPoint>} */
  #points = new Map();
  /** @type {number | null} The most load that it bears, if a diagnosis found that. */
  breaksAt = null;

  /** @param {Input} input @param {Settings} settings */
  constructor(input, settings) {
    this.input = input;
    this.settings = settings;
  }

  /** In order of load. @param {number} top The highest load in view. */
  pointsUpTo(top) {
    const shown = [...this.#points.values()].filter(({ load }) => load <= top);
    return shown.sort((one, other) => one.load - other.load);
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
    for (const point of points ?? []) this.#points.set(point.load, point);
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
