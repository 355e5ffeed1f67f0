// Which of a diagnosis's experiments stand out, and what applying one does to the scenario.

/** @import { Cause, Diagnosis, Experiment, Settings } from "../simulator/commands.js" */

/** @typedef {{ factor?: number | null, limit?: Cause | null }} Headroom A null limit was not reached. */

/** The best cure of each kind, and the change that comes closest. @param {Diagnosis} diagnosis */
export function bestChanges({ experiments }) {
  /** @param {Experiment["needs"]} needs */
  const bestThat = (needs) => experiments.find((one) => one.cures && one.needs === needs);
  return experiments.filter((one) => one.closest || one === bestThat(one.needs));
}

/**
 * Of the service as it is, or with a change. A model of threads alone can show that they are too
 * few, but not what load a service bears.
 * @param {Diagnosis} diagnosis
 * @param {Experiment} [change]
 * @returns {Headroom}
 */
export function headroomOf({ headroom, meetsGoal }, change) {
  if (headroom.threadsOnly && (change || meetsGoal)) return {};
  return change ? { factor: change.headroom, limit: change.limit } : headroom;
}

/**
 * An `expect` that describes the trouble would make the cured scenario fail, so the goal that the
 * change was tried against takes its place.
 * @param {Experiment} experiment
 * @param {Diagnosis} diagnosis
 * @param {Record<string, any>} scenario
 * @returns {Settings}
 */
export function settingsOf({ set }, { goal }, scenario) {
  if (!goal.chosen || !scenario.expect) return set;
  /** @type {Record<string, string | string[]>} */
  const expect = {};
  for (const { metric, expected } of goal.expect) {
    expect[metric] = metric in expect ? [expect[metric], expected].flat() : expected;
  }
  return { ...set, expect };
}

/** "0.83×". @param {number} load */
export const timesText = (load) => `${Number(load.toPrecision(3))}×`;
