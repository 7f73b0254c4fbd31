// From the root: .ci/eslint/node_modules/.bin/eslint -c .ci/eslint/config.mjs
import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: [".venv*/", "build/", "**/dist/", "**/node_modules/"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-eval": "error", "prefer-const": "error" } },
  { files: ["pyacc/_play/page/*.js"], languageOptions: { globals: globals.browser } },
  { files: ["templates/**/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  { files: ["editors/**/*.js"], languageOptions: { sourceType: "commonjs", globals: globals.node } },
];
