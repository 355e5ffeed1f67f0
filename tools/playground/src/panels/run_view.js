// The flowchart, lanes and charts of the latest run, kept on the task that the reader was looking at.
import { button, html } from "#viewer/common/dom.js";
import { pathsOf } from "#viewer/run/data/paths.js";
import { mountRun } from "#viewer/run/mount.js";

/** @import { Run } from "#viewer/run/data/types.js" */
/** @import { Player } from "#viewer/run/player/player.js" */

/** @typedef {{ task: string, branch: string, position: number }} Decision */
/** @typedef {{ step: number, task: string | null }} Place A step, and the task that is followed. */

const MOST_DECISIONS = 24;
/** @type {Record<string, string>} */
const BRANCHES = {
  core_worker: "new worker",
  queued: "queued",
  forced: "queued",
  extra_worker: "extra worker",
  rejected: "rejected",
};

/** Where the flowchart sent each task in the end. @param {Run} run */
function decisionsOf({ stepping: { steps } }) {
  /** @type {Map<string, Decision>} */
  const decisions = new Map();
  const paths = pathsOf(steps);
  steps.forEach(({ branch = "" }, at) => {
    const task = paths[at][0]?.event.task;
    if (task && Object.hasOwn(BRANCHES, branch)) {
      decisions.set(task, { task, branch, position: at + 1 });
    }
  });
  return [...decisions.values()];
}

export class RunView {
  element = html("div", { id: "run", class: "short" });
  /** Where the verdict comes under the run, it should not be several screens away. */
  #more = button("Show each thread and the charts", () => this.element.classList.remove("short"), {
    id: "more",
  });

  /** @type {ReturnType<typeof mountRun> | null} */
  #mounted = null;
  /** @type {Run | null} */
  #run = null;
  /** @type {Decision[]} */
  #decisions = [];
  /** The task that the reader moved to, if any. */
  #task = "";
  /** @type {Place | null} Where the next run opens. */
  #start = null;
  #moved;

  /** @param {() => void} moved Called after each step. */
  constructor(moved) {
    this.#moved = moved;
  }

  /** For a new scenario. @param {Place | null} start */
  forget(start) {
    this.#task = "";
    this.#decisions = [];
    this.#start = start;
    this.#run = null;
  }

  /** @returns {Place | null} */
  get place() {
    const player = this.#run && this.#mounted?.player;
    return this.#start ?? (player ? { step: player.position, task: player.followed } : null);
  }

  /** Its keys are free while it is out of view. */
  hide() {
    this.#mounted?.destroy();
    this.#mounted = this.#run = null;
  }

  /** The reader's task, or else the first that now goes another way. @param {Decision[]} decisions */
  #toShow(decisions) {
    if (decisions.length > MOST_DECISIONS) return decisions[decisions.length >> 1];
    const before = new Map(this.#decisions.map(({ task, branch }) => [task, branch]));
    const changed = decisions.find(({ task, branch }) => (before.get(task) ?? branch) !== branch);
    return decisions.find(({ task }) => task === this.#task) ?? changed ?? decisions.at(-1);
  }

  /** @param {Run} run @param {boolean} secret How it ends is not to be shown. */
  show(run, secret) {
    if (run === this.#run) return;
    const decisions = secret ? [] : decisionsOf(run);
    const step = this.#start?.step ?? this.#toShow(decisions)?.position ?? 0;
    this.#decisions = decisions.length > MOST_DECISIONS ? [] : decisions;

    // Its height is held meanwhile, or the page would jump.
    const { style, offsetHeight } = this.element;
    style.minHeight = `${offsetHeight}px`;
    requestAnimationFrame(() => requestAnimationFrame(() => (style.minHeight = "")));
    this.hide();
    this.#run = run;
    this.#mounted = mountRun(this.element, run, { step, keys: window });
    this.element.classList.toggle("predicting", secret);

    const { player } = this.#mounted;
    if (this.#start?.task) player.follow(this.#start.task);
    this.#start = null;
    this.element.querySelector(".controls")?.after(this.#strip(player));
    this.element.append(this.#more);
    player.subscribe(this.#moved);
  }

  /** A button for each task, which goes to the step that decided its way. @param {Player} player */
  #strip(player) {
    const decisions = this.#decisions;
    const buttons = decisions.map(({ task, branch, position }) => {
      const label = [html("b", {}, task), ` ${BRANCHES[branch]}`];
      const choose = () => {
        this.#task = task;
        player.go(position);
      };
      return button(label, choose, { "data-branch": branch });
    });
    player.subscribe(() => {
      const task = player.path[0]?.event.task;
      buttons.forEach((one, at) => (one.ariaCurrent = String(decisions[at].task === task)));
    });
    return html(
      "ul",
      { id: "decisions", class: "spoiler", "aria-label": "Where each task went" },
      buttons.map((one) => html("li", {}, one)),
    );
  }
}
