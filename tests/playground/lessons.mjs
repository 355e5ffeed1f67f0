// The course.
import assert from "node:assert/strict";
import { test } from "node:test";

import { texts } from "../viewer/support/browser.mjs";
import { poolscope } from "../viewer/support/program.mjs";
import { buttonNamed, fates, figure, open, press, settled, textOf } from "./support.mjs";

const screen = (page) => page.locator("body").innerText();

test("a lesson keeps its answer until it is asked for", () =>
  open("#example=lessons/03-overtaking", async (page) => {
    assert.match(await textOf(page, "#lesson"), /In which order do they start/);
    await press(page, "JSON");
    assert.doesNotMatch(await screen(page), /a, d, b, c|overtake|extra worker|Mean wait/);
    await press(page, "Show the answer");
    assert.match(await textOf(page, "#answer"), /a, d, b, c/);
    assert.equal(await figure(page, "Now", "threads.peak"), "2");
    await press(page, "Try it");
    assert.equal(await figure(page, "Now", "threads.peak"), "1");
    await press(page, "Next lesson");
    assert.match(await textOf(page, "h1"), /^Lesson 4/);
  }));

test("where no task is lost, nothing says that one is", () =>
  open("#example=lessons/28-recheck", async (page) => {
    await press(page, "Show the answer");
    await press(page, "Pin to compare");
    assert.deepEqual(await fates(page), ["✕ 1 rejected"]);
    assert.doesNotMatch(await page.locator("#outcome").innerText(), /lost/i);
  }));

test("where no thread is a core thread, nothing calls one so", () =>
  open("#example=lessons/12-keep-alive", async (page) => {
    assert.doesNotMatch(await textOf(page, "h1"), /core/i);
    await press(page, "Show the answer");
    assert.equal(await page.locator("#decisions button").count(), 2);
    assert.doesNotMatch(await page.locator("#results").innerText(), /core (thread|worker)/i);
  }));

test("the whole course is there, and each lesson and its experiment run", () =>
  open("#example=lessons/01-core-workers", async (page) => {
    const { lessons } = JSON.parse(poolscope("lessons", "--format", "json").stdout);
    const click = async (name) => {
      await buttonNamed(page, name).dispatchEvent("click");
      await settled(page);
      assert.deepEqual(await texts(page, "#faults li"), [], await textOf(page, "h1"));
    };
    await press(page, "JSON");
    for (const { number, title } of lessons) {
      assert.equal(await textOf(page, "h1"), `Lesson ${number}: ${title}`);
      await click("Show the answer");
      const before = await textOf(page, ".cm-content");
      await click("Try it");
      assert.notEqual(await textOf(page, ".cm-content"), before, title);
      if (number !== lessons.at(-1).number) await click("Next lesson");
    }
  }));
