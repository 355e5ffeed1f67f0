// The chart of latency against load, with the slider for the load along its axis.
import { linearAxis, logAxis, zeroAxis } from "#viewer/common/axis.js";
import { chart, sideMargins } from "#viewer/common/chart.js";
import { fill, html, percent, svg } from "#viewer/common/dom.js";
import { metricText, numberText, percentText } from "#viewer/common/format.js";
import { note } from "#viewer/common/shell.js";
import { numberField } from "../panels/controls.js";
import { timesText } from "./cures.js";
import { LATENCY } from "./curves.js";

/** @import { Pixels, Series } from "#viewer/common/chart.js" */
/** @import { Curve, LoadPoint, Measure } from "./curves.js" */

/** @typedef {{ name: string, look: Series["look"], curve: Curve }} Line */
/** @typedef {Line & { points: LoadPoint[] }} Measured */

const HEIGHT = 280;
const FLAG = { height: 16, width: 120, shortWidth: 45, rows: 2 };
/** Latencies that differ by more than this get a log scale. */
const WIDEST_LINEAR = 25;
/** The axis ends at this multiple of the goal, so that a collapse does not flatten the bend. */
const HIGHEST_OVER_GOAL = 3;
/** Under this rate a point is a cross: requests that fail early would flatter the latency. */
const MOSTLY_SUCCEED = 0.99;
const FINE_STEPS_UP_TO = 4;

/** @param {number} millis */
const millisText = (millis) => metricText(millis, "millis");

/** @param {LoadPoint} point */
const fails = ({ latency, successRate }) => latency === null || (successRate ?? 1) < MOSTLY_SUCCEED;

/**
 * It takes in the goal and the points at the present load. A curve may leave through its top.
 * @param {string} label
 * @param {LoadPoint[]} points
 * @param {number} load
 * @param {number | undefined} goal
 */
function latencyAxis(label, points, load, goal) {
  /** @param {LoadPoint[]} some */
  const latencies = (some) => some.flatMap(({ latency }) => latency || []);
  const least = Math.min(goal || Infinity, ...latencies(points));
  const allowed = goal ?? 2 * least;
  const highest = Math.min(Math.max(0, ...latencies(points)), allowed * HIGHEST_OVER_GOAL);
  const present = latencies(points.filter((point) => point.load === load));
  const most = Math.max(highest, goal ?? 0, ...present);
  return most / least > WIDEST_LINEAR
    ? logAxis(label, [least, most], millisText)
    : zeroAxis(label, most, millisText);
}

/**
 * Where no request ends there is no latency, so its cross is at the top.
 * @param {Line} line
 * @param {LoadPoint} point
 * @param {Pixels} pixels
 */
function pointMark({ name, look }, point, pixels) {
  const { load, latency, successRate } = point;
  const success = successRate === null ? "" : `, ${percentText(successRate)} succeed`;
  const effect = latency === null ? "no request ends" : millisText(latency) + success;
  const at = `M${pixels.x(load)} ${latency === null ? pixels.top : pixels.y(latency)}`;
  const [shape, d] = fails(point) ? ["cross", `${at}m-3.5-3.5l7 7m0-7l-7 7`] : ["point", `${at}h0`];
  const told = svg("title", {}, `${name}, at ${timesText(load)}: ${effect}`);
  return svg("path", { class: `series ${look} ${shape}`, d }, told);
}

/**
 * A flag above the plot for each line that breaks, lower than one that it would touch.
 * @param {Line[]} lines
 * @param {number} top
 * @param {Pixels} pixels
 */
function breakMarks(lines, top, pixels) {
  /** @type {{ from: number, to: number, row: number }[]} */
  const taken = [];
  const flags = lines.map(({ name, look, curve }) => ({ name, look, load: curve.breaksAt ?? 0 }));
  const shown = flags.filter(({ load }) => load > 0 && load <= top);
  return shown
    .sort((one, other) => one.load - other.load)
    .map(({ name, look, load }, at) => {
      // On a narrow chart the first flag explains the others.
      const short = at > 0 && pixels.x(top) - pixels.x(0) < shown.length * FLAG.width;
      const [x, width] = [pixels.x(load), short ? FLAG.shortWidth : FLAG.width];
      const leftward = x + width > pixels.x(top);
      const [from, to] = leftward ? [x - width, x] : [x, x + width];
      let row = 0;
      while (taken.some((one) => one.row === row && one.from < to && from < one.to)) row++;
      taken.push({ from, to, row });
      const y = pixels.top + (row - FLAG.rows) * FLAG.height;
      const anchor = leftward ? "end" : "start";
      const label = { x: x + (leftward ? -5 : 5), y: y + 10, "text-anchor": anchor };
      return svg(
        "g",
        { class: `break ${look}`, "data-line": name, "data-load": load },
        svg("path", { d: `M${x} ${y}V${pixels.bottom}` }),
        svg("text", label, `${short ? "" : "breaks at "}${timesText(load)}`),
      );
    });
}

/** @param {Measured[]} lines @param {Measure} measure @param {{ top: number, load: number }} loads */
function specOf(lines, { metric, goal }, { top, load }) {
  const [, scope, figure] = LATENCY.exec(metric) ?? [];
  const whose = scope.replace(/^\w+\.(.*)\.$/, " of $1");
  const all = lines.flatMap(({ points }) => points);
  const y = latencyAxis(figure, all, load, goal);
  /** @type {Series[]} */
  const series = lines.map(({ name, look, points }) => ({
    name,
    look,
    shape: "line",
    points: points.map((point) => [point.load, point.latency]),
  }));
  if (goal !== undefined) {
    /** @type {Series["points"]} */
    const points = [0, top].map((end) => [end, goal]);
    series.push({ name: `Goal, ${millisText(goal)}`, look: "limit", shape: "line", points });
  }
  /** @param {LoadPoint} point */
  const inView = ({ latency }) => latency === null || y.place(latency) <= 1;
  /** @param {Pixels} pixels */
  const marks = (pixels) => [
    ...breakMarks(lines, top, pixels),
    ...lines.flatMap((line) =>
      line.points.filter(inView).map((one) => pointMark(line, one, pixels)),
    ),
  ];
  const x = linearAxis("load", [0, top], (times) => `${numberText(times)}×`);
  const size = { height: HEIGHT, above: FLAG.rows * FLAG.height };
  return { title: `Latency${whose} against load`, x, y, series, marks, ...size };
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

  /** @param {Line[]} lines @param {Measure} measure */
  draw(lines, measure) {
    const measured = lines
      .map((line) => ({ ...line, points: line.curve.points(measure, this.top) }))
      .filter(({ points }) => points.length > 0);
    const spec = specOf(measured, measure, { top: this.top, load: this.#load });
    const [left, right] = sideMargins(spec.y);
    this.element.style.cssText = `--left:${left}px;--right:${right}px`;
    fill(this.#picture, chart(spec, this.#cursor));
    const anyFails = measured.some(({ points }) => points.some(fails));
    this.#key.textContent = `Each point is a run.${anyFails ? " At a ✕, over 1% fail or never end." : ""}`;
    this.showLoad(this.#load);
  }
}
