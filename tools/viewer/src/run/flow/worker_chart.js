// The loop of the worker whose step this is.
import { html } from "#viewer/common/dom.js";
import { timeText } from "#viewer/common/format.js";
import { Diagram, HALF_BOX } from "#viewer/run/flow/diagram.js";

/** @import { Phase, Step, Thread } from "#viewer/run/data/types.js" */
/** @import { Player } from "#viewer/run/player/player.js" */
/** @import { Arrow, Box, Layout, Lighting } from "./diagram.js" */

const [LEFT, BOX_WIDTH] = [46, 176];
const RIGHT = LEFT + BOX_WIDTH;
const Y = { start: 26, run: 104, fetch: 182, timeout: 260, exit: 338 };

/** @typedef {keyof Y} Place */

/** @type {Record<Phase, Place>} */
const PLACES = {
  starting: "start",
  took: "run",
  running: "run",
  done: "run",
  idle: "fetch",
  woken: "fetch",
  timed_out: "timeout",
  leaving: "exit",
  gone: "exit",
};

/** @type {Record<string, string>} */
const EXITS = {
  keep_alive: "idle for too long",
  above_maximum: "above the maximum",
  shutdown: "shut down, no work",
  stop: "the pool is stopped",
  threw: "its task threw",
};

/**
 * @param {Place} id
 * @param {Box["shape"]} shape
 * @param {string} title
 * @param {string} rest
 * @returns {Box}
 */
function box(id, shape, title, rest) {
  return { id, shape, title, rest, at: [LEFT, Y[id], BOX_WIDTH] };
}

/**
 * @param {Place} from
 * @param {Place} to
 * @param {string} label
 * @returns {Arrow}
 */
function straight(from, to, label) {
  const down = Y[to] > Y[from] ? 1 : -1;
  const x = down > 0 ? LEFT + 28 : RIGHT - 28;
  const points = [x, Y[from] + down * HALF_BOX, x, Y[to] - down * HALF_BOX];
  const y = (Y[from] + Y[to]) / 2 + 4;
  const anchor = down > 0 ? "start" : "end";
  return { id: `${from}-${to}`, to, points, label, labelAt: [x + down * 9, y, anchor] };
}

/**
 * An arrow around the boxes in between.
 * @param {Place} from
 * @param {Place} to
 * @param {number} x
 * @param {string} label
 * @returns {Arrow}
 */
function detour(from, to, x, label) {
  const side = x < LEFT ? LEFT : RIGHT;
  const [top, bottom] = [Y[from] + (from === "fetch" ? 10 : 0), Y[to] - (to === "fetch" ? 10 : 0)];
  const points = [side, top, x, top, x, bottom, side, bottom];
  const labelX = x < LEFT ? x - 7 : x + 16;
  return { id: `${from}-${to}`, to, points, label, labelAt: [labelX, (top + bottom) / 2, "along"] };
}

/** @type {Layout} */
const LAYOUT = {
  width: 268,
  height: Y.exit + HALF_BOX + 3,
  boxes: [
    box("start", "terminal", "Start", "a new thread"),
    box("run", "action", "Run a task", "runWorker"),
    box("fetch", "action", "Fetch a task", "getTask"),
    box("timeout", "action", "Time out", "keep-alive has run out"),
    box("exit", "terminal", "Exit", "processWorkerExit"),
  ],
  arrows: [
    straight("start", "run", "first task"),
    straight("run", "fetch", ""),
    straight("fetch", "run", "got one"),
    straight("fetch", "timeout", ""),
    straight("timeout", "fetch", "still needed"),
    straight("timeout", "exit", "not needed"),
    detour("start", "fetch", 20, "no first task"),
    detour("run", "exit", 248, "it threw"),
    detour("fetch", "exit", 20, "told to go"),
  ],
};

/**
 * @param {Step} step
 * @param {Thread} worker
 */
function valueOf({ event }, { name, phase, task, deadline }) {
  if (event.event === "retire") return EXITS[event.cause];
  if (phase === "idle") {
    return deadline === undefined ? "no time limit" : `for up to ${timeText(deadline - event.t)}`;
  }
  if (phase === "woken") return "interrupted";
  if (phase === "timed_out") return "no task came";
  return phase === "starting" || phase === "gone" ? name : (task ?? "");
}

/**
 * The place that a worker came from. It retires while it looks for its next task, so only the
 * cause tells which way it left.
 * @param {Step} step
 * @param {Place | undefined} before
 */
function originOf({ event }, before) {
  if (event.event !== "retire") return before;
  return { threw: "run", keep_alive: "timeout" }[event.cause] ?? "fetch";
}

/**
 * How each step lights the loop: its worker's box, and the arrow if the step moved it there.
 * @param {Player} player
 * @returns {(Lighting & { worker?: string })[]}
 */
function lightingsOf({ run, steps }) {
  const threads = new Map(run.stepping.start.threads.map((thread) => [thread.name, thread]));
  return steps.map((step) => {
    const worker = step.thread ?? threads.get(step.event.thread);
    if (!worker?.phase) return { arrows: [], boxes: [], values: {} };
    const before = threads.get(worker.name)?.phase;
    threads.set(worker.name, worker);
    const place = PLACES[worker.phase];
    const arrows = [`${originOf(step, before && PLACES[before])}-${place}`];
    return {
      worker: worker.name,
      arrows,
      boxes: [place],
      values: { [place]: valueOf(step, worker) },
    };
  });
}

/** @param {Player} player */
export function workerChart(player) {
  const diagram = new Diagram("The loop of a worker", LAYOUT);
  const lightings = lightingsOf(player);
  const title = html("h3");
  const card = html("div", { id: "loop", class: "card" }, title, diagram.element);
  player.subscribe(() => {
    card.hidden = player.run.pools[player.pool].flowchart === "none";
    const lighting = lightings[player.position - 1] ?? { arrows: [], boxes: [], values: {} };
    title.textContent = lighting.worker ? `The loop of ${lighting.worker}` : "A worker’s loop";
    diagram.light(lighting);
  });
  return card;
}
