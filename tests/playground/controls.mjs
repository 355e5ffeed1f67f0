// Changing the scenario by its controls and its text.
import assert from "node:assert/strict";
import { test } from "node:test";

import { rewrite } from "../../tools/playground/src/scenario/text.js";
import { texts, withPage } from "../viewer/support/browser.mjs";
import { branches, buttonNamed, editor, fates, field, figure, FILE, linkTo } from "./support.mjs";
import { open, press, saved, setField, settled, textOf } from "./support.mjs";

const [CORE, QUEUED, EXTRA, REJECTED] = ["core_worker", "queued", "extra_worker", "rejected"];

const lit = async (page) => String(await texts(page, "#execute .box.lit"));

test("a control that the keyboard moves changes the text and the path", () =>
  open("", async (page) => {
    assert.deepEqual(await branches(page), [CORE, CORE, QUEUED, QUEUED, EXTRA, EXTRA, REJECTED]);
    assert.match(await lit(page), /Reject/);
    await press(page, "Pin to compare");

    // Four threads and a queue of three hold all seven.
    await page.getByRole("slider", { name: "Queue capacity" }).press("ArrowRight");
    await settled(page);
    assert.deepEqual(await branches(page), [CORE, CORE, QUEUED, QUEUED, QUEUED, EXTRA, EXTRA]);
    assert.match(await lit(page), /Queue the task/);
    assert.doesNotMatch(await lit(page), /Reject/);
    assert.match(await saved(page), /"capacity": 3/);
    assert.equal(await figure(page, "Pinned", "tasks.completed"), "6");
    assert.equal(await figure(page, "Now", "tasks.completed"), "▲ 7");

    await setField(page, "Core size", 7);
    assert.deepEqual(await branches(page), Array(7).fill(CORE));
    await press(page, "Back to pinned");
    assert.equal(await figure(page, "Now", "tasks.completed"), "6");
  }));

test("a number that Java refuses is not passed over", () =>
  open("", async (page) => {
    for (const [name, bad, good] of [
      ["Maximum size", 0, 4],
      ["Core size", -1, 2],
      ["Queue capacity", -1, 2],
    ]) {
      await setField(page, name, bad);
      assert.match(await textOf(page, "#trouble"), /^Not run.*IllegalArgumentException/, name);
      await setField(page, name, good);
      assert.deepEqual(await fates(page), ["✓ 6 completed", "✕ 1 rejected"]);
      assert.ok(await page.locator("#trouble").isHidden());
    }
    await setField(page, "job: count", 2.5);
    assert.match(await textOf(page, "#trouble"), /whole number.*found 2.5$/);
  }));

test("a field that is left empty shows the value in use again", () =>
  open("", async (page) => {
    await field(page, "Core size").fill("");
    await page.keyboard.press("Tab");
    assert.equal(await field(page, "Core size").inputValue(), "2");
  }));

test("the first digit of a maximum does not leave the core size pushed down", () =>
  open("", async (page) => {
    await setField(page, "Maximum size", 1);
    assert.equal(await field(page, "Core size").inputValue(), "1");
    await page.keyboard.press("6");
    await settled(page);
    assert.match(await saved(page), /"corePoolSize": 2, "maximumPoolSize": 16/);
  }));

test("a queue of 0 is a synchronous queue, and the type has a control of its own", () =>
  open("", async (page) => {
    const type = page.getByLabel("Queue type");
    await setField(page, "Queue capacity", 0);
    assert.equal(await type.inputValue(), "synchronous");
    assert.deepEqual(await branches(page), [CORE, CORE, EXTRA, EXTRA, ...Array(3).fill(REJECTED)]);

    // A linked queue with no bound takes all that the core workers do not.
    await type.press("ArrowUp");
    await settled(page);
    assert.equal(await field(page, "Queue capacity").inputValue(), "");
    assert.deepEqual(await branches(page), [CORE, CORE, ...Array(5).fill(QUEUED)]);
    await type.press("ArrowUp");
    await settled(page);
    assert.match(await saved(page), /"type": "array", "capacity": 10/);
  }));

test("an error is shown at its line, and goes when it is mended", () =>
  open("", async (page) => {
    const text = (size) => `{"timeline": [{"duration": 1}],\n"pool": {"corePoolSize": ${size}}}`;
    const source = await editor(page);
    await source.fill(text(-1));
    await page.locator(".cm-lintRange-error").waitFor();
    assert.deepEqual(await texts(page, ".cm-lintRange-error"), ["-1"]);
    assert.match(await textOf(page, "#faults"), /^Line 2.*at least 0/);
    await source.fill(text(1));
    await page.locator("#faults li").waitFor({ state: "detached" });
    assert.deepEqual(await fates(page), ["✓ 1 completed"]);
  }));

test("a long run can be stopped, and the next one runs", async () => {
  const sources = [{ rate: 1000, count: 1e9, duration: "1ms" }];
  const stop = async (page) => {
    await buttonNamed(page, "Stop").click();
    assert.match(await textOf(page, "#status"), /Stopped/);
    await page.getByLabel("Lesson or example").selectOption("seven-tasks");
    await settled(page);
    assert.deepEqual(await fates(page), ["✓ 6 completed", "✕ 1 rejected"]);
  };
  await withPage(FILE, stop, await linkTo({ pool: { corePoolSize: 2 }, sources }));
});

test("a change keeps the comments and layout of the text", () => {
  const text = '{\n  // why\n  "a": {"b": 1},\n  "gone": 0,\n  "c": [1,  2],\n}';
  assert.equal(
    rewrite(text, { a: { b: 2, n: [3] }, c: [1, 2], d: null }),
    '{\n  // why\n  "a": {"b": 2, "n": [3]},\n  "c": [1,  2],\n  "d": null,\n}',
  );
});
