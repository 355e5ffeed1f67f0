// Which of a diagnosis's experiments stand out, and what applying one does to the scenario.

/** @import { Diagnosis, Experiment, Settings } from "../simulator/commands.js" */

/** The best cure of each kind, or else the change that comes closest. @param {Diagnosis} diagnosis */
export function bestChanges({ experiments }) {
  const cures = experiments.filter((one) => one.cures);
  if (cures.length === 0) return experiments.filter(({ closest }) => closest);
  return cures.filter((cure) => cures.find(({ needs }) => needs === cure.needs) === cure);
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
export const timesText = (load) => `${Number(load.toPrecision(load < 10 ? 2 : 3))}×`;
