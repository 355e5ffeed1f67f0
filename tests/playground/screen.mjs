// What is in view, on a desktop and on a phone, and where the keyboard goes.
import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { test } from "node:test";

import { overflowsPhone } from "../viewer/support/browser.mjs";
import { assertInView, buttonNamed, diagnosed, FILE, open, PHONE, press } from "./support.mjs";
import { setField, settled, step, textOf } from "./support.mjs";

const focused = (page) =>
  page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);

test("it is one file of under 5 MB, which fits a phone", async () => {
  assert.ok(statSync(FILE).size < 5e6);
  await open("", async (page) => assert.equal(await overflowsPhone(page), false));
});

test("the first screen has the purpose, the controls, the flowchart, the pool and the verdict", () =>
  open("", async (page) => {
    const stage = ["#caption", "#execute .diagram", "#now .queue", "#now .workers"];
    await assertInView(page, ".brand", "#knobs", "#drop", "#verdict", ...stage);
    assert.match(await textOf(page, ".brand"), /Java thread pool/);
    await buttonNamed(page, "JSON").click();
    await assertInView(page, ".cm-content", "#verdict", ...stage);

    // Tomcat's flowchart is the tallest.
    await page.getByLabel("Lesson or example").selectOption("lessons/18-tomcat");
    await settled(page);
    await press(page, "Show the answer");
    await assertInView(page, "#lesson", "#verdict .fates", ...stage);
  }));

test("→ steps after a lesson is chosen, and ↓ still chooses the next", () =>
  open("", async (page) => {
    await page.getByLabel("Lesson or example").focus();
    for (const lesson of [1, 2]) {
      await page.keyboard.press("ArrowDown");
      await settled(page);
      await page.keyboard.press("ArrowRight");
      await page.keyboard.press("ArrowRight");
      await page.keyboard.press("ArrowLeft");
      assert.equal(await step(page), 1);
      assert.match(await textOf(page, "h1"), new RegExp(`^Lesson ${lesson}:`));
    }
  }));

test("Play and the controls are each a few keys away", () =>
  open("", async (page) => {
    const stops = [];
    while (stops.length < 12) stops.push((await page.keyboard.press("Tab"), await focused(page)));
    assert.ok(stops.includes("Play"), String(stops));
    assert.equal(stops[0], "Skip to the controls");
    await press(page, stops[0]);
    await page.keyboard.press("Tab");
    await page.keyboard.press("Tab");
    assert.equal(await focused(page), "Core size");
  }));

test("on a phone the diagnosis comes into view, and so does the one after the cure", () =>
  open(
    "",
    async (page) => {
      await buttonNamed(page, "Diagnose").click();
      await diagnosed(page);
      await assertInView(page, ".summary", ".cures li");
      await page.evaluate(() => scrollTo(0, 1e4));
      await buttonNamed(page, /^Apply/).dispatchEvent("click");
      await diagnosed(page);
      await assertInView(page, ".summary h2");
    },
    PHONE,
  ));

test("on a phone the quiz leaves room for the flowchart and the queue", () =>
  open(
    "",
    async (page) => {
      await press(page, "Predict first");
      for (const key of ["1", "Shift+ArrowRight"]) {
        await assertInView(page, "#prediction", "#execute .diagram", "#now .queue");
        assert.ok((await page.locator(".controls").boundingBox()).height < PHONE.height / 4);
        await page.keyboard.press(key);
      }
    },
    PHONE,
  ));

test("on a phone a control is in view together with its error", () =>
  open(
    "",
    async (page) => {
      await page.evaluate(() => scrollTo(0, 500));
      await press(page, /^Controls/);
      await setField(page, "Maximum size", 0);
      await assertInView(page, "#trouble", '[type=number][aria-label="Maximum size"]');
    },
    PHONE,
  ));

test("an error is opaque, and covers no part of the flowchart", () =>
  open("", async (page) => {
    await setField(page, "Maximum size", 0);
    await assertInView(page, "#status", "#faults");
    const [error, stage] = [page.locator("#trouble"), page.locator("#steps")];
    const { y, height } = await error.boundingBox();
    assert.ok(y + height <= (await stage.boundingBox()).y);
    const isOpaque = (element) => {
      for (let at = element; at; at = at.parentElement) {
        if (getComputedStyle(at).opacity !== "1") return false;
      }
      return getComputedStyle(element).backgroundColor.startsWith("rgb(");
    };
    assert.ok(await error.evaluate(isOpaque));
  }));
