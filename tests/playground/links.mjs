// The address, which holds what the page shows.
import assert from "node:assert/strict";
import { test } from "node:test";

import { hashOf } from "../../tools/playground/src/scenario/link.js";
import { texts } from "../viewer/support/browser.mjs";
import { diagnosed, fates, figure, linkTo, open, press, setField, step } from "./support.mjs";
import { textOf } from "./support.mjs";

/** Version 1.1 wrote this for the first example with nine tasks. It is never brought up to date. */
const STORED_LINK =
  "#example=seven-tasks&scenario=eJxNkM1Ow0AMhO95CsvnVdUgOBDBgTeoVG6Ig5tYYtv9CbveNiHKuyNvAOGTZc18M_LSAGAgz9gBHvnKAYTyJYNnFiDInpyDMUaHRqV162DBPiY-xOiO9ku9dwbQ02R98f-u9wbwwjy-OHvlV7ultLmi_gY_CxeuUJnHKqGUaEYD2NNIvZVZE1YDmPjMvdgYquoUk-Bae4n17GxQ91uFL2gHFZ3jqYJiCYIdPBrAoST6ZbT7vc8bQz2kGnzIahmi7vmjyBBvAdcG4L1m8TRyL1th_dVua8Wa1xrAG1nZeZrU_vQMPxHN2nwDYl1p1g";

/** The link that Copy link gives after `act`. */
async function linkAfter(hash, act) {
  let link = "";
  await open(hash, async (page) => {
    await act(page);
    await press(page, "Copy link");
    await page.locator("#notice", { hasText: /is copied|Copy the address/ }).waitFor();
    link = await page.evaluate(() => location.hash);
  });
  return link;
}

test("a link of an earlier version opens", () =>
  open(STORED_LINK, async (page) => {
    // Four threads and a queue of two hold six of the nine.
    assert.deepEqual(await fates(page), ["✓ 6 completed", "✕ 3 rejected"]);
    assert.equal(await page.getByLabel("Lesson or example").inputValue(), "seven-tasks");
  }));

test("a link keeps the scenario, the step, the followed task and the pinned run", async () => {
  const link = await linkAfter("", async (page) => {
    await press(page, "Pin to compare");
    await setField(page, "job: count", 5);
    await page.locator('#now [data-task="job#3"]').press("Enter");
    for (const key of ["Home", "ArrowRight", "ArrowRight"]) await page.keyboard.press(key);
  });
  await open(link, async (page) => {
    assert.equal(await step(page), 2);
    assert.match(await textOf(page, "#journey h3"), /Following job#3/);
    assert.equal(await figure(page, "Pinned", "tasks.completed"), "6");
    assert.equal(await figure(page, "Now", "tasks.completed"), "▼ 5");
    await press(page, "Back to pinned");
    assert.deepEqual(await fates(page), ["✓ 6 completed", "✕ 1 rejected"]);
  });
});

test("a link keeps the diagnosis in view, and a lesson's answer once it is shown", async () => {
  const link = await linkAfter("#example=lessons/04-four-branches", async (page) => {
    await press(page, "Show the answer");
    await press(page, "Diagnose");
  });
  await open(link, async (page) => {
    assert.match(await textOf(page, "#answer"), /^Answer/);
    assert.match(await diagnosed(page), /Not healthy/);
  });
});

test("text from a link stays text", async () => {
  const markup = "<img src=x onerror=alert(1)></script>";
  const timeline = [{ id: markup, duration: 1 }];
  const scenario = { name: markup, pools: { [markup]: { corePoolSize: 1 } }, timeline };
  await open(await linkTo(scenario), async (page) => {
    assert.equal(await page.locator("h1").textContent(), markup);
    assert.deepEqual(await texts(page, "#decisions b"), [markup]);
    assert.equal(await page.locator("img[src]").count(), 0);
  });
});

test("a link that is damaged or too big says so", async () => {
  const notice = (pattern) => async (page) =>
    assert.match(await page.locator("#notice").textContent(), pattern);
  await open((await linkTo({ name: "cut short" })).slice(0, -6), notice(/damaged/));
  await open(await hashOf({ text: " ".repeat(3e6) }), notice(/too big/));
});
