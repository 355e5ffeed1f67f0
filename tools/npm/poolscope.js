#!/usr/bin/env node
// The command. The program runs in a worker, so that this thread can answer a signal as the native
// program does: by removing the output files that are not yet whole.
import { rmSync } from "node:fs";
import { constants } from "node:os";
import { isatty } from "node:tty";
import { Worker } from "node:worker_threads";

/** The status of a run that the machine could not finish. */
const LIMIT = 3;

/** @type {Set<string>} */
const temporaryFiles = new Set();

function removeTemporaryFiles() {
  for (const path of temporaryFiles) rmSync(path, { force: true });
}

for (const signal of /** @type {const} */ (["SIGINT", "SIGTERM", "SIGHUP"])) {
  process.once(signal, () => {
    removeTemporaryFiles();
    if (process.platform === "win32") process.exit(128 + constants.signals[signal]);
    process.kill(process.pid, signal);
  });
}

const worker = new Worker(new URL("worker.js", import.meta.url), {
  argv: process.argv.slice(2),
  workerData: { columns: isatty(1) ? process.stdout.columns : 0 },
  resourceLimits: { stackSizeMb: 16 },
  // The worker writes to the descriptors itself.
  stdout: true,
  stderr: true,
});
worker.on("message", (path) => temporaryFiles.add(path));
worker.on("error", (error) => {
  console.error(`poolscope: unexpected failure: ${error.message}`);
  process.exitCode = LIMIT;
});
worker.on("exit", (status) => {
  removeTemporaryFiles();
  process.exitCode ??= status;
});
