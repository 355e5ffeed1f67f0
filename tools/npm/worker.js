// Runs the program on the real file system.
import fs from "node:fs";
import { isatty } from "node:tty";
import { parentPort, workerData } from "node:worker_threads";

import load from "#built/poolscope.mjs";
import { runProgram } from "../wasm/program.js";
import { fromWindows, toWindows, wordsFromWindows } from "./windows_paths.js";

/** @import { Host } from "../wasm/system_calls.js" */

/** What a shell reports of a program that SIGPIPE ended. Node ignores that signal. */
const CLOSED_PIPE = 141;
const USUAL_COLUMNS = 80;
const OPEN_FLAGS = {
  write: fs.constants.O_WRONLY,
  create: fs.constants.O_CREAT,
  exclusive: fs.constants.O_EXCL,
  truncate: fs.constants.O_TRUNC,
  append: fs.constants.O_APPEND,
};

const onWindows = process.platform === "win32";
const outward = onWindows ? toWindows : String;
const inward = onWindows ? fromWindows : String;

/** Waits for a stream that does not block. @param {() => number} transfer */
function patiently(transfer) {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      const { code } = /** @type {NodeJS.ErrnoException} */ (error);
      if (code === "EOF") return 0;
      if (code === "EPIPE") process.exit(CLOSED_PIPE);
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** @type {Host} */
const host = {
  environment: Object.entries(process.env).map(([name, value]) => `${name}=${value}`),
  workingFolder: () => inward(process.cwd()),
  open(path, flags, mode) {
    // The program creates a file exclusively only to rename it once it is whole.
    if (flags.includes("exclusive")) parentPort?.postMessage(outward(path));
    const bits = flags.reduce((all, flag) => all | OPEN_FLAGS[flag], 0);
    return fs.openSync(outward(path), bits, mode);
  },
  read: (descriptor, bytes, position) =>
    patiently(() => fs.readSync(descriptor, bytes, 0, bytes.length, position)),
  write: (descriptor, bytes) => patiently(() => fs.writeSync(descriptor, bytes)),
  close: fs.closeSync,
  status(file, followLinks) {
    if (typeof file === "number") return fs.fstatSync(file, { bigint: true });
    const options = /** @type {const} */ ({ bigint: true });
    return followLinks ? fs.statSync(outward(file), options) : fs.lstatSync(outward(file), options);
  },
  columns: (descriptor) => (isatty(descriptor) ? workerData.columns || USUAL_COLUMNS : 0),
  list: (path) => fs.readdirSync(outward(path)),
  readLink: (path) => inward(fs.readlinkSync(outward(path))),
  access: (path, mode) => fs.accessSync(outward(path), mode),
  changeMode: fs.fchmodSync,
  rename: (from, to) => fs.renameSync(outward(from), outward(to)),
  unlink: (path) => fs.unlinkSync(outward(path)),
};

const bytes = fs.readFileSync(new URL(import.meta.resolve("#built/poolscope.wasm")));
const program = { module: await WebAssembly.compile(bytes), load };
const words = process.argv.slice(2);
process.exit(await runProgram(program, onWindows ? wordsFromWindows(words) : words, host));
