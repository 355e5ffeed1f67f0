// The pools at this moment: callers, queue slots, workers and the tasks that were turned away.
import { button, fill, html } from "#viewer/common/dom.js";
import { clockText, countText, numberText, timeText } from "#viewer/common/format.js";
import { note } from "#viewer/common/shell.js";
import { taskChip } from "#viewer/run/player/follow.js";
import { threadRow } from "#viewer/run/pool/thread_row.js";

/** @import { Child } from "#viewer/common/dom.js" */
/** @import { PoolMoment } from "#viewer/run/data/moment.js" */
/** @import { Pool, Queued, Settings, Thread } from "#viewer/run/data/types.js" */
/** @import { Player } from "#viewer/run/player/player.js" */

const MOST = { pools: 3, callers: 4, workers: 200, slots: 12, turnedAway: 8 };

/**
 * @param {string} name
 * @param {string} title
 * @param {string} summary
 * @param {(Child | Child[])[]} content
 */
function part(name, title, summary, ...content) {
  const heading = html("h4", {}, html("b", {}, title), " ", html("span", {}, summary));
  return html("div", { class: `part ${name}` }, heading, ...content);
}

/** @param {number} count */
function more(count) {
  return count > 0 && html("li", { class: "note more" }, `+ ${numberText(count)} more`);
}

/**
 * Rows for the first threads, and always for the one that acts and the one that is followed.
 * @param {Player} player
 * @param {Thread[]} threads
 * @param {{ most: number, total: number }} sizes
 */
function threadList(player, threads, { most, total }) {
  const actor = player.moment.step?.event.thread;
  const shown = threads.filter(
    ({ name, task }, index) => index < most || name === actor || task === player.followed,
  );
  const rows = shown.map((thread) => threadRow(player, thread));
  return html("ul", { class: "threads" }, rows, more(total - shown.length));
}

/** The first few callers keep their rows between their calls. @param {Player} player */
function regularCallers({ steps }) {
  const names = steps.flatMap(({ thread }) => (thread && !thread.phase ? thread.name : []));
  return [...new Set(names)].slice(0, MOST.callers);
}

/**
 * @param {Player} player
 * @param {string[]} regulars
 */
function callers(player, regulars) {
  const { threads, step } = player.moment;
  const others = [...threads.values()].filter(
    ({ name, phase, call, awaits, task }) =>
      !phase && !regulars.includes(name) && (call || awaits || task || name === step?.event.thread),
  );
  const all = [...regulars.map((name) => threads.get(name) ?? { name }), ...others];
  const list = threadList(player, all, { most: MOST.callers + 2, total: all.length });
  return part("callers", "Callers", "", all.length ? list : note("None is in a call."));
}

/**
 * @param {Player} player
 * @param {Queued} queued
 */
function slot(player, { task, priority, due, cancelled }) {
  const tags = [
    priority !== undefined && `priority ${priority}`,
    due !== undefined && `at ${clockText(due)}`,
    cancelled && "cancelled",
  ];
  const tag = tags.filter(Boolean).join(", ");
  return html("li", {}, taskChip(player, task, "queued"), tag && html("small", {}, tag));
}

/**
 * @param {Player} player
 * @param {Pool} pool
 * @param {PoolMoment} now
 */
function queue(player, { queue: type, capacity }, { queue: tasks, counts: { queued } }) {
  const room = capacity === null ? "waiting, unbounded" : `of ${numberText(capacity)}`;
  const order = type === "priority" || type === "delay" ? ", shown in order of arrival" : "";
  const shown = tasks.slice(0, MOST.slots);
  const empty = shown.length < queued ? 0 : Math.min(capacity ?? queued + 1, MOST.slots) - queued;
  const slots = html(
    "ol",
    { class: "slots" },
    shown.map((one) => slot(player, one)),
    Array.from({ length: empty }, () => html("li", { class: "empty", "aria-hidden": "true" })),
    more(queued - shown.length),
  );
  const content = capacity === 0 ? note("It holds no task: it can only hand one over.") : slots;
  return part("queue", "Queue", `${numberText(queued)} ${room} · ${type}${order}`, content);
}

/**
 * @param {Player} player
 * @param {number} index
 */
function workers(player, index) {
  const { workers: total, busy } = player.moment.pools[index].counts;
  const threads = [...player.moment.threads.values()].filter(({ pool }) => pool === index);
  const leaving = threads.filter(({ phase }) => phase === "leaving").length;
  const list = threadList(player, threads, { most: MOST.workers, total: total + leaving });
  const summary = `${numberText(total)} alive, ${numberText(busy)} busy`;
  return part("workers", "Workers", summary, total + leaving ? list : note("None."));
}

/**
 * @param {Player} player
 * @param {Pool} pool
 * @param {PoolMoment} now
 */
function rejected(player, pool, { turnedAway, counts, settings }) {
  const latest = [...turnedAway].slice(-MOST.turnedAway);
  const items = latest.map(([task, sequel]) =>
    html("li", {}, taskChip(player, task, "lost"), sequel && html("small", {}, sequel)),
  );
  const cut = counts.rejections > MOST.turnedAway && items.length > 0 ? " · the latest" : "";
  const policy = pool.summary ? "" : ` · ${settings.policy}`;
  const summary = `${numberText(counts.rejections)}${policy}${cut}`;
  return part("rejected", "Rejected", summary, html("ul", { class: "slots" }, items));
}

/** @param {Settings} settings */
function settingsText({ core, maximum, keepAlive, coreTimeOut }) {
  const most = maximum === null ? "no maximum" : `maximum ${numberText(maximum)}`;
  const alive = `keep-alive ${timeText(keepAlive)}${coreTimeOut ? " for all" : ""}`;
  return `core ${numberText(core)} · ${most} · ${alive}`;
}

/**
 * @param {Player} player
 * @param {number} index
 */
function poolPanel(player, index) {
  const [pool, now] = [player.run.pools[index], player.moment.pools[index]];
  const { outside = 0 } = now.counts;
  const several = player.run.pools.length > 1;
  return html(
    "div",
    { class: "pool", "data-pool": pool.name },
    several && html("h3", {}, pool.name, " ", html("small", {}, now.settings.state)),
    html("p", { class: "settings" }, pool.summary ?? settingsText(now.settings)),
    outside > 0 && part("outside", "Outside", `${numberText(outside)} waiting for a connection`),
    pool.queue && queue(player, pool, now),
    workers(player, index),
    rejected(player, pool, now),
  );
}

/**
 * Scrolls a list back to where it was, or else to the thread that acts.
 * @param {Element} list
 * @param {number} offset
 */
function restoreScroll(list, offset) {
  const actor = list.querySelector("li[aria-current]");
  list.scrollTop = offset;
  if (!(actor instanceof HTMLElement)) return;
  const least = actor.offsetTop + actor.offsetHeight - list.clientHeight;
  list.scrollTop = Math.max(least, Math.min(offset, actor.offsetTop));
}

/**
 * Redraws without losing the keyboard's place or the scrolling of long lists. The frame never
 * shrinks, so that what is under it does not jump at every step.
 * @param {HTMLElement} frame
 * @param {Child[]} content
 */
function redraw(frame, content) {
  const focus = document.activeElement;
  const task = frame.contains(focus) && focus?.getAttribute("data-task");
  const offsets = [...frame.querySelectorAll(".threads")].map((list) => list.scrollTop);
  frame.style.minHeight = `${frame.offsetHeight}px`;
  fill(frame, content);
  frame
    .querySelectorAll(".threads")
    .forEach((list, index) => restoreScroll(list, offsets[index] ?? 0));
  if (task) [...frame.querySelectorAll("button")].find((chip) => chip.title === task)?.focus();
}

/** @param {Player} player */
export function poolView(player) {
  const { pools } = player.run;
  const frame = html("div");
  const regulars = regularCallers(player);
  addEventListener("resize", () => (frame.style.minHeight = ""), { signal: player.signal });
  player.subscribe(() => {
    const shown = pools.length > MOST.pools ? [player.pool] : [...pools.keys()];
    redraw(frame, [callers(player, regulars), ...shown.map((index) => poolPanel(player, index))]);
  });
  const title = pools.length > 1 ? `The ${countText(pools.length, "pool")} now` : "The pool now";
  return html("div", { id: "now", class: "card" }, html("h3", {}, title), frame);
}

/**
 * Chooses the pool in view until a step of another pool is taken.
 * @param {Player} player
 */
export function poolTabs(player) {
  const tabs = player.run.pools.map(({ name }, index) =>
    button(name, () => player.showPool(index)),
  );
  player.subscribe(() => {
    tabs.forEach((tab, index) => (tab.ariaPressed = String(index === player.pool)));
  });
  return (
    tabs.length > 1 && html("div", { class: "tabs", role: "group", "aria-label": "Pool" }, tabs)
  );
}
