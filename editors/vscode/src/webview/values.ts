import type { Part, Root, Shown, Table } from "../protocol";
import { button, type Child, element } from "./dom";
import { expand, select } from "./host";

/** The values that the user has opened. They stay open while the program changes. */
const opened = new Set<string>();

const TOKENS = /("[^"]*"?)|(\b\d[\d.e+-]*)|(\b(?:true|false)\b)|(\b[A-Z]\w*)|(⟨[^⟩]*⟩|\{!|!\})|[\p{L}_]\w*/gu;
const STYLES = ["string", "number", "boolean", "constructor", "failure"];

export function part({ text, instance }: Part): Child[] {
  if (instance) {
    return [button("instance", text, `Select instance ${text.replace(/^\?/, "")}`, () => select(instance))];
  }
  const pieces: Child[] = [];
  let done = 0;
  for (const match of text.matchAll(TOKENS)) {
    pieces.push(text.slice(done, match.index), element("span", STYLES[match.slice(1).findIndex(Boolean)] ?? "", match[0]));
    done = match.index + match[0].length;
  }
  return [...pieces, text.slice(done)];
}

export function inline(shown: Shown): HTMLElement {
  return element("code", "shown", ...shown.parts.flatMap(part));
}

/** A line that ends in a value, and under it the value's parts once it is opened. */
export function valueLine(head: Child[], shown: Shown | null, root: Root, path: number[] = []): HTMLElement {
  const key = JSON.stringify([root, path]);
  const parts = element("div", "parts");
  const name = [root === "result" ? "the result" : root.expression, ...path].join(" ");
  const show = (isOpen: boolean) => {
    toggle.ariaExpanded = String(isOpen);
    parts.replaceChildren();
    if (isOpen) {
      opened.add(key);
      void appendPage(parts, root, path, 0);
    } else {
      opened.delete(key);
    }
  };
  const toggle = button("twisty", "›", `Expand ${name}`, () => show(!opened.has(key)));
  if (shown?.isExpandable) {
    show(opened.has(key));
  }
  const line = element("div", "line", shown?.isExpandable ? toggle : element("span", "twisty"), ...head, shown && inline(shown));
  return element("div", "value", line, parts);
}

async function appendPage(into: HTMLElement, root: Root, path: number[], start: number): Promise<void> {
  const expansion = await expand(root, path, start);
  if (!expansion) {
    return;
  }
  const { columns, rows } = expansion.table;
  if (columns.length > 0) {
    into.append(table(expansion.table));
  } else {
    into.append(...rows.map(([label, [value]], index) => valueLine([element("span", "faint", label.text)], value ?? null, root, [...path, start + index])));
  }
  if (expansion.hasMore) {
    const more = button("link", "Show more", "Show more", () => {
      more.remove();
      void appendPage(into, root, path, start + rows.length);
    });
    into.append(more);
  }
}

export function table({ columns, rows }: Table, selected?: string): HTMLElement {
  const head = element("tr", "", ...["", ...columns].map((column) => element("th", "", column)));
  const body = rows.map(([label, cells]) =>
    element("tr", label.text === selected ? "selected" : "", element("td", "faint", ...(label.instance ? part(label) : [label.text])), ...cells.map((cell) => element("td", "", inline(cell)))),
  );
  const scroller = element("div", "scroller", element("table", "", element("thead", "", head), element("tbody", "", ...body)));
  scroller.tabIndex = 0;
  return scroller;
}
