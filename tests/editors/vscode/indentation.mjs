// Checks the extension's indentation against the formatter's, on more programs
// than there is time to type. It needs no editor.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";

const { FILBERT_SERVER, ROOT } = process.env;
const EXTENSION = `${ROOT}/editors/vscode`;
const { buildSync } = createRequire(`${EXTENSION}/`)("esbuild");

const FOLDERS = ["examples", "tests/editors/typed", "tests/editors/vscode"];

/** Texts that the formatter would not give, or that have a slip in them. */
const UNFORMATTED = [
  "let a = 1\nlet b = 2 in\nb",
  "let f = fun x ->\n  x +\n  1\nin\nf",
  "let x = if true then\n  1\nelse\n  2\nin\nx",
  "if true then 1 else 2;\n3",
  "let f = fun x ->\n  print(x);\n  x\nin\nf",
  "let y =\n  eval 1 + 1 in\n  eval(2)\nin\ny",
  'let s =\n  "in (" ++ # end [ #\n  "x"\nin\ns',
  "let x =\n  {!\n    1\n  !}\nin\nx",
  "[ 1\n, 2\n]",
];

export async function checkIndentation() {
  const { indentationOf } = await importSource("src/typing/indentation.ts");
  const programs = FOLDERS.flatMap(programsIn);

  for (const text of [...programs, ...programs.map(format), ...UNFORMATTED]) {
    const lines = text.split("\n").map((line) => line.trimStart());
    const growing = { at: (index) => lines[index], step: 2 };
    for (const [index, line] of lines.entries()) {
      lines[index] = line && " ".repeat(indentationOf(growing, index)) + line;
    }
    assert.equal(lines.join("\n"), text);
  }
  console.log("ok ", "indentation agrees with the formatter");
}

/** Loads a TypeScript module of the extension. */
function importSource(path) {
  const { outputFiles } = buildSync({
    entryPoints: [`${EXTENSION}/${path}`],
    bundle: true,
    format: "esm",
    write: false,
  });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}

function programsIn(folder) {
  const names = readdirSync(`${ROOT}/${folder}`).filter((name) => name.endsWith(".hz"));
  return names.map((name) => readFileSync(`${ROOT}/${folder}/${name}`, "utf8"));
}

function format(text) {
  return execFileSync(FILBERT_SERVER, ["fmt", "-"], { input: text, encoding: "utf8" });
}
