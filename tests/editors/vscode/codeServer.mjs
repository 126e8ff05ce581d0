// A real VS Code for the scenes: code-server with the packaged extension, and a
// Chromium that shows it. Both keep to this machine.

import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createInterface } from "node:readline";

const { TOOLS, ROOT, XDG_DATA_HOME } = process.env;
const { chromium } = createRequire(`${TOOLS}/vscode/`)("playwright-core");

const CODE_SERVER = `${TOOLS}/vscode/node_modules/code-server/out/node/entry.js`;

/** With an empty gallery, code-server does not look for extensions online. */
const ENVIRONMENT = { ...process.env, EXTENSIONS_GALLERY: "{}" };

/** The settings of every scene: nothing goes online, pops up or is saved. */
const SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "workbench.enableExperiments": false,
  "workbench.startupEditor": "none",
  "files.autoSave": "off",
  "files.hotExit": "off",
  "editor.minimap.enabled": false,
  "editor.fontFamily": "DejaVu Sans Mono",
  "breadcrumbs.enabled": false,
  "git.enabled": false,
  "chat.commandCenter.enabled": false,
};

/** Writes the settings and keys, for the windows that open from now on. */
export function configure({ settings, keybindings = [] }) {
  // Each file takes only some settings. The user's file seems to take
  // `filbert.server.path` at first, but VS Code drops it from there on learning
  // that it belongs to the machine, which may be before the extension starts.
  const json = JSON.stringify({ ...SETTINGS, ...settings });
  for (const owner of ["User", "Machine"]) {
    const folder = `${XDG_DATA_HOME}/code-server/${owner}`;
    mkdirSync(folder, { recursive: true });
    writeFileSync(`${folder}/settings.json`, json);
  }
  const keys = JSON.stringify(keybindings);
  writeFileSync(`${XDG_DATA_HOME}/code-server/User/keybindings.json`, keys);
}

/**
 * Installs the extension and starts code-server, which ends with this process.
 * Gives its address, as `host:port`, once it is listening.
 */
export async function startCodeServer() {
  const extension = `${ROOT}/editors/vscode/filbert.vsix`;
  execFileSync("node", [CODE_SERVER, "--install-extension", extension], {
    env: ENVIRONMENT,
  });

  const flags = [
    // Port 0 is whichever one is free.
    "--bind-addr=127.0.0.1:0",
    "--auth=none",
    "--disable-telemetry",
    "--disable-update-check",
    "--disable-workspace-trust",
    "--disable-proxy",
  ];
  // A process group of its own lets one signal end everything that it starts.
  const server = spawn("node", [CODE_SERVER, ...flags], {
    env: ENVIRONMENT,
    detached: true,
    stdio: ["ignore", "pipe", "ignore"],
  });
  process.on("exit", () => process.kill(-server.pid));

  // The log is read to its end, since a full pipe would block the server.
  const log = createInterface({ input: server.stdout });
  return new Promise((resolve, reject) => {
    log.on("line", (line) => {
      const listening = line.match(/HTTP server listening on http:\/\/([\d.:]+)/);
      if (listening) {
        resolve(listening[1]);
      }
    });
    log.on("close", () => reject(new Error("code-server ended before it listened")));
  });
}

/** Starts a Chromium that can look up no host name. */
export function startBrowser() {
  return chromium.launch({
    executablePath: "/usr/bin/chromium",
    args: [
      "--disable-background-networking",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
}
