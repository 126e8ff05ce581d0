// Lint rules for the extension, and for the scripts that test it.

import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

export default typescript.config(
  { ignores: ["**/dist", "**/node_modules", "target"] },
  js.configs.recommended,
  typescript.configs.strict,
  // The extension runs in Node, and its side bar in a browser.
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ["**/*.ts"],
    rules: {
      // A callback gets its type from the function that it is passed to.
      "@typescript-eslint/explicit-function-return-type": [
        "error",
        { allowExpressions: true },
      ],
    },
  },
);
