// Builds filbert.vsix for this platform, with the server inside.
// FILBERT_SERVER names a server that is already built.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync } from "node:fs";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

const name = process.platform === "win32" ? "filbert.exe" : "filbert";

/** @returns {string} */
function buildServer() {
  const args = ["build", "--release", "--locked", "--message-format=json-render-diagnostics"];
  const output = execFileSync("cargo", args, { cwd: "../..", encoding: "utf8", stdio: ["ignore", "pipe", "inherit"], maxBuffer: 1 << 28 });
  return output.trim().split("\n").map((line) => JSON.parse(line).executable).findLast(Boolean);
}

mkdirSync("bin", { recursive: true });
copyFileSync(process.env.FILBERT_SERVER ?? buildServer(), `bin/${name}`);
copyFileSync("../../LICENSE", "LICENSE");
const common = { bundle: true, minify: true, target: "es2022" };
await build({ ...common, entryPoints: ["src/extension.ts"], outfile: "dist/extension.js", platform: "node", external: ["vscode"] });
await build({ ...common, entryPoints: ["src/webview/main.ts"], outfile: "dist/webview.js" });
await createVSIX({ packagePath: "filbert.vsix", target: `${process.platform}-${process.arch}`, dependencies: false, allowMissingRepository: true });
