// For tools/bench: prints the median time from the move of a control to the drawn result, in ms.
// Usage: node measure.js ROUNDS
import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

import { hashOf } from "./src/scenario/link.js";

/** @type {import("playwright-core")} */
const { chromium } = createRequire(new URL("../viewer/", import.meta.url))("playwright-core");

/**
 * Runs in the page.
 * @param {{ label: string, value: number }} move
 * @returns {Promise<number>}
 */
function timeMove({ label, value }) {
  const slider = /** @type {HTMLInputElement} */ (
    document.querySelector(`[type=range][aria-label^="${label}"]`)
  );
  const results = /** @type {Element} */ (document.getElementById("results"));
  return new Promise((resolve, reject) => {
    const start = performance.now();
    const observer = new MutationObserver(() => {
      if (results.ariaBusy === "true") return;
      observer.disconnect();
      if (results.classList.contains("stale")) reject(new Error("the run failed"));
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    });
    observer.observe(results, { attributeFilter: ["aria-busy"] });
    slider.valueAsNumber = value;
    slider.dispatchEvent(new Event("input"));
  });
}

const executablePath = process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim();
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu"] });

/** @param {string} hash @param {string} label @param {number[]} values Taken in turn. */
async function medianTime(hash, label, values) {
  const page = await browser.newPage();
  await page.goto(new URL(`../../build/playground.html${hash}`, import.meta.url).href);
  await page.locator("#results[aria-busy=false]").waitFor();
  const times = [];
  for (let round = 0; round < Number(process.argv[2]); round++) {
    times.push(await page.evaluate(timeMove, { label, value: values[round % values.length] }));
  }
  await page.close();
  return times.sort((one, other) => one - other)[times.length >> 1];
}

const text = readFileSync(new URL("../bench/cases/service.json", import.meta.url), "utf8");
const lesson = await medianTime("#example=lessons/04-four-branches", "Core size", [1, 2]);
const service = await medianTime(await hashOf({ text }), "db: ", [19, 20]);
await browser.close();
console.log(JSON.stringify({ lesson, service }));
