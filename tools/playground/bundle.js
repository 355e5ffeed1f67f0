// Writes build/playground.html: the page, its worker, the examples and the program, in one file.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

import { buildSync, transformSync } from "esbuild";

const MOST_BYTES = 5_000_000;
const FOLDER_ORDER = ["seven-tasks", "lessons", "services", "load", "executors", "incidents"];
// Nothing can be fetched or sent, whatever a link or a file holds.
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval' blob:; worker-src blob:; " +
  "style-src 'unsafe-inline'; img-src data:";

const root = fileURLToPath(new URL("../..", import.meta.url));

/** @param {string[]} path */
const read = (...path) => readFileSync(join(root, ...path), "utf8");

/** @param {string} folder @param {string} extension */
function filesUnder(folder, extension) {
  const names = readdirSync(join(root, folder), { recursive: true, encoding: "utf8" });
  return names.filter((name) => name.endsWith(extension)).sort();
}

/** @type {Set<string>} The folders of the npm packages that went into the page. */
const packages = new Set();

/** @param {string} entry */
function script(entry) {
  const { outputFiles, metafile } = buildSync({
    absWorkingDir: root,
    entryPoints: [`tools/playground/src/${entry}`],
    alias: { "#viewer": "./tools/viewer/src", "#built": "./build/wasm" },
    mainFields: ["module", "main"],
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
  });
  for (const input of Object.keys(metafile.inputs)) {
    const [folder] = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input) ?? [];
    if (folder) packages.add(folder);
  }
  return outputFiles[0].text;
}

function styles() {
  /** @param {string} folder */
  const sheets = (folder) => filesUnder(folder, ".css").map((name) => read(folder, name));
  const viewer = [...sheets("tools/viewer/src/common"), ...sheets("tools/viewer/src/run")];
  // Here the run's view has a column of the window, and not the whole of it.
  const fitted = viewer.join("").replace(/@media (?=\((max|min)-width)/g, "@container ");
  const css = fitted + sheets("tools/playground/src/styles").join("");
  return transformSync(css, { loader: "css", minify: true }).code;
}

/** Those that need no other file. */
function examples() {
  const rank = (/** @type {string} */ name) =>
    [...FOLDER_ORDER, ""].findIndex((start) => name.startsWith(start));
  const command = [join(root, "build/wasm/package/npm/poolscope.js"), "lessons", "--format=json"];
  /** @type {{ lessons: { number: number }[] }} */
  const { lessons } = JSON.parse(execFileSync(process.execPath, command, { encoding: "utf8" }));
  const entries = filesUnder("scenarios", ".json")
    .sort((one, other) => rank(one) - rank(other))
    .map((name) => ({
      id: name.slice(0, -".json".length),
      text: read("scenarios", name),
      lesson: lessons.find(({ number }) => number === Number(/^lessons\/(\d+)/.exec(name)?.[1])),
    }))
    .filter(({ text }) => !/"file"\s*:/.test(text));
  return JSON.stringify(entries).replaceAll("<", "\\u003c");
}

function notices() {
  const ofPackages = [...packages].sort().map((folder) => {
    const names = readdirSync(join(root, folder)).filter((name) => /^licen[cs]e/i.test(name));
    return [folder.split("node_modules/").at(-1), ...names.map((name) => read(folder, name))];
  });
  const ofProgram = execFileSync(join(root, "tools/wasm/notices"), { encoding: "utf8" });
  return [ofProgram, ...ofPackages.flat()].join("\n").replaceAll("<", "&lt;");
}

const program = gzipSync(readFileSync(join(root, "build/wasm/poolscope.wasm")), { level: 9 });
const page = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>poolscope playground</title>
<style>${styles()}</style>
</head>
<body>
<noscript>The playground runs on JavaScript, which is turned off.</noscript>
<script type="application/json" id="examples">${examples()}</script>
<script type="text/plain" id="worker">${script("simulator/worker.js")}</script>
<script type="text/plain" id="program">${program.toString("base64")}</script>
<script>${script("main.js")}</script>
<template id="notices">${notices()}</template>
</body>
</html>
`;

const bytes = Buffer.byteLength(page);
if (bytes >= MOST_BYTES)
  throw new Error(`The page has ${bytes} bytes; the limit is ${MOST_BYTES}.`);
writeFileSync(join(root, "build/playground.html"), page);
console.error(`build/playground.html (${(bytes / 1e6).toFixed(1)} MB)`);
