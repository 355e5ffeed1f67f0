// A run's main figures, beside those of a run that was pinned.
import { button, fill, html } from "#viewer/common/dom.js";
import { metricText } from "#viewer/common/format.js";

/** @import { Unit } from "#viewer/common/format.js" */
/** @import { Run } from "#viewer/run/data/types.js" */

/** @type {[label: string, metric: string, unit: Unit][]} */
const FIGURES = [
  ["Completed", "tasks.completed", "count"],
  ["Lost", "tasks.lossRate", "ratio"],
  ["Unfinished", "tasks.unfinished", "count"],
  ["Succeeded", "requests.successRate", "ratio"],
  ["Mean wait", "wait.mean", "millis"],
  ["p99 latency", "latency.p99", "millis"],
  ["Peak threads", "threads.peak", "count"],
  ["Peak queue", "queue.peak", "count"],
];

/** @param {Run} now @param {Run | null} pinned */
function table(now, pinned) {
  /** @param {Run | null} run @param {string} metric */
  const valueOf = (run, metric) => run?.metrics[metric] ?? null;
  const shown = FIGURES.filter(([, key]) => (valueOf(now, key) ?? valueOf(pinned, key)) !== null);

  /** @param {string} name @param {Run} run @param {Run | null} before */
  const row = (name, run, before) => {
    const cells = shown.map(([, metric, unit]) => {
      const [value, old] = [valueOf(run, metric), valueOf(before, metric)];
      const sign = value === null || old === null || value === old ? "" : value > old ? "▲" : "▼";
      return html(
        "td",
        { "data-metric": metric },
        metricText(value, unit),
        sign && html("small", {}, ` ${sign}`),
      );
    });
    return html("tr", { "data-run": name }, html("th", { scope: "row" }, name), cells);
  };
  const headings = shown.map(([label]) => html("th", { scope: "col" }, label));
  return html(
    "table",
    {},
    html("thead", {}, html("tr", {}, html("td"), headings)),
    html("tbody", {}, pinned && row("Pinned", pinned, null), row("Now", now, pinned)),
  );
}

/** @param {(text: string) => void} restore Brings back the scenario of the pinned run. */
export function figurePanel(restore) {
  /** @typedef {{ run: Run, text: string } | null} Kept */
  let now = /** @type {Kept} */ (null);
  let pinned = /** @type {Kept} */ (null);

  /** @param {Kept} kept */
  const setPin = (kept) => {
    pinned = kept;
    draw();
  };
  const element = html("div", {
    id: "figures",
    class: "card scroll",
    tabindex: 0,
    role: "group",
    "aria-label": "Figures",
  });
  const pin = button("Pin to compare", () => setPin(pinned ? null : now));
  const back = button("Back to pinned", () => pinned && restore(pinned.text), { hidden: true });

  function draw() {
    fill(element, now && table(now.run, pinned?.run ?? null));
    pin.textContent = pinned ? "Unpin" : "Pin to compare";
    back.hidden = !pinned;
  }

  return {
    element,
    buttons: [pin, back],
    pinUnlessPinned: () => setPin(pinned ?? now),
    /** @param {Run} run @param {string} text */
    show(run, text) {
      now = { run, text };
      draw();
    },
  };
}
