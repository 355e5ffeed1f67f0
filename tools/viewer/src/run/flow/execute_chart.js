// The flowchart of a new task, lit along the current path and filled with the values that it tested.
import { fill, html } from "#viewer/common/dom.js";
import { countText, numberText } from "#viewer/common/format.js";
import { note } from "#viewer/common/shell.js";
import { Diagram } from "#viewer/run/flow/diagram.js";
import { layoutFor } from "#viewer/run/flow/execute_layout.js";

/** @import { Pool, Settings, Step, TraceEvent } from "#viewer/run/data/types.js" */
/** @import { Player } from "#viewer/run/player/player.js" */
/** @import { Layout, Lighting } from "./diagram.js" */

/** The arrows that only lead to a question, by the branches that answer it. */
const LEADS = {
  tested: ["below_core", "at_core"],
  rechecked: ["stays", "rescue", "taken_back"],
  offered: ["scheduled", "rejected"],
};

const MOST_DECISIONS = 12;

/** A worker count has 29 bits, so a maximum from here on is none. */
const UNLIMITED = 2 ** 29 - 1;

/** @type {Record<string, string>} */
const REFUSALS = {
  not_running: "pool is shut down",
  shut_down: "pool is shut down",
  too_late: "shut down meanwhile",
  no_taker: "no worker waits",
  prefers_thread: "it prefers a thread",
  no_thread: "no thread given",
  out_of_threads: "OutOfMemoryError",
};

/** @param {TraceEvent} event */
function growthText({ workers, limit }) {
  const bound = limit >= UNLIMITED ? "no max" : `max ${numberText(limit)}`;
  return `${countText(workers, "worker")}, ${bound}`;
}

/**
 * @param {TraceEvent} event
 * @param {Pool} pool
 */
function queueText({ queued }, { capacity }) {
  return `${numberText(queued)} ${capacity === null ? "waiting" : `of ${numberText(capacity)}`}`;
}

/**
 * What one step writes into the boxes.
 * @param {Step} step
 * @param {Pool} pool
 * @param {Settings} settings
 * @returns {Record<string, string>}
 */
function valuesOf({ event, branch }, pool, { policy }) {
  const workers = () => countText(event.workers, "worker");
  switch (branch) {
    case "below_core":
    case "at_core":
      return { core: `${workers()}, core ${numberText(event.core)}` };
    case "core_worker":
    case "prestart":
      return { [branch]: event.worker };
    case "core_refused":
      return { core_worker: REFUSALS[event.cause] ?? "core size reached" };
    case "queued":
    case "scheduled":
      return event.event === "handoff"
        ? { offer: "a worker waits", queued: "handed straight over" }
        : { offer: "it has room", queued: queueText(event, pool) };
    case "forced":
      return { forced: queueText(event, pool) };
    case "not_queued":
      return { offer: REFUSALS[event.cause] ?? `${queueText(event, pool)}: full` };
    case "stays":
    case "rescue":
      return { recheck: `${event.state.toLowerCase()}, ${workers()}` };
    case "taken_back":
      return { recheck: event.state.toLowerCase() };
    case "extra_worker":
      return { maximum: growthText(event), extra_worker: event.worker };
    case "no_worker":
      return { maximum: REFUSALS[event.cause] ?? growthText(event) };
    case "out_of_threads":
      return { [event.reason === "core" ? "core_worker" : "maximum"]: REFUSALS[branch] };
    case "rejected":
    case "no_room":
      return { reject: `policy: ${policy}` };
    default:
      return {};
  }
}

/**
 * @param {Player} player
 * @param {Layout} layout
 * @returns {Lighting}
 */
function lightingOf({ path, pool, run, moment }, layout) {
  if (path[0]?.pool !== pool) return { arrows: [], boxes: [], values: {} };
  const arrows = path.flatMap(({ branch = "" }) => {
    const leads = Object.entries(LEADS).filter(([, answers]) => answers.includes(branch));
    return [...leads.map(([id]) => id), branch];
  });
  const reached = arrows.flatMap((id) => layout.arrows.find((arrow) => arrow.id === id)?.to ?? []);
  const values = path.map((step) => valuesOf(step, run.pools[pool], moment.pools[pool].settings));
  return {
    arrows,
    boxes: ["call", ...reached],
    values: Object.assign({ call: path[0].event.task }, ...values),
  };
}

/** @param {Pool} pool */
function chartOf({ flowchart, branches }) {
  if (flowchart === "none") return null;
  const layout = layoutFor(flowchart);
  const counts = { ...branches, tested: branches.below_core + branches.at_core };
  return { layout, diagram: new Diagram("The flowchart of a new task", layout, counts) };
}

/** What a pool that has no flowchart decided last. @param {Player} player */
function latestDecisions({ steps, position, pool }) {
  const latest = steps
    .slice(0, position)
    .filter((step) => step.pool === pool)
    .slice(-MOST_DECISIONS);
  const rows = latest.map(({ event, caption }) =>
    html("li", {}, html("b", {}, event.thread), ` ${caption}`),
  );
  return [
    note("This pool is not a ThreadPoolExecutor, so the flowchart of execute does not apply."),
    html("ol", { class: "decisions" }, rows),
  ];
}

/** @param {Player} player */
export function executeChart(player) {
  const { pools } = player.run;
  const charts = pools.map(chartOf);
  const title = html("h3");
  const frame = html("div");
  const legend = html("span", { class: "note count" }, "×n: in the whole run");
  player.subscribe(() => {
    const [chart, { name }] = [charts[player.pool], pools[player.pool]];
    legend.hidden = !chart;
    if (!chart) {
      title.textContent = `The latest steps of ${name}`;
      return fill(frame, latestDecisions(player));
    }
    title.textContent = `Submitting a task${pools.length > 1 ? ` to ${name}` : ""}`;
    if (!frame.contains(chart.diagram.element)) fill(frame, chart.diagram.element);
    chart.diagram.light(lightingOf(player, chart.layout));
  });
  return html(
    "div",
    { id: "execute", class: "card" },
    html("div", { class: "bar" }, title, legend),
    frame,
  );
}
