// A run's main figures, beside those of a run that was pinned.
import { html } from "#viewer/common/dom.js";
import { metricText } from "#viewer/common/format.js";

/** @import { Unit } from "#viewer/common/format.js" */
/** @import { Run } from "#viewer/run/data/types.js" */

/** @typedef {[label: string, metric: string, unit: Unit]} Figure */

/** The verdict's bar already has these for one run. @type {Figure[]} */
const FATES = [
  ["Completed", "tasks.completed", "count"],
  ["Failed", "tasks.failed", "count"],
  ["Rejected", "tasks.rejected", "count"],
  ["Discarded", "tasks.discarded", "count"],
  ["Unfinished", "tasks.unfinished", "count"],
];

/** @param {Run} run @returns {Figure[]} */
const figuresOf = ({ hasLoad }) => [
  ["Succeeded", "requests.successRate", "ratio"],
  ["p99 latency", hasLoad ? "requests.latency.p99" : "latency.p99", "millis"],
  [hasLoad ? "Queue wait" : "Mean wait", "wait.mean", "millis"],
  ["Peak threads", "threads.peak", "count"],
  ["Peak queue", "queue.peak", "count"],
];

/** @param {Run} now @param {Run} [pinned] */
export function figureTable(now, pinned) {
  /** @param {Run | undefined} run @param {string} metric */
  const valueOf = (run, metric) => run?.metrics[metric] ?? null;
  const shown = [
    ...FATES.filter(([, key]) => pinned && (valueOf(now, key) || valueOf(pinned, key))),
    ...figuresOf(now).filter(([, key]) => (valueOf(now, key) ?? valueOf(pinned, key)) !== null),
  ];
  const rows = shown.map(([label, metric, unit]) => {
    const [value, old] = [valueOf(now, metric), valueOf(pinned, metric)];
    const sign = value === null || old === null || value === old ? "" : value > old ? "▲" : "▼";
    return html(
      "tr",
      { "data-metric": metric },
      html("th", { scope: "row" }, label),
      pinned && html("td", { "data-run": "Pinned" }, metricText(old, unit)),
      html(
        "td",
        { "data-run": "Now" },
        sign && html("small", {}, `${sign} `),
        metricText(value, unit),
      ),
    );
  });
  const headings = ["Pinned", "Now"].map((name) => html("th", { scope: "col" }, name));
  return html(
    "table",
    { id: "figures", "aria-label": "Figures" },
    pinned && html("thead", {}, html("tr", {}, html("td"), headings)),
    html("tbody", {}, rows),
  );
}
