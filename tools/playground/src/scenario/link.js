// The address holds what the page shows after its #, which a browser sends to no server.

/**
 * @typedef {object} Shared
 * @property {string} [example]
 * @property {string} [text] Of the scenario, if that is not the example's.
 * @property {string} [pinned] The text of the pinned run.
 * @property {string} [view]
 * @property {string} [step]
 * @property {string} [task] The one that is followed.
 * @property {string} [answer] It is set once a lesson's answer is shown.
 */

/** Of the editor's text. The program itself takes far more. */
export const MOST_CHARACTERS = 1_000_000;
export const TOO_BIG =
  "This scenario is too big for the playground, which takes 1 MB. Run it with the command line.";
const DAMAGED = "This link is damaged, or was cut short. Ask for it again.";

/** @param {string} text */
async function pack(text) {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const code = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return code.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** @param {Shared} shared */
export async function hashOf({ text, pinned, ...plain }) {
  const parts = new URLSearchParams();
  for (const [key, value] of Object.entries(plain)) if (value) parts.set(key, value);
  if (text !== undefined) parts.set("scenario", await pack(text));
  if (pinned !== undefined) parts.set("pinned", await pack(pinned));
  return `#${String(parts).replaceAll("%2F", "/")}`;
}

/** Stops once it has more than the editor takes. @param {string} code */
async function unpack(code) {
  const letters = atob(code.replaceAll("-", "+").replaceAll("_", "/"));
  const reader = new Blob([Uint8Array.from(letters, (letter) => letter.charCodeAt(0))])
    .stream()
    .pipeThrough(new DecompressionStream("deflate"))
    .pipeThrough(new TextDecoderStream())
    .getReader();
  let text = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    text += part.value;
    if (text.length > MOST_CHARACTERS) break;
  }
  return text;
}

/** @param {string | undefined} code */
async function textIn(code) {
  if (code === undefined) return undefined;
  const text = await unpack(code).catch(() => Promise.reject(new Error(DAMAGED)));
  if (text.length > MOST_CHARACTERS) throw new Error(TOO_BIG);
  return text;
}

/** Throws an error to show to the reader. @param {string} hash @returns {Promise<Shared>} */
export async function sharedIn(hash) {
  const { scenario, pinned, ...plain } = Object.fromEntries(new URLSearchParams(hash.slice(1)));
  return { ...plain, text: await textIn(scenario), pinned: await textIn(pinned) };
}
