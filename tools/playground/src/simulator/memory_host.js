// Files in memory, and two streams that are kept as text.
import { systemError } from "../../../wasm/system_calls.js";

/** @import { Host } from "../../../wasm/system_calls.js" */

/** @typedef {{ inode: number, chunks: Uint8Array[] }} StoredFile */

const [FOLDER, FILE, PIPE] = [0o040755n, 0o100644n, 0o010600n];

const STANDARD_ERROR = 2;
const TERMINAL_COLUMNS = 80;
/** How the program draws a line of progress. */
// eslint-disable-next-line no-control-regex
const PROGRESS = /^\r\x1b\[K\x1b\[\?7l(.*)\x1b\[\?7h$/;

/** The path from the root, which is also the working folder. @param {string} path */
function nameOf(path) {
  const parts = [];
  for (const part of path.split("/")) {
    if (part === "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return parts.join("/");
}

/** @param {StoredFile} file */
const sizeOf = ({ chunks }) => chunks.reduce((size, chunk) => size + chunk.length, 0);

/** @implements {Host} */
export class MemoryHost {
  /** @type {string[]} */
  environment = [];

  #inodes = 1;
  /** @type {Map<string, StoredFile>} */
  #files = new Map();
  /** By descriptor. */
  #opened = [0, 1, 2].map(() => ({ file: this.#newFile(), position: 0 }));

  #progress;

  /**
   * @param {Iterable<[string, Uint8Array]>} inputs By path.
   * @param {(line: string) => void} [progress] With this, standard error is a terminal.
   */
  constructor(inputs, progress) {
    this.#progress = progress;
    for (const [path, bytes] of inputs) this.#files.set(nameOf(path), this.#newFile(bytes));
  }

  /**
   * What was written to a stream or a file, if anything.
   * @param {number | string} place
   */
  text(place) {
    const file = typeof place === "number" ? this.#opened[place].file : this.#files.get(place);
    const decoder = new TextDecoder();
    return (file?.chunks ?? []).map((chunk) => decoder.decode(chunk, { stream: true })).join("");
  }

  /** @param {Uint8Array[]} chunks @returns {StoredFile} */
  #newFile(...chunks) {
    return { inode: ++this.#inodes, chunks };
  }

  /** @param {string} path */
  #find(path) {
    const file = this.#files.get(nameOf(path));
    if (!file) throw systemError("ENOENT");
    return file;
  }

  /** @type {Host["open"]} */
  open(path, flags) {
    if (flags.includes("create")) this.#files.set(nameOf(path), this.#newFile());
    return this.#opened.push({ file: this.#find(path), position: 0 }) - 1;
  }

  /** Only inputs are read, and each is one chunk. @type {Host["read"]} */
  read(descriptor, bytes, position) {
    const open = this.#opened[descriptor];
    const from = position ?? open.position;
    const part = open.file.chunks[0]?.subarray(from, from + bytes.length) ?? [];
    bytes.set(part);
    open.position = from + part.length;
    return part.length;
  }

  /** @type {Host["write"]} */
  write(descriptor, bytes) {
    const drawn = this.columns(descriptor) > 0 && PROGRESS.exec(new TextDecoder().decode(bytes));
    if (drawn) this.#progress?.(drawn[1]);
    else this.#opened[descriptor].file.chunks.push(bytes.slice());
    return bytes.length;
  }

  /** @type {Host["status"]} */
  status(place) {
    if (typeof place === "string" && (nameOf(place) === "" || this.list(place).length > 0)) {
      return { dev: 1n, ino: 1n, mode: FOLDER, size: 0n };
    }
    const file = typeof place === "number" ? this.#opened[place].file : this.#find(place);
    const mode = typeof place === "number" && place <= 2 ? PIPE : FILE;
    return { dev: 1n, ino: BigInt(file.inode), mode, size: BigInt(sizeOf(file)) };
  }

  /** @type {Host["rename"]} */
  rename(from, to) {
    this.#files.set(nameOf(to), this.#find(from));
    this.unlink(from);
  }

  /** @type {Host["unlink"]} */
  unlink(path) {
    this.#files.delete(nameOf(path));
  }

  /** @type {Host["access"]} */
  access(path) {
    this.status(path, true);
  }

  /** @type {Host["readLink"]} */
  readLink(path) {
    this.status(path, false);
    throw systemError("EINVAL");
  }

  /** @type {Host["list"]} */
  list(folder) {
    const prefix = `${nameOf(folder)}/`.replace(/^\//, "");
    const inside = [...this.#files.keys()].filter((path) => path.startsWith(prefix));
    return [...new Set(inside.map((path) => path.slice(prefix.length).split("/")[0]))];
  }

  /** @type {Host["columns"]} */
  columns(descriptor) {
    return this.#progress && descriptor === STANDARD_ERROR ? TERMINAL_COLUMNS : 0;
  }

  workingFolder = () => "/";
  changeMode() {}
  close() {}
}
