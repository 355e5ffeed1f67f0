// Opening the playground, and the few things that its tests do to it.
import assert from "node:assert/strict";
import { join } from "node:path";

import { hashOf } from "../../tools/playground/src/scenario/link.js";
import { texts, withPage } from "../viewer/support/browser.mjs";
import { root } from "../viewer/support/program.mjs";

export const FILE = join(root, "build/playground.html");
export const DESKTOP = { width: 1440, height: 900 };
export const PHONE = { width: 390, height: 844 };

const DIAGNOSIS_MS = 240_000;

export const settled = (page) =>
  page.locator("#results[aria-busy=false]").waitFor({ state: "attached" });
export const buttonNamed = (page, name) => page.getByRole("button", { name }).first();
export const field = (page, name) => page.getByRole("spinbutton", { name, exact: true }).first();
export const textOf = (page, selector) => page.locator(selector).textContent();
export const figure = (page, run, metric) =>
  textOf(page, `[data-metric="${metric}"] [data-run=${run}]`);
export const fates = (page) => texts(page, "#verdict .fates li");
export const linkTo = (scenario) => hashOf({ text: JSON.stringify(scenario, null, 1) });
export const step = async (page) => Number(await page.locator(".scrubber").inputValue());
export const branches = (page) =>
  page.locator("#decisions button").evaluateAll((all) => all.map((one) => one.dataset.branch));

export function open(hash, use, viewport = DESKTOP) {
  const ready = async (page) => {
    await settled(page);
    await use(page);
  };
  return withPage(FILE, ready, hash, viewport);
}

export async function diagnosed(page) {
  await settled(page);
  await page.locator("#diagnosis[aria-busy=false]").waitFor({ timeout: DIAGNOSIS_MS });
  return textOf(page, "#diagnosis h2");
}

/** By the keyboard. */
export async function press(page, name) {
  await buttonNamed(page, name).press("Enter");
  await settled(page);
}

export async function setField(page, name, value) {
  await field(page, name).fill(String(value));
  await settled(page);
}

export async function editor(page) {
  await press(page, "JSON");
  return page.getByRole("textbox", { name: "Scenario" });
}

/** The scenario as Save writes it. */
export async function saved(page) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Save")]);
  return Buffer.concat(await (await download.createReadStream()).toArray()).toString();
}

/** Fails unless all of each element is on the screen, with nothing over its middle. */
export async function assertInView(page, ...selectors) {
  for (const selector of selectors) {
    const isInView = (element) => {
      const { top, bottom, left, right, height } = element.getBoundingClientRect();
      const uppermost = document.elementFromPoint((left + right) / 2, (top + bottom) / 2);
      const fits = top > -1 && left >= 0 && bottom <= innerHeight && right <= innerWidth;
      return height > 0 && fits && element.contains(uppermost);
    };
    assert.ok(await page.locator(selector).first().evaluate(isInView), selector);
  }
}
