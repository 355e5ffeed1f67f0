import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { hashOf } from "../../tools/playground/src/scenario/link.js";
import { rewrite } from "../../tools/playground/src/scenario/text.js";
import { overflowsPhone, texts, withPage } from "../viewer/support/browser.mjs";
import { poolscope, root } from "../viewer/support/program.mjs";

const FILE = join(root, "build/playground.html");

const settled = (page) => page.locator("#results[aria-busy=false]").waitFor({ state: "attached" });
const press = (page, name) => page.getByRole("button", { name }).first().click();
const figure = (page, run, metric) =>
  page.locator(`[data-run=${run}] [data-metric="${metric}"]`).textContent();
const editor = (page) => page.getByRole("textbox", { name: "Scenario" });
const linkTo = (scenario) => hashOf({ text: JSON.stringify(scenario, null, 1) });

function open(hash, use) {
  const ready = async (page) => {
    await settled(page);
    await use(page);
  };
  return withPage(FILE, ready, hash);
}

async function setField(page, name, value) {
  await page.getByRole("spinbutton", { name }).fill(String(value));
  await settled(page);
}

async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([file.text], file.name));
      return transfer;
    },
    { name, text },
  );
  await page.dispatchEvent("h1", "drop", { dataTransfer });
}

const branches = (page) =>
  page.locator("#decisions button").evaluateAll((all) => all.map((one) => one.dataset.branch));
const lit = async (page) => String(await texts(page, "#execute .box.lit"));

test("it is one file of under 5 MB, which fits a phone", async () => {
  assert.ok(statSync(FILE).size < 5e6);
  await open("", async (page) => assert.equal(await overflowsPhone(page), false));
});

test("a control that the keyboard moves changes the text and the path", () =>
  open("", async (page) => {
    const [core, queued, extra] = ["core_worker", "queued", "extra_worker"];
    assert.deepEqual(await branches(page), [core, core, queued, queued, extra, extra, "rejected"]);
    assert.match(await lit(page), /Reject/);
    await press(page, "Pin to compare");

    // Four threads and a queue of three hold all seven.
    await page.getByRole("slider", { name: "Queue capacity" }).press("ArrowRight");
    await settled(page);
    assert.deepEqual(await branches(page), [core, core, queued, queued, queued, extra, extra]);
    assert.match(await lit(page), /Queue the task/);
    assert.doesNotMatch(await lit(page), /Reject/);
    assert.match(await editor(page).textContent(), /"capacity": 3/);
    assert.equal(await figure(page, "Pinned", "tasks.completed"), "6");
    assert.equal(await figure(page, "Now", "tasks.completed"), "7 ▲");

    await setField(page, "Core size", 7);
    assert.deepEqual(await branches(page), Array(7).fill(core));
    await press(page, "Back to pinned");
    await settled(page);
    assert.equal(await figure(page, "Now", "tasks.completed"), "6");
  }));

test("a lesson keeps its answer until it is asked for", () =>
  open("#example=lessons/03-overtaking", async (page) => {
    assert.match(await page.locator("#lesson").textContent(), /In which order do they start/);
    assert.doesNotMatch(
      await page.locator("body").innerText(),
      /a, d, b, c|extra thread|Mean wait/,
    );
    await press(page, "Show the answer");
    await settled(page);
    assert.match(await page.locator("#answer").textContent(), /a, d, b, c/);
    assert.equal(await figure(page, "Now", "threads.peak"), "2");
    await press(page, "Try it");
    await settled(page);
    assert.equal(await figure(page, "Now", "threads.peak"), "1");
    await press(page, "Next lesson");
    assert.match(await page.locator("h1").textContent(), /^Lesson 4/);
  }));

test("the whole course is there, and each lesson and its experiment run", () =>
  open("#example=lessons/01-core-workers", async (page) => {
    const { lessons } = JSON.parse(poolscope("lessons", "--format", "json").stdout);
    for (const { number, title } of lessons) {
      assert.equal(await page.locator("h1").textContent(), `Lesson ${number}: ${title}`);
      await page.getByRole("button", { name: "Show the answer" }).dispatchEvent("click");
      await settled(page);
      assert.deepEqual(await texts(page, "#faults li"), [], title);
      const before = await editor(page).textContent();
      await page.getByRole("button", { name: "Try it" }).dispatchEvent("click");
      await settled(page);
      assert.deepEqual(await texts(page, "#faults li"), [], title);
      assert.notEqual(await editor(page).textContent(), before, title);
      if (number === lessons.at(-1).number) break;
      await page.getByRole("button", { name: "Next lesson" }).dispatchEvent("click");
    }
  }));

test("the address shares the scenario", async () => {
  let hash = "";
  await open("", async (page) => {
    await setField(page, "job: count", 5);
    await page.waitForURL(/scenario=/);
    hash = new URL(page.url()).hash;
  });
  await open(hash, async (page) => {
    assert.equal(await figure(page, "Now", "tasks.completed"), "5");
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

test("an error is shown at its line, and goes when it is mended", () =>
  open("", async (page) => {
    const text = (size) => `{"timeline": [{"duration": 1}],\n"pool": {"corePoolSize": ${size}}}`;
    await editor(page).fill(text(-1));
    await page.locator(".cm-lintRange-error").waitFor();
    assert.deepEqual(await texts(page, ".cm-lintRange-error"), ["-1"]);
    assert.match(await page.locator("#faults").textContent(), /^Line 2.*at least 0/);
    await editor(page).fill(text(1));
    await page.locator("#faults li").waitFor({ state: "detached" });
    assert.equal(await figure(page, "Now", "tasks.completed"), "1");
  }));

test("a long run can be stopped, and the next one runs", async () => {
  const sources = [{ rate: 1000, count: 1e9, duration: "1ms" }];
  const stop = async (page) => {
    await press(page, "Stop");
    assert.match(await page.locator("#status").textContent(), /Stopped/);
    await page.getByRole("combobox", { name: "Lesson or example" }).selectOption("seven-tasks");
    await settled(page);
    assert.equal(await figure(page, "Now", "tasks.completed"), "6");
  };
  await withPage(FILE, stop, await linkTo({ pool: { corePoolSize: 2 }, sources }));
});

test("one click applies a cure", async () => {
  // 100 requests a second that hold a connection for 50 ms need five, and there are three.
  const steps = [{ do: "use", resource: "db", duration: "50ms" }];
  const scenario = {
    pool: { kind: "tomcat" },
    resources: { db: { permits: 3, timeout: "30s" } },
    sources: [{ name: "web", rate: 100, to: "20s", steps }],
    expect: { "latency.p99": "< 500ms" },
  };
  await open(await linkTo(scenario), async (page) => {
    await press(page, "Diagnose");
    await page
      .getByRole("button", { name: /^Apply resources\.db/ })
      .first()
      .click({ timeout: 120_000 });
    await settled(page);
    const permits = await page.getByRole("spinbutton", { name: "db: permits" }).inputValue();
    assert.ok(Number(permits) > 5, permits);
    assert.match(await figure(page, "Pinned", "latency.p99"), /\d s$/);
    assert.match(await figure(page, "Now", "latency.p99"), /^([1-4]?\d)?\d(\.\d+)? ms ▼$/);
  });
});

test("dropped settings and a dropped log are read", () =>
  open("", async (page) => {
    await drop(page, "application.yml", "server.tomcat.threads.max: 37\n");
    await editor(page).getByText("application.yml").first().waitFor();
    await settled(page);
    const maximum = page.getByRole("spinbutton", { name: "Maximum size" }).first();
    assert.equal(await maximum.inputValue(), "37");

    await drop(page, "requests.csv", "timeStamp,elapsed\n1700000000000,5\n1700000000020,7\n");
    await editor(page).getByText("requests.csv").first().waitFor();
    await settled(page);
    assert.equal(await figure(page, "Now", "tasks.completed"), "2");
  }));

test("a change keeps the comments and layout of the text", () => {
  const text = '{\n  // why\n  "a": {"b": 1},\n  "gone": 0,\n  "c": [1,  2],\n}';
  assert.equal(
    rewrite(text, { a: { b: 2, n: [3] }, c: [1, 2], d: null }),
    '{\n  // why\n  "a": {"b": 2, "n": [3]},\n  "c": [1,  2],\n  "d": null,\n}',
  );
});
