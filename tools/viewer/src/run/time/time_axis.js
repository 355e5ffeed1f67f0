// A time axis that folds long lulls, so that a keep-alive of a minute does not squeeze a lesson's
// few milliseconds of work into one pixel.
import { roundValues } from "#viewer/common/axis.js";
import { clockText } from "#viewer/common/format.js";

/** @import { Axis } from "#viewer/common/axis.js" */
/** @import { Stepping } from "#viewer/run/data/types.js" */

/** @typedef {[from: number, to: number]} Span */

const MOST_FOLDS = 3;
/** A lull is folded if it is this many times as long as all that stays unfolded... */
const FOLD_ABOVE = 2;
/** ...and is then drawn at this share of that length. */
const FOLDED_SHARE = 0.2;
const TAIL_SHARE = 0.35;

/** @param {Span} span */
const lengthOf = ([from, to]) => to - from;

/**
 * The longest spans without a step, as many as deserve folding, in order of time.
 * @param {Stepping} stepping
 */
function lullsOf({ from, to, steps }) {
  const times = [from, ...steps.map(({ event }) => event.t), to];
  const gaps = times.slice(1).map((time, index) => /** @type {Span} */ ([times[index], time]));
  const lulls = gaps.sort((a, b) => lengthOf(b) - lengthOf(a)).slice(0, MOST_FOLDS);
  for (; lulls.length > 0; lulls.pop()) {
    const rest = lulls.reduce((left, lull) => left - lengthOf(lull), to - from);
    if (rest > 0 && lengthOf(lulls[lulls.length - 1]) > FOLD_ABOVE * rest) break;
  }
  return lulls.sort((a, b) => a[0] - b[0]);
}

/**
 * The share of the axis that lies after the end. A run that ends with a deadlock would otherwise
 * have no room to show it.
 * @param {Stepping} stepping
 */
function tailOf({ from, to, cut, steps }) {
  if (to === from) return 1;
  const last = new Map(steps.flatMap(({ thread }) => (thread ? [[thread.name, thread]] : [])));
  return !cut && [...last.values()].some(({ awaits }) => awaits) ? TAIL_SHARE : 0;
}

/**
 * Infinity is at its right end.
 * @param {Stepping} stepping
 * @param {number} zoom
 * @returns {Axis}
 */
export function steppingAxis(stepping, zoom = 1) {
  const { from, to } = stepping;
  const folds = lullsOf(stepping);
  const tail = tailOf(stepping);
  const rest = folds.reduce((left, fold) => left - lengthOf(fold), to - from);
  const drawnUpTo = (/** @type {number} */ time) =>
    folds.reduce((drawn, fold) => {
      const within = Math.max(0, Math.min(time, fold[1]) - fold[0]);
      return drawn - within + (within / lengthOf(fold)) * rest * FOLDED_SHARE;
    }, time - from);
  const edges = [from, ...folds.flat(), to];
  const inner = [...folds, null].flatMap((_, index) => {
    const [start, end] = edges.slice(2 * index);
    return roundValues(start, end, Math.ceil((10 * zoom * (end - start)) / rest));
  });
  const values = [...(folds.length > 0 || tail > 0 ? [from, to, ...edges] : []), ...inner];
  const text = (/** @type {number} */ time) => (time === Infinity ? "end" : clockText(time));
  return {
    label: folds.length > 0 || tail > 0 ? "time (hatched: not to scale)" : "time",
    place: (time) => (time > to ? 1 : ((1 - tail) * drawnUpTo(time)) / (drawnUpTo(to) || 1)),
    ticks: [...values, ...(tail > 0 ? [Infinity] : [])].map((value) => ({
      value,
      text: text(value),
    })),
    folds: tail > 0 ? [...folds, [to, Infinity]] : folds,
  };
}
