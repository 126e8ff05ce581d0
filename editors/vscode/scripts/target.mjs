// Names the platform that a package is for, since the server inside runs on no
// other.

/** The platforms that VS Code has a name for. */
const TARGETS = [
  "win32-x64",
  "win32-arm64",
  "linux-x64",
  "linux-arm64",
  "linux-armhf",
  "alpine-x64",
  "alpine-arm64",
  "darwin-x64",
  "darwin-arm64",
];

/**
 * Gives VS Code's name for a platform that Node describes. If it has none,
 * gives nothing, which makes a package that any VS Code will install.
 *
 * @param {{platform: string, arch: string, hasGlibc: boolean}} machine
 * @returns {string | undefined}
 */
export function targetOf({ platform, arch, hasGlibc }) {
  const system = platform === "linux" && !hasGlibc ? "alpine" : platform;
  const processor = arch === "arm" ? "armhf" : arch;
  return TARGETS.find((target) => target === `${system}-${processor}`);
}

/**
 * Gives VS Code's name for this machine's platform.
 *
 * @returns {string | undefined}
 */
export function thisTarget() {
  const hasGlibc = "glibcVersionRuntime" in process.report.getReport().header;
  return targetOf({ platform: process.platform, arch: process.arch, hasGlibc });
}
