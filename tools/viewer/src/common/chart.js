// A chart with labelled axes. It is drawn at its real size, so that its text never shrinks.
import { fittingTicks, PIXELS_PER_LETTER } from "#viewer/common/axis.js";
import { fill, html, onWidth, percent, svg } from "#viewer/common/dom.js";

/** @import { Axis } from "#viewer/common/axis.js" */

/** @typedef {[x: number, y: number | null]} Point A null leaves a gap. */
/**
 * @typedef {object} Series
 * @property {string} name Empty for one that needs no legend.
 * @property {Point[]} points In order of x.
 * @property {"steps" | "line" | "dots"} shape
 * @property {"solid" | "dashed" | "area" | "limit" | "bad" | "good" | "ink" | "faint"} look
 *   Series differ by more than colour.
 */
/** @typedef {{ x: (value: number) => number, y: (value: number) => number, top: number, bottom: number }} Pixels */
/**
 * @typedef {object} ChartSpec
 * @property {string} title
 * @property {Axis} x
 * @property {Axis} y
 * @property {Series[]} series
 * @property {number} [height] In pixels.
 * @property {number} [above] How many of those are kept free above the plot, for marks.
 * @property {(pixels: Pixels) => SVGElement[]} [marks] Drawn over the series.
 */

const HEIGHT = 220;
const HALF_DOT = 4;
const MARGIN = { top: 10, right: 24, bottom: 44 };

/** The pixels to the left and right of the plot. @param {Axis} y */
export const sideMargins = (y) => [leftMargin(y), MARGIN.right];

/** @param {ChartSpec} spec */
const topMargin = ({ above = 0 }) => MARGIN.top + above;

/** Room for the vertical axis's label and ticks. @param {Axis} axis */
function leftMargin({ ticks }) {
  return 30 + PIXELS_PER_LETTER * Math.max(...ticks.map(({ text }) => text.length));
}

/**
 * @param {Series} series
 * @param {Pixels} pixels
 */
function outline({ points, shape }, pixels) {
  let joined = false;
  const parts = points.map(([x, y]) => {
    const follows = joined && shape !== "dots";
    joined = y !== null;
    if (y === null) return follows && shape === "steps" ? `H${pixels.x(x)}` : "";
    if (!follows) return `M${pixels.x(x)} ${pixels.y(y)}h0`;
    return shape === "steps" ? `H${pixels.x(x)}V${pixels.y(y)}` : `L${pixels.x(x)} ${pixels.y(y)}`;
  });
  return parts.join("");
}

/**
 * @param {Series} series
 * @param {Pixels} pixels
 */
function drawSeries(series, pixels) {
  const { look, shape, points } = series;
  const floor = look === "area" && points.length ? `V${pixels.y(0)}H${pixels.x(points[0][0])}` : "";
  return svg("path", { class: `series ${look} ${shape}`, d: outline(series, pixels) + floor });
}

/**
 * @param {ChartSpec} spec
 * @param {Pixels} pixels
 * @param {number} width
 */
function drawAxes({ x, y }, pixels, width) {
  const [left, right, bottom] = [leftMargin(y), width - MARGIN.right, pixels.bottom];
  const turned = `translate(12 ${(pixels.top + bottom) / 2}) rotate(-90)`;
  return [
    ...y.ticks.flatMap(({ value, text }) => [
      svg("path", { class: "grid", d: `M${left} ${pixels.y(value)}H${right}` }),
      svg("text", { x: left - 7, y: pixels.y(value) + 4, "text-anchor": "end" }, text),
    ]),
    ...fittingTicks(x, right - left).flatMap(({ value, text }) => [
      svg("path", { class: "axis", d: `M${pixels.x(value)} ${bottom}v5` }),
      svg("text", { x: pixels.x(value), y: bottom + 19 }, text),
    ]),
    svg("path", { class: "axis", d: `M${left} ${bottom}H${right}` }),
    svg(
      "text",
      { class: "axis-label", x: (left + right) / 2, y: bottom + MARGIN.bottom - 5 },
      x.label,
    ),
    svg("text", { class: "axis-label", transform: turned }, y.label),
  ];
}

/**
 * @param {ChartSpec} spec
 * @param {number} width
 */
function draw(spec, width) {
  const plotWidth = width - leftMargin(spec.y) - MARGIN.right;
  const top = topMargin(spec);
  const plotHeight = (spec.height ?? HEIGHT) - top - MARGIN.bottom;
  /** @type {Pixels} */
  const pixels = {
    x: (value) => leftMargin(spec.y) + spec.x.place(value) * plotWidth,
    y: (value) => top + (1 - spec.y.place(value)) * plotHeight,
    top,
    bottom: top + plotHeight,
  };
  const series = spec.series.map((one) => drawSeries(one, pixels));
  // A curve may leave through the top of the plot.
  const style = `clip-path:inset(${top - HALF_DOT}px 0 0) view-box`;
  return [
    ...drawAxes(spec, pixels, width),
    svg("g", { style }, series),
    ...(spec.marks?.(pixels) ?? []),
  ];
}

/** @param {Series} series */
function legendEntry({ name, look, shape }) {
  const d = shape === "dots" ? "M12 6h0" : look === "area" ? "M2 2h20v9h-20z" : "M1 6h22";
  const sample = svg("path", { class: `series ${look} ${shape}`, d });
  return html(
    "span",
    {},
    svg("svg", { width: 24, height: 12, "aria-hidden": "true" }, sample),
    name,
  );
}

/**
 * An element that covers a stretch of a horizontal axis.
 * @param {string} look
 * @param {Axis} axis
 * @param {[number, number]} stretch
 */
export function band(look, axis, [from, to]) {
  const [left, right] = [axis.place(from), axis.place(to)];
  const style = `left:${percent(left)};width:${percent(right - left)}`;
  return html("div", { class: look, style });
}

/**
 * @param {ChartSpec} spec
 * @param {HTMLElement[]} overlays Placed by percentages of the plot.
 */
export function chart(spec, ...overlays) {
  const label = `${spec.title}: ${spec.y.label} against ${spec.x.label}`;
  const picture = svg("svg", {
    width: "100%",
    height: spec.height ?? HEIGHT,
    role: "img",
    "aria-label": label,
  });
  const inset = `inset:${topMargin(spec)}px ${MARGIN.right}px ${MARGIN.bottom}px ${leftMargin(spec.y)}px`;
  const folds = (spec.x.folds ?? []).map((fold) => band("fold", spec.x, fold));
  const overlay = html("div", { class: "overlay", style: inset }, folds, overlays);
  const plot = html("div", { class: "plot" }, overlay, picture);
  onWidth(plot, (width) => fill(picture, draw(spec, width)));
  const legend = html(
    "span",
    { class: "legend" },
    spec.series.filter(({ name }) => name).map(legendEntry),
  );
  const caption = html("figcaption", {}, html("h3", {}, spec.title), legend);
  return html("figure", { class: "chart card" }, caption, plot);
}
