// The address holds the scenario after its #, which a browser sends to no server.

/** @typedef {{ example?: string, text?: string }} Shared */

/** Of the editor's text. The program itself takes far more. */
export const MOST_CHARACTERS = 1_000_000;
export const TOO_BIG =
  "This scenario is too big for the playground, which takes 1 MB. Run it with the command line.";
const DAMAGED = "This link is damaged, or was cut short. Ask for it again.";

/** @param {Shared} shared */
export async function hashOf({ example, text }) {
  const parts = new URLSearchParams(example ? { example } : {});
  if (text !== undefined) {
    const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
    const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
    const code = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
    parts.set("scenario", code.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", ""));
  }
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

/** Throws an error to show to the reader. @param {string} hash @returns {Promise<Shared>} */
export async function sharedIn(hash) {
  const parts = new URLSearchParams(hash.slice(1));
  const [example, code] = [parts.get("example") ?? undefined, parts.get("scenario")];
  if (code === null) return { example };
  const text = await unpack(code).catch(() => Promise.reject(new Error(DAMAGED)));
  if (text.length > MOST_CHARACTERS) throw new Error(TOO_BIG);
  return { example, text };
}
