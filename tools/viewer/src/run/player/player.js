// Where the reader is: the step, the followed task and the pool in view. Views subscribe to it.
import { Moment } from "#viewer/run/data/moment.js";
import { pathsOf } from "#viewer/run/data/paths.js";

/** @import { Run } from "#viewer/run/data/types.js" */

export class Player {
  /** @type {string | null} */
  followed = null;
  pool = 0;
  playing = false;
  stepsPerSecond = 1;
  /** While set, nothing that comes after the current step is shown. */
  predicting = false;
  /**
   * How far a move forward from one position to another may go.
   * @type {(from: number, to: number) => number}
   */
  gate = (_from, to) => to;

  /** @type {(() => void)[]} */
  #views = [];
  #paths;
  #timer = 0;
  #closing = new AbortController();

  /**
   * @param {Run} run
   * @param {{ root: Element, keys: EventTarget, standalone?: boolean }} place
   */
  constructor(run, { root, keys, standalone = false }) {
    this.root = root;
    this.keys = keys;
    this.standalone = standalone;
    this.run = run;
    this.steps = run.stepping.steps;
    this.moment = new Moment(run.stepping);
    this.#paths = pathsOf(this.steps);
  }

  /** The number of steps taken. */
  get position() {
    return this.moment.position;
  }

  /** The current submission's steps so far. */
  get path() {
    return this.#paths[this.position - 1] ?? [];
  }

  /** @param {() => void} view Called now and after every change. */
  subscribe(view) {
    this.#views.push(view);
    view();
  }

  /** For listeners on anything that outlives the views. */
  get signal() {
    return this.#closing.signal;
  }

  close() {
    this.#stop();
    this.#closing.abort();
  }

  refresh() {
    for (const view of this.#views) view();
  }

  /** @param {number} position */
  seek(position) {
    this.moment.seek(Math.max(0, Math.min(position, this.steps.length)));
    this.pool = this.moment.step?.pool ?? this.pool;
    this.refresh();
  }

  /** Pauses, and moves as far as the gate allows. @param {number} position */
  go(position) {
    this.#stop();
    this.seek(position > this.position ? this.gate(this.position, position) : position);
  }

  /**
   * Moves to the followed task's next or previous step, or else to the next or previous submission.
   * @param {1 | -1} direction
   */
  skip(direction) {
    let position = this.position + direction;
    for (; this.steps[position - 1]; position += direction) {
      const step = this.steps[position - 1];
      if (this.followed === null ? step.submits : step.event.task === this.followed) break;
    }
    this.go(position);
  }

  /** @param {string | null} task */
  follow(task) {
    this.followed = task;
    this.refresh();
  }

  /** @param {number} pool */
  showPool(pool) {
    this.pool = pool;
    this.refresh();
  }

  playOrPause() {
    if (this.playing) return this.go(this.position);
    if (this.position === this.steps.length) this.seek(0);
    this.playing = true;
    this.#tick();
  }

  #tick() {
    const next = this.gate(this.position, this.position + 1);
    if (next === this.position || next >= this.steps.length) this.#stop();
    else this.#timer = setTimeout(() => this.#tick(), 1000 / this.stepsPerSecond);
    this.seek(next);
  }

  #stop() {
    clearTimeout(this.#timer);
    this.playing = false;
  }
}
