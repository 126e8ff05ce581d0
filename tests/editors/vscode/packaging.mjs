// Checks what the package holds, and which platform it says that it is for.

import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { targetOf } from "../../../editors/vscode/scripts/target.mjs";

const EXTENSION = `${process.env.ROOT}/editors/vscode`;
const { listFiles, PackageManager } = createRequire(`${EXTENSION}/`)("@vscode/vsce");

const MACHINES = [
  [{ platform: "linux", arch: "x64", hasGlibc: true }, "linux-x64"],
  [{ platform: "linux", arch: "arm", hasGlibc: true }, "linux-armhf"],
  [{ platform: "linux", arch: "x64", hasGlibc: false }, "alpine-x64"],
  [{ platform: "darwin", arch: "arm64", hasGlibc: false }, "darwin-arm64"],
  [{ platform: "win32", arch: "x64", hasGlibc: false }, "win32-x64"],
  [{ platform: "linux", arch: "riscv64", hasGlibc: true }, undefined],
];

export async function checkPackaging() {
  for (const [machine, target] of MACHINES) {
    assert.equal(targetOf(machine), target);
  }
  console.log("ok ", "each platform has VS Code's name for it");

  const files = await listFiles({ cwd: EXTENSION, packageManager: PackageManager.None });
  const atTop = files.filter((file) => !file.includes("/"));
  assert.deepEqual(atTop.sort(), [
    "LICENSE",
    "README.md",
    "language-configuration.json",
    "package.json",
    "snippets.json",
  ]);
  console.log("ok ", "the package holds nothing of the build");
}
