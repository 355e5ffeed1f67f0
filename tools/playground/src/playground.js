// The page's state: a scenario, the files beside it, and what is being done with them.
import { button, fill, html } from "#viewer/common/dom.js";
import { DiagnosisView } from "./diagnosis/view.js";
import { lessonCard } from "./panels/lesson.js";
import { Messages } from "./panels/messages.js";
import { originCard } from "./panels/origin.js";
import { Outcome } from "./panels/outcome.js";
import { RunView } from "./panels/run_view.js";
import { switcher } from "./panels/switcher.js";
import { exampleList, fileButton, saveButton, topBar } from "./panels/toolbar.js";
import { Workbench } from "./panels/workbench.js";
import { settingsToTry } from "./scenario/examples.js";
import { namesIn } from "./scenario/files.js";
import { knobsOf } from "./scenario/knobs.js";
import { hashOf, MOST_CHARACTERS, sharedIn, TOO_BIG } from "./scenario/link.js";
import { Shelf } from "./scenario/shelf.js";
import { parseScenario, rewrite } from "./scenario/text.js";
import { Refusal, run, withSettings } from "./simulator/commands.js";
import { Simulator } from "./simulator/simulator.js";

/** @import { Run } from "#viewer/run/data/types.js" */
/** @import { Example } from "./scenario/examples.js" */
/** @import { Shared } from "./scenario/link.js" */
/** @import { Sequel } from "./scenario/shelf.js" */
/** @import { Fault, Input, Settings } from "./simulator/commands.js" */
/** @import { Build } from "./simulator/simulator.js" */

/** @typedef {"steps" | "diagnosis"} View */

/** Browsers limit how often the address may change. */
const ADDRESS_DELAY_MS = 400;
const VIEWS = { steps: "Step through", diagnosis: "Diagnose" };

export class Playground {
  #examples;
  /** @type {Example | undefined} */
  #example;
  #shelf;
  /** @type {Settings} Those that are on their way into the text. */
  #pending = {};
  /** @type {{ input: Input, run: Run, secret: boolean } | null} Null until the text has run. */
  #latest = null;
  /** @type {View | null} Null until a run shows which suits the scenario. */
  #view = null;
  #answerShown = false;
  #addressTimer = 0;

  // Each has a worker of its own, so that none waits for another.
  #runs;
  #edits;
  #pins;

  #bench = new Workbench({
    apply: (settings) => this.#apply(settings),
    typed: () => this.#changed(),
    remove: (file) => this.#changeFiles(this.#shelf.remove(file)),
  });
  #editor = this.#bench.editor;
  #messages = new Messages(
    (fault) => (this.#bench.open("json"), this.#editor.goTo(fault)),
    () => (this.#runs.stop(), this.#finish("Stopped. A change runs it again.", [])),
  );
  #outcome = new Outcome(
    (text) => this.#replaceText(text),
    () => (this.#diagnosis.pin(this.#outcome.pinned), this.#keepAddress()),
  );
  #runView = new RunView(() => this.#keepAddress());
  #views = switcher("View", VIEWS, (view) => this.#choose(view));
  #title = html("h1");
  #lesson = html("div", { id: "course" });
  #origin = html("div", { id: "origin" });
  #results = html("div", { id: "results" });
  #desk = html("main");
  #diagnosis;
  #list;

  /** @param {Build} build @param {Example[]} examples */
  constructor(build, examples) {
    this.#examples = examples;
    this.#runs = new Simulator(build);
    this.#pins = new Simulator(build);
    this.#edits = new Simulator(build);
    this.#edits.start();
    this.#shelf = new Shelf(this.#edits);
    this.#diagnosis = new DiagnosisView(build, {
      apply: (settings) => this.#apply(settings),
      cure: (settings) => this.#cure(settings),
    });
    this.#list = exampleList(examples, (example) => this.#open({ example: example.id }));
    this.#layOut();
    addEventListener("hashchange", () => this.openAddress());
  }

  #layOut() {
    const head = html("div", { id: "head" }, this.#title, this.#messages.busy, this.#views.element);
    fill(this.#results, this.#diagnosis.element, this.#runView.element);
    fill(
      this.#desk,
      html("div", { id: "middle" }, head, this.#messages.element, this.#results, this.#origin),
      html("div", { id: "side" }, this.#lesson, this.#outcome.element),
      this.#bench.element,
    );
    const bar = topBar(
      this.#list,
      fileButton((files) => this.#changeFiles(this.#shelf.add(files, this.#editor.text))),
      button("Copy link", () => this.#copyLink()),
      saveButton(() => this.#editor.text),
    );
    document.body.append(this.#bench.shortcut, bar, this.#desk);
  }

  async openAddress() {
    const shared = await sharedIn(location.hash).catch((/** @type {Error} */ error) => error);
    this.#outcome.pin(null);
    this.#shelf.madeScenario = false;
    this.#open(shared instanceof Error ? {} : shared);
    if (shared instanceof Error) return this.#messages.tell(shared.message);
    if (shared.example && shared.example !== this.#example?.id) {
      this.#messages.tell(`This playground has no example ${shared.example}.`);
    }
    const { pinned: text } = shared;
    if (text !== undefined) await this.#attempt(() => this.#pinAgain(text), "The pinned run: ");
  }

  /** @param {string} text */
  async #pinAgain(text) {
    const kept = { text };
    this.#outcome.pin(kept);
    const result = await run(this.#pins, this.#inputOf(text));
    if (result && this.#outcome.pinned === kept) this.#outcome.pin({ text, run: result });
  }

  /** @param {Shared} shared */
  #open({ example: id, text, view, step, task = "", answer }) {
    const named = this.#examples.find((one) => one.id === id);
    const example = named ?? (text === undefined ? this.#examples[0] : undefined);
    this.#example = example;
    this.#answerShown = !!answer;
    if (example) this.#shelf.madeScenario = false;
    this.#view = view === "diagnosis" ? view : step ? "steps" : null;
    this.#list.value = example?.id ?? "";
    this.#messages.tell("");
    this.#bench.controls.show([]);
    this.#diagnosis.forget();
    this.#runView.forget(step ? { step: Number.parseInt(step, 10) || 0, task } : null);
    if (this.#outcome.pinned?.byCure) this.#outcome.pin(null);
    this.#showTitle(example?.title ?? "Your own scenario");
    this.#desk.classList.add("new");
    fill(this.#origin);
    fill(this.#lesson, example && this.#lessonCard(example));
    this.#replaceText(text ?? example?.text ?? "");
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
    const goOn = () => {
      this.#open({ example: next?.id });
      this.#lesson.querySelector("button")?.focus();
    };
    return lessonCard(lesson, this.#answerShown, {
      reveal: () => {
        this.#answerShown = true;
        this.#changed();
      },
      tryIt: () => {
        this.#editor.text = text;
        this.#apply(settingsToTry(lesson));
      },
      next: next && goOn,
    });
  }

  /** @param {Promise<Sequel | null>} change */
  async #changeFiles(change) {
    this.#messages.tell("Reading your files…");
    await this.#attempt(async () => {
      const sequel = await change;
      this.#bench.showFiles(this.#shelf.files);
      if (sequel?.text !== undefined) this.#open({ text: sequel.text });
      else if (sequel) this.#changed();
      if (sequel?.notes) fill(this.#origin, originCard(sequel));
      this.#messages.tell(sequel?.warnings?.join("\n") ?? "");
    });
  }

  /** Shows why the work failed, if it does. @param {() => Promise<unknown>} work */
  async #attempt(work, about = "") {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.#messages.tell(about + error.faults.map(({ message }) => message).join("\n"));
    }
  }

  /** @param {string} text */
  #replaceText(text) {
    this.#editor.text = text;
    this.#changed();
  }

  /** @param {Settings} settings */
  #cure(settings) {
    this.#outcome.pinBeforeCure();
    this.#showResults();
    if (settings.expect) {
      this.#messages.tell('The "expect" described the trouble, so the goal has taken its place.');
    }
    this.#apply(settings);
  }

  /** Writes settings into the text, as --set would apply them. @param {Settings} settings */
  async #apply(settings) {
    Object.assign(this.#pending, settings);
    this.#results.ariaBusy = "true";
    this.#diagnosis.stop();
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
    this.#latest = null;
    this.#edits.stop();
    this.#diagnosis.stop();
    this.#keepAddress();
    this.#run();
  }

  /** @param {string} text @returns {Input} */
  #inputOf(text) {
    const lesson = text === this.#example?.text ? this.#example.lesson : undefined;
    return { text, files: this.#shelf.files, lesson };
  }

  async #run() {
    const input = this.#inputOf(this.#editor.text);
    this.#results.ariaBusy = "true";
    this.#messages.busy.hidden = false;
    try {
      if (input.text.length > MOST_CHARACTERS) throw new Refusal(TOO_BIG);
      const result = await run(this.#runs, input);
      if (!result) return;
      const scenario = parseScenario(input.text) ?? {};
      const secret = !!input.lesson && !this.#answerShown;
      if (typeof scenario.name === "string") this.#showTitle(scenario.name);
      // A control that is being moved is ahead of this run.
      if (!this.#isTurning) this.#bench.controls.show(knobsOf(scenario, result));
      this.#outcome.show(result, input.text, secret);
      this.#outcome.describe(scenario.description, this.#example === this.#examples[0]);
      this.#latest = { input, run: result, secret };
      this.#view ??= result.hasLoad ? "diagnosis" : "steps";
      this.#desk.classList.remove("new");
      this.#showView();
      this.#finish("", []);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.#runs.stop();
      const missing = this.#shelf.missingFor(input.text);
      // A scenario that has never run has no controls.
      if (this.#desk.classList.contains("new") && missing.length === 0) this.#bench.open("json");
      const plea = missing.length > 0 ? `. Drop ${missing.join(" and ")} on this page.` : "";
      this.#finish(`Not run${plea}`, error.faults);
    }
  }

  get #isTurning() {
    return Object.keys(this.#pending).length > 0;
  }

  /** @param {string} trouble Why the results are not those of the text, if so. @param {Fault[]} faults */
  #finish(trouble, faults) {
    this.#messages.showTrouble(trouble, faults);
    this.#messages.busy.hidden = true;
    this.#editor.mark(faults);
    this.#results.classList.toggle("stale", trouble !== "");
    this.#results.ariaBusy = String(this.#isTurning);
  }

  /** @param {View} view */
  #choose(view) {
    this.#view = view;
    this.#showView();
    this.#keepAddress();
    if (view === "diagnosis") this.#showResults();
  }

  /** On a small screen the diagnosis may be far from the button that asked for it. */
  #showResults() {
    const { top } = this.#results.getBoundingClientRect();
    if (top < 0 || top > innerHeight / 3) this.#title.scrollIntoView();
    this.#diagnosis.element.focus({ preventScroll: true });
  }

  #showView() {
    const view = this.#view ?? "steps";
    this.#views.show(view);
    this.#desk.dataset.view = view;
    this.#diagnosis.element.hidden = view !== "diagnosis";
    if (view === "diagnosis") this.#runView.hide();
    if (!this.#latest) return;
    const { input, run: result, secret } = this.#latest;
    if (view === "steps") this.#runView.show(result, secret);
    else if (!this.#isTurning) this.#diagnosis.show(input, result.hasLoad);
  }

  #keepAddress() {
    clearTimeout(this.#addressTimer);
    this.#addressTimer = window.setTimeout(() => this.#updateAddress(), ADDRESS_DELAY_MS);
  }

  async #updateAddress() {
    const { text } = this.#editor;
    if (text.length > MOST_CHARACTERS) return;
    const place = this.#view === "steps" ? this.#runView.place : null;
    const hash = await hashOf({
      example: this.#example?.id,
      view: this.#view === "diagnosis" ? this.#view : undefined,
      step: place?.step.toString(),
      task: place?.task ?? undefined,
      answer: this.#answerShown ? "shown" : undefined,
      text: text === this.#example?.text ? undefined : text,
      pinned: this.#outcome.pinned?.text,
    });
    history.replaceState(null, "", hash);
  }

  async #copyLink() {
    await this.#updateAddress();
    const named = namesIn(this.#editor.text);
    const caveat = named.length > 0 ? ` It does not hold ${named.join(" or ")}.` : "";
    try {
      await navigator.clipboard.writeText(location.href);
      this.#messages.tell(`The link is copied.${caveat}`);
    } catch {
      this.#messages.tell(`Copy the address of this page: it holds what you see.${caveat}`);
    }
  }
}
