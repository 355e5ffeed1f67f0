import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";

import { fromWindows, toWindows, wordsFromWindows } from "../../tools/npm/windows_paths.js";
import { poolscope, root } from "../viewer/support/program.mjs";

const scratch = fs.mkdtempSync(join(tmpdir(), "poolscope-npm-"));
after(() => fs.rmSync(scratch, { recursive: true }));

const version = poolscope("--version").stdout.trim().split(" ")[1];
const tarball = join(root, `build/poolscope-${version}.tgz`);
execFileSync("npm", ["install", "--offline", "--no-audit", "--prefix", scratch, tarball]);
const packaged = join(scratch, "node_modules/.bin/poolscope");
const native = process.env.POOLSCOPE ?? join(root, "build/poolscope");

const ENDLESS = JSON.stringify({
  pool: { corePoolSize: 2 },
  sources: [{ rate: 100, count: 1e9, duration: "1ms" }],
});

function folderWith(files) {
  const folder = fs.mkdtempSync(join(scratch, "run-"));
  for (const [name, bytes] of Object.entries(files)) fs.writeFileSync(join(folder, name), bytes);
  return folder;
}

/** All that a shell script does, with `poolscope` as the program and $S as the shipped scenarios. */
function outcomeOf(program, script, files) {
  const cwd = folderWith(files);
  const env = { ...process.env, PROGRAM: program, S: join(root, "scenarios") };
  const whole = `set -o pipefail; poolscope() { "$PROGRAM" "$@"; }; ${script}`;
  const options = { cwd, env, encoding: "latin1", maxBuffer: 1 << 28 };
  const { status, stdout, stderr } = spawnSync("bash", ["-c", whole], options);
  const written = fs.readdirSync(cwd).map((name) => [name, fs.readFileSync(join(cwd, name))]);
  fs.rmSync(cwd, { recursive: true });
  return { status, stdout, stderr, written };
}

function assertSame(script, status, files = {}) {
  const expected = outcomeOf(native, script, files);
  assert.equal(expected.status, status, expected.stderr);
  assert.deepEqual(outcomeOf(packaged, script, files), expected);
}

test("every shipped scenario gives the native trace and result", () => {
  execFileSync(join(root, ".ci/same-traces"), [native, packaged], { stdio: "inherit" });
});

const SEVEN = "$S/seven-tasks.json";
const COMMANDS = [
  [0, `poolscope run ${SEVEN} --html a.html --perfetto b.json --tasks c.csv --series d.csv`],
  [0, `poolscope run - --format json < ${SEVEN}`],
  [0, "poolscope explain lesson:4 && poolscope lessons && poolscope schema && poolscope --help"],
  [0, "poolscope explore lesson:28 --schedules 200"],
  [0, "poolscope check $S/policies --jobs 2 --junit report.xml"],
  [0, `poolscope sweep ${SEVEN} --vary pool.corePoolSize=1..3 --shard 1/1 | poolscope merge -`],
  [0, "poolscope diagnose $S/load/database-bottleneck.json --format json"],
  [0, `echo old >a && ln -s a b && poolscope run ${SEVEN} --trace b && test -L b`],
  [1, `poolscope run ${SEVEN} --set pool.maximumPoolSize=9`],
  [2, "poolscope run missing.json"],
  [2, "poolscope run ."],
  [2, `cp ${SEVEN} a.json && poolscope run a.json --trace ./a.json`],
  [2, `echo '{"pool": {"größe": 1}}' >订单.json && poolscope run 订单.json`],
  [3, `poolscope run ${SEVEN} --trace missing/trace.jsonl`],
  [3, `poolscope run ${SEVEN} >/dev/full`],
  [141, `echo '${ENDLESS}' | poolscope run - --trace - --tasks t.csv | head -c 100`],
];
for (const [status, script] of COMMANDS) test(script, () => assertSame(script, status));

test("Spring's settings and a compressed log are read", () => {
  assertSame("poolscope init --spring application.yml --log log.csv.gz >s && poolscope run s", 0, {
    "application.yml": "server:\n  tomcat:\n    threads:\n      max: 37\n",
    "log.csv.gz": gzipSync("timeStamp,elapsed\n1700000000000,5\n1700000000020,7\n"),
  });
});

test("an interrupted run leaves no part of a file", async () => {
  const cwd = folderWith({ "endless.json": ENDLESS });
  const child = spawn(packaged, ["run", "endless.json", "--trace", "out"], {
    cwd,
    timeout: 60_000,
  });
  const exit = once(child, "exit");
  const begun = (name) => name.endsWith(".tmp") && fs.statSync(join(cwd, name)).size > 0;
  while (!fs.readdirSync(cwd).some(begun) && child.exitCode === null && !child.killed)
    await sleep(20);
  child.kill("SIGINT");
  assert.deepEqual(await exit, [null, "SIGINT"]);
  assert.deepEqual(fs.readdirSync(cwd), ["endless.json"]);
});

test("the paths of Windows have slashes inside the program", () => {
  assert.equal(fromWindows("C:\\a\\b.json"), "/C:/a/b.json");
  assert.equal(fromWindows("--trace=D:\\t"), "--trace=/D:/t");
  assert.equal(fromWindows('name="a\\n"'), 'name="a\\n"');
  assert.deepEqual(
    wordsFromWindows(["--pattern", "%t\\t%D", "--log", "a\\b.log", "--where=user=A\\b", "c\\d"]),
    ["--pattern", "%t\\t%D", "--log", "a/b.log", "--where=user=A\\b", "c/d"],
  );
  assert.equal(toWindows("/C:/a/b.json"), "C:/a/b.json");
  assert.equal(toWindows("/C:"), "C:/");
  assert.equal(toWindows("/C:/a/D:\\log.csv"), "D:/log.csv");
  assert.equal(toWindows("a/b.json"), "a/b.json");
});
