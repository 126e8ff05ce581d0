// Small builders for the page's elements.
//
// Strings always become text nodes, so nothing in a program is read as HTML.

/** The content of an element. Null is left out, which suits optional parts. */
export type Child = Node | string | null;

/** Makes an element. `className` may be empty, or hold several names. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  node.className = className;
  setChildren(node, ...children);
  return node;
}

/** Replaces everything inside an element. */
export function setChildren(node: HTMLElement, ...children: Child[]): void {
  const present = children.filter((child): child is Node | string => Boolean(child));
  node.replaceChildren(...present);
}

/** Makes a section of the side bar. `aside` goes at the right of its title. */
export function section(title: string, aside: Child, ...content: Child[]): HTMLElement {
  const header = element("header", "", element("h2", "", title), aside);
  return element("section", "", header, ...content);
}

/** Makes a stretch of text in a muted colour. */
export function faint(text: string): HTMLElement {
  return element("span", "faint", text);
}

export interface ButtonOptions {
  className: string;
  text: string;
  /** The tooltip, which screen readers also use, and `keepingFocus` searches for. */
  label: string;
  onClick: () => void;
}

export function button({
  className,
  text,
  label,
  onClick,
}: ButtonOptions): HTMLButtonElement {
  const node = element("button", className, text);
  node.title = label;
  node.ariaLabel = label;
  node.addEventListener("click", onClick);
  return node;
}

/** Makes a box to type in, which shows its label while it is empty. */
export function input(label: string): HTMLInputElement {
  const node = element("input", "");
  node.placeholder = label;
  node.ariaLabel = label;
  node.spellcheck = false;
  return node;
}

/**
 * Redraws, and then gives the focus to the button with the label of the one that
 * had it. A redraw replaces every button, which would strand a keyboard user.
 */
export function keepingFocus(redraw: () => void): void {
  const focused = document.activeElement;
  redraw();
  if (focused instanceof HTMLButtonElement) {
    const buttons = [...document.querySelectorAll("button")];
    const successor = buttons.find((candidate) => candidate.title === focused.title);
    successor?.focus({ preventScroll: true });
  }
}
