// A lane for each thread over the range of the steps.
import { fittingTicks } from "#viewer/common/axis.js";
import { band } from "#viewer/common/chart.js";
import { chooser, fill, html, onWidth, percent } from "#viewer/common/dom.js";
import { clockText } from "#viewer/common/format.js";
import { section } from "#viewer/common/shell.js";
import { cursor, moveCursors } from "#viewer/run/time/cursor.js";
import { lanesOf } from "#viewer/run/time/lanes.js";
import { steppingAxis } from "#viewer/run/time/time_axis.js";

/** @import { Axis } from "#viewer/common/axis.js" */
/** @import { Player } from "#viewer/run/player/player.js" */
/** @import { Lane, Loss, Stretch } from "./lanes.js" */

const ZOOMS = [1, 4, 16, 64];

/**
 * @param {Stretch} stretch
 * @param {Axis} axis
 */
function drawStretch({ kind, label, task, from, to }, axis) {
  const element = band(`stretch ${kind}`, axis, [from, to]);
  element.title = `${label}: from ${clockText(from)}${to < Infinity ? ` to ${clockText(to)}` : " on"}`;
  if (task) element.dataset.task = task;
  if (kind !== "idle") element.append(html("span", {}, label));
  return element;
}

/**
 * @param {Loss} loss
 * @param {Axis} axis
 */
function drawLoss({ task, time, text }, axis) {
  const style = `left:${percent(axis.place(time))}`;
  const title = `${text} at ${clockText(time)}`;
  return html("div", { class: "loss", style, title, "data-task": task }, "✕");
}

/**
 * @param {Lane} lane
 * @param {Axis} axis
 */
function drawLane({ name, stretches, losses }, axis) {
  const track = html(
    "div",
    { class: "track" },
    stretches.map((stretch) => drawStretch(stretch, axis)),
    losses.map((loss) => drawLoss(loss, axis)),
  );
  return html("div", { class: "lane" }, html("div", { class: "name", title: name }, name), track);
}

/**
 * The labelled axis. A click on it goes to the last step at that time.
 * @param {Player} player
 * @param {Axis} axis
 * @param {() => Axis} labelled The axis with as many ticks as the zoom needs.
 */
function ruler(player, axis, labelled) {
  const track = html("div", { class: "track", title: "Click to go to this time" });
  onWidth(track, (width) => {
    const ticks = fittingTicks(labelled(), width).map(({ value, text }) =>
      html("span", { style: `left:${percent(axis.place(value))}` }, text),
    );
    fill(track, ticks);
  });
  track.addEventListener("click", ({ clientX }) => {
    const { left, width } = track.getBoundingClientRect();
    const share = (clientX - left) / width;
    player.go(player.steps.findLastIndex(({ event }) => axis.place(event.t) <= share) + 1);
  });
  return html("div", { class: "lane ruler" }, html("div", { class: "name" }, "time"), track);
}

/** @param {Axis} axis */
function legend({ folds = [] }) {
  const entry = (/** @type {string} */ look, /** @type {string} */ text) =>
    html("span", {}, html("i", { class: `sample ${look}` }), text);
  return html(
    "span",
    { class: "legend" },
    entry("stretch runs", "runs a task"),
    entry("stretch waits", "waits"),
    entry("stretch idle", "idle"),
    html("span", {}, html("b", { class: "loss" }, "✕"), "rejected"),
    folds.length > 0 && entry("fold", "not to scale"),
  );
}

/**
 * @param {Player} player
 * @param {Element} sheet
 */
function markFollowed(player, sheet) {
  /** @type {string | null} */
  let marked = null;
  player.subscribe(() => {
    if (marked === player.followed) return;
    marked = player.followed;
    for (const element of sheet.querySelectorAll("[data-task]")) {
      element.classList.toggle("followed", element.getAttribute("data-task") === marked);
    }
  });
}

/** @param {Player} player */
export function timeline(player) {
  const { stepping } = player.run;
  const axis = steppingAxis(stepping);
  let zoom = 1;
  const folds = (axis.folds ?? []).map((fold) => band("fold", axis, fold));
  const overlay = html("div", { class: "overlay" }, folds, cursor());
  const sheet = html(
    "div",
    { class: "sheet" },
    ruler(player, axis, () => steppingAxis(stepping, zoom)),
    lanesOf(stepping).map((lane) => drawLane(lane, axis)),
    overlay,
  );
  const frame = html(
    "div",
    { class: "scroll", tabindex: 0, role: "group", "aria-label": "Lanes" },
    sheet,
  );
  const zoomer = chooser(
    "Zoom",
    ZOOMS.map((value) => `${value}×`),
    (index) => {
      zoom = ZOOMS[index];
      sheet.style.width = percent(zoom);
      frame.scrollLeft =
        axis.place(player.moment.time) * overlay.clientWidth - frame.clientWidth / 3;
    },
  );
  player.subscribe(() => moveCursors(overlay, player, axis));
  markFollowed(player, sheet);
  const bar = html("div", { class: "bar" }, legend(axis), zoomer);
  return section("timeline", "Each thread", html("div", { class: "card" }, bar, frame));
}
