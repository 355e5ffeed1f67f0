// The keyboard shortcuts, and the line that lists them.
import { html } from "#viewer/common/dom.js";

/** @import { Player } from "./player.js" */

/**
 * @param {Player} player
 * @param {KeyboardEvent} event
 * @returns {(() => void) | undefined}
 */
function actionFor(player, { key, shiftKey, target }) {
  const move = (/** @type {1 | -1} */ direction) => () =>
    shiftKey ? player.skip(direction) : player.go(player.position + direction);
  const pressesButton = target instanceof Element && target.matches("button, summary");
  return new Map([
    ["ArrowRight", move(1)],
    ["ArrowLeft", move(-1)],
    ["Home", () => player.go(0)],
    ["End", () => player.go(player.steps.length)],
    ["Escape", () => player.follow(null)],
    [" ", pressesButton ? undefined : () => player.playOrPause()],
  ]).get(key);
}

/** A list keeps its other keys, but ← and → still step after a choice. @param {KeyboardEvent} event */
function isForTarget({ target, key }) {
  if (!(target instanceof Element)) return false;
  if (target.matches("select")) return key !== "ArrowLeft" && key !== "ArrowRight";
  return !!target.closest("textarea, input:not(.scrubber), [contenteditable]");
}

/**
 * @param {Player} player
 * @param {(event: KeyboardEvent) => void} react Called for plain keys that nothing else wants.
 */
export function onKey({ keys, signal }, react) {
  const filter = (/** @type {Event} */ event) => {
    if (!(event instanceof KeyboardEvent) || event.altKey || event.ctrlKey || event.metaKey) return;
    if (!isForTarget(event)) react(event);
  };
  keys.addEventListener("keydown", filter, { signal });
}

/** @param {Player} player */
export function bindKeys(player) {
  onKey(player, (event) => {
    const action = actionFor(player, event);
    if (!action) return;
    event.preventDefault();
    action();
  });
}

export function keyHelp() {
  const entry = (/** @type {string[]} */ keys, /** @type {string} */ text) =>
    html("span", {}, ...keys.map((key) => [html("kbd", {}, key), " "]), text);
  return html(
    "p",
    { class: "note keys" },
    entry(["←", "→"], "step"),
    entry(["Shift", "←", "→"], "task"),
    entry(["Space"], "play"),
    entry(["Home", "End"], "ends"),
    entry([], "Click a task to follow it"),
  );
}
