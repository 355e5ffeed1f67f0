// The flowchart, lanes and charts of the latest run, kept on the task that the reader was looking at.
import { button, fill, html } from "#viewer/common/dom.js";
import { pathsOf } from "#viewer/run/data/paths.js";
import { mountRun } from "#viewer/run/mount.js";

/** @import { Run } from "#viewer/run/data/types.js" */

/** @typedef {{ task: string, branch: string, position: number }} Decision */

const MOST_DECISIONS = 24;
/** @type {Record<string, string>} */
const BRANCHES = {
  core_worker: "core thread",
  queued: "queue",
  forced: "queue",
  extra_worker: "extra thread",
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
  #strip = html("ul", { id: "decisions", "aria-label": "Where each task went" });
  #stage = html("div", { id: "run" });
  element = html("div", {}, this.#strip, this.#stage);

  /** @type {ReturnType<typeof mountRun> | null} */
  #mounted = null;
  /** @type {Decision[]} */
  #decisions = [];
  /** The task that the reader moved to, if any. */
  #task = "";

  /** For a new scenario. */
  forget() {
    this.#task = "";
    this.#decisions = [];
  }

  /** The reader's task, or else the first that now goes another way. @param {Decision[]} decisions */
  #toShow(decisions) {
    const before = new Map(this.#decisions.map(({ task, branch }) => [task, branch]));
    const changed = decisions.find(({ task, branch }) => (before.get(task) ?? branch) !== branch);
    return decisions.find(({ task }) => task === this.#task) ?? changed ?? decisions.at(-1);
  }

  /** @param {Run} run @param {boolean} secret How it ends is not to be shown. */
  show(run, secret) {
    const all = decisionsOf(run);
    const decisions = secret || all.length > MOST_DECISIONS ? [] : all;
    const step = this.#toShow(decisions)?.position ?? 0;
    this.#decisions = decisions;

    // Its height is held meanwhile, or the page would jump.
    this.#stage.style.minHeight = `${this.#stage.offsetHeight}px`;
    requestAnimationFrame(() => requestAnimationFrame(() => (this.#stage.style.minHeight = "")));
    this.#mounted?.destroy();
    this.#mounted = mountRun(this.#stage, run, { step, verdict: !secret, keys: this.element });
    this.#stage.classList.toggle("predicting", secret);
    this.#stage.classList.toggle("few", all.length <= MOST_DECISIONS);

    const { player } = this.#mounted;
    const buttons = decisions.map(({ task, branch, position }) => {
      const label = [html("b", {}, task), ` ${BRANCHES[branch]}`];
      const choose = () => {
        this.#task = task;
        player.go(position);
      };
      return button(label, choose, { "data-branch": branch });
    });
    fill(
      this.#strip,
      buttons.map((one) => html("li", {}, one)),
    );
    player.subscribe(() => {
      const task = player.path[0]?.event.task;
      buttons.forEach((one, at) => (one.ariaCurrent = String(decisions[at].task === task)));
    });
  }
}
