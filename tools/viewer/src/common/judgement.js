// Findings and expectations, as every page shows them.
import { html } from "#viewer/common/dom.js";
import { countText } from "#viewer/common/format.js";
import { badge } from "#viewer/common/shell.js";

/**
 * @typedef {object} Finding
 * @property {string} id
 * @property {string} message
 * @property {string} [hint]
 * @property {string} [subject]
 * @property {"problem" | "note"} [severity]
 */
/**
 * @typedef {{ metric: string, expected: string, actualText: string, passed: boolean,
 *   reason?: string }} Expectation
 */

/** @typedef {{ id: string, subject: string, message: string }} Assumption */

/** A hint puts commands in backticks. @param {string} text */
export function withCode(text) {
  return text
    .split(/`(poolscope [^`]*)`/)
    .map((part, at) => (at % 2 ? html("code", {}, part) : part));
}

/** @param {Finding} finding */
export function findingBox({ id, message, hint, subject, severity = "problem" }) {
  const title = `${severity === "note" ? "Note" : "▲ Problem"}: ${id}`;
  return html(
    "div",
    { class: severity === "note" ? "finding harmless" : "finding" },
    html("h3", {}, title, subject && html("span", { class: "note" }, ` · ${subject}`)),
    html("p", {}, message),
    hint && html("p", { class: "hint" }, html("b", {}, "What to change: "), withCode(hint)),
  );
}

/** What the model leaves out that could change a verdict. @param {Assumption[]} assumptions */
export function assumptionList(assumptions = []) {
  const items = assumptions.map(({ message }) => html("li", {}, withCode(message)));
  return (
    items.length > 0 &&
    html("div", { class: "assumptions" }, html("b", {}, "This assumes"), html("ul", {}, items))
  );
}

/** @param {Expectation} expectation */
function expectationRow({ metric, expected, actualText, passed, reason }) {
  return html(
    "li",
    {},
    badge(passed, passed ? "met" : "failed"),
    html("code", {}, `${metric} ${expected}`),
    html("span", { class: "note" }, `was ${actualText}${reason ? `. ${reason}` : ""}`),
  );
}

/**
 * A summary that opens to the list. It starts open if one failed.
 * @param {Expectation[]} expectations
 */
export function expectationList(expectations) {
  const failed = expectations.filter(({ passed }) => !passed).length;
  const all = countText(expectations.length, "expectation");
  return html(
    "details",
    { class: "expectations", open: failed > 0 },
    html("summary", {}, badge(failed === 0, failed ? `${failed} of ${all} failed` : `${all} met`)),
    html("ul", {}, expectations.map(expectationRow)),
  );
}
