export type Child = Node | string | false | null | undefined;

/** Strings become text nodes, so nothing in a program is ever read as HTML. */
export function element<K extends keyof HTMLElementTagNameMap>(tag: K, className: string, ...children: Child[]): HTMLElementTagNameMap[K] {
  const node = document.createElement(tag);
  node.className = className;
  fill(node, ...children);
  return node;
}

export function fill(node: HTMLElement, ...children: Child[]): void {
  node.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
}

/** Its label also finds it again after a redraw, so that it keeps the focus. */
export function button(className: string, text: string, label: string, onClick: () => void): HTMLButtonElement {
  const node = element("button", className, text);
  node.title = node.ariaLabel = label;
  node.addEventListener("click", onClick);
  return node;
}

export function input(label: string): HTMLInputElement {
  const node = element("input", "");
  node.placeholder = node.ariaLabel = label;
  node.spellcheck = false;
  return node;
}

export function keepingFocus(redraw: () => void): void {
  const label = document.activeElement instanceof HTMLButtonElement ? document.activeElement.title : undefined;
  redraw();
  [...document.querySelectorAll("button")].find((candidate) => candidate.title === label)?.focus({ preventScroll: true });
}
