// The page's state: a scenario, the files beside it, and what is being done with them.
import { button, fill, html } from "#viewer/common/dom.js";
import { note, showPage } from "#viewer/common/shell.js";
import { controlPanel } from "./panels/controls.js";
import { diagnosisParts } from "./panels/diagnosis.js";
import { Editor } from "./panels/editor.js";
import { figurePanel } from "./panels/figures.js";
import { lessonCard } from "./panels/lesson.js";
import { RunView } from "./panels/run_view.js";
import { exampleList, fileButton, saveButton } from "./panels/toolbar.js";
import { settingsToTry } from "./scenario/examples.js";
import { knobsOf, settingsFor } from "./scenario/knobs.js";
import { hashOf, MOST_CHARACTERS, sharedIn, TOO_BIG } from "./scenario/link.js";
import { parseScenario, rewrite } from "./scenario/text.js";
import { diagnose, init, Refusal, run, withSettings } from "./simulator/commands.js";
import { Simulator } from "./simulator/simulator.js";

/** @import { Example } from "./scenario/examples.js" */
/** @import { Fault, Settings } from "./simulator/commands.js" */
/** @import { Build } from "./simulator/simulator.js" */

const MOST_FILE_BYTES = 256 << 20;
/** Browsers limit how often the address may change. */
const ADDRESS_DELAY_MS = 400;

export class Playground {
  #examples;
  /** @type {Example | undefined} */
  #example;
  /** @type {Map<string, Blob>} */
  #files = new Map();
  /** @type {Settings} Those that are on their way into the text. */
  #pending = {};
  #answerShown = false;
  #addressTimer = 0;

  // Each has a worker of its own, so that none waits for another.
  #runs;
  #edits;
  #studies;

  #editor = new Editor(() => this.#changed());
  #controls = controlPanel((...turn) => this.#apply(settingsFor(...turn)));
  #figures = figurePanel((text) => this.#replaceText(text));
  #runView = new RunView();
  #title = html("span");
  #lesson = html("div");
  #notice = html("p", { id: "notice", role: "status" });
  #faults = html("ul", { id: "faults", "aria-live": "polite" });
  #status = html("span", { id: "status", class: "note" });
  #stop = button("Stop", () => this.#stopRun(), { id: "stop" });
  #diagnosis = html("section", {
    id: "diagnosis",
    class: "card",
    "aria-label": "Diagnosis",
    "aria-live": "polite",
  });
  #results = html("div", { id: "results" });
  #list;

  /** @param {Build} build @param {Example[]} examples */
  constructor(build, examples) {
    this.#examples = examples;
    this.#runs = new Simulator(build);
    this.#edits = new Simulator(build);
    this.#edits.start();
    this.#studies = new Simulator(build);
    this.#list = exampleList(examples, (example) => this.#open(example));
    this.#layOut();
    addEventListener("hashchange", () => this.openAddress());
  }

  #layOut() {
    const toolbar = html(
      "nav",
      { class: "actions", "aria-label": "Scenario" },
      this.#list,
      fileButton((files) => this.#attempt(() => this.#openFiles(files))),
      button("Copy link", () => this.#copyLink()),
      saveButton(() => this.#editor.text),
      html(
        "span",
        { class: "actions" },
        this.#figures.buttons,
        button("Diagnose", () => this.#diagnose()),
      ),
    );
    fill(this.#results, this.#figures.element, this.#diagnosis, this.#runView.element);
    const workbench = html(
      "div",
      { id: "workbench" },
      html(
        "div",
        { class: "card" },
        this.#controls.element,
        html("div", { id: "progress" }, this.#status, this.#stop),
      ),
      html("div", { id: "source", class: "card" }, this.#editor.element, this.#faults),
    );
    showPage(
      { command: "playground", title: "", description: [] },
      toolbar,
      this.#notice,
      this.#lesson,
      html("div", { id: "desk" }, workbench, this.#results),
    );
    document.querySelector("h1")?.append(this.#title);
  }

  async openAddress() {
    try {
      const { example: id, text } = await sharedIn(location.hash);
      const example = this.#examples.find((one) => one.id === id);
      this.#open(example ?? (text === undefined ? this.#examples[0] : undefined), text);
      if (id && !example) this.#notice.textContent = `This playground has no example ${id}.`;
    } catch (error) {
      this.#open(this.#examples[0]);
      this.#notice.textContent = /** @type {Error} */ (error).message;
    }
  }

  /** @param {Example | undefined} example */
  #open(example, text = example?.text ?? "") {
    this.#example = example;
    this.#answerShown = false;
    this.#list.value = example?.id ?? "";
    this.#notice.textContent = "";
    this.#controls.show([]);
    this.#runView.forget();
    this.#showTitle(example?.title ?? "Your own scenario");
    fill(this.#lesson, example && this.#lessonCard(example));
    this.#replaceText(text);
  }

  /** @param {string} name */
  #showTitle(name) {
    const number = this.#example?.lesson?.number;
    this.#title.textContent = number ? `Lesson ${number}: ${name}` : name;
    document.title = `${this.#title.textContent} - poolscope`;
  }

  /** @param {Example} example */
  #lessonCard({ lesson, text }) {
    if (!lesson) return null;
    const next = this.#examples.find((one) => one.lesson?.number === lesson.number + 1);
    return lessonCard(lesson, {
      reveal: () => {
        this.#answerShown = true;
        this.#run();
      },
      tryIt: () => {
        this.#editor.text = text;
        this.#apply(settingsToTry(lesson));
      },
      next: next && (() => (this.#open(next), this.#lesson.querySelector("button")?.focus())),
    });
  }

  /** A scenario takes the editor's place. Anything else is a file to start one from. @param {File[]} files */
  async #openFiles(files) {
    if (files.length === 0) return;
    const scenario = files.find(({ name }) => /\.jsonc?$/i.test(name));
    if (scenario && scenario.size > MOST_CHARACTERS) throw new Refusal(TOO_BIG);
    for (const file of files.filter((one) => one !== scenario)) {
      if (file.size > MOST_FILE_BYTES) {
        throw new Refusal(
          `${file.name} is too big for the playground, which takes 256 MB. Use the command line.`,
        );
      }
      this.#files.set(file.name, file);
    }
    if (scenario) return this.#open(undefined, await scenario.text());
    if (files.every(({ name }) => this.#editor.text.includes(JSON.stringify(name))))
      return this.#changed();

    const started = await init(this.#studies, this.#files).catch((error) => {
      for (const { name } of files) this.#files.delete(name);
      throw error;
    });
    if (!started) return;
    this.#open(undefined, started.text);
    this.#notice.textContent = started.notes.trim();
  }

  /** Shows why the work failed, if it does. @param {() => Promise<unknown>} work */
  async #attempt(work) {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.#notice.textContent = error.faults.map(({ message }) => message).join("\n");
    }
  }

  /** @param {string} text */
  #replaceText(text) {
    this.#editor.text = text;
    this.#changed();
  }

  /** Writes settings into the text, as --set would apply them. @param {Settings} settings */
  async #apply(settings) {
    Object.assign(this.#pending, settings);
    this.#results.ariaBusy = "true";
    const { text } = this.#editor;
    try {
      const scenario = await withSettings(this.#edits, text, this.#pending);
      if (scenario) this.#replaceText(rewrite(text, scenario));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.#pending = {};
      this.#finish("Not changed", error.faults);
    }
  }

  #changed() {
    this.#pending = {};
    this.#edits.stop();
    this.#studies.stop();
    fill(this.#diagnosis);
    clearTimeout(this.#addressTimer);
    this.#addressTimer = window.setTimeout(() => this.#updateAddress(), ADDRESS_DELAY_MS);
    this.#run();
  }

  get #input() {
    const { text } = this.#editor;
    const lesson = text === this.#example?.text ? this.#example.lesson : undefined;
    return { text, files: this.#files, lesson };
  }

  async #run() {
    const input = this.#input;
    this.#results.ariaBusy = "true";
    this.#status.textContent = "Running…";
    document.body.classList.add("running");
    try {
      if (input.text.length > MOST_CHARACTERS) throw new Refusal(TOO_BIG);
      const result = await run(this.#runs, input);
      if (!result) return;
      const scenario = parseScenario(input.text) ?? {};
      const secret = !!input.lesson && !this.#answerShown;
      if (typeof scenario.name === "string") this.#showTitle(scenario.name);
      // A control that is being moved is ahead of this run.
      if (Object.keys(this.#pending).length === 0) this.#controls.show(knobsOf(scenario, result));
      this.#figures.show(result, input.text);
      this.#results.classList.toggle("secret", secret);
      this.#runView.show(result, secret);
      this.#finish("", []);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.#runs.stop();
      this.#finish("Not run: see the errors under the scenario.", error.faults);
    }
  }

  #stopRun() {
    this.#runs.stop();
    this.#finish("Stopped. A change runs it again.", []);
  }

  /** @param {string} trouble Why the results are not those of the text, if so. @param {Fault[]} faults */
  #finish(trouble, faults) {
    this.#status.textContent = trouble;
    this.#editor.mark(faults);
    const items = faults.map((fault) => {
      const place = !!fault.line && button(`Line ${fault.line}`, () => this.#editor.goTo(fault));
      return html("li", {}, place, fault.message);
    });
    fill(this.#faults, items);
    this.#results.classList.toggle("stale", trouble !== "");
    this.#results.ariaBusy = String(Object.keys(this.#pending).length > 0);
    document.body.classList.remove("running");
  }

  async #diagnose() {
    const stop = () => {
      this.#studies.stop();
      fill(this.#diagnosis);
    };
    const working = note("Trying changes, one after another…");
    fill(
      this.#diagnosis,
      html("div", { class: "actions" }, working, button("Stop diagnosing", stop)),
    );
    /** @param {Settings} settings */
    const cure = (settings) => {
      this.#figures.pinUnlessPinned();
      this.#figures.element.focus();
      this.#apply(settings);
    };
    try {
      const found = await diagnose(this.#studies, this.#input);
      if (found) fill(this.#diagnosis, diagnosisParts(found, cure));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      fill(
        this.#diagnosis,
        error.faults.map(({ message }) => html("p", {}, message)),
      );
    }
  }

  async #updateAddress() {
    const { text } = this.#editor;
    if (text.length > MOST_CHARACTERS) return;
    const changed = text === this.#example?.text ? undefined : text;
    history.replaceState(null, "", await hashOf({ example: this.#example?.id, text: changed }));
  }

  async #copyLink() {
    await this.#updateAddress();
    const named = [...this.#files.keys()].filter((name) => this.#editor.text.includes(name));
    const caveat = named.length > 0 ? ` It does not hold ${named.join(" or ")}.` : "";
    try {
      await navigator.clipboard.writeText(location.href);
      this.#notice.textContent = `The link is copied.${caveat}`;
    } catch {
      this.#notice.textContent = `Copy the address of this page: it holds the scenario.${caveat}`;
    }
  }
}
