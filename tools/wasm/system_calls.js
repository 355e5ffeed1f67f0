// The system calls of Emscripten's C library, answered by a host. Emscripten's own file systems are
// chosen when linking, and take every stream for a terminal; this way one build serves both Node and
// the browser. entry.cpp checks the offsets within structures.

/** @typedef {{ dev: bigint, ino: bigint, mode: bigint, size: bigint }} Status */
/** @typedef {"write" | "create" | "exclusive" | "truncate" | "append"} OpenFlag */

/**
 * A call that fails throws an error whose `code` is the name of an errno, as those of Node do.
 * @typedef {object} Host
 * @property {string[]} environment Each as NAME=VALUE.
 * @property {() => string} workingFolder
 * @property {(path: string, flags: OpenFlag[], mode: number) => number} open
 * @property {(descriptor: number, bytes: Uint8Array, position: number | null) => number} read
 * @property {(descriptor: number, bytes: Uint8Array) => number} write
 * @property {(descriptor: number) => void} close
 * @property {(file: string | number, followLinks: boolean) => Status} status
 * @property {(descriptor: number) => number} columns Of a terminal; 0 for anything else.
 * @property {(path: string) => string[]} list
 * @property {(path: string) => string} readLink
 * @property {(path: string, mode: number) => void} access
 * @property {(descriptor: number, mode: number) => void} changeMode
 * @property {(from: string, to: string) => void} rename
 * @property {(path: string) => void} unlink
 */

/** @type {Record<string, number>} */
// prettier-ignore
const ERRNO = {
  EACCES: 2, EAGAIN: 6, EBADF: 8, EBUSY: 10, EDQUOT: 19, EEXIST: 20, EFBIG: 22, EINTR: 27,
  EINVAL: 28, EIO: 29, EISDIR: 31, ELOOP: 32, EMFILE: 33, ENAMETOOLONG: 37, ENOENT: 44, ENOSPC: 51,
  ENOTDIR: 54, ENOTTY: 59, ENXIO: 60, EPERM: 63, EPIPE: 64, ERANGE: 68, EROFS: 69, EXDEV: 75,
};
/** @type {[OpenFlag, number][]} */
const OPEN_FLAGS = [
  ["write", 0o3],
  ["create", 0o100],
  ["exclusive", 0o200],
  ["truncate", 0o1000],
  ["append", 0o2000],
];
const OPEN_FOLDER = 0o200000;
const FIRST_FOLDER_DESCRIPTOR = 1 << 20;
const DUPLICATE_COMMANDS = [0, 1030];
const GET_WINDOW_SIZE = 0x5413;
const [TERMINAL, OTHER_FILE] = [2, 4];
const STATUS_BYTES = 88;
const ENTRY_BYTES = 280;

/** @param {string} code The name of an errno. */
export function systemError(code) {
  return Object.assign(new Error(code), { code });
}

/**
 * Makes each call return its errno, times `sign`, in place of throwing.
 * @param {1 | -1} sign
 * @param {Record<string, (...args: number[]) => number | void>} calls
 */
function returningErrno(sign, calls) {
  const entries = Object.entries(calls).map(([name, call]) => [
    name,
    (/** @type {number[]} */ ...args) => {
      try {
        return call(...args) ?? 0;
      } catch (error) {
        const { code } = /** @type {{ code?: string }} */ (error);
        if (!code) throw error;
        return sign * (ERRNO[code] ?? ERRNO.EIO);
      }
    },
  ]);
  return Object.fromEntries(entries);
}

/** The program's memory, whose buffer is replaced whenever it grows. */
class Memory {
  /** @param {() => ArrayBuffer} buffer */
  constructor(buffer) {
    this.buffer = buffer;
  }

  get view() {
    return new DataView(this.buffer());
  }

  /** @param {number} address */
  word(address) {
    return this.view.getUint32(address, true);
  }

  /** @param {number} address @param {number} value */
  setWord(address, value) {
    this.view.setUint32(address, value, true);
  }

  /** @param {number} address @param {number} [length] */
  bytes(address, length) {
    return new Uint8Array(this.buffer(), address, length);
  }

  /** @param {number} address */
  text(address) {
    return new TextDecoder().decode(this.bytes(address, this.bytes(address).indexOf(0)));
  }

  /** Gives the number of bytes. @param {number} address @param {number} room @param {string} text */
  setText(address, room, text) {
    const bytes = new TextEncoder().encode(text);
    if (bytes.length > room) throw systemError("ERANGE");
    this.bytes(address).set(bytes);
    return bytes.length;
  }

  /** @param {number} address @param {Status} status */
  setStatus(address, { dev, ino, mode, size }) {
    this.bytes(address, STATUS_BYTES).fill(0);
    this.setWord(address, Number(BigInt.asUintN(32, dev)));
    this.setWord(address + 12, Number(mode));
    this.view.setBigUint64(address + 40, size, true);
    this.view.setBigUint64(address + 80, ino, true);
  }

  /**
   * Reads or writes a list of buffers, until one is not done whole.
   * @param {number} list @param {number} count @param {(bytes: Uint8Array) => number} move
   */
  transfer(list, count, move) {
    let total = 0;
    for (let at = list; at < list + 8 * count; at += 8) {
      const bytes = this.bytes(this.word(at), this.word(at + 4));
      const moved = bytes.length > 0 ? move(bytes) : 0;
      total += moved;
      if (moved < bytes.length) break;
    }
    return total;
  }
}

/**
 * @param {Host} host
 * @param {() => ArrayBuffer} buffer
 * @returns {WebAssembly.ModuleImports}
 */
export function systemCalls(host, buffer) {
  const memory = new Memory(buffer);
  /** @type {Map<number, string[]>} The names that each open folder has yet to give. */
  const folders = new Map();
  let nextFolder = FIRST_FOLDER_DESCRIPTOR;
  /** @type {Map<number, { position: number, sought: boolean }>} */
  const cursors = new Map();
  const environment = host.environment.map((entry) => `${entry}\0`);

  const linux = returningErrno(-1, {
    __syscall_open(path, flags, rest) {
      if (flags & OPEN_FOLDER) {
        folders.set(nextFolder, host.list(memory.text(path)));
        return nextFolder++;
      }
      const names = OPEN_FLAGS.filter(([, bits]) => flags & bits).map(([name]) => name);
      const mode = names.includes("create") ? memory.word(rest) : 0;
      const descriptor = host.open(memory.text(path), names, mode);
      cursors.set(descriptor, { position: 0, sought: false });
      return descriptor;
    },
    __syscall_getdents64(descriptor, entry) {
      const name = folders.get(descriptor)?.shift();
      if (name === undefined) return 0;
      memory.bytes(entry, ENTRY_BYTES).fill(0);
      memory.view.setUint16(entry + 16, ENTRY_BYTES, true);
      memory.setText(entry + 19, 255, name);
      return ENTRY_BYTES;
    },
    // Only a standard stream is ever duplicated, and those are never closed.
    __syscall_fcntl64: (descriptor, command) =>
      DUPLICATE_COMMANDS.includes(command) ? descriptor : 0,
    __syscall_ioctl(descriptor, request, rest) {
      const columns = request === GET_WINDOW_SIZE ? host.columns(descriptor) : 0;
      if (columns === 0) throw systemError("ENOTTY");
      memory.view.setUint16(memory.word(rest) + 2, columns, true);
    },
    __syscall_stat64: (path, to) => memory.setStatus(to, host.status(memory.text(path), true)),
    __syscall_lstat64: (path, to) => memory.setStatus(to, host.status(memory.text(path), false)),
    __syscall_fstat64: (descriptor, to) => memory.setStatus(to, host.status(descriptor, true)),
    __syscall_getcwd: (to, room) => memory.setText(to, room, `${host.workingFolder()}\0`),
    __syscall_readlink: (path, to, room) =>
      memory.setText(to, room, host.readLink(memory.text(path))),
    __syscall_faccessat: (_folder, path, mode) => host.access(memory.text(path), mode),
    __syscall_fchmod: (descriptor, mode) => host.changeMode(descriptor, mode),
    __syscall_rename: (from, to) => host.rename(memory.text(from), memory.text(to)),
    __syscall_unlink: (path) => host.unlink(memory.text(path)),
  });

  const wasi = returningErrno(1, {
    fd_read(descriptor, list, count, done) {
      const cursor = cursors.get(descriptor) ?? { position: 0, sought: false };
      const read = (/** @type {Uint8Array} */ bytes) => {
        const length = host.read(descriptor, bytes, cursor.sought ? cursor.position : null);
        cursor.position += length;
        return length;
      };
      memory.setWord(done, memory.transfer(list, count, read));
    },
    fd_write(descriptor, list, count, done) {
      const write = (/** @type {Uint8Array} */ bytes) => host.write(descriptor, bytes);
      memory.setWord(done, memory.transfer(list, count, write));
    },
    fd_seek(descriptor, low, high, whence, done) {
      const cursor = cursors.get(descriptor);
      if (!cursor) throw systemError("EINVAL");
      const origins = [0, cursor.position, Number(host.status(descriptor, true).size)];
      cursor.position = origins[whence] + high * 2 ** 32 + (low >>> 0);
      cursor.sought = true;
      memory.view.setBigUint64(done, BigInt(cursor.position), true);
    },
    fd_close(descriptor) {
      cursors.delete(descriptor);
      if (descriptor > 2 && !folders.delete(descriptor)) host.close(descriptor);
    },
    fd_fdstat_get: (descriptor, to) =>
      memory.view.setUint8(to, host.columns(descriptor) > 0 ? TERMINAL : OTHER_FILE),
    environ_sizes_get(count, bytes) {
      memory.setWord(count, environment.length);
      memory.setWord(bytes, new TextEncoder().encode(environment.join("")).length);
    },
    environ_get(list, to) {
      environment.forEach((entry, index) => {
        memory.setWord(list + 4 * index, to);
        to += memory.setText(to, Infinity, entry);
      });
    },
  });

  return { ...linux, ...wasi };
}
