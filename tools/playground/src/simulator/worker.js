// Runs one command of the program for each message. It sends lines of progress, and then the answer.
import load from "#built/poolscope.mjs";
import { runProgram } from "../../../wasm/program.js";
import { MemoryHost } from "./memory_host.js";

/** @import { Answer, Request } from "./simulator.js" */

/** @param {Request & { module: WebAssembly.Module, showsProgress: boolean }} request @returns {Promise<Answer>} */
async function answer({ module, args, entry, files, showsProgress }) {
  /** @type {[string, Uint8Array][]} */
  const inputs = [];
  for (const [name, content] of files) {
    const isText = typeof content === "string";
    const bytes = isText ? new TextEncoder().encode(content) : await content.arrayBuffer();
    inputs.push([name, new Uint8Array(bytes)]);
  }
  const host = new MemoryHost(inputs, showsProgress ? (line) => postMessage(line) : undefined);
  const status = await runProgram({ module, load, entry }, args, host);
  return { status, output: host.text(1), errors: host.text(2) };
}

addEventListener("message", async ({ data }) => {
  try {
    postMessage(await answer(data));
  } catch (error) {
    postMessage({ status: 3, output: "", errors: `The simulator failed: ${error}` });
  }
});
