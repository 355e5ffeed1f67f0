// Following one task: any element with `data-task` picks it, and a card lists its steps.
import { button, fill, html } from "#viewer/common/dom.js";
import { clockText, countText } from "#viewer/common/format.js";
import { note } from "#viewer/common/shell.js";

/** @import { Player } from "./player.js" */

/** A periodic task can have thousands of steps. */
const MOST_LISTED = 200;

/**
 * @param {Player} player
 * @param {string} task
 */
export function taskChip(player, task, look = "") {
  const attributes = { type: "button", class: `task ${look}`, title: task, "data-task": task };
  return html("button", { ...attributes, "aria-pressed": String(task === player.followed) }, task);
}

/**
 * @param {Player} player
 * @param {number} position
 */
function journeyEntry(player, position) {
  const { event, caption } = player.steps[position - 1];
  const label = [html("span", { class: "clock" }, clockText(event.t)), html("span", {}, caption)];
  return { position, element: button(label, () => player.go(position)) };
}

/** @param {Player} player */
function journey(player) {
  const positions = player.steps.flatMap(({ event }, index) =>
    event.task === player.followed ? [index + 1] : [],
  );
  const entries = positions.slice(0, MOST_LISTED).map((position) => journeyEntry(player, position));
  const stop = button("Stop following", () => player.follow(null));
  const more = positions.length - entries.length;
  const content = [
    html("div", { class: "bar" }, html("h3", {}, `★ Following ${player.followed}`), stop),
    html(
      "ol",
      { class: "scroll" },
      entries.map(({ element }) => html("li", {}, element)),
    ),
    more > 0 && note(`And ${countText(more, "more step")}.`),
    positions.length === 0 && note("Nothing happens to this task in the range of the steps."),
  ];
  return { entries, content };
}

/** @param {Player} player */
export function followCard(player) {
  const pick = (/** @type {Event} */ { target }) => {
    const task =
      target instanceof Element && target.closest("[data-task]")?.getAttribute("data-task");
    if (task) player.follow(task === player.followed ? null : task);
  };
  player.root.addEventListener("click", pick, { signal: player.signal });
  const card = html("div", { id: "journey", class: "card" });
  /** @type {{ task: string | null, entries: { position: number, element: HTMLElement }[] }} */
  let listed = { task: null, entries: [] };
  player.subscribe(() => {
    card.hidden = player.followed === null;
    if (!card.hidden && player.followed !== listed.task) {
      const { entries, content } = journey(player);
      listed = { task: player.followed, entries };
      fill(card, content);
    }
    for (const { position, element } of listed.entries) {
      element.ariaCurrent = position === player.position ? "step" : null;
      element.hidden = player.predicting && position > player.position;
    }
  });
  return card;
}
