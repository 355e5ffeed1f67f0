// The scenario's JSON in CodeMirror, with the program's complaints at their lines.
import { closeBrackets } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { json } from "@codemirror/lang-json";
import { bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

/** @import { Fault } from "../simulator/commands.js" */

export class Editor {
  #view;

  /** @param {() => void} onTyping Called after each change that the reader makes here. */
  constructor(onTyping) {
    // Tab is left to the browser, so that the keyboard can leave the editor.
    const keys = keymap.of([...defaultKeymap, ...historyKeymap]);
    this.#view = new EditorView({
      extensions: [
        [keys, history(), closeBrackets(), indentOnInput(), bracketMatching()],
        [json(), syntaxHighlighting(classHighlighter), lineNumbers(), lintGutter()],
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "Scenario" }),
        EditorView.updateListener.of(({ docChanged, transactions }) => {
          if (docChanged && !transactions.every((one) => one.isUserEvent("setting"))) onTyping();
        }),
      ],
    });
    this.element = this.#view.dom;
  }

  get text() {
    return this.#view.state.doc.toString();
  }

  /** Replaces only what differs, so that the cursor and the scroll stay. */
  set text(text) {
    const old = this.text;
    const shorter = Math.min(old.length, text.length);
    let [from, tail] = [0, 0];
    while (from < shorter && old[from] === text[from]) from++;
    while (tail < shorter - from && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
    const changes = { from, to: old.length - tail, insert: text.slice(from, text.length - tail) };
    this.#view.dispatch({ changes, userEvent: "setting" });
  }

  /** @param {Fault} fault */
  #rangeOf({ line = 1, column = 1 }) {
    const { doc } = this.#view.state;
    const { from: start, text } = doc.line(Math.min(line, doc.lines));
    const before = [...text].slice(0, column - 1).join("").length;
    const [word] = /^"[^"]*"|^[\w.%-]+|^.?/.exec(text.slice(before)) ?? [""];
    return { from: start + before, to: start + before + word.length };
  }

  /** @param {Fault[]} faults */
  mark(faults) {
    const severity = /** @type {const} */ ("error");
    const marks = faults
      .filter(({ line }) => line)
      .map((fault) => ({ ...this.#rangeOf(fault), severity, message: fault.message }));
    this.#view.dispatch(setDiagnostics(this.#view.state, marks));
  }

  /** @param {Fault} fault */
  goTo(fault) {
    const { from, to } = this.#rangeOf(fault);
    this.#view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.#view.focus();
  }
}
