import { createRequire } from "node:module";

import viewer from "../viewer/eslint.config.js";

const globals = createRequire(new URL("../viewer/", import.meta.url))("globals");

export default [
  ...viewer,
  { files: ["tools/npm/**", "tools/playground/*.js"], languageOptions: { globals: globals.node } },
];
