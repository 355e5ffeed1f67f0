// Dropped files: what each one is, how they add up to a scenario, and where a scenario finds them.
import { isObject, parseScenario } from "./text.js";

/** @typedef {"scenario" | "recording" | "settings" | "scrape" | "log"} Kind */
/** @typedef {{ name: string, kind: Kind, content: Blob }} Dropped */

const HEAD_BYTES = 1 << 16;
const GZIP_MARK = 0x1f8b;
/** By byte-order mark. */
const ENCODINGS = new Map([
  [0xfffe, "utf-16le"],
  [0xfeff, "utf-16be"],
]);
const SETTINGS = /\.(ya?ml|properties)$/i;
const RECORDING = /^\s*\{\s*"poolscope"\s*:\s*"recording"/;
const SCRAPE = /^(# (HELP|TYPE) \w|[a-z]+_[\w:]+(\{.*\})? [-+.\deE]+( \d+)?\s*$)/m;

/** @param {string} path */
const baseName = (path) => path.replace(/^.*[/\\]/, "");

/** @param {string} name */
const stemOf = (name) => name.replace(SETTINGS, "");

/** @param {Blob} file */
async function markOf(file) {
  const [first, second] = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  return (first << 8) | second;
}

/** A file from Windows may be in UTF-16. @param {Blob} file */
export async function textOf(file) {
  return new TextDecoder(ENCODINGS.get(await markOf(file))).decode(await file.arrayBuffer());
}

/** The start of a file's text, which may be gzipped. @param {Blob} file */
async function headOf(file) {
  if ((await markOf(file)) !== GZIP_MARK) return textOf(file.slice(0, HEAD_BYTES));
  const reader = file.stream().pipeThrough(new DecompressionStream("gzip")).getReader();
  // What is wrong with a damaged file is for the program to say.
  const first = await reader.read().catch(() => null);
  return new TextDecoder().decode(first?.value);
}

/**
 * Names say little: a scrape is often a .txt, and a log of JSON lines a .json.
 * @param {File} file
 * @returns {Promise<Kind>}
 */
async function kindOf(file) {
  if (SETTINGS.test(file.name)) return "settings";
  const head = await headOf(file);
  if (RECORDING.test(head) || /\.recording(\.gz)?$/i.test(file.name)) return "recording";
  const [first, second = ""] = head.split("\n").filter((line) => line.trim());
  const isJsonLines = second.trimStart().startsWith("{") && !!parseScenario(first);
  if (/\.jsonc?$/i.test(file.name) && !isJsonLines) return "scenario";
  return /\.prom$/i.test(file.name) || SCRAPE.test(head) ? "scrape" : "log";
}

/**
 * Sets scenarios apart from the other files, which join those that are kept or take their place.
 * @param {File[]} chosen
 * @param {Dropped[]} kept
 */
export async function sortOut(chosen, kept) {
  const all = await Promise.all(
    chosen.map(async (content) => ({ name: content.name, kind: await kindOf(content), content })),
  );
  const added = all.filter(({ kind }) => kind !== "scenario");
  const others = kept.filter(({ name }) => !added.some((file) => file.name === name));
  const scenarios = all.filter(({ kind }) => kind === "scenario").map(({ content }) => content);
  return { scenarios, added, files: [...others, ...added] };
}

/** The paths in a scenario's text. @param {string} text */
function pathsIn(text) {
  const { spring, sources } = parseScenario(text) ?? {};
  /** @param {unknown} holder */
  const pathOf = (holder) => (isObject(holder) ? holder.file : holder);
  const paths = [spring, ...(Array.isArray(sources) ? sources : [])].map(pathOf);
  return paths.filter((path) => typeof path === "string");
}

/**
 * A browser tells only a file's name, so each is put at the path that has this name in the
 * scenario. Spring's files are all put beside the one that it names, where the profiles are sought.
 * @param {string} text
 * @param {Dropped[]} files
 * @returns {Map<string, Blob>}
 */
export function placeFiles(text, files) {
  const placed = new Map();
  for (const path of files.length > 0 ? pathsIn(text) : []) {
    const wanted = baseName(path);
    for (const { name, kind, content } of files) {
      if (name === wanted || (kind === "settings" && SETTINGS.test(wanted))) {
        placed.set(path.slice(0, -wanted.length) + name, content);
      }
    }
  }
  return placed;
}

/** The names of the files that a scenario needs. @param {string} text */
export const namesIn = (text) => [...new Set(pathsIn(text).map(baseName))];

/** The file with the shortest name is the base, and application-prod.yml a profile of it. @param {string[]} names */
function springPlan(names) {
  const [base] = names.toSorted((one, other) => stemOf(one).length - stemOf(other).length);
  if (!base) return { args: [], notes: [] };
  const prefix = `${stemOf(base)}-`;
  const others = names.filter((name) => stemOf(name) !== stemOf(base));
  const ofProfiles = others.filter((name) => name.startsWith(prefix));
  const profiles = [...new Set(ofProfiles.map((name) => stemOf(name).slice(prefix.length)))];
  const notes = others
    .filter((name) => !ofProfiles.includes(name))
    .map((name) => `${name} is read only if ${base} imports it.`);
  if (profiles.length === 1) notes.push(`The profile ${profiles[0]} is taken to be active.`);
  if (profiles.length > 1) {
    notes.push(
      `The profiles ${profiles.join(", ")} are all taken to be active, and the last wins. ` +
        "Remove a file to leave its profile out.",
    );
  }
  return { args: [`--spring=${base}`, ...profiles.map((one) => `--profile=${one}`)], notes };
}

/**
 * The options of `init` for these files, and what the reader should know of the choice.
 * @param {Dropped[]} files In the order in which they came.
 */
export function initPlan(files) {
  /** @param {Kind} wanted */
  const named = (wanted) => files.filter(({ kind }) => kind === wanted).map(({ name }) => name);
  const { args, notes } = springPlan(named("settings"));
  /** @param {Kind} kind @param {string} option @param {number} most @param {string} why */
  const take = (kind, option, most, why) => {
    const spare = named(kind);
    const taken = spare.splice(Math.max(0, spare.length - most));
    args.push(...taken.map((name) => `${option}=${name}`));
    notes.push(...spare.map((name) => `${name} is not used, since ${why}.`));
  };
  take("recording", "--recording", 1, "a scenario comes from one recording");
  const recorded = named("recording").length > 0;
  const needless = "the recording shows more";
  take("log", "--log", recorded ? 0 : 1, recorded ? needless : "a scenario replays one log");
  take("scrape", "--metrics", recorded ? 0 : 2, recorded ? needless : "two scrapes are enough");
  return { args, notes };
}
