// The program knows only paths with slashes, so on Windows it sees C:\a\b as /C:/a/b.

/**
 * Also for any word of a command line. One that holds a quote is JSON, whose backslashes stay.
 * @param {string} word
 */
export function fromWindows(word) {
  if (word.includes('"')) return word;
  return word.replaceAll("\\", "/").replace(/^(--[\w-]+=)?(?=[A-Za-z]:\/)/, "$1/");
}

/**
 * A scenario may itself name a file on a drive, which the program takes to be in its folder.
 * @param {string} path
 */
export function toWindows(path) {
  return path.replace(/^.*\/([A-Za-z]:)(?:[\\/]|$)/, "$1/");
}
