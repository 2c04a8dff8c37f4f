import javascript from "@eslint/js";
import typescript from "typescript-eslint";

export default [
  javascript.configs.recommended,
  { files: ["**/*.js"], languageOptions: { sourceType: "commonjs", globals: { console: "readonly", process: "readonly" } } },
  ...typescript.configs.strict.map((config) => ({ ...config, files: ["**/*.ts"] })),
];
