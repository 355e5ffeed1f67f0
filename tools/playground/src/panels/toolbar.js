// The top of the page: what it is for, choosing an example, opening files, and taking the scenario away.
import { button, html } from "#viewer/common/dom.js";
import { themeButton } from "#viewer/common/shell.js";

/** @import { Example } from "../scenario/examples.js" */

/** @param {Example} example */
function groupOf({ id }) {
  const folder = id.includes("/") ? id.split("/")[0] : "start";
  return folder[0].toUpperCase() + folder.slice(1);
}

/** @param {Example[]} examples @param {(example: Example) => void} open */
export function exampleList(examples, open) {
  /** @param {Example} example */
  const option = ({ id, title, lesson }) =>
    html("option", { value: id }, lesson ? `${lesson.number}. ${title}` : title);
  const groups = [...new Set(examples.map(groupOf))].map((label) =>
    html("optgroup", { label }, examples.filter((one) => groupOf(one) === label).map(option)),
  );
  const own = html("option", { value: "", hidden: true }, "Your own scenario");
  const list = html("select", { "aria-label": "Lesson or example" }, own, groups);
  list.addEventListener("change", () => {
    const example = examples.find(({ id }) => id === list.value);
    if (example) open(example);
  });
  // These step through a run, and must not open the next example where there is none in view.
  list.addEventListener("keydown", (event) => {
    if (["ArrowLeft", "ArrowRight"].includes(event.key) && !event.altKey) event.preventDefault();
  });
  return list;
}

/** A button for files. They can also be dropped anywhere. @param {(files: File[]) => void} open */
export function fileButton(open) {
  const input = html("input", { type: "file", multiple: true, hidden: true });
  input.addEventListener("change", () => {
    open([...(input.files ?? [])]);
    input.value = "";
  });
  /** @param {DragEvent} event */
  const onDrag = (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    const isOver = event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget);
    document.body.classList.toggle("dragging", !!isOver);
    if (event.type === "drop") open([...event.dataTransfer.files]);
  };
  addEventListener("dragover", onDrag, true);
  addEventListener("dragleave", onDrag, true);
  addEventListener("drop", onDrag, true);
  const title = "A scenario, a recording, settings, a log or scrapes. They stay on this device.";
  return html(
    "span",
    {},
    input,
    button("Open files", () => input.click(), { title }),
  );
}

/** @param {() => string} text */
export function saveButton(text) {
  return button("Save", () => {
    const href = URL.createObjectURL(new Blob([text()], { type: "application/json" }));
    html("a", { href, download: "scenario.json" }).click();
    URL.revokeObjectURL(href);
  });
}

/** @param {HTMLElement[]} tools */
export function topBar(...tools) {
  const purpose = "See what a Java thread pool does under load, and what cures it.";
  return html(
    "header",
    {},
    html("p", { class: "brand" }, html("b", {}, "poolscope"), " ", html("span", {}, purpose)),
    html("nav", { class: "actions", "aria-label": "Scenario" }, tools, themeButton()),
  );
}
