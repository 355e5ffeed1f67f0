// Gathers the steps of each submission. Threads can interleave, so each has its own open calls.

/** @import { Step } from "./types.js" */

/**
 * For each step, the steps of its submission up to it: the call and the branches taken since. The
 * list is empty for a step outside any submission.
 * @param {Step[]} steps
 * @returns {Step[][]}
 */
export function pathsOf(steps) {
  /** @type {Map<string, Step[][]>} */
  const openCalls = new Map();
  return steps.map((step) => {
    const { thread, event } = step.event;
    const calls = openCalls.get(thread) ?? [];
    openCalls.set(thread, calls);
    if (event === "call") calls.push(step.submits ? [step] : []);
    if (event === "return") return calls.pop() ?? [];
    const path = calls.at(-1) ?? [];
    if (path.length === 0) return step.branch ? [step] : [];
    // A policy can send the task through the flowchart again, which starts a fresh path.
    if (event === "core_test") return (calls[calls.length - 1] = [path[0], step]);
    if (step.branch || event === "block" || event === "discard") {
      return (calls[calls.length - 1] = [...path, step]);
    }
    return path;
  });
}
