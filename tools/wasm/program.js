// Runs the WebAssembly build of poolscope once, on whatever a host offers as files and streams.
import { systemCalls } from "./system_calls.js";

/** @import { Host } from "./system_calls.js" */

/**
 * @typedef {object} Program
 * @property {WebAssembly.Module} module poolscope.wasm, compiled.
 * @property {(settings: object) => Promise<any>} load The default export of poolscope.mjs.
 * @property {"commandLine" | "applySettings"} [entry] A function of entry.cpp.
 */

/**
 * Asyncify wraps every export, but needs that only of those in which a stack begins: the entry, and
 * dynCall_vi for a fiber. These others are on the path of each call that may throw.
 * @param {WebAssembly.Exports} wrapped
 * @param {WebAssembly.Exports} bare
 */
function unwrap(wrapped, bare) {
  for (const name of Object.keys(bare)) {
    if (/^(stack|dynCall_(?!vi$))/.test(name)) wrapped[name] = bare[name];
  }
}

/**
 * Each run has a new instance, so that nothing is left over from the one before.
 * @param {Program} program
 * @param {string[]} args The command line, without the program's name.
 * @param {Host} host
 * @returns {Promise<number>} The exit status.
 */
export async function runProgram({ module, load, entry = "commandLine" }, args, host) {
  /** @type {number | undefined} */
  let status;
  /** @type {WebAssembly.Exports} */
  let exports = {};
  const buffer = () => /** @type {WebAssembly.Memory} */ (exports.memory).buffer;

  const loaded = await new Promise((resolve, reject) => {
    load({
      onStatus: (/** @type {number} */ value) => (status = value),
      preRun: [(/** @type {{ asm: WebAssembly.Exports }} */ { asm }) => unwrap(asm, exports)],
      /**
       * @param {WebAssembly.Imports} imports
       * @param {(instance: WebAssembly.Instance) => void} done
       */
      instantiateWasm(imports, done) {
        const calls = systemCalls(host, buffer);
        for (const table of Object.values(imports)) Object.assign(table, calls);
        WebAssembly.instantiate(module, imports)
          .then((instance) => {
            exports = instance.exports;
            done(instance);
          })
          .catch(reject);
        return {};
      },
    }).then(resolve, reject);
  });

  const addresses = ["poolscope", ...args].map((word) => {
    const bytes = new TextEncoder().encode(`${word}\0`);
    const address = loaded._malloc(bytes.length);
    new Uint8Array(buffer()).set(bytes, address);
    return address;
  });
  const argv = loaded._malloc(4 * (addresses.length + 1));
  loaded.HEAPU32.set([...addresses, 0], argv / 4);
  loaded[`_${entry}`](addresses.length, argv);
  if (status === undefined) throw new Error("the program stopped without an exit status");
  return status;
}
