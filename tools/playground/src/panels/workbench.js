// Where the scenario is changed: its controls or its JSON, and the files beside it.
import { button, fill, html } from "#viewer/common/dom.js";
import { controlPanel } from "./controls.js";
import { Editor } from "./editor.js";
import { switcher } from "./switcher.js";

/** @import { Dropped } from "../scenario/files.js" */
/** @import { Settings } from "../simulator/commands.js" */

export class Workbench {
  #tabs = switcher("Edit", { controls: "Controls", json: "JSON" }, (tab) => this.open(tab));
  #files = html("ul", { id: "files", "aria-label": "Your files" });
  /** For the keyboard, which would otherwise have to pass all the results first. */
  shortcut = button("Skip to the controls", () => this.element.querySelector("button")?.focus(), {
    id: "skip",
  });
  #source;
  #remove;

  /**
   * @param {object} actions
   * @param {(settings: Settings) => void} actions.apply
   * @param {() => void} actions.typed
   * @param {(file: Dropped) => void} actions.remove
   */
  constructor({ apply, typed, remove }) {
    this.controls = controlPanel(apply);
    this.editor = new Editor(typed);
    this.#remove = remove;
    this.#source = html("div", { id: "source" }, this.editor.element);
    const invitation = html(
      "p",
      {},
      html("b", {}, "Try your own service. "),
      "Drop a recording, an application.yml, a log or Prometheus scrapes on this page. ",
      "Nothing leaves your device.",
    );
    const fold = button("Close", () => this.element.classList.add("folded"), { id: "fold" });
    const tabs = html("div", { class: "tabs" }, this.#tabs.element, fold);
    this.element = html(
      "aside",
      { id: "workbench", "aria-label": "Change the scenario" },
      html("div", { class: "card" }, tabs, this.controls.element, this.#source),
      html("div", { id: "drop" }, invitation, this.#files),
    );
    this.open("controls");
    this.element.classList.add("folded");
  }

  /** @param {"controls" | "json"} tab */
  open(tab) {
    this.#tabs.show(tab);
    this.element.classList.remove("folded");
    this.controls.element.hidden = tab !== "controls";
    this.#source.hidden = tab !== "json";
  }

  /** @param {Dropped[]} files */
  showFiles(files) {
    const items = files.map((file) =>
      html(
        "li",
        {},
        html("code", {}, file.name),
        html("span", { class: "note" }, file.kind),
        button("✕", () => this.#remove(file), { "aria-label": `Remove ${file.name}` }),
      ),
    );
    fill(this.#files, items);
  }
}
