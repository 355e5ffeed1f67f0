// What `poolscope init` said of the scenario that it made from the reader's files.
import { html } from "#viewer/common/dom.js";

/** @param {{ notes?: string[], fit?: string }} started */
export function originCard({ notes = [], fit }) {
  if (notes.length === 0 && !fit) return null;
  const items = notes.map((note) => html("li", {}, note));
  return html(
    "div",
    { class: "card" },
    html("h3", {}, "What was read from your files"),
    fit && html("pre", { class: "scroll", tabindex: 0 }, fit),
    html("ul", {}, items),
  );
}
