// What each thread did over the range of the steps, as stretches of time.

/** @import { Stepping, Thread } from "#viewer/run/data/types.js" */

/**
 * @typedef {object} Stretch
 * @property {"runs" | "waits" | "idle"} kind
 * @property {string} label
 * @property {string} [task]
 * @property {number} from
 * @property {number} to Infinity if it outlasts the steps.
 */
/** @typedef {{ task: string, time: number, text: string }} Loss */
/** @typedef {{ name: string, pool?: number, stretches: Stretch[], losses: Loss[] }} Lane */

const LOSSES = new Map([
  ["reject", "rejected"],
  ["discard", "discarded"],
  ["connection_refused", "refused"],
]);

/**
 * @param {Thread} thread
 * @returns {Pick<Stretch, "kind" | "label" | "task"> | null}
 */
function activityOf({ phase, task, awaits, target }) {
  if (awaits) {
    const label = `${task ?? ""} waits for ${awaits}`.trim();
    return { kind: "waits", label, task: task ?? target };
  }
  if (task && (phase ?? "running") === "running") return { kind: "runs", label: task, task };
  return phase && phase !== "gone" ? { kind: "idle", label: "idle" } : null;
}

/**
 * @param {Lane} lane
 * @param {Thread} thread
 * @param {number} time
 */
function extend({ stretches }, thread, time) {
  const activity = activityOf(thread);
  const last = stretches.at(-1);
  if (last?.to === Infinity) {
    if (last.kind === activity?.kind && last.label === activity.label) return;
    last.to = time;
    if (last.from === time && last.kind !== "runs") stretches.pop();
  }
  if (activity) stretches.push({ ...activity, from: time, to: Infinity });
}

/**
 * Callers first, then each pool's workers in the order made.
 * @param {Stepping} stepping
 */
export function lanesOf({ from, start, steps }) {
  /** @type {Map<string, Lane>} */
  const lanes = new Map();
  const laneOf = (/** @type {Thread} */ { name, pool }) => {
    const lane = lanes.get(name) ?? { name, pool, stretches: [], losses: [] };
    lanes.set(name, lane);
    return lane;
  };
  for (const thread of start.threads) extend(laneOf(thread), thread, from);
  steps.forEach(({ thread, event: { event, task, t: time, thread: name } }) => {
    if (thread) extend(laneOf(thread), thread, time);
    if (LOSSES.has(event))
      laneOf({ name }).losses.push({ task, time, text: `${task} ${LOSSES.get(event)}` });
  });
  return [...lanes.values()].sort((a, b) => (a.pool ?? -1) - (b.pool ?? -1));
}
