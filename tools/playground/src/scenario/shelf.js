// The reader's files. They stay while scenarios come and go, and each new one adds to the others.
import { init, Refusal } from "../simulator/commands.js";
import { namesIn, sortOut, textOf } from "./files.js";
import { MOST_CHARACTERS, TOO_BIG } from "./link.js";
import { parseScenario } from "./text.js";

/** @import { Started } from "../simulator/commands.js" */
/** @import { Simulator } from "../simulator/simulator.js" */
/** @import { Dropped } from "./files.js" */

/**
 * What follows from a change of the files. With no text, the present scenario runs again.
 * @typedef {Partial<Started>} Sequel
 */

const MOST_FILE_BYTES = 256 << 20;

/** @param {File} file */
async function checkReadable(file) {
  if (file.size > MOST_FILE_BYTES) {
    throw new Refusal(
      `${file.name} is too big for the playground, which takes 256 MB. Use the command line.`,
    );
  }
  const reader = file.stream().getReader();
  await reader.read().catch(() => {
    throw new Refusal(`${file.name} cannot be read. If it is a folder, drop the files in it.`);
  });
  await reader.cancel();
}

export class Shelf {
  /** @type {Dropped[]} A new list at each change. */
  files = [];
  /** The scenario was made from the files, so it is made again when they change. */
  madeScenario = false;
  #simulator;

  /** @param {Simulator} simulator */
  constructor(simulator) {
    this.#simulator = simulator;
  }

  /** Those that a scenario names, and that are not here. @param {string} text */
  missingFor(text) {
    return namesIn(text).filter((name) => !this.files.some((file) => file.name === name));
  }

  /**
   * Like remove(), it gives null if it was stopped, and changes nothing if it throws a Refusal.
   * @param {File[]} chosen
   * @param {string} text Of the present scenario, which may be waiting for them.
   * @returns {Promise<Sequel | null>}
   */
  async add(chosen, text) {
    for (const file of chosen) await checkReadable(file);
    const { scenarios, added, files } = await sortOut(chosen, this.files);
    const [scenario, ...spare] = scenarios;
    if (scenario) {
      if (scenario.size > MOST_CHARACTERS) throw new Refusal(TOO_BIG);
      this.files = files;
      this.madeScenario = false;
      const warnings = spare.map(
        ({ name }) => `${name} is not used: one scenario opens at a time.`,
      );
      return { text: await textOf(scenario), warnings };
    }
    if (added.length === 0) return null;
    const [names, hasSpring] = [namesIn(text), !!parseScenario(text)?.spring];
    const awaited = added.some(
      ({ name, kind }) => names.includes(name) || (kind === "settings" && hasSpring),
    );
    return this.#use(files, this.madeScenario || !awaited);
  }

  /** @param {Dropped} file */
  remove(file) {
    const files = this.files.filter((one) => one !== file);
    return this.#use(files, this.madeScenario && files.length > 0);
  }

  /** @param {Dropped[]} files @param {boolean} afresh Make a new scenario from them. */
  async #use(files, afresh) {
    const sequel = afresh ? await init(this.#simulator, files) : {};
    if (!sequel) return null;
    this.files = files;
    this.madeScenario = afresh;
    return sequel;
  }
}
