// A slider and a field for each knob.
import { fill, html } from "#viewer/common/dom.js";
import { settingsFor } from "../scenario/knobs.js";

/** @import { Knob } from "../scenario/knobs.js" */
/** @import { Settings } from "../simulator/commands.js" */

/** @typedef {(value: Knob["value"]) => void} Turn */
/** @typedef {{ element: HTMLElement, show: (knob: Knob) => void }} Row */

const LEAST_RANGE = 10;

/** @param {Knob} knob @param {Turn} turn @returns {Row} */
function choiceRow({ label, choices = [] }, turn) {
  const list = html(
    "select",
    { "aria-label": label },
    choices.map((one) => html("option", {}, one)),
  );
  list.addEventListener("change", () => turn(list.value));
  return {
    element: html("div", { class: "knob choice" }, html("span", {}, label), list),
    show: ({ value }) => (list.value = String(value)),
  };
}

/**
 * A field that never shows one number while the scenario has another: whatever number is typed goes
 * to the program, and anything else is put back.
 * @param {string} name
 * @param {Turn} turn
 */
export function numberField(name, turn, mayBeUnlimited = false) {
  const placeholder = mayBeUnlimited && "∞";
  const element = html("input", { type: "number", step: "any", placeholder, "aria-label": name });
  let inUse = "";
  element.addEventListener("input", () => element.value !== "" && turn(element.valueAsNumber));
  element.addEventListener("change", () => {
    if (element.value !== "") return;
    if (mayBeUnlimited && !element.validity.badInput) turn(null);
    else element.value = inUse;
  });
  /** @param {Knob["value"]} value */
  const show = (value) => {
    inUse = String(value ?? "");
    if (document.activeElement !== element) element.value = inUse;
  };
  return { element, show };
}

/** A slider's last stop is "unlimited", where that is allowed. @param {Knob} knob @param {Turn} turn @returns {Row} */
function amountRow({ label, owner, unit, least = 0, step, mayBeUnlimited }, turn) {
  const shown = unit ? `${label} (${unit})` : label;
  const name = owner ? `${owner}: ${shown.toLowerCase()}` : shown;
  const slider = html("input", { type: "range", min: least, max: least, step, "aria-label": name });
  /** @type {Turn} */
  const typed = (value) => {
    slider.value = String(value ?? slider.max);
    turn(value);
  };
  const field = numberField(name, typed, mayBeUnlimited);
  let sliding = false;

  slider.addEventListener("input", () => {
    const value = mayBeUnlimited && slider.value === slider.max ? null : slider.valueAsNumber;
    sliding = true;
    field.show(value);
    turn(value);
  });
  slider.addEventListener("blur", () => (sliding = false));

  return {
    element: html("div", { class: "knob" }, html("span", {}, shown), slider, field.element),
    show({ value }) {
      field.show(value);
      if (!sliding && Number(value) >= Number(slider.max) - 1) {
        slider.max = String(Math.max(LEAST_RANGE, Math.ceil(Number(value) * 3)));
      }
      slider.value = String(value ?? slider.max);
      slider.ariaValueText = String(value ?? "unlimited");
    },
  };
}

/** @param {(settings: Settings) => void} apply */
export function controlPanel(apply) {
  const element = html("div", { id: "knobs" });
  /** @type {Knob[]} */
  let current = [];
  /** @type {Row[]} */
  let rows = [];
  /**
   * While one control is in use, each value starts from the knobs as they were before the first. So
   * the 1 on the way to typing a maximum of 16 does not leave the core size at 1.
   * @type {{ at: number, knobs: Knob[], undo: Settings } | null}
   */
  let turning = null;
  element.addEventListener("focusout", () => (turning = null));

  /** @param {number} at @param {Knob["value"]} value */
  function turn(at, value) {
    if (turning?.at !== at) turning = { at, knobs: current, undo: {} };
    const { knobs, undo } = turning;
    const settings = settingsFor(knobs[at], value, knobs);
    apply({ ...undo, ...settings });
    for (const { key, value: before } of knobs) {
      if (key !== knobs[at].key && key in settings) undo[key] = before;
    }
  }

  /** @param {Knob[]} knobs */
  const shapeOf = (knobs) =>
    JSON.stringify(knobs.map(({ group, key, label, unit }) => [group, key, label, unit]));

  /** @param {Knob[]} knobs */
  function rebuild(knobs) {
    turning = null;
    rows = knobs.map((knob, at) =>
      (knob.choices ? choiceRow : amountRow)(knob, (value) => turn(at, value)),
    );
    const groups = [...new Set(knobs.map(({ group }) => group))].map((group) => {
      const own = rows.filter((_, at) => knobs[at].group === group).map((row) => row.element);
      return html("fieldset", { "data-group": group }, html("legend", {}, group), own);
    });
    fill(element, groups);
  }

  /** The rows stay while only values change, so that a drag goes on. @param {Knob[]} knobs */
  function show(knobs) {
    if (shapeOf(knobs) !== shapeOf(current)) rebuild(knobs);
    current = knobs;
    knobs.forEach((knob, at) => rows[at].show(knob));
  }

  return { element, show };
}
