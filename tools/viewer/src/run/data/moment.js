// The pools and threads after some number of steps. It only copies what each step reports.

/** @import { Counts, Queued, Settings, Step, Stepping, Thread, TraceEvent } from "./types.js" */

/**
 * @typedef {object} PoolMoment
 * @property {Settings} settings
 * @property {Counts} counts
 * @property {Queued[]} queue In order of arrival. Only its head, if `counts.queued` is larger.
 * @property {Map<string, string>} turnedAway Rejected and discarded tasks, with what followed.
 */

/** What each event means for a task that the policy has been called for. */
const AFTER_REJECTION = new Map([
  ["task_start", "run by caller"],
  ["block", "caller waits"],
  ["core_test", "tried again"],
  ["enqueue", "queued later"],
]);

/**
 * @param {PoolMoment} pool
 * @param {Step} step
 */
function updateQueue({ queue, counts }, { event, queued }) {
  if (queued && queue.length === counts.queued - 1) queue.push(queued);
  if (event.event !== "dequeue" && event.event !== "cancel") return;
  const index = queue.findIndex(({ task }) => task === event.task);
  if (index < 0) return;
  if (event.event === "dequeue") queue.splice(index, 1);
  else queue[index] = { ...queue[index], cancelled: true };
}

/**
 * @param {Map<string, string>} turnedAway
 * @param {TraceEvent} event
 */
function updateTurnedAway(turnedAway, { event, task, error }) {
  if (event === "reject") turnedAway.set(task, "");
  else if (event === "connection_refused") turnedAway.set(task, "no connection");
  else if (event === "discard") turnedAway.set(task, "discarded");
  else if (turnedAway.get(task) === "" || turnedAway.get(task) === "caller waits") {
    const sequel = error ? "threw" : AFTER_REJECTION.get(event);
    if (sequel) turnedAway.set(task, sequel);
  }
}

export class Moment {
  position = 0;
  /** @type {PoolMoment[]} */
  pools = [];
  /** @type {Map<string, Thread>} */
  threads = new Map();
  #stepping;

  /** @param {Stepping} stepping */
  constructor(stepping) {
    this.#stepping = stepping;
    this.#rewind();
  }

  /** The step just taken, if any. @returns {Step | undefined} */
  get step() {
    return this.#stepping.steps[this.position - 1];
  }

  get time() {
    return this.step?.event.t ?? this.#stepping.from;
  }

  /** @param {number} position */
  seek(position) {
    if (position < this.position) this.#rewind();
    while (this.position < position) this.#apply(this.#stepping.steps[this.position++]);
  }

  #rewind() {
    const { pools, threads } = this.#stepping.start;
    this.position = 0;
    this.pools = pools.map((pool) => ({ ...pool, queue: [...pool.queue], turnedAway: new Map() }));
    this.threads = new Map(threads.map((thread) => [thread.name, thread]));
  }

  /** @param {Step} step */
  #apply(step) {
    const pool = this.pools[step.pool];
    pool.settings = step.settings ?? pool.settings;
    pool.counts = step.counts ?? pool.counts;
    updateQueue(pool, step);
    updateTurnedAway(pool.turnedAway, step.event);
    if (step.thread?.phase === "gone") this.threads.delete(step.thread.name);
    else if (step.thread) this.threads.set(step.thread.name, step.thread);
  }
}
