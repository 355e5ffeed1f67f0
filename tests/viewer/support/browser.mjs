// One headless Chromium for all tests: $CHROMIUM, or the one on the PATH.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";

import { root } from "./program.mjs";

const { chromium } = createRequire(join(root, "tools/viewer/"))("playwright-core");

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const paths = process.env.PATH.split(delimiter).flatMap((at) => names.map((n) => join(at, n)));
  const found = process.env.CHROMIUM ?? paths.find(existsSync);
  assert.ok(found, "Install Chromium, or set CHROMIUM to its path.");
  return found;
}

const browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu"] });
after(() => browser.close());

/** Opens a page for `use`, and fails if it logs anything, throws or asks for another file. */
export async function withPage(file, use, hash = "", viewport = { width: 1280, height: 800 }) {
  const page = await browser.newPage({ viewport });
  const url = pathToFileURL(file).href;
  const faults = [];
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.stack));
  const isOwn = (address) => address.startsWith(url) || address.startsWith("blob:");
  page.on("request", (request) => isOwn(request.url()) || faults.push(request.url()));
  try {
    await page.goto(url + hash);
    assert.deepEqual(faults, []);
    await use(page);
    assert.deepEqual(faults, []);
  } finally {
    await page.close();
  }
}

export function texts(page, selector) {
  return page.locator(selector).allTextContents();
}

export async function position(page) {
  return Number(await page.getByRole("slider").inputValue());
}

/** Whether anything makes the page itself scroll sideways on a phone. */
export async function overflowsPhone(page) {
  await page.setViewportSize({ width: 360, height: 740 });
  return page.evaluate(async () => {
    await new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)));
    return document.documentElement.scrollWidth > innerWidth;
  });
}
