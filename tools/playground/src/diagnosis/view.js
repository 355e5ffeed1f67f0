// The diagnosis of the latest run and its chart. Both are worked out by workers, and the last
// ones stay in view, dimmed, until then.
import { roundValues } from "#viewer/common/axis.js";
import { button, fill, html } from "#viewer/common/dom.js";
import { note } from "#viewer/common/shell.js";
import { loadOf } from "../scenario/knobs.js";
import { parseScenario } from "../scenario/text.js";
import { diagnose, Refusal } from "../simulator/commands.js";
import { Simulator } from "../simulator/simulator.js";
import { bestChanges, headroomOf, settingsOf } from "./cures.js";
import { Curves, measureOf, USUAL_MEASURE } from "./curves.js";
import { LoadChart } from "./load_chart.js";
import { changes, summary } from "./report.js";

/** @import { Kept } from "../panels/outcome.js" */
/** @import { Diagnosis, Input, Settings } from "../simulator/commands.js" */
/** @import { Build } from "../simulator/simulator.js" */
/** @import { Headroom } from "./cures.js" */
/** @import { Line } from "./load_chart.js" */

/** A control that is still moving would only start work to be thrown away. */
const PAUSE_MS = 250;
/** The chart reaches this far past the furthest load of interest. */
const ROOM = 1.25;
const LEAST_TOP = 2;
const LINES = /** @type {const} */ ({
  setting: { name: "With the setting", look: "solid" },
  code: { name: "With the change of code", look: "good" },
  hardware: { name: "With the hardware", look: "dashed" },
  closest: { name: "With the closest change", look: "dashed" },
});

/** @param {number} most */
function roundedUp(most) {
  return roundValues(0, 2 * most, 16).find((value) => value >= most) ?? most;
}

export class DiagnosisView {
  #progress = html("div", { class: "progress", role: "status" });
  #summary = html("div", { "aria-live": "polite" });
  #changes = html("div");
  #curves = new Curves();
  #timer = 0;
  /** @type {Input | null} What is being diagnosed, or was. */
  #input = null;
  /** @type {Diagnosis | null} Of that input, once it is there. */
  #found = null;
  /** @type {Line[]} Those of the last diagnosis, which hold while only the load changes. */
  #lines = [];
  #measure = USUAL_MEASURE;
  /** @type {Kept | null} */
  #pinned = null;
  #studies;
  #sweeps;
  #chart;
  #cure;

  /**
   * @param {Build} build
   * @param {{ apply: (settings: Settings) => void, cure: (settings: Settings) => void }} actions
   */
  constructor(build, { apply, cure }) {
    this.#studies = new Simulator(build);
    this.#sweeps = new Simulator(build);
    this.#cure = cure;
    this.#chart = new LoadChart(
      (load) => apply({ load }),
      () => this.#plot(),
    );
    this.element = html(
      "section",
      { id: "diagnosis", "aria-label": "Diagnosis", tabindex: -1 },
      html("div", { class: "lead" }, this.#summary, this.#progress),
      this.#chart.element,
      this.#changes,
    );
  }

  /** For a new scenario. */
  forget() {
    this.stop();
    this.#lines = [];
    this.#measure = USUAL_MEASURE;
    this.#chart.top = LEAST_TOP;
    this.#chart.draw([], this.#measure);
    fill(this.#summary);
    fill(this.#changes);
  }

  /** The scenario has changed, so what is shown is out of date. */
  stop() {
    clearTimeout(this.#timer);
    this.#studies.stop();
    this.#sweeps.stop();
    this.#input = this.#found = null;
    this.#showStale(true);
    this.#end();
  }

  /** @param {Kept | null} pinned */
  pin(pinned) {
    this.#pinned = pinned;
    this.#plot();
  }

  /** @param {Input} input One that has run. @param {boolean} hasLoad */
  show(input, hasLoad) {
    if (input === this.#input) return;
    this.stop();
    this.#input = input;
    this.element.ariaBusy = "true";
    this.#chart.element.hidden = !hasLoad;
    this.#chart.showLoad(loadOf(parseScenario(input.text) ?? {}));
    const count = note("Trying one change after another…");
    const stop = () => {
      this.stop();
      this.#end(note("The diagnosis was stopped."), button("Diagnose again", again));
    };
    const again = () => this.show(input, hasLoad);
    fill(this.#progress, html("progress"), count, button("Stop diagnosing", stop));
    const pause = this.#summary.hasChildNodes() ? PAUSE_MS : 0;
    this.#timer = window.setTimeout(() => this.#work(input, count), pause);
  }

  /** @param {boolean} stale */
  #showStale(stale) {
    this.element.classList.toggle("stale", stale);
    this.#changes.inert = stale;
  }

  /** @param {HTMLElement[]} lastWords */
  #end(...lastWords) {
    const hadFocus = this.#progress.contains(document.activeElement);
    fill(this.#progress, lastWords);
    if (hadFocus) this.element.focus();
    this.element.ariaBusy = "false";
  }

  /** @param {Input} input @param {HTMLElement} count */
  async #work(input, count) {
    this.#plot();
    try {
      const progress = (/** @type {string} */ line) =>
        line && (count.textContent = `Trying one change after another: ${line}`);
      const found = await diagnose(this.#studies, input, progress);
      if (!found) return;
      this.#report(input, found);
      fill(this.#progress);
      await this.#plot();
      if (found === this.#found) this.#end();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.#end(...error.faults.map(({ message }) => html("p", {}, message)));
    }
  }

  /** @param {Input} input @param {Diagnosis} found */
  #report(input, found) {
    const scenario = parseScenario(input.text) ?? {};
    const load = loadOf(scenario);
    this.#found = found;
    fill(this.#summary, summary(found, load));
    fill(
      this.#changes,
      changes(found, load, (one) => this.#cure(settingsOf(one, found, scenario))),
    );
    this.#showStale(false);

    /** @type {(set: Settings, headroom: Headroom) => Line["curve"]} */
    const curveOf = (set, { factor, limit }) => {
      const curve = this.#curves.of(input, set);
      curve.breaksAt = factor && limit !== null ? factor * load : null;
      return curve;
    };
    this.#lines = [
      { name: "As it is", look: "ink", curve: curveOf({}, headroomOf(found)) },
      ...bestChanges(found).map((one) => ({
        ...(one.cures ? LINES[one.needs] : LINES.closest),
        curve: curveOf(one.set, headroomOf(found, one)),
      })),
    ];
    this.#measure = measureOf(found);
  }

  /** @param {Input} input @returns {Line[]} */
  #linesFor(input) {
    const curve = this.#curves.of(input);
    /** @type {Line[]} */
    const lines =
      this.#lines[0]?.curve === curve ? this.#lines : [{ name: "As it is", look: "ink", curve }];
    const before = this.#pinned && this.#curves.of({ ...input, text: this.#pinned.text });
    return before && before !== curve
      ? [
          ...lines,
          {
            name: this.#pinned?.byCure ? "Before the change" : "Pinned",
            look: "faint",
            curve: before,
          },
        ]
      : lines;
  }

  /** Draws each curve as its runs come in. */
  async #plot() {
    const [input, chart] = [this.#input, this.#chart];
    if (!input || chart.element.hidden) return;
    const load = loadOf(parseScenario(input.text) ?? {});
    const lines = this.#linesFor(input);
    const furthest = Math.max(load, ...lines.map(({ curve }) => curve.breaksAt ?? 0));
    const top = roundedUp(Math.max(LEAST_TOP, furthest * ROOM));
    if (!chart.held && (this.#found || top > chart.top)) chart.top = top;
    for (const { curve } of lines) {
      try {
        if (!(await curve.extend(this.#sweeps, chart.top, load))) return;
      } catch (error) {
        // A scenario that cannot take more load, or a pinned one with no source, has no curve.
        if (!(error instanceof Refusal)) throw error;
      }
      if (input !== this.#input) return;
      chart.draw(lines, this.#measure);
    }
  }
}
