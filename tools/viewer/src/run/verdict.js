// What came of the run: its tasks, its main figures, its findings and its expectations.
import { html } from "#viewer/common/dom.js";
import { countText, metricText, numberText, percentText, timeText } from "#viewer/common/format.js";
import { assumptionList, expectationList, findingBox } from "#viewer/common/judgement.js";
import { badge, note } from "#viewer/common/shell.js";

/** @import { Unit } from "#viewer/common/format.js" */
/** @import { Run } from "#viewer/run/data/types.js" */

/** Each fate with its sign and its tone. */
const FATES = [
  ["completed", "✓", "good"],
  ["failed", "!", "warn"],
  ["interrupted", "↯", "warn"],
  ["rejected", "✕", "bad"],
  ["discarded", "✕", "bad"],
  ["cancelled", "–", "plain"],
  ["drained", "–", "plain"],
  ["removed", "–", "plain"],
  ["unfinished", "…", "warn"],
];

/** A task can complete long after its client has given up, so under load the requests count. */
const REQUEST_FATES = [
  ["succeeded", "✓", "good"],
  ["failed", "!", "warn"],
  ["timedOut", "✕", "bad"],
  ["rejected", "✕", "bad"],
  ["unanswered", "…", "warn"],
];

/** @type {[label: string, metric: string, unit: Unit][]} */
const FIGURES = [
  ["Mean wait", "wait.mean", "millis"],
  ["p99 latency", "latency.p99", "millis"],
  ["Peak threads", "threads.peak", "count"],
  ["Peak queue", "queue.peak", "count"],
  ["Throughput", "throughput", "perSecond"],
];

/** What clients saw comes first in a run that has them. @type {typeof FIGURES} */
const REQUEST_FIGURES = [
  ["Requests that succeeded", "requests.successRate", "ratio"],
  ["p99 for clients", "requests.latency.p99", "millis"],
  ...FIGURES.slice(2),
];

/** @param {Run} run */
function outcome({ metrics, end, hasLoad }) {
  const noun = hasLoad ? "request" : "task";
  const total = metrics[hasLoad ? "requests.total" : "tasks.submitted"] ?? 0;
  const fates = (hasLoad ? REQUEST_FATES : FATES)
    .map(([key, sign, tone]) => {
      const name = key.replace(/[A-Z]/, (letter) => ` ${letter.toLowerCase()}`);
      return { name, sign, tone, count: metrics[`${noun}s.${key}`] ?? 0 };
    })
    .filter(({ count }) => count > 0);
  const shares = fates.map(({ tone, count }) =>
    html("i", { class: tone, style: `flex:${count} 0 4px` }),
  );
  const entries = fates.map(({ name, sign, tone, count }) => {
    const share = total > 100 && html("small", {}, ` ${percentText(count / total)}`);
    return html("li", { class: tone }, `${sign} ${numberText(count)} ${name}`, share);
  });
  return html(
    "div",
    { class: "outcome" },
    html("h2", {}, `${countText(total, noun)} in ${timeText(end)}`),
    html("div", { class: "shares", "aria-hidden": "true" }, shares),
    html("ul", { class: "fates" }, entries),
  );
}

/** @param {Run} run */
function unfinishedNote({ metrics, hasLoad }) {
  const unfinished = metrics[hasLoad ? "requests.unanswered" : "tasks.unfinished"] ?? 0;
  const left = countText(unfinished, hasLoad ? "request" : "task");
  return unfinished > 0 && note(`The p99 leaves out the ${left} that had not finished.`);
}

/** @param {Run} run */
function mainFigures(run) {
  const { metrics, hasLoad } = run;
  const entries = (hasLoad ? REQUEST_FIGURES : FIGURES).map(([label, metric, unit]) =>
    html(
      "div",
      {},
      html("dt", {}, label),
      html("dd", {}, metricText(metrics[metric] ?? null, unit)),
    ),
  );
  return html("dl", { class: "figures" }, entries);
}

/** @param {string[]} clauses */
const sentenceOf = (clauses) =>
  `${clauses.join("; ").replace(/^./, (first) => first.toUpperCase())}.`;

/** @param {Run} run @param {HTMLElement} figures */
export function verdict(run, figures = mainFigures(run)) {
  const { findings, violations, expectations, objections = [] } = run;
  // The root cause comes first. Under load its effects would push the charts out of sight.
  const shown = run.hasLoad ? 1 : findings.length;
  const rest = findings.slice(shown);
  return html(
    "section",
    { id: "verdict", class: "card", "aria-label": "Verdict" },
    html("div", { class: "headline" }, outcome(run), html("div", {}, figures, unfinishedNote(run))),
    run.hasLoad &&
      objections.length > 0 &&
      html("p", { class: "objections" }, badge(false, "Not healthy"), " ", sentenceOf(objections)),
    violations.map((violation) => findingBox({ id: "broken invariant", message: violation })),
    findings.slice(0, shown).map(findingBox),
    rest.length > 0 &&
      html(
        "details",
        { class: "more-findings" },
        html(
          "summary",
          {},
          `${countText(rest.length, "more finding")}: ${rest.map(({ id }) => id).join(", ")}`,
        ),
        rest.map(findingBox),
      ),
    html(
      "div",
      { class: "checks" },
      findings.length + objections.length === 0 && badge(true, "No findings"),
      expectations.length > 0 && expectationList(expectations),
    ),
    assumptionList(run.assumptions),
  );
}
