// The course and the other scenarios that the page holds.
import { parseScenario, rewrite } from "./text.js";

/**
 * As `poolscope lessons --format json` gives it.
 * @typedef {object} Lesson
 * @property {number} number
 * @property {string} question
 * @property {string} answer
 * @property {{ why: string, change: string, effect: string }} try `change` holds options of `run`.
 * @property {string} [schedule] The token of the race that it is about.
 */

/**
 * @typedef {object} Example
 * @property {string} id Its path within scenarios/, without the extension.
 * @property {string} title
 * @property {string} text
 * @property {Lesson} [lesson]
 */

/** @param {Omit<Example, "title">} example @returns {Example} */
function prepared({ id, text, lesson }) {
  const scenario = parseScenario(text) ?? {};
  if (lesson) {
    // These two would give the answer away.
    delete scenario.description;
    delete scenario.expect;
  }
  return { id, title: scenario.name ?? id, text: rewrite(text, scenario), lesson };
}

/** @returns {Example[]} */
export function readExamples() {
  return JSON.parse(document.getElementById("examples")?.textContent ?? "").map(prepared);
}

/** What the lesson suggests trying. @param {Lesson} lesson */
export function settingsToTry(lesson) {
  const found = [...lesson.try.change.matchAll(/--set ('?)([^=]+)=(.*?)\1(?= --|$)/g)];
  return Object.fromEntries(found.map(([, , key, value]) => [key, value]));
}
