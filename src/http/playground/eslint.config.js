import javascript from "@eslint/js";
import typescript from "typescript-eslint";

const markup = ["innerHTML", "outerHTML", "insertAdjacentHTML"];

export default [
  javascript.configs.recommended,
  ...typescript.configs.strict,
  {
    rules: {
      // tsc checks this, and knows the browser's names.
      "no-undef": "off",
      "no-restricted-properties": ["error", ...markup.map((property) => ({ property, message: "Text stays text." }))],
    },
  },
];
