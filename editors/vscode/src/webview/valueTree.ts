// Values that open to show their parts, like the folders of a file tree.
//
// An inspection holds only the start of a long value. Opening one asks the server
// for its first elements or fields, each of which may open in turn, and
// "Show more" asks for the next ones.

import type { Root, Shown } from "../protocol";
import { button, type Child, element, faint } from "./dom";
import { expand } from "./host";
import { drawTable, drawValue } from "./values";

/** Says where a value is, so that the server can find it again. */
export interface Address {
  root: Root;
  /** The index of the element or field to take at each level below the root. */
  path: number[];
}

/**
 * The addresses of the values that the user has opened, as JSON. They outlive a
 * redraw, so a value stays open while the program changes.
 */
const openAddresses = new Set<string>();

/** Draws a line of `head` and a value, with the value's parts below if it is open. */
export function valueLine(
  head: Child[],
  value: Shown | null,
  address: Address,
): HTMLElement {
  const parts = element("div", "parts");
  const twisty = value?.isExpandable
    ? createTwisty(parts, address)
    : element("span", "twisty");
  const line = element("div", "line", twisty, ...head, value && drawValue(value));
  return element("div", "value", line, parts);
}

/** Makes the arrow that opens a value into `parts`, and closes it again. */
function createTwisty(parts: HTMLElement, address: Address): HTMLElement {
  const key = JSON.stringify([address.root, address.path]);
  const twisty = button({
    className: "twisty",
    text: "›",
    label: `Expand ${describe(address)}`,
    onClick: toggle,
  });

  function toggle(): void {
    if (openAddresses.has(key)) {
      openAddresses.delete(key);
    } else {
      openAddresses.add(key);
    }
    update();
  }

  function update(): void {
    const isOpen = openAddresses.has(key);
    twisty.ariaExpanded = String(isOpen);
    parts.replaceChildren();
    if (isOpen) {
      void appendParts(parts, address, 0);
    }
  }

  update();
  return twisty;
}

/** Words an address for a label: `students 2` is the third of `students`. */
function describe({ root, path }: Address): string {
  const rootName = root === "result" ? "the result" : root.expression;
  return [rootName, ...path].join(" ");
}

/** Fetches a batch of a value's parts, from index `start` on, and appends them. */
async function appendParts(
  parts: HTMLElement,
  address: Address,
  start: number,
): Promise<void> {
  const expansion = await expand({ ...address, start });
  if (!expansion) {
    return;
  }

  // A list of labeled tuples comes with columns. Any other value's parts get a
  // line each.
  const { columns, rows } = expansion.table;
  if (columns.length > 0) {
    parts.append(drawTable(expansion.table));
  } else {
    for (const [offset, [label, values]] of rows.entries()) {
      const partAddress = { root: address.root, path: [...address.path, start + offset] };
      parts.append(valueLine([faint(label.text)], values[0] ?? null, partAddress));
    }
  }

  if (expansion.hasMore) {
    const more = button({
      className: "link",
      text: "Show more",
      label: "Show more",
      onClick() {
        more.remove();
        void appendParts(parts, address, start + rows.length);
      },
    });
    parts.append(more);
  }
}
