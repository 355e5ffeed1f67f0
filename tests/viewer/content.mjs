// The verdict, the timeline and the charts; odd names and very large runs.
import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { overflowsPhone, texts, withPage } from "./support/browser.mjs";
import { fixture, makePage, poolscope, root } from "./support/program.mjs";

const MOST_BYTES = 5_000_000;

test("the verdict comes first, then a lane for each thread and labelled charts", async () => {
  await withPage(makePage("run", fixture("seven")).file, async (page) => {
    assert.equal(await page.locator("main > :first-child").getAttribute("id"), "verdict");
    assert.deepEqual(await texts(page, ".fates li"), ["✓ 6 completed", "✕ 1 rejected"]);
    assert.deepEqual(await texts(page, ".expectations summary"), ["✓ 2 expectations met"]);
    const lanes = await texts(page, ".lane:not(.ruler) .name");
    assert.deepEqual(lanes, ["main", "pool-1", "pool-2", "pool-3", "pool-4"]);
    const run = await texts(page, ".lane .runs");
    assert.deepEqual(run, ["job#1", "job#3", "job#2", "job#4", "job#5", "job#6"]);
    await page.locator("#history .axis-label").first().waitFor();
    assert.deepEqual(await texts(page, "#history h3"), ["Threads", "Queue", "Latency"]);
    assert.equal(await page.locator("#history .axis-label").count(), 6);
    assert.equal(await overflowsPhone(page), false);
  });
});

test("a deadlock shows its finding, the failed expectation and who waits", async () => {
  const { file, result } = makePage("run", fixture("deadlock"));
  await withPage(file, async (page) => {
    assert.ok((await texts(page, ".finding p")).includes(result.findings[0].message));
    assert.ok(await page.getByText("tasks.unfinished = 0").isVisible());
    await page.keyboard.press("End");
    assert.deepEqual(await texts(page, "#now .waiting + .task"), [
      "order#1/price",
      "order#2/price",
    ]);
  });
});

test("a load run leads with its cause and its charts, and steps from where the trouble is", async () => {
  const { file, result } = makePage("run", join(root, "scenarios/load/retry-storm.json"));
  await withPage(file, async (page) => {
    const order = await page.locator("main > *").evaluateAll((all) => all.map(({ id }) => id));
    assert.deepEqual(order, ["verdict", "history", "steps"]);
    assert.ok((await texts(page, ".finding h3"))[0].includes(`Problem: ${result.findings[0].id}`));
    assert.equal((await texts(page, "#history h3"))[0], "Load");
    // The scenario's spike begins at 20 s.
    const [, from, to] = (await texts(page, "#steps > .note"))[0].match(/cover (\S+) s to (\S+) s/);
    assert.ok(Number(from) > 18 && Number(from) < 21 && Number(to) > 21, `${from} to ${to}`);
    assert.equal(await overflowsPhone(page), false);
  });
});

test("a service shows what its threads wait for, and no flowchart that does not apply", async () => {
  await withPage(makePage("run", fixture("service")).file, async (page) => {
    assert.deepEqual((await texts(page, "#history h3")).slice(-2), ["db", "pay"]);
    const waits = await texts(page, ".lane .waits");
    assert.ok(
      waits.includes("a#1 waits for pay") && waits.includes("a#2 waits for db"),
      waits.join(),
    );
    await page.getByRole("button", { name: "common", exact: true }).click();
    assert.equal(await page.locator("#execute .diagram").count(), 0);
    assert.ok(await page.locator("#loop").isHidden());
  });
});

test("under load the verdict counts requests, and says what it assumes", async () => {
  // Each task completes after 20 ms, when its client has long given up.
  const source = { rate: 10, count: 5, duration: "20ms", timeout: "5ms" };
  const settings = [`sources=[${JSON.stringify(source)}]`, 'assumes=["<i>Quiet</i>."]'];
  const { file } = makePage("run", fixture("load"), ...settings.flatMap((one) => ["--set", one]));
  await withPage(file, async (page) => {
    assert.deepEqual(await texts(page, ".fates li"), ["✕ 5 timed out"]);
    assert.ok((await texts(page, "#verdict .assumptions li")).includes("<i>Quiet</i>."));
  });
});

test("names are shown as typed", async () => {
  await withPage(makePage("run", fixture("names")).file, async (page) => {
    assert.equal(await page.title(), "</title><i>&amp; - poolscope");
    assert.deepEqual(await texts(page, "h1"), ["</title><i>&amp;"]);
    assert.deepEqual(await texts(page, ".description"), ["<!--<script> {data} 线程池"]);
    await page.locator("#timeline .lane .runs").click();
    await page.locator("#journey li button").first().click();
    assert.deepEqual(await texts(page, "[data-box=call] .value"), ["</script><b>"]);
    assert.deepEqual(await texts(page, "#now .task"), ["</script><b>"]);
    assert.deepEqual(await texts(page, "#caption .actor"), ['"><img src=x>']);
    assert.equal(await page.locator("img").count(), 0);
    assert.equal(await overflowsPhone(page), false);
  });
});

test("a million tasks give a small page, whose charts and counts cover them all", async () => {
  const { file } = makePage("run", fixture("million"), "--html-from", "0");
  assert.ok(statSync(file).size < MOST_BYTES);
  await withPage(file, async (page) => {
    assert.deepEqual(await texts(page, "[data-arrow=tested] .count"), ["×1,000,000"]);
    assert.match(
      (await texts(page, "#steps > .note"))[0],
      /cover 0 ms to .* of a run of (99\d|1,00\d)\./,
    );
    await page.locator("#history .plot text", { hasText: "800 s" }).first().waitFor();
    await page.keyboard.press("End");
    assert.equal(await overflowsPhone(page), false);
  });
});

test("thousands of workers, a huge queue and long names stay small too", async () => {
  const { file } = makePage("run", fixture("crowd"), "--html-from", "5s");
  assert.ok(statSync(file).size < MOST_BYTES);
  await withPage(file, async (page) => {
    // By 5 s, 25,000 tasks have come and none has ended.
    assert.deepEqual(await texts(page, ".workers h4 span"), ["5,000 alive, 5,000 busy"]);
    assert.match((await texts(page, ".queue h4 span"))[0], /^(19,999|20,000) waiting/);
    await page.keyboard.press("End");
    assert.ok((await page.locator("#now *").count()) < 3000);
  });
});

test("steps that would begin after the end leave the rest of the page", async () => {
  await withPage(makePage("run", fixture("seven"), "--html-from", "1h").file, async (page) => {
    assert.match((await texts(page, "#steps > .note"))[0], /cover nothing of a run of 5 s/);
    assert.equal(await page.locator("#history .chart").count(), 3);
  });
});

test("the same run gives the same bytes", () => {
  const bytes = () => readFileSync(makePage("run", fixture("load"), "--html-from", "6s").file);
  assert.ok(bytes().equals(bytes()));
});

test("--html-from needs --html", () => {
  const { status, stderr } = poolscope("run", fixture("seven"), "--html-from", "1s");
  assert.equal(status, 2);
  assert.match(stderr, /--html-from.*--html/);
});
