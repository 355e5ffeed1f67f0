// A row of buttons, of which one is chosen.
import { button, html } from "#viewer/common/dom.js";

/**
 * @template {string} Key
 * @param {string} name
 * @param {Record<Key, string>} labels
 * @param {(key: Key) => void} choose
 */
export function switcher(name, labels, choose) {
  const keys = /** @type {Key[]} */ (Object.keys(labels));
  const buttons = keys.map((key) => button(labels[key], () => choose(key)));
  return {
    element: html("div", { class: "switcher", role: "group", "aria-label": name }, buttons),
    /** @param {Key} chosen */
    show: (chosen) => buttons.forEach((one, at) => (one.ariaPressed = String(keys[at] === chosen))),
  };
}
