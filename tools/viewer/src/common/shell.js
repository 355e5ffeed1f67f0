// What all pages share: their data, their heading and the choice of theme.
import { button, html } from "#viewer/common/dom.js";

/** @import { Child } from "#viewer/common/dom.js" */

/** The JSON that poolscope wrote into the page. */
export function pageData() {
  return JSON.parse(document.getElementById("data")?.textContent ?? "");
}

export function themeButton() {
  const root = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  const isDark = () => (root.dataset.theme ? root.dataset.theme === "dark" : system.matches);
  const name = () => (element.textContent = isDark() ? "Light theme" : "Dark theme");
  const element = button("", () => {
    root.dataset.theme = isDark() ? "light" : "dark";
    name();
  });
  system.addEventListener("change", name);
  name();
  return element;
}

/**
 * Gives the element that holds the sections.
 * @param {{ command: string, title: string, description: Child[] }} heading
 * @param {Child[]} sections
 */
export function showPage({ command, title, description }, ...sections) {
  const brand = html("p", { class: "brand" }, html("b", {}, "poolscope"), ` ${command}`);
  const main = html("main", {}, sections);
  document.body.append(
    html(
      "header",
      {},
      html("div", { class: "bar" }, brand, themeButton()),
      html("h1", {}, title),
      html("div", { class: "description" }, description),
    ),
    main,
  );
  return main;
}

/**
 * @param {string} name Its id.
 * @param {string} title
 * @param {(Child | Child[])[]} children
 */
export function section(name, title, ...children) {
  return html("section", { id: name, "aria-label": title }, html("h2", {}, title), ...children);
}

/** @param {(Child | Child[])[]} children */
export function note(...children) {
  return html("p", { class: "note" }, ...children);
}

/**
 * A tick or a cross with its words, so that colour is never the only sign.
 * @param {boolean} good
 * @param {string} text
 */
export function badge(good, text) {
  return html("span", { class: good ? "badge good" : "badge bad" }, `${good ? "✓" : "✕"} ${text}`);
}
