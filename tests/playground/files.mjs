// Dropped files.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { texts } from "../viewer/support/browser.mjs";
import { poolscope, root } from "../viewer/support/program.mjs";
import { diagnosed, fates, field, open, press, saved, settled, textOf } from "./support.mjs";

const threads = (most) => `server.tomcat.threads.max: ${most}\n`;
const LOG = "timeStamp,elapsed\n1700000000000,5\n1700000000020,7\n";

/** 20 requests a second of 50 ms each, which hold one of 7 connections for 20 ms. */
const scrape = (seconds) => `# TYPE process_uptime_seconds gauge
process_uptime_seconds ${seconds}
tomcat_threads_config_max_threads{name="http-nio-8080"} 40.0
http_server_requests_seconds_count{uri="/cart"} ${20 * seconds}
http_server_requests_seconds_sum{uri="/cart"} ${seconds}
hikaricp_connections_max{pool="HikariPool-1"} 7.0
hikaricp_connections_usage_seconds_count{pool="HikariPool-1"} ${20 * seconds}
hikaricp_connections_usage_seconds_sum{pool="HikariPool-1"} ${0.4 * seconds}
`;

async function untilRead(page) {
  await page.locator("#notice", { hasText: "Reading your files" }).waitFor({ state: "detached" });
  await settled(page);
}

/** Drops the files, which are given as their texts by name, all at once. */
async function drop(page, files) {
  const dataTransfer = await page.evaluateHandle((entries) => {
    const transfer = new DataTransfer();
    for (const [name, text] of entries) transfer.items.add(new File([text], name));
    return transfer;
  }, Object.entries(files));
  await page.dispatchEvent("h1", "drop", { dataTransfer });
  await untilRead(page);
}

const maximum = (page) => field(page, "Maximum size").inputValue();
const connections = (page) => page.getByRole("spinbutton", { name: /^db: / }).inputValue();

test("a scenario finds its files by name, whatever their folders, and asks for one it lacks", () =>
  open("", async (page) => {
    const scenario = JSON.stringify({
      spring: { file: "src/main/resources/application.yml", profiles: ["prod"] },
      sources: [{ file: "../logs/requests.csv" }],
    });
    const settings = { "application.yml": threads(37), "application-prod.yml": threads(41) };
    await drop(page, { "shop.json": scenario, ...settings });
    assert.match(await textOf(page, "#status"), /Drop requests.csv on this page/);
    await drop(page, { "requests.csv": LOG });
    assert.deepEqual(await fates(page), ["✓ 2 succeeded"]);
    assert.equal(await saved(page), scenario);
    await press(page, /^Controls/);
    assert.equal(await maximum(page), "41");
  }));

test("a profile's file lies on top of the base file, and each file can be taken away", () =>
  open("", async (page) => {
    await drop(page, {
      "application.yml": `${threads(37)}server.tomcat.threads.min-spare: 3\n`,
      "application-prod.yml": threads(41),
      "requests.csv": LOG,
    });
    assert.match(await textOf(page, "#notice"), /profile prod/);
    assert.equal(await maximum(page), "41");
    assert.equal(await field(page, "Core size").inputValue(), "3");
    assert.deepEqual(await fates(page), ["✓ 2 succeeded"]);
    await press(page, "Remove application-prod.yml");
    await untilRead(page);
    assert.equal(await maximum(page), "37");
  }));

test("scrapes, settings and a log add up, one drop after another", () =>
  open("", async (page) => {
    await drop(page, { "after.txt": scrape(160), "before.txt": scrape(100) });
    assert.equal(await maximum(page), "40");
    assert.equal(await connections(page), "7");
    assert.ok(await page.getByRole("slider", { name: "Load", exact: true }).isVisible());

    const pool = "spring.datasource.hikari.maximum-pool-size: 9\n";
    await drop(page, { "application.yml": threads(37) + pool });
    assert.equal(await maximum(page), "37");
    assert.equal(await connections(page), "9");

    const rows = Array.from({ length: 200 }, (_, at) => `${1700000000000 + 50 * at},50\n`);
    await drop(page, { "requests.csv": `timeStamp,elapsed\n${rows.join("")}` });
    assert.match(await textOf(page, "#verdict h2"), /^200 requests/);
    assert.equal(await maximum(page), "37");
    assert.equal(await connections(page), "9");
    assert.deepEqual(await texts(page, "#files .note"), ["scrape", "scrape", "settings", "log"]);
  }));

test("a recording, also a gzipped one, gives the scenario of the command line and its fit", () =>
  open("", async (page) => {
    const path = join(root, "scenarios/services/bookings.recording");
    const buffer = gzipSync(readFileSync(path));
    await page.locator("[type=file]").setInputFiles({ name: "a.gz", mimeType: "", buffer });
    await untilRead(page);
    assert.deepEqual(await texts(page, "#files .note"), ["recording"]);
    assert.equal(await saved(page), poolscope("init", "--recording", path).stdout);
    assert.match(await textOf(page, "#origin pre"), /p99 recorded +simulated/);
    assert.ok(await page.locator("#diagnosis").isVisible());

    await drop(page, { "requests.csv": LOG });
    assert.match(await textOf(page, "#notice"), /requests.csv is not used/);
  }));

test("a model of threads alone claims no multiple of the load", () =>
  open("", async (page) => {
    await drop(page, { "application.yml": threads(37), "requests.csv": LOG });
    assert.equal(await diagnosed(page), "✓ The threads suffice");
    assert.ok((await texts(page, ".summary .assumptions li")).length > 0);
    assert.equal(await page.locator(".break").count(), 0);
  }));

test("the keyboard opens files, and a log of JSON lines is not taken for a scenario", () =>
  open("", async (page) => {
    const line = (second) => `{"timestamp": "2024-01-01T00:00:0${second}Z", "duration_ms": 5}\n`;
    const buffer = Buffer.from([1, 2, 3].map(line).join(""));
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Open")]);
    await chooser.setFiles({ name: "access.json", mimeType: "application/json", buffer });
    await untilRead(page);
    assert.deepEqual(await fates(page), ["✓ 3 succeeded"]);
  }));

test("a file that cannot be read is refused, and leaves the others as they were", () =>
  open("", async (page) => {
    await drop(page, { "application.yml": threads(37) });
    await drop(page, { "notes.txt": "Buy milk\nand bread\n" });
    assert.match(await textOf(page, "#notice"), /notes.txt/);
    assert.deepEqual(await texts(page, "#files code"), ["application.yml"]);
    assert.equal(await maximum(page), "37");
  }));

test("a dropped folder is refused, with what to do instead", () =>
  open("", async (page) => {
    const browser = await page.context().newCDPSession(page);
    const data = { items: [], files: [join(root, "scenarios")], dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      await browser.send("Input.dispatchDragEvent", { type, x: 600, y: 80, data });
    }
    await page.locator("#notice", { hasText: "drop the files in it" }).waitFor();
    assert.deepEqual(await texts(page, "#files li"), []);
  }));
