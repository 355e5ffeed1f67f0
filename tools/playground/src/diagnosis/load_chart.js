// The chart of latency against load, with the slider for the load along its axis.
import { linearAxis, logAxis, zeroAxis } from "#viewer/common/axis.js";
import { chart, sideMargins } from "#viewer/common/chart.js";
import { fill, html, percent, svg } from "#viewer/common/dom.js";
import { metricText, numberText, percentText } from "#viewer/common/format.js";
import { note } from "#viewer/common/shell.js";
import { numberField } from "../panels/controls.js";
import { timesText } from "./cures.js";

/** @import { Pixels, Series } from "#viewer/common/chart.js" */
/** @import { LoadPoint } from "../simulator/commands.js" */
/** @import { Curve } from "./curves.js" */

/** @typedef {{ name: string, look: Series["look"], curve: Curve }} Line */

const HEIGHT = 290;
const LABEL_HEIGHT = 17;
const LABEL_WIDTH = 120;
const ROOM_FOR_LABELS = 1.2;
/** Latencies that differ by more than this get a log scale. */
const WIDEST_LINEAR = 25;
/** The axis ends at this multiple of the goal, so that a collapse does not flatten the bend. */
const HIGHEST_OVER_GOAL = 4;
/** Under this rate a point is a cross: requests that fail early would flatter the latency. */
const MOSTLY_SUCCEED = 0.99;
const FINE_STEPS_UP_TO = 4;

/** @param {number} millis */
const millisText = (millis) => metricText(millis, "millis");

/** @param {LoadPoint} point */
const fails = ({ successRate }) => (successRate ?? 0) < MOSTLY_SUCCEED;

/**
 * It takes in the goal and the points at the present load. A curve may leave through its top.
 * @param {LoadPoint[]} points
 * @param {number} load
 * @param {number | undefined} goal
 */
function latencyAxis(points, load, goal) {
  /** @param {LoadPoint[]} some */
  const latencies = (some) => some.flatMap(({ p99 }) => p99 || []);
  const least = Math.min(goal || Infinity, ...latencies(points));
  const allowed = goal ?? 2 * least;
  const highest = Math.min(Math.max(0, ...latencies(points)), allowed * HIGHEST_OVER_GOAL);
  const present = latencies(points.filter((point) => point.load === load));
  const most = Math.max(highest, goal ?? 0, ...present) * ROOM_FOR_LABELS;
  return most / least > WIDEST_LINEAR
    ? logAxis("p99", [least, most], millisText)
    : zeroAxis("p99 latency", most, millisText);
}

/**
 * Where no request ends there is no latency, so its cross is at the top.
 * @param {Line} line
 * @param {LoadPoint} point
 * @param {Pixels} pixels
 */
function pointMark({ name, look }, point, pixels) {
  const { load, p99, successRate } = point;
  const effect =
    p99 === null
      ? "no request ends"
      : `p99 ${millisText(p99)}, ${percentText(successRate ?? 0)} succeed`;
  const told = `${name}, at ${timesText(load)}: ${effect}`;
  const at = `M${pixels.x(load)} ${p99 === null ? pixels.top : pixels.y(p99)}`;
  const d = fails(point) ? `${at}m-3.5-3.5l7 7m0-7l-7 7` : `${at}h0`;
  const shape = fails(point) ? "cross" : "point";
  return svg("path", { class: `series ${look} ${shape}`, d }, svg("title", {}, told));
}

/** A flag for each line that breaks, on rows of their own where they would touch. @param {Line[]} lines @param {number} top @param {Pixels} pixels */
function breakMarks(lines, top, pixels) {
  /** @type {[from: number, to: number, row: number][]} */
  const taken = [];
  return lines.flatMap(({ name, look, curve: { breaksAt } }) => {
    if (!breaksAt || breaksAt > top) return [];
    const x = pixels.x(breaksAt);
    const leftward = x + LABEL_WIDTH > pixels.x(top);
    const [from, to] = leftward ? [x - LABEL_WIDTH, x] : [x, x + LABEL_WIDTH];
    let row = 0;
    while (taken.some((other) => other[2] === row && other[0] < to && from < other[1])) row++;
    taken.push([from, to, row]);
    const y = pixels.top + row * LABEL_HEIGHT;
    const label = {
      x: x + (leftward ? -5 : 5),
      y: y + 13,
      "text-anchor": leftward ? "end" : "start",
    };
    return svg(
      "g",
      { class: `break ${look}`, "data-line": name, "data-load": breaksAt },
      svg("path", { d: `M${x} ${y + 2}V${pixels.bottom}` }),
      svg("text", label, `breaks at ${timesText(breaksAt)}`),
    );
  });
}

/** @param {Line[]} lines @param {number} top @param {number} load @param {number | undefined} goal */
function specOf(lines, top, load, goal) {
  const measured = lines.map(({ curve }) => curve.pointsUpTo(top));
  const y = latencyAxis(measured.flat(), load, goal);
  /** @type {Series[]} */
  const series = lines.map(({ name, look }, at) => ({
    name,
    look,
    shape: "line",
    points: measured[at].map((point) => [point.load, point.p99]),
  }));
  if (goal !== undefined) {
    /** @type {Series["points"]} */
    const points = [0, top].map((end) => [end, goal]);
    series.push({ name: `Goal, ${millisText(goal)}`, look: "limit", shape: "line", points });
  }
  /** @param {Pixels} pixels */
  const marks = (pixels) => [
    ...lines.flatMap((line, at) =>
      measured[at]
        .filter(({ p99 }) => p99 === null || y.place(p99) <= 1)
        .map((one) => pointMark(line, one, pixels)),
    ),
    ...breakMarks(lines, top, pixels),
  ];
  const x = linearAxis("load", [0, top], (times) => `${numberText(times)}×`);
  return { title: "Latency against load", x, y, series, marks };
}

export class LoadChart {
  #picture = html("div", { class: "picture" });
  #cursor = html("div", { class: "now" });
  #slider = html("input", { type: "range", min: 0, "aria-label": "Load" });
  #key = note();
  #field;
  #load = 1;
  /** The highest load in view. */
  top = 2;
  /** The axis must not change under a slider that is being dragged. */
  held = false;

  /** @param {(load: number) => void} turn @param {() => void} released */
  constructor(turn, released) {
    const slider = this.#slider;
    this.#field = numberField("Load", (load) => turn(Number(load)));
    slider.addEventListener("input", () => {
      this.showLoad(slider.valueAsNumber || Number(slider.step));
      turn(this.#load);
    });
    slider.addEventListener("pointerdown", () => (this.held = true));
    slider.addEventListener("lostpointercapture", () => this.#release(released));
    addEventListener("pointerup", () => this.#release(released));
    const amount = html("label", {}, "Run it at", this.#field.element, "× the load");
    this.element = html(
      "div",
      { id: "load", class: "card" },
      this.#picture,
      slider,
      html("div", { class: "bar" }, amount, this.#key),
    );
  }

  /** @param {() => void} released */
  #release(released) {
    if (!this.held) return;
    this.held = false;
    released();
  }

  /** @param {number} load */
  showLoad(load) {
    this.#load = load;
    this.#slider.max = String(this.top);
    this.#slider.step = this.top <= FINE_STEPS_UP_TO ? "0.05" : "0.1";
    this.#slider.valueAsNumber = load;
    this.#slider.ariaValueText = `${load} times the load`;
    this.#field.show(load);
    this.#cursor.style.left = percent(Math.min(1, load / this.top));
  }

  /** @param {Line[]} lines @param {number | undefined} goal For the p99, in milliseconds. */
  draw(lines, goal) {
    const spec = { ...specOf(lines, this.top, this.#load, goal), height: HEIGHT };
    const [left, right] = sideMargins(spec.y);
    this.element.style.cssText = `--left:${left}px;--right:${right}px`;
    fill(this.#picture, chart(spec, this.#cursor));
    const anyFails = lines.some(({ curve }) => curve.pointsUpTo(this.top).some(fails));
    this.#key.textContent = `Each point is a run.${anyFails ? " At a ✕, over 1% fail or never end." : ""}`;
    this.showLoad(this.#load);
  }
}
