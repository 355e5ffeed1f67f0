// A slider and a field for each knob.
import { fill, html } from "#viewer/common/dom.js";

/** @import { Knob } from "../scenario/knobs.js" */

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

/** A slider's last stop is "unlimited", where that is allowed. @param {Knob} knob @param {Turn} turn @returns {Row} */
function amountRow({ label, unit, least = 0, mayBeUnlimited }, turn) {
  const name = unit ? `${label} (${unit})` : label;
  const slider = html("input", { type: "range", min: least, max: least, "aria-label": name });
  const placeholder = mayBeUnlimited && "∞";
  const field = html("input", {
    type: "number",
    min: least,
    step: "any",
    placeholder,
    "aria-label": name,
  });
  let sliding = false;

  /** @param {Knob["value"]} value */
  const showOnSlider = (value) => {
    if (!sliding && Number(value) >= Number(slider.max) - 1) {
      slider.max = String(Math.max(LEAST_RANGE, Math.ceil(Number(value) * 3)));
    }
    slider.value = String(value ?? slider.max);
    slider.ariaValueText = String(value ?? "unlimited");
  };
  slider.addEventListener("input", () => {
    const value = mayBeUnlimited && slider.value === slider.max ? null : slider.valueAsNumber;
    sliding = true;
    field.value = String(value ?? "");
    turn(value);
  });
  slider.addEventListener("blur", () => (sliding = false));
  field.addEventListener("input", () => {
    if (field.value !== "" && field.validity.valid) turn(field.valueAsNumber);
  });
  field.addEventListener("change", () => field.value === "" && mayBeUnlimited && turn(null));

  return {
    element: html("div", { class: "knob" }, html("span", {}, name), slider, field),
    show({ value }) {
      if (document.activeElement !== field) field.value = String(value ?? "");
      showOnSlider(value);
    },
  };
}

/** @param {(knob: Knob, value: Knob["value"], knobs: Knob[]) => void} onTurn */
export function controlPanel(onTurn) {
  const element = html("div", { id: "knobs" });
  /** @type {Knob[]} */
  let current = [];
  /** @type {Row[]} */
  let rows = [];

  /** @param {Knob[]} knobs */
  const shapeOf = (knobs) =>
    JSON.stringify(knobs.map(({ key, label, unit }) => [key, label, unit]));

  /** @param {Knob[]} knobs */
  function rebuild(knobs) {
    rows = knobs.map((knob, at) =>
      (knob.choices ? choiceRow : amountRow)(knob, (value) => onTurn(current[at], value, current)),
    );
    const groups = [...new Set(knobs.map(({ group }) => group))].map((group) => {
      const own = rows.filter((_, at) => knobs[at].group === group).map((row) => row.element);
      return html("fieldset", {}, html("legend", {}, group), own);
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
