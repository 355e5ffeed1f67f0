// Charts of load, threads, queue, latency and resources over the whole run.
import { linearAxis, zeroAxis } from "#viewer/common/axis.js";
import { band, chart } from "#viewer/common/chart.js";
import { chooser, fill, html } from "#viewer/common/dom.js";
import { metricText, NANOS_PER_MILLI, numberText, timeText } from "#viewer/common/format.js";
import { note, section } from "#viewer/common/shell.js";
import { cursor, moveCursors } from "#viewer/run/time/cursor.js";
import { steppingAxis } from "#viewer/run/time/time_axis.js";

/** @import { Axis } from "#viewer/common/axis.js" */
/** @import { ChartSpec, Point, Series } from "#viewer/common/chart.js" */
/** @import { Curve, History, Run, Usage } from "#viewer/run/data/types.js" */
/** @import { Player } from "#viewer/run/player/player.js" */

/** @typedef {{ threads: Point[], busy: Point[], queue: Point[], latency: Series[] }} Curves */

const BAND = "The band with a bar on top is the range of the steps.";

/** @param {Run} run */
export function isSteppedWhole({ stepping }) {
  return stepping.from === 0 && !stepping.cut;
}

/**
 * Exact curves, for a run that the steps cover.
 * @param {Run} run
 * @param {number} pool
 * @returns {Curves}
 */
function curvesFromSteps({ stepping }, pool) {
  const steps = stepping.steps.filter((step) => step.pool === pool);
  const counted = (/** @type {"workers" | "busy" | "queued"} */ key) => {
    const levels = new Map([[0, 0]]);
    for (const { event, counts } of steps) if (counts) levels.set(event.t, counts[key]);
    return [...levels.set(Infinity, [...levels.values()].at(-1) ?? 0)];
  };
  /** @type {Point[]} */
  const points = steps.flatMap(({ event, latency }) =>
    latency === undefined ? [] : [[event.t, latency / NANOS_PER_MILLI]],
  );
  return {
    threads: counted("workers"),
    busy: counted("busy"),
    queue: counted("queued"),
    latency: [
      {
        name: points.length > 0 ? "a task, at its end" : "no task ended",
        points,
        shape: "dots",
        look: "solid",
      },
    ],
  };
}

/**
 * @param {(number | null)[]} values
 * @param {number} length Of a slice.
 * @param {number} end
 * @returns {Point[]}
 */
function slicePoints(values, length, end) {
  return [...values, values.at(-1) ?? null].map((value, index) => [
    Math.min(index * length, end),
    value,
  ]);
}

/**
 * @param {Run} run
 * @param {number} pool
 * @returns {Curves}
 */
function curvesFromSlices({ pools, end }, pool) {
  const { history } = pools[pool];
  const sliced = (/** @type {Curve} */ key) => slicePoints(history[key], history.sliceLength, end);
  return {
    threads: sliced("threads"),
    busy: sliced("busy"),
    queue: sliced("queue"),
    latency: [
      { name: "p99", points: sliced("p99"), shape: "steps", look: "solid" },
      { name: "p50", points: sliced("p50"), shape: "steps", look: "dashed" },
    ],
  };
}

/** @param {Series[]} series */
function highest(series) {
  return Math.max(0, ...series.flatMap(({ points }) => points.map(([, y]) => y ?? 0)));
}

/**
 * @param {Curves} curves
 * @param {Axis} x
 * @returns {ChartSpec[]}
 */
function specsOf({ threads, busy, queue, latency }, x) {
  /** @type {Series[]} */
  const workers = [
    { name: "busy", points: busy, shape: "steps", look: "area" },
    { name: "alive", points: threads, shape: "steps", look: "dashed" },
  ];
  /** @type {Series[]} */
  const waiting = [{ name: "waiting", points: queue, shape: "steps", look: "area" }];
  const millis = zeroAxis("due to end", highest(latency), (value) => metricText(value, "millis"));
  return [
    {
      title: "Threads",
      x,
      y: zeroAxis("threads", highest(workers), numberText, 1),
      series: workers,
    },
    { title: "Queue", x, y: zeroAxis("tasks", highest(waiting), numberText, 1), series: waiting },
    { title: "Latency", x, y: millis, series: latency },
  ];
}

/**
 * @param {History} history
 * @param {number} end
 * @param {Axis} x
 * @returns {ChartSpec}
 */
function loadSpec(history, end, x) {
  /** @type {[Curve, string, Series["look"]][]} */
  const curves = [
    ["arrivals", "arrive", "area"],
    ["timeouts", "time out", "dashed"],
    ["losses", "rejected", "bad"],
  ];
  /** @type {Series[]} */
  const series = curves
    .filter(([key]) => key === "arrivals" || history[key].some(Boolean))
    .map(([key, name, look]) => ({
      name,
      look,
      shape: "steps",
      points: slicePoints(history[key], history.sliceLength, end),
    }));
  return { title: "Load", x, y: zeroAxis("tasks a second", highest(series), numberText), series };
}

/**
 * @param {Usage} usage
 * @param {number} end
 * @param {Axis} x
 * @returns {ChartSpec}
 */
function usageSpec({ name, unit, sliceLength, used, limit, waiting }, end, x) {
  const points = (/** @type {number[]} */ values) => slicePoints(values, sliceLength, end);
  /** @type {Series[]} */
  const series = [
    { name: waiting ? "in use" : "", points: points(used), shape: "steps", look: "area" },
  ];
  if (waiting && limit !== undefined) {
    const wanted = used.map((value, index) => value + waiting[index]);
    series.push(
      { name: "wanted", points: points(wanted), shape: "steps", look: "dashed" },
      {
        name: `limit ${numberText(limit)}`,
        points: [
          [0, limit],
          [end, limit],
        ],
        shape: "line",
        look: "limit",
      },
    );
  }
  return { title: name, x, y: zeroAxis(unit, highest(series), numberText), series };
}

/** The pool that the first finding is about, or else the first. @param {Run} run */
function poolInTrouble({ pools, findings }) {
  return Math.max(
    0,
    pools.findIndex(({ name }) => name === findings[0]?.subject),
  );
}

/** @param {Player} player */
export function historyCharts(player) {
  const { run } = player;
  const exact = isSteppedWhole(run);
  const axis = exact ? steppingAxis(run.stepping) : linearAxis("time", [0, run.end], timeText);
  const range = () => (exact ? [] : [band("range", axis, [run.stepping.from, run.stepping.to])]);
  const charts = html("div", { class: "charts" });
  const show = (/** @type {number} */ pool) => {
    const specs = [
      ...(run.hasLoad && !exact ? [loadSpec(run.pools[pool].history, run.end, axis)] : []),
      ...specsOf((exact ? curvesFromSteps : curvesFromSlices)(run, pool), axis),
      ...run.usage.map((usage) => usageSpec(usage, run.end, axis)),
    ];
    fill(
      charts,
      specs.map((spec) => chart(spec, ...range(), cursor())),
    );
    moveCursors(charts, player, axis);
  };
  show(poolInTrouble(run));
  player.subscribe(() => moveCursors(charts, player, axis));
  const names = run.pools.map(({ name }) => name);
  const slices = `In slices of ${timeText(run.pools[0].history.sliceLength)}`;
  return section(
    "history",
    "The whole run",
    names.length > 1 &&
      html("div", { class: "bar" }, chooser("Pool", names, show, poolInTrouble(run))),
    !exact &&
      note(
        `${slices}: live threads and the queue at their peak, the other counts as means. ${BAND}`,
      ),
    charts,
  );
}
