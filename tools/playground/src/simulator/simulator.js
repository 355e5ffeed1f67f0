// The program in a worker, so that the page answers however long a run takes.

/**
 * @typedef {object} Request
 * @property {string[]} args
 * @property {Map<string, string | Blob>} files
 * @property {"applySettings"} [entry] In place of the command line.
 * @property {(line: string) => void} [progress] Gets what the program would show on a terminal.
 */

/** @typedef {{ status: number, output: string, errors: string }} Answer */
/** @typedef {{ module: WebAssembly.Module, script: string }} Build */
/** @typedef {{ request: Request, settle: (answer: Answer | null) => void }} Job */

/** Waiting this long for a run that is out of date costs less than starting a new worker. */
const PATIENCE_MS = 120;

/** @param {string} id */
const embedded = (id) => document.getElementById(id)?.textContent ?? "";

/** Unpacks and compiles the program that the page holds. @returns {Promise<Build>} */
export async function loadBuild() {
  const text = atob(embedded("program"));
  const packed = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return {
    module: await WebAssembly.compile(await new Response(stream).arrayBuffer()),
    script: URL.createObjectURL(new Blob([embedded("worker")], { type: "text/javascript" })),
  };
}

/** Answers only its latest request. */
export class Simulator {
  #build;
  /** @type {Worker | null} */
  #worker = null;
  /** @type {Job | null} */
  #running = null;
  /** @type {Job | null} */
  #waiting = null;
  #patience = 0;

  /** @param {Build} build */
  constructor(build) {
    this.#build = build;
  }

  /**
   * Gives null if it is stopped, or a later request takes its place.
   * @param {Request} request
   * @returns {Promise<Answer | null>}
   */
  ask(request) {
    return new Promise((settle) => {
      this.#running?.settle(null);
      this.#waiting?.settle(null);
      this.#waiting = { request, settle };
      if (!this.#running) this.#startNext();
      else this.#patience ||= window.setTimeout(() => this.#abandon(), PATIENCE_MS);
    });
  }

  /** Starts its worker, if it has none, so that a request need not wait for that. */
  start() {
    if (!this.#worker) {
      this.#worker = new Worker(this.#build.script);
      this.#worker.onmessage = ({ data }) =>
        typeof data === "string" ? this.#running?.request.progress?.(data) : this.#finish(data);
      this.#worker.onerror = ({ message }) =>
        this.#abandon({ status: 3, output: "", errors: `The simulator failed: ${message}` });
    }
    return this.#worker;
  }

  stop() {
    this.#waiting?.settle(null);
    this.#waiting = null;
    if (this.#running) this.#abandon();
  }

  /** @param {Answer | null} answer */
  #abandon(answer = null) {
    this.#worker?.terminate();
    this.#worker = null;
    this.#finish(answer);
  }

  /** @param {Answer | null} answer */
  #finish(answer) {
    this.#running?.settle(answer);
    this.#startNext();
  }

  #startNext() {
    clearTimeout(this.#patience);
    this.#patience = 0;
    [this.#running, this.#waiting] = [this.#waiting, null];
    if (!this.#running) return;
    const { progress, ...request } = this.#running.request;
    this.start().postMessage({ ...request, showsProgress: !!progress, module: this.#build.module });
  }
}
