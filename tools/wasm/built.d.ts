/** The loader that Emscripten writes. */
declare module "#built/poolscope.mjs" {
  export default function load(settings: object): Promise<any>;
}
