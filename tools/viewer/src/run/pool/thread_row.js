// One thread at this moment: its name, what it does, and its keep-alive countdown.
import { html, percent } from "#viewer/common/dom.js";
import { timeText } from "#viewer/common/format.js";
import { taskChip } from "#viewer/run/player/follow.js";

/** @import { Phase, Thread } from "#viewer/run/data/types.js" */
/** @import { Player } from "#viewer/run/player/player.js" */

/** @type {Record<Phase, string>} */
const PHASES = {
  starting: "starting",
  took: "took",
  running: "runs",
  done: "finished",
  idle: "idle",
  timed_out: "timed out",
  woken: "interrupted",
  leaving: "exiting",
  gone: "gone",
};

/**
 * @param {Player} player
 * @param {Thread} thread
 */
function countdown({ moment }, { deadline, pool = 0 }) {
  if (deadline === undefined) return html("span", { class: "note" }, "no time limit");
  const left = Math.max(0, deadline - moment.time);
  const share = Math.min(1, left / (moment.pools[pool].settings.keepAlive || 1));
  const bar = html("span", { class: "meter" }, html("i", { style: `width:${percent(share)}` }));
  return html("span", { class: "countdown" }, bar, `${timeText(left)} left`);
}

/**
 * @param {Player} player
 * @param {Thread} thread
 */
function callPart(player, { call, awaits, target }) {
  const chip = target && taskChip(player, target);
  if (!awaits) return call ? [html("span", { class: "note" }, `in ${call}`), chip] : [];
  const words = awaits === target ? "waits for" : `waits for ${awaits}`;
  return [html("span", { class: "waiting" }, words), chip];
}

/**
 * @param {Player} player
 * @param {Thread} thread
 */
export function threadRow(player, thread) {
  const { name, task, call, awaits } = thread;
  const phase = thread.phase ?? (task ? "running" : undefined);
  const acts = name === player.moment.step?.event.thread;
  const doing = html(
    "span",
    { class: "doing" },
    phase && html("span", { class: `phase ${phase}` }, PHASES[phase]),
    task && taskChip(player, task, "held"),
    phase === "idle" && countdown(player, thread),
    callPart(player, thread),
    !phase && !call && !awaits && html("span", { class: "note" }, "not in a call"),
  );
  const attributes = { class: "thread", "data-thread": name, "aria-current": acts && "true" };
  return html("li", attributes, html("span", { class: "name", title: name }, name), doing);
}
