// The program knows only paths with slashes, so on Windows it sees C:\a\b as /C:/a/b.

/**
 * Also for any word of a command line. One that holds a quote is JSON, whose backslashes stay.
 * @param {string} word
 */
export function fromWindows(word) {
  if (word.includes('"')) return word;
  return word.replaceAll("\\", "/").replace(/^(--[\w-]+=)?(?=[A-Za-z]:\/)/, "$1/");
}

/** The options whose value is the user's own text, and never a path. */
const TEXT_OPTIONS =
  /^--(pattern|where|env|profile|at|duration|unit|expect|set|vary|schedule)(=|$)/;

/**
 * A whole command line. Only the words that may be paths change.
 * @param {string[]} words
 */
export function wordsFromWindows(words) {
  return words.map((word, index) => {
    const before = words[index - 1] ?? "";
    const isValue = TEXT_OPTIONS.test(before) && !before.includes("=");
    return isValue || TEXT_OPTIONS.test(word) ? word : fromWindows(word);
  });
}

/**
 * A scenario may itself name a file on a drive, which the program takes to be in its folder.
 * @param {string} path
 */
export function toWindows(path) {
  return path.replace(/^.*\/([A-Za-z]:)(?:[\\/]|$)/, "$1/");
}
