// Draws one run into an element. A document can do so again and again.
import { fill, html } from "#viewer/common/dom.js";
import { clockText } from "#viewer/common/format.js";
import { note } from "#viewer/common/shell.js";
import { executeChart } from "#viewer/run/flow/execute_chart.js";
import { runStates } from "#viewer/run/flow/run_states.js";
import { workerChart } from "#viewer/run/flow/worker_chart.js";
import { controls } from "#viewer/run/player/controls.js";
import { followCard } from "#viewer/run/player/follow.js";
import { bindKeys, keyHelp } from "#viewer/run/player/keys.js";
import { Player } from "#viewer/run/player/player.js";
import { prediction } from "#viewer/run/player/predict.js";
import { poolTabs, poolView } from "#viewer/run/pool/pool_view.js";
import { historyCharts, isSteppedWhole } from "#viewer/run/time/history.js";
import { timeline } from "#viewer/run/time/timeline.js";
import { verdict } from "#viewer/run/verdict.js";

/** @import { Run } from "#viewer/run/data/types.js" */

/**
 * @typedef {object} MountOptions
 * @property {number} [step] Where it starts. Infinity is the last step.
 * @property {EventTarget} [keys] Where it listens for keys; by default, the container.
 * @property {boolean} [standalone] It is the whole page, so it leads with the verdict, and offers
 *   links to its steps.
 */

/** @param {Player} player */
function rangeNote({ run, standalone }) {
  const { from, to, cut } = run.stepping;
  if (from === 0 && !cut) return null;
  const range = from > run.end ? "nothing" : `${clockText(from)} to ${clockText(to)}`;
  const flag = html("code", {}, "--html-from TIME");
  return note(
    `The steps cover ${range} of a run of ${clockText(run.end)}.`,
    standalone && [" To move them, run again with ", flag, "."],
  );
}

/** @param {Player} player */
function stepper(player) {
  const middle = html(
    "div",
    { class: "beside" },
    workerChart(player),
    html("div", { class: "card" }, html("h3", {}, "Run state"), runStates(player)),
  );
  return html(
    "section",
    { id: "steps", "aria-label": "Step by step" },
    html("div", { class: "bar" }, html("h2", {}, "Step by step"), keyHelp()),
    rangeNote(player),
    controls(player, prediction(player)),
    poolTabs(player),
    html("div", { class: "stage" }, executeChart(player), middle, poolView(player)),
    followCard(player),
    timeline(player),
  );
}

/**
 * Replaces the container's children. `destroy` empties it, and leaves no listener or timer behind.
 * @param {Element} container
 * @param {Run} run
 * @param {MountOptions} options
 */
export function mountRun(container, run, options = {}) {
  const player = new Player(run, { root: container, keys: container, ...options });
  player.seek(options.step ?? 0);
  const parts = [stepper(player), historyCharts(player)];
  if (player.standalone && (run.hasLoad || !isSteppedWhole(run))) parts.reverse();
  fill(container, player.standalone && verdict(run), parts);
  bindKeys(player);
  const destroy = () => {
    player.close();
    fill(container);
  };
  return { player, destroy };
}
