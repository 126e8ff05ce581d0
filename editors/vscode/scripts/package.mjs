// Builds filbert.vsix for this platform, with the server inside.
//
// It copies the server into bin/, bundles the extension and its side bar into
// dist/, and packs what .vscodeignore lets through. Run it as `npm run package`.
// FILBERT_SERVER names a server that is already built.

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync } from "node:fs";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { thisTarget } from "./target.mjs";

const REPOSITORY = "../..";

/** Room for Cargo's messages, which may pass Node's default limit of 1 MiB. */
const MAX_CARGO_OUTPUT_BYTES = 256 * 1024 * 1024;

/**
 * Builds the server. Cargo is asked where it put the program, since the user may
 * have moved the target folder.
 *
 * @returns {string} The path of the program.
 */
function buildServer() {
  const args = [
    "build",
    "--release",
    "--locked",
    "--message-format=json-render-diagnostics",
  ];
  const output = execFileSync("cargo", args, {
    cwd: REPOSITORY,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
    maxBuffer: MAX_CARGO_OUTPUT_BYTES,
  });
  const lines = output.trim().split("\n");
  const messages = lines.map((line) => JSON.parse(line));
  return messages.findLast((message) => message.executable).executable;
}

const server = process.env.FILBERT_SERVER ?? buildServer();
const serverName = process.platform === "win32" ? "filbert.exe" : "filbert";
mkdirSync("bin", { recursive: true });
copyFileSync(server, `bin/${serverName}`);
copyFileSync(`${REPOSITORY}/LICENSE`, "LICENSE");

// The extension runs in Node, where VS Code supplies the module `vscode`. The
// side bar runs in a browser.
const bundling = { bundle: true, minify: true, target: "es2022" };
await build({
  ...bundling,
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.js",
  platform: "node",
  external: ["vscode"],
});
await build({
  ...bundling,
  entryPoints: ["src/webview/main.ts"],
  outfile: "dist/webview.js",
});

await createVSIX({
  packagePath: "filbert.vsix",
  target: thisTarget(),
  // The bundles hold everything that is needed from node_modules.
  dependencies: false,
  allowMissingRepository: true,
});
