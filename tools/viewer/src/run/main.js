// The page of one run.
import { html } from "#viewer/common/dom.js";
import { pageData, showPage } from "#viewer/common/shell.js";
import { mountRun } from "#viewer/run/mount.js";
import { bindAddress } from "#viewer/run/player/link.js";

/** @import { Run } from "#viewer/run/data/types.js" */

/**
 * A lesson's answer is marked, so that "predict first" can hide it.
 * @param {string} description
 */
function paragraphs(description) {
  const parts = description.split(/^(?=Answer:)/m);
  return parts.map((text, index) => html("p", { class: index > 0 && "spoiler" }, text.trim()));
}

/** @type {Run} */
const run = pageData();
const main = showPage({
  command: `run · seed ${run.seed}`,
  title: run.name,
  description: paragraphs(run.description),
});
bindAddress(mountRun(main, run, { keys: window, standalone: true }).player);
