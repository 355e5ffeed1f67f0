// The diagnosis, its cures, and the chart of latency against load.
import assert from "node:assert/strict";
import { test } from "node:test";

import { texts } from "../viewer/support/browser.mjs";
import { assertInView, buttonNamed, diagnosed, field, figure, linkTo, open } from "./support.mjs";
import { press, saved, setField, textOf } from "./support.mjs";

/** Each request holds a connection for 50 ms, so three of them serve 60 requests a second. */
const service = (steps = [{ do: "use", resource: "db", duration: "50ms" }]) => ({
  pool: { kind: "tomcat" },
  resources: { db: { permits: 3, timeout: "30s" } },
  sources: [{ name: "web", rate: 100, to: "10s", steps }],
  expect: { "requests.latency.p99": "< 500ms" },
});

const breakOf = async (page, line) =>
  Number(await page.locator(`.break[data-line="${line}"]`).getAttribute("data-load"));

function assertBetween(least, value, most) {
  assert.ok(least <= value && value <= most, `${value} is not between ${least} and ${most}`);
}

test("the first example is healthy once its cure is applied, though it expected a rejection", () =>
  open("", async (page) => {
    await press(page, "Diagnose");
    assert.match(await diagnosed(page), /Not healthy/);
    await press(page, /^Apply/);
    await press(page, "Diagnose");
    assert.match(await diagnosed(page), /^✓ Healthy/);
    assert.match(await textOf(page, ".expectations summary"), /met$/);
    assert.doesNotMatch(await saved(page), /"tasks.rejected": 1/);
  }));

test("a service opens on its diagnosis, and the chart marks where it breaks", async () => {
  await open(await linkTo(service()), async (page) => {
    assert.match(await diagnosed(page), /Not healthy/);
    await assertInView(page, ".summary", "#load", ".cures li", "#verdict");
    const before = await breakOf(page, "As it is");
    assertBetween(0.4, before, 0.63);
    assert.ok((await breakOf(page, "With the setting")) > 1);

    await press(page, /^Apply resources\.db/);
    assert.match(await diagnosed(page), /^✓ Healthy/);
    const scenario = JSON.parse(await saved(page));
    assert.deepEqual(scenario.expect, service().expect);
    assertBetween(1, await breakOf(page, "As it is"), (scenario.resources.db.permits / 5) * 1.05);
    assert.equal(await breakOf(page, "Before the change"), before);
    assert.match(await figure(page, "Pinned", "requests.latency.p99"), /\d s$/);
    assert.match(await figure(page, "Now", "requests.latency.p99"), /^▼ [1-4]?\d\d(\.\d+)? ms$/);
  });
});

test("the load's slider changes the verdict, and not where the service breaks", async () => {
  await open(await linkTo({ ...service(), load: 0.25 }), async (page) => {
    assert.match(await diagnosed(page), /^✓ Healthy/);
    assertBetween(0.4, await breakOf(page, "As it is"), 0.63);
    await page.getByRole("slider", { name: "Load", exact: true }).press("End");
    assert.match(await diagnosed(page), /Not healthy/);
    assert.equal(await field(page, "Load").inputValue(), "2");
    assert.equal(JSON.parse(await saved(page)).load, 2);
    assertBetween(0.4, await breakOf(page, "As it is"), 0.63);
  });
});

test("a change of code is applied as new steps", async () => {
  const [query, call] = [
    { do: "sleep", duration: "5ms" },
    { do: "call", dependency: "bank" },
  ];
  const scenario = {
    ...service([{ do: "use", resource: "db", steps: [query, call] }]),
    dependencies: { bank: { latency: "45ms" } },
  };
  await open(await linkTo(scenario), async (page) => {
    await diagnosed(page);
    const [bySetting, byCode] = ["With the setting", "With the change of code"];
    assert.ok((await breakOf(page, byCode)) > (await breakOf(page, bySetting)));
    await page.locator(".cures .code button").press("Enter");
    assert.match(await diagnosed(page), /^✓ Healthy/);
    const { resources, sources } = JSON.parse(await saved(page));
    assert.equal(resources.db.permits, 3);
    assert.equal(sources[0].steps.at(-1).dependency, "bank");
  });
});

test("the chart draws the latency that the goal bounds", async () => {
  const scenario = { ...service(), expect: { "sources.web.requests.latency.p90": "< 300ms" } };
  await open(await linkTo(scenario), async (page) => {
    await diagnosed(page);
    assert.match(await textOf(page, "#load figcaption"), /^Latency of web .*Goal, 300 ms$/);
    // At under a fifth of the load, nine requests in ten find a free connection.
    assert.match(await textOf(page, "#load svg[role=img]"), /As it is, at 0\.1\d*×: 50 ms, 100%/);
  });
});

test("a problem that the goal allows is not called healthy", async () => {
  const scenario = {
    pool: { corePoolSize: 1, queue: "synchronous" },
    timeline: [{ count: 2, duration: "10ms" }],
    expect: { "latency.max": "< 1s", "tasks.lossRate": "<= 50%" },
  };
  await open(await linkTo(scenario), async (page) => {
    await press(page, "Diagnose");
    assert.doesNotMatch(await diagnosed(page), /✓/);
    assert.match(await textOf(page, ".summary"), /1 task found no room/);
  });
});

test("what a scenario assumes stands beside either verdict, as text", async () => {
  const assumes = ["<b>A quiet morning</b>."];
  const scenario = { pool: { corePoolSize: 1 }, timeline: [{ duration: 1 }], assumes };
  await open(await linkTo(scenario), async (page) => {
    assert.ok((await texts(page, "#verdict .assumptions li")).includes(assumes[0]));
    await press(page, "Diagnose");
    await diagnosed(page);
    assert.ok((await texts(page, ".summary .assumptions li")).includes(assumes[0]));
  });
});

test("a long diagnosis counts its runs, and can be stopped or overtaken by a change", async () => {
  const scenario = service();
  scenario.sources[0].to = "10m";
  await open(await linkTo(scenario), async (page) => {
    await page.locator(".progress", { hasText: /\d+ runs?/ }).waitFor({ timeout: 120_000 });
    await press(page, "Stop diagnosing");
    assert.match(await textOf(page, ".progress"), /stopped/);
    await press(page, "Diagnose again");
    assert.ok(await buttonNamed(page, "Stop diagnosing").isVisible());
    await setField(page, "web: requests a second", 1);
    assert.match(await diagnosed(page), /^✓ Healthy/);
  });
});
