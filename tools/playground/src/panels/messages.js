// What the page has to say of itself: that it is busy, why it did not run, and what it assumed.
import { button, fill, html } from "#viewer/common/dom.js";

/** @import { Fault } from "../simulator/commands.js" */

/** The program's words for the arguments that Java's own constructors refuse. */
const ILLEGAL_ARGUMENT =
  /\b(corePoolSize|maximumPoolSize|parallelism) (must be at least|\d+ is above)|queue\.capacity.* must be at least|keepAliveTime.*(negative|allowCoreThreadTimeOut)/;

export class Messages {
  #status = html("b", { id: "status" });
  #faults = html("ul", { id: "faults" });
  #trouble = html(
    "div",
    { id: "trouble", role: "alert", hidden: true },
    this.#status,
    this.#faults,
  );
  #notice = html("p", { id: "notice", role: "status" });
  #dismiss = button("✕", () => this.tell(""), { "aria-label": "Dismiss" });
  element = html(
    "div",
    { id: "messages" },
    this.#trouble,
    html("div", { class: "notice" }, this.#notice, this.#dismiss),
  );

  /** @param {(fault: Fault) => void} goTo @param {() => void} stop */
  constructor(goTo, stop) {
    this.goTo = goTo;
    this.busy = html("span", { id: "busy", hidden: true }, "Running…", button("Stop", stop));
  }

  /** @param {string} text */
  tell(text) {
    this.#notice.textContent = text;
  }

  /** @param {string} trouble Why the results are not those of the text, if so. @param {Fault[]} faults */
  showTrouble(trouble, faults) {
    const items = faults.map((fault) =>
      html(
        "li",
        {},
        !!fault.line && button(`Line ${fault.line}`, () => this.goTo(fault)),
        fault.message,
        ILLEGAL_ARGUMENT.test(fault.message) && ". Java throws IllegalArgumentException for this.",
      ),
    );
    fill(this.#faults, items);
    this.#status.textContent = trouble;
    this.#trouble.hidden = trouble === "";
  }
}
