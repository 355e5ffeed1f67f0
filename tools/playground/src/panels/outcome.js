// The verdict of the latest run, and the run that is pinned to compare it with.
import { button, fill, html } from "#viewer/common/dom.js";
import { verdict } from "#viewer/run/verdict.js";
import { figureTable } from "./figures.js";

/** @import { Run } from "#viewer/run/data/types.js" */

/**
 * @typedef {object} Kept
 * @property {string} text
 * @property {Run} [run] One that came in a link has none until it has run again.
 * @property {boolean} [byCure] The reader did not ask for the pin.
 */

const STARTS = [
  [
    "services/connection-across-call",
    "Diagnose a slow service",
    ", and see at what load it breaks.",
  ],
  ["lessons/01-core-workers", "Take the course", " on how Java’s pools really behave."],
];

export class Outcome {
  /** @type {Kept | null} */
  pinned = null;
  /** @type {Kept | null} */
  #now = null;
  #pinChanged;
  #verdict = html("div");
  #about = html("div", { id: "about" });
  #pin = button("Pin to compare", () => this.pin(this.pinned ? null : this.#now));
  #back;

  /** @param {(text: string) => void} restore @param {() => void} pinChanged */
  constructor(restore, pinChanged) {
    this.#pinChanged = pinChanged;
    this.#back = button("Back to pinned", () => this.pinned && restore(this.pinned.text));
    const actions = html("div", { class: "actions" }, this.#pin, this.#back);
    const card = html("div", { class: "card" }, this.#verdict, actions);
    this.element = html("div", { id: "outcome", hidden: true }, card, this.#about);
  }

  /** @param {Kept | null} kept */
  pin(kept) {
    this.pinned = kept;
    this.#draw();
    this.#pinChanged();
  }

  pinBeforeCure() {
    if (this.#now && (!this.pinned || this.pinned.byCure)) this.pin({ ...this.#now, byCure: true });
  }

  /** @param {Run} run @param {string} text @param {boolean} secret How it ends is not to be shown. */
  show(run, text, secret) {
    this.#now = { run, text };
    this.element.hidden = secret;
    this.#draw();
  }

  #draw() {
    const run = this.#now?.run;
    if (!run) return;
    fill(this.#verdict, verdict(run, figureTable(run, this.pinned?.run)));
    this.#pin.textContent = this.pinned ? "Unpin" : "Pin to compare";
    this.#back.hidden = !this.pinned;
  }

  /** @param {unknown} description @param {boolean} isFirst It is what a newcomer sees. */
  describe(description, isFirst) {
    const about = typeof description === "string" && [
      html("h3", {}, "About it"),
      html("p", {}, description),
    ];
    const links = STARTS.map(([id, words, rest]) =>
      html("li", {}, html("a", { href: `#example=${id}` }, words), rest),
    );
    fill(
      this.#about,
      isFirst ? [html("h3", {}, "Where to go next"), html("ul", {}, links)] : about,
    );
  }
}
