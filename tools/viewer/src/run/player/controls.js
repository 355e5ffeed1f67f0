// The bar that stays in view: the buttons, the scrubber and the current step in words.
import { button, chooser, fill, html, svg } from "#viewer/common/dom.js";
import { clockText, numberText } from "#viewer/common/format.js";
import { linkTo } from "#viewer/run/player/link.js";

/** @import { Player } from "./player.js" */

const SPEEDS = [0.5, 1, 2, 5, 20];
const ICONS = {
  skipBack: "M12 6 6 12l6 6M19 6l-6 6 6 6",
  back: "M15 6l-6 6 6 6",
  play: "M8 5.5v13l10-6.5z",
  pause: "M8 6h2v12H8zM14 6h2v12h-2z",
  next: "M9 6l6 6-6 6",
  skip: "M5 6l6 6-6 6M12 6l6 6-6 6",
};

/**
 * @param {HTMLElement} element
 * @param {keyof ICONS} icon
 * @param {string} label
 */
function dress(element, icon, label) {
  if (element.title === label) return;
  element.title = element.ariaLabel = label;
  const picture = svg("path", { d: ICONS[icon] });
  fill(element, svg("svg", { viewBox: "0 0 24 24", "aria-hidden": "true" }, picture));
}

/** @param {Player} player */
function transport(player) {
  const skipBack = button("", () => player.skip(-1));
  const back = button("", () => player.go(player.position - 1));
  const play = button("", () => player.playOrPause(), { class: "primary" });
  const next = button("", () => player.go(player.position + 1));
  const skip = button("", () => player.skip(1));
  player.subscribe(() => {
    const stride = player.followed === null ? "task" : "step of the followed task";
    dress(skipBack, "skipBack", `Previous ${stride}`);
    dress(back, "back", "Previous step");
    dress(play, player.playing ? "pause" : "play", player.playing ? "Pause" : "Play");
    dress(next, "next", "Next step");
    dress(skip, "skip", `Next ${stride}`);
    skipBack.ariaDisabled = back.ariaDisabled = String(player.position === 0);
    skip.ariaDisabled = next.ariaDisabled = String(player.position === player.steps.length);
  });
  return html("div", { class: "transport" }, skipBack, back, play, next, skip);
}

/** @param {Player} player */
function scrubber(player) {
  const last = player.steps.length;
  const slider = html("input", {
    type: "range",
    class: "scrubber",
    min: 0,
    max: last,
    "aria-label": "Step",
  });
  const link = html("a", { class: "position", title: player.standalone && "A link to this step" });
  slider.addEventListener("input", () => player.go(slider.valueAsNumber));
  player.subscribe(() => {
    slider.valueAsNumber = player.position;
    link.textContent = `Step ${numberText(player.position)} of ${numberText(last)}`;
    if (player.standalone) link.href = linkTo(player);
  });
  return [slider, link];
}

/** @param {Player} player */
function caption(player) {
  const line = html("p", { id: "caption" });
  player.subscribe(() => {
    const { step, time } = player.moment;
    const opening = player.steps.length ? "Press play, or → to step." : "Nothing to step through.";
    line.ariaLive = player.playing ? "off" : "polite";
    fill(
      line,
      html("span", { class: "clock" }, clockText(time)),
      step && html("span", { class: "actor" }, step.event.thread),
      html("span", { class: "sentence" }, step?.caption ?? opening),
      step?.method && html("code", {}, step.method),
    );
  });
  return line;
}

/**
 * @param {Player} player
 * @param {{ toggle: HTMLElement, panel: HTMLElement } | null} prediction
 */
export function controls(player, prediction) {
  const speed = chooser(
    "Speed",
    SPEEDS.map((value) => `${value}×`),
    (index) => (player.stepsPerSecond = SPEEDS[index]),
    SPEEDS.indexOf(player.stepsPerSecond),
  );
  const row = [transport(player), ...scrubber(player), speed, prediction?.toggle];
  return html(
    "div",
    { class: "controls card" },
    html("div", { class: "control-row" }, row),
    caption(player),
    prediction?.panel,
  );
}
